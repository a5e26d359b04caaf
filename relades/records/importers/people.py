"""Names: several in one cell, with their dates and roles."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal

from ...base.text import key, words
from ..conventions import conventions, name_words, pattern, synonyms
from ..record import Person
from .values import clean, distinct

Style = Literal["inverted", "direct", "unknown"]
_DIGIT = re.compile(r"\d")


@lru_cache(maxsize=200)
def roles(term: str) -> tuple[str, ...]:
    """Our roles for a relator term, which may give several: "ed. and tr."."""
    known = synonyms("roles")
    parts = [
        key(part) for part in re.split(rf",|{conventions()['names']['joiners']}", term.rsplit("/", 1)[-1])
    ]
    return tuple(known.get(part, part) for part in parts if part)


def split_dates(name: str) -> tuple[str, str]:
    """A name and the life dates after it."""
    life = pattern("names", "life").search(name) if _DIGIT.search(name) else None
    if not life or not life.start() or not re.search(r"[-–,]", life[0]):
        return name, ""
    return name[: life.start()].strip(), life[0].strip(" ,().")


def person(text: str, role: str) -> Iterator[Person]:
    """One name as a table has it, once for each role that it carries in brackets."""
    name = clean(text)
    its_roles: Sequence[str] = [role]
    if (marked := re.search(r"\s*[\[(]([^\[\]()]+)[\])]$", name)) and set(roles(marked[1])) <= set(
        synonyms("roles")
    ):
        name, its_roles = name[: marked.start()], roles(marked[1])
    name, dates = split_dates(name)
    if key(name) and key(name) not in conventions()["imprint"]["unknown"]:
        yield from (Person(name.strip(" ,"), each, dates) for each in its_roles)


def is_body(name: str) -> bool:
    return not name_words("bodies").isdisjoint(words(name))


def _comma_parts(text: str) -> list[str]:
    """The parts between commas, with each "Jr." or date kept on the name before it."""
    parts: list[str] = []
    for part in filter(None, map(str.strip, re.split(r",(?![^()]{0,200}+\))", text))):
        if parts and (key(part) in name_words("suffixes") or part[0].isdigit()):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _is_surname(part: str) -> bool:
    return len([word for word in part.split() if key(word) not in name_words("particles")]) == 1


def _is_initials(part: str) -> bool:
    return bool(re.search(r"(?:^|[\s.])[^\W\d_]\.?$", part.split(" (")[0]))


def style(cells: Iterable[str]) -> Style:
    """Whether a column writes "Surname, Given", or uses commas between whole names."""
    inverted = direct = 0
    for cell in cells:
        for name in cell.split(";"):
            parts = _comma_parts(name)
            if parts and not is_body(name):
                inverted += len(parts) > 1 and _is_surname(parts[0])
                direct += not any(map(_is_surname, parts)) and len(parts) != 2
    return "inverted" if inverted > direct or inverted == direct > 0 else "direct" if direct else "unknown"


def _by_commas(text: str, written: Style) -> list[str]:
    parts = _comma_parts(text)
    if len(parts) < 2 or is_body(text) and len(parts) == 2:
        return [text]
    if len(parts) % 2 == 0 and all(map(_is_initials, parts[1::2])) and not any(map(_is_initials, parts[::2])):
        return [f"{surname}, {initials}" for surname, initials in zip(parts[::2], parts[1::2], strict=True)]
    if len(parts) == 2 and _is_surname(parts[0]) and (written != "direct" or _is_surname(parts[1])):
        return [text]
    return [text] if written == "inverted" else parts


def split_names(cell: str, written: Style) -> list[str]:
    patterns = conventions()["names"]
    cell = re.sub(patterns["others"], "", cell)
    if re.search(r"[;|\n]", cell):
        return re.split(r"[;|\n]", cell)
    parts = re.split(patterns["joiners"], cell)
    if len(parts) > 1 and (is_body(cell) or not all(" " in part.strip() or "," in part for part in parts)):
        parts = [cell]
    return [name for part in parts for name in _by_commas(part.strip(" ,"), written)]


def _subject_person(heading: str) -> str | None:
    """The person that a heading of no stated kind is about, where dates or initials prove it one."""
    name, dates = split_dates(heading.split(" -- ")[0])
    surname, comma, given = name.partition(", ")
    capitalised = all(word[0].isupper() or key(word) in name_words("particles") for word in surname.split())
    proven = dates or _is_initials(given) and given.endswith(".")
    return (
        name
        if comma and proven and capitalised and given[:1].isupper() and len(surname.split()) < 4
        else None
    )


def among(subjects: Iterable[str]) -> tuple[str, ...]:
    return distinct(_subject_person(subject) or "" for subject in subjects)


def without_repeats(named: Iterable[Person]) -> tuple[Person, ...]:
    """Each person once in a role, however the initials are spaced."""
    first: dict[tuple[str, str], Person] = {}
    for each in named:
        first.setdefault((key(each.name), each.role), each)
    return tuple(first.values())
