"""Words around a question that ask nothing of the data. The answer says what became of them."""

from ..base.text import words
from ..mentions.cues import words_after_the
from ..mentions.doubts import doubt
from ..mentions.runs import Text
from ..query.algebra import Matches, Named, Query, walk
from ..syntax.tree import Node, leaves
from .meanings import Meaning
from .readings import Context, Reading


def _kind(aside: Node) -> str:
    if "held" in aside.features:
        return "aside-of-holding"
    if "advice" in aside.features:
        return "aside-of-advice"
    if "loose" in aside.features:
        return "remark-set-aside"
    is_own = any(word.features & {"speaker", "mass"} for word in leaves(aside))
    return "own-purpose-set-aside" if is_own else "purpose-set-aside"


def set_aside(context: Context, aside: Node) -> Reading:
    said = leaves(aside)
    text = Text(said[0].first, said[-1].stop)
    typed = context.scanned.phrase(text)
    return Reading(text, doubt(_kind(aside), typed, context.domain.called, typed.lower()))


def stands_alone(context: Context, query: Meaning) -> bool:
    """Whether a question names what it is after, and does not lean on a remark: "books on the country"."""
    found = list(walk(query.things)) if isinstance(query, Query) else []
    topics = {words(c.terms[0].text)[-1] for c in found if isinstance(c, Matches)}
    vague = {*words_after_the(context.scanned), *context.domain.nouns}
    return any(isinstance(c, Named | Matches) for c in found) and topics.isdisjoint(vague)
