"""Augmented phrase structure grammar (Heidorn 1975)."""
