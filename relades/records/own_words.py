"""The words for a catalogue's own fields, which are their headings."""

import re
from collections.abc import Iterable
from typing import Any

from ..base.text import fold
from .fields import Field
from .own_fields import YES, shape_of
from .record import field_table

_KINDS: dict[str, dict[str, Any]] = {"number": {"kind": "quantity"}, "date": {"kind": "date", "by_day": True}}
_WORDS = ("nouns", "units", "adjectives", "holders")

Data = dict[str, Any]
"""A domain file as it was read."""


def _spellings(label: str) -> list[str]:
    """ "PurchasePrice ($)" goes by "purchaseprice" and "purchase price"."""
    plain = re.sub(r"\(.*?\)|\[.*?\]", " ", label)
    texts = (label, plain, re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain))
    found = (" ".join(re.findall(r"[^\W_]+(?:-[^\W_]+)*", fold(text))) for text in texts)
    return [text for text in dict.fromkeys(found) if any(map(str.isalpha, text))]


def _without(table: Data, words: set[str]) -> Data:
    return table | {key: [word for word in table[key] if word not in words] for key in _WORDS if key in table}


def with_own_fields(data: Data, own: Iterable[Field]) -> Data:
    """A heading takes its words from what no record can hold, and leaves a record's own attributes theirs."""
    rows, wording = field_table().rows, data["headings"]
    declared = data["relations"] | data["attributes"]
    kept = {
        noun
        for name, row in rows.items()
        if row.attribute
        for noun in declared.get(name, {}).get("nouns", ())
    }
    attributes, searches, adjectives, taken = {}, {}, [], set()
    for field in own:
        names, shape = _spellings(field.label), shape_of(field)
        nouns = [name for name in names if name not in kept]
        nouns += [template.replace("{}", name) for name in names for template in wording["nouns"]]
        taken.update(names)
        attribute = {"of": data["main"], "label": f"“{field.label}”", "nouns": nouns, **_KINDS.get(shape, {})}
        attribute["prepositions"] = [
            n for n in names if n.partition(" ")[2].rpartition(" ")[2] in wording["links"]
        ]
        if shape == "text" and nouns:
            searches[field.name] = {"of": data["main"], "fields": [field.name]}
            searches[field.name]["says"] = wording["says"].replace("NOUN", nouns[0])
            attribute["search"] = field.name
        if shape == "flag":
            adjectives.append({"words": names, "link": field.name, "is": [YES]})
        attributes[field.name] = attribute
    others = {
        name: table if name in rows else _without(table, taken) for name, table in data["attributes"].items()
    }
    return data | {
        "attributes": others | attributes,
        "searches": data["searches"] | searches,
        "adjectives": data["adjectives"] + adjectives,
        "whole": data["whole"] | {"personal": [*data["whole"]["personal"], *attributes]},
    }
