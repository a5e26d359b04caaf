"""Cleans the values of fields as cataloguers and spreadsheets leave them."""

import html
import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from ...base.text import key
from .. import isbn
from ..conventions import conventions, language_coded, language_named, pattern, synonyms
from ..record import LARGEST_NUMBER, SEVERAL

_CONTROLS = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\ufeff\ud800-\udfff]")
_REFERENCE = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,10});")
_ENCODED_TWICE = re.compile("[Â-ßâã][\x80-\xbf\u0152-\u2122]")
_STYLE_TAGS = re.compile(r"</?(?:i|b|sup|sub|sc|em|span(?: [^<>]*)?)>")
_BLOCK_TAGS = re.compile(
    r"</?(?:jats:\w+|p|div|br|hr|li|[ou]l|h[1-6]|blockquote)(?:[ /][^<>]*)?>", re.IGNORECASE
)
_INLINE_TAGS = re.compile(r"</?(?:a|u|strong|font|img|spoiler)(?: [^<>]*)?>", re.IGNORECASE)
_NON_FILING = re.compile("<<([^<>]{1,12})>>|¬([^¬]{1,12})¬")
_PAGE_COUNT = re.compile(r"([0-9]{1,6})(?:[.,]0{1,2})?")
_PAGE_RANGE = re.compile(r"(?:pp?\.\s*)?([0-9]{1,6})\s*[-–—]+\s*([0-9]{1,6})")
_ISBN = re.compile(r"(?<![0-9.])(?:97[89](?:[- ]?[0-9]){10}|[0-9](?:-?[0-9]){8}-?[0-9Xx])(?![0-9Ee+])")
_ISBN_WITH_EXPONENT = re.compile(r"9[.,]([0-9]{12})0*[Ee]\+?12")
_ISBN_WITHOUT_ZEROS = re.compile(r"([0-9]{6,8}[0-9Xx])(?:\.0+)?")
_NUMBER = re.compile(
    r"[^0-9]*?(?P<sign>-?)(?P<whole>[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+|(?<!\w)(?=\.[0-9]))"
    r"(?:[.,](?P<fraction>[0-9]+))?[^0-9]*"
)
_DAY = re.compile(r"[0-9]{4}[-/.](0?[1-9]|1[0-2])(?:[-/.](0?[1-9]|[12][0-9]|3[01]))?(?![0-9])")
_PACKED_DAY = re.compile(r"[0-9]{4}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])")
_NO_YEARS = (0, 100, 101)  # what programs write for an unknown year


def unescaped(text: str) -> str:
    """Text with its HTML and XML character references spelt out."""
    return _REFERENCE.sub(lambda reference: html.unescape(reference[0]), text) if "&" in text else text


def clean(text: str) -> str:
    """Composed characters and single spaces, with no control characters or marks for filing."""
    if "&" in text:
        text = unescaped(text)
    if not text.isascii():
        if _ENCODED_TWICE.search(text):
            from ftfy import fix_encoding

            text = fix_encoding(text)
        text = unicodedata.normalize("NFC", text)
    if "<" in text or "¬" in text:
        text = _STYLE_TAGS.sub("", _NON_FILING.sub(r"\1\2", text.replace("<sup>TM</sup>", "™")))
    if text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(_CONTROLS.sub("", text).split())


def without_markup(text: str) -> str:
    """A description or a review, which Calibre and Goodreads keep as HTML."""
    return clean(_INLINE_TAGS.sub("", _BLOCK_TAGS.sub(" ", text)) if "<" in text else text)


def unguarded(cell: str) -> str:
    """A cell without what kept a spreadsheet from taking it for a number or a formula."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


@lru_cache(maxsize=20_000)
def _is_abbreviated(ending: str) -> bool:
    return bool(pattern("abbreviated").search(ending))


def unpunctuated(text: str) -> str:
    """Text without the punctuation that ISBD puts before the next element."""
    text = clean(text).rstrip(" ,:;/=")
    if not text.endswith(".") or _is_abbreviated(text[-12:]):
        return text
    return text[:-1].rstrip(" ,:;/=")


def distinct(texts: Iterable[str]) -> tuple[str, ...]:
    found = tuple(filter(None, texts))
    return tuple(dict.fromkeys(found)) if len(found) > 1 else found


def joined(texts: Iterable[str]) -> str | None:
    return SEVERAL.join(distinct(texts)) or None


@lru_cache(maxsize=50)
def imprint(text: str) -> str:
    """A place or publisher, without the brackets of one that the cataloguer supplied."""
    text = unpunctuated(text)
    if text.count("[") != text.count("]") or (text.startswith("[") and text.endswith("]")):
        text = unpunctuated(text.replace("[", "").replace("]", "")).rstrip("?")
    return "" if key(text) in conventions()["imprint"]["unknown"] else text


def _digits(text: str) -> str:
    """A small number in plain digits, however a spreadsheet showed it: "1,984", "1.984E+3", "１９８４"."""
    text = unicodedata.normalize("NFKC", text).strip()
    if text.isdigit() or not text[:1].isdigit() or not text[-1].isdigit():
        return text
    if re.fullmatch(r"[0-9][.,][0-9]*[Ee]\+?0*[0-5]", text):
        return f"{float(text.replace(',', '.')):g}"
    return re.sub(r"^([0-9]{1,3})[,.'’ ]([0-9]{3})(?=$|[.,]0+$)", r"\1\2", text)


def year(text: str) -> int | None:
    """The year in a date as it is written. A decade or century ("197-", "19uu") is no year."""
    text = _digits(text)
    if whole := re.fullmatch(r"(-?[0-9]{1,4})(?:[.,]0+)?", text):
        known = int(whole[1]) not in _NO_YEARS and int(whole[1]) <= date.today().year + 10
        return int(whole[1]) if known else None
    if ancient := re.fullmatch(r"(-[0-9]{4})(?:[-/].*)?|([0-9]{1,4}) ?B\.?C\.?(?:E\.?)?", text):
        return int(ancient[1] or f"-{ancient[2]}") or None
    text = re.sub(r"(?<![A-Za-bd-z])[lI](?=[0-9]{3}(?![0-9]))", "1", text)
    found = re.findall(r"(?<![0-9])(1[0-9]{3}|20[0-9]{2})(?:[01][0-9][0-3][0-9])?(?![0-9])", text)
    corrected = re.search(r"\[(?:i\.\s?e\.,?\s*)?(1[0-9]{3}|20[0-9]{2})\b", text)
    return int(corrected[1] if corrected else found[0]) if found else None


def number(text: str) -> int | float | None:
    """The one number in a text: "4.5", "$1,200", "12,50 €"."""
    found = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text))
    if not found:
        return None
    amount = float(f"{found['sign']}{found['whole'].replace(',', '')}.{found['fraction'] or 0}")
    return None if abs(amount) >= LARGEST_NUMBER else int(amount) if amount.is_integer() else amount


def day(text: str) -> str | None:
    """A date as "1984-06-08" or "1984-06" if it is written with its year first, and else as its year."""
    if not (known := year(text)):
        return None
    parts = found.groups() if (found := _DAY.match(text) or _PACKED_DAY.fullmatch(text)) else ()
    return "-".join([str(known), *(part.zfill(2) for part in parts if part)])


def page_range(text: str) -> int | None:
    """How many pages "123-145" or "123-45" spans. A lone number is a first page, and tells nothing."""
    span = _PAGE_RANGE.fullmatch(text.strip())
    if not span:
        return None
    first, last = span.groups()
    count = int(first[: max(0, len(first) - len(last))] + last) - int(first) + 1
    return count if count > 0 else None


def pages(text: str) -> int | None:
    """A number of pages, from a number, a range or a statement of extent."""
    if whole := _PAGE_COUNT.fullmatch(_digits(text)):
        return int(whole[1]) or None
    counts = [int(digits) for digits in pattern("extent", "pages").findall(text[:500]) if len(digits) < 7]
    return page_range(text) or max(counts, default=0) or None


def isbns(text: str) -> tuple[str, ...]:
    """The ISBNs in a field. What a spreadsheet did to one is undone only if the check digit agrees."""
    text = text.strip()
    if exponent := _ISBN_WITH_EXPONENT.fullmatch(text):
        return (f"9{exponent[1]}",) if isbn.is_valid(f"9{exponent[1]}") else ()
    if short := _ISBN_WITHOUT_ZEROS.fullmatch(text):
        return (restored,) if isbn.is_valid(restored := short[1].upper().zfill(10)) else ()
    return distinct([each.replace("-", "").replace(" ", "").upper() for each in _ISBN.findall(text)])


def dewey(text: str) -> str | None:
    """A Dewey number without the marks that show where it may be cut. "[Fic]" is none."""
    found = re.search(r"(?<![0-9.])[0-9]{3}(?:\.[0-9]+)?(?![0-9])", re.sub("[/']", "", text))
    return found[0] if found else None


def lccn(text: str) -> str | None:
    """A Library of Congress control number, without the marks of revision after it."""
    return text.partition("/")[0].replace(" ", "") or None


def keywords(text: str) -> tuple[str, ...]:
    """A list with semicolons, or failing those with commas."""
    return distinct(part.strip() for part in text.split(";" if ";" in text else ","))


def doi_url(doi: str) -> str | None:
    found = re.search(r"10\.[0-9]+/\S+", doi.replace("\\", ""))
    return f"https://doi.org/{found[0]}" if found else None


def publisher_in(publication: str) -> str | None:
    """The publisher in LibraryThing's "Scholastic (2004), Paperback" or "London : Faber, 1999"."""
    name = re.split(r"\s*\(\d{4}\)|,\s*\[?c?\d{4}|, Edition:", publication)[0].rpartition(" : ")[2]
    return unpunctuated(name) or None


def languages(text: str) -> str | None:
    """Languages by their English names, from names or codes. What is neither stays as it is."""

    def named(part: str) -> str:
        part = conventions()["language_names"].get(part.lower(), part)
        if language := language_named(part) if len(part) > 3 else None:
            return language.name
        language = language_coded(re.split(r"[-_]", part)[0]) or language_named(part)
        return language.name if language else "" if part.lower() in ("und", "zxx", "unknown") else part

    return joined(named(clean(part)) for part in re.split(r"[;/,|]", text) if part.strip())


def record_type(text: str) -> str | None:
    kind = synonyms("types").get(key(text), clean(text).lower())
    return None if kind in ("", "other") else kind
