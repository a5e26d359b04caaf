"""What a prepositional phrase says of its host."""

from collections.abc import Sequence

from ..base.frozen import replace
from ..query.algebra import Compare, Named, Rank, Related, Term, Things, Value
from ..query.domain import Sense, Verb
from ..syntax.tree import Word, value
from .apposition import named
from .dates import compared
from .doubts import is_unknown
from .linking import linked, same_role_twice
from .marks import is_about, is_below, is_named, mark, owner_link
from .owners import having, identified, of_all, on_either, on_owner, possessed, through_owner
from .qualities import beyond, ranked
from .readings import (
    Context,
    Each,
    Focus,
    Meaning,
    Nominal,
    Options,
    Period,
    Pronoun,
    Quantity,
    Text,
    Top,
    Whole,
    Words,
    unlikely,
    unsure,
)
from .senses import by_senses
from .topics import term_of

TITLE_AND_TOPIC = unsure("it may cut a title in two")
OF_AFTER_TOPIC = unlikely(12, "it parts a topic from the words that complete it")
YEARS_OF_A_TOPIC = unlikely(-1, "")
OF_ANYTHING = unlikely(15, "it has a phrase that says nothing")
THING_WITH_OF, NAMED_WITH_OF, PERSON_WITH_OF = -3, 8, 30
WEAK_BELONGING, WEAK_BELONGING_OF_ONE = 35, 15
NO_PREPOSITION = unlikely(24, "it has a modifier with no preposition")


def timed(
    context: Context, things: Things, operator: str, when: Meaning, verb: Verb | None = None
) -> Options[Things]:
    """A date beside things, or beside dates themselves. A verb may have a date of its own: "born"."""
    domain, kind = context.domain, context.domain.types[things.type]
    own = (sense for senses in verb.prepositions.values() for sense in senses) if verb else ()
    dates = [
        s.path[0].relation
        for s in own
        if s.start == kind.name and domain.types[s.end].kind == "date" and not s.path[1:]
    ]
    kind = replace(kind, time=dates[0]) if dates else kind
    if isinstance(when, Period) and when.low is None:
        days = (r.link for r in domain.relations.values() if domain.types[r.link.end].kind == "day")
        yield from (
            (things.having(Related(day, Things(day.end))), ()) for day in days if day.start == kind.name
        )
    elif isinstance(when, Period) and when.low and when.high and kind.kind == "date":
        yield things.having(*compared(operator, when.low, when.high)), ()
    elif not kind.time:
        return
    elif isinstance(when, Period) and when.low and when.high:
        link = domain.relations[kind.time].link
        yield things.having(Related(link, Things(link.end, compared(operator, when.low, when.high)))), ()
    elif operator == "eq" and not isinstance(when, Text) and when != Pronoun():
        for conditions, doubts in linked(context, Sense.of(domain.relations[kind.time].link), when, ""):
            yield things.having(*conditions), doubts
    elif operator in ("lt", "gt") and isinstance(when, Text | Nominal):
        yield from beyond(context, things, domain.relations[kind.time].link, operator == "gt", when)


def _measured(context: Context, host: Nominal, preposition: Word, amount: Nominal) -> Options[Meaning]:
    """ "The largest state by population" says what is compared, and "in metres" what is so anyway."""
    things, unit = host.things, amount.things.noun
    if not preposition.features & {"grouping", "prep=in"} or len(amount.things.where) > 1 or not amount.owner:
        return
    if unit in context.domain.types[amount.things.type].units:
        asked = (c.link.end for c in things.where if isinstance(c, Related) and mark(c.things, Focus))
        if amount.things.type in (things.type, *asked):
            yield host, ()
    if mark(things, Top) and amount.owner.end == things.type:
        best = Rank(Value(amount.owner.inverse), True, None if host.plural else 1)
        yield from ((replace(host, things=top), d) for top, d in ranked(things.without(Top()), best))
    if things.rank and isinstance(things.rank.measure, Value) and amount.owner.end == things.type:
        yield (
            replace(
                host, things=replace(things, rank=replace(things.rank, measure=Value(amount.owner.inverse)))
            ),
            (),
        )


def _grouped(context: Context, things: Things, preposition: Word, by: Meaning) -> Options[Things]:
    """ "By author", "per year", "in each language"."""
    if things.rank and things.rank.take:
        return
    if isinstance(by, Nominal) and not owner_link(by) and not context.domain.main:
        bare = by.bare and not by.plural and not by.things.where and "grouping" in preposition.features
        links = (link for r in context.domain.relations.values() for link in (r.link, r.link.inverse))
        for link in links if bare or mark(by.things, Each) else ():
            if (link.start, link.end) == (things.type, by.things.type):
                yield things.having(Related(link, by.things.having(Each()))), ()
                break
    if isinstance(by, Nominal) and (owner := owner_link(by)) and owner.link.end == things.type:
        bare = by.bare and not by.plural and by.things.where == (owner,) and not owner.things.where
        if mark(by.things, Each) or (bare and preposition.features & {"grouping", "strong"} == {"grouping"}):
            yield things.having(Related(owner.link.inverse, by.things.having(Each()))), ()


def _unlinked(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """With its preposition left out, a phrase must be borne out by the data. A lone field wants a title."""
    if host.plural or not host.owner or host.things.rank or is_below(host.things, Quantity):
        found: Options[Meaning] = _linked(context, host, preposition, meaning)
    else:
        found = on_owner(host, lambda things: identified(context, things, meaning))
    yield from ((nominal, doubts + NO_PREPOSITION) for nominal, doubts in found if not is_unknown(doubts))


def with_phrase(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    read = _unlinked if "unsaid" in preposition.features else _linked
    return read(context, host, preposition, meaning)


def _linked(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    domain, word, features = context.domain, preposition.base, preposition.features
    if isinstance(meaning, Whole):
        yield from [(of_all(context, host), ())] if word in domain.inside or "possessive" in features else ()
        return
    if isinstance(meaning, Nominal) and meaning.bare and domain.types[meaning.things.type].kind == "quantity":
        yield from _measured(context, host, preposition, meaning)
    if "possessive" in features:
        yield from possessed(context, host, meaning)
        return
    if "role" in features and isinstance(meaning, Nominal):
        yield from _in_role(context, host, meaning)
    if groups := list(on_either(host, lambda things: _grouped(context, things, preposition, meaning))):
        yield from groups
        return
    if isinstance(meaning, Period) and (not preposition.stop or "binding" in features):
        yield from _in_the_topic(context, host, meaning)
    if (operator := value(preposition, "cmp")) and not (
        "topical" in features and isinstance(meaning, Pronoun)
    ):
        yield from on_either(host, lambda things: timed(context, things, operator, meaning, host.verb))
    if host.verb and host.agentless and "agentive" in features:
        agents = [
            frame.to_subject for frame in host.verb.frames if not (frame.general and is_named(host.things))
        ]
        for conditions, doubts in by_senses(context, host.things.type, agents, meaning, word):
            yield replace(host, things=host.things.having(*conditions), agentless=False), doubts
        return
    own = host.verb.prepositions if host.verb else host.noun.prepositions if host.noun else {}
    yield from _in_senses(
        context, host, preposition, meaning, own.get(word, domain.prepositions.get(word, ()))
    )
    for general in () if word in own else (_having, _among, _belonging, _naming):
        yield from general(context, host, preposition, meaning)


def _in_the_topic(context: Context, host: Nominal, years: Period) -> Options[Meaning]:
    """ "The Civil War, 1861-1865": years after a topic are part of it where the records have them so."""
    last = host.things.where[-1] if is_about(host.things.where[-1:]) else None
    if (
        not isinstance(last, Related)
        or not isinstance(old := last.things.where[-1], Words)
        or years.low == years.high
    ):
        return
    span = f"{years.low}-{years.high}"
    added = term_of(context.lexicon, span, span)
    whole = Term(f"{old.term.text}, {span}", old.term.words + (added.words if added else ()))
    if context.judge.topic(whole, context.domain.types[last.things.type].search)[0].known:
        topic = Related(last.link, last.things.without(old).having(Words(whole)))
        yield replace(host, things=host.things.without(last).having(topic)), YEARS_OF_A_TOPIC


def _in_role(context: Context, host: Nominal, role: Nominal) -> Options[Meaning]:
    """ "Under Austen as author", "appears as editor": the one person whom a clause names has that role."""
    if not (role.owner and role.things.where == (Related(role.owner, Things(role.owner.end)),)):
        return
    link = role.owner.inverse
    people = [c for c in host.things.where if isinstance(c, Related) and c.link.end == link.end]
    if host.things.type == link.start and len({person.link for person in people}) == 1:
        things = host.things.without(*people).having(*(replace(person, link=link) for person in people))
        yield replace(host, things=things), ()


def _in_senses(
    context: Context, host: Nominal, preposition: Word, meaning: Meaning, senses: Sequence[Sense]
) -> Options[Meaning]:
    """What the domain says that the preposition means, of the host or of its owner."""
    word, features, where = preposition.base, preposition.features, host.things.where
    if is_below(host.things, Quantity):  # "occur most with war" would count all works, and not those on war
        senses = [sense for sense in senses if sense.path[:1] != (host.owner,)]
    unbound = "binding" in features and isinstance(meaning, Text) and is_about(where[-1:])
    titled = bool(mark(host.things, Named)) and "topical" not in features
    for conditions, doubts in by_senses(context, host.things.type, senses, meaning, word):
        doubts += () if host.verb else same_role_twice(where, conditions)
        doubts += TITLE_AND_TOPIC * (titled and is_about(conditions)) + OF_AFTER_TOPIC * unbound
        yield replace(host, things=host.things.having(*conditions)), doubts
    yield from through_owner(context, host, word, senses, meaning)


def _having(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "With an editor", "of over 300 pages", "for the publisher Faber"."""
    features = preposition.features
    measure = isinstance(meaning, Nominal) and mark(meaning.things, Compare) and "naming" in features
    field = isinstance(meaning, Nominal) and meaning.owner and is_named(meaning.things)
    if "having" in features or measure or (field and {"strong", "grouping"} <= features):
        yield from on_either(host, lambda things: having(context, things, meaning))


def _among(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "Among the French books", and "of the French books" beside a question of which."""
    asked = host.verb and mark(host.things, Focus) and "naming" in preposition.features
    if isinstance(meaning, Nominal) and (asked or "partitive" in preposition.features):
        yield from ((replace(host, things=t), d) for t, d in identified(context, host.things, meaning))


def _weakness(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> int:
    """ "Subjects in art" are seldom those of a book called Art. "Pages in Emma" can be little else."""
    domain, kind, noun = context.domain, context.domain.types[host.things.type], host.noun
    strong = "strong" in preposition.features and not (noun and noun.fellow)
    if strong or not isinstance(meaning, Text) or not domain.main or kind.kind == "quantity":
        return 0
    return WEAK_BELONGING_OF_ONE if noun and noun.role and not (host.plural or kind.human) else WEAK_BELONGING


def _belonging(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "The author of Emma": the phrase gives the noun's owner."""
    if "belonging" not in preposition.features:
        return
    why = f"that is a less usual sense of “{preposition.base}”"
    against = unlikely(_weakness(context, host, preposition, meaning), why)
    idle = is_named(host.things) and isinstance(meaning, Nominal) and not meaning.things.where
    for nominal, doubts in on_owner(host, lambda things: identified(context, things, meaning)):
        yield nominal, doubts + against + OF_ANYTHING * idle
    if host.verb and host.agentless and not any(frame.to_subject.path for frame in host.verb.frames):
        yield from ((replace(host, things=t), d) for t, d in identified(context, host.things, meaning))


def _naming(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "The city of Austin", "a call number starting with QA": the phrase gives the noun's own name."""
    domain, kind, noun = context.domain, context.domain.types[host.things.type], host.noun
    if "opening" in preposition.features and kind.prefixed:
        yield from named(context, host, meaning)
    nameable = noun and (noun.role or not (domain.main or host.plural)) and (domain.main or not kind.human)
    if "naming" in preposition.features and noun and nameable:
        weight = PERSON_WITH_OF if kind.human else NAMED_WITH_OF if noun.role else THING_WITH_OF
        against = unlikely(weight, f"that is a less usual sense of “{preposition.base}”")
        yield from ((thing, doubts + against) for thing, doubts in named(context, host, meaning, kind.human))
