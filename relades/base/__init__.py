"""What every other package stands on: errors, folding of text, files, the cache and immutable values."""
