"""Gives a phrase the type that a sense wants of it, and links it to a host by that sense."""

from __future__ import annotations

from typing import NamedTuple

from ..base.frozen import replace
from ..mentions.cues import ends_with, follows, has_no_capital_by_choice
from ..mentions.dates import Period, as_figure, as_years, compared
from ..mentions.doubts import Doubt, Doubts, Lacking, Options, doubt, doubted, fits_at_least, has
from ..mentions.names import as_name, roles_held
from ..mentions.rows import cuts
from ..mentions.runs import Text, once
from ..mentions.texts import HIDES_A_REQUEST
from ..mentions.topics import as_topic, ends_in_a_form
from ..query.algebra import Among, AnyOf, Compare, Link, Named, Not, Related, Things, way_back
from ..query.domain import Sense, Type
from ..query.fit import Fit
from .descriptions import (
    apply_quantities,
    closed,
    first_of,
    is_anchored,
    is_below,
    is_named,
    owner_link,
    rerooted,
    united,
)
from .meanings import Amount, Group, Joint, Meaning, Negated, Nominal, Pronoun
from .placeholders import Apart, Each, Focus, Several, Words
from .readings import Conditions, Context, Row, together

CUT = doubt("run-cut")
FORM_AS_TOPIC = doubt("form-as-topic")
BORROWED_TOPIC = doubt("borrowed-topic")


class Piece(NamedTuple):
    conditions: Conditions
    doubts: Doubts
    topic: bool


@once
def by_name(
    context: Context, text: Text, type_name: str, via: Link | None, known: bool
) -> list[tuple[Things, Doubts]]:
    """Things of a type by their name; or for a type that is searched, by their words."""
    kind = context.domain.types[type_name]
    if kind.search and not kind.names:
        return list(by_words(context, text, type_name, known))
    doubts = None if kind.numeric else as_name(context.scanned, text, type_name, via, known)
    return [] if doubts is None else [(Things(type_name, (Named(context.scanned.phrase(text)),)), doubts)]


def by_words(context: Context, text: Text, type_name: str, known: bool) -> Options[Things]:
    if topic := as_topic(context.scanned, text, type_name, known):
        yield Things(type_name, tuple(dict.fromkeys(map(Words, topic.terms)))), topic.doubts


def _text_as(context: Context, text: Text, kind: Type, via: Link | None, known: bool) -> Options[Things]:
    if kind.kind == "quantity":
        yield from ((Things(kind.name, (Compare("eq", n),)), ()) for n in as_figure(context.scanned, text))
    elif kind.kind == "date":
        yield from (
            (Things(kind.name, years), ()) for years in as_years(context.scanned, text, context.year, kind)
        )
    else:
        yield from by_name(context, text, kind.name, via, known)
        yield from _as_works(context, text) if kind.name == context.domain.main else ()
        yield from () if context.habits.free_text else _placed(context, text, kind.name, via)


def _nominal_as(context: Context, nominal: Nominal, type_name: str) -> Things | None:
    """The things themselves, or those whose field it names: "the title Emma"."""
    things = nominal.things
    if things.type == type_name:
        return None if is_below(things, Each) else apply_quantities(things)
    owner, is_text = owner_link(nominal), context.domain.types[things.type].kind == "text"
    return (
        rerooted(things, (owner,))
        if owner and owner.link.end == type_name and is_text and is_named(things)
        else None
    )


def _group_as(
    context: Context, group: Group, type_name: str, via: Link | None, known: bool
) -> Options[Things]:
    is_main = type_name == context.domain.main
    for parts, doubts in together(
        context, (as_things(context, part, type_name, via, known) for part in group.parts)
    ):
        things = united(parts)
        if group.joint is Joint.BOTH and is_main:  # who wrote both
            things = things.just(Several(tuple(closed(part).where for part in parts), both=False))
        yield things, doubts + doubt("title-cut-at-a-conjunction") * is_main


def as_things(
    context: Context, meaning: Meaning, type_name: str, via: Link | None = None, known: bool = False
) -> Options[Things]:
    """A phrase as things of a type. `via` is the link that leads to them."""
    kind = context.domain.types[type_name]
    match meaning:
        case Amount() if kind.numeric:
            yield Things(type_name, meaning.bounds), ()
        case Text():
            yield from _text_as(context, meaning, kind, via, known)
        case Pronoun() if meaning.fits(kind):
            yield Things(type_name, meaning.placeholders), ()
        case Period() if kind.kind == "date" and (ends := meaning.ends(kind)):
            yield Things(type_name, compared("eq", *ends)), ()
        case Nominal(verb=None) if things := _nominal_as(context, meaning, type_name):
            yield things, ()
        case Group():
            yield from _group_as(context, meaning, type_name, via, known)


def as_main(context: Context, meaning: Meaning) -> Options[Things]:
    for type_name in context.domain.mains:
        yield from as_things(context, meaning, type_name)


def _placed(context: Context, text: Text, type_name: str, via: Link | None) -> Options[Things]:
    """A name, and after it the name of what it is in: "Portland, Maine"."""
    for head, rest in cuts(context.scanned, text):
        for conditions, doubts in pieces(context, type_name, rest, trailing=True) if rest else ():
            for things, more in by_name(context, head, type_name, via, True):
                yield things.having(*conditions), doubts + more + CUT


def _joined(context: Context, sense: Sense, group: Group) -> Options[Conditions]:
    if sense.known and any(list(_linked(context, sense, part)) for part in group.parts):
        sense = replace(sense, known=False)  # one known name gives the role of the others
    single = not sense.path or context.domain.relations[sense.path[-1].relation].single
    for branches, doubts in together(context, (_linked(context, sense, part) for part in group.parts)):
        if group.joint is Joint.ANY or not sense.path:
            yield (AnyOf(branches),), doubts
        elif single or group.joint is Joint.BOTH:
            yield (Several(branches, both=group.joint is Joint.BOTH),), doubts
        else:
            yield sum(branches, ()), doubts


def _in_any_role(context: Context, sense: Sense, name: Text) -> tuple[Conditions, Doubts] | None:
    """ "What did she work on": a name in each of a sense's roles that the data has it in."""
    links = roles_held(context.scanned, (*sense.path, *sense.also))
    found = context.judge.best(
        o for link in links for o in _linked(context, replace(Sense.of(link), known=True), name)
    )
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
        return isinstance(meaning, Text) and ends_with(context.scanned, meaning, f"kind={sense.kind}")
    if not isinstance(meaning, Nominal):
        return not sense.anchored
    if is_anchored(meaning.things):
        return not (sense.anchored and meaning.noun and meaning.noun.having)
    # "With editors" and "with Smith as editor" name no companion, and "in all venues" is not "in some venue".
    other_role = sense.apart and meaning.owner and meaning.owner != sense.path[-1].inverse
    nobody = sense.apart and meaning.is_bare_noun and not is_named(meaning.things)
    every = meaning.every and not first_of(meaning.things, Each) and context.domain.is_field(sense.end)
    return not (sense.anchored or other_role or nobody or every)


def _along(sense: Sense, things: Things) -> Conditions:
    """The conditions that lead from a host, along the path of a sense, to some things."""
    last = sense.path[-1]
    # In "the conference VAST 2011" the year is said of the host, not of some other work at VAST.
    back = [c for c in things.where if isinstance(c, Related) and c.link == last.inverse and is_named(things)]
    things = things.without(*back).having(*(Apart(),) * sense.apart)
    conditions: Conditions = (Related(last, things), *(c for step in back for c in closed(step.things).where))
    for link in reversed(sense.path[:-1]):
        conditions = (Related(link, Things(link.end, conditions)),)
    return conditions


def _linked_one(context: Context, sense: Sense, meaning: Meaning) -> Options[Conditions]:
    last, is_noun = sense.path[-1] if sense.path else None, isinstance(meaning, Nominal)
    for things, doubts in as_things(context, meaning, sense.end, last, sense.known):
        if last is None:
            said = things.where or things.rank or (isinstance(meaning, Nominal) and not meaning.is_bare_noun)
            yield from [(closed(things).where, doubts)] if said else ()
        elif left_out := _all_but(context, sense, things):
            yield (Not((Related(last, left_out),)),), doubts
        else:
            borrowed = (
                is_noun and is_topic(context, sense) and not (is_named(things) or first_of(things, Focus))
            )
            yield _along(sense, things), doubts + BORROWED_TOPIC * borrowed


def _linked(context: Context, sense: Sense, meaning: Meaning) -> Options[Conditions]:
    if isinstance(meaning, Group):
        yield from _joined(context, sense, meaning)
    elif isinstance(meaning, Negated):
        yield from (((Not(inner),), doubts) for inner, doubts in _linked(context, sense, meaning.part))
    elif sense.also and isinstance(meaning, Text) and (roles := _in_any_role(context, sense, meaning)):
        yield roles
    elif _suits(context, sense, meaning):
        yield from _linked_one(context, sense, meaning)


def less_usual(sense: Sense, word: str) -> Doubts:
    """The doubt that the domain has against a sense of a word, or against a role with no word for it."""
    name = "less-usual-sense" if word else "less-usual-role"
    return () if sense.is_usual else (Doubt(name, (word,), degree=sense.weight),)


def linked(context: Context, sense: Sense, meaning: Meaning, word: str) -> list[Row]:
    """The conditions that a sense of a word puts on a host, given its object."""
    if isinstance(meaning, Nominal) and sense.end not in (
        meaning.things.type,
        meaning.owner and meaning.owner.end,
    ):
        return []  # as for most senses, which is why it is tested first
    return _with_doubts_of_sense(context, sense, meaning, word)


@once
def _with_doubts_of_sense(context: Context, sense: Sense, meaning: Meaning, word: str) -> list[Row]:
    if not (found := list(_linked(context, sense, meaning))):
        return []
    against = less_usual(sense, word) + doubt("fallback-sense", word) * sense.fallback
    against += doubt("doubtful-sense") * sense.doubtful
    against += doubt("sense-not-recorded", only_if=Lacking(sense.needs)) if sense.needs else ()
    return list(doubted(found, against))


def dated(context: Context, type_name: str, text: Text) -> Options[Conditions]:
    if time := context.domain.types[type_name].time:
        link = context.domain.relations[time].link
        yield from (
            ((Related(link, Things(link.end, years)),), ())
            for years in as_years(context.scanned, text, context.year, context.domain.types[link.end])
        )


def is_topic(context: Context, sense: Sense) -> bool:
    return bool(context.domain.types[sense.end].search)


def same_role_twice(one: Conditions, other: Conditions) -> Doubts:
    """In "Mars books by Burroughs", Mars is less likely a second author than a topic."""
    links = [
        {c.link for c in side if isinstance(c, Related) and first_of(c.things, Named)}
        for side in (one, other)
    ]
    return doubt("same-role-twice") * bool(links[0] & links[1])


@once
def pieces(
    context: Context, type_name: str, text: Text, trailing: bool, after_topic: bool = False
) -> list[tuple[Conditions, Doubts]]:
    """A run of words as a row of bare modifiers: "tolstoy war 1869".

    Two topics never adjoin. Words `trailing` another phrase can only be years and whole names.
    """
    return context.judge.best(_pieces(context, type_name, text, trailing, after_topic))


@once
def piece(context: Context, type_name: str, text: Text, trailing: bool) -> list[Piece]:
    """Some words as one bare modifier."""
    found = [Piece(*option, topic=False) for option in dated(context, type_name, text)]
    for sense in context.domain.phrases.get("modifier", ()):
        if sense.start == type_name and (sense.trailing or not trailing):
            for conditions, doubts in linked(context, sense, text, ""):
                if (not trailing or fits_at_least(doubts, Fit.WHOLE)) and not has(doubts, HIDES_A_REQUEST):
                    found.append(Piece(conditions, doubts, is_topic(context, sense)))
    return found


def _pieces(
    context: Context, type_name: str, text: Text, trailing: bool, after_topic: bool
) -> Options[Conditions]:
    for head, rest in cuts(context.scanned, text):
        for conditions, doubts, topic in piece(context, type_name, head, trailing):
            if topic and after_topic:
                continue
            if rest is None:
                yield conditions, doubts
                continue
            for more, further in pieces(context, type_name, rest, trailing, topic):
                yield conditions + more, doubts + further + CUT + same_role_twice(conditions, more)


def as_form(context: Context, text: Text) -> Options[Things]:
    """Words that end in a form of work, as the works of that form: "gothic fiction", "fairy tales"."""
    for sense in context.domain.phrases.get("form", ()):
        for conditions, doubts in (
            linked(context, sense, text, "") if ends_in_a_form(context.scanned, text) else ()
        ):
            yield Things(sense.start, conditions), doubts + FORM_AS_TOPIC


def _as_works(context: Context, text: Text) -> Options[Things]:
    """ "Who wrote poetry" is not about a book of that name. More words are, from one who uses no capitals."""
    if not follows(context.scanned, text, "definite"):
        plain = text.is_one_word or has_no_capital_by_choice(context.scanned, text)
        yield from doubted(as_form(context, text), doubt("form-of-work" if plain else "title-as-a-form"))
