"""Names: several in one cell, with their dates and roles, and in statements of responsibility."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Literal

from ..cataloguing import conventions, name_words, pattern, synonyms
from ..frozen import replace
from ..record import Person
from ..text import key, words
from .values import clean, distinct, unpunctuated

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


def _is_body(name: str) -> bool:
    return not name_words("bodies").isdisjoint(words(name))


def _comma_parts(text: str) -> list[str]:
    """The parts between commas, with each "Jr." or date kept on the name before it."""
    parts: list[str] = []
    for part in filter(None, map(str.strip, re.split(r",(?![^(]*\))", text))):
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
            if parts and not _is_body(name):
                inverted += len(parts) > 1 and _is_surname(parts[0])
                direct += not any(map(_is_surname, parts)) and len(parts) != 2
    return "inverted" if inverted > direct or inverted == direct > 0 else "direct" if direct else "unknown"


def _by_commas(text: str, written: Style) -> list[str]:
    parts = _comma_parts(text)
    if len(parts) < 2 or _is_body(text) and len(parts) == 2:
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
    if len(parts) > 1 and (_is_body(cell) or not all(" " in part.strip() or "," in part for part in parts)):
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


@cache
def _role_patterns() -> list[tuple[str, re.Pattern[str], re.Pattern[str]]]:
    """Each role, with what gives it before the names and what gives it after them."""
    statements, found = conventions()["statements"], []
    for role, how in statements["before"].items():
        verb, noun = "|".join(how["verb"]), "|".join(how["noun"])
        short = "|".join(how.get("short", how["noun"]))
        before = rf"\b(?:(?:{verb})(?!\w){statements['lead']}|(?:{noun})\s*[:,]?\s+)"
        after = rf"(?:,|\s\()\s*(?:(?:\w+\s)?(?:{noun})|{short})\W*$"
        found.append((role, re.compile(before, re.I), re.compile(after, re.I)))
    return found


@cache
def _any_role() -> re.Pattern[str]:
    """Finds the words of all those patterns at once. Most statements have none."""
    forms = (form for how in conventions()["statements"]["before"].values() for form in how.values())
    return re.compile(rf"\b(?:{'|'.join(term for form in forms for term in form)})", re.I)


def _leading_names(text: str) -> Iterator[str]:
    """The names that a text begins with, up to the first word that is part of none."""
    for part in re.split(rf",\s*(?:and\s+|&\s+)?|{conventions()['names']['joiners']}", text):
        taken = []
        for word in part.strip(" []").split():
            if not (word[0].isupper() or key(word) in name_words("particles")):
                break
            taken.append(word)
            if word.endswith(".") and len(word) > 4 and word.count(".") == 1:
                break
        if 2 <= len(taken) <= 5:
            yield unpunctuated(" ".join(taken).strip("[]"))
        if not taken or len(taken) < len(part.split()):
            return


def _same_person(stated: str, known: Person) -> bool:
    surname, _, given = known.name.partition(",")
    said, family = words(stated), words(surname)
    if not (family and said) or family[-1] not in said:
        return False
    return any(name.startswith(said[0]) or said[0].startswith(name) for name in words(given) or said)


def from_statement(statement: str, known: Sequence[Person]) -> Iterator[Person]:
    """The roles that a statement of responsibility gives, under the record's own form of each name."""
    for clause in filter(_any_role().search, statement.split(";")):
        for role, before, after in _role_patterns():
            texts = [clause[found.end() :] for found in before.finditer(clause)]
            if closing := after.search(clause):
                texts.append(clause[: closing.start()])
            for name in (name for text in texts for name in _leading_names(text)):
                same = next((each for each in known if _same_person(name, each)), None)
                if same or not _is_body(name):
                    yield replace(same, role=role) if same else Person(name, role)
