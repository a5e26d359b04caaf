"""Proposes relations, and the prepositions and verbs that follow one or several of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from ..sources.database.connections import ROW_NUMBER
from .draft import Draft, one_or_list, sense
from .english import DATA, LISTS, entry, is_human, is_participle, once, plural, worded
from .structure import Reference, Shape

BACKWARD = 3  # the weight of following a relation from its end
PAIRED = 6  # of a pair that is only part of a row
STEP = 8  # of each further relation in a path
MODIFYING = 4  # of a name before a noun, which may also be the thing's own
LONGEST_PATH = 3


@dataclass(frozen=True)
class Step:
    """A relation, one way round. `upward` steps lead to one thing each."""

    link: str
    start: Shape
    end: Shape
    weight: int
    upward: bool
    role: str = ""

    @property
    def back(self) -> str:
        return self.link[1:] if self.link.startswith("^") else f"^{self.link}"


class Relations:
    def __init__(self, draft: Draft, types: dict[Shape, str]) -> None:
        self.draft, self.types = draft, types
        self.steps: list[Step] = []

    def _declare(self, start: Shape, shape: Shape, reference: Reference, **keys: object) -> str:
        role, end = reference.role, reference.target
        plain = role == end.noun and start is not end
        plain = plain or (start is shape and _is_pairing(shape))  # the role is that of the pair
        nouns = [] if plain else once([role, *DATA["synonyms"].get(role, [])])
        nouns = [noun for noun in nouns if noun.rpartition(" ")[2] not in LISTS["particles"]]
        noun = next(iter(nouns), end.noun)
        declared = any(key.columns == reference.columns for key in shape.table.declared.foreign)
        ends = {"of": self.types[start], "to": self.types[end]}
        words = {"label": plural(noun), "says": worded("value", noun), "nouns": nouns}
        guessed = "" if end.within else "Guessed from the column's name and values."
        return self.draft.declare(
            "relations",
            f"{self.types[start]} {role}",
            (shape.table.name, reference.columns[0]),
            {**ends, **keys, "column": one_or_list(reference.columns), **words},
            "From a foreign key." if declared else guessed,
        )

    def _role_verbs(self, name: str, reference: Reference) -> None:
        role = reference.role
        self.draft.verb(entry("agents", role), frames=[f"^{name}"])
        self.draft.verb(entry("patients", role), frames=[name])
        done, _, particle = role.partition(" ")
        if is_participle(done) and particle in LISTS["agent"]:
            self.draft.participle(done, frames=[f"^{name}"])
        verbal = role != reference.target.noun and not is_human(role) and " " not in role
        self.draft.verb([role] if verbal else [], frames=[name])

    def direct(self, start: Shape, shape: Shape, reference: Reference) -> None:
        """A column of `shape`, which is the table of `start` or one that extends it."""
        keys = [c.values for c in shape.table.columns if c.name in shape.key]
        single = shape is start and len(set(zip(*keys, strict=True))) == len(keys[0] if keys else ())
        name = self._declare(start, shape, reference, single=single)
        end = reference.target
        rivals = sum(other.target is end for other in shape.references) > 1 and reference.role != end.noun
        self._role_verbs(name, reference)
        if end is not start:
            self.steps.append(Step(name, start, end, 2 * rivals, True, reference.role))
            self.steps.append(Step(f"^{name}", end, start, BACKWARD + 2 * rivals, False))

    def paired(self, shape: Shape) -> None:
        """Each two references of a table without names relate the things at their ends."""
        for pair in combinations(shape.references, 2):
            near, far = sorted(pair, key=lambda r: (r.role != r.target.noun, not r.target.human))
            start, end = near.target, far.target
            if shape in (start, end) or (shape.key and start is end):
                continue
            name = self._declare(start, shape, far, table=shape.table.name, by=one_or_list(near.columns))
            if far.role != end.noun:
                self._role_verbs(name, far)
            if start is not end:
                self._pair_words(name, shape, near, far)

    def _pair_words(self, name: str, shape: Shape, near: Reference, far: Reference) -> None:
        start, end = near.target, far.target
        doer, done, link = (far, near, f"^{name}") if end.human and not start.human else (near, far, name)
        subjects = [*shape.noun.split(), *[doer.role, done.role] * doer.target.human]
        deeds = [verb for word in subjects for verb in DATA["deeds"].get(word, [])]
        own = [] if shape.key else entry("agents", doer.role)
        self._deeds(once(deeds + own) if not done.target.human else [], link, doer.target)
        # A pair with a role of its own is as likely as a column: a film's actors, beside its director.
        joined = any({step.start, step.end} == {start, end} for step in self.steps)
        weight = PAIRED * joined + BACKWARD if far.role == end.noun else 0
        self.steps.append(Step(name, start, end, weight, False, far.role))
        self.steps.append(Step(f"^{name}", end, start, max(weight, BACKWARD), False))

    def _paths(self, start: Shape) -> Iterator[tuple[Step, ...]]:
        """The shortest ways to other types. None goes up and then down, to things that share an owner."""
        reached, paths = {start}, [tuple[Step, ...]()]
        for _ in range(LONGEST_PATH):
            paths = [
                (*path, step)
                for path in paths
                for step in self.steps
                if step.start is (path[-1].end if path else start)
                and step.end not in reached
                and not (self._descends(step) and any(before.upward for before in path))
            ]
            best = {path[-1].end: path for path in sorted(paths, key=_weight, reverse=True)}
            paths = [path for path in paths if len(path) == 1 or best[path[-1].end] is path]
            reached |= set(best)
            yield from paths

    def _descends(self, step: Step) -> bool:
        return any(other.upward and other.link == step.back for other in self.steps)

    def _owners_values(self) -> None:
        """A thing is also in or from wherever its owner is: an employee, at the department's site."""
        attributes = self.draft.declared["attributes"]
        for senses in (self.draft.prepositions.get(word, []) for word in LISTS["to_owners_value"]):
            senses += [
                own | {"link": f"{step.link}.{own['link']}", "weight": own["weight"] + step.weight + STEP}
                for step in self.steps
                for own in senses
                if step.upward and attributes[own["link"]]["of"] == self.types[step.end]
            ]

    def _deeds(self, verbs: list[str], name: str, start: Shape) -> None:
        """With a particle, each may also be said as its result: "is enrolled in"."""
        self.draft.verb(verbs, frames=[name])
        for verb, _, particle in (verb.partition(" ") for verb in verbs if " " in verb):
            if verb in LISTS["resulting"]:
                self.draft.verb([verb], objects=[self.types[start]], prepositions={particle: [name]})

    def words(self) -> None:
        """To be called once the attributes have their prepositions."""
        draft = self.draft
        self._owners_values()
        for path in (path for start in self.types for path in self._paths(start)):
            link, weight, last = ".".join(step.link for step in path), _weight(path), path[-1]
            upward, human = all(step.upward for step in path), last.end.human or is_human(last.role)
            kind = "to_person" if human else "to_part" if self._descends(last) else "to_owner"
            draft.preposition(LISTS[kind], link, weight=weight)
            if upward and last.end.name:
                draft.modifiers.append(sense(link, known=True, weight=weight + MODIFYING))
            if len(path) == 1 and not upward and not path[0].start.human:
                draft.verb(LISTS["containing"], frames=[link])
            if upward:
                draft.verb(LISTS["belonging"], frames=[sense(link, weight=weight)])
            if upward and len(path) > 1:
                draft.verb(entry("agents", last.role), frames=[".".join(s.back for s in reversed(path))])
            if upward and len(path) == 1 and last.role in LISTS["places"]:
                draft.preposition(LISTS["to_place"], link)
            if len(path) == 2 and path[0].start.human and self._descends(path[0]) and not last.upward:
                draft.verb(entry("deeds", path[0].end.noun), frames=[link])


def _is_pairing(shape: Shape) -> bool:
    """Whether a row is known only by the things that it brings together."""
    return not shape.name and len(shape.references) > 1 and (len(shape.key) > 1 or shape.key == (ROW_NUMBER,))


def _weight(path: tuple[Step, ...]) -> int:
    return sum(step.weight for step in path) + STEP * (len(path) - 1)
