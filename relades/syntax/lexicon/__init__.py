"""The word dictionary, inflection and the scanner."""
