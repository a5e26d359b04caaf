"""A domain: its types and relations, and the senses that words have in it."""

from collections.abc import Container, Hashable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..base.frozen import Frozen, replace
from .algebra import Condition, Link, Related

LONGEST_GRADED = 6  # a longer adjective is compared with "more" and "most"
POSSESSIVE = "'s"  # the key under which a domain file gives the senses of owning
DEED = "deed"  # the feature of a noun that may stand for a verb

Degree = int | str
"""A weight as a domain file gives it: a number, or the name of a step on the scale of data/weights.toml."""


class Type(Frozen):
    """`kind` is "thing", or for an attribute's values "text", "quantity", "date" or "day"."""

    name: str
    label: str
    noun: str
    kind: str = "thing"
    human: bool = False  # may be asked for with "who"
    titled: bool = False  # its names are free text, and may hold any word
    named: str = "named {}"
    search: str = ""  # the search that finds things by the words of one of these
    names: bool = False  # these are the names of the things that have them
    through: str = ""  # the relation by which these take the modifiers of other things
    time: str = ""  # the attribute that a date beside one of these gives
    article: bool = False  # its names take "the", and those of other types then do not
    units: tuple[str, ...] = ()
    prefixed: bool = False  # the source matches its values by their beginnings too
    listed_as_owners: bool = False  # a list of these is given as the things that they belong to `through`
    by_day: bool = False  # a date is a day, as query/days.py numbers them, and not a year
    years: str = ""  # of such days, the attribute that has their years
    counted_by: str = ""  # the attribute that says how many of these a thing has had: "50 ratings"

    @property
    def numeric(self) -> bool:
        return self.kind in ("quantity", "date")


class Relation(Frozen):
    link: Link
    label: str
    says: str
    noun: str = ""
    literal: bool = False  # a topic at its end is the thing itself, not words to search for
    single: bool = False  # a thing has one as a rule, so that "in French and German" means either
    lenient: bool = False  # a thing that has none may be of any subtype
    rivals: tuple[str, ...] = ()  # relations that a name more likely means if it has them far more often
    asked: tuple[str, ...] = ()  # words that are nouns for it only after "which" and the like
    inverse: str = ""  # the noun for the things at its start, as those at its end see them
    also: tuple[str, ...] = ()  # relations in which a name is sought too: an ISBN among the cancelled ones


class Search(Frozen):
    of: str
    fields: tuple[str, ...]
    says: str
    wider: str = ""  # the search that answers in its place, where it finds nothing


class Sense(Frozen):
    """What a preposition or verb may mean: a path of links, with none for "is that very thing"."""

    path: tuple[Link, ...]
    start: str
    end: str
    weight: Degree = 0  # how much less likely it is than a usual sense
    known: bool = False  # a name must be one that the data has in this role
    apart: bool = False  # it names a companion: whoever is asked for is someone else
    direct: bool = False  # not for a noun's owner: "the author of cats" is not about books on cats
    anchored: bool = False  # only for a description that has a name in it
    trailing: bool = False  # a name in this sense may follow another phrase with no preposition
    fallback: bool = False  # it gives way to any rival that the source can answer
    doubtful: bool = False  # if it finds nothing, the question was more likely misread
    final: bool = False  # at the end of a bare phrase, a name has this sense sooner than none
    general: bool = False  # not for an object that is named
    needs: str = ""  # only for a source that has this capability
    also: tuple[Link, ...] = ()  # other links that count too, for a name that the data has at their ends
    kind: str = ""  # the object must be of this kind in the lexicon

    @classmethod
    def of(cls, link: Link) -> "Sense":
        return cls((link,), link.start, link.end)

    @property
    def is_usual(self) -> bool:
        return self.weight == 0

    # A clause centres on the things that its relation belongs to: for "write", on the work.

    @property
    def to_subject(self) -> "Sense":
        """For a verb's frame, the way from the centre of the clause to its subject."""
        path = (self.path[0].inverse,) if self.path[0].backward else ()
        return replace(self, path=path, start=path[0].start if path else self.start, end=self.start)

    @property
    def to_object(self) -> "Sense":
        backward = self.path[0].backward
        return Sense(
            self.path[backward:], self.to_subject.start, self.end, also=() if backward else self.also
        )


Senses = dict[str, tuple[Sense, ...]]


class Noun(Frozen, ignoring=("prepositions",)):
    """`owner` leads to what the noun is part of: from an author to the work. A role noun requires one."""

    type: str
    owner: Link | None = None
    role: bool = False
    fellow: bool = False  # "co-author": of a person, the others in the same role
    having: Link | None = None
    kinds: tuple[Link, tuple[str, ...]] | None = None
    terms: tuple[str, tuple[str, ...]] | None = None
    prepositions: Senses = {}
    or_search: str = ""  # finds the noun itself as a topic, where nothing is of its `kinds`
    needs: str = ""  # only for a source that has this capability
    weight: Degree = 0  # how much less likely it is than the noun's usual sense
    counted_as: Link | None = (
        None  # what is counted in its place, if it is asked of by one of the relations `beside`
    )
    beside: tuple[str, ...] = ()
    fallback: bool = False  # it gives way to any rival that the source can answer


class Adjective(Frozen):
    """For things of `type`: it orders them by `link` or by what they own, tests `link`, or is idle."""

    type: str
    effect: str  # "more", "less", "counts", "has", "lacks" or "idle"
    link: Link | None = None
    bounds: tuple[Condition, ...] = ()  # on the value at the end of the link
    count: int = 0  # how many there must be, if that matters
    or_more: bool = False
    fallback: bool = False


class Verb(Frozen):
    frames: tuple[Sense, ...] = ()
    subjects: tuple[str, ...] = ()  # the types that it is said of with no object: "it appeared"
    objects: tuple[str, ...] = ()  # and with no subject: "it is based on"
    object: str = "optional"  # or "required" or "absent"
    implied: bool = False  # true of everything: "was published" alone adds nothing
    owning: bool = False
    prepositions: Senses = {}
    by_owner: bool = False  # the owner of the data may be its subject: "I read Emma"
    by_nobody: bool = False  # so may no one: "Emma was read"
    marks: tuple[Related, ...] = ()  # what is then true of its object
    progressive: bool | None = None  # only with -ing, or only without
    quoting: bool = False  # its subject is a field, and its object what stands there
    sequence: bool = False  # "after" and "before" lead along a series
    since: Link | None = None  # the date from which it has held, for "the longest"
    impersonal: bool = False  # it leaves its marks in any catalogue, and not only on someone's own shelf
    weight: Degree = 0  # how much less likely those marks are than the verb's usual ones

    __eq__, __hash__ = object.__eq__, object.__hash__


class Makers(Frozen):
    """How "paintings by Smith" is a topic: `topic` leads to it, `link` to the maker, `rival` to an author."""

    preposition: str
    topic: Link
    link: Link
    rival: Link


class Series(NamedTuple):
    """Things follow each other `within` what one link leads to, `by` the number at the end of another."""

    within: Link
    by: Link


class OwnOrder(NamedTuple):
    """Some adjectives order the things that bear a mark `by` another link than they do other things."""

    words: tuple[str, ...]
    mark: Related
    by: Link


class Habits(Frozen):
    """How questions are read where a catalogue's users and a database's mean different things."""

    free_text: bool  # any words may be a title or topic; otherwise an unknown word is seldom a name
    names_stand_for_works: bool  # "the author Smith" asks for his works
    nearest_attachment: bool  # a phrase after a verb's object goes with that object sooner than with the verb
    groups_by_any_relation: bool  # "by department" needs no noun for the relation
    top_is_by_a_measure: bool  # "the top films by rating"
    of_gives_a_name: bool  # "the city of Austin" is Austin
    fewest_may_be_none: bool  # "the state with the fewest rivers" may have none
    says_nouns_with_names: bool  # the "Read as" line has "the city named Austin" for "Austin"


class Domain(Frozen):
    main: str  # the type that a question is about if it has no noun; empty if it may be about any
    habits: Habits
    types: dict[str, Type]
    relations: dict[str, Relation]
    searches: dict[str, Search]
    nouns: dict[str, tuple[Noun, ...]]
    adjectives: dict[str, tuple[Adjective, ...]]
    verbs: dict[str, tuple[Verb, ...]]
    prepositions: Senses
    phrases: Senses
    whole: frozenset[str]  # nouns for the data as a whole
    inside: frozenset[str]  # prepositions that put something in the whole
    makers: Makers | None
    examples: tuple[str, ...]
    called: str = "database"
    sought: bool = False  # "where is X" asks for X itself
    holders: frozenset[str] = frozenset()  # nouns for whoever has the data, as the subject of having
    prefer: tuple[str, ...] = ()  # types, in the order in which a shared name or noun is taken for them
    irregular: tuple[tuple[str, str, str], ...] = ()  # a form, its base, and its feature
    features: tuple[tuple[str, str, str], ...] = ()  # a word, its category, and a feature that rules ask for
    deeds: dict[str, str] = {}  # the verb that a noun stands for after "do" or "make": "do the illustrations"
    labels: dict[str, str] = {}  # the noun that a search box's short label stands for: "au"
    synonyms: dict[str, str] = {}  # the word of the rulebook's own that a phrase is read as
    personal: tuple[str, ...] = ()  # capabilities, any of which shows that the asker owns the data
    impersonal: tuple[str, ...] = ()  # types that are never the asker's own
    sequence: Series | None = None
    orders: tuple[OwnOrder, ...] = ()

    @property
    def mains(self) -> list[str]:
        """The types that a bare name or pronoun may be of."""
        return (
            [self.main] if self.main else [name for name, kind in self.types.items() if kind.kind == "thing"]
        )

    def is_field(self, type_name: str) -> bool:
        """Whether things of a type only describe the main things, as publishers do records."""
        return self.main not in ("", type_name)

    @property
    def possessive(self) -> tuple[Sense, ...]:
        return self.prepositions.get(POSSESSIVE, ())

    @cached_property
    def nouns_for(self) -> dict[Hashable, list[str]]:
        """The nouns by what they say of a thing: its kinds, its terms, or its role."""
        found: dict[Hashable, list[str]] = {}
        for word, senses in self.nouns.items():
            for sense in senses:
                role = sense.owner if sense.role and not sense.fellow else None
                for said in filter(None, [sense.kinds, sense.terms, role]):
                    found.setdefault(said, []).append(word)
        return found

    def vocabulary(self, known: Container[str]) -> Iterator[tuple[str, str, frozenset[str]]]:
        """Each word with its category and features, for the lexicon."""
        none: frozenset[str] = frozenset()
        yield from ((noun, "N", none) for noun in (*self.nouns, *self.whole))
        yield from ((verb, "V", none) for verb in self.verbs)
        own = (word for verbs in self.verbs.values() for verb in verbs for word in verb.prepositions)
        yield from ((word, "P", none) for word in (*self.prepositions, *own) if word not in known)
        for word in self.adjectives:
            graded = " " not in word and len(word) <= LONGEST_GRADED
            graded |= any(base == word for _, base, _ in self.irregular)
            yield word, "ADJ", none if graded else frozenset({"invariant"})
        yield from ((noun, "N", frozenset({DEED})) for noun in self.deeds)
        yield from ((word, category, frozenset({feature})) for word, category, feature in self.features)

    def verbs_for(self, word: str, features: Container[str]) -> tuple[Verb, ...]:
        """The senses of a verb, or of a noun that a rule has put in a verb's place."""
        return self.verbs.get(self.deeds.get(word, word) if DEED in features else word, ())

    def label(self, capability: str) -> str:
        """What a capability lets a source tell, for saying that it cannot."""
        if search := self.searches.get(capability.removeprefix("search:")) if ":" in capability else None:
            return " or ".join(self.relations[name].label for name in search.fields)
        return self.relations[capability].label
