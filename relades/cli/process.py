"""The `relades` command as a process of its own, which may take liberties with the interpreter."""

import gc

OBJECTS_BETWEEN_COLLECTIONS = 100_000  # more than a short question makes, with all that it loads


def run() -> int:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from .main import main

    code = main()
    gc.freeze()  # or Python would go through every object, several times, as it exits
    return code
