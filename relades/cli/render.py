"""Answers as a person reads them."""

from collections.abc import Iterator

from ..answering.answer import Answer, Explanation
from ..records import display
from ..records.record import Record, as_cell, field_table, value_of
from .stages import stage_lines
from .tables import columns, paragraph, printable, table

_PEOPLE_SHOWN = 4
_WITH_COPIES, _COPIES_SHOWN = 3, 10
_OF_COPIES = ("branch", "location", "shelf_mark", "barcode", "status", "due")
_WIDE = 80  # columns, below which a list of records has room for no more than numbers beside the names


def _people(record: Record) -> str:
    names = list(record.authors) or [f"{person.name} ({person.role})" for person in record.people]
    more = [f"and {len(names) - _PEOPLE_SHOWN} more"] * (len(names) > _PEOPLE_SHOWN)
    return "; ".join(names[:_PEOPLE_SHOWN] + more)


def _body(answer: Answer) -> str:
    if answer.kind == "number":
        return f"{answer.number:,}"
    if not answer.total:
        return "Nothing found."
    if answer.kind == "groups":
        return table(["Answer", "Number"], [(group.key, group.number) for group in answer.groups])
    if answer.kind == "values":
        return table(["Answer"], [(value,) for value in answer.values])
    if answer.fields:
        names = list(dict.fromkeys(["title", *answer.fields]))
        cells = [[display.cell(record, name) for name in names] for record in answer.records]
        return table(list(map(field_table().label, names)), cells)
    listed = [field for field in field_table().in_lists if field.kind.numeric or columns() >= _WIDE]
    rows = [(r.title, _people(r), *(as_cell(value_of(r, field)) for field in listed)) for r in answer.records]
    return table(["Title", "Author", *(field.label for field in listed)], rows)


def _copies(answer: Answer) -> Iterator[str]:
    """Where the copies of a few records are, and whether they are in."""
    for record in answer.records if len(answer.records) <= _WITH_COPIES and not answer.fields else ():
        headings, rows = display.copy_table(record, _OF_COPIES)
        if headings:
            yield f"\nCopies of {printable(record.title)}:"
            yield table(headings, rows[:_COPIES_SHOWN])
            yield from [f"And {len(rows) - _COPIES_SHOWN:,} more."] * (len(rows) > _COPIES_SHOWN)


def record_lines(record: Record) -> Iterator[str]:
    """All that a record has."""
    rows = [
        (person.role.capitalize(), ", ".join(filter(None, [person.name, person.dates])))
        for person in record.people
    ]
    rows += [("Subject", subject) for subject in record.subjects]
    rows += [(field.label, str(one)) for field, values in display.on_page(record) for one in values]
    rows += [("Id", record.id), ("Source", record.source or "")]
    yield printable(record.title)
    yield from (paragraph(f"{label}: {text}", "  ", "      ") for label, text in rows if text)
    headings, copies = display.copy_table(record)
    yield from [table(headings, copies)] if headings else ()


def _explained(explanation: Explanation, answer: Answer) -> Iterator[str]:
    shown, count = len(explanation.p_markers), explanation.p_marker_count
    yield f"P-markers ({count:,}{f', the first {shown}' if shown < count else ''}):"
    yield from (f"  {printable(p_marker)}" for p_marker in explanation.p_markers)
    if explanation.chosen and count > 1:
        yield f"Chosen:\n  {printable(explanation.chosen)}"
    yield from stage_lines(answer.decisions, answer)
    if explanation.query:
        yield f"Query:\n  {printable(explanation.query)}"
    for heading, native in (("SQL:", explanation.sql), ("CQL:", explanation.cql)):
        if native:
            yield heading
            yield from (paragraph(line, "  ", "  ") for line in native.split("\n"))
    yield ""


def answer_lines(answer: Answer, more: str) -> Iterator[str]:
    """`more` says how to see past the first page."""
    if answer.explanation:
        yield from _explained(answer.explanation, answer)
    if answer.understood:
        yield f"Read as: {printable(answer.understood)}"
    if answer.kind and not 0 < (answer.total or 0) <= answer.offset:
        yield _body(answer)
        yield from _copies(answer)
        shown = len(answer.records or answer.groups or answer.values)
        if answer.kind != "number" and answer.total and 0 < shown < answer.total:
            last = answer.offset + shown
            which = f"{answer.offset + 1:,} to {last:,}" if answer.offset else f"The first {shown}"
            yield f"{which} of {answer.total:,}." + f" {more}" * (last < answer.total)
    if answer.message:
        yield printable(answer.message) if answer.choices else paragraph(answer.message)
    yield from (f"  {n}. {printable(label)}" for n, label in enumerate(answer.choices, 1))
    yield from _offers(answer)


def _offers(answer: Answer) -> Iterator[str]:
    if answer.nearest:
        rows = [(n.record.title, _people(n.record), n.record.year, n.why) for n in answer.nearest]
        yield "\nThese are not the answer, but come near:"
        yield table(["Title", "Author", "Year", "Why"], rows)
    if answer.suggestions:
        yield "\nThese questions find something:"
        yield from (paragraph(question, "  ", "  ") for question in answer.suggestions)
