"""Runs a waitress server until the process is told to stop."""

import signal
import time
from typing import Any

from waitress import wasyncore

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def _poll(sockets: dict[int, Any]) -> None:
    wasyncore.loop(0.2, use_poll=True, map=sockets, count=1)


def _is_busy(server: Any) -> bool:
    return any(each.requests or each.total_outbufs_len for each in server.active_channels.values())


def run_until_stopped(server: Any, sockets: dict[int, Any], grace: float, greeting: str) -> None:
    """A signal ends it once the requests that it has are answered, or after `grace` seconds or a second one.

    waitress's own loop would stop sending at once.
    """
    received: list[int] = []
    before = [signal.signal(each, lambda number, _: received.append(number)) for each in _SIGNALS]
    try:
        print(greeting, flush=True)  # only now, so that whoever has seen it can stop the server cleanly
        while not received:
            _poll(sockets)
        server.del_channel()
        server.socket.close()
        deadline = time.monotonic() + grace
        while _is_busy(server) and len(received) == 1 and time.monotonic() < deadline:
            _poll(sockets)
        server.task_dispatcher.shutdown()
    finally:
        for each, handler in zip(_SIGNALS, before, strict=True):
            signal.signal(each, handler)
