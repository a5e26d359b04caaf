"""The grammatical formalism of the Layered Domain Class system (Ballard and Tinkham 1984)."""
