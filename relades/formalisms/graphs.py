"""What calls what in a grammar: the questions that every top-down formalism asks."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from ..base.text import listed

Graph = Mapping[str, Collection[str]]


def reached(graph: Graph, starts: Iterable[str]) -> dict[str, str]:
    """Each name that can be reached, with the one that leads to it; the starts have ""."""
    found = dict.fromkeys(starts, "")
    waiting = list(found)
    for name in waiting:
        for following in graph.get(name, ()):
            if following not in found:
                found[following] = name
                waiting.append(following)
    return found


def cycles(graph: Graph) -> Iterator[list[str]]:
    """Shortest cycles, as [a, b, a], until every name that is on a cycle has been in one."""
    told: set[str] = set()
    for name in graph:
        if name not in told and name in (sources := reached(graph, graph[name])):
            back = [name]
            while sources[back[-1]]:
                back.append(sources[back[-1]])
            told.update(back)
            yield [name, *reversed(back)]


def least_set(names: Collection[str], belongs: Callable[[str, set[str]], bool]) -> set[str]:
    """The smallest set that holds every name that `belongs`, given those that it holds already."""
    found: set[str] = set()
    while more := {name for name in names if name not in found and belongs(name, found)}:
        found |= more
    return found


def callers(graph: Graph, label: str) -> list[str]:
    """What to say of a rule that was never tried."""
    names = [name for name, called in graph.items() if label in called and name != label]
    return [f"Ask why not {listed(names[:8], 'or')}, which would call it." if names else "No rule calls it."]
