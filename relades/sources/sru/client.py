"""The operations of SRU: explain, scan, counting, and fetching page by page. Replies are cached."""

import re
import time
from collections import deque
from collections.abc import Iterable
from functools import lru_cache

from ...base.deadline import OutOfTime
from ...base.errors import ReladesError
from ...records.record import Record
from ..source import Unanswerable
from . import replies
from .conjunctions import conjunctions
from .cql import Clauses, clauses, index_of, quoted
from .profile import VERSIONS, Profile, from_explain
from .profile_file import ProfileFile, system_names
from .replies import BadReply, DiagnosticReply, Page
from .transport import ServerTooSlow, Transport

CACHED_COUNTS = 5000
CACHED_PAGES = 200
REMEMBERED, REMEMBERED_SECONDS = 2000, 3600  # records that were listed
FRESH_SECONDS = 300
PLAIN_WORD = "relades"  # no stop word, and in few records
SCANNED = 200  # words of an index, half of them on each side of a word


class Refused(Unanswerable):
    """The server cannot run a search, though it takes each index in it."""


class IndexesRefused(Exception):
    """The server refuses some indexes, whatever is sought. `reasons` holds what it said of each."""

    def __init__(self, reasons: dict[str, str]) -> None:
        self.reasons = reasons


class Client:
    """Threads may share one. `since` is when it last forgot its replies."""

    def __init__(self, url: str, given: ProfileFile) -> None:
        self.transport, self.limits = Transport(url, given.limits), given.limits
        self.profile = given.applied_to(self._explain(given))
        if not self.profile.indexes.keys() - {"keyword", "id"}:
            remedy = f"Give --sru-profile a file that names them, or its library system: {system_names()}"
            raise self.transport.failure(f"names no index that relades knows. {remedy}")
        self._probe = lru_cache(CACHED_COUNTS)(self._search)
        self._trial = lru_cache(CACHED_PAGES)(self._reply)
        self._page = lru_cache(CACHED_PAGES)(self._search)
        self.words_near = lru_cache(CACHED_PAGES)(self._scan)
        self._listed: deque[tuple[float, Record]] = deque(maxlen=REMEMBERED)
        self.since = time.monotonic()

    def begin(self, deadline: float | None) -> None:
        """Begins a question, with nothing cached for too long."""
        self.transport.begin(deadline)
        if time.monotonic() - self.since > FRESH_SECONDS:
            self.forget()

    def forget(self) -> None:
        self.since = time.monotonic()
        for cached in (self._probe, self._trial, self._page, self.words_near):
            cached.cache_clear()

    def remember(self, listed: Iterable[Record]) -> None:
        self._listed.extend([(time.monotonic(), record) for record in listed])

    def remembered(self) -> list[Record]:
        """The records that were lately listed, the latest first."""
        oldest = time.monotonic() - REMEMBERED_SECONDS
        return [record for when, record in reversed(self._listed.copy()) if when > oldest]

    def _explain(self, given: ProfileFile) -> Profile:
        """A server with no explain record can still be asked, if the profile names its indexes."""
        faults: list[ReladesError] = []
        unexplained = given.applied_to(Profile())
        for version in [unexplained.version] if "version" in given.settings else VERSIONS:
            operation = {} if version == "2.0" else {"operation": "explain"}
            try:
                content = self.transport.get({"version": version, **operation})
                return from_explain(*replies.explanation(content, version))
            except BadReply as fault:
                faults.append(self.transport.failure(str(fault)))
            except ReladesError as fault:
                faults.append(fault)
                break
        if unexplained.indexes:
            return Profile()
        raise faults[0]

    def _operation(self, name: str) -> dict[str, str | int]:
        version = self.profile.version
        return {"version": version} if version == "2.0" else {"operation": name, "version": version}

    def _scan(self, index: str, word: str) -> list[str]:
        """The words that stand next to a word in an index; none, if the server cannot list them."""
        parameters = self._operation("scan")
        parameters |= {"scanClause": f"{index} {self.profile.relation} {quoted(word)}"}
        parameters |= {"maximumTerms": SCANNED, "responsePosition": SCANNED // 2}
        try:
            return replies.terms(self.transport.get(parameters))
        except (OutOfTime, ServerTooSlow, Unanswerable):
            raise
        except (BadReply, ReladesError):  # servers without scan refuse it in every way
            return []

    def _search(self, cql: Clauses, start: int, most: int) -> Page:
        reply = self._reply(cql, start, most)
        if isinstance(reply, Page):
            return reply
        if reasons := self._refused_indexes(cql):
            raise IndexesRefused(reasons)
        raise Refused(f"the server cannot run the search ({reply})")

    def _refused_indexes(self, cql: Clauses) -> dict[str, str]:
        """Diagnostics name an index in many ways or not at all, so each is tried alone with a plain word."""
        trials = {index_of(clause): re.sub('".*"', quoted(PLAIN_WORD), clause) for clause in clauses(cql)}
        replied = {index: self._trial(clause, 1, 0) for index, clause in trials.items()}
        return {index: reply for index, reply in replied.items() if isinstance(reply, str)}

    def _reply(self, cql: Clauses, start: int, most: int) -> Page | str:
        """A page, or the server's reason why it cannot run the search."""
        parameters = self._operation("searchRetrieve")
        parameters |= {"query": self._filtered(cql), "maximumRecords": most}
        parameters |= {"startRecord": start, "recordSchema": self.profile.schema} if most else {}
        try:
            return replies.page(self.transport.get(parameters), with_records=most > 0)
        except BadReply as fault:
            if isinstance(fault, DiagnosticReply) and fault.cannot:
                return "".join(filter(str.isprintable, fault.said[:200]))
            raise self.transport.failure(str(fault)) from None

    def _filtered(self, cql: Clauses) -> str:
        return f"{cql} and ({self.profile.filter})" if self.profile.filter else str(cql)

    def _parts(self, cql: Clauses) -> list[Clauses]:
        """The searches that the server is sent for one."""
        return [cql] if self.profile.nesting else conjunctions(cql, self._count)

    def as_sent(self, cql: Clauses) -> list[str]:
        return [self._filtered(part) for part in self._parts(cql) or [cql]]

    def check(self) -> None:
        """Makes one search, whatever is cached."""
        index, *_ = next(iter(self.profile.indexes.values()))
        self._reply(f"{index} = {PLAIN_WORD}", 1, 0)

    def count(self, cql: Clauses) -> int:
        """How many records would be fetched. Where it is sent in parts, a record may count more than once."""
        return sum(map(self._count, self._parts(cql)))

    def _count(self, cql: Clauses) -> int:
        probe = self._probe(cql, 1, 0)
        if not probe.exact and probe.total <= self.limits.records:
            raise Unanswerable("the server only estimates how many records it finds")
        return probe.total

    def exact_count(self, cql: Clauses) -> int | None:
        """A count that is fit to be an answer, if the server has one."""
        if not self.profile.counts or len(parts := self._parts(cql)) != 1:
            return None
        probe = self._probe(parts[0], 1, 0)
        return probe.total if probe.exact else None

    def fetch(self, cql: Clauses, most: int, skip: int = 0) -> list[Record]:
        """The records after the first `skip`: as many as were asked for or as there are, or an error.

        Only a search with an `exact_count` can skip any.
        """
        found: list[Record] = []
        for part in self._parts(cql):
            held = set(found)
            found += [record for record in self._fetch(part, most - len(found), skip) if record not in held]
        return found

    def _fetch(self, cql: Clauses, most: int, skip: int) -> list[Record]:
        total, fault = self._count(cql), ""
        size = min(self.limits.page, self.profile.page or self.limits.page)
        found: list[Record | None] = []
        pages: set[tuple[Record | None, ...]] = set()
        while (at := skip + len(found)) < min(total, skip + most) and not fault:
            page = self._page(cql, at + 1, min(size, total - at, most - len(found)))
            if page.total != total or at + len(page.records) > total:
                fault = "changed its result while it was being read. Ask again"
            elif not page.records:
                fault = f"sent only {at:,} of the {total:,} records that it found"
            elif page.first not in (None, at + 1) or (page.records in pages and any(page.records)):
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
