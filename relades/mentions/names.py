"""Text as a name: how the data bears it out, and when it is more likely no name at all."""

from collections.abc import Iterable
from itertools import groupby, takewhile

from ..base.text import words
from ..query.algebra import Link
from ..query.domain import Domain
from ..query.fit import Fit
from .asking_words import asking_words, is_part_of_a_phrase
from .doubts import Doubts, doubt
from .runs import Scanned, Text, once
from .texts import doubts_of

PARTICLE = 5  # the most letters of a "van" or a "della"


def _overruns_a_name(scanned: Scanned, text: Text, type_name: str, via: Link | None) -> bool:
    """Whether an unknown name is a known one with other words beside it: "Treasure Island end"."""
    capitals = [at for at in range(text.first, text.stop) if scanned.is_set_off(at)]
    inside = [Text(capitals[0], capitals[-1] + 1)] if capitals else []
    if not scanned.domain.types[type_name].titled:
        inside += [Text(text.first, stop) for stop in range(text.first + 2, text.stop)]
    spelt_out = (
        typed for part in inside if max(map(len, words(typed := scanned.phrase(part))), default=0) > 1
    )
    return any(scanned.evidence.name(typed, type_name, via).fit is Fit.WHOLE for typed in spelt_out)


def _is_part_of_a_list(scanned: Scanned, text: Text) -> bool:
    """In "Eliot, Hardy or Wilde", the first two are not one name."""
    sentence = scanned.sentence
    after = takewhile(
        lambda at: sentence.is_open(at - 1) or sentence.has(at - 1, "comma"),
        range(text.stop, len(sentence.tokens)),
    )
    goes_on = any(sentence.has(at, "or") or sentence.has(at, "and") for at in after)
    return goes_on and any(sentence.has(at, "comma") for at in range(text.first, text.stop))


def _reads_as_grammar(scanned: Scanned, text: Text) -> bool:
    asking, sentence = asking_words(scanned, text), scanned.sentence
    describes = sentence.has(text.first, "adjectival") or sentence.has(text.first, "calling")
    return asking.has_verb or (text.is_one_word and bool(asking.doubts or describes))


def _begins_unlike_a_name(scanned: Scanned, text: Text, titled: bool) -> bool:
    """It has a small word before its capitals, or is "the second one" with no list to be second in."""
    sentence, capitals = scanned.sentence, list(filter(scanned.is_set_off, text.places))
    opening = next(at for at in text.places if not sentence.has(at, "article") or at == text.stop - 1)
    if not capitals:
        return sentence.has(text.stop - 1, "listed") and sentence.has(opening, "as=ord")
    first = sentence.tokens[opening].text
    particle = not titled and sentence.has(opening, "unknown") and len(first) <= PARTICLE
    return first.islower() and opening < capitals[0] and not particle


def _reads_as_a_description(scanned: Scanned, text: Text) -> bool:
    """ "Longest rivers", "Smith 1990", "someone in Paris"."""
    sentence, asking = scanned.sentence, asking_words(scanned, text)
    last = sentence.readings[text.stop - 1]
    plural = any(word.base in scanned.domain.nouns and "plural" in word.features for word in last)
    ranked = any(sentence.has(at, "superlative") for at in text.places[:-1])
    if (plural or ranked) and not any(map(scanned.is_set_off, text.places)):
        return True
    dated = not text.is_one_word and sentence.has(text.stop - 1, "year")
    return dated or (asking.has_function_word and asking.words != [","])


def _is_no_name(scanned: Scanned, text: Text, type_name: str) -> bool:
    """Whether words that the data lacks are unlike a name, so that "nothing found" would mislead."""
    titled, makers = scanned.domain.types[type_name].titled, scanned.domain.makers
    if _reads_as_grammar(scanned, text) or _is_part_of_a_list(scanned, text):
        return True
    if _begins_unlike_a_name(scanned, text, titled):
        return True
    if not titled:
        return _reads_as_a_description(scanned, text)
    author = makers and scanned.evidence.name(scanned.phrase(text), makers.rival.end, makers.rival)
    return bool(author and author.fit is Fit.WHOLE)


def preference(domain: Domain, name: str, type_name: str, rivals: Iterable[str], typed: str) -> Doubts:
    """A doubt of some `name` against a type, for each of its rivals that the domain prefers to it."""
    before = domain.prefer[: domain.prefer.index(type_name)] if type_name in domain.prefer else ()
    above = [other for other in before if other in rivals]
    return (
        doubt(name, domain.types[above[0]].label, domain.types[type_name].label, typed) * len(above)
        if above
        else ()
    )


@once
def _against_type(scanned: Scanned, text: Text, type_name: str) -> Doubts:
    domain, typed = scanned.domain, scanned.phrase(text)
    rivals = [other for other in domain.prefer if scanned.evidence.name(typed, other, None).fit is Fit.WHOLE]
    against = preference(domain, "name-of-a-preferred-type", type_name, rivals, typed)
    has_article = text.first and scanned.sentence.has(text.first - 1, "definite")
    if has_article and not domain.types[type_name].article and any(domain.types[t].article for t in rivals):
        against += doubt("stray-article", domain.types[type_name].label)
    return against


@once
def as_name(scanned: Scanned, text: Text, type_name: str, via: Link | None, known: bool) -> Doubts | None:
    """What speaks against some text as the name of things of a type; None if it cannot be that.

    `via` leads to the things. With `known`, the data must have the name in that role.
    """
    domain, typed = scanned.domain, scanned.phrase(text)
    if not words(typed) or is_part_of_a_phrase(scanned, text):
        return None
    if domain.types[type_name].names:  # a title is the name of what has it
        owner, via = domain.relations[type_name].link.start, None
    else:
        owner = type_name
    found = scanned.evidence.name(typed, owner, via)
    if known and not found.fit.known:
        return None
    lacking = found.fit is Fit.UNKNOWN and not (scanned.is_quoted(text) and text.is_one_word)
    if lacking and (_is_no_name(scanned, text, owner) or _overruns_a_name(scanned, text, owner, via)):
        return None
    doubts = doubts_of(scanned, text, found, domain.types[owner], named=True)
    if found.fit is Fit.UNKNOWN and not domain.habits.free_text and not scanned.is_set_off(text.first):
        doubts += doubt("word-as-a-name", typed)
    return doubts + _against_type(scanned, text, type_name) if domain.prefer else doubts


def roles_held(scanned: Scanned, links: Iterable[Link]) -> list[Link]:
    """Those of some roles in which the source can have a name at all."""
    return [link for link in links if scanned.evidence.can(link.relation)]


def person_named(scanned: Scanned) -> Text | None:
    """The one person whom the question names, if it names just one."""

    def has_capital(at: int) -> bool:
        return scanned.is_set_off(at) or (not at and scanned.sentence.has(at, "unknown"))

    runs = (
        list(run) for capital, run in groupby(range(len(scanned.sentence.tokens)), has_capital) if capital
    )
    people = [name for name, kind in scanned.domain.types.items() if kind.human]
    names = [
        text
        for text in (Text(run[0], run[-1] + 1) for run in runs)
        if any(scanned.evidence.name(scanned.phrase(text), kind, None).fit <= Fit.PART for kind in people)
    ]
    return names[0] if len(names) == 1 else None
