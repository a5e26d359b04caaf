"""The values of BibTeX fields: their strings and braces, their LaTeX, and their lists of names."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from .reading import MAX_NESTING, MAX_RECORD, TOO_LONG
from .values import clean

_PRICES = re.compile(r"(?<!\S)\$[0-9][^$\\^_]*\s\$[0-9]")  # "$5 or $10" is no formula


def split(text: str, separator: str) -> list[str]:
    """Text cut at a pattern, but not within braces or quotation marks."""
    parts, start, depth, quoted = [], 0, 0, False
    for found in re.finditer(rf'\\.|[{{}}"]|(?P<cut>{separator})', text, re.DOTALL | re.IGNORECASE):
        depth += (found[0] == "{") - (found[0] == "}")
        quoted ^= found[0] == '"' and depth == 0 and separator == "#"
        if depth > MAX_NESTING:
            raise ValueError(f"it is nested deeper than the limit of {MAX_NESTING}")
        if found["cut"] and depth == 0 and not quoted:
            parts.append(text[start : found.start()])
            start = found.end()
    return [part.strip() for part in [*parts, text[start:]]]


def joined_value(written: str, strings: Mapping[str, str]) -> str:
    """A value with its @strings in place and its parts joined, still in LaTeX."""
    value = ""
    for part in split(written, "#"):
        if (
            re.search(r'[}"]\s+\w+\s*=\s*[{"\w]', part)
            and len(split(part, r"\s\w+\s*=")) > 1
            and part[0] == "{"
        ):
            raise ValueError("a comma is missing between two of its fields")
        value += part[1:-1] if part[:1] in ('"', "{") else strings.get(part.lower(), part)
        if len(value) > MAX_RECORD:
            raise ValueError(TOO_LONG)
    return value


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db

    signs = {
        "TeX": "TeX",
        "LaTeX": "LaTeX",
        "BibTeX": "BibTeX",
        "slash": "/",
        "hyphen": "-",
        "textquotesingle": "'",
    }
    signs |= {
        "textbackslash": "\\",
        "textasciicircum": "^",
        "textasciitilde": "~",
        "textless": "<",
        "textgreater": ">",
    }
    context = get_default_latex_context_db()
    context.add_context_category(
        "relades", prepend=True, macros=[MacroTextSpec(*pair) for pair in signs.items()]
    )
    return LatexNodes2Text(latex_context=context)


def plain(value: str) -> str:
    """LaTeX as text. The full converter is slow, so it sees only values that have a command in them."""
    if "\\" not in value:
        value = (
            re.sub(r"[{}]", "", value)
            .replace("~", " ")
            .replace("---", "—")
            .replace("``", "“")
            .replace("''", "”")
        )
        return clean(re.sub(r"(?<! )--|--(?! )", "–", value))
    split(value, "$^")  # refuses what is nested too deeply for the converter
    value = re.sub(r"(?<!\\)([%&#])", r"\\\1", value).replace(" -- ", " {-}{-} ")
    if _PRICES.search(value):
        value = re.sub(r"(?<!\\)\$", r"\\$", value)
    try:
        text = _converter().latex_to_text(value)
    except Exception:  # pylatexenc raises all kinds where a command lacks its argument
        text = re.sub(r"\\[A-Za-z]+|[{}\\]", "", value)
    return clean(
        text.replace("ı\u0301", "í").replace("ı\u0308", "ï").replace("ı\u0302", "î").replace("ı\u0300", "ì")
    )


def names(value: str) -> Iterator[str]:
    """Each name of a list. Braces keep a body's name whole; "Last, Jr., First" is put in our order."""
    for name in split(value, r"\s+and\s+"):
        parts = split(name, ",")
        keyed = dict(part.split("=", 1) for part in parts if re.match(r"[\w-]+\s*=", part))
        if "family" in keyed:
            parts = [
                f"{keyed.get('prefix', '')} {keyed['family']}",
                keyed.get("given", ""),
                keyed.get("suffix", ""),
            ]
        elif len(parts) == 3:
            parts = [parts[0], parts[2], parts[1]]
        if name != "others" and (text := ", ".join(filter(None, map(plain, parts)))):
            yield text
