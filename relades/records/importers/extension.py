"""What our exports add to another program's format, so that they can be imported again unchanged.

Where a format cannot hold a field exactly, the exact value goes into one extra field, with a
checksum of what the format does hold. If someone edits that, the checksum fails and the edit wins.
"""

import json
from hashlib import blake2b
from typing import Any

from ..record import Record

FIELD = "relades"
_NOT_CARRIED = ("authors", "source", "key")


def _checksum(value: Any) -> str:
    return blake2b(json.dumps(value).encode(), digest_size=3).hexdigest()


def difference(record: Record, reread: Record) -> str:
    """The extra field for a record that comes back from a format as `reread`; empty if it needs none."""
    exact, held = record.to_json(), reread.to_json()
    lost = {
        n: [_checksum(held.get(n)), exact.get(n)]
        for n in exact | held  # a further field is in them only where it has a value
        if exact.get(n) != held.get(n) and n not in _NOT_CARRIED
    }
    return json.dumps(lost, ensure_ascii=False, separators=(",", ":")) if lost else ""


def restored(record: Record, extra: str) -> Record:
    if not extra:
        return record
    held = record.to_json()
    try:
        exact = {
            name: value
            for name, (checksum, value) in json.loads(extra).items()
            if checksum == _checksum(held.get(name))
        }
        return Record.checked(held | exact)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return record
