"""The roles that a statement of responsibility gives: "edited by Ann Lee ; traducción Bo Fox"."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import takewhile, zip_longest
from typing import NamedTuple

from ...base.frozen import replace
from ...base.text import key, words
from ..conventions import conventions, name_words
from ..record import AUTHOR, Person
from .people import is_body
from .values import unpunctuated


class _Role(NamedTuple):
    """What gives a role: a verb before the names, a noun before them, or either after them."""

    name: str
    verb: re.Pattern[str]
    noun: re.Pattern[str]
    after: re.Pattern[str]


def _role(name: str, forms: dict[str, list[str]]) -> _Role:
    shared = conventions()["statements"]
    verb, noun, short = ("|".join(forms.get(form, forms["noun"])) for form in ("verb", "noun", "short"))
    by, small = rf"\b(?:{shared['by']})\b", rf"(?!(?:{shared['barred']})\b)(?-i:[a-zà-ÿ'’]+)\b"
    patterns = (
        rf"\b(?:{verb})(?!\w)[^:]{{0,80}}?{by}:?\s+",
        rf"\b(?:{noun})(?!\w)(?:[\s-]+(?:{shared['language']}|{small})){{0,4}}\s*[:,]?\s+",
        rf"(?:,|\s\()\s*(?:(?:{small}[\s-]){{0,4}}(?:(?-i:[A-Z])\w+\s)?(?:{noun})(?:[\s-]+{small})*|{short})\W*$",
    )
    return _Role(name, *(re.compile(pattern, re.I) for pattern in patterns))


@cache
def _roles() -> list[_Role]:
    return [_role(*entry) for entry in conventions()["statements"]["roles"].items()]


@cache
def _any_role() -> re.Pattern[str]:
    """Finds the words of all roles at once. Most statements have none."""
    forms = (form for role in conventions()["statements"]["roles"].values() for form in role.values())
    return re.compile(rf"\b(?:{'|'.join(term for form in forms for term in form)})", re.I)


def _leading_parts(text: str) -> Iterator[list[str]]:
    """The words of each name that a text begins with, up to the first word that is part of none."""
    shared = conventions()["statements"]
    for part in re.split(rf",\s*(?:(?:{shared['after_comma']})\s+)?|{shared['joiners']}", text):
        taken = []
        for word in part.split():
            if not (word[0].isupper() or key(word) in name_words("particles")):
                break
            taken.append(word)
            if word.endswith(".") and len(word) > 4 and word.count(".") == 1:
                break
        yield from [taken] if taken else ()
        if not taken or len(taken) < len(part.split()):
            return


def leading_names(text: str) -> Iterator[str]:
    """One that ends in an initial shares the next surname: "Serge A. and Betty Zenkovsky"."""
    parts = list(_leading_parts(text))
    for own, following in zip_longest(parts, parts[1:], fillvalue=[""]):
        name = [*own, following[-1]] if len(key(own[-1])) == 1 else own
        if 2 <= len(name) <= 5 and name[-1]:
            yield unpunctuated(" ".join(name))


def _last_names(text: str) -> Iterator[str]:
    """The names that a text ends with, back to the last role or other remark."""
    parts = re.sub(rf"^\s*(?:{conventions()['statements']['by']})\s", "", text).split(",")
    named = list(takewhile(lambda part: not part.strip().islower(), reversed(parts)))
    return leading_names(",".join(reversed(named)))


def _likeness(stated: str, known: Person) -> int:
    """How well a stated name fits a person, who may share a surname with another; 0 if not at all."""
    surname, _, given = known.name.partition(",")
    said, family = words(stated), words(surname)
    if not (family and said) or family[-1] not in said:
        return 0
    first, *others = words(given) or said
    if first.startswith(said[0]) or said[0].startswith(first):
        return 3 if first == said[0] else 2
    return any(name.startswith(said[0]) for name in others)


def _named(clause: str, role: _Role) -> Iterator[str]:
    """A noun that follows one name is not also for the next: "Ann Lee, editor, Bo Fox, designer"."""
    for found in role.verb.finditer(clause):
        yield from leading_names(clause[found.end() :])
    for found in role.noun.finditer(clause):
        own = clause[: found.end()].rstrip(", ")
        if (closing := role.after.search(own)) and found[0].rstrip().endswith(","):
            yield from _last_names(own[: closing.start()])
        else:
            yield from leading_names(clause[found.end() :])
    if closing := role.after.search(clause):
        yield from _last_names(clause[: closing.start()])


def as_known(name: str, role: str, known: Sequence[Person]) -> Person:
    """A stated name in a role, in the record's own form if it has one."""
    same = max((each for each in known if _likeness(name, each)), key=partial(_likeness, name), default=None)
    return replace(same, role=role) if same else Person(name, role)


def parts_of_a_list(note: str) -> list[str]:
    """ "Miles Davis, trumpet ; Ron Carter (bass)" has a name at the start of two of its parts."""
    return re.split(r"\s*[;,]\s*", re.sub(r"\([^()]*\)", "", note))


def of_credits() -> list[str]:
    """The roles that are taken from a note of credits. A film's editor is not a book's."""
    return list(conventions()["statements"]["credits"])


def people_in(statement: str, known: Sequence[Person]) -> Iterator[Person]:
    """Each person with a role, under the record's own form of the name."""
    for clause in filter(_any_role().search, statement.split(";")):
        unbracketed = clause.replace("[", "").replace("]", "")
        for role in _roles():
            for name in dict.fromkeys(_named(unbracketed, role)):
                person = as_known(name, role.name, known)
                if any(person.name == each.name for each in known) or not (
                    is_body(name) or role.name == AUTHOR
                ):
                    yield person
