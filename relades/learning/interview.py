"""Asks the owner of the data for its words, a kind at a time, as LDC's Prep did."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import isfinite

from ..base.errors import nearest
from ..base.text import fold, key
from ..sources.database.connections import figure
from .draft import Draft, Entry
from .english import once, plural
from .survey import Surveyed

INTRODUCTION = """\
Give words in their base forms, with commas between them. Enter keeps what is in [brackets],
+ before the words adds to it, and - empties it. Ctrl-D keeps all the rest and writes the file."""
MOST_VALUES = 30  # a column with more is not asked about for subtypes


class Interview:
    """`ask` shows a prompt and gives the reply. It raises EOFError to accept all that remains."""

    def __init__(
        self, draft: Draft, tables: list[Surveyed], ask: Callable[[str], str], say: Callable[[str], None]
    ) -> None:
        self.draft, self.tables, self.ask, self.say = draft, tables, ask, say

    def run(self) -> None:
        self.say(INTRODUCTION)
        declared = self.draft.declared
        with suppress(EOFError):
            for name, entry in declared["types"].items():
                self._type(name, entry)
            for name, entry in declared["relations"].items():
                self._relation(name, entry)
            for name, entry in declared["attributes"].items():
                self._attribute(name, entry)

    def _words(self, question: str, proposed: list[str]) -> list[str]:
        reply = self.ask(f"  {question} [{', '.join(proposed)}]: ").strip()
        typed = [" ".join(word.lower().split()) for word in reply.lstrip("+").split(",") if key(word)]
        return [] if reply == "-" else once(proposed * (reply.startswith("+") or not typed) + typed)

    def _revise(self, entry: Entry, field: str, question: str) -> None:
        entry[field] = self._words(question, entry.get(field, []))
        if not entry[field]:
            del entry[field]

    def _pairs(self, question: str, example: str) -> Iterator[tuple[str, str]]:
        while reply := self.ask(f"  {question}, as in {example} (Enter for no more): ").strip():
            word, _, meaning = (part.strip() for part in reply.partition("="))
            if key(word) and meaning:
                yield word.lower(), meaning
            else:
                self.say(f"  Write it with an equals sign, as in {example}.")

    def _noun(self, type_name: str) -> str:
        return str(next(iter(self.draft.declared["types"].get(type_name, {}).get("nouns", [])), type_name))

    def _heading(self, name: str, what: str) -> None:
        self.say(f"\n{'.'.join(filter(None, self.draft.sources[name]))}: {what}")

    def _type(self, name: str, entry: Entry) -> None:
        naming = entry.get("name") or entry["key"]
        self._heading(name, f"things named by {naming if isinstance(naming, str) else ' and '.join(naming)}")
        self._revise(entry, "nouns", "Nouns for one of them")
        noun = self._noun(name)
        entry["label"] = (self._words(f"The plural of “{noun}”", [plural(noun)]) or [plural(noun)])[0]
        if entry["label"] != plural(noun):
            self.draft.irregular.setdefault("plural", {})[noun] = entry["label"]
        proposed = ["yes" if entry.get("human") else "no"]
        while (reply := self._words("Are they people?", proposed)) not in (["yes"], ["y"], ["no"], ["n"]):
            self.say("  Answer yes or no.")
        entry["human"] = reply[0].startswith("y")

    def _verbs(self, question: str, link: str) -> None:
        verbs = self.draft.words["verbs"]
        own = [verb for verb in verbs if verb.get("frames") == [link]]
        proposed = once(word for verb in own for word in verb["words"])
        words = self._words(question, proposed)
        verbs[:] = [verb for verb in verbs if verb not in own]
        self.draft.verb(words, frames=[link])
        for verb in once(word.split()[0] for word in words if word not in proposed):
            forms = self._words(f"The past and participle of “{verb}”, if irregular", [])
            for form, made in zip(("past", "pastpart"), forms[:1] + forms[-1:], strict=False):
                self.draft.irregular.setdefault(form, {})[verb] = made

    def _prepositions(self, question: str, link: str) -> None:
        table = self.draft.prepositions
        proposed = [word for word, senses in table.items() if any(sense["link"] == link for sense in senses)]
        words = self._words(question, proposed)
        for word in (word for word in proposed if word not in words):
            table[word] = [sense for sense in table[word] if sense["link"] != link]
        self.draft.preposition([word for word in words if word not in proposed], link)

    def _relation(self, name: str, entry: Entry) -> None:
        start, end = self._noun(entry["of"]), self._noun(entry["to"])
        self._heading(name, f"leads from the {start} to the {end}")
        self._revise(entry, "nouns", f"Nouns for the {end}, as in “the ___ of the {start}”")
        self._revise(entry, "inverse", f"Nouns for the {start}, as in “the ___ of the {end}”")
        self._verbs(f"Verbs, with any particle, as in “{plural(start)} ___ the {end}”", name)
        self._verbs(f"Verbs the other way, as in “{plural(end)} ___ the {start}”", f"^{name}")
        self._prepositions(f"Prepositions, as in “{plural(start)} ___ the {end}”", name)

    def _attribute(self, name: str, entry: Entry) -> None:
        owner = self._noun(entry["of"])
        self._heading(name, f"the {entry['nouns'][0]} of the {owner}. {self.draft.comments[name]}".strip())
        self._revise(entry, "nouns", "Nouns for it")
        if "kind" in entry:
            self._revise(entry, "more", "Adjectives for a high value, such as “long”")
            self._revise(entry, "less", "Adjectives for a low value, such as “short”")
            self._thresholds(name)
        else:
            self._subtypes(name, owner)

    def _thresholds(self, name: str) -> None:
        for word, meaning in self._pairs("An adjective with a threshold", "major = above 500"):
            side, _, rest = meaning.lower().partition(" ")
            if side in ("above", "below") and (number := figure(rest)) is not None and isfinite(number):
                self.draft.words["adjectives"].append({"words": [word], "link": name, side: number})
            else:
                self.say("  After the equals sign, write above or below and then a number.")

    def _subtypes(self, name: str, owner: str) -> None:
        table, column = self.draft.sources[name]
        (held,) = (c for t in self.tables if t.name == table for c in t.columns if c.name == column)
        if held.unique or not 0 < len(held.distinct) <= MOST_VALUES:
            return
        values = {fold(value): value for value in sorted(held.distinct)}
        for section, field, what in (
            ("subtypes", "nouns", "A noun"),
            ("adjectives", "words", "An adjective"),
        ):
            for word, meaning in self._pairs(
                f"{what} for some {plural(owner)}", f"WORD = {min(held.distinct)}"
            ):
                wanted = (
                    [meaning] if fold(meaning) in values else [part.strip() for part in meaning.split(",")]
                )
                if unknown := next((part or "," for part in wanted if fold(part) not in values), None):
                    remedy = nearest(unknown, values.values(), f"It has {', '.join(values.values())}.")
                    self.say(f"  The column has no “{unknown}”. {remedy}")
                else:
                    chosen = [values[fold(part)] for part in wanted]
                    self.draft.words[section].append({field: [word], "link": name, "is": chosen})
