"""A P-marker drawn as a tree in plain text."""

from .tree import Item, Packed, Word, bottom_up, caption, is_bare


def drawn(root: Item, features: bool = False) -> str:
    def lines(item: Item, below: list[list[str]]) -> list[str]:
        if isinstance(item, Word):
            return [item.base if is_bare(item) else f"{caption(item, features)} {item.base}"]
        if isinstance(item, Packed):
            return below[0]
        rows = [caption(item, features)]
        for n, (first, *rest) in enumerate(below, 1):
            corner, margin = ("└─ ", "   ") if n == len(below) else ("├─ ", "│  ")
            rows += [corner + first, *(margin + row for row in rest)]
        return rows

    return "\n".join(bottom_up(root, lines)[root])
