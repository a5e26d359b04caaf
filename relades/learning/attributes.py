"""Proposes an attribute for a column, with the words that go with it."""

from dataclasses import dataclass

from ..base.text import fold
from .draft import Draft, Entry, sense
from .english import (
    DATA,
    LISTS,
    Words,
    as_written,
    entry,
    is_human,
    is_participle,
    mentions,
    once,
    phrase,
    plural,
    without_end,
    worded,
)
from .structure import Shape
from .survey import Column

MOST_KINDS = 30  # a column with more values than this gives no nouns or adjectives
LONGEST_VALUE = 60  # longer text is prose, by which nothing is picked out
VALUE_WEIGHT = 4


@dataclass(frozen=True)
class Holder:
    """The type that gets the attributes of a table's columns. `stored` says how, if it has another table."""

    draft: Draft
    type: str
    shape: Shape
    stored: Entry

    @property
    def entry(self) -> Entry:
        return self.draft.declared["types"][self.type]

    def add(self, column: Column, nouns: list[str], **keys: object) -> str:
        examples = ", ".join(value[:24] for value in sorted(column.distinct)[:3])
        said = {"label": plural(nouns[0]), "says": worded("value", nouns[0]), "nouns": once(nouns)}
        return self.draft.declare(
            "attributes",
            f"{self.type} {nouns[0].removeprefix(self.type)}",
            (self.shape.table.name, column.name),
            {"of": self.type, **self.stored, "column": column.name, **said, **keys},
            f"Such as {examples}" if examples else "",
        )


def _nouns(holder: Holder, column: Column, words: Words) -> list[str]:
    """The column's name, and its last word alone where that cannot mean anything else."""
    others = [other for other in holder.shape.table.columns if other is not column]
    last, types = phrase(words[-1:]), holder.draft.declared["types"].values()
    taken = {phrase(other.words[-1:]) for other in others} | {n for t in types for n in t["nouns"][:1]}
    alone = last not in {
        *taken,
        *LISTS["particles"],
        *LISTS["identifiers"],
        *LISTS["counts"],
        *LISTS["names"],
    }
    alone = alone and last.isalpha() and not mentions(words, LISTS["particles"])
    nouns = [phrase(words), phrase(column.words), *[last] * alone, as_written(column.name)]
    spoken_for = {phrase(other.own) for other in others} | taken
    synonyms = [word for noun in nouns for word in DATA["synonyms"].get(noun, []) if word not in spoken_for]
    return once(nouns + synonyms)


def _uncounted(words: Words) -> Words:
    """Pages, from "number of pages" or "page count"."""
    starts = (start.split() for start in LISTS["counts"])
    size = next((len(start) for start in starts if list(words[: len(start)]) == start), 0)
    return without_end(words[size:] or words, LISTS["counts"])


def _quantity(holder: Holder, column: Column) -> None:
    units = DATA["units"].get(phrase(column.own[-1:]), [])
    words = without_end(column.own[:-1], LISTS["particles"]) if units and column.own[1:] else column.own
    nouns = [*_nouns(holder, column, words), phrase(_uncounted(words))]
    measure: Entry = next((each for each in DATA["measures"] if mentions(column.own, each["columns"])), {})
    siblings = [a for a in holder.draft.declared["attributes"].values() if a["of"] == holder.type]
    used = {word for each in siblings for key in ("more", "less", "verbs") for word in each.get(key, [])}
    said = {key: [w for w in measure.get(key, []) if w not in used] for key in ("more", "less", "verbs")}
    nouns += measure.get("nouns", [])
    if column.own[1:] and (extreme := DATA["extremes"].get(column.own[0])):
        nouns, said = [phrase(column.own[1:])], said | extreme
    holder.add(column, nouns, kind="quantity", units=[u for u in units if u not in nouns], **said)


def _date(holder: Holder, column: Column) -> None:
    """A date is two attributes: its year, by which things are compared, and the date as it is written."""
    event: Entry = next((each for each in DATA["events"] if mentions(column.words, each["columns"])), {})
    dates = [other for other in holder.shape.table.columns if other.kind in ("date", "year")]
    plain = [other for other in dates if not mentions(other.words, DATA["events"][0]["columns"])]
    main = column is (plain or dates)[0] and "time" not in holder.entry
    fillers = [*LISTS["dates"], *LISTS["years"], *LISTS["particles"]]
    what = " ".join(word for word in column.words if word not in fillers)
    years = [worded(form, what) for form in ("year", "year_of") if what] + LISTS["years"] * main
    if column.kind == "date":
        days = [worded(form, what) for form in ("date", "date_of") if what] + LISTS["dates"][:1] * main
        holder.add(column, [phrase(column.words), *days])
    else:
        years.insert(0, phrase(column.words))
    years = years or [worded("year", phrase(column.words))]
    graded = event if "more" in event else DATA["dated"] if main else {}
    taken = [*DATA["events"][0]["more"], *DATA["events"][0]["less"]] if holder.entry.get("human") else []
    ordering = {
        key: [word for word in graded.get(key, []) if graded is event or word not in taken]
        for key in ("more", "less")
    }
    says = worded("value", worded("date", what) if what else years[0])
    name = holder.add(column, years, kind="date", says=says, **ordering)
    if main:
        holder.entry["time"] = name
    verbs = event.get("verbs", DATA["dated"]["verbs"] if main and not holder.entry.get("human") else [])
    senses = {word: [name] for word in LISTS["to_time"]}
    if not event and is_participle(what):
        holder.draft.participle(what, subjects=[holder.type], objects=[holder.type], prepositions=senses)
        return
    holder.draft.verb(verbs, subjects=[holder.type], objects=[holder.type], prepositions=senses)


def _flag(holder: Holder, column: Column) -> None:
    words = column.own[1:] if column.own[0] in LISTS["flags"] and column.own[1:] else column.own
    name = holder.add(column, [worded("flag", " ".join(words))])
    if true := sorted(value for value in column.distinct if value.lower() in LISTS["yes"]):
        holder.draft.words["adjectives"].append({"words": [" ".join(words)], "link": name, "is": true})


def _value_words(holder: Holder, column: Column, name: str) -> None:
    """The values of a column of kinds are nouns, and those of a column of conditions are adjectives."""
    head, draft = phrase(column.own[-1:]), holder.draft
    taken = {
        noun for section in draft.declared.values() for e in section.values() for noun in e.get("nouns", [])
    }
    for value in sorted(column.distinct) if len(column.distinct) <= MOST_KINDS else ():
        word = " ".join(fold(value).split())
        spelt = len(word) > 2 and word.replace(" ", "").replace("-", "").isalpha()
        if initial := DATA["initials"].get(head, {}).get(word):
            draft.words["adjectives"].append({"words": initial, "link": name, "is": [value]})
        elif spelt and head in LISTS["conditions"]:
            draft.words["adjectives"].append({"words": [word], "link": name, "is": [value]})
        elif spelt and head in LISTS["kinds"] and phrase([word]) not in taken:
            draft.words["subtypes"].append({"nouns": [phrase([word])], "link": name, "is": [value]})


def _text(holder: Holder, column: Column) -> None:
    draft, noun = holder.draft, phrase(column.own)
    own_key = (column.name,) == holder.shape.key
    if own_key and not holder.shape.name:
        return
    words = column.words if own_key or noun in LISTS["identifiers"] else column.own
    if (column.name,) == holder.shape.name:
        holder.add(column, [phrase(column.words)])
        return
    named_after = without_end(words, LISTS["names"][1:2]) if column.name not in holder.shape.name else words
    nouns = [*_nouns(holder, column, named_after), *[noun] * (noun not in LISTS["counts"])]
    name = holder.add(column, nouns)
    prose = any(len(value) > LONGEST_VALUE for value in column.distinct)
    if own_key or prose or column.name in holder.shape.name or mentions(column.words, LISTS["details"]):
        return
    # "Of" is for values that things share: the salary of the deputy of Ada is not Ada's.
    shared = LISTS["to_shared_value"] * (not column.unique)
    draft.preposition(LISTS["to_value"] + shared, name, known=True, weight=VALUE_WEIGHT)
    if mentions(column.words, LISTS["places"]):
        draft.preposition(LISTS["to_place"], name)
    if column.kind == "text":
        draft.modifiers.append(sense(name, known=True, weight=VALUE_WEIGHT))
        draft.verb(entry("agents", nouns[0]), frames=[f"^{name}"])
        draft.verb(entry("patients", nouns[0]), frames=[name])
        if not is_human(nouns[0]):
            _value_words(holder, column, name)


def propose_attributes(holder: Holder, columns: list[Column]) -> None:
    kinds = {"quantity": _quantity, "date": _date, "year": _date, "flag": _flag}
    for column in columns:
        kinds.get(column.kind, _text)(holder, column)


def propose_size(draft: Draft, type_name: str) -> None:
    """A thing with one quantity is large or small by it. Whatever makes a thing large is its size."""
    own = [entry for entry in draft.declared["attributes"].values() if entry["of"] == type_name]
    quantities = [entry for entry in own if entry.get("kind") == "quantity"]
    if len(quantities) == 1 and not draft.declared["types"][type_name].get("human"):
        for key, words in (("more", "large"), ("less", "small")):
            quantities[0][key] = once([*quantities[0].get(key, []), *LISTS[words]])
    if not any(LISTS["size"][0] in entry["nouns"] for entry in own):
        for each in (each for each in quantities if LISTS["large"][0] in each.get("more", [])):
            each["nouns"] += LISTS["size"]
