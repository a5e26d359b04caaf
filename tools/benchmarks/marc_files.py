"""The made-up library as MARC 21 files, dressed as a real library's are.

A record has about 25 fields and 1,100 bytes, much of it notes and local data. Some titles have accents,
and Russian works have their original script too.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random
from zlib import crc32

from pymarc.marc8_mapping import CODESETS

from relades.records.record import Record

from . import generator

Fields = Iterator[tuple[str, str]]
"""Tags and texts, with $ before each subfield's code."""

KINDS = {"serial": "as", "sound recording": "jm", "video": "gm", "map": "em"}
LANGUAGES = {"French": "fre", "Japanese": "jpn", "Turkish": "tur", "Welsh": "wel"}  # most: the first letters
RELATORS = {"editor": "edited", "translator": "translated", "illustrator": "illustrated"}
ACCENTED = str.maketrans("eouzl", "éöûžł")
CYRILLIC = str.maketrans("abcdefghijklmnopqrstuvwxyz", "абцдефгхийклмнопчрстувшжыз")


def _name(name: str) -> str:
    """A third of all persons have dates, and always the same."""
    born = 1700 + crc32(name.encode()) % 840
    return f"1 $a{name},$d{born}-" if born < 1980 else f"1 $a{name.rstrip('.')}."


def _controls(record: Record, random: Random) -> Fields:
    language = LANGUAGES.get(record.language or "") or (record.language or "und")[:3].lower()
    yield "001", record.id or record.title
    yield "003", "OCoLC"
    yield "005", f"20{random.randrange(10, 26)}0614093000.0"
    yield "008", f"840316s{record.year or 'uuuu'}    xx a     b    001 0 {language} d"
    yield "010", f"  $a   {random.randrange(10**8):08}"
    for isbn in record.isbns:
        yield "020", f"  $a{isbn} (pbk.) :$cUSD {random.randrange(9, 99)}.95"
    for _ in range(2):
        yield "035", f"  $a(OCoLC){random.randrange(10**9)}"
    yield "040", "  $aDLC$beng$cDLC$dBAKER$dUKM"
    yield "043", "  $an-us---"
    yield "050", "00$a" + (record.call_number or "").replace(" .", "$b.", 1)
    yield "082", f"00$a{random.uniform(1, 999):07.3f}$220"


def _description(record: Record, random: Random) -> Fields:
    title = record.title.replace(": ", " :$b")
    if record.language != "English":
        title = re.sub(r"\S*[aeiou] ", lambda word: word[0].translate(ACCENTED), title)
    statement = " ; ".join(
        f"{RELATORS.get(person.role, '')} by {' '.join(reversed(person.name.split(', ')))}".strip()
        for person in record.people
    )
    yield "245", f"10$a{title} /$c{statement}." if statement else f"00$a{title}."
    yield "260", f"  $a{record.place or '[S.l.]'} :$b{record.publisher},$cc{record.year or '19--'}."
    yield "300", f"  $a{f'xii, {record.pages} p.' if record.pages else '1 v.'} :$bill. ;$c24 cm."
    if record.series:
        yield "490", f"1 $a{record.series} ;$vv. {random.randrange(1, 99)}"
    yield "504", "  $aIncludes bibliographical references and index."
    if random.random() < 0.5:
        yield "500", f"  $aOriginally published as: {record.title}."
    if random.random() < 0.2:
        yield "505", "0 $a" + " -- ".join([record.title] * 10)
    if record.language == "Russian":
        yield "880", f"10$6245-01/(N$a{record.title.lower().translate(CYRILLIC)}"


def _access_points(record: Record) -> Fields:
    for at, person in enumerate(record.people):
        is_main = at == 0 and person.role not in RELATORS
        relator = f"$e{person.role}." if person.role in RELATORS else ""
        yield "100" if is_main else "700", _name(person.name) + relator
    for subject in record.subjects:
        is_person = subject in record.subject_people
        yield ("600", _name(subject)) if is_person else ("650", f" 0$a{subject.replace(' -- ', '$x')}.")
    for genre in record.genres:
        yield "655", f" 7$a{genre}.$2lcgft"


def _holdings(record: Record, random: Random) -> Fields:
    yield "039", "0 $a2$b3$c3$d3$e3"
    yield "049", "  $aMAIN"
    yield "596", f"  $a{random.randrange(1, 20)}"
    yield "994", "  $aC0$bMAIN"
    for _ in range(random.choice((1, 1, 2))):
        yield "999", f"  $a{record.call_number}$wLC$iX{random.randrange(10**9):09}$lSTACKS$mMAIN$tBOOK"


@cache
def _marc_8_of(character: str) -> bytes:
    for name, form in (("E", b"%c"), ("N", b"\x1b(N%c\x1b(B")):  # extended Latin, and Cyrillic
        for byte, (code, _) in CODESETS[ord(name)].items():
            if chr(code) == character:
                return form % byte
    parts = unicodedata.normalize("NFD", character)
    return _marc_8_of(parts[1]) + parts[0].encode()


def _marc_8(text: str) -> bytes:
    if text.isascii():
        return text.encode()
    encoded = b"".join(each.encode() if each.isascii() else _marc_8_of(each) for each in text)
    return encoded.replace(b"\x1b(B\x1b(N", b"")


def _iso_2709(record: Record, random: Random, is_utf_8: bool) -> bytes:
    fields = [*_controls(record, random), *_description(record, random), *_access_points(record)]
    directory, bodies = bytearray(), bytearray()
    for tag, text in sorted([*fields, *_holdings(record, random)], key=lambda field: field[0]):
        body = (text.encode() if is_utf_8 else _marc_8(text)).replace(b"$", b"\x1f") + b"\x1e"
        directory += b"%b%04d%05d" % (tag.encode(), len(body), len(bodies))
        bodies += body
    base, kind = 25 + len(directory), KINDS.get(record.type or "", "am")
    leader = f"{base + len(bodies) + 1:05}n{kind} {'a' if is_utf_8 else ' '}22{base:05} a 4500"
    return leader.encode() + directory + b"\x1e" + bodies + b"\x1d"


def marc_file(folder: Path, size: int, encoding: str) -> Path:
    """A file of so many records in "UTF-8" or "MARC-8", which is made unless the folder has it already."""
    path = folder / f"library-{size}-{encoding}.mrc"
    if not path.exists():
        draft, random = path.with_suffix(".draft"), Random(1)
        with draft.open("wb") as file:
            file.writelines(_iso_2709(each, random, encoding == "UTF-8") for each in generator.records(size))
        draft.replace(path)
    return path
