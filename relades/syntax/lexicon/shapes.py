"""Works out which characters a word may hold if it is to have a shape.

Compiling a lexicon's regular expressions takes longer than parsing a question. With this test in hand, a
word needs only the few that it comes near.
"""

import re

_WIDEST = 128  # characters in a range that is worth listing
_UNLISTED = r"\\|\[\^|\(\?[A-Za-z]|(?<!\[)\.|\.(?!\])"  # an escape, a negated class, a flag, or any character


def alphabet(pattern: str) -> str | None:
    """All that the pattern spells out, with its ranges filled in. None if it may match other characters."""
    ranges = [range(ord(first), ord(last)) for first, last in re.findall(r"(?s)(?=(.)-(.))", pattern)]
    if re.search(_UNLISTED, pattern) or any(len(codes) > _WIDEST for codes in ranges):
        return None
    return "".join(sorted({*pattern, *(chr(code) for codes in ranges for code in codes)}))
