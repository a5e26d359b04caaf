"""The tests that a record has the words of a term in its title or within one heading."""

from collections.abc import Sequence

from ...query.algebra import AnyOf, Condition, Link, Matches, Related, Things
from . import schema, searches
from .layout import Layout, OneOf, Worded

_BEST = " (best field)"
_INDEXED = " (indexed fields)"
_READ = 2_500  # doubtful records, up to which their own words are read


def _fields(sql: Layout, condition: Matches) -> tuple[str, ...]:
    name = condition.search.removesuffix(_INDEXED)
    fields = sql.state.fields[name.removesuffix(_BEST)][: 1 if name.endswith(_BEST) else None]
    return fields if name == condition.search else tuple(f for f in fields if f in schema.SEARCHED)


def by_field(sql: Layout, condition: Condition) -> Condition:
    """A search, with each of its fields that `record_words` lacks as a condition of its own."""
    if not isinstance(condition, Matches):
        return condition
    if not (fields := _fields(sql, condition)):
        return OneOf(())
    links = [Link(f, "record", schema.LINKS.get(f, f)) for f in fields if f not in schema.SEARCHED]
    if not links:
        return condition
    each: list[Condition] = [Related(link, Things(link.end, (Worded(condition.terms),))) for link in links]
    each += [Matches(condition.search + _INDEXED, condition.terms)] * (len(links) < len(fields))
    return AnyOf(tuple((one,) for one in each))


def in_best_field(sql: Layout, condition: Condition) -> Condition:
    """A search of several fields, in the first of them only."""
    if isinstance(condition, Matches) and _fields(sql, condition)[1:]:
        return Matches(condition.search + _BEST, condition.terms)
    return condition


def search(sql: Layout, condition: Matches) -> searches.Search:
    return searches.of_text(_fields(sql, condition), condition.terms)


def _has_heading(key: str, fields: Sequence[str], tables: str, test: str) -> str:
    relations = ", ".join(f"'{field}'" for field in fields)
    return f"EXISTS (SELECT 1 FROM {tables} WHERE record = {key} AND relation IN ({relations}) AND {test})"


def read(sql: Layout, key: str, condition: Matches) -> str:
    """By the record's own words, for a few records. To ask the index about one may cost a whole search."""

    def has(forms: Sequence[str]) -> str:
        return " OR ".join(f"instr(' ' || words || ' ', {sql.bind(f' {form} ')})" for form in forms)

    terms = (" AND ".join(f"({has(forms)})" for forms in term.words) for term in condition.terms)
    fields, test = _fields(sql, condition), f"({' OR '.join(terms)})"
    in_heading = _has_heading(key, fields, "links CROSS JOIN headings ON headings.key = heading", test)
    in_title = f"EXISTS (SELECT 1 FROM titles WHERE titles.key = {key} AND {test})"
    return f"({in_title} OR {in_heading})" if "title" in fields else in_heading


def in_index(sql: Layout, key: str, condition: Matches) -> str:
    """By sets that are made once, for many records."""
    found = search(sql, condition)
    hit = sql.in_index(key, "record_words", found.query)
    return hit if found.exact else f"({hit} AND {in_one_field(sql, key, condition)})"


def in_one_field(sql: Layout, key: str, condition: Matches) -> str:
    """For many records that have the words somewhere. Only those that have them apart are in doubt."""
    fields = _fields(sql, condition)
    scattered = searches.scattered(fields, condition.terms)
    if not (doubtful := sql.state.hits(scattered, _READ)):
        return "1"
    sure = [f"NOT {sql.in_index(key, 'record_words', scattered)}"]
    if doubtful < _READ:
        return f"({sure[0]} OR {read(sql, key, condition)})"
    if "title" in fields:
        sure.append(sql.in_index(key, "record_words", searches.of_text(["title"], condition.terms).query))
    heading = sql.in_index("+heading", "heading_words", searches.any_term(condition.terms))
    return f"({' OR '.join(sure)} OR {_has_heading(key, fields, 'links', heading)})"
