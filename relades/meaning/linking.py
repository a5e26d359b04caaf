"""Gives a phrase the type that a sense wants of it, and links it to a host by that sense."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..base.frozen import replace
from ..query.algebra import Among, AnyOf, Compare, Condition, Link, Named, Not, Related, Things, way_back
from ..query.domain import Sense
from .dates import compared, figure, period
from .doubts import best, is_whole, swallows_the_frame, together
from .frames import is_set_off, phrase
from .marks import (
    closed,
    is_anchored,
    is_below,
    is_named,
    mark,
    owner_link,
    rerooted,
    settled,
    united,
)
from .names import as_name
from .readings import (
    Amount,
    Apart,
    Context,
    Doubt,
    Doubts,
    Each,
    Focus,
    Group,
    Joint,
    Meaning,
    Negated,
    Nominal,
    Options,
    Period,
    Pronoun,
    Several,
    Text,
    once,
    unlikely,
    unsure,
)
from .topics import term

Conditions = tuple[Condition, ...]

PIECE = 10  # for each cut in a run of words
SAME_ROLE_TWICE = TITLES_JOINED = 4
FORM_NOT_TITLE = -11
CUT = unlikely(PIECE, "it cuts a run of words in two")
FORM_AS_TOPIC = unsure("it takes a form of work for a topic")
BORROWED_TOPIC = unlikely(25, "it takes its topic from other records")


class Piece(NamedTuple):
    conditions: Conditions
    doubts: Doubts
    topic: bool


def figures(context: Context, text: Text) -> list[int | float]:
    """The number that some text is, if it is one."""
    words = context.sentence.readings[text.first]
    return [figure(word) for word in words if word.label == "NUM" and word.stop == text.stop][:1]


def as_things(
    context: Context, meaning: Meaning, type_name: str, via: Link | None = None, known: bool = False
) -> Options[Things]:
    """A phrase as things of a type. `via` is the link that leads to them."""
    kind = context.domain.types[type_name]
    match meaning:
        case Amount() if kind.numeric:
            yield Things(type_name, meaning.bounds), ()
        case Text() if kind.kind == "quantity":
            yield from ((Things(type_name, (Compare("eq", n),)), ()) for n in figures(context, meaning))
        case Text() if kind.kind == "date":
            yield from ((Things(type_name, years), ()) for years in _years(context, meaning))
        case Text():
            yield from as_name(context, meaning, type_name, via, known)
            yield from _as_works(context, meaning) if type_name == context.domain.main else ()
            yield from _placed(context, meaning, type_name, via)
        case Pronoun() if meaning.fits(kind):
            yield Things(type_name, meaning.marks), ()
        case Period(low=int(low), high=int(high)) if kind.kind == "date":
            yield Things(type_name, compared("eq", low, high)), ()
        case Nominal(verb=None) if meaning.things.type == type_name:
            if not is_below(meaning.things, Each) and (things := settled(meaning.things)):
                yield things, ()
        case Nominal(verb=None) if (owner := owner_link(meaning)) and owner.link.end == type_name:
            if is_named(meaning.things) and context.domain.types[meaning.things.type].kind == "text":
                yield rerooted(meaning.things, (owner,)), ()
        case Group():
            choices = (as_things(context, part, type_name, via, known) for part in meaning.parts)
            for parts, doubts in together(choices):
                things = united(parts)
                if meaning.joint is Joint.BOTH and type_name == context.domain.main:  # who wrote both
                    things = things.just(Several(tuple(closed(part).where for part in parts), both=False))
                yield (
                    things,
                    doubts
                    + unlikely(TITLES_JOINED * (type_name == context.domain.main), "it cuts a title in two"),
                )


def as_main(context: Context, meaning: Meaning) -> Options[Things]:
    for type_name in context.domain.mains:
        yield from as_things(context, meaning, type_name)


def _placed(context: Context, text: Text, type_name: str, via: Link | None) -> Options[Things]:
    """A name, and after it the name of what it is in: "Portland, Maine"."""
    for head, rest in cuts(context, text) if not context.domain.main else ():
        for conditions, doubts in pieces(context, type_name, rest, trailing=True) if rest else ():
            for things, more in as_name(context, head, type_name, via, known=True):
                yield things.having(*conditions), doubts + more + unlikely(PIECE, "it cuts a name in two")


def _joined(context: Context, sense: Sense, group: Group) -> Options[Conditions]:
    if sense.known and any(list(_linked(context, sense, part)) for part in group.parts):
        sense = replace(sense, known=False)  # one known name gives the role of the others
    single = not sense.path or context.domain.relations[sense.path[-1].relation].single
    for branches, doubts in together(_linked(context, sense, part) for part in group.parts):
        if group.joint is Joint.ANY or not sense.path:
            yield (AnyOf(branches),), doubts
        elif single or group.joint is Joint.BOTH:
            yield (Several(branches, both=group.joint is Joint.BOTH),), doubts
        else:
            yield sum(branches, ()), doubts


def _in_any_role(context: Context, sense: Sense, name: Text) -> tuple[Conditions, Doubts] | None:
    """ "What did she work on": a name in each of a sense's roles that the data has it in."""
    links = (link for link in (*sense.path, *sense.also) if context.judge.can(link.relation))
    found = best(o for link in links for o in _linked(context, replace(Sense.of(link), known=True), name))
    if not found:
        return None
    return (AnyOf(tuple(conditions for conditions, _ in found)),) if found[1:] else found[0][0], found[0][1]


def _all_but(context: Context, sense: Sense, people: Things) -> Things | None:
    """Whom "by authors other than Austen" leaves out. It leaves out what she wrote with others too."""
    if sense.apart or sense.path[1:] or sense.path[0].backward or not context.domain.types[people.type].human:
        return None
    match people.without(way_back(sense.path[0])).where:
        case (Not((Among(others),)),) if is_named(others) and not people.rank:
            return others
    return None


def _suits(context: Context, sense: Sense, meaning: Meaning) -> bool:
    """Whether a phrase is of the sort that a sense asks for."""
    if sense.kind:
        return isinstance(meaning, Text) and context.sentence.has(meaning.stop - 1, f"kind={sense.kind}")
    if not isinstance(meaning, Nominal):
        return not sense.anchored
    if is_anchored(meaning.things):
        return not (sense.anchored and meaning.noun and meaning.noun.having)
    # "With editors" and "with Smith as editor" name no companion, and "in all venues" is not "in some venue".
    other_role = sense.apart and meaning.owner and meaning.owner != sense.path[-1].inverse
    nobody = sense.apart and meaning.bare and not is_named(meaning.things)
    every = meaning.every and not mark(meaning.things, Each) and context.domain.main not in ("", sense.end)
    return not (sense.anchored or other_role or nobody or every)


def _linked(context: Context, sense: Sense, meaning: Meaning) -> Options[Conditions]:
    if isinstance(meaning, Group):
        yield from _joined(context, sense, meaning)
        return
    if isinstance(meaning, Negated):
        yield from (((Not(inner),), doubts) for inner, doubts in _linked(context, sense, meaning.part))
        return
    if sense.also and isinstance(meaning, Text) and (roles := _in_any_role(context, sense, meaning)):
        yield roles
        return
    if not _suits(context, sense, meaning):
        return
    last = sense.path[-1] if sense.path else None
    for things, doubts in as_things(context, meaning, sense.end, last, sense.known):
        if last is None:
            said = things.where or things.rank or (isinstance(meaning, Nominal) and not meaning.bare)
            yield from [(closed(things).where, doubts)] if said else ()
            continue
        if left_out := _all_but(context, sense, things):
            yield (Not((Related(last, left_out),)),), doubts
            continue
        if is_topic(context, sense) and isinstance(meaning, Nominal) and not is_named(things):
            doubts += () if mark(things, Focus) else BORROWED_TOPIC
        # In "the conference VAST 2011" the year is said of the host, not of some other work at VAST.
        back = [
            c for c in things.where if isinstance(c, Related) and c.link == last.inverse and is_named(things)
        ]
        things = things.without(*back).having(*(Apart(),) * sense.apart)
        conditions: Conditions = (
            Related(last, things),
            *(c for step in back for c in closed(step.things).where),
        )
        for link in reversed(sense.path[:-1]):
            conditions = (Related(link, Things(link.end, conditions)),)
        yield conditions, doubts


@once
def linked(context: Context, sense: Sense, meaning: Meaning, word: str) -> list[tuple[Conditions, Doubts]]:
    """The conditions that a sense of a word puts on a host, given its object."""
    possible = not sense.needs or context.judge.can(sense.needs)
    if not (found := possible and list(_linked(context, sense, meaning))):
        return []
    why = f"that is a less usual sense of “{word}”" if word else "that is a less usual role for a bare phrase"
    against = unlikely(sense.weight, why) + (Doubt(1, "lexicon", why, yields=True),) * sense.fallback
    against += unsure(why) * sense.doubtful
    return [(conditions, doubts + against) for conditions, doubts in found]


def _years(context: Context, text: Text) -> Iterator[Conditions]:
    """What some text says of a year, if it is a year, a range or a decade."""
    for word in context.sentence.readings[text.first]:
        timely = word.label in ("RANGE", "DECADE") or (word.label == "NUM" and "year" in word.features)
        years = period(word, context.year) if timely and word.stop == text.stop else None
        if years and years.low and years.high:
            yield compared("eq", years.low, years.high)


def dated(context: Context, type_name: str, text: Text) -> Options[Conditions]:
    if time := context.domain.types[type_name].time:
        link = context.domain.relations[time].link
        yield from (((Related(link, Things(link.end, years)),), ()) for years in _years(context, text))


def is_topic(context: Context, sense: Sense) -> bool:
    return bool(context.domain.types[sense.end].search)


def same_role_twice(one: Conditions, other: Conditions) -> Doubts:
    """In "Mars books by Burroughs", Mars is less likely a second author than a topic."""
    links = [
        {c.link for c in side if isinstance(c, Related) and mark(c.things, Named)} for side in (one, other)
    ]
    return unlikely(SAME_ROLE_TWICE * bool(links[0] & links[1]), "it gives two names one role")


@once
def pieces(
    context: Context, type_name: str, text: Text, trailing: bool, after_topic: bool = False
) -> list[tuple[Conditions, Doubts]]:
    """A run of words as a row of bare modifiers: "tolstoy war 1869".

    Two topics never adjoin. Words `trailing` another phrase can only be years and whole names.
    """
    return best(_pieces(context, type_name, text, trailing, after_topic))


@once
def piece(context: Context, type_name: str, text: Text, trailing: bool) -> list[Piece]:
    """Some words as one bare modifier."""
    found = [Piece(*option, topic=False) for option in dated(context, type_name, text)]
    for sense in context.domain.phrases.get("modifier", ()):
        if sense.start == type_name and (sense.trailing or not trailing):
            for conditions, doubts in linked(context, sense, text, ""):
                if (not trailing or is_whole(doubts)) and not swallows_the_frame(doubts):
                    found.append(Piece(conditions, doubts, is_topic(context, sense)))
    return found


def _pieces(
    context: Context, type_name: str, text: Text, trailing: bool, after_topic: bool
) -> Options[Conditions]:
    for head, rest in cuts(context, text):
        for conditions, doubts, topic in piece(context, type_name, head, trailing):
            if topic and after_topic:
                continue
            if rest is None:
                yield conditions, doubts
                continue
            for more, further in pieces(context, type_name, rest, trailing, topic):
                yield conditions + more, doubts + further + CUT + same_role_twice(conditions, more)


def cuts(context: Context, text: Text) -> Iterable[tuple[Text, Text | None]]:
    """The text whole, and in two at each place where content words meet or a comma stands."""
    yield text, None
    sentence = context.sentence
    for at in range(text.first + 1, text.stop):
        if not sentence.is_open(at - 1) or sentence.has(at - 1, "link"):
            continue
        if sentence.is_open(at):
            yield Text(text.first, at), Text(at, text.stop)
        elif sentence.tokens[at].form == "," and at + 1 < text.stop:
            yield Text(text.first, at), Text(at + 1, text.stop)


def as_form(context: Context, text: Text) -> Options[Things]:
    """Words that end in a form of work, as the works of that form: "gothic fiction", "fairy tales"."""
    last = term(context, Text(text.stop - 1, text.stop))
    if last and context.judge.form(last) and not is_set_off(context, text.stop - 1):
        for sense in context.domain.phrases.get("form", ()):
            for conditions, doubts in linked(context, sense, text, ""):
                yield Things(sense.start, conditions), doubts + FORM_AS_TOPIC


def _as_works(context: Context, text: Text) -> Options[Things]:
    """ "Who wrote poetry" is not about a book of that name. More words are, from one who uses no capitals."""
    sentence = context.sentence
    if not (text.first and sentence.has(text.first - 1, "definite")):
        plain = text.stop == text.first + 1 or (
            not sentence.text.islower() and phrase(context, text).islower()
        )
        against = unlikely(FORM_NOT_TITLE if plain else 1, "it takes a title for a form of work")
        yield from ((things, doubts + against) for things, doubts in as_form(context, text))
