"""What a record is indexed under: its headings, and the phrases that find them and its title."""

import re
from collections.abc import Callable, Iterator
from itertools import starmap
from typing import NamedTuple

from ...base.text import key, words
from ...query.days import day_number
from ...query.fit import Fit
from ...records import isbn
from ...records.conventions import (
    conventions,
    main_title,
    name_words,
    phrase_key,
    without_article,
    without_series,
)
from ...records.fields import (
    CLASS_NUMBER,
    DAY,
    HEADING,
    IDENTIFIER,
    LONG_TEXT,
    PERSON,
    TEXT,
    TITLE,
    Kind,
    Single,
)
from ...records.record import RELATED, SEVERAL, Record, field_table
from . import people
from .schema import MAIN

_BY_ROLE = {field.role: name for name, field in MAIN.fields.items() if field.role}
_PLAIN = [field for field in MAIN.fields.values() if field.kind != PERSON and field.name != "kind"]
_LISTS = [(field.name, field.attribute) for field in _PLAIN if field.repeats]
_JOINED = [(field.name, field.attribute) for field in _PLAIN if field.joined]
_SINGLE = [(field.name, field.attribute) for field in _PLAIN if not (field.repeats or field.joined)]
_INVERTED = re.compile(r"([^,()]+), ([^,()\d]+?)(?: \([^()]*\))?(?:, .*\d.*)?")

Phrases = set[tuple[str, int]]
"""Keys that find something, each with 1 if it is exact and else 0. sqlite3 is slow to bind a bool."""

Linked = tuple[str, str, str]
"""A relation that a record has to a heading, with the name and alias that it gives the heading."""


class Heading(NamedTuple):
    """`folded` is what makes two headings of a type the same. `words` begins with the type's tag."""

    type: str
    folded: str
    name: str
    words: str


def tag(type_name: str) -> str:
    """A word that no text has, so that one index of words serves all types of heading."""
    return "#" + type_name.replace("_", "" if type_name in MAIN.kinds else "+")


_STORED_FITS = {Fit.WHOLE: 0, Fit.PART: 10, Fit.LOOSE: 30}  # the numbers by which a catalogue file has them


def fit_tag(word: str, fit: Fit) -> str:
    """A word that no text has, for the persons whom one typed word fits so well."""
    return f"#{_STORED_FITS[fit]}#{word}"


def _folded_person(name: str) -> str:
    suffixes = [part for part in map(key, name.split(",")[1:]) if part in name_words("suffixes")]
    parsed = people.parse(name)
    return " ".join([*parsed.words, *suffixes, *(f"({word})" for word in parsed.fuller)])


def _closed_up(name: str) -> str:
    return key(name).replace(" ", "")


def _digest(text: str) -> str:
    from hashlib import blake2b  # slow to import, and most questions have no need of it

    return blake2b(key(text).encode(errors="replace"), digest_size=16).hexdigest()


_FOLDING_BY_KIND: dict[Kind, Callable[[str], str]] = {
    HEADING: phrase_key,
    TEXT: phrase_key,
    TITLE: phrase_key,
    LONG_TEXT: _digest,
    PERSON: _folded_person,
    IDENTIFIER: _closed_up,
    CLASS_NUMBER: _closed_up,
}
_FOLDING_BY_TYPE: dict[str, Callable[[str], str]] = {
    "isbn": lambda name: isbn.canonical(name) or key(name),
    "cancelled_isbn": lambda name: isbn.canonical(name) or key(name),
    "url": str,
    "kind": phrase_key,
}


def folded(kind: Kind, type_name: str, name: str) -> str:
    """What two spellings of one value share. Format 1 has no heading that is all punctuation, as "***" is."""
    found = (_FOLDING_BY_TYPE.get(type_name) or _FOLDING_BY_KIND[kind])(name)
    return found if found or type_name in MAIN.kinds else name


def amount(kind: Kind, value: Single) -> int | float:
    """A number; the year of a date such as "1984-06-08"; or the number of a day."""
    if kind == DAY:
        return day_number(str(value))
    return int(value[0] + value[1:].partition("-")[0]) if isinstance(value, str) else value


def heading(kind: Kind, type_name: str, name: str, alias: str = "") -> Heading:
    searched = words(name) if kind.worded else []
    if kind == PERSON:
        alone = starmap(fit_tag, people.one_word_fits(name).items())
        searched = [*dict.fromkeys([*searched, *people.parse(name).words]), *alone, "#", *key(alias).split()]
    return Heading(type_name, folded(kind, type_name, name), name, " ".join([tag(type_name), *searched]))


def alias_of(indexed_words: str) -> str:
    return indexed_words.partition(" # ")[2]


def _inverted(name: str) -> re.Match[str] | None:
    """The two parts of "Art, Modern" or "Twain, Mark, 1835-1910"."""
    return _INVERTED.fullmatch(name) if ", " in name else None


def _possible_people(record: Record) -> Iterator[str]:
    """The subjects that may be persons. One that is not does no harm: nobody asks for it as a maker."""
    yield from record.subject_people
    for subject in record.subjects:
        first = subject.partition(" -- ")[0]
        if (inverted := _inverted(first)) and not first.startswith(record.subject_people):
            yield f"{inverted[1]}, {inverted[2]}"
        elif (
            not record.subject_people
            and 2 <= len(parts := first.split()) <= 3
            and all(map(str.istitle, parts))
        ):
            yield first


def links(record: Record) -> Iterator[Linked]:
    """Those of its own attributes."""
    for person in record.people:
        if person.role != RELATED:
            yield _BY_ROLE.get(person.role, "contributor"), person.name, person.fuller
    for name in _possible_people(record):
        yield "maker", name, ""
    for relation, attribute in _LISTS:
        for name in getattr(record, attribute):
            yield relation, name, ""
    for relation, attribute in _JOINED:
        if several := getattr(record, attribute):
            for name in several.split(SEVERAL):
                yield relation, name, ""
    for relation, attribute in _SINGLE:
        if name := getattr(record, attribute):
            yield relation, name, ""
    if record.type and record.type in conventions()["types"]:
        yield "kind", record.type, ""


def title_phrases(title: str) -> Phrases:
    """A title is found with or without its subtitle or series, and less exactly without its article."""
    phrases = set()
    for text in {title, main_title(title), without_series(title), main_title(without_series(title))}:
        if phrase := phrase_key(text):
            phrases.add((phrase, 1))
            if (shorter := without_article(phrase)) != phrase:
                phrases.add((shorter, 0))
    return phrases


def _short_forms(entry: Heading) -> list[str]:
    """A heading without its subdivisions and asides. An inverted subject is also put in order."""
    plain = entry.name.partition(" -- ")[0]
    if "(" in plain or "[" in plain:
        plain = re.sub(r"\s*[(\[].*?[)\]]", "", plain)
    if entry.type in field_table().of_copies:  # "Centerville (CPL)" goes by its code too
        return [plain, *re.findall(r"\(([^()]+)\)$", entry.name)]
    if entry.type == "subject" and (inverted := _inverted(plain)):
        return [plain, f"{inverted[2]} {inverted[1]}"]
    return [plain, plain.partition(",")[0]] if entry.type == "place" else [plain]


def heading_phrases(kind: Kind, entry: Heading) -> Phrases:
    if not kind.offered:
        return set()
    if kind == PERSON:
        return {(phrase, 0) for phrase in people.spellings(entry.name)}
    if kind == TITLE:
        return title_phrases(entry.name)
    phrases = {(entry.folded, 1)}
    for text in _short_forms(entry):
        phrase = entry.folded if text == entry.name else phrase_key(text)
        phrases |= {(form, 0) for form in {phrase, without_article(phrase)} - {entry.folded, ""}}
    return phrases
