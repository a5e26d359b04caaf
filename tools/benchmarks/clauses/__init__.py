"""One small grammar, its sentences, and the parsers that are timed on it."""
