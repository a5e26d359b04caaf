"""Records in JSON: MARC-in-JSON, CSL-JSON, LibraryThing's, our own, and plain objects with known keys."""

from typing import Any

from ..frozen import as_dict
from ..record import AUTHOR, Record
from . import columns, csl, librarything, values
from .json_objects import objects
from .marc_fields import Field, Marc
from .marc_records import NotCatalogued, to_record
from .reading import Reading, Records


def marc_of(data: dict[str, Any]) -> Marc:
    fields = []
    for tag, body in (pair for field in data["fields"] for pair in field.items()):
        if isinstance(body, str):
            fields.append(Field(tag, body, []))
        else:
            subfields = [
                (code, str(text)) for subfield in body["subfields"] for code, text in subfield.items()
            ]
            fields.append(Field(tag, f"{body.get('ind1') or ' '}{body.get('ind2') or ' '}", subfields))
    return Marc(str(data.get("leader", "")), fields)


def _plain(data: dict[str, Any], reading: Reading) -> Record:
    """An object as one row of a table."""
    cells = [
        ";".join([*map(str, v), ""]) if isinstance(v, list) else "" if v is None else str(v)
        for v in data.values()
    ]
    found = columns.recognised(list(data), reading.columns)
    cells = [
        cell if at in found.get("authors", ()) else cell.removesuffix(";") for at, cell in enumerate(cells)
    ]
    used = {at for places in found.values() for at in places}
    unused = reading.report.unused_columns
    unused += [name for at, name in enumerate(data) if at not in used and name not in unused][
        : max(0, 100 - len(unused))
    ]
    return columns.Table(found, [cells]).record(cells)


def _own(data: dict[str, Any]) -> Record:
    """Our JSON Lines, perhaps after another program has been at it. Edited `authors` win over `people`."""
    numbers = {"year": values.year, "pages": values.pages}
    data = data | {
        name: read(str(data[name]))
        for name, read in numbers.items()
        if isinstance(data.get(name), str | float)
    }
    record = Record.checked(data)
    if list(record.authors) == data.get("authors", list(record.authors)):
        return record
    others = [
        as_dict(person)
        for person in record.people
        if person.role != AUTHOR and person.name not in data["authors"]
    ]
    return Record.checked(data | {"people": [*({"name": name} for name in data["authors"]), *others]})


def _record(data: dict[str, Any], reading: Reading) -> tuple[str, Record]:
    if "fields" in data and "title" not in data:
        return "marc-json", to_record(marc_of(data), reading.report)
    if "books_id" in data:
        return "librarything", librarything.to_record(data)
    if "people" in data and "subject_people" in data:
        return "jsonl", _own(data)
    if csl.looks_like(data) and not reading.columns:
        return "csl-json", csl.to_record(data)
    return "json", _plain(data, reading)


def read(reading: Reading) -> Records:
    for where, data in objects(reading):
        try:
            reading.report.format, record = _record(data, reading)
        except ValueError as error:
            reading.report.skip(where, str(error), bad=not isinstance(error, NotCatalogued))
        except (TypeError, AttributeError, KeyError, IndexError):
            reading.report.skip(where, "one of its fields has the wrong shape")
        else:
            yield where, record
