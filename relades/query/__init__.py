"""The query algebra, and the domains whose types and relations it speaks of."""
