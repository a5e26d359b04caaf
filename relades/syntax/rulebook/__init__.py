"""The rule notation, its checks, and compiling it to a program."""
