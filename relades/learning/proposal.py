"""The domain that a database suggests by itself."""

from collections.abc import Sequence

from ..base.text import fold
from .attributes import Holder, propose_attributes, propose_size
from .draft import Draft, one_or_list
from .english import DATA, LISTS, as_written, once, phrase, plural, worded
from .relations import Relations
from .structure import Shape, role_of, shapes_of
from .survey import Column, Surveyed

FEWEST_ROWS = 20  # that must agree before a value is taken for a name of the whole


def _type(draft: Draft, shape: Shape, shapes: Sequence[Shape]) -> str:
    nouns = [shape.noun]
    naming = shape.table.column(shape.name[0]) if len(shape.name) == 1 else None
    if naming and sum(not other.within for other in shapes) == 1 and phrase(naming.own) not in LISTS["names"]:
        nouns.append(role_of(naming))  # a spreadsheet's file may be called anything
    identifier = shape.table.column(shape.key[0])
    if identifier and identifier.identifies and identifier.own[1:] and len(shape.key) == 1:
        nouns += {role_of(identifier)} - {other.noun for other in shapes}  # an order_id makes them orders
    if shape.within:
        nouns.append(as_written(shape.name[0]))
    taken = {other.noun for other in shapes} | {role_of(c) for other in shapes for c in other.table.columns}
    heads = [other.noun.rpartition(" ")[2] for other in shapes]
    head = [head for head in shape.noun.split()[1:][-1:] if heads.count(head) == 1]
    nouns += [noun for noun in (*head, *DATA["synonyms"].get(shape.noun, [])) if noun not in taken]
    entry = {
        "table": shape.table.name,
        "key": one_or_list(shape.key),
        "name": one_or_list(shape.name),
        "label": plural(shape.noun),
        "nouns": once(nouns),
        "human": shape.human,
    }
    return draft.declare(
        "types", shape.noun, (shape.table.name, shape.name[0] if shape.within else ""), entry
    )


def _constants(shapes: Sequence[Shape]) -> list[Column]:
    """Columns that several tables have, with one and the same text in every row: it names the whole."""
    alike: dict[tuple[str, ...], list[Column]] = {}
    for column in (column for shape in shapes for column in shape.rest):
        alike.setdefault(column.words, []).append(column)
    return [
        column
        for columns in alike.values()
        if len(columns) > 1
        and len({value for column in columns for value in column.values}) == 1
        and sum(len(column.values) for column in columns) >= FEWEST_ROWS
        for column in columns
        if column.kind == "text" and column.distinct
    ]


def _general_words(draft: Draft, types: dict[Shape, str]) -> None:
    every, humans = list(types.values()), [name for shape, name in types.items() if shape.human]
    draft.verb(LISTS["owning"], owning=True)
    draft.verb(LISTS["placed"], objects=every)
    draft.verb(LISTS["being"], subjects=every)
    draft.verb(LISTS["dwelling"] if humans else [], subjects=humans)
    entries = [*draft.words["verbs"], *(e for section in draft.declared.values() for e in section.values())]
    used = {word for e in entries for key in ("words", "nouns", "more", "less") for word in e.get(key, [])}
    for form, words in DATA["irregular"].items():
        draft.irregular.setdefault(form, {}).update({w: made for w, made in words.items() if w in used})


def propose(tables: Sequence[Surveyed]) -> Draft:
    draft, shapes = Draft(), shapes_of(tables)
    types = {shape: _type(draft, shape, shapes) for shape in shapes if shape.key}
    relations, constants = Relations(draft, types), _constants(shapes)
    for shape in types:
        for reference in shape.references:
            relations.direct(shape, shape, reference)
    for shape in shapes:
        if not shape.name:
            relations.paired(shape)
    for shape in sorted(shapes, key=lambda shape: not shape.key):
        # "The name of" needs no attribute, but "the company name of" does.
        plain = [c for c in shape.rest if (c.name,) == shape.name and (shape.within or not c.words[1:])]
        columns = [column for column in shape.rest if column not in (*plain, *constants)]
        if shape.key:
            propose_attributes(Holder(draft, types[shape], shape, {}), columns)
            propose_size(draft, types[shape])
        elif len(shape.references) == 1:
            owner = shape.references[0]
            stored = {"table": shape.table.name, "by": one_or_list(owner.columns)}
            propose_attributes(Holder(draft, types[owner.target], shape, stored), columns)
    relations.words()
    _general_words(draft, types)

    def referred_to(shape: Shape) -> int:
        return sum(reference.target is shape for other in shapes for reference in other.references)

    ranked = sorted(types, key=lambda shape: (shape.within, not shape.name, -referred_to(shape)))
    examples = [worded(form, shape.noun) for form, shape in zip(("list", "how_many"), ranked, strict=False)]
    draft.top = {"prefer": [types[shape] for shape in ranked], "examples": examples}
    wholes = [word for column in constants for word in (*map(fold, column.distinct), role_of(column))]
    draft.whole = {"nouns": once(LISTS["wholes"] + wholes), "prepositions": LISTS["to_whole"]}
    return draft
