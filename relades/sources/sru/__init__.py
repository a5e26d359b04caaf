"""A catalogue on an SRU server: CQL finds the records that may fit, and they are judged here."""
