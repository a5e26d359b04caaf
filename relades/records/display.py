"""Which of a record's fields are shown in a table, in a list and on its own page."""

from collections.abc import Iterator, Sequence

from .fields import CLASS_NUMBER, Field, Single
from .record import SEVERAL, Record, as_cell, copies_of, each_of, field_table, further_of, value_of

_SHOWN_APART = ("title", "people", "subjects", "subject_people")  # attributes, which head a record's page


def cell(record: Record, name: str) -> Single | None:
    """What a record has in a field that a question asks to see, as in "books with their page counts"."""
    field = _all_fields(record).get(name)
    return as_cell(value_of(record, field)) if field else None


def _all_fields(record: Record) -> dict[str, Field]:
    """The table's, and then any of the record's that are its catalogue's alone."""
    return field_table().rows | {field.name: field for field, _ in further_of(record)}


def in_list(record: Record) -> tuple[list[Single], dict[str, Single]]:
    """What a line says beside a record's title and names; and apart, its class numbers by their labels."""
    facts, class_numbers = [], {}
    for field in field_table().in_lists:
        value = as_cell(value_of(record, field))
        if field.name == "venue":
            value = value or record.publisher
        if value and field.kind == CLASS_NUMBER:
            class_numbers[field.label] = value
        elif value is not None and value != "":
            facts.append(value)
    return facts, class_numbers


def copy_table(record: Record, names: Sequence[str] = ()) -> tuple[list[str], list[list[Single | None]]]:
    """The headings and rows of a record's copies, in the fields `names` or in all that they have."""
    copies = [{field.name: as_cell(value) for field, value in copy} for copy in copies_of(record)]
    shown = [name for name in names or field_table().of_copies if any(name in copy for copy in copies)]
    return list(map(field_table().label, shown)), [[copy.get(name) for name in shown] for copy in copies]


def on_page(record: Record) -> Iterator[tuple[Field, tuple[Single, ...]]]:
    """Each field that a record has, with its values."""
    in_order = {field.name: field for field in field_table().first_on_page} | _all_fields(record)
    for field in in_order.values():
        value = None if field.attribute in _SHOWN_APART or field.of_copies else value_of(record, field)
        if field.name == "url" and record.url:
            value = tuple(record.url.split(SEVERAL))
        if values := tuple(one for one in each_of(value) if one != ""):
            yield field, values
