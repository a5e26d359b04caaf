"""`relades serve`."""

import logging
import socket
import sys
from argparse import Namespace
from typing import Any

from ..base.errors import ReladesError, printable
from .opening import opened

SECONDS, SRU_SECONDS = 3, 30
THREADS = 32  # enough that slow questions leave some free for quick ones
SWITCH_SECONDS = 0.001  # for which a busy thread may keep the others waiting
MAX_CONNECTIONS = 500
MAX_HEADER_BYTES = 65_536
MAX_BODY_BYTES = 1024
IDLE_SECONDS = 30
SECONDS_TO_SEND = 5  # the last answers, once the server is told to stop


def _listener(host: str, port: int) -> socket.socket:
    if not host.strip():
        raise ReladesError("--host needs an address, such as 127.0.0.1.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, ValueError) as error:
        why = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise ReladesError(
            f"Cannot listen on {host}, port {port}: {why}. Try another --port or --host."
        ) from None


def run(options: Namespace) -> int:
    from waitress.server import create_server

    from ..web.app import create_app
    from ..web.log import QuestionLog
    from .stopping import run_until_stopped

    askable, name = opened(options)
    seconds = options.time_limit or (SECONDS if options.sru is None else SRU_SECONDS)
    with askable, _listener(options.host, options.port) as listener:
        withheld = dict.fromkeys(field.label for field in askable._share(options.share))
        log = QuestionLog(options.log_not_understood) if options.log_not_understood else None
        logging.basicConfig(format="relades: %(message)s")
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits
        sockets: dict[int, Any] = {}
        server = create_server(
            create_app(askable, options.title, seconds, log),
            map=sockets,
            sockets=[listener],
            threads=THREADS,
            connection_limit=MAX_CONNECTIONS,
            channel_timeout=IDLE_SECONDS,
            max_request_header_size=MAX_HEADER_BYTES,
            max_request_body_size=MAX_BODY_BYTES,
            ident="relades",
        )
        host, port = listener.getsockname()[:2]
        address = f"[{host}]" if ":" in host else host
        sys.setswitchinterval(SWITCH_SECONDS)
        greeting = printable(f"Serving {name} at http://{address}:{port}/ (Ctrl-C stops it).")
        if withheld:
            advice = "--share FIELD serves a column, reviews or private notes."
            print(printable(f"Withheld from patrons: {', '.join(withheld)}. {advice}"), file=sys.stderr)
        run_until_stopped(server, sockets, seconds + SECONDS_TO_SEND, greeting)
    return 0
