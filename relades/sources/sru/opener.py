"""A urllib opener that follows no redirect, and whose `timeout` is for a whole reply.

urllib's own is for each read, so a server that sends a few bytes now and then is waited for without end.
"""

import io
import socket
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPResponse
from typing import Any
from urllib.request import (
    HTTPHandler,
    HTTPRedirectHandler,
    HTTPSHandler,
    OpenerDirector,
    Request,
    build_opener,
)


class _NoRedirects(HTTPRedirectHandler):
    """Questions go to the address that the user gave, and to no other."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


class _TimedReader(io.RawIOBase):
    """Reads a socket's stream until `end`, a value of `time.monotonic`."""

    def __init__(self, stream: io.RawIOBase, sock: socket.socket, end: float) -> None:
        self._stream, self._socket, self._end = stream, sock, end

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int | None:
        if (left := self._end - time.monotonic()) <= 0:
            raise TimeoutError
        self._socket.settimeout(left)
        return self._stream.readinto(buffer)

    def close(self) -> None:
        self._stream.close()
        super().close()


class _TimedHandler(HTTPHandler, HTTPSHandler):
    def do_open(
        self, http_class: Callable[..., HTTPConnection], req: Request, **options: Any
    ) -> HTTPResponse:
        end = time.monotonic() + (req.timeout or 0)

        class TimedResponse(HTTPResponse):
            def __init__(self, sock: socket.socket, *arguments: Any, **named: Any) -> None:
                super().__init__(sock, *arguments, **named)
                stream: Any = self.fp.detach()
                self.fp = io.BufferedReader(_TimedReader(stream, sock, end))

        def connect(host: str, **settings: Any) -> HTTPConnection:
            connection = http_class(host, **settings)
            connection.response_class = TimedResponse
            return connection

        return super().do_open(connect, req, **options)


def new_opener() -> OpenerDirector:
    return build_opener(_NoRedirects, _TimedHandler)
