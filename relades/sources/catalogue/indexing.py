"""What a record is indexed under: its headings, and the phrases that find them and its title."""

import re
from collections.abc import Iterator
from itertools import starmap
from typing import NamedTuple

from ...base.text import key, words
from ...query.fit import Fit
from ...records import isbn
from ...records.conventions import conventions, main_title, phrase_key, without_article
from ...records.record import ROLES, SEVERAL, Record
from . import people
from .schema import CODES

BODY_ROLES = ("associated body",)
_INVERTED = r"([^,()]+), ([^,()\d]+?)(?: \([^()]*\))?(?:, .*\d.*)?"

Phrases = set[tuple[str, int]]
"""Keys that find something, each with 1 if it is exact and else 0. sqlite3 is slow to bind a bool."""


class Heading(NamedTuple):
    """`folded` is what makes two headings of a type the same. `words` begins with the type's tag."""

    type: str
    folded: str
    name: str
    words: str


def tag(type_name: str) -> str:
    """A word that no text has, so that one index of words serves all types of heading."""
    return f"#{type_name.replace('_', '')}"


_STORED_FITS = {Fit.WHOLE: 0, Fit.PART: 10, Fit.LOOSE: 30}  # the numbers by which a catalogue file has them


def fit_tag(word: str, fit: Fit) -> str:
    """A word that no text has, for the persons whom one typed word fits so well."""
    return f"#{_STORED_FITS[fit]}#{word}"


def folded(type_name: str, name: str) -> str:
    if type_name == "person":
        suffixes = [
            part for part in map(key, name.split(",")[1:]) if part in conventions()["names"]["suffixes"]
        ]
        parsed = people.parse(name)
        return " ".join([*parsed.words, *suffixes, *(f"({word})" for word in parsed.fuller)])
    if type_name == "isbn":
        return isbn.canonical(name) or key(name)
    if type_name == "call_number":
        return key(name).replace(" ", "")
    return name if type_name == "url" else phrase_key(name)


def heading(type_name: str, name: str, alias: str = "") -> Heading:
    searched = [] if type_name in CODES else words(name)
    if type_name == "person":
        alone = starmap(fit_tag, people.one_word_fits(name).items())
        searched = [*dict.fromkeys([*searched, *people.parse(name).words]), *alone, "#", *key(alias).split()]
    return Heading(type_name, folded(type_name, name), name, " ".join([tag(type_name), *searched]))


def alias_of(indexed_words: str) -> str:
    return indexed_words.partition(" # ")[2]


def _inverted(name: str) -> re.Match[str] | None:
    """The two parts of "Art, Modern" or "Twain, Mark, 1835-1910"."""
    return re.fullmatch(_INVERTED, name) if "," in name else None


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


def links(record: Record) -> Iterator[tuple[str, str, str]]:
    """Each relation that a record has to a heading, with the name and alias that it gives the heading."""
    for person in record.people:
        if person.role in ROLES or person.role in BODY_ROLES:
            yield person.role if person.role in ROLES else "body", person.name, person.fuller
    for name in _possible_people(record):
        yield "maker", name, ""
    for relation, names in (("subject", record.subjects), ("genre", record.genres), ("isbn", record.isbns)):
        for name in names:
            yield relation, name, ""
    for relation in ("publisher", "place", "series", "language", "call_number"):
        if several := getattr(record, relation):
            for name in several.split(SEVERAL):
                yield relation, name, ""
    for relation in ("venue", "url"):
        if name := getattr(record, relation):
            yield relation, name, ""
    if record.type and record.type in conventions()["types"]:
        yield "kind", record.type, ""


def title_phrases(title: str) -> Phrases:
    """A title is found with or without its subtitle, and less exactly without its article."""
    phrases = set()
    for text in {title, main_title(title)}:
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
    if entry.type == "subject" and (inverted := _inverted(plain)):
        return [plain, f"{inverted[2]} {inverted[1]}"]
    return [plain, plain.partition(",")[0]] if entry.type == "place" else [plain]


def heading_phrases(entry: Heading) -> Phrases:
    if entry.type in CODES:
        return set()
    if entry.type == "person":
        return {(phrase, 0) for phrase in people.spellings(entry.name)}
    phrases = {(entry.folded, 1)}
    for text in _short_forms(entry):
        phrase = entry.folded if text == entry.name else phrase_key(text)
        phrases |= {(form, 0) for form in {phrase, without_article(phrase)} - {entry.folded, ""}}
    return phrases
