"""What the tables of a database declare, and what a sample of their rows holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..base.errors import ReladesError, nearest
from ..sources.database.connections import Connection, Declared, figure, quoted
from .english import LISTS, Words, mentions, phrase, without_end, words_of

SAMPLE = 20_000  # rows of each table
WIDTH = 200  # characters of each value
NEARLY_ALL = 0.9

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?([-/.]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{4}|(\d\d?[ -])?[^\W\d]{3,9}\.?[ -](\d\d?,? )\d{4}"
    r"|\d\d?[ -][^\W\d]{3,9}\.?[ -]\d{4})([T ]\d\d?:.*)?"
)
_BINARY = re.compile(r"[\0-\x08\x0e-\x1f]|^\\x[0-9a-f]*$|\ufffd.*\ufffd.*\ufffd")


@dataclass(frozen=True, eq=False)
class Column:
    """`words` are those of its name; `own` leaves out those that only repeat the table's."""

    name: str
    words: Words
    own: Words
    values: tuple[str | None, ...]

    @cached_property
    def distinct(self) -> frozenset[str]:
        return frozenset(value for value in self.values if value is not None)

    @property
    def unique(self) -> bool:
        return len(self.distinct) == len(self.values)

    @property
    def identifies(self) -> bool:
        return self.words[-1] in LISTS["identifiers"]

    @cached_property
    def kind(self) -> str:
        """One of "text", "code", "quantity", "year", "date", "flag" and "binary"."""
        held = [value for value in self.distinct if value.lower() not in LISTS["missing"]]
        lowered = {value.lower() for value in held}
        if any(map(_BINARY.search, held)):
            return "binary"
        if not held:
            return "text"
        if lowered <= {*LISTS["yes"], *LISTS["no"]} and not self.identifies:
            spelt = not any(map(str.isdigit, lowered)) and lowered & set(LISTS["yes"])
            if spelt or self.words[0] in LISTS["flags"] or lowered == {"0", "1"}:
                return "flag"
        if sum(bool(_DATE.fullmatch(v)) and figure(v) is None for v in held) >= NEARLY_ALL * len(held):
            return "date"
        if sum(figure(value) is not None for value in held) < NEARLY_ALL * len(held):
            return "text"
        if self.identifies or mentions(self.words, LISTS["codes"]) or any(re.match(r"0\d", v) for v in held):
            return "code"
        return (
            "year" if all(re.fullmatch(r"[12]\d{3}(\.0)?", v) for v in held) and self._dated else "quantity"
        )

    @property
    def _dated(self) -> bool:
        return mentions(self.words, [*LISTS["years"], *LISTS["dated"]])


@dataclass(frozen=True, eq=False)
class Surveyed:
    name: str
    noun: str
    columns: tuple[Column, ...]
    declared: Declared

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)


def _noun(table: str) -> str:
    words = tuple(word for word in words_of(table) if not word.isdigit()) or (table,)
    words = without_end(words, LISTS["table_affixes"])
    return phrase(words[1:] if len(words) > 1 and words[0] in LISTS["table_affixes"] else words)


def _own(words: Words, noun: str) -> Words:
    for size in range(len(words) - 1, 0, -1):
        start = phrase(words[:size])
        if start in (noun, noun.rpartition(" ")[2]):
            return words[size:]
    shortened = len(words) > 1 and noun.startswith(words[0]) and words[0] not in LISTS["counts"]
    return words[1:] if shortened else words


def _surveyed(db: Connection, table: str, nouns: set[str]) -> Surveyed:
    names, noun = db.columns(table), _noun(table)
    cells = ", ".join(f"substr({db.value(quoted(name), 'text')}, 1, {WIDTH})" for name in names)
    rows = db.rows(f"SELECT {cells} FROM {quoted(table)} LIMIT {SAMPLE}") if names else []
    columns = []
    for n, name in enumerate(names):
        words = words_of(name, nouns) or (name.strip() or str(n + 1),)
        columns.append(Column(name, words, _own(words, noun), tuple(row[n] for row in rows)))
    return Surveyed(table, noun, tuple(c for c in columns if c.kind != "binary"), db.declared(table))


def survey(db: Connection, wanted: Sequence[str] = ()) -> list[Surveyed]:
    """The wanted tables, or all. Views mostly repeat tables, so they count only when named or alone."""
    held = db.tables()
    for name in (name for name in wanted if name not in held):
        raise ReladesError(
            f"{db.name} has no table {name}. {nearest(name, held, 'It has ' + ', '.join(held) + '.')}"
        )
    names = list(dict.fromkeys(wanted)) or [name for name in held if not db.declared(name).view] or held
    nouns = {word for name in names for word in _noun(name).split()}
    tables = [table for name in names if (table := _surveyed(db, name, nouns)).columns]
    if not tables:
        raise ReladesError(f"{db.name} has no tables to learn from.")
    return tables
