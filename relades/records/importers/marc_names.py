"""The people and bodies of a MARC 21 record, with their whole names and their roles."""

from collections.abc import Iterator, Sequence

from ...base.text import key, words
from ..conventions import conventions, name_words, synonyms
from ..record import AUTHOR, RELATED, Person
from . import people, statements
from .marc_parts import Field, Marc
from .marc_signs import phrase
from .values import clean, unpunctuated

BODY = "associated body"  # the role of a body that is an added entry and has none of its own
TAGS = ("100", "110", "111", "700", "710", "711", "720")
CREDITS = ("508", "511")


def whole_name(name: str, addition: str, is_forename: bool) -> str:
    """With its title or epithet: "King, Martin Luther, Jr.", but "Thomas Aquinas, Saint"."""
    if not addition or not name:
        return name
    first, comma, _ = addition.partition(",")
    is_epithet = first[:1].islower() and key(first.split()[0]) in name_words("epithets")
    goes_on = is_forename and (is_epithet or (comma and " " not in first and first.istitle()))
    is_title = key(first) in name_words("honorifics")
    return f"{name}{' ' if addition[0] == '(' or (goes_on and not is_title) else ', '}{addition}"


def personal_name(field: Field) -> str:
    own = []
    for code, text in field.subfields:
        if code == "t":  # what follows belongs to the title of a work
            break
        own += [text] * (code == "c")
    name = field.text("ab")
    return whole_name(name, unpunctuated(" ".join(own)), "," not in name) if own else name


def is_contained(field: Field) -> bool:
    """Whether an added entry is for a work within this one."""
    return field.indicators[1:2] == "2" or any(map(phrase("contained").match, field.each("i")))


def _is_only_related(field: Field) -> bool:
    return bool(field.each("t")) and not is_contained(field)


def _name_and_roles(field: Field) -> tuple[str, list[str]]:
    personal, meeting = field.tag in ("100", "700", "720"), field.tag.endswith("11")
    name = personal_name(field) if personal else field.text("a" if meeting else "ab")
    terms = field.each("j4" if meeting else "e4")
    before, _, last = name.rpartition(", ")
    if personal and "," in before and last.islower() and key(last) in synonyms("roles"):
        name, terms = before, [last, *terms]  # a relator term that was typed into the name
    return name, [role for term in terms for role in people.roles(term)] if terms else []


def with_authorship(roles: Sequence[str], is_main: bool) -> list[str]:
    """A composer is an author too. So is whoever has the main entry, but for an editor and the like."""
    kinds = conventions()["authorship"]
    is_author = any(role in kinds["always"] for role in roles) or (
        is_main and not (roles and all(role in kinds["never"] for role in roles))
    )
    return [AUTHOR, *roles] if is_author else list(roles)


def may_be_an_author(field: Field) -> bool:
    roles = with_authorship(_name_and_roles(field)[1], False)
    return not _is_only_related(field) and (not roles or AUTHOR in roles)


def _headings(marc: Marc) -> Iterator[tuple[Person, bool]]:
    """Each person in a role, and whether that role is only presumed for an added entry."""
    for field in marc.fields(*TAGS):
        name, given = _name_and_roles(field)
        personal, is_main = field.tag in ("100", "700", "720"), field.tag < "700"
        roles = [RELATED] if not is_main and _is_only_related(field) else with_authorship(given, is_main)
        dates, fuller = (field.text("d"), field.text("q").strip("()")) if personal else ("", "")
        for role in (roles or [AUTHOR if personal else BODY]) if name else ():
            yield Person(name, role, dates, fuller), personal and not roles and not field.each("t")


def with_stated_roles(named: list[Person], presumed: Sequence[Person], statement: str) -> list[Person]:
    """Whoever is `presumed` an author is none if the statement names them only in other roles."""
    stated = list(statements.people_in(statement, named))
    if not stated:
        return named

    def has_only_other_roles(person: Person) -> bool:
        roles = [each.role for each in stated if each.name == person.name]
        surname = words(person.name.partition(",")[0])[-1:]
        namesakes = {
            each.name for each in named + stated if words(each.name.partition(",")[0])[-1:] == surname
        }
        mentions = sum(word in surname for word in words(statement)) - len(namesakes) + 1
        return bool(roles) and AUTHOR not in roles and mentions <= len(roles)

    return [p for p in named if not (p in presumed and has_only_other_roles(p))] + stated


def _credited(marc: Marc, known: list[Person]) -> Iterator[Person]:
    """Those in the notes of credits and of performers."""
    for note in marc.each("508", "a"):
        yield from (p for p in statements.people_in(clean(note), known) if p.role in statements.of_credits())
    for note in map(clean, marc.each("511", "a")):
        role = "narrator" if phrase("narrated").search(note) else "performer"
        parts = (phrase("cast").sub("", part) for part in statements.parts_of_a_list(note))
        yield from (
            statements.as_known(name, role, known) for p in parts for name in statements.leading_names(p)
        )


def people_of(marc: Marc, statement: str) -> tuple[Person, ...]:
    headings = list(_headings(marc))
    named = [person for person, _ in headings]
    if statement:
        named = with_stated_roles(named, [person for person, presumed in headings if presumed], statement)
    if "508" in marc.tagged or "511" in marc.tagged:
        credited = list(_credited(marc, named))
        cast = (
            {person.name for person in credited} if marc.leader[6] == "g" else ()
        )  # a film's are no authors
        named = [p for p in named if not (p.name in cast and (p, True) in headings)] + credited
    own = {person.name for person in named if person.role != RELATED}
    return tuple(dict.fromkeys(p for p in named if p.role != RELATED or p.name not in own))
