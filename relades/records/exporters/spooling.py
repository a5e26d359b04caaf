"""Two passes over records that come only once, for a format that must know of all before it writes one."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator

from ..record import Record

_IN_MEMORY = 2_000_000  # bytes of records that need no temporary file


def after_noting(records: Iterable[Record], note: Callable[[Record], object]) -> Iterator[Record]:
    """The records, once `note` has seen the last. They wait on the disk meanwhile."""
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as spool:
        count = 0
        for record in records:
            note(record)
            pickle.dump(record, spool)
            count += 1
        spool.seek(0)
        for _ in range(count):
            yield pickle.load(spool)
