"""MarcEdit's text form of MARC (.mrk)."""

import re
from collections.abc import Iterator
from html.entities import name2codepoint

from .decoding import as_text, blocks
from .marc_charsets import accents_after
from .marc_parts import Field, Marc
from .reading import MAX_RECORD, TOO_LONG, Reading
from .report import ImportReport

OPENING = re.compile(r"\s*=(?:LDR|000)\s")
_FIELD = re.compile(r"\s*=(\w{3})(?:\s\s?|(?=..\$)|$)(.*)")
_LIKE_A_FIELD = re.compile(r"\s*=|.{0,9}[0-9]{3}\s+..\$")
_TITLED_PARAGRAPH = re.compile(r"\n[^\S\n]*\n(?=(?:=.*\n)*?=245)")
_SIGNS = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "flat": "♭", "sharp": "♯", "phono": "℗"}
_SIGNS |= {"lstrok": "ł", "Lstrok": "Ł", "dstrok": "đ", "Dstrok": "Đ", "ostrok": "ø", "Ostrok": "Ø"}
_SIGNS |= {"inodot": "ı", "Idot": "İ", "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ"}
_SIGNS |= dict.fromkeys(("ligl", "ligr", "llig", "rlig"), "")
_ACCENTS = {"grave": 0x300, "acute": 0x301, "circ": 0x302, "tilde": 0x303, "macr": 0x304, "breve": 0x306}
_ACCENTS |= {"dot": 0x307, "uml": 0x308, "ring": 0x30A, "dblac": 0x30B, "caron": 0x30C, "dotb": 0x323}
_ACCENTS |= {"cedil": 0x327, "ogon": 0x328}


def _spelt(text: str) -> str:
    """Text with its mnemonics replaced: {eacute}, and {acute}e with the accent first."""

    def character(found: re.Match[str]) -> str:
        name, letter = found[1], found[2]
        if name in _ACCENTS:
            return accents_after(chr(_ACCENTS[name]) + letter)
        if name in _SIGNS or name in name2codepoint:
            return (_SIGNS[name] if name in _SIGNS else chr(name2codepoint[name])) + letter
        return accents_after(chr(_ACCENTS[name[1:]]) + name[0]) + letter if name[1:] in _ACCENTS else found[0]

    return re.sub(r"\{(\w+)\}([^{]?)", character, text)


def _field(tag: str, body: str) -> Field:
    indicators, *subfields = body.split("$")
    spelt = map(_spelt, subfields) if "{" in body else subfields
    return Field(tag, indicators.replace("\\", " "), [(part[:1], part[1:]) for part in spelt])


def _fields(start: int, record: str, report: ImportReport) -> list[Field]:
    """A field may be wrapped onto the lines just below it."""
    found: list[list[str]] = []
    may_go_on = False
    for number, line in enumerate(record.rstrip("\x1a").split("\n"), start):
        if field := _FIELD.match(line):
            found.append([field[1], field[2]])
            may_go_on = True
        elif may_go_on and line.strip() and not _LIKE_A_FIELD.match(line):
            found[-1][1] += f" {line}"
        else:
            may_go_on = False
            if line.strip():
                report.pass_over(f"line {number}", line, "is not a field")
    return [_field(tag, body) for tag, body in found]


def _records(start: int, block: str) -> Iterator[tuple[int, str]]:
    """A second title, after an empty line, belongs to a record that has lost its leader."""
    at = 0
    for gap in _TITLED_PARAGRAPH.finditer(block, block.find("=245")) if block.count("=245") > 1 else ():
        yield start, block[at : gap.start()]
        start, at = start + block.count("\n", at, gap.end()), gap.end()
    yield start, block[at:]


def marcs(reading: Reading) -> Iterator[tuple[str, Marc]]:
    report = reading.report
    with as_text(reading) as text:
        for line, record in (each for block in blocks(text, OPENING) for each in _records(*block)):
            if len(record) > MAX_RECORD:
                report.skip(f"line {line}", TOO_LONG)
            elif OPENING.match(record):
                leader, *fields = _fields(line, record, report)
                yield f"line {line}", Marc(leader.indicators, fields)
            elif any(map(_FIELD.match, record.split("\n"))):
                report.skip(f"line {line}", "it has no =LDR line")
            elif record.strip():
                report.pass_over(f"line {line}", record, "stands above the first record", bad=False)
