"""Fields that are one catalogue's own: the columns and keys that no mapping foresees.

Such a field's label is its heading, and its name tells its kind: "own_lent_to", "own_price__number". So two
sources may use one heading for different things, and no later row of the table can take the name.
"""

import re
from functools import lru_cache
from zlib import crc32

from ..base.text import key
from .fields import DAY, HEADING, LONG_TEXT, NUMBER, Field

KEY = "own_fields"  # in a record's JSON, which has their labels there
YES, NO = "yes", "no"  # the values of a flag
LONGEST_LABEL = 200

SHAPES = {"": HEADING, "list": HEADING, "flag": HEADING, "text": LONG_TEXT, "number": NUMBER, "date": DAY}
_NAME = re.compile(rf"own(?:_[a-z0-9]+)+(?:__({'|'.join(filter(None, SHAPES))}))?")


def is_own(field: Field) -> bool:
    return bool(_NAME.fullmatch(field.name))


def shape_of(field: Field) -> str:
    return field.name.partition("__")[2]


def named(name: str, label: str) -> Field:
    if not (found := _NAME.fullmatch(name)) or not isinstance(label, str):
        raise ValueError(f"its {KEY} has the wrong shape")
    shape = found[1] or ""
    label = label[:LONGEST_LABEL].encode(errors="replace").decode()
    return Field(name, SHAPES[shape], label, repeats=shape == "list", private=True)


@lru_cache(maxsize=5000)
def under(heading: str, shape: str) -> Field:
    """The field for values of some shape under a heading. A checksum stands for what a name cannot spell."""
    folded = key(heading.replace("_", " "))
    parts = re.findall("[a-z0-9]+", folded[:60])
    if not folded or " ".join(parts) != folded:
        parts.append(f"{crc32((folded or heading).encode(errors='replace')):08x}")
    return named("_".join(["own", *parts]) + f"__{shape}" * bool(shape), heading)
