"""Writes records in the formats of other programs, so that they can be imported again unchanged."""
