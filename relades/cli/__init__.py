"""The commands: arguments in, rendering out."""

ERROR, INTERRUPTED = 2, 130  # exit codes
