"""Reads a domain file. docs/domain-files.md describes the keys."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, TypeVar

from ..base.errors import nearest
from ..base.files import PathLike, shipped
from ..base.frozen import replace
from ..base.settings import Document, Table
from ..base.text import fold
from .algebra import Compare, Condition, Link, Operator, one_named
from .domain import (
    Adjective,
    Degree,
    Domain,
    Habits,
    Makers,
    Noun,
    Relation,
    Search,
    Sense,
    Senses,
    Type,
    Verb,
)

T = TypeVar("T")

LIBRARY = shipped("data/library.toml")
USUAL_FEATURES = shipped("data/features.toml")
SCALE = (
    "least",
    "tiny",
    "faint",
    "slight",
    "small",
    "mild",
    "fair",
    "marked",
    "strong",
    "heavy",
    "grave",
    "utmost",
)
"""The names that a sense's weight may have. data/weights.toml gives each its number."""

_FLAGS = ("known", "apart", "direct", "anchored", "trailing", "fallback", "doubtful", "final", "general")
_OPTIONS = dict.fromkeys(_FLAGS, False) | {"kind": "", "needs": ""}  # of a sense, with their defaults
_STORED = ("table", "by", "column", "only")
_KINDS = ("text", "quantity", "date", "day")
_OBJECTS = ("optional", "required", "absent")
_OF_CATALOGUES = ("free_text", "names_stand_for_works")
_CATEGORIES = {"nouns": "N", "verbs": "V", "adjectives": "ADJ"}
_NO_LINK = Link("", "", "")


def _frozen(lists: dict[str, list[T]]) -> dict[str, tuple[T, ...]]:
    return {word: tuple(senses) for word, senses in lists.items()}


def _features(table: Table) -> Iterator[tuple[str, str, str]]:
    table.allow(*_CATEGORIES)
    for part, category in _CATEGORIES.items():
        lists = table.table(part)
        for feature in lists.data:
            yield from ((fold(word), category, feature.lower()) for word in lists.texts(feature))


def _by_variant(table: Table) -> dict[str, str]:
    """A table that lists the variants of each word, turned round."""
    return {fold(variant): fold(word) for word in table.data for variant in table.texts(word)}


class _Reader:
    """Declarations first, then the words, which may refer to any of them."""

    def __init__(self, root: Table) -> None:
        self.root = root.allow(
            *("main", "called", "sought", "prefer", "irregular", "examples", "whole", "habits"),
            *("types", "searches", "makers", "relations", "attributes"),
            *("subtypes", "phrases", "prepositions", "adjectives", "verbs"),
            *("features", "labels", "synonyms"),
        )
        self.types: dict[str, Type] = {}
        self.relations: dict[str, Relation] = {}
        self.searches: dict[str, Search] = {}
        self.nouns: dict[str, list[Noun]] = defaultdict(list)
        self.adjectives: dict[str, list[Adjective]] = defaultdict(list)
        self.verbs: dict[str, list[Verb]] = defaultdict(list)
        self.prepositions: dict[str, list[Sense]] = defaultdict(list)
        self.deeds: dict[str, str] = {}
        self.main = ""

    def domain(self) -> Domain:
        root = self.root
        self.declare()
        self.main = self.one_of(root, "main", self.types, "type") if "main" in root.data else ""
        for name, table in root.tables("types"):
            self.type_words(name, table)
        for name, table in root.tables("relations"):
            self.relation_words(name, table)
        for name, table in root.tables("attributes"):
            self.attribute_words(name, table)
        for table in root.rows("subtypes"):
            self.subtype(table)
        for table in root.rows("adjectives"):
            self.adjective(table)
        for table in root.rows("verbs"):
            self.verb(table)
        for word, senses in self.senses(root.table("prepositions")).items():
            self.prepositions[word] += senses
        whole = root.table("whole").allow("nouns", "prepositions", "holders")
        return Domain(
            main=self.main,
            habits=self.habits(root.table("habits")),
            types=self.types,
            relations=self.relations,
            searches=self.searches,
            nouns=_frozen(self.nouns),
            adjectives=_frozen(self.adjectives),
            verbs=_frozen(self.verbs),
            prepositions=_frozen(self.prepositions),
            phrases=self.senses(
                root.table("phrases").allow(
                    "modifier", "bare", "wanted", "excepted", "contrasted", "kind", "form"
                )
            ),
            whole=frozenset(map(fold, whole.texts("nouns"))),
            inside=frozenset(map(fold, whole.texts("prepositions"))),
            examples=root.texts("examples"),
            makers=self.makers(root.table("makers")),
            called=root.get("called", "database"),
            sought=root.get("sought", False),
            holders=frozenset(map(fold, whole.texts("holders"))),
            prefer=self.types_in(root, "prefer"),
            irregular=tuple(self.irregular(root.table("irregular"))),
            features=self.features(),
            deeds=self.deeds,
            labels=self.labels(root.table("labels")),
            synonyms=_by_variant(root.table("synonyms")),
        )

    def features(self) -> tuple[tuple[str, str, str], ...]:
        """A domain that gives none has the usual ones, for those of the nouns that it has."""
        if "features" in self.root.data:
            return tuple(_features(self.root.table("features")))
        return tuple(usual for usual in _features(Document(USUAL_FEATURES).root) if usual[0] in self.nouns)

    def labels(self, table: Table) -> dict[str, str]:
        for noun in table.data:
            self.check(table, noun, fold(noun), self.nouns, "noun")
        return _by_variant(table)

    def habits(self, table: Table) -> Habits:
        """Unless it says otherwise, a domain with a main type has a catalogue's, and others a database's."""
        table.allow(*Habits.__match_args__)
        usual = {name: (name in _OF_CATALOGUES) == bool(self.main) for name in Habits.__match_args__}
        return Habits(**{name: table.get(name, default) for name, default in usual.items()})

    def degree(self, spec: Table) -> Degree:
        if isinstance(spec.data.get("weight"), str):
            return self.one_of(spec, "weight", SCALE, "named weight")
        return int(spec.get("weight", 0))

    def check(self, table: Table, key: str, name: str, known: Collection[str], what: str) -> bool:
        if name not in known:
            remedy = nearest(name, known, f"The {what}s are {', '.join(known) or 'none yet'}.")
            table.fault((key, name), f"there is no {what} {name}", remedy)
        return name in known

    def one_of(self, table: Table, key: str, known: Collection[str], what: str) -> str:
        if (name := table.required(key)) or key in table.data:
            self.check(table, key, name, known, what)
        return name

    def template(self, table: Table, key: str, default: str) -> str:
        text: str = table.get(key, default)
        if text.count("{}") != 1:
            table.fault((key,), f"{key} needs one {{}}", f'Mark where the name goes, as in "{default}".')
        return text

    def declare(self) -> None:
        root, searches = self.root, self.root.table("searches").data
        for name, table in root.tables("types"):
            table.allow(
                *("label", "nouns", "human", "titled", "named", "search", "time", "through", "article"),
                *("table", "key", "name", "aliases"),
            )
            self.types[name] = Type(
                name,
                table.get("label", name),
                next(iter(table.texts("nouns")), name),
                human=table.get("human", False),
                titled=table.get("titled", False),
                named=self.template(table, "named", "named {}"),
                search=self.one_of(table, "search", searches, "search") if "search" in table.data else "",
                through=table.get("through", ""),
                time=table.get("time", ""),
                article=table.get("article", False),
            )
        for name, table in root.tables("relations"):
            table.allow(
                "of",
                "to",
                "label",
                "says",
                "nouns",
                "fellows",
                "literal",
                "single",
                "lenient",
                "inverse",
                "rivals",
                "asked",
                *_STORED,
            )
            self.relate(name, table, self.one_of(table, "to", self.types, "type"))
        for name, table in root.tables("attributes"):
            table.allow(
                *("of", "kind", "label", "says", "search", "names", "nouns", "holders"),
                *("more", "less", "adjectives", "verbs", "prepositions", "units", "prefixed", *_STORED),
            )
            if name in self.types or name in self.relations:
                table.fault((), f"{name} is a type or relation already", "Give the attribute another name.")
            self.relate(name, table, name)
            self.types[name] = Type(
                name,
                self.relations[name].label,
                self.relations[name].noun,
                self.one_of(table, "kind", _KINDS, "kind") if "kind" in table.data else "text",
                search=self.one_of(table, "search", searches, "search") if "search" in table.data else "",
                names=table.get("names", False),
                units=tuple(map(fold, table.texts("units"))),
                prefixed=table.get("prefixed", False),
            )
        for name, table in root.tables("searches"):
            fields = table.allow("of", "fields", "says").texts("fields")
            fields = tuple(f for f in fields if self.check(table, "fields", f, self.relations, "relation"))
            of = self.one_of(table, "of", self.types, "type")
            self.searches[name] = Search(of, fields, self.template(table, "says", "with {}"))

    def relate(self, name: str, table: Table, end: str) -> None:
        link = Link(name, self.one_of(table, "of", self.types, "type"), end)
        noun = next(iter(table.texts("nouns")), "")
        says = self.template(table, "says", f"with {noun or name} {{}}")
        single = table.get("single", table.get("kind", "") == "date")
        self.relations[name] = Relation(
            link,
            table.get("label", name),
            says,
            noun or name,
            table.get("literal", False),
            single,
            table.get("lenient", False),
            table.texts("rivals"),
            tuple(map(fold, table.texts("asked"))),
            next(iter(table.texts("inverse")), ""),
        )

    def link(self, table: Table, key: str, written: str = "") -> Link:
        written = written or table.required(key)
        name = written.removeprefix("^")
        if not name or not self.check(table, key, name, self.relations, "relation"):
            return _NO_LINK
        return self.relations[name].link.inverse if written != name else self.relations[name].link

    def sense(self, table: Table, key: str, written: Any) -> Sense:
        data = written if isinstance(written, dict) else {"link": written}
        spec = Table(table.document, (*table.path, key), data).allow("link", "weight", "also", *_OPTIONS)
        path = tuple(self.link(table, key, step) for step in spec.required("link").split(".") if step)
        for before, after in zip(path, path[1:], strict=False):
            if before.end != after.start and _NO_LINK not in (before, after):
                message = f"{before.relation} leads to a {before.end}, where {after.relation} does not start"
                table.fault((key,), message, "Put ^ before a relation to follow it backwards.")
        start, end = (path[0].start, path[-1].end) if path else (self.main, self.main)
        if len(data) == 1:
            return Sense(path, start, end)
        flags = {name: spec.get(name, _OPTIONS[name]) for name in data if name in _OPTIONS}
        also = tuple(self.link(table, key, name) for name in spec.texts("also"))
        return Sense(path, start, end, self.degree(spec), also=also, **flags)

    def sense_list(self, table: Table, key: str) -> tuple[Sense, ...]:
        return tuple(self.sense(table, key, written) for written in table.get(key, []))

    def senses(self, table: Table) -> Senses:
        return {fold(word): self.sense_list(table, word) for word in table.data}

    @staticmethod
    def add(senses: dict[str, list[T]], table: Table, key: str, sense: T) -> None:
        for word in table.texts(key):
            senses[fold(word)].append(sense)

    def type_words(self, name: str, table: Table) -> None:
        if "time" in table.data:
            self.link(table, "time")
        owner = self.link(table, "through").inverse if "through" in table.data else None
        self.add(self.nouns, table, "nouns", Noun(name, owner))

    def relation_words(self, name: str, table: Table) -> None:
        for rival in table.texts("rivals"):
            self.link(table, "rivals", rival)
        owner = self.relations[name].link.inverse
        self.add(self.nouns, table, "nouns", Noun(owner.start, owner, role=True))
        self.add(self.nouns, table, "fellows", Noun(owner.start, owner, role=True, fellow=True))
        self.add(self.nouns, table, "inverse", Noun(owner.end, owner.inverse, role=True))

    def attribute_words(self, name: str, table: Table) -> None:
        link = self.relations[name].link
        sense = Sense.of(link)
        self.add(self.nouns, table, "nouns", Noun(name, link.inverse, role=True))
        self.add(self.nouns, table, "units", Noun(name, link.inverse, role=True))
        self.add(self.nouns, table, "holders", Noun(link.start, having=link))
        for key, effect in (("more", "more"), ("less", "less"), ("adjectives", "has")):
            self.add(self.adjectives, table, key, Adjective(link.start, effect, link))
        self.add(self.verbs, table, "verbs", Verb((sense, Sense.of(link.inverse))))
        self.add(self.prepositions, table, "prepositions", replace(sense, known=True))

    def subtype(self, table: Table) -> None:
        names = table.allow("nouns", "link", "search", "or_search", "is", "prepositions").texts("is")
        prepositions = self.senses(table.table("prepositions"))
        if "search" in table.data:
            search = self.one_of(table, "search", self.searches, "search")
            of = self.searches[search].of if search in self.searches else ""
            noun = Noun(of, terms=(search, names), prepositions=prepositions)
        elif prepositions and self.main and not names:
            noun = Noun(self.main, prepositions=prepositions)
        else:
            link = self.link(table, "link")
            search = (
                self.one_of(table, "or_search", self.searches, "search") if "or_search" in table.data else ""
            )
            noun = Noun(link.start, kinds=(link, names), prepositions=prepositions, or_search=search)
        self.add(self.nouns, table, "nouns", noun)

    def types_in(self, table: Table, key: str) -> tuple[str, ...]:
        return tuple(name for name in table.texts(key) if self.check(table, key, name, self.types, "type"))

    def adjective(self, table: Table) -> None:
        table.allow("words", "idle", "counts", "link", "lacks", "above", "below", "is", "count", "or_more")
        senses = [
            Adjective(name, effect) for effect in ("idle", "counts") for name in self.types_in(table, effect)
        ]
        for key, effect in (("link", "has"), ("lacks", "lacks")):
            if key in table.data:
                link = self.link(table, key)
                number = table.get("count", 0), table.get("or_more", False)
                senses.append(Adjective(link.start, effect, link, tuple(self.bounds(table)), *number))
        for sense in senses:
            self.add(self.adjectives, table, "words", sense)

    def bounds(self, table: Table) -> Iterator[Condition]:
        """What an adjective wants of the value at the end of its link."""
        limits: dict[str, Operator] = {"above": "gt", "below": "lt"}
        for key in (key for key in limits if key in table.data):
            yield Compare(
                limits[key], table.data[key] if type(table.data[key]) is float else table.get(key, 0)
            )
        yield from [one_named(names)] if (names := table.texts("is")) else ()

    @staticmethod
    def irregular(table: Table) -> Iterator[tuple[str, str, str]]:
        for feature in table.allow("plural", "past", "pastpart", "comparative", "superlative").data:
            forms = table.table(feature)
            yield from ((fold(forms.get(base, "")), fold(base), feature) for base in forms.data)

    def verb(self, table: Table) -> None:
        table.allow(
            *("words", "deeds", "frames", "subjects", "objects"),
            *("object", "implied", "owning", "prepositions"),
        )
        verb = Verb(
            tuple(frame for frame in self.sense_list(table, "frames") if frame.path),
            self.types_in(table, "subjects"),
            self.types_in(table, "objects"),
            self.one_of(table, "object", _OBJECTS, "setting") if "object" in table.data else "optional",
            table.get("implied", False),
            table.get("owning", False),
            self.senses(table.table("prepositions")),
        )
        self.add(self.verbs, table, "words", verb)
        for word in table.texts("words")[:1]:
            self.deeds |= {fold(noun): fold(word) for noun in table.texts("deeds")}

    def makers(self, table: Table) -> Makers | None:
        if not table.allow("preposition", "topic", "link", "rival").data:
            return None
        return Makers(
            table.required("preposition"), *(self.link(table, key) for key in ("topic", "link", "rival"))
        )


def load_domain(path: PathLike) -> Domain:
    document = Document(path)
    domain = _Reader(document.root).domain()
    document.finish()
    return domain
