"""Text as a topic: the words to search for, and how the data bears them out."""

from collections.abc import Iterator

from ..base.text import runs
from ..query.algebra import Term, Things
from ..query.fit import Fit
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import tokenize
from .frames import (
    LONE_NOUN_AS_TEXT,
    VERB_AS_TEXT,
    frame_of,
    is_part_of_a_phrase,
    is_set_off,
    phrase,
)
from .readings import Context, Options, Text, Words, once, unlikely
from .texts import doubts_of, is_announced

SPLIT_TOPIC = 6
NAME_AS_TOPIC = 20
NOUN_AS_TOPIC = 20  # "tracts on alchemy"


@once
def term(context: Context, text: Text) -> Term | None:
    """The words to search for, without the links between them."""
    lexicon, typed = context.lexicon, phrase(context, text)
    tokens = list(tokenize(typed, lexicon))
    content = [t for t in tokens if not any("link" in e.features for e in lexicon.forms.get(t.form, ()))]
    return term_of(lexicon, typed, " ".join(token.text for token in content or tokens))


def term_of(lexicon: Lexicon, shown: str, searched: str) -> Term | None:
    found = dict.fromkeys(runs(searched))
    forms = tuple(tuple(sorted(lexicon.numbers(word))) for word in found)
    return Term(shown, forms) if forms else None


def _topics(context: Context, text: Text) -> Iterator[Text]:
    """ "Women in France" is two topics, and "history of France" one."""
    sentence, first = context.sentence, text.first
    for at in range(text.first + 1, text.stop - 1):
        if sentence.has(at, "link") and not sentence.has(at, "binding"):
            if at > first:
                yield Text(first, at)
            first = at + 1
    yield Text(first, text.stop)


def _is_a_name_after(context: Context, text: Text) -> bool:
    """ "Fairy tales in Dutch": the preposition before the text has a first sense in which it is known."""
    senses = context.domain.prepositions.get(context.sentence.tokens[text.first - 1].form, ())
    usual = (sense for sense in senses if sense.known and sense.path and not sense.weight)
    return any(context.judge.name(phrase(context, text), s.end, s.path[-1])[0] is Fit.WHOLE for s in usual)


def _is_stray(context: Context, text: Text) -> bool:
    """One everyday word that nothing marks as a topic: "how many items are still without a number"."""
    alone = text.stop == text.first + 1 < len(context.sentence.tokens) + text.first
    return (
        alone
        and any(context.sentence.has(text.first, feature) for feature in ("everyday", "as=ord", "calling"))
        and not (is_announced(context, text) or is_set_off(context, text.first))
    )


def as_topic(context: Context, text: Text, type_name: str, search: str, known: bool) -> Options[Things]:
    whole = term(context, text)
    if whole is None or is_part_of_a_phrase(context, text) or context.sentence.has(text.stop - 1, "article"):
        return
    pieces = list(_topics(context, text))
    if len(pieces) > 1 and context.judge.topic(whole, search)[0] is Fit.PART:
        pieces = [text]
    things, doubts = Things(type_name), unlikely(SPLIT_TOPIC * (len(pieces) - 1), "it joins separate topics")
    if any(context.sentence.has(piece.stop, "topical") for piece in pieces[:-1]):
        doubts += unlikely(NOUN_AS_TOPIC, "it takes a word for a kind of work as a topic")
    if any(_is_a_name_after(context, piece) for piece in pieces[1:]):
        doubts += unlikely(NAME_AS_TOPIC, "it takes a name that its preposition leads to as a topic")
    for piece in pieces:
        words_of = term(context, piece)
        if words_of is None:
            return
        fit, evidence = context.judge.topic(words_of, search)
        frame = frame_of(context, piece)
        asking = frame.verb or frame.weight >= 2 * VERB_AS_TEXT
        if not fit.known and (known or asking or frame.closed and not is_set_off(context, piece.first)):
            return
        if (
            piece.first > text.first
            and context.sentence.has(piece.first - 1, "comma")
            and frame.weight == LONE_NOUN_AS_TEXT
        ):
            return  # "in English, books by Twain"
        if _is_stray(context, piece) and (
            fit is not Fit.PART or not context.sentence.has(piece.first, "everyday")
        ):
            return
        things = things.having(Words(words_of))
        doubts += doubts_of(context, piece, fit, evidence, context.domain.types[type_name], named=False)
    yield things, doubts
