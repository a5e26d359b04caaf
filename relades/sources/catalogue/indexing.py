"""What a record is indexed under: its headings, and the phrases that find them and its title."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ... import isbn
from ...cataloguing import conventions, main_title, phrase_key, without_article
from ...record import SEVERAL, Record
from ...text import key, words
from . import people
from .schema import ROLES

BODY_ROLES = ("associated body",)
_INVERTED = re.compile(r"([^,()]+), ([^,()\d]+?)(?: \([^()]*\))?(?:, .*\d.*)?")


class Heading(NamedTuple):
    """`folded` is what makes two headings of a type the same. `words` begins with the type's tag."""

    type: str
    folded: str
    name: str
    words: str


def tag(type_name: str) -> str:
    """A word that no text has, so that one index of words serves all types of heading."""
    return f"#{type_name.replace('_', '')}"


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


@lru_cache(maxsize=50_000)
def heading(type_name: str, name: str, alias: str = "") -> Heading:
    searched = [] if type_name in ("isbn", "url", "call_number", "kind") else words(name)
    if type_name == "person":
        searched = [*dict.fromkeys([*searched, *people.parse(name).words]), "#", *key(alias).split()]
    return Heading(type_name, folded(type_name, name), name, " ".join([tag(type_name), *searched]))


def alias_of(indexed_words: str) -> str:
    return indexed_words.partition(" # ")[2]


def _possible_people(record: Record) -> Iterator[str]:
    """The subjects that may be persons. One that is not does no harm: nobody asks for it as a maker."""
    yield from record.subject_people
    for subject in record.subjects:
        first = subject.split(" -- ")[0]
        if (inverted := _INVERTED.fullmatch(first)) and not any(map(first.startswith, record.subject_people)):
            yield f"{inverted[1]}, {inverted[2]}"
        elif (
            not record.subject_people
            and 2 <= len(parts := first.split()) <= 3
            and all(p.istitle() for p in parts)
        ):
            yield first


def links(record: Record) -> Iterator[tuple[str, Heading]]:
    for person in record.people:
        if person.role in ROLES or person.role in BODY_ROLES:
            yield (
                person.role if person.role in ROLES else "body",
                heading("person", person.name, person.fuller),
            )
    yield from (("maker", heading("person", name)) for name in _possible_people(record))
    for name, several in (("subject", record.subjects), ("genre", record.genres), ("isbn", record.isbns)):
        yield from ((name, heading(name, text)) for text in several)
    for name in ("publisher", "place", "series", "language", "call_number"):
        yield from (
            (name, heading(name, text)) for text in (getattr(record, name) or "").split(SEVERAL) if text
        )
    for name in ("venue", "url"):
        yield from [(name, heading(name, text))] if (text := getattr(record, name)) else ()
    if record.type in conventions()["types"]:
        yield "kind", heading("kind", record.type or "")


def title_phrases(title: str) -> set[tuple[str, bool]]:
    """The keys that find a title, and whether each is exact or lacks the article."""
    exact = {phrase_key(title), phrase_key(main_title(title))} - {""}
    return {(phrase, True) for phrase in exact} | {
        (without_article(p), False) for p in exact if without_article(p) != p
    }


def heading_phrases(entry: Heading) -> set[tuple[str, bool]]:
    """The same for a heading. A subject is also found by its first part, in either order."""
    if entry.type == "person":
        return {(phrase, False) for phrase in people.spellings(entry.name)}
    if entry.type in ("isbn", "url", "call_number", "kind"):
        return set()
    plain = re.sub(r"\s*[(\[].*?[)\]]", "", entry.name.split(" -- ")[0])
    shorter = [plain, plain.split(",")[0]] if entry.type == "place" else [plain]
    if entry.type == "subject" and (inverted := _INVERTED.fullmatch(plain)):
        shorter.append(f"{inverted[2]} {inverted[1]}")
    keys = {phrase_key(text) for text in shorter}
    others = (keys | set(map(without_article, keys))) - {entry.folded, ""}
    return {(entry.folded, True)} | {(phrase, False) for phrase in others}
