"""Cleans the values of fields as cataloguers and spreadsheets leave them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date

from .. import isbn
from ..cataloguing import conventions, language_coded, language_named, synonyms
from ..record import SEVERAL
from ..text import key

_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufeff\ud800-\udfff]")
_ABBREVIATED = re.compile(r"(?:\b[^\W\d_]|\b[A-Z][a-z]{1,2}|\b(?:co|etc|inc|ltd|Bros|Dept|Univ)|\.\.)\.$")


def clean(text: str) -> str:
    """Composed characters, single spaces and no control characters."""
    text = text if text.isascii() else unicodedata.normalize("NFC", text)
    return " ".join(_CONTROLS.sub("", text).split())


def unpunctuated(text: str) -> str:
    """Text without the punctuation that ISBD puts before the next element."""
    text = clean(text).rstrip(" ,:;/=")
    return text[:-1].rstrip() if text.endswith(".") and not _ABBREVIATED.search(text) else text


def distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for text in texts if text))


def joined(texts: Iterable[str]) -> str | None:
    return SEVERAL.join(distinct(texts)) or None


def imprint(text: str) -> str:
    """A place or publisher, without the brackets of one that the cataloguer supplied."""
    text = unpunctuated(text)
    if text.count("[") != text.count("]") or (text.startswith("[") and text.endswith("]")):
        text = unpunctuated(text.replace("[", "").replace("]", "")).rstrip("?")
    return "" if key(text) in conventions()["imprint"]["unknown"] else text


def year(text: str) -> int | None:
    """The year in a date as it is written. A decade or century ("197-", "19uu") is no year."""
    text = text.strip()
    if whole := re.fullmatch(r"(-?[0-9]{1,4})(?:[.,]0+)?", text):
        return int(whole[1]) if 0 != int(whole[1]) <= date.today().year + 10 else None
    text = re.sub(r"(?<![A-Za-bd-z])[lI](?=[0-9]{3}(?![0-9]))", "1", text)
    found = re.findall(r"(?<![0-9])(1[0-9]{3}|20[0-9]{2})(?:[01][0-9][0-3][0-9])?(?![0-9])", text)
    corrected = re.search(r"\[(?:i\.\s?e\.,?\s*)?(1[0-9]{3}|20[0-9]{2})\b", text)
    return int(corrected[1] if corrected else found[0]) if found else None


def pages(text: str) -> int | None:
    """A number of pages, from a number, a range or a statement of extent."""
    text = text.strip()
    if whole := re.fullmatch(r"([0-9]{1,6})(?:[.,]0+)?", text):
        return int(whole[1]) or None
    if span := re.fullmatch(r"([0-9]{1,6})\s*[-–—]+\s*([0-9]{1,6})", text):
        first, last = span.groups()
        count = int(first[: max(0, len(first) - len(last))] + last) - int(first) + 1
        return count if count > 0 else None
    counts = [int(digits) for digits in re.findall(conventions()["extent"]["pages"], text) if len(digits) < 7]
    return max(counts, default=0) or None


def isbns(text: str) -> tuple[str, ...]:
    """The ISBNs in a field. Zeros that a spreadsheet dropped are put back if the check digit agrees."""
    if short := re.fullmatch(r'=?"?([0-9]{6,8}[0-9Xx])(?:\.0+)?"?', text.strip()):
        restored = short[1].upper().zfill(10)
        return (restored,) if isbn.is_valid(restored) else ()
    found = re.findall(
        r"(?<![\w.])(?:97[89](?:[- ]?[0-9]){10}|[0-9](?:-?[0-9]){8}-?[0-9Xx])(?![0-9Ee+])", text
    )
    return distinct(re.sub(r"[- ]", "", each).upper() for each in found)


def languages(text: str) -> str | None:
    """Languages by their English names, from names or codes. What is neither stays as it is."""

    def named(part: str) -> str:
        if language := language_named(part) if len(part) > 3 else None:
            return language.name
        language = language_coded(re.split(r"[-_]", part)[0]) or language_named(part)
        return language.name if language else "" if part.lower() in ("und", "zxx", "unknown") else part

    return joined(named(clean(part)) for part in re.split(r"[;/,|]", text) if part.strip())


def record_type(text: str) -> str | None:
    return synonyms("types").get(key(text), clean(text).lower()) or None
