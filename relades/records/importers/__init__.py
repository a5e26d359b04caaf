"""One module for each file format, each yielding the one record type."""
