"""What a prepositional phrase says of its host."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.frozen import replace
from ..mentions.cues import is_recorded
from ..mentions.dates import Period, compared
from ..mentions.doubts import Doubts, Options, doubt, doubted, is_unknown
from ..mentions.runs import Text, once
from ..mentions.topics import with_years
from ..query.algebra import Compare, Link, Named, Rank, Related, Things, Value
from ..query.domain import Domain, Sense, Verb
from ..syntax.tree import Word, value
from .apposition import named
from .descriptions import first_of, is_about, is_below, is_named, owner_link
from .linking import linked, same_role_twice
from .meanings import Meaning, Nominal, Pronoun, Whole
from .owners import having, identified, of_all, on_either, on_owner, possessed, through_owner
from .placeholders import Each, Focus, Quantity, Top, Words
from .qualities import beyond, ranked
from .readings import Context
from .senses import by_senses
from .shelves import next_to

TITLE_AND_TOPIC = doubt("title-may-be-cut")
OF_AFTER_TOPIC = doubt("topic-parted-from-its-end")
YEARS_OF_A_TOPIC = doubt("years-of-a-topic")
OF_ANYTHING = doubt("phrase-says-nothing")
OF_THE_VERB = doubt("date-of-the-verb")
NO_PREPOSITION = doubt("preposition-left-out")


@once
def _date_link(context: Context, type_name: str, verb: Verb | None) -> Link | None:
    """The link that a date beside things gives. A verb may have one of its own: "born"."""
    domain = context.domain
    own = (sense for senses in verb.prepositions.values() for sense in senses) if verb else ()
    dates = (s for s in own if s.start == type_name and domain.types[s.end].kind == "date" and not s.path[1:])
    name = next((sense.path[0].relation for sense in dates), domain.types[type_name].time)
    return domain.relations[name].link if name else None


def _in_period(
    domain: Domain, things: Things, operator: str, when: Period, link: Link | None
) -> Iterator[Things]:
    own = domain.types[things.type]
    if own.kind == "date" and (ends := when.ends(own)):
        yield things.having(*compared(operator, *ends))
    elif link and (ends := when.ends(domain.types[link.end])):
        yield things.having(Related(link, Things(link.end, compared(operator, *ends))))
    elif when.low is None:
        days = (r.link for r in domain.relations.values() if domain.types[r.link.end].kind == "day")
        yield from (things.having(Related(day, Things(day.end))) for day in days if day.start == things.type)


def timed(
    context: Context, things: Things, operator: str, when: Meaning, verb: Verb | None = None
) -> Options[Things]:
    """A date beside things, or beside dates themselves."""
    link = _date_link(context, things.type, verb)
    by_day = bool(link and context.domain.types[link.end].by_day)
    if (
        link
        and by_day
        and isinstance(when, Nominal)
        and when.things.type == context.domain.types[things.type].time
    ):
        if years := context.domain.types[link.end].years:
            link = context.domain.relations[years].link
        when = (
            Pronoun((Focus(),)) if first_of(when.things, Focus) else Pronoun()
        )  # "in what year did I read it"
    if isinstance(when, Period):
        yield from (
            (found, OF_THE_VERB * by_day)
            for found in _in_period(context.domain, things, operator, when, link)
        )
    elif link and operator == "eq" and not isinstance(when, Text) and when != Pronoun():
        yield from ((things.having(*c), doubts) for c, doubts in linked(context, Sense.of(link), when, ""))
    elif link and operator in ("lt", "gt") and isinstance(when, Text | Nominal):
        yield from beyond(context, things, link, operator == "gt", when)


def _measured(context: Context, host: Nominal, preposition: Word, amount: Nominal) -> Options[Meaning]:
    """ "The largest state by population" says what is compared, and "in metres" what is so anyway."""
    things, unit = host.things, amount.things.noun
    if not preposition.features & {"grouping", "prep=in"} or len(amount.things.where) > 1 or not amount.owner:
        return
    if unit in context.domain.types[amount.things.type].units:
        asked = (c.link.end for c in things.where if isinstance(c, Related) and first_of(c.things, Focus))
        yield from [(host, ())] if amount.things.type in (things.type, *asked) else ()
    if amount.owner.end != things.type:
        return
    measure = Value(amount.owner.inverse)
    if first_of(things, Top):
        best = Rank(measure, True, None if host.plural else 1)
        yield from ((replace(host, things=top), d) for top, d in ranked(things.without(Top()), best))
    if things.rank and isinstance(things.rank.measure, Value):
        yield replace(host, things=replace(things, rank=replace(things.rank, measure=measure))), ()


def _group_link(context: Context, type_name: str, preposition: Word, by: Nominal) -> Link | None:
    """The link from things to what they are grouped by, if the phrase asks for groups."""
    owner, each = owner_link(by), first_of(by.things, Each)
    is_lone = by.is_bare_noun and not by.plural and "grouping" in preposition.features
    if owner:
        is_lone &= (
            by.things.where == (owner,) and not owner.things.where and "strong" not in preposition.features
        )
        return owner.link.inverse if owner.link.end == type_name and (each or is_lone) else None
    if not context.habits.groups_by_any_relation or not (each or (is_lone and not by.things.where)):
        return None
    links = (link for r in context.domain.relations.values() for link in (r.link, r.link.inverse))
    return next((link for link in links if (link.start, link.end) == (type_name, by.things.type)), None)


def _grouped(context: Context, things: Things, preposition: Word, by: Meaning) -> Options[Things]:
    """ "By author", "per year", "in each language"."""
    can_be = isinstance(by, Nominal) and not (things.rank and things.rank.take)
    if can_be and isinstance(by, Nominal) and (link := _group_link(context, things.type, preposition, by)):
        yield things.having(Related(link, by.things.having(Each()))), ()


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
    domain, features = context.domain, preposition.features
    if isinstance(meaning, Whole):
        is_inside = preposition.base in domain.inside or "possessive" in features
        is_inside |= bool(host.verb and host.verb.marks and preposition.base in host.verb.prepositions)
        yield from [(of_all(context, host), ())] if is_inside else ()
        return
    if (
        isinstance(meaning, Nominal)
        and meaning.is_bare_noun
        and domain.types[meaning.things.type].kind == "quantity"
    ):
        yield from _measured(context, host, preposition, meaning)
    if "possessive" in features:
        yield from possessed(context, host, meaning)
        return
    if "role" in features and isinstance(meaning, Nominal):
        yield from _in_role(context, host, meaning)
    if groups := list(on_either(host, lambda things: _grouped(context, things, preposition, meaning))):
        yield from groups
    else:
        yield from _as_a_date(context, host, preposition, meaning)
        yield from _as_a_relation(context, host, preposition, meaning)


def _as_a_date(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    features = preposition.features
    if isinstance(meaning, Period) and (not preposition.stop or "binding" in features):
        yield from _in_the_topic(context, host, meaning)
    if (operator := value(preposition, "cmp")) and not (
        "topical" in features and isinstance(meaning, Pronoun)
    ):
        of_origin = "belonging" in features and not value(preposition, "prep")  # "what did I read from 1990"
        verb = None if of_origin and host.verb and host.verb.marks else host.verb
        if "sequel" not in features and not (verb and verb.sequence):
            yield from on_either(host, lambda things: timed(context, things, operator, meaning, verb))
        if operator in ("lt", "gt") and isinstance(meaning, Text) and _may_follow(context, host, preposition):
            found = next_to(context, host.things, operator == "gt", meaning)
            yield from ((replace(host, things=things), doubts) for things, doubts in found)


def _may_follow(context: Context, host: Nominal, preposition: Word) -> bool:
    """ "The sequel to Emma"; and where series are numbered, "what comes after Emma"."""
    sequence = context.domain.sequence
    is_one = host.verb.sequence if host.verb else not host.plural
    return "sequel" in preposition.features or bool(
        is_one and sequence and is_recorded(context.scanned, sequence.by)
    )


def _as_a_relation(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    word = preposition.base
    if host.verb and host.agentless and "agentive" in preposition.features:
        agents = [f.to_subject for f in host.verb.frames if not (f.general and is_named(host.things))]
        for conditions, doubts in by_senses(context, host.things.type, agents, meaning, word):
            yield replace(host, things=host.things.having(*conditions), agentless=False), doubts
        return
    own = host.verb.prepositions if host.verb else host.noun.prepositions if host.noun else {}
    senses = own.get(word, context.domain.prepositions.get(word, ()))
    yield from _in_senses(context, host, preposition, meaning, senses)
    for general in () if word in own else (_having, _among, _belonging, _naming):
        yield from general(context, host, preposition, meaning)


def _in_the_topic(context: Context, host: Nominal, years: Period) -> Options[Meaning]:
    """ "The Civil War, 1861-1865": years after a topic are part of it where the records have them so."""
    match host.things.where, years:
        case [*_, Related(link, Things(where=[*_, Words() as old]) as about) as last], Period(
            int(low), int(high)
        ):
            search = context.domain.types[about.type].search
            if low != high and (whole := with_years(context.scanned, old.term, low, high, search)):
                topic = Related(link, about.without(old).having(Words(whole)))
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
    titled = bool(first_of(host.things, Named)) and "topical" not in features
    for conditions, doubts in by_senses(context, host.things.type, senses, meaning, word):
        doubts += () if host.verb else same_role_twice(where, conditions)
        doubts += TITLE_AND_TOPIC * (titled and is_about(conditions)) + OF_AFTER_TOPIC * unbound
        yield replace(host, things=host.things.having(*conditions)), doubts
    yield from through_owner(context, host, word, senses, meaning)


def _having(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "With an editor", "of over 300 pages", "for the publisher Faber"."""
    features = preposition.features
    measure = isinstance(meaning, Nominal) and first_of(meaning.things, Compare) and "naming" in features
    field = isinstance(meaning, Nominal) and meaning.owner and is_named(meaning.things)
    if "having" in features or measure or (field and {"strong", "grouping"} <= features):
        yield from on_either(host, lambda things: having(context, things, meaning))


def _among(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "Among the French books", and "of the French books" beside a question of which."""
    asked = host.verb and first_of(host.things, Focus) and "naming" in preposition.features
    if isinstance(meaning, Nominal) and (asked or "partitive" in preposition.features):
        yield from ((replace(host, things=t), d) for t, d in identified(context, host.things, meaning))


def _weakness(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Doubts:
    """ "Subjects in art" are seldom those of a book called Art. "Pages in Emma" can be little else."""
    domain, kind, noun = context.domain, context.domain.types[host.things.type], host.noun
    strong = "strong" in preposition.features and not (noun and noun.fellow)
    if strong or not isinstance(meaning, Text) or not domain.habits.free_text or kind.kind == "quantity":
        return ()
    is_one_field = noun and noun.role and not (host.plural or kind.human)
    return doubt("field-in-a-title" if is_one_field else "things-in-a-title", preposition.base)


def _belonging(context: Context, host: Nominal, preposition: Word, meaning: Meaning) -> Options[Meaning]:
    """ "The author of Emma": the phrase gives the noun's owner."""
    if "belonging" not in preposition.features:
        return
    against = _weakness(context, host, preposition, meaning)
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
    if "naming" not in preposition.features or not noun:
        return
    if (noun.role or not host.plural) and not kind.human if domain.habits.of_gives_a_name else noun.role:
        name = (
            "person-named-with-of"
            if kind.human
            else "field-named-with-of"
            if noun.role
            else "thing-named-with-of"
        )
        yield from doubted(named(context, host, meaning, kind.human), doubt(name, preposition.base))
