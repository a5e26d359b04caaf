"""A draft as the text of a commented domain file."""

import json
import re
from collections.abc import Iterator
from typing import Any

from .draft import DECLARATIONS, VOCABULARY, Draft, Entry

WIDTH = 110

_HEAD = """\
# What there is to ask about in {name}, and the words for it.
# Edit it freely: relades check verifies it, and relades learn only adds to it.
"""
_SECTIONS = {
    "types": "Types: the things that a table holds, what tells them apart, and what they are called.",
    "relations": "Relations: the columns that lead from one thing to another.",
    "attributes": "Attributes: columns of values. Adjectives under `more` and `less` order them.",
    "subtypes": "Subtypes: nouns for some of the things of a type.",
    "adjectives": "Adjectives: for a value that `is`, or one `above` or `below` a number.",
    "verbs": "Verbs. A frame leads from the subject to the object, and ^ follows a link backwards.",
}


def _comment(text: str) -> str:
    return "# " + "".join(c if c.isprintable() else " " for c in text)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else inline(key)


def inline(value: Any) -> str:
    """A value in TOML. A sense with no options is written as its link."""
    if isinstance(value, dict) and list(value) == ["link"]:
        return inline(value["link"])
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {inline(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _pairs(entry: Entry) -> Iterator[str]:
    for key, value in entry.items():
        line = f"{_key(key)} = {inline(value)}"
        if len(line) > WIDTH and isinstance(value, list):
            yield from (f"{_key(key)} = [", *(f"    {inline(each)}," for each in value), "]")
        else:
            yield line


def _table(header: str, entry: Entry, comment: str = "") -> str:
    return "\n".join([*([_comment(comment)] if comment else []), header, *_pairs(entry)]) + "\n"


def entries(draft: Draft, section: str) -> list[str]:
    if section in VOCABULARY:
        return [_table(f"[[{section}]]", entry) for entry in draft.words[section]]
    return [
        _table(f"[{section}.{_key(name)}]", entry, draft.comments.get(name, ""))
        for name, entry in draft.declared[section].items()
    ]


def written(draft: Draft, database: str) -> str:
    parts = [_HEAD.format(name=_comment(database)[2:])]
    parts.append(
        "\n".join(["# A name that fits several types means the earliest here.", *_pairs(draft.top), ""])
    )
    parts.append(_table("[whole]", draft.whole, "Names for all of the data, which restrict nothing."))
    for section in (*DECLARATIONS, *VOCABULARY):
        if tables := entries(draft, section):
            parts += [f"# ---- {_SECTIONS[section]}\n", *tables]
    parts.append(_table("[phrases]", {"modifier": draft.modifiers}, "What a name before a noun may be."))
    comment = "The links that each preposition may mean. The lightest that fits is taken."
    parts.append(_table("[prepositions]", draft.prepositions, comment))
    parts += [_table(f"[irregular.{form}]", words) for form, words in draft.irregular.items() if words]
    return "\n".join(parts)
