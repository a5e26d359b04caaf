"""Domains, the query algebra, P-marker to query, and query to English."""
