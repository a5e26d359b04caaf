"""Folding: the form in which typed text and catalogued text are compared."""

import re
import unicodedata

# Letters that Unicode does not decompose, and the marks that people type for an apostrophe.
_LETTERS = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h"}
APOSTROPHES = "’‘ʼʻʹ`´"
_PLAIN = str.maketrans(_LETTERS | dict.fromkeys(APOSTROPHES, "'"))
_ACCENTS = re.compile("[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f\u00ad\u200b-\u200f\ufeff]")
# Scripts written without spaces: each character counts as a word, so that substrings can be found.
UNSPACED = "\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0002ffff"
# The vowel signs of Indic and South-East Asian scripts, and Hebrew and Arabic points, are not \w.
MARKS = "\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0e4e"
_WORD = re.compile(rf"[{UNSPACED}]|(?:[^\W_{UNSPACED}]|[{MARKS}])+(?:(?:\+\+|(?<=\b[a-z])#)(?!\w))?")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str, instead: str = "\ufffd") -> str:
    """Text without the characters that XML cannot hold."""
    return _NOT_XML.sub(instead, text)


def fold(text: str) -> str:
    """Text without case or accents."""
    if text.isascii():
        return text.lower().replace("`", "'")
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text.translate(_PLAIN).casefold()))
    return unicodedata.normalize("NFC", bare).translate(_PLAIN).lower()


def words(text: str) -> list[str]:
    """The folded words of a text. C, C++ and C# stay apart."""
    return _WORD.findall(fold(text))


def key(text: str) -> str:
    """What two spellings of one phrase share: "The Handmaid’s Tale" and "the handmaids tale"."""
    return " ".join(_WORD.findall(fold(text).replace("'", "")))


def listed(parts: list[str], conjunction: str) -> str:
    """ "a", "a or b", "a, b or c"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"
