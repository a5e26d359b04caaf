"""The four stages that choose among readings, and the micro-glossaries that they consult."""
