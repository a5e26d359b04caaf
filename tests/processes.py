"""relades, and programs that write to SQLite files, as processes of their own."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest
from conftest import program

RELADES = [sys.executable, "-m", "relades"]
MEGABYTES, SECONDS = 300, 10


def command(*arguments, before=(), **options):
    """Runs relades to its end. `before` is a program that starts it."""
    return subprocess.run(
        [*before, *RELADES, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )


def capped(*arguments):
    """Runs relades under a cap on memory and on processor time."""
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEGABYTES << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS,) * 2)

    return command(*arguments, preexec_fn=cap)


def unprivileged():
    """Starts a program that permissions hold for, even where the tests run as root."""
    return [] if os.geteuid() else [program("setpriv"), "--bounding-set=-all", "--inh-caps=-all"]


def killed_writer(path, script):
    """Runs SQL in a process that dies with the file open."""
    code = "import os, sqlite3, sys\ndb = sqlite3.connect(sys.argv[1])\n"
    code += "db.executescript(sys.argv[2])\nos._exit(0)"
    subprocess.run([sys.executable, "-c", code, path, script], check=True)


@dataclass
class Server:
    process: subprocess.Popen
    address: str

    def get(self, path, **parameters):
        """The status and the text of a reply."""
        try:
            reply = build_opener(ProxyHandler({})).open(f"{self.address}{path}?{urlencode(parameters)}")
        except HTTPError as error:
            reply = error
        with reply:
            return reply.status, reply.read().decode()

    def ask(self, question):
        status, text = self.get("api/ask", q=question)
        assert status == 200, text
        return json.loads(text)


@contextmanager
def serving(*options, **settings):
    arguments = [*RELADES, "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, **settings) as process:
        try:
            yield Server(process, re.search(r" at (http://\S+)", process.stdout.readline())[1])
        finally:
            process.terminate()
