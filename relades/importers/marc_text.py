"""MarcEdit's text form of MARC (.mrk)."""

import re
from collections.abc import Iterator
from html.entities import name2codepoint

from .decoding import as_text, blocks
from .marc_charsets import accents_after
from .marc_fields import Field, Marc
from .reading import MAX_RECORD, TOO_LONG, Reading

OPENING = re.compile(r"=(?:LDR|000)\s")
_FIELD = re.compile(r"^=(\w{3})  ?(.*(?:\n(?!=\w{3}).+)*)", re.MULTILINE)
_SIGNS = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "lstrok": "ł", "Lstrok": "Ł", "dstrok": "đ"}
_SIGNS |= {
    "Dstrok": "Đ",
    "ostrok": "ø",
    "Ostrok": "Ø",
    "inodot": "ı",
    "Idot": "İ",
    "softsign": "ʹ",
    "hardsign": "ʺ",
}
_SIGNS |= {
    "mlrhring": "ʼ",
    "mllhring": "ʻ",
    "flat": "♭",
    "sharp": "♯",
    "phono": "℗",
    "ligl": "",
    "ligr": "",
    "llig": "",
    "rlig": "",
}
_ACCENTS = {
    "grave": 0x300,
    "acute": 0x301,
    "circ": 0x302,
    "tilde": 0x303,
    "macr": 0x304,
    "breve": 0x306,
    "dot": 0x307,
}
_ACCENTS |= {
    "uml": 0x308,
    "ring": 0x30A,
    "dblac": 0x30B,
    "caron": 0x30C,
    "dotb": 0x323,
    "cedil": 0x327,
    "ogon": 0x328,
}


def _spelt(text: str) -> str:
    """Text with its mnemonics replaced: {eacute}, and {acute}e with the accent first."""

    def character(found: re.Match[str]) -> str:
        name, letter = found[1], found[2]
        if name in _ACCENTS:
            return accents_after(chr(_ACCENTS[name]) + letter)
        if name in _SIGNS or name in name2codepoint:
            return (_SIGNS[name] if name in _SIGNS else chr(name2codepoint[name])) + letter
        return accents_after(chr(_ACCENTS[name[1:]]) + name[0]) + letter if name[1:] in _ACCENTS else found[0]

    return re.sub(r"\{(\w+)\}([^{]?)", character, text) if "{" in text else text


def marcs(reading: Reading) -> Iterator[tuple[str, Marc]]:
    with as_text(reading) as text:
        for line, block in blocks(text, OPENING):
            if len(block) > MAX_RECORD:
                reading.report.skip(f"line {line}", TOO_LONG)
                continue
            fields = []
            for tag, body in _FIELD.findall(block):
                indicators, *subfields = body.replace("\n", " ").split("$")
                fields.append(
                    Field(tag, indicators.replace("\\", " "), [(s[:1], _spelt(s[1:])) for s in subfields])
                )
            yield f"line {line}", Marc(fields[0].indicators if fields else "", fields[1:])
