"""What any modifier says of its host, also when it is negated or joined to others."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.dates import Period
from ..mentions.doubts import Doubts, Exist, Options, doubt
from ..mentions.runs import Text
from ..query.algebra import Among, AnyOf, Compare, Not, Related, Things
from .apposition import undescribed
from .descriptions import are_apart, closed, intersected, is_about, is_named, is_plain, without_any
from .linking import as_things
from .meanings import Except, Group, Joint, Meaning, Negated, Nominal, Phrase, Predicate, Quality
from .normal_form import tidied
from .owners import THROUGH_OWNER, identified, on_either, on_owner
from .placeholders import Other, Several
from .prepositions import timed, with_phrase
from .qualities import with_quality
from .readings import Context, together
from .search_words import described


def _apart(context: Context, host: Nominal, modifier: Meaning, owner: bool) -> Options[Things]:
    """What a modifier alone says of the host's type, or of its owner's."""
    kind = host.owner.end if owner and host.owner else host.things.type
    blank = replace(host, things=Things(kind), owner=None, noun=None if owner else host.noun)
    for found, doubts in modified(context, blank, modifier):
        if isinstance(found, Nominal) and found.things.where:
            yield closed(found.things), doubts


def _combined(
    context: Context, host: Nominal, modifier: Group | Negated, owner: bool, things: Things
) -> Options[Things]:
    if isinstance(modifier, Negated):
        for part, doubts in _apart(context, host, modifier.part, owner):
            yield things.having(Not(part.where)), doubts
        return
    for parts, doubts in together(context, (_apart(context, host, part, owner) for part in modifier.parts)):
        branches = tuple(part.where for part in parts)
        links = {c.link.relation if isinstance(c, Related) else "" for branch in branches for c in branch}
        single = len(links) == 1 and (name := links.pop()) and context.domain.relations[name].single
        exact = all(_is_exact(branch) for branch in branches)
        if modifier.joint is Joint.ANY or (single and not exact and are_apart(sum(branches, ()))):
            yield things.having(AnyOf(branches)), doubts
        else:
            yield (
                things.having(*([Several(branches, False)] if single and exact else sum(branches, ()))),
                doubts,
            )


def _is_exact(conditions: tuple[object, ...]) -> bool:
    """Whether conditions give a value, and not only a bound: "after 1990 and before 2000" is one range."""
    bounds = [
        c for r in conditions if isinstance(r, Related) for c in r.things.where if isinstance(c, Compare)
    ]
    return len(bounds) != 1 or bounds[0].operator == "eq"


def _if_nothing_is_shared(context: Context, things: Things, other: Things) -> Doubts:
    both = tidied(things.having(Among(other)), context.domain)
    return doubt("leaves-nothing-out", only_if=Exist(both, expected=False)) if is_plain(both) else ()


def _excepted(context: Context, things: Things, exception: Except) -> Options[Things]:
    meaning, options = exception.part, []
    if isinstance(meaning, Text | Group) and exception.contrast and is_about(things.where):
        options = list(described(context, meaning, "contrasted"))
    elif isinstance(meaning, Text | Group):
        options = [*described(context, meaning, "wanted"), *described(context, meaning, "excepted")]
    elif isinstance(meaning, Period):
        options = list(timed(context, Things(things.type), "eq", meaning))
    for other, doubts in (
        options if options and exception.contrast else [*options, *as_things(context, meaning, things.type)]
    ):
        if other.type == things.type and (other.rank.take if other.rank else other.where):
            idle = _if_nothing_is_shared(context, things, other) if exception.contrast else ()
            yield without_any(things, Other).having(Not((Among(other),))), doubts + idle


def modified(context: Context, host: Nominal, modifier: Meaning) -> Options[Meaning]:
    """Each thing that a modifier may say of a noun or a clause."""
    match modifier:
        case Phrase():
            yield from with_phrase(context, host, modifier.preposition, modifier.object)
        case Quality():
            yield from with_quality(context, host, modifier)
        case Predicate():
            own = undescribed(host.things) if is_named(modifier.things) else host.things
            if both := intersected(own, modifier.things):
                yield replace(host, things=both), ()
            elif host.owner and host.owner.end == modifier.things.type:
                nominal = Nominal(modifier.things)
                for owned, doubts in on_owner(host, lambda things: identified(context, things, nominal)):
                    yield owned, doubts + THROUGH_OWNER
        case Except():
            for things, doubts in _excepted(context, host.things, modifier):
                yield replace(host, things=things), doubts
        case Group() | Negated():
            yield from on_either(
                host,
                lambda things: _combined(context, host, modifier, False, things),
                lambda things: _combined(context, host, modifier, True, things),
            )
