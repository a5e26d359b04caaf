"""The operations of SRU: explain, counting, and fetching page by page. Replies are cached."""

from functools import lru_cache

from ...errors import ReladesError
from ...record import Record
from ..source import Unanswerable
from . import replies
from .profile import VERSIONS, Mending, Profile, explained
from .replies import BadReply, Diagnosed, Page
from .transport import Transport

CACHED_COUNTS = 5000
CACHED_PAGES = 200


class Refused(Unanswerable):
    """The server cannot run a search, perhaps in an index that it declares."""


class Client:
    def __init__(self, url: str, mending: Mending) -> None:
        self.transport, self.limits = Transport(url, mending.limits), mending.limits
        self.profile = mending.of(self._explain(mending))
        if not self.profile.indexes:
            raise self.transport.failure("names no index that relades knows. Name them with --sru-profile")
        self._probe = lru_cache(CACHED_COUNTS)(self._search)
        self._page = lru_cache(CACHED_PAGES)(self._search)

    def forget(self) -> None:
        self._probe.cache_clear()
        self._page.cache_clear()

    def _explain(self, mending: Mending) -> Profile:
        """A server with no explain record can still be asked, if the profile names its indexes."""
        faults: list[ReladesError] = []
        for version in [mending.settings["version"]] if "version" in mending.settings else VERSIONS:
            operation = {} if version == "2.0" else {"operation": "explain"}
            try:
                content = self.transport.get({"version": version, **operation})
                return explained(*replies.explanation(content, version))
            except BadReply as fault:
                faults.append(self.transport.failure(str(fault)))
            except ReladesError as fault:
                faults.append(fault)
                break
        if any(mending.indexes.values()):
            return Profile()
        raise faults[0]

    def _search(self, cql: str, start: int, most: int) -> Page:
        version = self.profile.version
        parameters: dict[str, str | int] = {} if version == "2.0" else {"operation": "searchRetrieve"}
        parameters |= {"version": version, "query": cql, "maximumRecords": most}
        parameters |= {"startRecord": start, "recordSchema": self.profile.schema} if most else {}
        try:
            return replies.page(self.transport.get(parameters))
        except BadReply as fault:
            if isinstance(fault, Diagnosed) and fault.cannot:
                said = "".join(filter(str.isprintable, fault.said[:200]))
                raise Refused(f"the server cannot run the search ({said})") from None
            raise self.transport.failure(str(fault)) from None

    def count(self, cql: str) -> int:
        probe = self._probe(cql, 1, 0)
        if not probe.exact and probe.total <= self.limits.records:
            raise Unanswerable("the server only estimates how many records it finds")
        return probe.total

    def exact_count(self, cql: str) -> int | None:
        probe = self._probe(cql, 1, 0)
        return probe.total if probe.exact else None

    def fetch(self, cql: str, most: int) -> list[Record]:
        """The first records that a search finds: as many as were asked for or as there are, or an error."""
        total, fault = self.count(cql), ""
        found: list[Record | None] = []
        pages: set[tuple[Record | None, ...]] = set()
        while len(found) < min(total, most) and not fault:
            page = self._page(cql, len(found) + 1, min(self.limits.page, total - len(found)))
            if page.total != total or len(found) + len(page.records) > total:
                fault = "changed its result while it was being read. Ask again"
            elif not page.records:
                fault = f"sent only {len(found):,} of the {total:,} records that it found"
            elif page.first not in (None, len(found) + 1) or (page.records in pages and any(page.records)):
                fault = "sent the wrong page of its result"
            pages.add(page.records)
            found += page.records
        named = [record for record in found if record and record.id]
        if not fault and len(set(named)) < len(named):
            fault = "sent a record twice, and so may have left another out. Ask again"
        if fault:
            self.forget()
            raise self.transport.failure(fault)
        return [record for record in found[:most] if record]
