"""A cache of compiled files, kept as JSON under the hash of what they were compiled from.

It only saves time: an entry that is missing, damaged or cannot be written is done without.
"""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any


def folder() -> Path:
    if chosen := os.environ.get("RELADES_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or os.path.expanduser("~/.cache"), "relades")


def entry(suffix: str, *inputs: bytes) -> Path:
    """Where the result of compiling `inputs` is kept."""
    digest = sha256(b"".join(sha256(part).digest() for part in inputs))
    return folder() / f"{digest.hexdigest()[:32]}{suffix}"


def compiled(content: str, compiler: Path, build: Callable[[], Any]) -> Any:
    """What `build` makes of `content`. A change to the `compiler` module starts afresh."""
    try:
        path = entry(".json", compiler.read_bytes(), content.encode(errors="replace"))
    except OSError:
        return build()
    with suppress(OSError, ValueError):
        checksum, _, payload = path.read_bytes().partition(b"\n")
        if sha256(payload).hexdigest().encode() == checksum:
            return json.loads(payload)
    data = build()
    payload = json.dumps(data, separators=(",", ":")).encode()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(sha256(payload).hexdigest().encode() + b"\n" + payload)
        draft.replace(path)
    return data
