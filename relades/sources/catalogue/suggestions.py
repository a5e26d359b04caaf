"""What may have been meant, and how what is being typed may go on."""

import sqlite3
from collections.abc import Iterable, Iterator
from heapq import merge
from operator import itemgetter

from ...base import deadline
from ...base.text import key, words
from ...records.conventions import main_title, phrase_key, without_article
from ...records.fields import LONG_TEXT, PERSON
from ..source import LIKENESS
from . import indexing, lookup, schema
from .schema import Store, in_sql

SHOWN = 3
MAX_WORDS = 2000
MAX_NAMES = 300
_BATCH = 20


def _closest(text: str, others: Iterable[str], most: int) -> list[str]:
    """difflib is slow, so it is spared those that have too few of the text's letters."""
    from difflib import get_close_matches

    without = dict.fromkeys(map(ord, text))

    def may_be_close(other: str) -> bool:
        shared = min(len(text), len(other) - len(other.translate(without)))
        return 2 * shared / (len(text) + len(other) or 1) >= LIKENESS

    return get_close_matches(text, deadline.checking(filter(may_be_close, others)), most, LIKENESS)


def _words_like(db: sqlite3.Connection, word: str) -> list[str]:
    """Only words that begin with the same two letters are looked at, or with more if those are too many."""
    terms: set[str] = set()
    for index in schema.WORD_INDEXES:
        sql = f"SELECT term FROM distinct_{index} WHERE term >= ?1 AND term < ?1 || '~' LIMIT {MAX_WORDS}"
        for shared in range(2, max(2, len(word)) + 1):
            terms.update(found := [term for (term,) in db.execute(sql, (word[:shared],))])
            if len(found) < MAX_WORDS:
                break
    return _closest(word, terms - {word}, SHOWN)


def _but_one(groups: list[str], instead: dict[int, list[str]]) -> str:
    """A search for a word of every group but one at these places, and for what stands instead of that one."""
    each = ([*groups[:at], *others, *groups[at + 1 :]] for at, others in instead.items())
    return " OR ".join(f"({' AND '.join(parts)})" for parts in each)


def _beginnings(db: sqlite3.Connection, typed: list[str], groups: list[str]) -> dict[int, list[str]]:
    """How each word begins, where all the other groups are in some name. A search for a prefix is costly."""
    sql = "SELECT 1 FROM heading_words(?) LIMIT 1"
    lacking = {at for at, group in enumerate(groups) if not db.execute(sql, (group,)).fetchone()}
    return {at: [f"{lookup.quoted(word[:2])}*"] for at, word in enumerate(typed) if lacking <= {at}}


def _candidates(db: sqlite3.Connection, typed: list[str], type_name: str) -> list[str]:
    """Some names with these words or words like them, and first those that have most."""
    if type_name == "record":
        sql, within = "SELECT r.title FROM record_words(?) found JOIN titles r", "title:"
    else:
        sql = "SELECT name FROM heading_words(?) found JOIN headings"
        within = f"{lookup.quoted(indexing.tag(type_name))} AND"
    groups = [f"({' OR '.join(map(lookup.quoted, (word, *_words_like(db, word))))})" for word in typed]
    names: list[str] = []

    def add(search: str) -> None:
        wanted = f"{within} ({search})", MAX_NAMES - len(set(names))
        names.extend(name for (name,) in db.execute(f"{sql} ON key = found.rowid LIMIT ?", wanted))

    add(" AND ".join(groups))
    if len(groups) > 1:
        if not names and type_name == "person" and (starts := _beginnings(db, typed, groups)):
            add(_but_one(groups, starts))  # a common surname, and a given name that is far out
        add(_but_one(groups, {at: [] for at in range(len(groups))}))
    if len(groups) > 2:
        add(" OR ".join(groups))
    return list(dict.fromkeys(names))


def _further_candidates(db: sqlite3.Connection, store: Store, typed: list[str], type_name: str) -> list[str]:
    """Some values with words that begin as these do. Like words are not sought, as some are private."""
    sql = f"SELECT name FROM {store.words}(?) found JOIN {store.headings} ON key = found.rowid LIMIT ?"
    starts = " OR ".join(f"{lookup.quoted(word[:3])}*" for word in typed)
    search = f"{lookup.quoted(indexing.tag(type_name))} AND ({starts})"
    return [name for (name,) in db.execute(sql, (search, MAX_NAMES))]


def alike(db: sqlite3.Connection, store: Store, text: str, type_name: str) -> list[str]:
    """Names that share a word with the text, or have one like it, and resemble it as a whole."""
    if not type_name:
        return _words_like(db, key(text))
    typed = [word for word in words(without_article(key(text))) if len(word) > 2][:8]
    kind = store.kinds.get(type_name)
    if not typed or not (type_name == "record" or (kind and kind != LONG_TEXT)):
        return []
    is_main = store is schema.MAIN
    found = _candidates(db, typed, type_name) if is_main else _further_candidates(db, store, typed, type_name)
    names: dict[str, str] = {}
    for name in found:
        shown = main_title(name) if type_name == "record" else name
        family, _, given = shown.partition(", ") if kind == PERSON else (shown, "", "")
        forms = (shown, f"{given} {family}", f"{given.partition(' ')[0]} {family}", family)
        names |= {key(form): shown for form in forms}
    close = _closest(key(text), names, 4 * SHOWN)
    return list(dict.fromkeys(names[form] for form in close))[:SHOWN]


def _phrases(db: sqlite3.Connection, store: Store, start: str, batches: int) -> Iterator[tuple[str, str]]:
    """The phrases that begin so, in order, each with a few of the names that it finds."""
    sql = f"""SELECT phrase, coalesce(r.title, h.name) FROM {store.phrases} p
        LEFT JOIN titles r ON p.type = 'record' AND r.key = p.key
        LEFT JOIN {store.headings} h ON p.type != 'record' AND h.key = p.key
        WHERE phrase >= ? AND phrase < ? || char(1114111)
        AND p.type IN {in_sql(["record", *store.kinds])} LIMIT {_BATCH}"""
    least = start
    for _ in range(batches):
        rows = db.execute(sql, (least, start)).fetchall()
        yield from rows
        if len(rows) < _BATCH:
            return
        least = rows[-1][0] + " " * (rows[0][0] == rows[-1][0])  # past a phrase that fills a batch


def completions(db: sqlite3.Connection, stores: Iterable[Store], start: str, limit: int) -> list[str]:
    """Names in either order, titles with and without their subtitles, and main headings."""
    found: dict[str, str] = {}
    typed = key(start)
    each = (_phrases(db, store, typed + " " * start.endswith(" "), 2 * limit) for store in stores)
    for phrase, name in merge(*each, key=itemgetter(0)) if typed else ():
        if phrase in found:
            continue
        family, _, given = name.partition(", ")
        forms = (name.split(" -- ")[0], main_title(name), f"{given} {family}", family)
        shown = next((form for form in forms if phrase_key(form) == phrase), None)
        if shown and key(shown).startswith(typed):
            found[phrase] = shown.strip()
        if len(found) == limit:
            break
    return list(found.values())
