"""The records that have most of some words in their titles, names and subjects, the rarest counting most.

No list of records is read past a bound, so the time does not grow with the catalogue. Words that are too
common to count alone are tried together.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import log
from typing import Any

from ...records.conventions import phrase_key
from . import indexing, schema
from .lookup import quoted

COMMON = 500  # records, past which a word alone says too little
MAX_WORDS = 40
_TITLED = 100  # records of one title
_SUBJECT = 0.5  # what a word counts for in a subject, where one in a title counts for 1

Rows = Callable[[str, Sequence[object]], list[Any]]

_IN_TEXT = "SELECT rowid FROM record_words(?) LIMIT ?"
_OF_PERSON = f"""SELECT record FROM heading_words(?) found CROSS JOIN links
    ON relation IN {schema.in_sql((*schema.ROLES, "body"))} AND heading = found.rowid LIMIT ?"""
_WITH_TITLE = "SELECT key FROM phrases WHERE phrase = ? AND type = 'record' LIMIT ?"
_TITLES_AMONG = """SELECT value FROM json_each(?)
    WHERE EXISTS (SELECT 1 FROM phrases WHERE phrase = value AND type = 'record')"""


class _Scores:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.total: defaultdict[int, float] = defaultdict(float)

    def keys(self, sql: str, sought: str, most: int = COMMON + 1) -> list[int]:
        return [key for (key,) in self.rows(sql, (sought, most))]

    def add(self, keys: Sequence[int], worth: float = 1) -> None:
        rarity = log(4 * COMMON / (len(keys) or 1))
        for key in set(keys):
            self.total[key] += worth * rarity

    def best(self, limit: int) -> list[int]:
        return sorted(self.total, key=lambda key: (-self.total[key], key))[:limit]


def _phrases(typed: Sequence[str]) -> Iterator[str]:
    for first in range(len(typed)):
        yield from (phrase_key(" ".join(typed[first:stop])) for stop in range(first + 1, len(typed) + 1))


def _together(scores: _Scores, in_titles: list[str], in_names: list[str]) -> None:
    """Common words, where a record has all of them or two in a row."""
    searches = [f"title: ({' AND '.join(map(quoted, in_titles))})"] if in_titles else []
    searches += [f"title: {quoted(' '.join(pair))}" for pair in pairwise(in_titles)][:6]
    for search in searches:
        scores.add(scores.keys(_IN_TEXT, search))
    person = quoted(indexing.tag("person"))
    for names in list(pairwise(in_names))[:4]:
        scores.add(scores.keys(_OF_PERSON, " ".join([person, *map(quoted, names)])))
    if in_names and scores.total:
        best = json.dumps(scores.best(COMMON))
        named = f"""SELECT record, words FROM json_each(?) CROSS JOIN links
            ON relation IN {schema.in_sql(schema.ROLES)} AND record = value
            JOIN headings h ON h.key = heading"""
        found = {key for key, own in scores.rows(named, (best,)) if not set(own.split()).isdisjoint(in_names)}
        scores.add(list(found), _SUBJECT)


def candidates(rows: Rows, typed: Sequence[str], telling: Sequence[str], limit: int) -> list[int]:
    """The keys of the best. `typed` are folded words in their order, and `telling` those worth a search."""
    scores, in_titles, in_names = _Scores(rows), [], []
    for word in list(dict.fromkeys(telling))[:MAX_WORDS]:
        titled = scores.keys(_IN_TEXT, f"title: {quoted(word)}")
        named = scores.keys(_OF_PERSON, f"{quoted(indexing.tag('person'))} {quoted(word)}")
        about = scores.keys(_IN_TEXT, f"subject: {quoted(word)}")
        for keys, worth in ((titled, 1), (named, 1), (about, _SUBJECT)):
            scores.add(keys if len(keys) <= COMMON else (), worth)
        in_titles += [word] * (len(titled) > COMMON)
        in_names += [word] * (len(named) > COMMON)
    for (title,) in rows(
        _TITLES_AMONG, (json.dumps([*{*_phrases(typed[:MAX_WORDS]), phrase_key(" ".join(typed))}]),)
    ):
        share = len(title.split()) / len(typed)
        scores.add(scores.keys(_WITH_TITLE, title, _TITLED), 3 * share)
    _together(scores, in_titles, in_names)
    return scores.best(limit)
