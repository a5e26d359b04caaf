"""P-markers drawn as SVG."""

import unicodedata
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from ..base.text import xml_text
from .tree import Item, Packed, Word, bottom_up, is_bare

ROW = 46
GAP = 14
MARGIN = 10
_FEATURES_A_LINE = 3
STYLE = (
    ".tree{font:15px system-ui,sans-serif;text-anchor:middle}.tree path{stroke:#7b8794;fill:none}"
    ".tree .node{font-weight:600;fill:#1d4f91}.tree .word{font-style:italic;fill:#1b6b3a}"
    ".tree .features{font-size:10px;fill:#616e7c}"
)


class Drawing(NamedTuple):
    """Markup in a box from (0, 0), whose top label is centred at `root`."""

    markup: str
    width: float
    height: float
    root: float


def _width(text: str, size: float) -> float:
    """A generous guess, since the font is the reader's."""
    return size * sum(
        1.05 if unicodedata.east_asian_width(c) in "WF" else 0.78 if c.isupper() or c in "mw" else 0.58
        for c in text
    )


def _over(label: str, kind: str, notes: Sequence[str], below: Sequence[Drawing]) -> Drawing:
    """A label, with notes under it, centred over other drawings."""
    own = max([_width(label, 15), *(_width(note, 10) for note in notes)])
    foot = 20 + 12 * len(notes)
    lefts, width = [], -float(GAP)
    for child in below:
        lefts.append(width + GAP)
        width += GAP + child.width
    root = (lefts[0] + below[0].root + lefts[-1] + below[-1].root) / 2 if below else own / 2
    shift = max(0.0, own / 2 - root)
    root, top = root + shift, foot + ROW - 20
    parts = [f'<text class="{kind}" x="{root:.1f}" y="14">{escape(xml_text(label))}</text>']
    for n, note in enumerate(notes):
        parts.append(
            f'<text class="features" x="{root:.1f}" y="{27 + 12 * n}">{escape(xml_text(note))}</text>'
        )
    for left, child in zip(lefts, below, strict=True):
        parts.append(f'<path d="M{root:.1f} {foot}L{left + shift + child.root:.1f} {top - 1}"/>')
        parts.append(f'<g transform="translate({left + shift:.1f} {top})">{child.markup}</g>')
    height = top + max(child.height for child in below) if below else foot
    return Drawing("".join(parts), max(width + shift, root + own / 2), height, root)


def draw(root: Item, features: bool = False) -> Drawing:
    def combine(item: Item, below: list[Drawing]) -> Drawing:
        if isinstance(item, Packed):
            return below[0]
        names = sorted(item.features) if features else []
        notes = [" ".join(names[n : n + _FEATURES_A_LINE]) for n in range(0, len(names), _FEATURES_A_LINE)]
        if not isinstance(item, Word):
            return _over(item.label, "node", notes, below or [_over("∅", "word", (), ())])
        word = _over(item.base, "word", (), ())
        return word if is_bare(item) else _over(item.label, "node", notes, [word])

    return bottom_up(root, combine)[root]


def inline(drawing: Drawing, title: str, extra: str = "") -> str:
    """An `svg` element for a page that has `STYLE`."""
    width, height = round(drawing.width + 2 * MARGIN), round(drawing.height + 2 * MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="tree" role="img" width="{width}" height="{height}"'
        f' viewBox="{-MARGIN} {-MARGIN} {width} {height}">'
        f"<title>{escape(xml_text(title))}</title>{extra}{drawing.markup}</svg>"
    )


def document(trees: Sequence[Item], title: str, features: bool = False) -> str:
    """A file with the P-markers one under another."""
    parts, width, top = [], 0.0, 0.0
    for number, tree in enumerate(trees, 1):
        drawing = draw(tree, features)
        if len(trees) > 1:
            parts.append(
                f'<text class="features" style="text-anchor:start" x="0" y="{top + 12:.1f}">'
                f"{number} of {len(trees)}</text>"
            )
        parts.append(f'<g transform="translate(0 {top + 14 * (len(trees) > 1):.1f})">{drawing.markup}</g>')
        width, top = max(width, drawing.width, 50), top + drawing.height + ROW
    paper = (
        f'<style>{STYLE}</style><rect x="{-MARGIN}" y="{-MARGIN}" width="100%" height="100%" fill="#fff"/>'
    )
    return inline(Drawing("".join(parts), width, top - ROW + 14, 0), title, paper)
