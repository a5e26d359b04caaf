"""Finds the records and headings that a typed name stands for.

Most phrases of a question are only tried in a role, so how well they fit is found without listing what fits.
"""

import json
import re
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

from ...cataloguing import language_named, name_words, phrase_key, without_article
from ...meaning.readings import Fit
from ...text import key, words
from . import indexing, people
from .schema import LINKS

_PEEK = 20  # rows that are fetched before they are asked for
_PARTS = re.compile(r"\d+|[^\d ]+")
_WITH_WORDS = "heading_words(?) found CROSS JOIN headings h ON key = found.rowid"
_IN_ROLE = "EXISTS (SELECT 1 FROM links WHERE relation = ? AND heading = {})"

Rows = list[tuple[int, str]]


class Found(Sequence[str]):
    """How well a name fits, and the names that it fits. `rows` gives their keys and names, when asked."""

    def __init__(self, fit: Fit, rows: Callable[[], Rows] = list) -> None:
        self.fit, self.rows = fit, rows

    @cached_property
    def _named(self) -> dict[int, str]:
        return dict(self.rows())

    @cached_property
    def keys(self) -> list[int]:
        return list(self._named)

    @cached_property
    def _names(self) -> list[str]:
        return list(self._named.values())

    def __len__(self) -> int:
        return len(self._named)

    def __getitem__(self, at: Any) -> Any:
        return self._names[at]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)


NOTHING = Found(Fit.UNKNOWN)


def quoted(phrase: str) -> str:
    """Folded words as an FTS5 phrase, which is never taken for an operator."""
    return '"' + phrase.replace('"', '""') + '"'


def beginning(text: str) -> tuple[str, str]:
    """The least phrase that begins with some words or with a letter, and the first beyond all such."""
    start = phrase_key(text) if len(key(text)) > 1 else key(text)
    return start, start and start + ("!" if len(start) > 1 else chr(0x10FFFF))


def _found(fit: Fit, rows: Rows) -> Found:
    return Found(fit, lambda: rows) if rows else NOTHING


def _spelt_out(text: str) -> Sequence[str]:
    """The words of a typed name that are no initials, if there are any."""
    typed = people.readings(text)[-1]
    return [word for word in typed if len(word) > 1] or typed


def _adds_initials(typed: str, name: str) -> bool:
    own, others = set(words(typed)), set(words(name))
    return own < others and all(len(word) == 1 for word in others - own)


def _ends_a_part(start: str, folded: str, call_number: str) -> bool:
    if start[-1].isdecimal() != folded[len(start)].isdecimal():
        return True
    return start in accumulate(_PARTS.findall(key(call_number)))


class Lookup:
    """The names in one state of a catalogue."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.find = lru_cache(maxsize=2000)(self._find)
        self._fitting = lru_cache(maxsize=20)(self._persons_by_fit)

    def _find(self, text: str, type_name: str, relation: str | None) -> Found:
        """The best fits only: a whole name means that one, and a shorter form every name that it fits."""
        if type_name == "record":
            return self._titles(text)
        if type_name == "opening":
            sql = "SELECT key, ? FROM phrases WHERE phrase >= ? AND phrase < ? AND type = 'record' LIMIT 1"
            return _found(Fit.WHOLE, self._all(sql, text, *beginning(text)))
        if type_name == "person":
            is_one_word = people.parse(text).words == (phrase_key(text),)
            return (
                self._one_word(phrase_key(text), relation) if is_one_word else self._persons(text, relation)
            )
        return self._headings(text, type_name) if type_name in LINKS.values() else NOTHING

    def _all(self, sql: str, *values: object) -> list[Any]:
        return self._db.execute(sql, values).fetchall()

    def _some(self, fit: Fit, sql: str, *values: object) -> Found:
        first = self._all(f"{sql} LIMIT {_PEEK}", *values)
        return _found(fit, first) if len(first) < _PEEK else Found(fit, lambda: self._all(sql, *values))

    def _titles(self, text: str) -> Found:
        typed = phrase_key(text)
        titled = "WHERE phrase = ? AND type = 'record'"
        for phrase in dict.fromkeys([typed, without_article(typed)]):
            if (exact := self._all(f"SELECT max(exact) FROM phrases {titled}", phrase)[0][0]) is not None:
                fit = Fit.WHOLE if exact and phrase == typed else Fit.PART
                return self._some(
                    fit, f"SELECT key, title FROM phrases JOIN records USING (key) {titled}", phrase
                )
        if " " not in without_article(typed):
            return NOTHING
        sql = "SELECT key, r.title FROM record_words(?) found CROSS JOIN records r ON key = found.rowid"
        return self._some(Fit.LOOSE, sql, f"title: {quoted(without_article(' '.join(words(text))))}")

    def _one_word(self, word: str, relation: str | None) -> Found:
        """Thousands may share a surname or a given name, so the index says how well it fits each."""
        tags = {fit: quoted(indexing.fit_tag(word, fit)) for fit in (Fit.WHOLE, Fit.PART, Fit.LOOSE)}
        if not self._all("SELECT 1 FROM heading_words(?) LIMIT 1", " OR ".join(tags.values())):
            return NOTHING
        sql, is_known = f"SELECT key, name FROM {_WITH_WORDS}", False
        for fit, tag in tags.items():
            if (found := self._some(fit, sql, tag)) is NOTHING:
                continue
            is_known |= fit < Fit.LOOSE
            if relation is not None:
                found = self._some(fit, f"{sql} WHERE {_IN_ROLE.format('found.rowid')}", tag, relation)
            if found is not NOTHING:
                return found
        return Found(Fit.ELSEWHERE) if is_known else NOTHING

    def _persons_by_fit(self, text: str) -> dict[Fit, Rows]:
        if not (typed := people.readings(text)[-1]):
            return {}
        sql = f"SELECT key, name, h.words FROM {_WITH_WORDS} WHERE instr(h.words, ' ' || ?)"
        search = " ".join(map(quoted, [indexing.tag("person"), *_spelt_out(text)]))
        fits: dict[Fit, Rows] = {}
        for stored, name, indexed in self._all(sql, search, typed[0]):
            fits.setdefault(people.fit(text, name, indexing.alias_of(indexed)), []).append((stored, name))
        return {fit: fits[fit] for fit in sorted(fits) if fit is not Fit.UNKNOWN}

    def _persons(self, text: str, relation: str | None) -> Found:
        fits = self._fitting(text)
        if relation is None or not fits:
            return _found(min(fits), fits[min(fits)]) if fits else NOTHING
        is_full = len(_spelt_out(text)) > 1
        for fit, rows in fits.items():
            if fit is Fit.WHOLE and is_full:  # one person is often there with and without an initial
                rows = rows + [row for row in fits.get(Fit.PART, ()) if _adds_initials(text, row[1])]
            sql = f"SELECT key FROM json_each(?) WHERE {_IN_ROLE.format('value')}"
            if places := self._all(sql, json.dumps([row[0] for row in rows]), relation):
                # A name that lacks only its middle initial is as good evidence as the whole of it.
                return _found(
                    Fit.WHOLE if fit is Fit.PART and is_full else fit, [rows[at] for (at,) in places]
                )
        return Found(Fit.ELSEWHERE) if min(fits) < Fit.LOOSE else NOTHING

    def _in_class(self, start: str) -> Found:
        """The call numbers that begin with whole parts of one: PR has PR4034, and P does not."""
        sql = """SELECT key, name, folded FROM headings
            WHERE type = 'call_number' AND folded > ?1 AND folded < ?1 || '~' LIMIT ?2"""

        def rows(limit: int = -1) -> Rows:
            return [row[:2] for row in self._all(sql, start, limit) if _ends_a_part(start, row[2], row[1])]

        return Found(Fit.LOOSE, rows) if start and (rows(_PEEK) or rows()) else NOTHING

    def _with_words(self, fit: Fit, *phrases: str) -> Found:
        return self._some(fit, f"SELECT key, name FROM {_WITH_WORDS}", " ".join(map(quoted, phrases)))

    def _headings(self, text: str, type_name: str) -> Found:
        language = language_named(text) if type_name == "language" else None
        typed = indexing.folded(type_name, language.name if language else text)
        exact = "SELECT key, name FROM headings WHERE type = ?1 AND folded = ?2"
        if type_name in ("language", "isbn", "url", "call_number", "kind"):
            if (found := self._some(Fit.WHOLE, exact, type_name, typed)) is not NOTHING:
                return found
            if type_name == "call_number" and text == text.upper():
                return self._in_class(typed)
            return Found(Fit.PART) if language and language.major else NOTHING
        short = """SELECT key, name FROM phrases JOIN headings USING (key, type)
            WHERE phrase IN (?2, ?3) AND type = ?1"""
        whole = self._some(Fit.WHOLE, f"{exact} UNION ALL {short}", type_name, typed, without_article(typed))
        if whole is NOTHING:
            return self._within(" ".join(words(text)), type_name)
        others = {"publisher": self._same_publisher, "place": self._in_place}.get(type_name)
        return Found(Fit.WHOLE, lambda: whole.rows() + others(text)) if others else whole

    def _same_publisher(self, text: str) -> Rows:
        """ "Gallery Etemad" is "Etemad Gallery", and "Printed for the Hakluyt Society" is that society."""

        def own(name: str) -> list[str]:
            return sorted(word for word in words(name) if word not in name_words("imprints"))

        found = self._with_words(Fit.WHOLE, indexing.tag("publisher"), *own(text) or words(text))
        return [row for row in found.rows() if own(row[1]) == own(text)]

    def _in_place(self, text: str) -> Rows:
        """ "Woodstock, Cape Town" is in Cape Town."""
        found = self._with_words(Fit.WHOLE, indexing.tag("place"), " ".join(words(text)))
        return [row for row in found.rows() if key(text) in map(key, row[1].split(","))]

    def _within(self, phrase: str, type_name: str) -> Found:
        tag = indexing.tag(type_name)
        if not phrase or (within := self._with_words(Fit.LOOSE, tag, phrase)) is NOTHING:
            return NOTHING
        if type_name == "place":  # "York" is not New York
            return self._with_words(Fit.PART, f"{tag} {phrase}")
        leads = " " in phrase and self._with_words(Fit.PART, f"{tag} {phrase}") is not NOTHING
        return Found(Fit.PART, within.rows) if leads else within
