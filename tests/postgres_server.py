"""A PostgreSQL server of the tests' own, in a temporary folder, on a socket there and on no port."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

from conftest import program


@contextmanager
def server():
    """Gives the URL of a database from its name."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))
    pg_ctl = debian[-1] if debian else program("pg_ctl")
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def control(*arguments):
            command = [pg_ctl, "--silent", "--pgdata", f"{folder}/data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True)

        control("initdb", "-o", "--auth=trust --username=tester --encoding=UTF8 --no-locale --no-sync")
        control("start", "--log", f"{folder}/log", "-o", f"-c listen_addresses='' -k {folder} -F")
        try:
            yield lambda name, user="tester": f"postgresql://{user}@{quote(folder, safe='')}/{name}"
        finally:
            control("stop", "--mode", "immediate")
