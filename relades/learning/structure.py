"""What the tables stand for: which columns identify and name things, and which refer to other things."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..sources.database.connections import ROW_NUMBER
from .english import LISTS, entry, is_human, mentions, phrase, without_end
from .survey import NEARLY_ALL, SAMPLE, Column, Surveyed

FEWEST_MATCHES = 3  # values that must agree before they alone make a reference

Columns = tuple[str, ...]


@dataclass(frozen=True)
class Reference:
    """Columns that hold `onto` of another table. `role` is the noun that they call that thing by."""

    columns: Columns
    target: "Shape"
    onto: Columns
    role: str


@dataclass(eq=False)
class Shape:
    """A table with no `key` has no things of its own: it pairs others, or says more about them."""

    table: Surveyed
    key: Columns = ()
    name: Columns = ()
    references: list[Reference] = field(default_factory=list)
    within: bool = False  # these things are the values of one column of another type's table

    @property
    def noun(self) -> str:
        return self.table.noun

    @property
    def human(self) -> bool:
        return is_human(self.noun) or len(self.name) > 1

    @property
    def rest(self) -> list[Column]:
        """The columns that refer to nothing."""
        used = {name for reference in self.references for name in reference.columns}
        return [column for column in self.table.columns if column.name not in used]


def role_of(column: Column) -> str:
    words = without_end(column.words, [*LISTS["identifiers"], *LISTS["names"]])
    return " ".join(phrase([word]) for word in words) if words[-1] in LISTS["particles"] else phrase(words)


def _points_at(column: Column, table: Surveyed) -> bool:
    """Whether the column is named after the table."""
    role = role_of(column)
    shortened = column.identifies and len(role) > 2 and table.noun.startswith(role)
    return f" {role}".endswith(f" {table.noun}") or shortened


def _is_unique(table: Surveyed, names: Columns) -> bool:
    rows = list(zip(*(c.values for c in table.columns if c.name in names), strict=True))
    return len(set(rows)) == len(rows) and not any(None in row for row in rows)


def _borrows(column: Column, table: Surveyed) -> bool:
    """Whether the column repeats the names that the table lists once each."""
    named = (c for c in table.columns if c.unique and c.kind == "text" and role_of(c) == table.noun)
    repeats = not column.unique and len(column.distinct) >= FEWEST_MATCHES
    return repeats and any(
        len(column.distinct & c.distinct) >= NEARLY_ALL * len(column.distinct) for c in named
    )


def _candidates(table: Surveyed, tables: Sequence[Surveyed]) -> list[Column]:
    """The columns that may be the table's own identifier or name."""
    foreign = {name for key in table.declared.foreign for name in key.columns}
    others = [other for other in tables if other is not table]
    return [
        column
        for column in table.columns
        if column.name not in foreign
        and not any(_borrows(column, other) for other in others)
        and (role_of(column) == table.noun or not any(_points_at(column, other) for other in others))
    ]


def _naming(table: Surveyed, columns: list[Column]) -> Columns:
    def called(names: Sequence[str]) -> Columns:
        found = (c.name for name in names for c in columns if name in (phrase(c.own), phrase(c.words)))
        return tuple(found)[:1]

    first, last = called(LISTS["first_names"]), called(LISTS["last_names"])
    if first and last:
        return first + last
    texts = [c for c in columns if c.kind == "text" and not c.identifies]
    named = called(LISTS["names"]) or last or tuple(c.name for c in texts if phrase(c.words) == table.noun)
    leading = [column for column in table.columns if not column.identifies][:1]
    guessed = (
        column.name
        for column in texts
        if column.unique
        and not mentions(column.words, [*LISTS["details"], *LISTS["conditions"]])
        and (column in leading or column.words[-1].endswith(tuple(LISTS["names"])))
    )
    pairs = len(table.columns) - len(columns) > 1 and not any(column.identifies for column in columns)
    return (named or tuple(() if pairs else guessed))[:1]


def _identifier(table: Surveyed, columns: list[Column]) -> Columns:
    own = [column for column in columns if column.identifies]
    if (primary := table.declared.primary) and all(table.column(name) in columns for name in primary):
        return primary
    plain = [c for c in own if len(c.own) == 1 and (c.unique or c.words[-1] == LISTS["identifiers"][0])]
    first = [column for column in own if column is table.columns[0] and column.unique]
    return tuple(column.name for column in sorted(plain or first, key=lambda c: not c.unique))[:1]


def _declared(shape: Shape, shapes: Sequence[Shape]) -> Iterator[Reference]:
    for key in shape.table.declared.foreign:
        target = next((other for other in shapes if other.table.name.lower() == key.table.lower()), None)
        if target and (column := shape.table.column(key.columns[0])):
            spelt = {c.name.lower(): c.name for c in target.table.columns}
            onto = tuple(spelt.get(name.lower(), name) for name in key.onto) or target.table.declared.primary
            bare = len(key.columns) > 1 or column.words[0] in LISTS["identifiers"]
            yield Reference(key.columns, target, onto, target.noun if bare else role_of(column))


def _likelihood(shape: Shape, column: Column, target: Shape, onto: Column) -> int:
    """How strongly the column seems to refer to the other; 0 if it does not."""
    role, common = role_of(column), len(column.distinct & onto.distinct)
    # A sample of a large table proves nothing about the values that it lacks.
    partial = len(onto.values) == SAMPLE and column.identifies and onto.identifies
    if column is onto or column.kind in ("date", "year", "flag"):
        return 0
    if (target is not shape or role != shape.noun) and (partial or common >= len(column.distinct) / 2):
        if _points_at(column, target.table) and (column.distinct or column.identifies == onto.identifies):
            return 6 if role == target.noun else 5
        if column.identifies and column.words == onto.words and len(column.words) > 1:
            return 4
    if not common or common < NEARLY_ALL * len(column.distinct):
        return 0
    if role in LISTS["superiors"] and target is shape:
        return 4
    if role in entry("synonyms", target.noun) and target is not shape:
        return 3
    if column.kind == "text" and common >= FEWEST_MATCHES and onto.kind == "text":
        return 2
    return int(column.identifies and is_human(role) and target.human and target is not shape)


def _inferred(shape: Shape, shapes: Sequence[Shape]) -> Iterator[Reference]:
    for column in shape.rest:
        if (column.name,) in (shape.key, shape.name) or (column.name in shape.name):
            continue
        scored = {
            target: max(fits, key=lambda fit: fit[0])
            for target in shapes
            if (
                fits := [
                    (_likelihood(shape, column, target, onto), onto.name)
                    for onto in target.table.columns
                    if (onto.name,) in (target.key, target.name)
                ]
            )
        }
        best = max((score for score, _ in scored.values()), default=0)
        winners = [(target, onto) for target, (score, onto) in scored.items() if score == best > 0]
        if len(winners) == 1:
            yield Reference((column.name,), winners[0][0], (winners[0][1],), role_of(column))


def _repeats_one_thing(shape: Shape) -> bool:
    """Whether rows that share a name are one thing: they agree in every number, and in something telling."""
    names = list(zip(*(c.values for c in shape.table.columns if c.name in shape.name), strict=True))
    others = [c for c in shape.rest if c.name not in shape.name and len(c.distinct) > 1]
    steady = [c for c in others if len(set(zip(names, c.values, strict=True))) == len(set(names))]
    varying = [column for column in others if column not in steady]
    return all(column.kind == "text" for column in varying) and len(steady) >= len(varying)


def _settle_key(shape: Shape, incoming: list[Reference]) -> None:
    """Things are identified by what other tables know them by, or else by what tells their rows apart."""
    table, own = shape.table, shape.references
    if incoming:
        known_by = [reference.onto for reference in incoming]
        shape.key = max(known_by, key=lambda onto: (known_by.count(onto), onto == shape.key))
    elif shape.name and not shape.key:
        whole = all(None not in c.values for c in table.columns if c.name in shape.name)
        alone = whole and (_is_unique(table, shape.name) or _repeats_one_thing(shape))
        shape.key = shape.name if alone else table.declared.primary or (ROW_NUMBER,)
    elif not shape.name:
        said = [column for column in shape.rest if (column.name,) != shape.key]
        extends = len(own) == 1 and not shape.key and _is_unique(table, own[0].columns)
        lists = len(own) == 1 and len(said) == 1 and said[0].kind == "text" and not shape.key
        pairs = len(own) == 2 and not said
        shape.key = () if extends or lists or pairs else shape.key or table.declared.primary or (ROW_NUMBER,)
    if shape.key == (ROW_NUMBER,) and table.declared.view:  # its rows have no numbers
        shape.key = tuple(column.name for column in table.columns if None not in column.values)


def _people(shapes: Sequence[Shape]) -> Iterator[Shape]:
    """A column of people's names, such as a film's director, is a type of its own."""
    for shape in shapes:
        for column in shape.rest if shape.key else ():
            role, own = role_of(column), (column.name,)
            named = column.kind == "text" and column.distinct and not column.identifies
            if (
                named
                and is_human(role)
                and own != shape.name
                and column.name not in (*shape.name, *shape.key)
            ):
                people = Shape(replace(shape.table, noun=role, columns=(column,)), own, own, within=True)
                shape.references.append(Reference(own, people, own, role))
                yield people


def shapes_of(tables: Sequence[Surveyed]) -> list[Shape]:
    shapes = []
    for table in tables:
        columns = _candidates(table, tables)
        shapes.append(Shape(table, _identifier(table, columns), _naming(table, columns)))
    for shape in shapes:
        shape.references += _declared(shape, shapes)
        shape.references += list(_inferred(shape, shapes))
    every = [reference for shape in shapes for reference in shape.references if reference.onto]
    for shape in shapes:
        _settle_key(shape, [reference for reference in every if reference.target is shape])
    for shape in shapes:  # a column that knows a thing by something other than its key stays a plain value
        shape.references = [r for r in shape.references if r.onto and r.onto == r.target.key]
        if not shape.references and not shape.key and not shape.table.declared.view:
            shape.key = shape.table.declared.primary or (ROW_NUMBER,)
    return [*shapes, *_people(shapes)]
