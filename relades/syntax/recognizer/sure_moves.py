"""The inner loop for as long as a path has no choice: shift, reduce, and look up the next move."""

from ..tree import Items, Node
from .effects import START, Effect
from .moves import State
from .tape import Rest, Tape

_STRIDE = range(1, 100)  # then the machine gets the path back, to count its steps and look for a loop
_new = object.__new__


def make_sure_moves(
    sure: State, left: Items, rest: Rest, tape: Tape, horizon: int
) -> tuple[Effect, Items, int, int]:
    """Makes one sure move after another, for as long as the pointer is short of the `horizon`.

    Gives the last move's effect, the items left of the pointer, the first unread token and the moves made.
    """
    readings, looks = tape.readings, tape.looks
    stack, at, tries = [START, *left], rest.at, rest.look.trie
    for steps in _STRIDE if at < horizon else (1,):  # noqa: B007
        effect = sure.effect
        if (shape := sure.shape) is not None:
            node = _new(Node)  # as node_of does, without the cost of a call
            node.shape = shape
            node.label = shape.label
            node.features = shape.features
            node.clash = ""
            if effect.wraps:
                node.children = (stack.pop(),)
                stack.append(node)
            else:
                node.children = effect.children([*stack, *effect.constants] if effect.constants else stack)
                stack[effect.over] = (node,)
        elif effect.shifts:
            word = readings[at][0]
            stack.append(word)
            at, shape = word.stop, word.shape
            if at >= horizon:
                break
            tries = looks[at].trie
        else:
            if effect.rewrites:
                stack[1:] = sure.rewritten(tuple(stack[1:]))
            shape = stack[-1].shape
        try:
            choice = tries[effect.goto][shape]
            while (following := choice.sure) is None:
                choice = choice.deeper[stack[choice.depth].shape]
        except KeyError:  # the next move is not sure, or not yet learnt
            break
        sure = following
    return effect, tuple(stack[1:]), at, steps
