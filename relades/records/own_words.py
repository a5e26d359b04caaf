"""The words for a catalogue's own fields, which are their headings."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..base.text import fold
from .fields import Field
from .own_fields import YES, shape_of
from .record import field_table

MOST_UNNAMED = 20  # fields whose values a question may give without their heading; each costs it a look-up

_KINDS: dict[str, dict[str, Any]] = {"number": {"kind": "quantity"}, "date": {"kind": "date", "by_day": True}}
_WORDS = ("nouns", "units", "adjectives", "holders", "verbs")

Data = dict[str, Any]
"""A domain file as it was read, or a table of one."""


def _spellings(field: Field) -> list[str]:
    """ "PurchasePrice ($)" goes by "purchaseprice" and "purchase price"."""
    plain = re.sub(r"\(.*?\)|\[.*?\]", " ", field.label)
    texts = (field.label, plain, re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain))
    found = (" ".join(re.findall(r"[^\W_]+(?:-[^\W_]+)*", fold(text))) for text in texts)
    return [text for text in dict.fromkeys(found) if any(map(str.isalpha, text))]


def _usual(data: Data, field: Field) -> Data:
    """The further words of a heading that many spreadsheets have."""
    rows = (row for row in data["headings"]["usual"] if row["shape"] == shape_of(field))
    return next((row for row in rows if not set(row["headings"]).isdisjoint(_spellings(field))), {})


def _attribute(data: Data, field: Field, standard_nouns: set[str]) -> Data:
    names, wording, usual = _spellings(field), data["headings"], _usual(data, field)
    nouns = [name for name in names if name not in standard_nouns] + usual.get("nouns", [])
    nouns += [template.replace("{}", name) for name in names for template in wording["nouns"]]
    links = [name for name in names if " " in name and name.split()[-1] in wording["links"]]
    attribute: Data = {key: usual[key] for key in ("more", "less", "verbs") if key in usual}
    attribute |= {"of": data["main"], "label": f"“{field.label}”", "nouns": list(dict.fromkeys(nouns))}
    attribute |= {"prepositions": links, **_KINDS.get(shape_of(field), {})}
    attribute |= {"says": f"{links[0]} {{}}"} if links else {}
    return attribute | ({"search": field.name} if shape_of(field) == "text" and nouns else {})


def _without(table: Data, words: set[str]) -> Data:
    return table | {key: [word for word in table[key] if word not in words] for key in _WORDS if key in table}


def _attributes(data: Data, own: Sequence[Field]) -> Data:
    """A heading takes its words from what no record can hold, and leaves a record's attributes theirs."""
    rows, declared = field_table().rows, data["relations"] | data["attributes"]
    standard = (declared[name] for name, row in rows.items() if row.attribute and name in declared)
    nouns = {noun for table in standard for noun in table.get("nouns", ())}
    new = {field.name: _attribute(data, field, nouns) for field in own}
    lists = (table.get(key, ()) for table in new.values() for key in ("nouns", "more", "less", "verbs"))
    taken = {word for words in lists for word in words}
    return {
        n: table if n in rows else _without(table, taken) for n, table in data["attributes"].items()
    } | new


def _searches(data: Data, own: Sequence[Field], attributes: Data) -> Data:
    searches, wording = dict(data["searches"]), data["headings"]
    worded = [field.name for field in own if field.kind.worded and shape_of(field) != "flag"]
    for name in wording["searches"]:
        searches[name] = searches[name] | {"fields": searches[name]["fields"] + worded[:MOST_UNNAMED]}
    for name in (name for name in worded if "search" in attributes[name]):
        says = wording["says"].replace("NOUN", attributes[name]["nouns"][0])
        searches[name] = {"of": data["main"], "fields": [name], "says": says}
    return searches


def _extended(table: Data, keys: Iterable[str], more: list[Any]) -> Data:
    return table | {key: table.get(key, []) + more for key in keys}


def _deeds(data: Data, own: Sequence[Field]) -> list[Data]:
    """ "When did I buy Emma", for a column of the dates of buying."""
    return [
        {
            "words": verbs,
            "by_owner": True,
            "by_nobody": True,
            "link": f.name,
            "prepositions": {"when": [f.name]},
        }
        for f in own
        if (verbs := _usual(data, f).get("deeds"))
    ]


def with_own_fields(data: Data, own: Sequence[Field]) -> Data:
    wording, attributes = data["headings"], _attributes(data, own)
    named = [field.name for field in own if shape_of(field) in ("", "list")][:MOST_UNNAMED]
    senses = [{"link": name, "known": True, "weight": wording["weight"]} for name in named]
    flags = [{"words": _spellings(f), "link": f.name, "is": [YES]} for f in own if shape_of(f) == "flag"]
    nouns = [noun for field in own for noun in attributes[field.name]["nouns"]]
    return data | {
        "attributes": attributes,
        "searches": _searches(data, own, attributes),
        "prepositions": _extended(data["prepositions"], wording["prepositions"], senses),
        "phrases": _extended(data["phrases"], wording["phrases"], senses),
        "adjectives": data["adjectives"] + flags,
        "verbs": data["verbs"] + _deeds(data, own),
        "features": data["features"] | {"nouns": _extended(data["features"]["nouns"], ["field"], nouns)},
        "whole": _extended(data["whole"], ["personal"], [field.name for field in own]),
    }
