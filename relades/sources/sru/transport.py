"""HTTP for one server, with a bound on time, size, retries and the number of requests."""

import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http.client import HTTPException, HTTPResponse, IncompleteRead
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit
from urllib.request import Request

from ... import __version__
from ...base.deadline import OutOfTime
from ...base.errors import ReladesError
from ..source import Unanswerable
from .opener import new_opener
from .profile import Limits

PAUSES = (0.5, 1.5)  # seconds before each retry
LONGEST_PAUSE = 15
_TEMPORARY = (429, 502, 503, 504)
_SRU_PARAMETERS = {
    "operation",
    "version",
    "query",
    "startrecord",
    "maximumrecords",
    "recordschema",
    "recordpacking",
}


class ServerTooSlow(ReladesError):
    """A wait for the server has run out. A narrower question would not help."""


def _pause(header: str | None) -> float | None:
    """What `Retry-After` asks for, in seconds or as a date."""
    with suppress(ValueError, OverflowError):
        if header and header.strip().isdecimal():
            return float(header)
        return max(0, parsedate_to_datetime(header or "").timestamp() - time.time())
    return None


class _Budget(threading.local):
    """What the question that a thread is answering has spent on the server, and its deadline."""

    requests = 0
    waited = 0.0  # seconds
    begun = 0.0
    deadline: float | None = None


class Transport:
    """`name` is the address without its parameters, which may hold a key."""

    def __init__(self, url: str, limits: Limits) -> None:
        try:
            parts = urlsplit(url.strip())
            if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
                raise ValueError
            path = quote(parts.path, safe="/%:@!$&'()*+,;=~")
            given = parse_qsl(parts.query, keep_blank_values=True)
            self._own = [pair for pair in given if pair[0].lower() not in _SRU_PARAMETERS]
        except ValueError:
            raise ReladesError("The address of an SRU server looks like https://host/path.") from None
        if parts.username is not None:
            raise ReladesError("relades cannot log in to an SRU server: give an address without a user.")
        self.name = f"{parts.scheme}://{parts.netloc}{path}"
        self.limits, self._budget = limits, _Budget()
        self._opener = new_opener()

    def begin(self, deadline: float | None) -> None:
        """Gives this thread's next question its requests, and its time."""
        budget = self._budget
        budget.requests, budget.waited, budget.begun, budget.deadline = 0, 0, time.monotonic(), deadline

    def _ends_within(self, seconds: float) -> bool:
        return self._budget.deadline is not None and self._budget.deadline - time.monotonic() <= seconds

    def time_left(self) -> float:
        """How long a reply may be waited for."""
        if (deadline := self._budget.deadline) is None:
            return self.limits.seconds
        if (left := deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return min(left, self.limits.seconds)

    def slowness(self) -> ReladesError | None:
        """For a question that is out of time: the server's fault, if most of the time went in waiting."""
        budget = self._budget
        if budget.waited <= (time.monotonic() - budget.begun) / 2:
            return None
        requests = f"{budget.requests:,} request{'s' * (budget.requests != 1)}"
        return self.failure(
            f"did not answer within the time limit: {requests} took {budget.waited:.1f} seconds",
            ServerTooSlow,
        )

    def failure(self, what: str, kind: type[ReladesError] = ReladesError) -> ReladesError:
        what = "".join(letter if letter.isprintable() else " " for letter in what[:400])
        return kind(f"The SRU server {self.name} {what.rstrip('. ')}.")

    def get(self, parameters: Mapping[str, str | int]) -> bytes:
        query = urlencode([*self._own, *parameters.items()], quote_via=quote, errors="replace")
        request = Request(f"{self.name}?{query}", headers={"User-Agent": f"relades/{__version__}"})
        for pause in (*PAUSES, None):
            if self._budget.requests >= self.limits.requests:
                raise Unanswerable(f"it takes more than {self.limits.requests:,} requests to the server")
            asked, kind = None, ReladesError
            try:
                return self._reply(request)
            except HTTPError as error:
                error.close()
                what, asked = f"answered HTTP {error.code}", _pause(error.headers.get("Retry-After"))
                if moved := error.headers.get("Location"):
                    raise self.failure(f"has moved to {moved.partition('?')[0]}") from None
                if error.code not in _TEMPORARY:
                    break
                if asked and asked > LONGEST_PAUSE:
                    raise self.failure(f"is busy, and asks for a wait of {asked:,.0f} seconds") from None
            except (OSError, HTTPException, ValueError) as error:
                what, kind = self._trouble(getattr(error, "reason", error))
            if pause is None or self._ends_within(wait := pause if asked is None else asked):
                break
            time.sleep(wait)
            self._budget.waited += wait
        raise self.failure(what, kind)

    def _trouble(self, cause: object) -> tuple[str, type[ReladesError]]:
        if isinstance(cause, TimeoutError):
            self.time_left()  # the question's deadline may be what cut the wait short
            return f"did not answer within {self.limits.seconds:g} seconds", ServerTooSlow
        if isinstance(cause, IncompleteRead):
            return "broke off its reply", ReladesError
        return f"cannot be reached: {getattr(cause, 'strerror', None) or cause}", ReladesError

    def _reply(self, request: Request) -> bytes:
        seconds, sent = self.time_left(), time.monotonic()
        self._budget.requests += 1
        try:
            with self._opener.open(request, timeout=seconds) as response:
                return self._body(response)
        finally:
            self._budget.waited += time.monotonic() - sent

    def _body(self, response: HTTPResponse) -> bytes:
        body = bytearray()
        while block := response.read1(1 << 16):
            body += block
            if len(body) > self.limits.bytes:
                raise self.failure(f"sent a reply larger than the limit of {self.limits.bytes:,} bytes")
        if response.length:
            raise IncompleteRead(b"")
        return bytes(body)
