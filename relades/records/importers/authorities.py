"""See-references from a library's MARC authority records, or from a SKOS vocabulary."""

import json
import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...base.errors import LimitError, ReladesError
from ...base.files import PathLike
from ...base.text import key
from . import formats, json_objects, json_records
from .decoding import as_text
from .marc_fields import heading
from .marc_parts import Field, Marc
from .reading import Reading
from .report import ImportReport

MAX_SKOS = 20_000_000  # bytes; a vocabulary is read into memory whole
_JSON_LD = re.compile(r'\[?\s*\{\s*"')
_FOREIGN = 2


class Reference(NamedTuple):
    term: str
    heading: str


def _wordings(field: Field) -> list[str]:
    """A heading as people type it. A person's name has no dates, and comes in both orders."""
    if field.tag[1:] != "00" or field.each("tvxyz"):
        return [heading(replace(field, subfields=[pair for pair in field.subfields if pair[0] != "i"]))]
    surname, comma, given = (name := field.text("ab")).partition(", ")
    return [name, f"{given} {surname}"] if comma else [name]


def _bare(field: Field) -> Field:
    return replace(field, subfields=[("a", field.text("a"))])


def _from_marc(marc: Marc) -> Iterator[Reference]:
    fields = [field for tag, tagged in sorted(marc.tagged.items()) for field in tagged]
    main = next((field for field in fields if field.tag.startswith("1")), None)
    if main is None:
        return
    if main.tag not in ("100", "110", "111", "130") and main.each("a") and main.each("b"):
        yield Reference(main.text("b"), main.text("a"))  # a heading in two languages
        main = _bare(main)
    is_local = "100" < main.tag < "110"  # MARC has no such tags, so their other subfields mean nothing sure
    for field in (field for field in fields if field.tag.startswith("4")):
        terms = _wordings(_bare(field) if is_local else field)
        yield from (Reference(term, _wordings(main)[0]) for term in terms)


def _distance(tag: str | None, wanted: str | None) -> int:
    """How far a label's language is from the one wanted: "en" and "en-GB" will do for "en-US" at need."""
    if not tag or not wanted or (own := tag.lower()) == (asked := wanted.lower().replace("_", "-")):
        return 0
    return _FOREIGN if own.split("-")[0] != asked.split("-")[0] else int("-" in asked)


def _has_remote_context(text: str, file: str) -> bool:
    """rdflib would fetch a context that is given by its address."""
    remote: list[bool] = []

    def note(pairs: list[tuple[str, object]]) -> dict[str, object]:
        contexts = (value for name, value in pairs if name in ("@context", "@import"))
        remote.extend(
            not isinstance(one, dict | None) for c in contexts for one in (c if isinstance(c, list) else [c])
        )
        return {}

    try:
        json.loads(text, object_pairs_hook=note)
    except (ValueError, RecursionError) as error:
        raise ReladesError(f"{file} is not JSON that can be read: {error}.") from None
    return any(remote)


def _from_skos(reading: Reading, language: str | None) -> Iterator[Reference]:
    from rdflib import OWL, SKOS, Graph, Literal, URIRef
    from rdflib.term import Node

    file = reading.report.file
    if len(reading.head(MAX_SKOS + 1)) > MAX_SKOS:
        raise LimitError(f"{file} is larger than the limit of {MAX_SKOS // 10**6} MB for a SKOS vocabulary.")
    with as_text(reading) as opened:
        text = opened.read().strip("\x1a \t\n")
    is_json = bool(_JSON_LD.match(text))
    if is_json and _has_remote_context(text, file):
        raise ReladesError(
            f"{file} takes its @context from elsewhere, which relades does not fetch. Save it as Turtle."
        )
    is_xml = bool(re.match(r"<(?:\?xml|!|[\w:]+[\s>])", text))
    if is_xml and "<!ENTITY" in text:
        raise ReladesError(f"{file} declares XML entities, which relades does not expand. Save it as Turtle.")
    logging.getLogger("rdflib").setLevel(logging.CRITICAL)
    try:
        notation = "json-ld" if is_json else "xml" if is_xml else "turtle"
        graph = Graph().parse(data=re.sub(r"^<\?xml[^>]*>", "", text), format=notation)
    except Exception as error:  # each of rdflib's parsers has errors of its own
        why = " ".join(str(error).split())[:200]
        raise ReladesError(
            f"{file} is neither MARC authority records nor SKOS in Turtle, RDF/XML or JSON-LD: {why}"
        ) from None
    literal_form = URIRef("http://www.w3.org/2008/05/skos-xl#literalForm")

    def labels(concept: Node, kind: str) -> list[Literal]:
        extended = graph.objects(concept, URIRef(f"http://www.w3.org/2008/05/skos-xl#{kind}"))
        found = [
            *graph.objects(concept, SKOS[kind]),
            *(f for label in extended for f in graph.objects(label, literal_form)),
        ]
        return sorted(label for label in found if isinstance(label, Literal))

    for concept in sorted(set(graph.subjects()), key=str):
        if str(graph.value(concept, OWL.deprecated)).lower() == "true":
            continue
        preferred = labels(concept, "prefLabel")
        best = min((_distance(label.language, language) for label in preferred), default=0)
        targets = [label for label in preferred if _distance(label.language, language) == best < _FOREIGN]
        reading.report.added += bool(targets)
        for label in [*preferred, *labels(concept, "altLabel"), *labels(concept, "hiddenLabel")]:
            yield from (Reference(str(label), str(target)) for target in targets)


def _references(reading: Reading, language: str | None) -> Iterator[Reference]:
    report, kind = reading.report, formats.sniff(reading)
    head = reading.head()
    is_rdf = kind == "marcxml" and b"datafield" not in head
    is_rdf |= kind == "json" and any(key in head for key in (b'"@context"', b'"@graph"', b'"@id"'))
    if is_rdf or kind not in (*formats.MARC_READERS, "json"):
        report.format = "skos"
        yield from _from_skos(reading, language)
        return
    report.format = kind
    in_json = (
        (where, json_records.marc_of({"fields": [], **data})) for where, data in json_objects.objects(reading)
    )
    for where, marc in in_json if kind == "json" else formats.MARC_READERS[kind](reading):
        if marc.leader[6] != "z":
            report.skip(where, "it is not an authority record")
        elif marc.leader[5] in "dsx":
            report.skip(where, "it is marked as deleted", bad=False)
        else:
            report.added += 1
            yield from _from_marc(marc)


def glossary_from(path: PathLike, report: ImportReport, language: str | None = None) -> tuple[str, int]:
    """The text of a micro-glossary, and its number of see-references. `report.added` counts the headings."""
    see: dict[str, tuple[str, list[str]]] = {}
    with formats.opened(path) as (_, file):
        try:
            for term, target in _references(Reading(file, report), language):
                if key(term) and key(target) and key(term) != key(target):
                    see.setdefault(key(term), (term, []))[1].append(target)
        except (TypeError, AttributeError, KeyError):
            raise ReladesError(f"{path} has a MARC-in-JSON record of the wrong shape.") from None
    if not see:
        why = "".join(f" At {where}: {why}." for where, why in report.problems[:1])
        raise ReladesError(
            f"{path} has no see-references{f' to headings in {language}' * bool(language)}.{why}"
        )

    def quoted(text: str) -> str:
        return json.dumps(re.sub("[\x7f\ud800-\udfff]", "", text), ensure_ascii=False)

    lines = [f"name = {quoted(report.source)}", "", "[see]"]
    lines += [
        f"{quoted(term)} = [{', '.join(map(quoted, dict.fromkeys(targets)))}]"
        for term, targets in sorted(see.values())
    ]
    return "\n".join(lines) + "\n", len(see)
