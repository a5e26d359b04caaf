"""What a run of words may name. Only this package looks at raw tokens, capitals and neighbouring words."""
