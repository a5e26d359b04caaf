"""A topic in all the spellings that the data has: colour and color, bee-keeping and beekeeping.

Where the topic is a subject heading as it was typed, the records that spell it otherwise are only near.
"""

from collections.abc import Iterator

from ..base.frozen import replace
from ..base.text import runs
from ..mentions.spellings import in_other_script, other_spellings, with_digraphs
from ..query.algebra import Link, Matches, Named, Not, Term, Things, one_named
from .evidence import Evidence

SHORTEST_PART = 3  # letters of each half of a compound


def _halves(word: str) -> Iterator[tuple[str, str]]:
    return ((word[:at], word[at:]) for at in range(SHORTEST_PART, len(word) - SHORTEST_PART + 1))


def _finds(evidence: Evidence, search: str, *groups: tuple[str, ...]) -> bool:
    return evidence.finds(
        Things(evidence.domain.searches[search].of, (Matches(search, (Term("", groups),)),))
    )


def _with_other_forms(evidence: Evidence, search: str, term: Term) -> Term:
    digraphs = dict(zip(runs(term.text), runs(with_digraphs(term.text)), strict=False))
    groups = []
    for forms in term.words:
        spelt = {other for form in forms for other in (*other_spellings(form), digraphs.get(form, form))} - {
            *forms
        }
        halves = [pair for form in forms if form.isascii() and form.isalpha() for pair in _halves(form)]
        known = evidence.source.known_words([*spelt, *(half for pair in halves for half in pair)])
        parted = (" ".join(pair) for pair in halves if known.issuperset(pair))
        known |= {other for other in spelt if " " in other}  # a run of Chinese characters is no word
        groups.append(
            (*forms, *sorted(spelt & known), *(p for p in parted if _finds(evidence, search, (p,))))
        )
    return replace(term, words=tuple(groups))


def _closed_up(evidence: Evidence, term: Term) -> Iterator[Term]:
    """The term with two of its words written as one."""
    typed, groups = runs(term.text), term.words
    for at in range(len(groups) - 1):
        first = [word for word in groups[at] if word in typed][:1]
        if solid := evidence.source.known_words([one + other for one in first for other in groups[at + 1]]):
            yield replace(term, words=(*groups[:at], tuple(sorted(solid)), *groups[at + 2 :]))


def in_all_spellings(evidence: Evidence, condition: Matches) -> Matches:
    typed = _with_other_forms(evidence, condition.search, condition.terms[0])
    return replace(condition, terms=(typed, *condition.terms[1:], *_closed_up(evidence, typed)))


def spelt_otherwise(evidence: Evidence, things: Things) -> Things | None:
    """The things that some others would include, if their topics counted in every spelling."""
    topics = (c for c in things.where if isinstance(c, Matches) and not c.terms[1:])
    typed = [topic for topic in topics if evidence.source.is_heading(topic.terms[0])]
    wider = [in_all_spellings(evidence, topic) for topic in typed]
    if wider == typed or (things.rank and things.rank.take):
        return None
    return replace(things.without(*typed), rank=None).having(*wider, Not(tuple(typed)))


def in_both_scripts(evidence: Evidence, things: Things, via: Link | None) -> Things:
    """Things by a Chinese name or title, in each kind of characters that the data has it in."""
    for named in [c for c in things.where if isinstance(c, Named)]:
        others = (
            text for text in in_other_script(named.text) if evidence.name(text, things.type, via).fit.known
        )
        if names := tuple(others):
            things = things.without(named).having(one_named((named.text, *names)))
    return things
