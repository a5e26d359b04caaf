#!/usr/bin/env python3
"""Many clients converse with `relades serve` on loopback while imports change its catalogue.

Each client asks about an author of its own, so an answer from another's conversation is seen. It makes its
own catalogue and server, and exits 1 on any error. Run it with a Python that has relades installed.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from html import unescape
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlencode

RELADES = [sys.executable, "-m", "relades"]
YEARS = range(1990, 2000)
PATIENCE_SECONDS = 30


def name(number: int) -> str:
    return "Zu" + "".join("bdfgklmnpr"[int(digit)] + "a" for digit in f"{number:05}")


def table(path: Path, rows: Iterator[tuple[str, str, int, str]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("title", "author", "year", "subjects"), *rows])
    return path


def filler(count: int, edition: int) -> Iterator[tuple[str, str, int, str]]:
    for n in range(count):
        yield (
            f"Volume {n} edition {edition}",
            f"{name(10_000 + n % 5000)}, Bo",
            1900 + n % 120,
            f"Topic {n % 300}",
        )


def load(file: Path, catalog: Path) -> None:
    ran = subprocess.run([*RELADES, "import", file, "--catalog", catalog], capture_output=True, text=True)
    if ran.returncode:
        sys.exit(f"An import failed. {ran.stderr}")


@dataclass
class Client:
    port: int
    author: str
    waits: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def get(self, connection: HTTPConnection, address: str, wanted: str) -> str:
        """The reply must have a text in it, and name no author but the client's."""
        start = time.monotonic()
        connection.request("GET", address)
        response = connection.getresponse()
        text = unescape(response.read().decode())
        self.waits.append(time.monotonic() - start)
        if response.status != 200 or wanted not in text or set(re.findall(r"Zu\w+", text)) != {self.author}:
            raise ValueError(f"{address} gave {response.status}: {text[-600:]}")
        return text

    def converse(self, connection: HTTPConnection) -> None:
        def carried(page: str) -> list[str]:
            return re.findall(r'name="after" value="(.*?)"', page)

        def get(path: str, question: str, after: list[str], wanted: str) -> str:
            return self.get(connection, f"{path}?{urlencode({'q': question, 'after': after}, True)}", wanted)

        get("/api/complete", f"works by {self.author[:-1]}", [], self.author)
        page = get("/", f"works by {self.author}", [], "10 results")
        page = get("/", "only those after 1995", carried(page), "4 results")
        if json.loads(get("/api/ask", "how many?", carried(page), '"number"'))["number"] != 4:
            raise ValueError(f"{self.author} got another count")
        self.get(
            connection, re.findall(r'href="(/record\?[^"]+)"', page)[0].replace("&amp;", "&"), "Notes of 1996"
        )

    def run(self, rounds: int, end: float) -> None:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as connection:
            for _ in range(rounds):
                if time.monotonic() > end:
                    return
                try:
                    self.converse(connection)
                except (OSError, HTTPException, ValueError) as error:
                    self.errors.append(repr(error))
                    connection.close()


def measure(options: argparse.Namespace, port: int, catalog: Path) -> int:
    clients = [Client(port, name(n)) for n in range(options.clients)]
    start, imports = time.monotonic(), 0
    with ThreadPoolExecutor(len(clients)) as pool:
        running = [pool.submit(client.run, options.rounds, start + options.seconds) for client in clients]
        while not all(client.done() for client in running):
            imports += 1
            load(table(catalog.with_name("filler.csv"), filler(options.records, imports)), catalog)
        for client in running:
            client.result()
    waits = sorted(wait for client in clients for wait in client.waits) or [0.0]
    errors = [error for client in clients for error in client.errors]
    print(f"{len(clients)} clients, {len(waits):,} requests, {len(errors)} errors", *errors[:5], sep="\n")
    print(f"{imports} imports of {options.records:,} records, back to back")
    median, slow = waits[len(waits) // 2], waits[len(waits) * 99 // 100]
    print(f"waits: median {median:.2f} s, 99th percentile {slow:.2f} s, longest {waits[-1]:.2f} s")
    return 1 if errors else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, choices=range(1, 201), metavar="1..200", default=50)
    parser.add_argument("--seconds", type=int, default=60, help="start no conversation after this")
    parser.add_argument("--rounds", type=int, default=1000, help="the most conversations of one client")
    parser.add_argument("--records", type=int, default=20_000, help="in each import")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        catalog = Path(folder, "load.db")
        own = ((f"Notes of {y}", f"{name(n)}, Al", y, "Notes") for n in range(options.clients) for y in YEARS)
        load(table(Path(folder, "own.csv"), own), catalog)
        load(table(Path(folder, "filler.csv"), filler(options.records, 0)), catalog)
        command = [*RELADES, "serve", "--catalog", str(catalog), "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                if not (server.stdout and (port := re.search(r":(\d+)/", server.stdout.readline()))):
                    sys.exit("The server did not start.")
                return measure(options, int(port[1]), catalog)
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(main())
