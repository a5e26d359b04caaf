"""Where a catalogue keeps each type and relation of the algebra, and the plain tests of a key."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...query.algebra import Condition, Link, OfKind, Related, Term, way_back
from ...records.record import field_table
from ..sql import Rows, Statement
from . import indexing, schema, searches
from .copies import OF_A_COPY
from .further import COPIES, COPY_LINKS
from .lookup import Found, beginning, quoted


class OneOf(Condition):
    """The thing has one of these keys."""

    keys: tuple[int, ...]


class Worded(Condition):
    """The heading has all the words of one of these terms."""

    terms: tuple[Term, ...]


class State(NamedTuple):
    """A catalogue as it stands: how to run SQL and find names, what each search looks in, and its kinds."""

    run: Callable[[str, Sequence[object]], list[Any]]
    find: Callable[[str, str, str | None], Found]
    hits: Callable[[str, int], int]  # of a search of `record_words`, up to a bound
    fields: dict[str, tuple[str, ...]]
    kinds: dict[int, int]  # the number of records under each key, with 0 for no kind
    further: schema.Store  # with those of its further fields that the reader may see
    has_copies: bool = False

    def store(self, name: str) -> schema.Store:
        """Where a relation or a type is kept. One that is nowhere has no rows in the main store."""
        return self.further if name in self.further.fields else schema.MAIN

    def is_value(self, type_name: str) -> bool:
        """Whether the things of a type are their own keys."""
        return type_name in schema.COLUMNS or type_name in self.further.numbers


class Layout(Statement):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state

    def of_type(self, type_name: str) -> Rows:
        if type_name == "record":
            return Rows("facts", "key", "key")
        if type_name == "copy":
            return Rows(COPIES, "key", "key")
        if type_name == "opening":
            return Rows("phrases", "phrase", "phrase", "{}.type = 'record'", repeats=True)
        if type_name in schema.NUMBERS:
            return Rows("tallies", "heading", "heading", f"{{}}.relation = '{type_name}'", repeats=True)
        if type_name in self.state.further.numbers:
            links = self.state.further.links
            if self.state.has_copies and type_name in field_table().of_copies:  # a record has their sum
                each = (f"SELECT relation, heading FROM {table}" for table in (links, COPY_LINKS))
                links = f"({' UNION ALL '.join(each)})"
            return Rows(links, "heading", "heading", f"{{}}.relation = '{type_name}'", repeats=True)
        if type_name == "title":
            return Rows("titles", "title", "title", repeats=True)
        only = f"{{0}}.type = '{type_name}'"
        if type_name == "person":  # not the subjects that only may be persons
            in_a_role = f"SELECT 1 FROM links WHERE relation IN {schema.ROLES} AND heading = {{0}}.key"
            only += f" AND EXISTS ({in_a_role})"
        return Rows(self.state.store(type_name).headings, "key", "name", "+" + only)

    def of_relation(self, relation: str) -> Rows:
        if relation == "opening":  # from a record to the phrases of its title
            return Rows("phrases", "key", "phrase", "{}.type = 'record'")
        if relation == "copy":
            return Rows(COPIES, "record", "key")
        if (field := relation.removeprefix(OF_A_COPY)) != relation:
            return Rows(COPY_LINKS, "copy", "heading", f"{{}}.relation = '{field}'")
        if relation in schema.COLUMNS:
            return Rows(schema.COLUMNS[relation], "key", relation, f"{{}}.{relation} IS NOT NULL")
        return Rows(self.state.store(relation).links, "record", "heading", f"{{}}.relation = '{relation}'")

    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str:
        if type_name == "opening":
            least, beyond = map(self.bind, beginning(text))
            return f"({key} >= {least} AND {key} < {beyond})"
        found = self.state.find(text, type_name, via.relation if via else None)
        if found.search:
            return self.in_index(key, self.state.store(type_name).words, found.search)
        return self._one_of(key, found.keys)

    def in_index(self, key: str, index: str, query: str) -> str:
        return f"{key} IN (SELECT rowid FROM {index}({self.bind(query)}))"

    def _one_of(self, key: str, keys: Sequence[int]) -> str:
        if len(keys) == 1:
            return f"{key} = {self.bind(keys[0])}"
        return f"{key} IN (SELECT value FROM json_each({self.bind(str(list(keys)))}))"

    def test(self, key: str, type_name: str, condition: Condition, via: Link | None) -> str:
        match condition:
            case Related() if via and condition == way_back(via):
                return "1"
            case OneOf(keys):
                return self._one_of(key, keys)
            case Worded(terms):
                search = f"{quoted(indexing.tag(type_name))} AND ({searches.any_term(terms)})"
                return self.in_index(key, self.state.store(type_name).words, search)
            case OfKind(link=Link(relation="kind")):
                return f"(SELECT kind FROM facts WHERE facts.key = {key}) IN {self.kinds_in_sql(condition)}"
        return super().test(key, type_name, condition, via)

    def kinds(self, condition: OfKind) -> list[int]:
        """The keys of the kinds that a condition admits, with 0 for none."""
        found = (self.state.find(name, "kind", "kind") for name in condition.names)
        return [0, *(key for some in found for key in some.keys)]

    def kinds_in_sql(self, condition: OfKind) -> str:
        return f"({', '.join(map(str, self.kinds(condition)))})"
