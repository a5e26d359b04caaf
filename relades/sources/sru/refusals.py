"""The indexes that a server has refused during one question, and what is searched without them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...base.text import listed
from .cql import index_of
from .profile import Profile, field_label

# Few questions can do without these fields, so the keyword index stands in for them.
_MAIN_FIELDS = ("title", "person", "subject")


class Refusals:
    """`declared` is the profile with all its indexes. `reasons` has the server's words for each refusal."""

    def __init__(self, declared: Profile, reasons: Mapping[str, str]) -> None:
        self.declared, self.reasons = declared, reasons
        left = {
            field: tuple(index for index in indexes if index not in reasons)
            for field, indexes in declared.indexes.items()
        }
        self.working = replace(
            declared,
            indexes={field: indexes for field, indexes in left.items() if indexes},
            everything="" if index_of(declared.everything) in reasons else declared.everything,
        )
        emptied = [field for field, indexes in left.items() if not indexes]
        self._by_keyword = [field for field in emptied if field in _MAIN_FIELDS and left.get("keyword")]
        self.unsearchable = frozenset(emptied).difference(self._by_keyword)

    @property
    def with_stand_ins(self) -> Profile:
        """Good for finding records that are then checked, and not for a count that is left to the server."""
        stand_ins = dict.fromkeys(self._by_keyword, self.working.indexes.get("keyword", ()))
        return replace(self.working, indexes={**self.working.indexes, **stand_ins})

    def notes(self) -> Iterator[str]:
        if not self.reasons:
            return
        said = "; ".join(dict.fromkeys(self.reasons.values()))
        yield f"The server refused to search {listed(list(self.reasons), 'and')} ({said})."
        affected = (f for f, indexes in self.declared.indexes.items() if self.reasons.keys() & set(indexes))
        if fields := [field_label(field) for field in affected]:
            yield f"A record that only such a search by {listed(fields, 'or')} would find may be missed."
        if fields := [field_label(field) for field in self._by_keyword]:
            yield f"The keyword index was searched in place of {listed(fields, 'and')}."
