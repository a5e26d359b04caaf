"""A stand-in SRU server on loopback, for the faults that a real one does not make on request."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

from zebra import marcxml

from relades.records.record import Person, Record

NAMESPACES = {"1": "http://www.loc.gov/zing/srw/", "2": "http://docs.oasis-open.org/ns/search-ws/sruResponse"}
RECORDS = [
    Record(f"r{n}", title=f"Tides {n}", people=(Person("Marsh, Ada"),), subjects=("Oceans",), year=1900 + n)
    for n in range(23)
]


def index(name, relations=()):
    prefix, _, rest = name.partition(".")
    supports = "".join(f'<supports type="relation">{escape(relation)}</supports>' for relation in relations)
    return f'<index><map><name set="{prefix}">{rest}</name></map><configInfo>{supports}</configInfo></index>'


def diagnostic(number, message):
    inside = f"<d:uri>info:srw/diagnostic/1/{number}</d:uri><d:message>{message}</d:message>"
    return f'<d:diagnostic xmlns:d="http://www.loc.gov/zing/srw/diagnostic/">{inside}</d:diagnostic>'


@dataclass
class Reply:
    body: str = ""
    status: int = 200
    headers: dict = field(default_factory=dict)


class StandIn:
    """Every search that names Ada Marsh, tides or oceans finds all the records. `fault` replaces a reply."""

    def __init__(self):
        self.version, self.page, self.packed, self.url = "1.2", 10, False, ""
        self.indexes = "".join(map(index, ["dc.title", "dc.creator", "dc.subject", "dc.date"]))
        self.schemas, self.asked, self.done = "", [], threading.Event()
        self.about, self.marcxml = "", marcxml
        self.fault = lambda asked, body: None

    def wrapped(self, name, inside):
        version = f"<version>{self.version}</version>" * (self.version != "2.0")
        return f'<{name} xmlns="{NAMESPACES[self.version[0]]}">{version}{inside}</{name}>'

    def found(self, inside):
        return self.wrapped("searchRetrieveResponse", inside)

    def body(self, asked):
        if asked["version"] != self.version:
            refusal = f"<diagnostics>{diagnostic(5, 'Unsupported version')}</diagnostics>"
            return self.wrapped("explainResponse", refusal)
        if "scanClause" in asked:
            refusal = f"<diagnostics>{diagnostic(4, 'Unsupported operation')}</diagnostics>"
            return self.wrapped("scanResponse", refusal)
        pack = escape if self.packed else str
        if "query" not in asked:
            inside = f"<indexInfo>{self.indexes}</indexInfo><schemaInfo>{self.schemas}</schemaInfo>"
            explain = pack(
                f'<explain xmlns="http://explain.z3950.org/dtd/2.0/">{self.about}{inside}</explain>'
            )
            return self.wrapped("explainResponse", f"<record><recordData>{explain}</recordData></record>")
        found = RECORDS * any(word in asked["query"] for word in ("ada", "marsh", "tides", "oceans"))
        page = found[int(asked.get("startRecord", 1)) - 1 :][: min(self.page, int(asked["maximumRecords"]))]
        records = "".join(f"<record><recordData>{pack(self.marcxml(r))}</recordData></record>" for r in page)
        return self.found(f"<numberOfRecords>{len(found)}</numberOfRecords><records>{records}</records>")


@contextmanager
def standing():
    stand = StandIn()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            stand.asked.append(asked := dict(parse_qsl(urlsplit(self.path).query)))
            reply = stand.fault(asked, body := stand.body(asked)) or body
            reply = reply if isinstance(reply, Reply) else Reply(reply)
            self.send_response(reply.status)
            for name, value in ({"Content-Length": len(reply.body.encode())} | reply.headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(reply.body.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None  # a client that has given up
        stand.url = f"http://127.0.0.1:{server.server_port}/sru"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield stand
        finally:
            stand.done.set()
            server.shutdown()
