"""Text as a topic: the words to search for, and how the data bears them out."""

from typing import NamedTuple

from ..base.text import runs
from ..query.algebra import Term
from ..query.fit import Fit
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import tokenize
from ..syntax.tree import Word
from .asking_words import LONE_NOUN, VERB, asking_words, is_part_of_a_phrase
from .doubts import Doubts, doubt
from .rows import listed_topics
from .runs import Scanned, Text, once
from .texts import doubts_of, is_announced


class Topic(NamedTuple):
    """Terms that must all be found."""

    terms: tuple[Term, ...]
    doubts: Doubts


@once
def term(scanned: Scanned, text: Text) -> Term | None:
    """The words to search for, without the links between them."""
    lexicon, typed = scanned.lexicon, scanned.phrase(text)
    tokens = list(tokenize(typed, lexicon))
    content = [t for t in tokens if not any("link" in e.features for e in lexicon.forms.get(t.form, ()))]
    return term_of(lexicon, typed, " ".join(token.text for token in content or tokens))


def term_of(lexicon: Lexicon, shown: str, searched: str) -> Term | None:
    found = dict.fromkeys(runs(searched))
    forms = tuple(tuple(sorted(lexicon.numbers(word))) for word in found)
    return Term(shown, forms) if forms else None


def _is_a_name_after(scanned: Scanned, text: Text) -> bool:
    """ "Fairy tales in Dutch": the preposition before the text has a first sense in which it is known."""
    senses = scanned.domain.prepositions.get(scanned.sentence.tokens[text.first - 1].form, ())
    usual = (sense for sense in senses if sense.known and sense.path and sense.is_usual)
    return any(scanned.evidence.name(scanned.phrase(text), s.end, s.path[-1]).fit is Fit.WHOLE for s in usual)


def _is_stray(scanned: Scanned, text: Text) -> bool:
    """One everyday word that nothing marks as a topic: "how many items are still without a number"."""
    alone = text.stop == text.first + 1 < len(scanned.sentence.tokens) + text.first
    return (
        alone
        and any(scanned.sentence.has(text.first, feature) for feature in ("everyday", "as=ord", "calling"))
        and not (is_announced(scanned, text) or scanned.is_set_off(text.first))
    )


def _is_no_topic(scanned: Scanned, text: Text, fit: Fit, after_comma: bool) -> bool:
    asking = asking_words(scanned, text)
    asks = asking.has_verb or asking.kinds.count(VERB) > 1
    if not fit.known and (asks or (asking.has_function_word and not scanned.is_set_off(text.first))):
        return True
    if after_comma and asking.kinds == [LONE_NOUN]:  # "in English, books by Twain"
        return True
    return _is_stray(scanned, text) and not (fit is Fit.PART and scanned.sentence.has(text.first, "everyday"))


def _against_joining(scanned: Scanned, pieces: list[Text]) -> Doubts:
    doubts = doubt("topics-joined") * (len(pieces) - 1)
    if any(scanned.sentence.has(piece.stop, "topical") for piece in pieces[:-1]):  # "tracts on alchemy"
        doubts += doubt("kind-of-work-as-a-topic")
    if any(_is_a_name_after(scanned, piece) for piece in pieces[1:]):
        doubts += doubt("name-as-a-topic")
    return doubts


def _against_its_links(scanned: Scanned, text: Text, fit: Fit) -> Doubts:
    """A title or a quotation does not part, but as a topic "Dreams from My Father" would still join two."""
    links = [
        at
        for at in text.places[1:-1]
        if scanned.sentence.has(at, "link") and not scanned.sentence.has(at, "binding")
    ]
    return () if fit is Fit.PART else doubt("topics-joined") * len(links)


@once
def as_topic(scanned: Scanned, text: Text, type_name: str, known: bool) -> Topic | None:
    """Some text as the words of things of a type that is searched. With `known`, the data must have them."""
    kind, sentence, whole = scanned.domain.types[type_name], scanned.sentence, term(scanned, text)
    if whole is None or is_part_of_a_phrase(scanned, text) or sentence.has(text.stop - 1, "article"):
        return None
    pieces = listed_topics(scanned, text)
    if pieces[1:] and scanned.evidence.topic(whole, kind.search).fit is Fit.PART:
        pieces = [text]
    terms, doubts = [], _against_joining(scanned, pieces)
    doubts += (
        ()
        if pieces[1:]
        else _against_its_links(scanned, text, scanned.evidence.topic(whole, kind.search).fit)
    )
    for piece in pieces:
        if (words := term(scanned, piece)) is None:
            return None
        found = scanned.evidence.topic(words, kind.search)
        after_comma = piece.first > text.first and sentence.has(piece.first - 1, "comma")
        if (known and not found.fit.known) or _is_no_topic(scanned, piece, found.fit, after_comma):
            return None
        terms.append(words)
        doubts += doubts_of(scanned, piece, found, kind, named=False)
    return Topic(tuple(terms), doubts)


def noun_as_topic(scanned: Scanned, noun: Word, search: str) -> Topic | None:
    """ "Reports", where no record has that type but some have the word."""
    words = term(scanned, Text(noun.first, noun.stop))
    found = words and scanned.evidence.topic(words, search)
    return Topic((words,), found.doubts) if words and found and found.fit.known else None


def with_years(scanned: Scanned, topic: Term, low: int, high: int, search: str) -> Term | None:
    """ "The Civil War, 1861-1865" as one topic, if the records have it so."""
    span = f"{low}-{high}"
    added = term_of(scanned.lexicon, span, span)
    whole = Term(f"{topic.text}, {span}", topic.words + (added.words if added else ()))
    return whole if scanned.evidence.topic(whole, search).fit.known else None


def ends_in_a_form(scanned: Scanned, text: Text) -> bool:
    """Whether the last word is a form of work, and has no capital: "gothic fiction"."""
    last = term(scanned, Text(text.stop - 1, text.stop))
    return bool(last and scanned.evidence.form(last)) and not scanned.is_set_off(text.stop - 1)


def as_maker(scanned: Scanned, form: Text, name: Text) -> Doubts | None:
    """What the data says of "Smith" as a maker of "paintings". None unless a glossary knows that form."""
    words = None if scanned.is_quoted(form) else term(scanned, form)
    found = words and scanned.evidence.maker(words, scanned.phrase(name))
    return found.doubts if found else None
