"""Clauses with a verb of the domain."""

from ..base.frozen import replace
from ..query.algebra import Things
from ..query.domain import Sense, Verb
from ..syntax.tree import Word
from .bare import described
from .frames import phrase
from .linking import as_form, as_things, linked
from .marks import (
    is_named,
    owner_link,
)
from .owners import having, possessed
from .participants import centre_of, existing, works_of
from .readings import (
    Context,
    Group,
    Meaning,
    Nominal,
    Options,
    Pronoun,
    Text,
    Unsaid,
    Whole,
    unlikely,
)

FRONTED = 2


def _framed(
    context: Context, word: str, verb: Verb, frame: Sense, subject: Meaning, thing: Meaning | None
) -> Options[Meaning]:
    to_subject, to_object = frame.to_subject, frame.to_object
    centred = thing if to_subject.path else subject
    if to_subject.path and to_object.path:
        centred = None
    if to_object.path and thing is None:
        return
    centres = list(centre_of(context, centred, to_subject.start))
    if thing and centred is thing and not frame.known:  # "who translated Homer"
        works = works_of(context, thing, unless=to_subject)
        centres += [option for option in works if option[0].type == to_subject.start]
    against = () if to_subject.path else unlikely(frame.weight, f"that is a less usual sense of “{word}”")
    for centre, doubts in centres:
        if frame.general and is_named(centre):
            continue
        options = [(centre, doubts + against)]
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
        for found, doubts in existing(context, thing):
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


def _said_of_one(
    context: Context, verb: Verb, type_name: str, subject: Meaning, thing: Meaning | None
) -> Options[Meaning]:
    """A verb that links nothing, and only bears its phrases: "it appeared", "it is based"."""
    domain, said_of = context.domain, subject if thing is None else thing
    found = list(centre_of(context, said_of, type_name))
    if isinstance(thing, Text) and type_name == domain.main:
        found += described(context, thing, "wanted")  # "is Austen represented"
    owner = None
    owned = domain.main or (domain.types[type_name].numeric and thing is None)
    if owned and isinstance(said_of, Nominal) and said_of.things.type == type_name:
        whose = owner_link(said_of)  # the author of Emma appears in other works too
        owner = None if whose and thing is None and is_named(whose.things) else said_of.owner
    yield from ((Nominal(things, owner, verb=verb), doubts) for things, doubts in found)


def of_verb(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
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
            yield from _said_of_one(context, verb, type_name, subject, thing)
