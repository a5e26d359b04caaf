"""`relades learn`: from the schema and values of a database to a domain file, as LDC's Prep did."""
