"""Words around a question that ask nothing of the data. The answer says what became of them."""

from ..base.text import words
from ..query.algebra import Matches, Named, Query, walk
from ..syntax.tree import Node, leaves
from .frames import phrase
from .readings import Context, Doubt, Meaning, Reading, Text

OWN_PURPOSE, ANY_PURPOSE, ANY_REMARK = 3, 18, 22
IDIOM = -1  # sooner than what the word means elsewhere


def set_aside(context: Context, aside: Node) -> Reading:
    said = leaves(aside)
    text = Text(said[0].first, said[-1].stop)
    typed, called = phrase(context, text), context.domain.called
    if "held" in aside.features:
        weight, why = IDIOM, f"I took “{typed}” to mean that the {called} has them."
    elif "advice" in aside.features:
        weight, why = IDIOM, f"I cannot {typed.lower()} one over another, so merit plays no part here."
    else:
        own = any(word.features & {"speaker", "mass"} for word in said)
        weight = ANY_REMARK if "loose" in aside.features else OWN_PURPOSE if own else ANY_PURPOSE
        why = f"I set aside “{typed}”, as it asks nothing of the records."
    return Reading(text, (Doubt(weight, "lexicon", why, told=True),))


def stands_alone(context: Context, query: Meaning) -> bool:
    """Whether a question names what it is after, and does not lean on a remark: "books on the country"."""
    sentence, found = context.sentence, list(walk(query.things)) if isinstance(query, Query) else []
    topics = {words(c.terms[0].text)[-1] for c in found if isinstance(c, Matches)}
    defined = (
        sentence.tokens[at].text for at in range(1, len(sentence.tokens)) if sentence.has(at - 1, "definite")
    )
    vague = {*defined, *context.domain.nouns}
    return any(isinstance(c, Named | Matches) for c in found) and topics.isdisjoint(vague)
