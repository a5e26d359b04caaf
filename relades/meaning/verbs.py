"""Clauses with a verb of the domain."""

from __future__ import annotations

from itertools import product

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt, doubted
from ..mentions.runs import Text
from ..query.algebra import Things
from ..query.domain import Sense, Verb
from ..syntax.tree import Word
from .descriptions import is_named, owner_link
from .linking import as_form, as_things, less_usual, linked
from .meanings import Group, Meaning, Nominal, Pronoun, Unsaid, Whole
from .owners import having, possessed
from .participants import centre_of, existing, works_of
from .readings import Context, Row
from .search_words import described

FRONTED = doubt("subject-as-object")


def _centres(
    context: Context, word: str, frame: Sense, subject: Meaning, thing: Meaning | None
) -> Options[Things]:
    """The things that a clause centres on, which may be its subject, its object or neither."""
    to_subject = frame.to_subject
    centred = subject if not to_subject.path else None if frame.to_object.path else thing
    found = list(centre_of(context, centred, to_subject.start))
    if thing and centred is thing and not frame.known:  # "who translated Homer"
        works = works_of(context, thing, unless=to_subject)
        found += [option for option in works if option[0].type == to_subject.start]
    general = [option for option in found if not (frame.general and is_named(option[0]))]
    return doubted(general, () if to_subject.path else less_usual(frame, word))


def _in_role(context: Context, word: str, verb: Verb, role: Sense, meaning: Meaning | None) -> list[Row]:
    """What a subject or object says of the centre of its clause."""
    if not role.path or meaning is None or (verb.implied and meaning in (Unsaid(), Pronoun(human=True))):
        return [((), ())]
    return linked(context, role, Pronoun() if isinstance(meaning, Unsaid) else meaning, word)


def _in_frame(
    context: Context, word: str, verb: Verb, frame: Sense, subject: Meaning, thing: Meaning | None
) -> Options[Meaning]:
    if frame.to_object.path and thing is None:
        return
    for centre, doubts in _centres(context, word, frame, subject, thing):
        subjects = _in_role(context, word, verb, frame.to_subject, subject)
        objects = _in_role(context, word, verb, frame.to_object, thing)
        scope, agentless = centre.where if centre.rank else None, isinstance(subject, Unsaid)
        for (one, more), (other, further) in product(subjects, objects):
            things = centre.having(*one).having(*other)
            yield Nominal(things, verb=verb, agentless=agentless, scope=scope), doubts + more + further


def _is_the_holder(context: Context, subject: Meaning) -> bool:
    return isinstance(subject, Text) and context.scanned.phrase(subject) in context.domain.holders


def _owning(context: Context, verb: Verb, subject: Meaning, thing: Meaning) -> Options[Meaning]:
    main = context.domain.main
    if isinstance(subject, Whole | Unsaid) or _is_the_holder(context, subject):
        for found, doubts in existing(context, thing):
            yield replace(found, verb=verb), doubts
        return
    if isinstance(thing, Pronoun) and not thing.human and main:
        thing = Nominal(Things(main, thing.placeholders))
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
    owned = context.habits.names_stand_for_works or (domain.types[type_name].numeric and thing is None)
    if owned and isinstance(said_of, Nominal) and said_of.things.type == type_name:
        whose = owner_link(said_of)  # the author of Emma appears in other works too
        owner = None if whose and thing is None and is_named(whose.things) else said_of.owner
    yield from ((Nominal(things, owner, verb=verb), doubts) for things, doubts in found)


def of_verb(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
    for verb in context.domain.verbs_for(word.base, word.features):
        if verb.object == ("required" if thing is None else "absent"):
            continue
        if verb.owning and thing is not None:
            yield from doubted(_owning(context, verb, subject, thing), FRONTED * ("fronted" in word.features))
        for frame in verb.frames:
            yield from _in_frame(context, word.base, verb, frame, subject, thing)
        alone = verb.subjects if thing is None else verb.objects if isinstance(subject, Unsaid) else ()
        for type_name in alone:
            yield from _said_of_one(context, verb, type_name, subject, thing)
