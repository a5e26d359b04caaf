"""Searches that find at least the records with a name, a topic or a year.

A search is a clause of CQL, or several joined; or None, where the server cannot narrow anything; or
NOTHING, where no record can fit.
Leaving a word out only widens a search, so words that servers index in different ways are left out.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...base.text import APOSTROPHES, MARKS, fold, key, words
from ...query.algebra import Operator, Term
from ...records import isbn
from ...records.conventions import conventions, phrase_key
from ..catalogue import people
from .profile import Profile, usual_names

NOTHING = ""
MOST_WORDS = 6
TEXT_FIELDS = ("title", "person", "subject", "publisher", "series", "place")
# With the accents that compose with no letter, such as the tie in "t͡s".
_LETTER = rf"[\w{MARKS}\u0300-\u036f\ufe20-\ufe2f]"
_TOKEN = re.compile(rf"{_LETTER}+(?:['.]{_LETTER}+)*(?:\+\+|#)?")
# Marks of transliteration, as in "zhiznʹ". Servers index them as letters, as apostrophes or not at all.
_MODIFIERS = "ʼʻʹʺ"
_APOSTROPHES = str.maketrans({mark: "'" for mark in APOSTROPHES if mark not in _MODIFIERS})


class Joined(NamedTuple):
    operator: str
    parts: tuple["Joined | str", ...]

    def __str__(self) -> str:
        return f"({f' {self.operator} '.join(map(str, self.parts))})"


Clauses = Joined | str
Search = Clauses | None


def is_within(narrow: Clauses, wide: Clauses) -> bool:
    """Whether it follows from their form that one search finds nothing that the other does not."""
    match narrow, wide:
        case Joined("or", parts), _:
            return all(is_within(part, wide) for part in parts)
        case _, Joined("and", parts):
            return all(is_within(narrow, part) for part in parts)
    return (
        narrow == wide
        or (isinstance(wide, Joined) and any(is_within(narrow, part) for part in wide.parts))
        or (isinstance(narrow, Joined) and any(is_within(part, wide) for part in narrow.parts))
    )


def quoted(text: str) -> str:
    """A term in which nothing is an operator, a mask or an anchor."""
    return '"' + re.sub(r'([\\"*?^])', r"\\\1", text) + '"'


def _joined(operator: str, parts: Iterable[Search]) -> Clauses:
    first, *others = [part for part in dict.fromkeys(parts) if part] or [NOTHING]
    return Joined(operator, (first, *others)) if others else first


def all_of(parts: Iterable[Search]) -> Search:
    found = list(parts)
    return NOTHING if NOTHING in found else _joined("and", found) or None


def any_of(parts: Iterable[Search]) -> Search:
    found = list(parts)
    return None if None in found else _joined("or", found)


def tokens(text: str) -> list[str]:
    """Words as they were typed, with their accents and apostrophes."""
    return _TOKEN.findall(unicodedata.normalize("NFC", text).translate(_APOSTROPHES).lower())


def _spellings(word: str) -> list[str]:
    """The forms in which a server may have indexed a word, or several."""
    with_apostrophes, unmarked = (re.sub(f"[{_MODIFIERS}]", mark, word) for mark in ("'", ""))
    forms = [word, with_apostrophes.strip("'"), unmarked]
    return [*filter(None, dict.fromkeys([*forms, *(fold(form) for form in forms[1:]), _unaccented(word)]))]


def _unaccented(word: str) -> str:
    return "".join(part if part in _MODIFIERS else fold(part) for part in re.split(f"([{_MODIFIERS}])", word))


def _is_weak(word: str) -> bool:
    """Whether it may be a stop word, an initial, or a number that can be written in two ways."""
    known = conventions()
    return (
        (len(word) < 3 and word.isascii())
        or "." in word
        or key(word).isdecimal()
        or word in (*known["articles"], *known["numbers"], *known["signs"].values())
    )


def clauses(search: Clauses) -> Iterator[str]:
    if isinstance(search, Joined):
        yield from (clause for part in search.parts for clause in clauses(part))
    else:
        yield search


def index_of(clause: str) -> str:
    """ "dc.title" for `dc.title all "emma"`."""
    return re.split(r"[\s=<>]", clause.lstrip("( "), maxsplit=1)[0]


def indexed_words(text: str) -> list[str]:
    """The words of a name or title that any server will have indexed."""
    return list(dict.fromkeys(token for token in tokens(text) if not _is_weak(token)))


def is_whole_name(text: str) -> bool:
    """Whether a search for it leaves no word out."""
    typed = tokens(text)
    return len(typed) <= MOST_WORDS and not any(map(_is_weak, typed))


def is_whole_term(term: Term) -> bool:
    """Whether a search for it leaves no word out. Weak words are sent where there are no others."""
    return len(term.words) <= MOST_WORDS and len({any(map(_is_weak, forms)) for forms in term.words}) == 1


class Cql:
    """`spellings` holds the forms that the server is found to keep of folded words."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.spellings: dict[str, list[str]] = {}

    def having(self, field: str, wanted: Sequence[Sequence[str]]) -> Search:
        """Each of some words in any of its spellings. One word to a clause means the same everywhere."""
        if field not in self.profile.indexes or not wanted:
            return None
        wanted = [
            [*forms, *(own for form in forms for own in self.spellings.get(form, ()))] for forms in wanted
        ]
        return any_of(
            all_of(
                any_of(f"{index} {self.profile.relation} {quoted(form)}" for form in forms)
                for forms in wanted[:MOST_WORDS]
            )
            for index in self.profile.indexes[field]
        )

    def _typed(self, field: str, typed: Sequence[str]) -> Search:
        return self.having(field, [_spellings(word) for word in typed])

    def name(self, field: str, text: str, person: bool = False) -> Search:
        if field == "isbn":
            return self.having(field, [_isbns(text)]) if any(map(str.isdecimal, text)) else NOTHING
        typed = tokens(text)
        if person:
            wanted = set(people.readings(text)[-1])
            typed = [token for token in typed if wanted & {key(token), *words(token)}]
        if strong := indexed_words(" ".join(typed)):
            return self._typed(field, strong)
        if person:
            return self._typed(field, [token for token in typed if len(token) > 1 and "." not in token])
        return any_of(self._typed(field, spelling) for spelling in (typed, phrase_key(text).split()))

    def anywhere(self, text: str) -> Search:
        """A phrase of a question as a name, title or heading."""
        return any_of(self._phrase(field, text) for field in TEXT_FIELDS if field in self.profile.indexes)

    def _phrase(self, field: str, text: str) -> Search:
        """A lone indexed word goes in one term with its small words, of which a server may ignore some."""
        known = conventions()
        small = [token for token in tokens(text) if token.isalpha() and token not in known["numbers"]]
        small = [token for token in small if token not in known["signs"].values()]
        if len(strong := indexed_words(text)) == 1 and strong[0] in small and self.profile.relation == "all":
            return self._typed(field, [" ".join(small)])
        return self.name(field, text)

    def term(self, field: str, term: Term) -> Search:
        strong = [forms for forms in term.words if not any(map(_is_weak, forms))]
        wanted = []
        for forms in strong or term.words:
            typed = [token for token in tokens(term.text) if set(forms) & {fold(token), *words(token)}]
            spelt = [form for token in typed for form in _spellings(token)]
            endings = [
                form + end for form in forms for end in usual_names()["endings"] if form[-1] != end[-1]
            ]
            wanted.append([*forms, *spelt, *endings])
        return self.having(field, wanted)

    def year(self, operator: Operator, year: float) -> Search:
        """Servers compare years as texts, so only those of four figures are sent."""
        if not 1000 < year < 9999 or not (operator == "eq" or self.profile.ranges):
            return None
        relation, bound = {
            "eq": ("=", int(year)),
            "ge": (">=", math.ceil(year)),
            "gt": (">=", math.floor(year) + 1),
            "le": ("<=", math.floor(year)),
            "lt": ("<=", math.ceil(year) - 1),
        }[operator]
        return any_of(f"{index} {relation} {bound}" for index in self.profile.indexes.get("year", ())) or None


def _isbns(text: str) -> list[str]:
    """An ISBN as typed, and with thirteen figures and ten."""
    forms = [re.sub(r"[^\w-]+", " ", text).strip(" -"), key(text).replace(" ", "").upper()]
    if long := isbn.canonical(text):
        check = sum(place * int(figure) for place, figure in enumerate(long[3:12], 1)) % 11
        forms += [long, long[3:12] + "0123456789X"[check]]
    return forms
