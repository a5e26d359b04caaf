"""The seven commands and their augmentations, and the dictionary's entries."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...base.errors import nearest
from ...base.text import fold
from .notation import Form

MAX_NESTING = 100
BASIC = ("quote", "get", "call")
KINDS = (*BASIC, "opt", "*", "alt", "seq")
NIL, DEFAULT = "nil", "="
NUMBER, UNKNOWN = "<number>", "<unknown>"  # the words under which the dictionary lists such tokens

Pairs = tuple[tuple[str, tuple[str, ...]], ...]
_AUGMENTATION = (
    "An augmentation looks like (sp sing), (need not part Ord), (next up) or ((Prepinfo) Head nt)."
)


@dataclass(frozen=True)
class Entry:
    """One meaning of a word. `following` are the words that must come next."""

    part: str
    root: str
    features: Pairs = ()
    following: tuple[str, ...] = ()


@dataclass(frozen=True)
class Need:
    """`what` is "feature", "part" or "tok"."""

    negated: bool
    what: str
    names: tuple[str, ...]
    text: str


@dataclass(eq=False)
class Command:
    """`names` are the words, the parts of speech or the routine of a basic command."""

    kind: str
    form: Form
    routine: str
    parts: tuple["Command", ...] = ()
    names: tuple[str, ...] = ()
    label: str = DEFAULT
    features: Pairs = ()
    local: bool = True
    needs: tuple[Need, ...] = ()
    following: tuple[str, ...] = ()
    shared: list[tuple[str, str]] = field(default_factory=list)  # a feature of the parent, and of the child
    shares_all: bool = False
    frame: str = ""
    found: tuple[tuple[str, str], ...] = ()  # columns of the frame, and the features that hold them
    optional: tuple[str, ...] = ()

    def walk(self) -> Iterator["Command"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def _need(form: Form) -> Need:
    names = list(form.atoms(_AUGMENTATION, 1))
    negated = names[:1] == ["not"] and bool(names.pop(0))
    what = names.pop(0) if names[:1] in (["part"], ["tok"]) else "feature"
    if not names:
        raise form.fault("this need names nothing", _AUGMENTATION)
    return Need(negated, what, tuple(names), str(form))


def _augment(command: Command, form: Form) -> None:
    def only(*kinds: str) -> None:
        if command.kind not in kinds:
            raise form.fault(
                f"{form} cannot go with {command.kind.title()}", f"It is for {' and '.join(kinds).title()}."
            )

    if form.atom == "notlocal":
        only("quote", "get")
        command.local = False
    elif form.atom:
        only("call")
        command.shares_all |= form.atom == "all"
        command.shared += [(form.atom, form.atom)] * (form.atom != "all")
    elif not form.parts:
        raise form.fault("this augmentation is empty", _AUGMENTATION)
    elif not form.head:
        only("call")
        kind, rest = form.parts[0].atoms(_AUGMENTATION), form.atoms(_AUGMENTATION, 1)
        if len(kind) != 1 or len(rest) % 2 or command.frame:
            raise form.fault(
                "a Call has one frame: a type, then pairs of a label and a feature", _AUGMENTATION
            )
        command.frame, command.found = kind[0], tuple(zip(rest[::2], rest[1::2], strict=True))
    elif form.head == "need":
        command.needs += (_need(form),)
    elif form.head == "next":
        only("quote", "get")
        command.following += tuple(map(fold, form.atoms(_AUGMENTATION, 1)))
    elif form.head == "opt":
        only("call")
        command.optional += form.atoms(_AUGMENTATION, 1)
    elif form.head == "agree":
        only("call")
        if len(pair := form.atoms(_AUGMENTATION, 1)) != 2:
            raise form.fault("agree takes two features", "Write (agree PARENT-FEATURE CHILD-FEATURE).")
        command.shared.append((pair[0], pair[1]))
    else:
        command.features += ((form.parts[0].atom, form.atoms(_AUGMENTATION, 1)),)


def command_of(form: Form, routine: str, depth: int = 0) -> Command:
    if depth > MAX_NESTING:
        raise form.fault("this is nested too deeply", "Move a part into a routine of its own.")
    kind = "*" if form.head == "star" else form.head
    if kind not in KINDS:
        remedy = nearest(
            kind.title(), map(str.title, KINDS), "The commands are Quote, Get, Call, Opt, *, Alt and Seq."
        )
        raise form.fault(f"expected a command, found {str(form)[:40]}", remedy)
    command, rest = Command(kind, form, routine), form.parts[1:]
    if not rest or not (rest[0].atom or rest[0].parts):
        raise form.fault(
            f"{kind.title()} has nothing to work on", "Write it like (Get Noun) or (Opt Call PP)."
        )
    if kind in ("alt", "seq"):
        command.parts = tuple(command_of(part, routine, depth + 1) for part in rest)
    elif kind not in BASIC and rest[0].atom:
        command.parts = (command_of(Form(rest[0].place, "", rest), routine, depth + 1),)
    elif kind not in BASIC:
        command.parts = (command_of(rest[0], routine, depth + 1),)
        for extra in rest[1:]:
            if kind != "opt" or extra.head != "need":
                raise extra.fault(
                    f"{kind.title()} takes one command", "Join several with Seq. Opt may add a need."
                )
            command.needs += (_need(extra),)
    else:
        names = rest[0].atoms("Name a word, or list several like (a an).")
        if kind == "call" and names[1:]:
            raise rest[0].fault("Call takes one routine", "Use Alt for several.")
        if rest[1:] and not rest[1].atom:
            raise rest[1].fault(
                "a label must come before the augmentations", "Write = for the default, or nil."
            )
        command.names = tuple(map(fold, names)) if kind == "quote" else names
        command.label = rest[1].atom if rest[1:] else DEFAULT
        for extra in rest[2:]:
            _augment(command, extra)
    return command


def entry_of(form: Form) -> tuple[str, Entry]:
    remedy = "A dictionary entry looks like (offices Subtype office (nt room) (sp plur))."
    if len(form.parts) < 3 or not all(part.atom for part in form.parts[:3]):
        raise form.fault("expected a setq, or a word with its part of speech and its root", remedy)
    features = []
    following: list[str] = []
    for feature in form.parts[3:]:
        if not (atoms := feature.atoms(remedy)):
            raise feature.fault("this feature is empty", remedy)
        if atoms[0] == "next":
            following += map(fold, atoms[1:])
        else:
            features.append((atoms[0], atoms[1:]))
    return fold(form.parts[0].atom), Entry(
        form.parts[1].atom, form.parts[2].atom, tuple(features), tuple(following)
    )
