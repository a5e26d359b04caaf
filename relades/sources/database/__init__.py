"""Any SQL database as a source, laid out as a domain file says."""
