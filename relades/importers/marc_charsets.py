"""The character sets of MARC files, told from their bytes whatever the leader claims."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

from ..errors import ReladesError
from .reading import Reading

Decode = Callable[[bytes], str]

# ISO 5426, the old character set of UNIMARC. Like MARC-8, it puts an accent before its letter.
_ACCENTS = (
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308"
    "\u030a\u0315\u0313\u030b\u031b\u030c\u0327\u031c\u0326\u0328"
)
_LETTERS = {
    0xE1: "Æ",
    0xE2: "Đ",
    0xE6: "Ĳ",
    0xE8: "Ł",
    0xE9: "Ø",
    0xEA: "Œ",
    0xEC: "Þ",
    0xF1: "æ",
    0xF2: "đ",
    0xF3: "ð",
}
_LETTERS |= {0xF5: "ı", 0xF6: "ĳ", 0xF8: "ł", 0xF9: "ø", 0xFA: "œ", 0xFB: "ß", 0xFC: "þ", 0xD6: "\u0323"}
_ISO_5426 = dict(enumerate(_ACCENTS, 0xC0)) | _LETTERS


def accents_after(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"([\u0300-\u036f]+)(.)", r"\2\1", text))


def _iso_5426(data: bytes) -> str:
    return accents_after(data.decode("latin-1").translate(_ISO_5426))


def _marc_8(data: bytes) -> str:
    from pymarc import marc8_to_unicode

    def subfield(part: bytes) -> str:
        return part.decode() if part.isascii() and b"\x1b" not in part else marc8_to_unicode(part, True)

    first, *others = data.split(b"\x1f")
    return "\x1f".join(
        [subfield(first), *(part[:1].decode("latin-1") + subfield(part[1:]) for part in others)]
    )


def _is_utf_8(data: bytes) -> bool:
    """A few damaged bytes do not make a record MARC-8."""
    text = data.decode(errors="replace")
    return "\ufffd" not in text or len(re.findall(r"[^\0-\x7f\ufffd]", text)) > 2 * text.count("\ufffd")


def _legacy(head: bytes) -> str:
    """The set in which the bytes of a file's first records that are not UTF-8 make the most letters."""
    sample = b"".join(data for data in head.split(b"\x1d") if not _is_utf_8(data) and b"\x1b" not in data)
    pairs = re.findall(rb"[\xc0-\xfe][\0-\x7f]", sample)[:500]

    def letters(decode: Decode) -> int:
        return sum(
            len(text := unicodedata.normalize("NFC", decode(pair))) == 1 and text.isalpha() for pair in pairs
        )

    counts = {"marc-8": letters(_marc_8), "iso-5426": letters(_iso_5426)}
    best = max(counts, key=lambda name: counts[name])
    tied = len(re.findall(rb"\xeb[A-Za-z][\xe0-\xfe]*\xec", sample))  # MARC-8's two-letter ligature
    return best if counts[best] + 2 * tied >= 0.6 * len(pairs) else "cp1252"


def _named(name: str) -> Decode:
    plain = re.sub(r"\W|_", "", name.lower())
    if plain in ("marc8", "iso5426"):
        return _marc_8 if plain == "marc8" else _iso_5426
    try:
        b"a".decode(name)
    except (LookupError, UnicodeError):
        raise ReladesError(f"MARC cannot be read as {name}. Try utf-8, marc-8, iso-5426 or cp1252.") from None
    return partial(bytes.decode, encoding=name)


def chooser(reading: Reading) -> Callable[[bytes], Decode]:
    """A function that gives the decoder for a record's bytes."""
    if reading.encoding:
        given = _named(reading.encoding)
        return lambda _: given
    guess: list[str] = []
    head = reading.head(1 << 21)

    def choose(data: bytes) -> Decode:
        if data.isascii():
            return _marc_8 if b"\x1b" in data else bytes.decode
        if _is_utf_8(data):
            return partial(bytes.decode, errors="replace")
        if not guess:
            guess.append(_legacy(head + b"\x1d" + data))
        if guess[0] != "marc-8" and b"\x1b" not in data:
            reading.report.note(f"Encoding guessed: {guess[0]}. If accents look wrong, give --encoding.")
            return _named(guess[0])
        return _marc_8

    return choose
