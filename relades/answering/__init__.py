"""From a question to its answer: the engine, wording, hints and the classes of the public API."""
