"""What the tests of the sibling formalisms share."""

from conftest import ROOT

from relades.formalisms import load_formalism
from relades.syntax.tree import brackets

SHIPPED = ROOT / "rulebooks"


def trees(path, sentence, *without):
    return [brackets(tree) for tree in load_formalism(path, without).parse(sentence).forest]


def meanings(path, sentence, *without):
    return list(load_formalism(path, without).parse(sentence).meanings)
