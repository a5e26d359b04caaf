"""Finds the records and headings that a typed name stands for."""

import re
import sqlite3
from itertools import accumulate
from typing import NamedTuple

from ...cataloguing import language_named, phrase_key, without_article
from ...meaning.readings import Fit
from ...text import key, words
from . import indexing, people
from .schema import LINKS


class Found(NamedTuple):
    fit: Fit
    keys: tuple[int, ...] = ()
    names: tuple[str, ...] = ()


NOTHING = Found(Fit.UNKNOWN)
_PARTS = re.compile(r"\d+|[^\d ]+")


def quoted(phrase: str) -> str:
    """Folded words as an FTS5 phrase, which is never taken for an operator."""
    return '"' + phrase.replace('"', '""') + '"'


def _found(fit: Fit, rows: list[tuple[int, str]]) -> Found:
    named = dict(rows)
    return Found(fit, tuple(named), tuple(named.values())) if rows else NOTHING


def _titles(db: sqlite3.Connection, text: str) -> Found:
    def titled(phrase: str) -> list[tuple[int, str, bool]]:
        sql = "SELECT key, title, exact FROM phrases JOIN records USING (key) WHERE phrase = ? AND type = ?"
        return db.execute(sql, (phrase, "record")).fetchall()

    typed = phrase_key(text)
    if rows := titled(typed):
        return _found(Fit.WHOLE if any(exact for *_, exact in rows) else Fit.PART, [row[:2] for row in rows])
    if rows := titled(without_article(typed)):
        return _found(Fit.PART, [row[:2] for row in rows])
    if " " not in without_article(typed):
        return NOTHING
    sql = "SELECT key, r.title FROM record_words(?) found JOIN records r ON key = found.rowid"
    phrase = quoted(without_article(" ".join(words(text))))
    return _found(Fit.LOOSE, db.execute(sql, (f"title: {phrase}",)).fetchall())


def _beginning(db: sqlite3.Connection, text: str) -> Found:
    """The records whose titles begin with some words, or with a letter, whether or not after an article."""
    start = phrase_key(text) if len(key(text)) > 1 else key(text)
    sql = """SELECT key FROM phrases WHERE phrase >= ?1 AND phrase < ?1 || ?2 AND type = 'record'"""
    rows = db.execute(sql, (start, "!" if len(start) > 1 else chr(0x10FFFF))).fetchall() if start else []
    return Found(Fit.WHOLE, tuple({row[0] for row in rows}), (text,)) if rows else NOTHING


def _with_words(db: sqlite3.Connection, type_name: str, phrases: list[str]) -> list[tuple[int, str, str]]:
    sql = "SELECT key, name, h.words FROM heading_words(?) found JOIN headings h ON key = found.rowid"
    return db.execute(sql, (" ".join(map(quoted, [indexing.tag(type_name), *phrases])),)).fetchall()


def _people(db: sqlite3.Connection, text: str, relation: str | None) -> Found:
    typed = people.readings(text)[-1]
    spelt_out = [word for word in typed if len(word) > 1] or list(typed)
    fits: dict[Fit, list[tuple[int, str]]] = {}
    for stored, name, indexed in _with_words(db, "person", spelt_out) if typed else ():
        fits.setdefault(people.fit(text, name, indexing.alias_of(indexed)), []).append((stored, name))
    fits.pop(Fit.UNKNOWN, None)
    if relation is None:
        return _found(min(fits), fits[min(fits)]) if fits else NOTHING
    sql = "SELECT 1 FROM links WHERE relation = ? AND heading = ?"
    if Fit.WHOLE in fits and len(spelt_out) > 1:  # one person is often there with and without an initial
        fits[Fit.WHOLE] += [row for row in fits.get(Fit.PART, ()) if _adds_initials(text, row[1])]
    for fit in sorted(fits):
        if rows := [row for row in fits[fit] if db.execute(sql, (relation, row[0])).fetchone()]:
            # A name that lacks only its middle initial is as good evidence as the whole of it.
            return _found(Fit.WHOLE if fit is Fit.PART and len(spelt_out) > 1 else fit, rows)
    return Found(Fit.ELSEWHERE) if min(fits, default=Fit.LOOSE) < Fit.LOOSE else NOTHING


def _adds_initials(typed: str, name: str) -> bool:
    own, others = set(words(typed)), set(words(name))
    return own < others and all(len(word) == 1 for word in others - own)


def _in_class(db: sqlite3.Connection, start: str) -> Found:
    """The call numbers that begin with whole parts of one: PR has PR4034, and P does not."""
    sql = "SELECT key, name FROM headings WHERE type = 'call_number' AND folded > ?1 AND folded < ?1 || '~'"
    rows = db.execute(sql, (start,)).fetchall() if start else []
    parts = ((row, _PARTS.findall(key(row[1]))) for row in rows)
    return _found(Fit.LOOSE, [row for row, its in parts if start in accumulate(its)])


def _headings(db: sqlite3.Connection, text: str, type_name: str) -> Found:
    language = language_named(text) if type_name == "language" else None
    typed = indexing.folded(type_name, language.name if language else text)
    exact = db.execute(
        "SELECT key, name FROM headings WHERE type = ? AND folded = ?", (type_name, typed)
    ).fetchall()
    if type_name == "call_number" and not exact and text == text.upper():
        return _in_class(db, typed)
    if type_name in ("language", "isbn", "url", "call_number", "kind"):
        return _found(Fit.WHOLE, exact) if exact or not (language and language.major) else Found(Fit.PART)
    sql = "SELECT key, name FROM phrases JOIN headings USING (key, type) WHERE phrase IN (?, ?) AND type = ?"
    if rows := exact + db.execute(sql, (typed, without_article(typed), type_name)).fetchall():
        turned = _with_words(db, type_name, words(text)) if type_name == "publisher" else []
        same = [row[:2] for row in turned if sorted(words(row[1])) == sorted(words(text))]
        return _found(Fit.WHOLE, rows + same)  # "Gallery Etemad" is "Etemad Gallery"
    phrase = " ".join(words(text))
    within = _with_words(db, type_name, [phrase]) if phrase else []
    leading = [row[:2] for row in within if f" {row[2].partition(' ')[2]} ".startswith(f" {phrase} ")]
    if type_name == "place":  # "York" is not New York
        return _found(Fit.PART, leading)
    return _found(Fit.PART if leading and " " in phrase else Fit.LOOSE, [row[:2] for row in within])


def find(db: sqlite3.Connection, text: str, type_name: str, relation: str | None) -> Found:
    """The best fits only: a whole name means that one, and a shorter form every name that it fits."""
    if type_name == "record":
        return _titles(db, text)
    if type_name == "opening":
        return _beginning(db, text)
    if type_name == "person":
        return _people(db, text, relation)
    return _headings(db, text, type_name) if type_name in LINKS.values() else NOTHING
