"""A domain file as LDC's dictionary and compatibility tuples."""

from collections.abc import Iterator

from ...base.files import PathLike
from ...query.domain import Domain, Verb
from ...query.domain_file import load_domain
from ...query.vocabulary import rulebook_for
from ...syntax.lexicon.dictionary import Entry as Form
from .commands import NIL, Entry, Pairs

Row = tuple[str, ...]

_VERB_FORMS = {"past": "Ved", "pastpart": "Ven", "ing": "Ving"}
_DEGREES = {"comparative": "Compar", "superlative": "Super"}


def _root(base: str) -> str:
    return base.replace(" ", "-")


def _meanings(form: Form, domain: Domain) -> Iterator[tuple[str, Pairs]]:
    """The parts of speech that a form of the English lexicon has in LDC, with their features."""
    if form.category == "N" and form.base in domain.nouns:
        types = tuple(dict.fromkeys(noun.type for noun in domain.nouns[form.base]))
        number = ("plural",) if "plural" in form.features else ("sing",)
        yield "Noun", (("nt", types), ("sp", ("sing", "plural") if "invariant" in form.features else number))
    elif form.category == "ADJ" and form.base in domain.adjectives:
        types = tuple(dict.fromkeys(adjective.type for adjective in domain.adjectives[form.base]))
        yield (
            next((part for name, part in _DEGREES.items() if name in form.features), "Adj"),
            (("nt", types),),
        )
    elif form.category == "V" and form.base in domain.verbs:
        yield from ((part, ()) for name, part in _VERB_FORMS.items() if name in form.features)
        if form.form == form.base:
            yield from (("Vinf", ()), ("Vpres", (("vsp", ("plural",)),)))
        elif "present" in form.features:
            yield "Vpres", (("vsp", ("sing",)),)


def _case_frames(root: str, verb: Verb) -> Iterator[Row]:
    """A verb's prepositions start from the centre of its clause, which is the third of each core."""
    cores = [(frame.start, frame.end, frame.to_subject.start) for frame in verb.frames]
    cores += [(subject, NIL, subject) for subject in verb.subjects]
    cores += [(NIL, thing, thing) for thing in verb.objects]
    for subject, thing, centre in cores:
        objects = {"optional": [thing, NIL], "absent": [NIL]}.get(verb.object, [thing])
        phrases = [
            (word, s.end) for word, senses in verb.prepositions.items() for s in senses if s.start == centre
        ]
        for its in objects if subject != NIL else [thing]:
            yield from ((subject, root, its, NIL, _root(word), end) for word, end in [(NIL, NIL), *phrases])


def _triples(domain: Domain) -> Iterator[Row]:
    for word, senses in domain.prepositions.items():
        yield from ((sense.start, _root(word), sense.end) for sense in senses)
    for noun in (noun for senses in domain.nouns.values() for noun in senses):
        yield from [(noun.type, "of", noun.owner.end)] if noun.owner else []
        yield from (
            (noun.type, _root(word), s.end) for word, senses in noun.prepositions.items() for s in senses
        )


def prepared(path: PathLike) -> tuple[list[tuple[str, Entry]], dict[str, list[Row]]]:
    """The dictionary, inflected by the English lexicon; and each type of tuples, under its columns."""
    domain = load_domain(path)
    frames = [
        row
        for word, verbs in domain.verbs.items()
        for verb in verbs
        for row in _case_frames(_root(word), verb)
    ]
    triples = list(_triples(domain))
    meanings = [
        (written, part, form.base, features)
        for written, forms in rulebook_for(domain).lexicon.forms.items()
        for form in forms
        for part, features in _meanings(form, domain)
    ]
    prepositions = sorted(({row[1] for row in triples} | {row[4] for row in frames}) - {NIL, ""})
    meanings += [(root.replace("-", " "), "Prep", root, ()) for root in prepositions]
    entries = [
        (written.split()[0], Entry(part, _root(base), features, tuple(written.split()[1:])))
        for written, part, base, features in meanings
    ]
    return entries, {
        "Relinfo": [("Subj", "Verb", "Obj", "Part", "Prep", "Arg"), *frames],
        "Prepinfo": [("Head", "Prep", "Arg"), *triples],
    }
