"""What may have been meant, and how what is being typed may go on."""

import sqlite3
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import combinations

from ...cataloguing import main_title, phrase_key, without_article
from ...text import key, words
from ..source import LIKENESS
from . import indexing, lookup, schema

SHOWN = 3
MAX_CANDIDATES = 2000
MAX_NAMES = 300


def _words_like(db: sqlite3.Connection, word: str) -> list[str]:
    """Only words that begin with the same two letters are looked at."""
    sql = "SELECT term FROM distinct_{} WHERE term >= ?1 AND term < ?1 || '~' LIMIT ?2"
    terms = {
        row[0]
        for name in schema.WORD_INDEXES
        for row in db.execute(sql.format(name), (word[:2], MAX_CANDIDATES))
    }
    return get_close_matches(word, sorted(terms - {word}), SHOWN, LIKENESS)


def _searches(groups: list[str]) -> Iterator[str]:
    """Ever wider searches: for a word of each group, of all groups but one, and of any."""
    yield " AND ".join(groups)
    if len(groups) > 2:
        yield " OR ".join(f"({' AND '.join(most)})" for most in combinations(groups, len(groups) - 1))
    if len(groups) > 1:
        yield " OR ".join(groups)


def _candidates(db: sqlite3.Connection, typed: list[str], type_name: str) -> list[str]:
    """Some names with these words or words like them, and first those that have most."""
    if type_name == "record":
        sql, within = "SELECT r.title FROM record_words(?) found JOIN records r", "title:"
    else:
        sql = "SELECT name FROM heading_words(?) found JOIN headings"
        within = f"{lookup.quoted(indexing.tag(type_name))} AND"
    groups = [f"({' OR '.join(map(lookup.quoted, (word, *_words_like(db, word))))})" for word in typed]
    names: dict[str, None] = {}
    for search in _searches(groups):
        wanted = f"{within} ({search})", MAX_NAMES - len(names)
        names |= dict.fromkeys(name for (name,) in db.execute(f"{sql} ON key = found.rowid LIMIT ?", wanted))
    return list(names)


def alike(db: sqlite3.Connection, text: str, type_name: str) -> list[str]:
    """Names that share a word with the text, or have one like it, and resemble it as a whole."""
    if not type_name:
        return _words_like(db, key(text))
    typed = [word for word in words(without_article(key(text))) if len(word) > 2][:8]
    if not typed or type_name not in ("record", *schema.LINKS.values()):
        return []
    names: dict[str, str] = {}
    for name in _candidates(db, typed, type_name):
        shown = main_title(name) if type_name == "record" else name
        family, _, given = shown.partition(", ") if type_name == "person" else (shown, "", "")
        forms = (shown, f"{given} {family}", f"{given.partition(' ')[0]} {family}", family)
        names |= {key(form): shown for form in forms}
    close = get_close_matches(key(text), list(names), 4 * SHOWN, LIKENESS)
    return list(dict.fromkeys(names[form] for form in close))[:SHOWN]


def completions(db: sqlite3.Connection, start: str, limit: int) -> list[str]:
    """Names in either order, titles with and without their subtitles, and main headings."""
    sql = """SELECT phrase, coalesce(r.title, h.name) FROM phrases p
        LEFT JOIN records r ON p.type = 'record' AND r.key = p.key
        LEFT JOIN headings h ON p.type != 'record' AND h.key = p.key
        WHERE phrase >= ?1 AND phrase < ?1 || char(1114111) LIMIT ?2"""
    found: dict[str, str] = {}
    for phrase, name in (
        db.execute(sql, (key(start) + " " * start.endswith(" "), 10 * limit)) if key(start) else ()
    ):
        family, _, given = name.partition(", ")
        forms = (name.split(" -- ")[0], main_title(name), f"{given} {family}", family)
        shown = next((form for form in forms if phrase_key(form) == phrase), None)
        if shown and key(shown).startswith(key(start)):
            found.setdefault(phrase, shown.strip())
    return list(found.values())[:limit]
