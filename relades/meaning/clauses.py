"""Clauses. Their deep structure is always subject, verb, object, so voice and word order do not arise."""

from ..frozen import replace
from ..tree import Word
from .algebra import Among, Not, Things
from .antecedents import last_things
from .apposition import named
from .bare import described
from .domain import Sense, Verb
from .frames import is_set_off, phrase
from .linking import as_form, as_main, as_things, is_named, is_whole, linked, owner_link, pieces, united
from .marks import closed, focused, intersected, is_anchored, is_below, mark, unmarked
from .owners import having, identified, on_owner, possessed, with_fields
from .readings import (
    Amount,
    Context,
    Fit,
    Focus,
    Group,
    Joint,
    Meaning,
    Nominal,
    Options,
    Pronoun,
    Quantity,
    Text,
    Unsaid,
    Whole,
    unlikely,
)

BE = Verb()
DESCRIBED_NOT_NAMED = 25
OTHER_TYPE = 5
FRONTED = 2
CAPITAL_AS_VERB = unlikely(20, "it takes a word with a capital for a verb")
PERSON_NOT_TITLE = unlikely(-1, "")  # "how old is Charles Dickens" is not asked of his biography
SAID_OF_IT = unlikely(6, "it takes a word for a description, and not a name")
NAME_FOR_WORKS = unlikely(16, "it takes a name for the works that bear it")
TOPIC_AS_KIND = 20  # "that are fiction"


def _entered(meaning: Meaning | None) -> Meaning | None:
    """A subject or object that is asked for remembers its own conditions, which no negation reaches."""
    if isinstance(meaning, Pronoun) and Focus() in meaning.marks:
        return replace(meaning, marks=tuple(Focus(own=()) if m == Focus() else m for m in meaning.marks))
    if isinstance(meaning, Nominal) and isinstance(focus := mark(meaning.things, Focus), Focus):
        own = meaning.things.without(focus)
        return replace(meaning, things=own.having(replace(focus, own=own.where)))
    return meaning


def _centre(context: Context, meaning: Meaning | None, type_name: str) -> Options[Things]:
    """The things that a clause centres on. A title may be loosely described: "the Austen letters"."""
    if meaning is None or isinstance(meaning, Unsaid):
        yield Things(type_name), ()
        return
    yield from as_things(context, meaning, type_name)
    if isinstance(meaning, Text) and meaning.stop > meaning.first + 2:
        for conditions, doubts in pieces(context, type_name, meaning, trailing=False):
            evidence = [doubt.weight for doubt in doubts if doubt.stage == "database"]
            if len(conditions) > 1 and Fit.WHOLE in evidence:
                yield (
                    Things(type_name, conditions),
                    doubts + unlikely(DESCRIBED_NOT_NAMED, "it takes a title apart"),
                )


def _works_of(context: Context, name: Meaning, unless: Sense | None = None) -> Options[Things]:
    """An author's name, as the works that bear it, `unless` it is their author that a clause speaks of."""
    makers = context.domain.makers
    if makers and isinstance(name, Text | Group) and not (unless and unless.path == (makers.rival,)):
        for conditions, doubts in linked(context, replace(Sense.of(makers.rival), known=True), name, ""):
            if is_whole(doubts, Fit.SELDOM):
                yield Things(makers.rival.start, conditions), doubts + NAME_FOR_WORKS


def _framed(
    context: Context, word: str, verb: Verb, frame: Sense, subject: Meaning, thing: Meaning | None
) -> Options[Meaning]:
    to_subject, to_object = frame.to_subject, frame.to_object
    centred = thing if to_subject.path else subject
    if to_subject.path and to_object.path:
        centred = None
    if to_object.path and thing is None:
        return
    centres = list(_centre(context, centred, to_subject.start))
    if thing and centred is thing and not frame.known:  # "who translated Homer"
        works = _works_of(context, thing, unless=to_subject)
        centres += [option for option in works if option[0].type == to_subject.start]
    for centre, doubts in centres:
        if frame.general and is_named(centre):
            continue
        options = [
            (
                centre,
                doubts
                + (
                    ()
                    if to_subject.path
                    else unlikely(frame.weight, f"that is a less usual sense of “{word}”")
                ),
            )
        ]
        for role, meaning in ((to_subject, subject), (to_object, thing)):
            if (
                not role.path
                or meaning is None
                or (meaning in (Unsaid(), Pronoun(human=True)) and verb.implied)
            ):
                continue
            meaning = Pronoun() if isinstance(meaning, Unsaid) else meaning
            links = list(linked(context, role, meaning, word))
            options = [(things.having(*c), d + more) for things, d in options for c, more in links]
        for things, found in options:
            scope = centre.where if centre.rank else None
            yield Nominal(things, verb=verb, agentless=isinstance(subject, Unsaid), scope=scope), found


def _is_the_holder(context: Context, subject: Meaning) -> bool:
    return isinstance(subject, Text) and phrase(context, subject) in context.domain.holders


def _owning(context: Context, verb: Verb, subject: Meaning, thing: Meaning) -> Options[Meaning]:
    main = context.domain.main
    if isinstance(subject, Whole | Unsaid) or _is_the_holder(context, subject):
        for found, doubts in _existing(context, thing):
            yield replace(found, verb=verb), doubts
        return
    if isinstance(thing, Pronoun) and not thing.human and main:
        thing = Nominal(Things(main, thing.marks))
    for things, doubts in as_form(context, thing) if isinstance(thing, Text) and main else ():
        works = Nominal(things, plural=True)
        yield from ((said, doubts + more) for said, more in _owning(context, verb, subject, works))
    for type_name in context.domain.mains if isinstance(thing, Group) else ():
        for things, doubts in as_things(context, subject, type_name):
            yield from ((Nominal(t, verb=verb), doubts + more) for t, more in having(context, things, thing))
    for owned, doubts in possessed(context, thing, subject):
        if isinstance(owned, Nominal):
            yield replace(owned, verb=verb, noun=None), doubts


def _existing(context: Context, meaning: Meaning) -> Options[Nominal]:
    """What "there is" or "you have" speaks of."""
    main = context.domain.main
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Pronoun) and not meaning.human and main:
        yield Nominal(Things(main, meaning.marks), plural=True), ()
    elif isinstance(meaning, Text | Group):
        options = [*described(context, meaning, "wanted"), *as_main(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)
    if isinstance(meaning, Group):
        yield from ((Nominal(things), doubts) for things, doubts in with_fields(context, meaning))


def _anything(context: Context, pronoun: Pronoun) -> Options[Nominal]:
    """A pronoun as things of each type in turn. In a conversation, "which" picks among the last things."""
    if pronoun.marks and not pronoun.human and not pronoun.thing and (last := last_things(context)):
        yield Nominal(closed(last).having(*pronoun.marks), plural=True), ()
        return
    for kind in context.domain.types.values():
        if kind.kind == "thing" and pronoun.fits(kind):
            owner = context.domain.relations[kind.through].link.inverse if kind.through else None
            against = unlikely(
                OTHER_TYPE * (kind.name != context.domain.main), "it takes a pronoun for a less usual thing"
            )
            yield Nominal(Things(kind.name, pronoun.marks), owner, plural=True), against


def _equated(context: Context, one: Meaning, other: Meaning, naming: bool) -> Options[Meaning]:
    """ "A is B", with A the more general of the two."""
    if isinstance(one, Pronoun) and not one.marks and not one.human:
        yield from _existing(context, other)
    elif isinstance(one, Pronoun) and isinstance(other, Nominal):
        if other.noun and (context.domain.types[other.things.type].human or not one.human):
            marks = () if is_below(other.things, Focus) or mark(other.things, Focus) else one.marks
            yield replace(other, things=other.things.having(*marks)), ()
    elif isinstance(one, Pronoun) and isinstance(other, Group):
        yield from ((Nominal(t.having(*one.marks)), d) for t, d in with_fields(context, other))
        for part in other.parts[:1]:
            for things, doubts in (
                as_things(context, other, part.things.type) if isinstance(part, Nominal) else ()
            ):
                yield Nominal(things.having(*one.marks)), doubts
    elif isinstance(one, Pronoun) and naming:
        for nominal, doubts in _anything(context, one):
            yield from (
                (thing, doubts + more)
                for thing, more in named(context, replace(nominal, plural=False), other)
            )
    elif isinstance(one, Pronoun) and isinstance(other, Text) and not one.human and not one.thing:
        for type_name in context.domain.mains:
            yield from _nominal_is(context, Nominal(Things(type_name, one.marks)), other, naming)
    elif isinstance(one, Nominal):
        yield from _nominal_is(context, one, other, naming)
    elif isinstance(one, Text) and isinstance(other, Text) and context.domain.main and not naming:
        for things, doubts in as_things(context, one, context.domain.main, known=True):
            for said, more in _described_as(context, Nominal(things), other):
                yield from [(said, doubts + more + SAID_OF_IT)] if one.first < other.first else ()


def _nominal_is(context: Context, one: Nominal, other: Meaning, naming: bool) -> Options[Meaning]:
    asked, owner = mark(one.things, Focus), owner_link(one)
    if asked and owner and not owner.things.where and not naming:
        yield from on_owner(one, lambda things: identified(context, things, other))  # what language is Emma
    if isinstance(other, Nominal):
        sides = one.things, other.things
        blank = any(
            side == Things(side.type, (Focus(own=()),)) for side in sides
        )  # "which one is the oldest book"
        if both := intersected(*(sides if blank else map(closed, sides))):
            yield replace(one, things=both, owner=one.owner or other.owner), ()
    elif naming:
        yield from named(context, replace(one, plural=False), other)
    elif isinstance(other, Text | Group | Amount) and not asked:
        for things, doubts in as_things(context, other, one.things.type, one.owner and one.owner.inverse):
            yield replace(one, things=closed(one.things).having(*things.where)), doubts
        if is_anchored(one.things) and not isinstance(other, Amount):
            yield from ((said, doubts + SAID_OF_IT) for said, doubts in _described_as(context, one, other))
    elif isinstance(other, Text | Group):
        yield from _described_as(context, one, other)


def _described_as(context: Context, one: Nominal, other: Meaning) -> Options[Meaning]:
    """ "Is Dutch", "are fiction": what may stand before a noun may be said of it."""
    for sense in context.domain.phrases.get("modifier", ()):
        kind = sense if sense.known else replace(sense, known=True, weight=TOPIC_AS_KIND)
        found = linked(context, kind, other, "") if sense.start == one.things.type else ()
        yield from ((replace(one, things=one.things.having(*c)), d) for c, d in found)


def _copula(context: Context, word: Word, subject: Meaning, thing: Meaning | None) -> Options[Meaning]:
    if thing is not None:
        naming = "naming" in word.features
        yield from _equated(context, subject, thing, naming)
        if not naming and not isinstance(subject, Pronoun):
            yield from _equated(context, thing, subject, naming)
    elif isinstance(subject, Nominal):
        yield replace(subject, scope=subject.things.where if subject.things.rank else None), ()
    elif isinstance(subject, Pronoun):
        yield from _anything(context, subject)
    else:
        for type_name in context.domain.mains:
            yield from ((Nominal(things), d) for things, d in _centre(context, subject, type_name))
        for kind in (
            context.domain.types.values() if "measured" in word.features and context.domain.main else ()
        ):
            people = as_things(context, subject, kind.name, known=True) if kind.human and kind.through else ()
            yield from ((Nominal(things), d + PERSON_NOT_TITLE) for things, d in people if is_whole(d))
        if "placed" in word.features:
            yield from ((Nominal(things), doubts) for things, doubts in _works_of(context, subject))


def clause(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
    subject, thing = _entered(subject) or subject, _entered(thing)
    if "apart" in word.features and isinstance(thing, Nominal):  # Emma shares nothing with itself
        whose = owner_link(thing)
        for said, doubts in _of_verb(context, subject, word, thing) if whose else ():
            if isinstance(said, Nominal) and whose and said.things.type == whose.things.type:
                yield replace(said, things=said.things.having(Not((Among(whose.things),)))), doubts
        return
    if "mutual" in word.features:  # each has it, whether or not they have it together
        if isinstance(subject, Group) and subject.joint is not Joint.ANY:
            subject = replace(subject, joint=Joint.BOTH)
        elif not (isinstance(subject, Nominal) and mark(subject.things, Quantity)):
            return
    if "copula" in word.features:
        for meaning, doubts in _copula(context, word, subject, thing):
            if isinstance(meaning, Nominal):
                yield replace(meaning, verb=BE, nested=False), doubts
        return
    against = CAPITAL_AS_VERB * _has_a_stray_capital(context, word)
    yield from ((said, doubts + against) for said, doubts in _of_verb(context, subject, word, thing))


def _has_a_stray_capital(context: Context, word: Word) -> bool:
    """Whether a word has a capital after a word that has none: "the publisher of Set in motion"."""
    at = word.first
    return bool(word.stop) and is_set_off(context, at) and context.sentence.tokens[at - 1].text.islower()


def _of_verb(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
    for verb in context.domain.verbs.get(word.base, ()):
        if verb.object == ("required" if thing is None else "absent"):
            continue
        if verb.owning and thing is not None:
            against = unlikely(FRONTED * ("fronted" in word.features), "it takes the subject for the object")
            yield from (
                (meaning, doubts + against) for meaning, doubts in _owning(context, verb, subject, thing)
            )
        for frame in verb.frames:
            yield from _framed(context, word.base, verb, frame, subject, thing)
        alone = verb.subjects if thing is None else verb.objects if isinstance(subject, Unsaid) else ()
        for type_name in alone:
            said_of = subject if thing is None else thing
            found = list(_centre(context, said_of, type_name))
            if isinstance(said_of, Text) and thing is not None and type_name == context.domain.main:
                found += described(context, said_of, "wanted")  # "is Austen represented"
            owned = context.domain.main or (context.domain.types[type_name].numeric and thing is None)
            owner = None
            if owned and isinstance(said_of, Nominal) and said_of.things.type == type_name:
                whose = owner_link(said_of)  # the author of Emma appears in other works too
                owner = None if whose and thing is None and is_named(whose.things) else said_of.owner
            yield from ((Nominal(things, owner, verb=verb), doubts) for things, doubts in found)


def negated(clause: Nominal) -> Options[Meaning]:
    """What is asked for keeps its own conditions, and fails those of the clause."""
    things = focused(clause.things)
    focus = things and mark(things, Focus)
    if not things or not isinstance(focus, Focus) or focus.own is None:
        return
    if said := things.without(focus, *focus.own).where:
        where = (*focus.own, Not(said), replace(focus, own=None))
        yield Nominal(replace(things, where=where), verb=BE), ()


def conjoined(joint: Joint, one: Nominal, other: Nominal) -> Options[Meaning]:
    """Two clauses about the same subject."""
    first, second = (focused(part.things) or part.things for part in (one, other))
    focus = mark(first, Focus)
    if joint is not Joint.ANY:
        both = intersected(first, unmarked(second, Focus))
    elif first.type == second.type:
        both = united([unmarked(first, Focus), unmarked(second, Focus)]).having(*[focus] if focus else ())
    else:
        both = None
    if both:
        yield Nominal(both, verb=BE), ()
