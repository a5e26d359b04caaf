"""ISBNs, in their ten- and thirteen-digit forms."""

import re


def _check_13(digits: str) -> str:
    return str(-sum(int(digit) * (3 if n % 2 else 1) for n, digit in enumerate(digits[:12])) % 10)


def is_valid(isbn: str) -> bool:
    if re.fullmatch(r"[0-9]{9}[0-9X]", isbn):
        return sum((10 - n) * (10 if digit == "X" else int(digit)) for n, digit in enumerate(isbn)) % 11 == 0
    return bool(re.fullmatch(r"97[89][0-9]{10}", isbn)) and _check_13(isbn) == isbn[12]


def canonical(text: str) -> str | None:
    """The thirteen-digit form, which both forms of one ISBN share. None for what has no ISBN's shape."""
    isbn = re.sub(r"[-‐‑–\s]", "", text).upper()
    if not re.fullmatch(r"[0-9]{9}[0-9X]|[0-9]{13}", isbn):
        return None
    if len(isbn) == 13 or not is_valid(isbn):
        return isbn
    return f"978{isbn[:9]}{_check_13('978' + isbn)}"
