"""The short ways that an import takes give what the plain ways give."""

import io
import re
from random import Random

import pymarc
import pytest
from conftest import imported
from pymarc.marc8_mapping import CODESETS

from relades.base import text
from relades.records.importers import marc, marc_records
from relades.records.importers.reading import Reading
from relades.records.importers.report import ImportReport

PIECES = [*"abcXYZ019 .,:;/[]()&-'", " ", "edited by Ann Lee", "1984", "123 p.", "0306406152", "eng", "aut"]
UTF_8 = [piece.encode() for piece in [*PIECES, *"éŁßœмир書ש𝔸", "e\u0301", "\n"]]
ESCAPES = [b"\x1b(NMIR\x1b(B", b"\x1b$1!0!\x1b(B", b"\x1bb2\x1bs", b"\x1b(2`a"]
MARC_8 = [*(piece.encode() for piece in PIECES), *(bytes([byte]) for byte in CODESETS[ord("E")]), *ESCAPES]


def random_record(random, pieces, coding, tags):
    def value():
        return b"".join(random.choices(pieces, k=random.randrange(9)))

    record = pymarc.Record(leader=f"00000nam {coding}2200000 a 4500", to_unicode=False)
    for tag in random.choices(tags, k=random.randrange(1, 40)):
        if tag < "010":
            record.add_field(pymarc.RawField(tag, data="".join(random.choices(PIECES, k=20)).encode()))
        else:
            codes = random.choices("aaabcdehiknoptuvx46", k=random.randrange(1, 6))
            indicators = pymarc.Indicators(*random.choices(" 014", k=2))
            record.add_field(pymarc.RawField(tag, indicators, [pymarc.Subfield(c, value()) for c in codes]))
    return record.as_marc()


def ours(data, encoding=None):
    report = ImportReport("", "")
    found = [record for _, record in marc.marcs(Reading(io.BytesIO(data), report, encoding))]
    assert report.problems == []
    return found


def assert_read_as_by_pymarc(data, encoding=None):
    theirs = list(pymarc.MARCReader(data, hide_utf8_warnings=True))
    for our, their in zip(ours(data, encoding), theirs, strict=True):
        expected = [
            (field.tag, field.data, [])
            if field.is_control_field()
            else (field.tag, "".join(field.indicators), list(map(tuple, field.subfields)))
            for field in sorted(their.fields, key=lambda field: field.tag)
        ]
        fields = our.fields(*sorted(our.tagged))
        assert our.leader == str(their.leader)
        assert [(field.tag, field.indicators, field.subfields) for field in fields] == expected


@pytest.mark.parametrize(
    ("pieces", "coding", "encoding"), [(UTF_8, "a", None), (MARC_8, " ", "marc-8")], ids=["utf-8", "marc-8"]
)
def test_our_reader_gives_the_fields_that_pymarc_gives(pieces, coding, encoding):
    random, tags = Random(1), [f"{number:03}" for number in range(1, 1000, 7)]
    data = b"".join(random_record(random, pieces, coding, tags) for _ in range(300))
    assert_read_as_by_pymarc(data, encoding)


def test_so_it_does_for_any_two_bytes_of_marc_8():
    """Each pair stands beside an accent, since text that is all ASCII is taken as it is."""
    used = [byte for byte in range(256) if byte not in b"\x1b\x1d\x1e\x1f"]
    for first in used:
        record = pymarc.Record(leader="00000nam  2200000 a 4500", to_unicode=False)
        subfields = [pymarc.Subfield("a", b"\xe2e" + bytes([first, second])) for second in used]
        record.add_field(pymarc.RawField("245", pymarc.Indicators("0", "0"), subfields))
        assert_read_as_by_pymarc(record.as_marc(), "marc-8")


def test_wrong_lengths_lose_nothing_though_a_directory_may_look_like_a_leader():
    random = Random(5)
    records = [random_record(random, UTF_8, "a", ["245", "500", "650"]) for _ in range(200)]
    sound, wrong = ours(b"".join(records)), ours(b"".join(b"99999" + record[5:] for record in records))
    assert [record.tagged for record in wrong] == [record.tagged for record in sound]


def test_binary_marc_is_imported_as_is_the_json_that_pymarc_makes_of_it(write):
    random, tags = Random(3), [*sorted(marc_records.tags()), "500", *["245"] * 10]
    data = b"".join(random_record(random, UTF_8, "a", tags) for _ in range(200))
    as_json = "\n".join(record.as_json() for record in pymarc.MARCReader(data))
    records, _ = imported(write("a.mrc", data))
    assert len(records) > 50
    assert records == imported(write("a.json", as_json))[0]


def test_ascii_is_folded_as_any_text_is():
    random, pieces = Random(4), [*map(chr, range(128)), *["C", "++", "#", "'", "a", " "] * 10]
    for _ in range(5000):
        sample = "".join(random.choices(pieces, k=random.randrange(12)))
        for fold in (text.key, lambda typed: " ".join(text.words(typed))):
            assert fold(sample) == re.sub(" ?ж$", "", fold(f"{sample} ж"))
