"""Text as a name: how the data bears it out, and when it is more likely no name at all."""

from collections.abc import Iterable
from itertools import takewhile

from ..base.text import words
from ..query.algebra import Link, Named, Things
from ..query.fit import Fit
from .frames import frame_of, is_part_of_a_phrase, is_set_off, phrase
from .readings import Context, Doubt, Doubts, Options, Text, once, unlikely
from .texts import doubts_of
from .topics import as_topic

STRAY_ARTICLE = 6
WORD_AS_NAME = 26  # with no topics to be about, an unknown word is seldom a name
PARTICLE = 5  # the most letters of a "van" or a "della"


def _overruns_a_name(context: Context, text: Text, type_name: str, via: Link | None) -> bool:
    """Whether an unknown name is a known one with other words beside it: "Treasure Island end"."""
    capitals = [at for at in range(text.first, text.stop) if is_set_off(context, at)]
    inside = [Text(capitals[0], capitals[-1] + 1)] if capitals else []
    if not context.domain.types[type_name].titled:
        inside += [Text(text.first, stop) for stop in range(text.first + 2, text.stop)]
    spelt_out = (
        typed for part in inside if max(map(len, words(typed := phrase(context, part))), default=0) > 1
    )
    return any(context.judge.name(typed, type_name, via)[0] is Fit.WHOLE for typed in spelt_out)


def _is_part_of_a_list(context: Context, text: Text) -> bool:
    """In "Eliot, Hardy or Wilde", the first two are not one name."""
    sentence = context.sentence
    after = takewhile(
        lambda at: sentence.is_open(at - 1) or sentence.has(at - 1, "comma"),
        range(text.stop, len(sentence.tokens)),
    )
    goes_on = any(sentence.has(at, "or") or sentence.has(at, "and") for at in after)
    return goes_on and any(sentence.has(at, "comma") for at in range(text.first, text.stop))


def _is_no_name(context: Context, text: Text, type_name: str) -> bool:
    """Whether words that the data lacks are unlike a name, so that "nothing found" would mislead."""
    sentence, domain, frame = context.sentence, context.domain, frame_of(context, text)
    kind, tokens = domain.types[type_name], range(text.first, text.stop)
    if frame.verb or (
        len(tokens) == 1
        and (frame.weight or any(sentence.has(text.first, f) for f in ("adjectival", "calling")))
    ):
        return True
    if _is_part_of_a_list(context, text):
        return True
    capitals = [at for at in tokens if is_set_off(context, at)]
    opening = next(at for at in tokens if not sentence.has(at, "article") or at == text.stop - 1)
    first = sentence.tokens[opening].text
    particle = not kind.titled and sentence.has(opening, "unknown") and len(first) <= PARTICLE
    if capitals and first.islower() and opening < capitals[0] and not particle:
        return True
    if not capitals and sentence.has(text.stop - 1, "listed") and sentence.has(opening, "as=ord"):
        return True  # "the second one", with no list to be second in
    if kind.titled:
        author = domain.makers and domain.makers.rival
        return bool(author and context.judge.name(phrase(context, text), author.end, author)[0] is Fit.WHOLE)
    if not capitals and any(sentence.has(at, "superlative") for at in tokens[:-1]):
        return True
    last = sentence.readings[text.stop - 1]
    if not capitals and any(w.base in domain.nouns and "plural" in w.features for w in last):
        return True
    dated = len(tokens) > 1 and sentence.has(text.stop - 1, "year")
    return dated or (frame.closed and frame.words != (",",))


def preference(context: Context, type_name: str, rivals: Iterable[str], typed: str) -> Doubts:
    """Against a type that the domain ranks below another that the same words fit."""
    prefer, types = context.domain.prefer, context.domain.types
    if type_name not in prefer or not (
        above := [t for t in prefer[: prefer.index(type_name)] if t in rivals]
    ):
        return ()
    why = f"The domain prefers {types[above[0]].label} to {types[type_name].label} for “{typed}”."
    return (Doubt(len(above), "lexicon", why, preferred=True),)


def _against_type(context: Context, text: Text, type_name: str) -> Doubts:
    domain, typed = context.domain, phrase(context, text)
    rivals = [other for other in domain.prefer if context.judge.name(typed, other, None)[0] is Fit.WHOLE]
    articled = (
        text.first
        and context.sentence.has(text.first - 1, "definite")
        and not domain.types[type_name].article
    )
    stray = bool(articled) and any(domain.types[other].article for other in rivals)
    return preference(context, type_name, rivals, typed) + unlikely(
        STRAY_ARTICLE * stray, "its names take no article"
    )


@once
def as_name(
    context: Context, text: Text, type_name: str, via: Link | None, known: bool
) -> list[tuple[Things, Doubts]]:
    """Things of a type by their name; or for a type that is searched, by their words."""
    return list(_as_name(context, text, type_name, via, known))


def _as_name(context: Context, text: Text, type_name: str, via: Link | None, known: bool) -> Options[Things]:
    kind, typed = context.domain.types[type_name], phrase(context, text)
    if kind.search and not kind.names:
        yield from as_topic(context, text, type_name, kind.search, known)
        return
    if kind.numeric or not words(typed) or is_part_of_a_phrase(context, text):
        return
    owner = context.domain.relations[type_name].link.start if kind.names else type_name
    fit, evidence = context.judge.name(typed, owner, None if kind.names else via)
    if known and not fit.known:
        return
    quoted = context.sentence.tokens[text.first].quoted and text.stop == text.first + 1
    lacking = fit is Fit.UNKNOWN and not quoted
    if lacking and (_is_no_name(context, text, owner) or _overruns_a_name(context, text, owner, via)):
        return
    doubts = doubts_of(context, text, fit, evidence, context.domain.types[owner], named=True)
    if fit is Fit.UNKNOWN and not context.domain.main and not is_set_off(context, text.first):
        doubts += unlikely(WORD_AS_NAME, f"it takes “{typed}” for a name")
    yield Things(type_name, (Named(typed),)), doubts + _against_type(context, text, type_name)
