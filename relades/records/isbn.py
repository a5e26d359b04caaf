"""ISBNs, in their ten- and thirteen-digit forms."""

import re
from itertools import accumulate

_DIGITS = bytes.maketrans(b"0123456789X", bytes(range(11)))


def _check_13(isbn: str) -> str:
    digits = isbn[:12].encode().translate(_DIGITS)
    return str(-(sum(digits[::2]) + 3 * sum(digits[1::2])) % 10)


def _is_sound_10(isbn: str) -> bool:
    """Summing the running sums counts the first digit ten times, and the last once."""
    return sum(accumulate(isbn.encode().translate(_DIGITS))) % 11 == 0


def is_valid(isbn: str) -> bool:
    if re.fullmatch(r"[0-9]{9}[0-9X]", isbn):
        return _is_sound_10(isbn)
    return bool(re.fullmatch(r"97[89][0-9]{10}", isbn)) and _check_13(isbn) == isbn[12]


def canonical(text: str) -> str | None:
    """The thirteen-digit form, which both forms of one ISBN share. None for what has no ISBN's shape."""
    isbn = (text if text.isalnum() else re.sub(r"[-‐‑–\s]", "", text)).upper()
    if not re.fullmatch(r"[0-9]{9}[0-9X]|[0-9]{13}", isbn):
        return None
    if len(isbn) == 13 or not _is_sound_10(isbn):
        return isbn
    return f"978{isbn[:9]}{_check_13('978' + isbn)}"
