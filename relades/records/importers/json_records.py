"""Records in JSON: MARC-in-JSON, CSL-JSON, LibraryThing's, our own, and plain objects with known keys."""

from typing import Any

from ...base.errors import ReladesError
from ...base.frozen import as_dict
from ..record import AUTHOR, Record, field_table, with_entry
from . import columns, csl, librarything, mapped, unforeseen, values
from .json_objects import objects
from .marc_parts import Field, Marc
from .marc_records import NotCatalogued, entry_of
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


def _cell(value: Any) -> str:
    """A list is closed by a semicolon, which shows that the commas of a lone name separate nothing."""
    if isinstance(value, list):
        return "".join(f"{_cell(each)};" for each in value)
    return _cell(value["name"]) if isinstance(value, dict) else "" if value is None else str(value)


def _is_kept(name: str, cell: str) -> bool:
    further = field_table().further.get(name)
    return not further or mapped.can_read(further, cell)


def _plain(data: dict[str, Any], where: str, reading: Reading) -> Record:
    """An object as one row of a table."""
    report, found = reading.report, columns.recognised(list(data), reading.columns)
    fields = {at: field for field, places in found.items() for at in places}
    cells, spare = [""] * len(data), {}
    for at, (name, value) in enumerate(data.items()):
        if at in fields:
            try:
                cells[at] = _cell(value).removesuffix("" if fields[at] in columns.ROLES else ";")
            except KeyError:
                report.unreadable(fields[at], where, str(value))
        if not any(at in places and _is_kept(field, cells[at]) for field, places in found.items()):
            spare[name] = value
    return columns.Table(found, [cells]).reported(cells, where, report, unforeseen.of_json(spare.items()))


def _own(data: dict[str, Any]) -> Record:
    """Our JSON Lines, perhaps after another program has been at it. Edited `authors` win over `people`."""
    numbers = {"year": values.year, "pages": values.pages}
    data = data | {
        name: read(str(data[name]))
        for name, read in numbers.items()
        if isinstance(data.get(name), str | float)
    }
    record = Record.checked(data)
    authors = data.get("authors", list(record.authors)) or []
    if (authors := [authors] if isinstance(authors, str) else authors) == list(record.authors):
        return record
    others = [as_dict(p) for p in record.people if p.role != AUTHOR and p.name not in authors]
    return Record.checked(data | {"people": [*({"name": name} for name in authors), *others]})


def _kind(data: dict[str, Any], reading: Reading) -> str:
    if "fields" in data and "title" not in data:
        return "marc-json"
    if "books_id" in data:
        return "librarything"
    if "people" in data and "subject_people" in data:
        return "jsonl"
    return "csl-json" if csl.looks_like(data) and not reading.columns else "json"


def _record(data: dict[str, Any], where: str, reading: Reading) -> Record:
    report = reading.report
    report.format = _kind(data, reading)
    if report.format == "json":
        return _plain(data, where, reading)
    reading.refuse_columns()
    if report.format == "marc-json":
        return entry_of(marc_of(data), where, reading)
    if report.format == "librarything":
        record, written = librarything.to_record(data), {"year": data.get("date")}
    elif report.format == "jsonl":
        record, written = _own(data), data
    else:
        record, written = (
            with_entry(csl.to_record(data), "csl", csl.as_text(data)),
            {"year": csl.date(data), "isbn": data.get("ISBN")},
        )
    report.compare(where, record, written.get)
    return record


def read(reading: Reading) -> Records:
    unmet = dict(reading.columns)
    for where, data in objects(reading):
        try:
            record = _record(data, where, reading)
        except ValueError as error:
            reading.report.skip(where, str(error), bad=not isinstance(error, NotCatalogued))
        except (TypeError, AttributeError, KeyError, IndexError):
            reading.report.skip(where, "one of its fields has the wrong shape")
        else:
            yield where, record
        unmet = columns.lacking(list(data), unmet)
    for name in unmet.values():
        raise ReladesError(f"No object of {reading.report.file} has the key “{name}” that --column names.")
