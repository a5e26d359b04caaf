"""Random rulebooks, for the property tests. Each is made from one seed, so that few are trivial."""

from random import Random

from hypothesis import strategies as st

LEXICON = "A X:(F), Y.  B X.  C Y:(G), Z.  'A B' Z.  E Z:(PREP:(ON), KIND:(K), ON:(L))."
SENTENCES = st.lists(st.sampled_from("abcde"), min_size=1, max_size=4).map(" ".join)

LABELS = ["X", "Y", "Z", "N"]
FEATURES = ["", "", "", "", "[f]", "[-f]", "[-g]", "[g, -f]"]
PEEKS = ["&X", "!Y", '!("a" | END)', "&(_[g] | END)", "!_[f]"]
CONDITIONS = ["{0}[-f]", "not ({0} is X or agree {0} {1} f) or same {0} {1}", "fits {0} {1}"]
ACTIONS = [
    "delete {0}",
    "move {0} after {1}",
    "copy {0} before {1}",
    "back",
    "relabel {0} Y",
    'insert X[g] "b" before {0}',
    "insert N[g, ={1}] after {0}",
    "wrap {0} N; set {1} [g, ={0}.f]",
    "fill {0} g with N",
]
PAIRED = ["adjoin {0} to {1}", "fill {0} g with {1}", "set {0} [f]; delete {1}"]  # of two different items


class Writer(Random):
    """Without `looking`, no rule peeks."""

    looking = True

    def option(self):
        return self.choice([*LABELS, '"a"', '"b"', *"_" * 6]) + self.choice(FEATURES)

    def element(self, edge="", sections=()):
        if sections and self.random() < 0.4:
            return f"<{self.choice(sections)}>{self.choice(FEATURES)}"
        if self.random() < 0.25:
            return f"({self.option()} | {self.choice([self.option(), edge or self.option()])})"
        return self.option()

    def some(self, chance, choices):
        return [self.choice(choices)] if choices and self.random() < chance else []

    def rule(self, label, targets, sections=()):
        left = [self.element("START") for _ in range(self.choice([0, 0, 1, 1, 2]))]
        right = [self.element("END", sections) for _ in range(self.choice([0, 1, 1, 2]))]
        items, parts, tail, actions = range(1, len(left + right) + 1), [*left, "^", *right], [], []
        if items:
            actions += [form.format(*self.choices(items, k=2)) for form in ACTIONS]
        if items[1:]:
            actions += [form.format(*self.sample(items, 2)) for form in PAIRED]
        if self.random() < 0.6:
            first, stop = sorted(self.choices(range(len(parts) + 1), k=2))
            inside = [n + (n <= len(left)) for n in range(first, stop) if n != len(left)]
            actions += [
                form.format(n, self.choice(items)) for n in inside for form in ("open {0}", "select {0} {1}")
            ]
            parts[first:stop] = [".", *parts[first:stop], "."]
            tail += ["->", self.choice(LABELS) + self.choice(["", "[f]", "[g]", *["[=1, -g]"] * bool(items)])]
        if self.looking:
            parts[parts.index("^") + 1 : parts.index("^") + 1] = self.some(0.2, PEEKS)
        parts = [*self.some(0.15, ["START"]), *parts, *self.some(0.2, ["END", *PEEKS * self.looking])]
        tail += self.some(
            0.2, [f"${form.format(*self.choices(items, k=2))}$" for form in CONDITIONS if items]
        )
        tail += self.some(0.45, [f"@{action}@" for action in actions])
        tail += self.some(0.35, ["*", "*", "*", "**"]) + self.some(0.7, [f"/{name}" for name in targets])
        return " ".join([f"{label}:{self.choice(['', '', '?'])}", *parts, *tail])

    def rulebook(self, sections):
        """Random rules, and after them some that accept whatever the others made."""
        names = [f"r{n}" for n in range(self.randint(1, 6))]
        lines = ['lexicon "words.wd"', *self.some(0.6, ["percolate g"])]
        lines += [self.rule(name, [*names, *["take"] * 6, "ACCEPT", "REJECT"], sections) for name in names]
        lines += ["take: ^ _ * /r0", "join: . _ _ . ^ END -> T /join", "end: . _ . ^ END -> T /ACCEPT"]
        for n, section in enumerate(sections):
            own = [f"{section}{n}" for n in range(self.randint(1, 3))]
            lines.append(f"section {section}")
            lines += [self.rule(name, [*own[1:], "RETURN", "RETURN"], sections[n + 1 :]) for name in own]
            lines.append(f"{section}-last: {self.choice(['^', '^ X *', '. ^ _ . -> N[g]'])} /RETURN")
        return "\n".join(lines)


def rulebook(seed, sections=True, looking=True):
    writer = Writer(seed)
    writer.looking = looking
    return writer.rulebook(["s", "t"] * sections)


def rulebooks(**options):
    return st.integers(0, 2**32).map(lambda seed: rulebook(seed, **options))
