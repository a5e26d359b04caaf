"""A cache of compiled files, kept as JSON under a fingerprint of what they were compiled from.

It only saves time: an entry that is missing, stale, damaged or cannot be written is done without.
"""

import json
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import adler32, crc32


def folder() -> Path:
    if chosen := os.environ.get("RELADES_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or os.path.expanduser("~/.cache"), "relades")


def fingerprint(content: bytes) -> str:
    """Tells apart contents that differ by editing or by damage. hashlib would be slow to import."""
    return f"{crc32(content):08x}{adler32(content):08x}"


def entry(suffix: str, *inputs: bytes) -> Path:
    """Where the result of compiling `inputs` is kept."""
    return folder() / ("-".join(map(fingerprint, inputs)) + suffix)


def _seal(name: str, payload: bytes) -> bytes:
    """An entry's first line. It holds the name, so that no other entry can pass for this one."""
    return f"{name} {fingerprint(payload)}".encode()


def _write(path: Path, content: bytes) -> None:
    """All or nothing, whoever else is writing."""
    draft = path.with_suffix(f".{os.urandom(8).hex()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()


def compiled(
    content: str,
    compiler: Path | Iterable[Path],
    build: Callable[[], Any],
    fresh: Callable[[Any], bool] = lambda _: True,
) -> Any:
    """What `build` makes of `content`. A change to a module of the `compiler` starts afresh.

    `fresh` says whether an entry still holds, if it depends on more than that.
    """
    try:
        modules = [module.read_bytes() for module in ([compiler] if isinstance(compiler, Path) else compiler)]
    except OSError:
        return build()
    path = entry(".json", b"".join(modules), content.encode(errors="surrogatepass"))
    with suppress(OSError, ValueError):
        seal, _, payload = path.read_bytes().partition(b"\n")
        if seal == _seal(path.name, payload) and fresh(data := json.loads(payload)):
            return data
    data = build()
    payload = json.dumps(data, separators=(",", ":")).encode()
    _write(path, _seal(path.name, payload) + b"\n" + payload)
    return data
