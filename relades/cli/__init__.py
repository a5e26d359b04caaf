"""The commands: arguments in, rendering out."""
