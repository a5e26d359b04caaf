"""The catalogue: one SQLite file of records, with its indexes."""
