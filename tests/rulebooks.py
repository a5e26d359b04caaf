"""Random rulebooks, for the property tests."""

from hypothesis import strategies as st

LEXICON = "A X:(F), Y.  B X.  C Y:(G), Z.  'A B' Z."
LABELS = st.sampled_from(["X", "Y", "Z", "N"])
FEATURES = st.sampled_from(["", "", "", "[f]", "[-f]", "[g, -f]"])
OPTIONS = st.builds(str.__add__, st.one_of(LABELS, st.sampled_from(['"a"', '"b"', "_", "_", "_"])), FEATURES)
ELEMENTS = st.one_of(OPTIONS, OPTIONS, st.builds("({} | {})".format, OPTIONS, OPTIONS))
SENTENCES = st.lists(st.sampled_from("abcd"), min_size=1, max_size=4).map(" ".join)


@st.composite
def rules(draw, label, targets, sections, looking):
    left = draw(st.lists(ELEMENTS, max_size=2))
    right = draw(st.lists(st.one_of(ELEMENTS, ELEMENTS, *([st.just("<s>")] * sections)), max_size=2))
    size = len(left) + len(right)
    parts, tail = [*left, "^", *right], []
    if draw(st.booleans()):
        first = draw(st.integers(0, len(parts)))
        stop = draw(st.integers(first, len(parts)))
        parts[first:stop] = [".", *parts[first:stop], "."]
        tail += ["->", draw(LABELS) + draw(st.sampled_from(["", "[f]", *(["[=1, -g]"] * bool(size))]))]
    parts = [*draw(st.sampled_from([[], [], [], ["START"]])), *parts]
    parts += draw(st.sampled_from([[], [], [], ["END"], *([["&X"], ["!Y"], ['!("a" | END)']] * looking)]))
    if size:
        item = st.integers(1, size)
        conditions = ["", "", "", "${0}[f]$", "$not ({0} is X or agree {0} {1} f) and same {0} {1}$"]
        actions = [
            "",
            "",
            "",
            "@delete {0}@",
            "@move {0} after {1}@",
            "@copy {0} before {1}; back@",
            "@relabel {0} Y@",
        ]
        actions += ['@insert X[g] "b" before {0}@', "@wrap {0} N; set {1} [g]@", "@fill {0} f with N@"]
        tail += [
            draw(st.sampled_from(forms)).format(draw(item), draw(item)) for forms in (conditions, actions)
        ]
    tail += [
        draw(st.sampled_from(["", "", "*", "**"])),
        draw(st.sampled_from(["", *(f"/{name}" for name in targets)])),
    ]
    return " ".join([f"{label}:{draw(st.sampled_from(['', '', '?']))}", *parts, *tail])


@st.composite
def rulebooks(draw, sections=True, looking=True):
    """Random rules, and after them some that accept whatever the others made."""
    names = [f"r{n}" for n in range(draw(st.integers(1, 5)))]
    lines = ['lexicon "words.wd"', "percolate g"]
    lines += [
        draw(rules(name, [*names, "take", "take", "ACCEPT", "REJECT"], sections, looking)) for name in names
    ]
    lines += ["take: ^ _ * /r0", "join: . _ _ . ^ END -> T /join", "end: . _ . ^ END -> T /ACCEPT"]
    if sections:
        lines += [
            "section s",
            *(draw(rules(name, ["s0", "s1", "RETURN", "RETURN"], False, looking)) for name in ("s0", "s1")),
        ]
        lines.append("s2: ^ /RETURN")
    return "\n".join(lines)
