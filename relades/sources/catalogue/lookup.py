"""Finds the records and headings that a typed name stands for.

Most phrases of a question are only tried in a role, so how well they fit is found without listing what fits.
"""

import json
import re
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import accumulate, compress
from typing import Any

from ...base.text import key, words
from ...query.fit import Fit
from ...records.conventions import language_named, name_words, phrase_key, without_article
from ...records.fields import CLASS_NUMBER, PERSON, TITLE, Kind
from . import class_numbers, indexing, people
from .schema import Store, in_sql

_PEEK = 20  # keys that are fetched before they are asked for
_CROWD = 100  # persons with one word in their names, past which a query searches for them itself
_DEWEY = re.compile(r"\d{3}(?:\.\d+)?")
_LC_CLASS = re.compile(r"(?:[A-Z]{1,3} ?|[a-z]{1,3})\d{1,4}(?:\.\d+)?")
_PARTS = re.compile(r"\d+|[^\d ]+")

Keys = Callable[[], list[int]]


class Found(Sequence[str]):
    """How well a name fits, and the names that it fits. Keys and names are fetched when needed.

    Where they are many, `search` may find them in the index of words, among others that lack the role.
    """

    def __init__(
        self, fit: Fit, fetch: Keys | None = None, names: Callable[[list[int]], list[str]] = lambda _: []
    ) -> None:
        self.fit, self._fetch, self._names = fit, fetch, names
        self.search = ""

    @cached_property
    def keys(self) -> list[int]:
        return list(dict.fromkeys(self._fetch())) if self._fetch else []

    def __bool__(self) -> bool:
        return self._fetch is not None

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, at: Any) -> Any:
        return self._names(self.keys[at]) if isinstance(at, slice) else self._names([self.keys[at]])[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names(self.keys))


NOTHING = Found(Fit.UNKNOWN)


def quoted(phrase: str) -> str:
    """Folded words as an FTS5 phrase, which is never taken for an operator."""
    return '"' + phrase.replace('"', '""') + '"'


def beginning(text: str) -> tuple[str, str]:
    """The least phrase that begins with some words or with a letter, and the first beyond all such."""
    start = phrase_key(text) if len(key(text)) > 1 else key(text)
    return start, start and start + ("!" if len(start) > 1 else chr(0x10FFFF))


def _spelt_out(text: str) -> Sequence[str]:
    """The words of a typed name that are no initials, if there are any."""
    typed = people.readings(text)[-1]
    return [word for word in typed if len(word) > 1] or typed


def _adds_initials(typed: str, name: str) -> bool:
    own, others = set(words(typed)), set(words(name))
    return own < others and all(len(word) == 1 for word in others - own)


class Lookup:
    """The names in one state of one store of a catalogue."""

    def __init__(self, db: sqlite3.Connection, store: Store) -> None:
        self._db, self._store = db, store
        self._matching = f"SELECT rowid FROM {store.words}(?) found"
        self._in_role = f"EXISTS (SELECT 1 FROM {store.links} WHERE relation = ? AND heading = {{}})"
        self.find = lru_cache(maxsize=2000)(self._find)
        self._fitting = lru_cache(maxsize=20)(self._persons_by_fit)

    def _find(self, text: str, type_name: str, relation: str | None) -> Found:
        """The best fits only: a whole name means that one, and a shorter form every name that it fits."""
        if type_name == "record":
            return self._titles(text)
        if type_name == "opening":
            sql = "SELECT key FROM phrases WHERE phrase >= ? AND phrase < ? AND type = 'record' LIMIT 1"
            keys = self._column(sql, *beginning(text))
            return Found(Fit.WHOLE, lambda: keys, lambda _: [text]) if keys else NOTHING
        if (kind := self._store.kinds.get(type_name)) != PERSON:
            return self._headings(text, type_name, kind) if kind else NOTHING
        if people.parse(text).words == (phrase_key(text),):
            return self._one_word(phrase_key(text), type_name, relation)
        return self._persons(text, type_name, relation)

    def _all(self, sql: str, *values: object) -> list[Any]:
        return self._db.execute(sql, values).fetchall()

    def _column(self, sql: str, *values: object) -> list[Any]:
        return [value for (value,) in self._all(sql, *values)]

    def _names(self, table: str, keys: list[int]) -> list[str]:
        name = "title" if table == "titles" else "name"
        sql = f"SELECT {name} FROM json_each(?) j CROSS JOIN {table} t ON t.key = j.value"
        return self._column(sql, json.dumps(keys))

    def _found(self, fit: Fit, fetch: Keys, table: str = "") -> Found:
        return Found(fit, fetch, partial(self._names, table or self._store.headings))

    def _some(self, fit: Fit, sql: str, *values: object, table: str = "") -> Found:
        """What some SQL gives the keys of."""
        if not (first := self._column(f"{sql} LIMIT {_PEEK}", *values)):
            return NOTHING
        return self._found(fit, lambda: first if len(first) < _PEEK else self._column(sql, *values), table)

    def _titles(self, text: str) -> Found:
        typed = phrase_key(text)
        titled = "FROM phrases WHERE phrase = ? AND type = 'record'"
        for phrase in dict.fromkeys([typed, without_article(typed)]):
            if (exact := self._column(f"SELECT max(exact) {titled}", phrase)[0]) is not None:
                fit = Fit.WHOLE if exact and phrase == typed else Fit.PART
                return self._some(fit, f"SELECT key {titled}", phrase, table="titles")
        if " " not in without_article(typed):
            return NOTHING
        search = f"title: {quoted(without_article(' '.join(words(text))))}"
        return self._some(Fit.LOOSE, "SELECT rowid FROM record_words(?)", search, table="titles")

    def other_titles(self, text: str) -> list[int]:
        """The records that have a title in one of this store's fields of titles."""
        types = [name for name, kind in self._store.kinds.items() if kind == TITLE]
        sql = f"""SELECT record FROM {self._store.phrases} CROSS JOIN {self._store.links}
            ON relation = type AND heading = key WHERE phrase IN (?, ?) AND type IN {in_sql(types)}"""
        return self._column(sql, typed := phrase_key(text), without_article(typed)) if types else []

    def with_other_titles(self, own: Found, others: list[int]) -> Found:
        """A title that a record only contains or also goes by is less sure than its own."""
        if not others:
            return own
        if own.fit > Fit.PART:
            return self._found(Fit.PART, lambda: others, "titles")
        return self._found(own.fit, lambda: own.keys + others, "titles")

    def _one_word(self, word: str, type_name: str, relation: str | None) -> Found:
        """Thousands may share a surname or a given name, so the index says how well it fits each."""
        among = "" if type_name == "person" else f"{quoted(indexing.tag(type_name))} "  # one of several types
        tags = {fit: among + quoted(indexing.fit_tag(word, fit)) for fit in (Fit.WHOLE, Fit.PART, Fit.LOOSE)}
        if not self._all(f"{self._matching} LIMIT 1", " OR ".join(tags.values())):
            return NOTHING
        is_known = False
        for fit, tag in tags.items():
            if not (found := self._some(fit, self._matching, tag)):
                continue
            is_known |= fit < Fit.LOOSE
            if relation is not None:
                found = self._some(
                    fit, f"{self._matching} WHERE {self._in_role.format('found.rowid')}", tag, relation
                )
            if found:
                found.search = tag if self._all(f"{self._matching} LIMIT 1 OFFSET {_CROWD}", tag) else ""
                return found
        return Found(Fit.ELSEWHERE) if is_known else NOTHING

    def _persons_by_fit(self, text: str, type_name: str) -> dict[Fit, dict[int, str]]:
        if not (typed := people.readings(text)[-1]):
            return {}
        sql = f"""SELECT key, name, words FROM {self._store.headings}
            WHERE key IN ({self._matching}) AND instr(words, ' ' || ?)"""
        search = " ".join(map(quoted, [indexing.tag(type_name), *_spelt_out(text)]))
        fits: dict[Fit, dict[int, str]] = {}
        for stored, name, indexed in self._all(sql, search, typed[0]):
            fits.setdefault(people.fit(text, name, indexing.alias_of(indexed)), {})[stored] = name
        return {fit: fits[fit] for fit in sorted(fits) if fit is not Fit.UNKNOWN}

    def _persons(self, text: str, type_name: str, relation: str | None) -> Found:
        if not (fits := self._fitting(text, type_name)):
            return NOTHING
        if relation is None:
            return self._found(min(fits), lambda: list(fits[min(fits)]))
        is_full = len(_spelt_out(text)) > 1
        in_role = f"SELECT value FROM json_each(?) WHERE {self._in_role.format('value')}"
        for fit, names in fits.items():
            keys = list(names)
            if fit is Fit.WHOLE and is_full:  # one person is often there with and without an initial
                keys += [
                    other for other, name in fits.get(Fit.PART, {}).items() if _adds_initials(text, name)
                ]
            # A name that lacks only its middle initial is as good evidence as the whole of it.
            evident = Fit.WHOLE if fit is Fit.PART and is_full else fit
            if found := self._some(evident, in_role, json.dumps(keys), relation):
                return found
        return Found(Fit.ELSEWHERE) if min(fits) < Fit.LOOSE else NOTHING

    def _in_class(self, start: str, type_name: str) -> Found:
        """The class numbers that begin with whole parts of one: PR has PR4034, and P does not."""
        sql = f"""SELECT key, folded FROM {self._store.headings}
            WHERE type = '{type_name}' AND folded > ?1 AND folded < ?1 || '~' LIMIT ?2"""

        def keys(limit: int = -1) -> list[int]:
            rows = self._all(sql, start, limit)
            unsure = [at for at, folded in rows if folded[len(start)].isdecimal() == start[-1].isdecimal()]
            names = zip(unsure, self._names(self._store.headings, unsure), strict=True)
            others = {at for at, name in names if start not in accumulate(_PARTS.findall(key(name)))}
            return [at for at, _ in rows if at not in others]

        return self._found(Fit.LOOSE, keys) if start and (keys(_PEEK) or keys()) else NOTHING

    def _in_range(self, span: class_numbers.Range, type_name: str) -> Found:
        sql = f"SELECT key, name FROM {self._store.headings} WHERE type = ? AND folded >= ? AND folded < ?"
        first, beyond = span.first[0].lower(), span.beyond[0].lower() + chr(0x10FFFF)
        keys = [at for at, name in self._db.execute(sql, (type_name, first, beyond)) if span.has(name)]
        return self._found(Fit.WHOLE, lambda: keys) if keys else NOTHING

    def _class(self, text: str, typed: str, type_name: str, whole: Found) -> Found:
        """A class has all that is shelved within it, though some record may have just its number."""
        if span := class_numbers.range_of(text):
            return whole or self._in_range(span, type_name)
        if _DEWEY.fullmatch(text) and (span := class_numbers.range_of(f"{text}-{text}")):
            return self._in_range(span, type_name)
        is_a_class = text == text.upper() or _LC_CLASS.fullmatch(text)
        within = self._in_class(typed, type_name) if is_a_class else NOTHING
        if whole and within:
            return self._found(Fit.WHOLE, lambda: whole.keys + within.keys)
        if within and _LC_CLASS.fullmatch(text):
            return self._found(Fit.PART, lambda: within.keys)
        return whole or within

    def _with_words(self, fit: Fit, *phrases: str) -> Found:
        return self._some(fit, self._matching, " ".join(map(quoted, phrases)))

    def _headings(self, text: str, type_name: str, kind: Kind) -> Found:
        language = language_named(text) if type_name == "language" else None
        typed = indexing.folded(kind, type_name, language.name if language else text)
        exact = f"SELECT key FROM {self._store.headings} WHERE type = ?1 AND folded = ?2"
        if type_name == "language" or not kind.worded:
            found = self._some(Fit.WHOLE, exact, type_name, typed)
            if kind == CLASS_NUMBER:
                return self._class(text, typed, type_name, found)
            if found:
                return found
            return Found(Fit.PART) if language and language.major else NOTHING
        if not kind.offered:
            return self._texts(text, type_name, self._some(Fit.WHOLE, exact, type_name, typed))
        short = f"SELECT key FROM {self._store.phrases} WHERE phrase IN (?2, ?3) AND type = ?1"
        whole = self._some(Fit.WHOLE, f"{exact} UNION ALL {short}", type_name, typed, without_article(typed))
        if not whole:
            return self._within(" ".join(words(text)), type_name)
        others = {"publisher": self._same_publisher, "place": self._in_place}.get(type_name)
        return self._found(Fit.WHOLE, lambda: whole.keys + others(text)) if others else whole

    def _texts(self, text: str, type_name: str, whole: Found) -> Found:
        """Free text is no name: "signed" means every note that says so, though one says nothing else."""
        phrase = " ".join(words(text))
        within = self._with_words(Fit.PART, indexing.tag(type_name), phrase) if phrase else NOTHING
        return self._found(Fit.WHOLE, lambda: whole.keys + within.keys) if whole else within

    def _same_publisher(self, text: str) -> list[int]:
        """ "Gallery Etemad" is "Etemad Gallery", and "Printed for the Hakluyt Society" is that society."""

        def own(name: str) -> list[str]:
            return sorted(word for word in words(name) if word not in name_words("imprints"))

        found = self._with_words(Fit.WHOLE, indexing.tag("publisher"), *own(text) or words(text))
        return list(compress(found.keys, (own(name) == own(text) for name in found)))

    def _in_place(self, text: str) -> list[int]:
        """ "Woodstock, Cape Town" is in Cape Town."""
        found = self._with_words(Fit.WHOLE, indexing.tag("place"), " ".join(words(text)))
        return list(compress(found.keys, (key(text) in map(key, name.split(",")) for name in found)))

    def _within(self, phrase: str, type_name: str) -> Found:
        tag = indexing.tag(type_name)
        if not phrase or not (within := self._with_words(Fit.LOOSE, tag, phrase)):
            return NOTHING
        if type_name == "place":  # "York" is not New York
            return self._with_words(Fit.PART, f"{tag} {phrase}")
        leads = " " in phrase and self._with_words(Fit.PART, f"{tag} {phrase}")
        return self._found(Fit.PART, lambda: within.keys) if leads else within
