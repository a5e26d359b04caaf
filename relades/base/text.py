"""Folding: the form in which typed text and catalogued text are compared.

Most text is ASCII, at least once it is folded, and takes a short way. The patterns for the rest are
slow to compile, so that is left to their first use.
"""

import re
import unicodedata

# Letters that Unicode does not decompose, and the marks that people type for an apostrophe.
_LETTERS = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h"}
APOSTROPHES = "’‘ʼʻʹ`´"
_SIGNS = "™℠"  # these decompose into letters, which would join the word before them
_PLAIN = _LETTERS | dict.fromkeys(APOSTROPHES, "'") | dict.fromkeys(_SIGNS, "")
_NOT_PLAIN = f"[{''.join(_PLAIN)}]"
_ACCENTS = "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f\u00ad\u200b-\u200f\ufeff]"
# Scripts written without spaces: each character counts as a word, so that substrings can be found.
UNSPACED = "\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0002ffff"
# The vowel signs of Indic and South-East Asian scripts, and Hebrew and Arabic points, are not \w.
MARKS = "\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0e4e"
_WORD = rf"[{UNSPACED}]|(?:[^\W_{UNSPACED}]|[{MARKS}])+(?:(?:\+\+|(?<=\b[a-z])#)(?!\w))?"
_RUN = rf"[{UNSPACED}](?: [{UNSPACED}])*|\S+"
_NOT_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
# Makes ASCII letters small, and turns all but letters and digits into spaces.
_SPACED = bytes(byte if chr(byte).isalnum() else ord(" ") for byte in range(256)).lower()


def xml_text(text: str, instead: str = "\ufffd") -> str:
    """Text without the characters that XML cannot hold."""
    return re.sub(_NOT_XML, instead, text)


def _plain(text: str) -> str:
    return re.sub(_NOT_PLAIN, lambda found: _PLAIN[found[0]], text)


def fold(text: str) -> str:
    """Text without case or accents."""
    if text.isascii():
        return text.lower().replace("`", "'")
    bare = re.sub(_ACCENTS, "", unicodedata.normalize("NFKD", _plain(text).casefold()))
    return fold(bare) if bare.isascii() else _plain(unicodedata.normalize("NFC", bare)).lower()


def _split(folded: str) -> list[str]:
    if folded.isascii() and "++" not in folded and "#" not in folded:
        return folded.encode().translate(_SPACED).decode().split()
    return re.findall(_WORD, folded)


def words(text: str) -> list[str]:
    """The folded words of a text. C, C++ and C# stay apart."""
    return _split(fold(text))


def runs(text: str) -> list[str]:
    """Its words, with the characters of an unspaced script that follow each other as one."""
    spaced = " ".join(words(text))
    return spaced.split() if spaced.isascii() else re.findall(_RUN, spaced)


def key(text: str) -> str:
    """What two spellings of one phrase share: "The Handmaid’s Tale" and "the handmaids tale"."""
    if text.isascii() and "+" not in text and "#" not in text:
        return " ".join(text.encode().translate(_SPACED, b"'`").decode().split())
    return " ".join(_split(fold(text).replace("'", "")))


def listed(parts: list[str], conjunction: str) -> str:
    """ "a", "a or b", "a, b or c"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"
