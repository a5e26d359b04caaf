"""A phrase with no noun, as the things that it describes: "Emma", "tolstoy war 1869"."""

from itertools import islice, product

from ..query.algebra import Related, Things
from ..query.fit import Fit
from .doubts import is_unknown, is_whole, swallows_the_frame, weight
from .frames import is_set_off
from .linking import CUT, PIECE, Conditions, as_main, cuts, dated, is_topic, linked, piece, pieces
from .marks import is_about, tidied
from .readings import Context, Doubts, Group, Joint, Meaning, Options, Text, once, unlikely

Row = tuple[Conditions, Doubts]

ENDS_WELL = -5
ROWS_TRIED, ROWS_KEPT = 10, 3
MARGIN = 20  # how much less likely a row may be than the best one, and still be tried
FOUND = 40  # the most that speaks against a row of search words which some record has
MORE_BY_A_NAME = 2


def _things(context: Context, type_name: str, conditions: Conditions) -> Things:
    return tidied(Things(type_name, conditions), context.domain)


def _finds(context: Context, type_name: str, conditions: Conditions) -> bool:
    context.judge.spend(2)
    return context.judge.finds(_things(context, type_name, conditions))


def _clash(context: Context, one: Conditions, other: Conditions) -> bool:
    """Whether two modifiers each give what a thing has only one of."""
    links = [{c.link.relation for c in side if isinstance(c, Related)} for side in (one, other)]
    return any(context.domain.relations[name].single for name in links[0] & links[1])


@once
def _found(context: Context, type_name: str, text: Text) -> list[Row]:
    """The likeliest rows of modifiers that some record has all of, whether or not topics adjoin."""
    rows: list[Row] = []
    for head, rest in cuts(context, text):
        firsts = [
            first for first in piece(context, type_name, head, False) if is_whole(first.doubts, Fit.LOOSE)
        ]
        lasts = _found(context, type_name, rest) if rest and firsts else [((), ())]
        rows += [
            (one + other, doubts + more + CUT * bool(rest))
            for one, doubts, _ in firsts
            for other, more in lasts
            if not _clash(context, one, other)
        ]
    likeliest = sorted(rows, key=lambda row: weight(row[1]))[:ROWS_TRIED]
    return list(islice((row for row in likeliest if _finds(context, type_name, row[0])), ROWS_KEPT))


def _are_search_words(context: Context, text: Text) -> bool:
    """Two words, or words that all have capitals, may well be one name that the data lacks."""
    tokens = range(text.first, text.stop)
    return len(tokens) > 2 and not all(is_set_off(context, at) for at in tokens[1:])


def _weighing(row: Row, total: int) -> Row:
    return row[0], row[1] + unlikely(total - weight(row[1]), "")


@once
def rows(context: Context, type_name: str, text: Text, loosely: bool) -> list[Row]:
    """The best row of modifiers. No word gives their roles, so if no record has them all, others are tried.

    In "tarq mumbai", Mumbai is a subject of other publishers' books, and the place of Tarq's. Search words
    that make no known row are matched `loosely`: each may stand in any field.
    """
    first = pieces(context, type_name, text, trailing=False)
    if type_name != context.domain.main or text.stop == text.first + 1:
        return first
    loosely = loosely and _are_search_words(context, text)
    if not first or is_unknown(first[0][1]):
        found = _found(context, type_name, text) if loosely else []
        return [_weighing(found[0], min(FOUND, weight(found[0][1])))] if found else first
    least = weight(first[0][1])
    if len(first[0][0]) < 2:
        return first
    if any(_finds(context, type_name, row[0]) for row in first):
        return [_weighing(row, min(FOUND, least)) for row in first] if loosely else first
    near = [row for row in _found(context, type_name, text) if weight(row[1]) <= least + MARGIN]
    return [_weighing(near[0], least)] if near else first


def _times_as_many(context: Context, text: Text, row: Conditions) -> int:
    """How far a row must outnumber the topic that its words also make; 0 if it may never replace that.

    "Poe french" ends in a language, though "learning french" is one topic.
    """
    links = [(c.link,) for c in row if isinstance(c, Related) and not is_about((c,))]
    senses = [sense for sense in context.domain.phrases.get("modifier", ()) if sense.path in links]
    ends = isinstance(last := row[-1], Related) and any(s.final and s.path == (last.link,) for s in senses)
    if ends and not context.sentence.has(text.stop - 2, "ing"):
        return 1
    return MORE_BY_A_NAME * any(sense.trailing and not sense.weight for sense in senses)


def _for_the_topic(context: Context, type_name: str, text: Text, whole: Row) -> Options[Conditions]:
    """ "Dickens christmas" is no subject heading, and he wrote far more on it than has both words."""
    if not is_about(whole[0]) or is_whole(whole[1], Fit.PART) or is_unknown(whole[1]):
        return
    split = (row for row in _found(context, type_name, text) if row[0][1:] and is_whole(row[1], Fit.WORDS))
    for row in islice(split, 1):
        own, topic = (_things(context, type_name, conditions) for conditions, _ in (row, whole))
        if (times := _times_as_many(context, text, row[0])) and context.judge.outnumbers(own, topic, times):
            yield _weighing(row, weight(whole[1]) - 1)


def _with_a_choice(context: Context, type_name: str, choice: Group) -> Options[Conditions]:
    """ "Defoe latin or esperanto": the first words go with every part of a choice that follows them."""
    first, *others = choice.parts
    splits = [(head, rest) for head, rest in cuts(context, first) if rest] if isinstance(first, Text) else []
    for (head, rest), sense in product(splits, context.domain.phrases.get("modifier", ())):
        for chosen, doubts in linked(context, sense, Group(choice.joint, (rest, *others)), ""):
            for shared, more in rows(context, type_name, head, False) if is_whole(doubts, Fit.PART) else ():
                if is_whole(more, Fit.WORDS) and not (is_about(shared) and is_topic(context, sense)):
                    yield shared + chosen, doubts + more + CUT


def described(context: Context, meaning: Meaning, role: str) -> Options[Things]:
    """A phrase with no noun as things of the main type, in one of the roles of the domain's `phrases`."""
    if not (main := context.domain.main):
        yield from as_main(context, meaning) if isinstance(meaning, Text) else ()
        return
    if isinstance(meaning, Text | Group):
        for sense in context.domain.phrases.get(role, ()):
            for conditions, doubts in linked(context, sense, meaning, ""):
                if role != "bare" or not swallows_the_frame(doubts):
                    yield Things(main, conditions), doubts
    if isinstance(meaning, Group) and meaning.joint is Joint.ANY and role == "bare":
        yield from ((Things(main, c), doubts) for c, doubts in _with_a_choice(context, main, meaning))
    if not isinstance(meaning, Text):
        return
    for conditions, doubts in rows(context, main, meaning, role == "bare"):
        if len(conditions) > 1 or list(dated(context, main, meaning)):
            ends_well = _times_as_many(context, meaning, conditions) == 1 and _finds(
                context, main, conditions
            )
            apart = ENDS_WELL if ends_well else PIECE - is_whole(doubts)
            yield Things(main, conditions), doubts + unlikely(apart, "it takes a bare phrase apart")
        elif role == "bare" and meaning.stop > meaning.first + 1:
            yield from (
                (Things(main, c), d) for c, d in _for_the_topic(context, main, meaning, (conditions, doubts))
            )
