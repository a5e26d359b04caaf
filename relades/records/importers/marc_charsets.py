"""The character sets of MARC files, told from their bytes whatever the leader claims."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial

from ...base.errors import ReladesError
from .reading import Reading

Decode = Callable[[bytes], str]
ESCAPE = 0x1B

# ISO 5426, the old character set of UNIMARC. Like MARC-8, it puts an accent before its letter.
_ACCENTS = (
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308"
    "\u030a\u0315\u0313\u030b\u031b\u030c\u0327\u031c\u0326\u0328"
)
_LETTERS = {0xE1: "Æ", 0xE2: "Đ", 0xE6: "Ĳ", 0xE8: "Ł", 0xE9: "Ø", 0xEA: "Œ", 0xEC: "Þ", 0xD6: "\u0323"}
_LETTERS |= {0xF1: "æ", 0xF2: "đ", 0xF6: "ĳ", 0xF8: "ł", 0xF9: "ø", 0xFA: "œ", 0xFC: "þ"}
_LETTERS |= {0xF3: "ð", 0xF5: "ı", 0xFB: "ß"}
_ISO_5426 = dict(enumerate(_ACCENTS, 0xC0)) | _LETTERS


def accents_after(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"([\u0300-\u036f]+)(.)", r"\2\1", text))


def _iso_5426(data: bytes) -> str:
    return accents_after(data.decode("latin-1").translate(_ISO_5426))


@cache
def _ansel() -> Decode:
    """Decodes MARC-8's default sets, ASCII and ANSEL, as pymarc does but by table."""
    from pymarc.marc8_mapping import CODESETS

    known = CODESETS[ord("B")] | CODESETS[ord("E")]
    table = "".join(chr(known[byte][0]) if byte in known else " " for byte in range(256))
    controls = bytes([*range(0x20), *range(0x81, 0xA0)])
    accents = re.escape(bytes(byte for byte, (_, combines) in known.items() if combines))
    accented = re.compile(b"([%b]+)(.?)" % accents)

    def decode(data: bytes) -> str:
        ordered = accented.sub(lambda found: found[2] and found[2] + found[1], data.translate(None, controls))
        return unicodedata.normalize("NFC", codecs.charmap_decode(ordered, "strict", table)[0])

    return decode


def _marc_8_subfield(data: bytes) -> str:
    if ESCAPE in data:  # to another script
        from pymarc import marc8_to_unicode

        return marc8_to_unicode(data, hide_utf8_warnings=True)
    return data.decode() if data.isascii() else _ansel()(data)


def _marc_8(data: bytes) -> str:
    if data.isascii() and ESCAPE not in data:
        return data.decode()
    first, *others = data.split(b"\x1f")
    subfields = [part[:1].decode("latin-1") + _marc_8_subfield(part[1:]) for part in others]
    return "\x1f".join([_marc_8_subfield(first), *subfields])


def _mended_utf_8(data: bytes) -> str:
    return data.decode("utf-8", "replace")


def _is_utf_8(data: bytes) -> bool:
    """A few damaged bytes do not make a record MARC-8."""
    text = _mended_utf_8(data)
    if "\ufffd" not in text:
        return True
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged > 2 * damaged


def _legacy(head: bytes) -> str:
    """The set in which the bytes of a file's first records that are not UTF-8 make the most letters."""
    sample = b"".join(data for data in head.split(b"\x1d") if not _is_utf_8(data) and ESCAPE not in data)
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

    def utf_8(data: bytes) -> str:
        try:
            return data.decode()
        except UnicodeError:
            reading.report.guessed("UTF-8, with some damaged bytes shown as \ufffd")
            return _mended_utf_8(data)

    def choose(data: bytes) -> Decode:
        if data.isascii():
            return _marc_8 if ESCAPE in data else bytes.decode
        if _is_utf_8(data):
            return utf_8
        if not guess:
            guess.append(_legacy(head + b"\x1d" + data))
        name = "marc-8" if ESCAPE in data else guess[0]
        if name == "marc-8" and data[9:10] != b"a":  # as the leader says
            return _marc_8
        reading.report.guessed(name)
        return _named(name)

    return choose
