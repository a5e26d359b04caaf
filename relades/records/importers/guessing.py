"""Guesses the encoding of text that is not UTF-8."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_WITHIN_WORDS = "’‘–—…·«»“”\xa0\xad®™°"
_EVERYDAY_SHARE = 0.75


class _DoubleByte(NamedTuple):
    """An East Asian encoding, the bytes of its punctuation and common characters, and chardet's names."""

    name: str
    everyday: bytes
    detected_as: tuple[str, ...]


_DOUBLE_BYTE = (
    _DoubleByte("gb18030", rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]", ("gb18030", "gb2312", "gbk")),
    _DoubleByte("cp932", rb"[\x81-\x83\x88-\x98].", ("cp932", "shift_jis")),
    _DoubleByte("cp949", rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]", ("cp949", "euc_kr")),
    _DoubleByte("cp950", rb"[\xa1-\xc6].", ("cp950", "big5", "big5hkscs")),
    _DoubleByte("euc_jp", rb"[\xa1\xa3-\xa5\xb0-\xcf].", ()),  # the rarest, so it wins no tie
)


def _everyday(sample: bytes, encoding: _DoubleByte) -> float:
    """The share of the foreign characters that are common ones.

    A lone one against a Latin letter is not: it is what "’s" and "Ää" turn into.
    """
    text = sample.decode(encoding.name, "replace")
    foreign = re.findall(r"[^\0-\x7f]", text)
    common = {c for c in set(foreign) if re.fullmatch(encoding.everyday, c.encode(encoding.name, "replace"))}
    apart = "".join(re.findall(r"[^\0-\x7f]{2,}|(?<![A-Za-z])[^\0-\x7f](?![A-Za-z])", text))
    return sum(c in common for c in apart) / len(foreign) if len(foreign) > 1 else 0


def _codec(name: str) -> str | None:
    try:
        return codecs.lookup(name).name
    except LookupError:
        return None


def _detected(sample: bytes) -> list[str]:
    """chardet's guesses, the best first. Those that Python cannot decode, such as EUC-TW, are left out."""
    import chardet

    names = (found["encoding"] for found in chardet.detect_all(sample, True))
    return [name for name in names if name and _codec(name)]


def _double_byte(sample: bytes) -> list[str]:
    """These share their bytes, and a few names are too little for chardet. So it only settles ties."""
    shares = {each: share for each in _DOUBLE_BYTE if (share := _everyday(sample, each)) >= _EVERYDAY_SHARE}
    detected = list(map(_codec, _detected(sample))) if len(shares) > 1 else []

    def place(each: _DoubleByte) -> int:
        return next((n for n, name in enumerate(detected) if name in each.detected_as), len(detected))

    return [each.name for each in sorted(shares, key=lambda each: (-round(shares[each], 1), place(each)))]


def is_plausible(sample: bytes, encoding: str) -> bool:
    """Whether words come out as words: no signs inside them, and not nothing but accented letters."""
    words = re.findall(r"[A-Za-z]*[^\0-\x7f][^\0-@\[-`{-\x7f]*", sample.decode(encoding, "replace"))

    def odd(word: str) -> bool:
        word = word.lstrip("¿¡©").rstrip("ºª")
        foreign = [c for c in word if not c.isascii() and c not in _WITHIN_WORDS]
        latin = [c for c in foreign if unicodedata.name(c, "").startswith("LATIN")]
        signs = len(foreign) > len(latin) and ord(max(foreign)) < 0x2E80
        mixed = signs and (bool(latin) or any(c.isascii() for c in word))
        return "\ufffd" in word or mixed or len(latin) == len(word) > 2

    return sum(map(odd, words)) <= len(words) / 10


def candidates(sample: bytes) -> Iterator[str]:
    """The encodings to try, the likeliest first."""
    yield from _double_byte(sample)
    yield "cp1252"
    yield from _detected(sample)[:1]
    yield from ("mac_roman", "cp850")
