"""`relades serve`."""

import logging
import socket
import sys
from argparse import Namespace

from ..base.errors import ReladesError
from .opening import opened

SECONDS, SRU_SECONDS = 3, 30
THREADS = 32  # enough that slow questions leave some free for quick ones
SWITCH_SECONDS = 0.001  # for which a busy thread may keep the others waiting
MAX_CONNECTIONS = 500
MAX_HEADER_BYTES = 65_536
MAX_BODY_BYTES = 1024
IDLE_SECONDS = 30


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

    askable, name = opened(options)
    seconds = options.time_limit or (SECONDS if options.sru is None else SRU_SECONDS)
    with askable, _listener(options.host, options.port) as listener:
        log = QuestionLog(options.log_not_understood) if options.log_not_understood else None
        logging.basicConfig(format="relades: %(message)s")
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits
        server = create_server(
            create_app(askable, options.title, seconds, log),
            sockets=[listener],
            threads=THREADS,
            connection_limit=MAX_CONNECTIONS,
            channel_timeout=IDLE_SECONDS,
            max_request_header_size=MAX_HEADER_BYTES,
            max_request_body_size=MAX_BODY_BYTES,
            asyncore_use_poll=True,
            ident="relades",
        )
        host, port = listener.getsockname()[:2]
        address = f"[{host}]" if ":" in host else host
        print(f"Serving {name} at http://{address}:{port}/ (Ctrl-C stops it).", flush=True)
        sys.setswitchinterval(SWITCH_SECONDS)
        server.run()
    return 0
