"""Reads a domain file. docs/domain-files.md describes the keys."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

from ..base.errors import nearest
from ..base.files import PathLike, shipped
from ..base.frozen import replace
from ..base.settings import Document, Table
from ..base.text import fold
from .algebra import Compare, Condition, Link, Operator, Related, Things, one_named
from .domain import (
    Adjective,
    Degree,
    Domain,
    Habits,
    Makers,
    Noun,
    OwnOrder,
    Relation,
    Search,
    Sense,
    Senses,
    Series,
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
            *("features", "labels", "synonyms", "sequence", "orders", "headings"),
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
        # A kind is called by its first noun, whatever else the others mean.
        for table in root.rows("subtypes"):
            is_plain = "link" in table.data and table.data.keys().isdisjoint(("needs", "weight"))
            self.nouns.update({fold(noun): [] for noun in table.texts("nouns")[:1] if is_plain})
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
        whole = root.table("whole").allow("nouns", "prepositions", "holders", "personal", "impersonal")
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
            personal=tuple(self.link(whole, "personal", name).relation for name in whole.texts("personal")),
            impersonal=self.types_in(whole, "impersonal"),
            sequence=self.sequence(root.table("sequence")),
            orders=tuple(map(self.order, root.rows("orders"))),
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
                *("table", "key", "name", "aliases", "listed_as_owners"),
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
                listed_as_owners=table.get("listed_as_owners", False),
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
                "also",
                *_STORED,
            )
            self.relate(name, table, self.one_of(table, "to", self.types, "type"))
        for name, table in root.tables("attributes"):
            table.allow(
                *("of", "kind", "label", "says", "search", "names", "nouns", "holders"),
                *("more", "less", "adjectives", "verbs", "prepositions", "units", "prefixed", *_STORED),
                *("by_day", "stands_in_for", "years", "counted_by", "also"),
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
                by_day=table.get("by_day", False),
                years=table.get("years", ""),
                counted_by=table.get("counted_by", ""),
            )
        for name, table in root.tables("searches"):
            fields = table.allow("of", "fields", "says", "wider").texts("fields")
            fields = tuple(f for f in fields if self.check(table, "fields", f, self.relations, "relation"))
            of = self.one_of(table, "of", self.types, "type")
            wider = self.one_of(table, "wider", searches, "search") if "wider" in table.data else ""
            self.searches[name] = Search(of, fields, self.template(table, "says", "with {}"), wider)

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
            table.texts("also"),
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
        for key in ("rivals", "also"):
            for other in table.texts(key):
                self.link(table, key, other)
        owner = self.relations[name].link.inverse
        self.add(self.nouns, table, "nouns", Noun(owner.start, owner, role=True))
        self.add(self.nouns, table, "fellows", Noun(owner.start, owner, role=True, fellow=True))
        self.add(self.nouns, table, "inverse", Noun(owner.end, owner.inverse, role=True))

    def attribute_words(self, name: str, table: Table) -> None:
        link = self.relations[name].link
        sense = Sense.of(link)
        for other in table.texts("also"):
            self.link(table, "also", other)
        self.add(self.nouns, table, "nouns", Noun(name, link.inverse, role=True))
        self.add(self.nouns, table, "units", Noun(name, link.inverse, role=True))
        self.add(self.nouns, table, "holders", Noun(link.start, having=link))
        for key, effect in (("more", "more"), ("less", "less"), ("adjectives", "has")):
            self.add(self.adjectives, table, key, Adjective(link.start, effect, link))
        self.add(self.verbs, table, "verbs", Verb((sense, Sense.of(link.inverse))))
        self.add(self.prepositions, table, "prepositions", replace(sense, known=True))
        for key in table.data.keys() & {"years", "counted_by"}:
            self.link(table, key)
        if "stands_in_for" in table.data:
            others = self.root.table("attributes")
            self.borrowed_words(
                link, others.table(self.one_of(table, "stands_in_for", others.data, "attribute"))
            )

    def borrowed_words(self, link: Link, table: Table) -> None:
        """Another attribute's words, for a source that lacks that one."""
        for key in ("nouns", "units"):
            self.add(self.nouns, table, key, Noun(link.end, link.inverse, role=True, fallback=True))
        for effect in ("more", "less"):
            self.add(self.adjectives, table, effect, Adjective(link.start, effect, link, fallback=True))

    def subtype(self, table: Table) -> None:
        table.allow(
            "nouns",
            "link",
            "search",
            "or_search",
            "is",
            "prepositions",
            "needs",
            "weight",
            "at_end_of",
            "counted_as",
            "beside",
        )
        names = table.texts("is")
        prepositions = self.senses(table.table("prepositions"))
        if "search" in table.data:
            search = self.one_of(table, "search", self.searches, "search")
            of = self.searches[search].of if search in self.searches else ""
            noun = Noun(of, terms=(search, names), prepositions=prepositions)
        elif "at_end_of" in table.data:
            owner = self.link(table, "at_end_of").inverse
            noun = Noun(owner.start, owner, role=True, prepositions=prepositions)
        elif "counted_as" in table.data:
            beside = tuple(self.link(table, "beside", name).relation for name in table.texts("beside"))
            noun = Noun(self.main, counted_as=self.link(table, "counted_as"), beside=beside)
        elif prepositions and self.main and not names:
            noun = Noun(self.main, prepositions=prepositions)
        else:
            link = self.link(table, "link")
            search = (
                self.one_of(table, "or_search", self.searches, "search") if "or_search" in table.data else ""
            )
            noun = Noun(link.start, kinds=(link, names), prepositions=prepositions, or_search=search)
        noun = replace(noun, needs=table.get("needs", ""), weight=self.degree(table))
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
            *("by_owner", "by_nobody", "link", "is", "above", "below"),
            *("progressive", "quoting", "sequence", "since", "impersonal", "weight"),
        )
        verb = Verb(
            tuple(frame for frame in self.sense_list(table, "frames") if frame.path),
            self.types_in(table, "subjects"),
            self.types_in(table, "objects"),
            self.one_of(table, "object", _OBJECTS, "setting") if "object" in table.data else "optional",
            table.get("implied", False),
            table.get("owning", False),
            self.senses(table.table("prepositions")),
            table.get("by_owner", False),
            table.get("by_nobody", False),
            (self.mark(table),) if "link" in table.data else (),
            table.get("progressive", False) if "progressive" in table.data else None,
            table.get("quoting", False),
            table.get("sequence", False),
            self.link(table, "since") if "since" in table.data else None,
            table.get("impersonal", False),
            self.degree(table),
        )
        self.add(self.verbs, table, "words", verb)
        for word in table.texts("words")[:1]:
            self.deeds |= {fold(noun): fold(word) for noun in table.texts("deeds")}

    def mark(self, table: Table) -> Related:
        link = self.link(table, "link")
        return Related(link, Things(link.end, tuple(self.bounds(table))))

    def order(self, table: Table) -> OwnOrder:
        words = table.allow("words", "link", "is", "by").texts("words")
        return OwnOrder(tuple(map(fold, words)), self.mark(table), self.link(table, "by"))

    def sequence(self, table: Table) -> Series | None:
        if not table.allow("within", "by").data:
            return None
        return Series(self.link(table, "within"), self.link(table, "by"))

    def makers(self, table: Table) -> Makers | None:
        if not table.allow("preposition", "topic", "link", "rival").data:
            return None
        return Makers(
            table.required("preposition"), *(self.link(table, key) for key in ("topic", "link", "rival"))
        )


def load_domain(path: PathLike, extend: Callable[[dict[str, Any]], dict[str, Any]] = dict) -> Domain:
    """`extend` may add to what the file says."""
    document = Document(path)
    domain = _Reader(Table(document, (), extend(document.root.data))).domain()
    document.finish()
    return domain
