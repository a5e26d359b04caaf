"""Makes the checkout's virtual environment, .venv, and keeps it up to date with setup.cfg."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"


def python(*extras: str) -> str:
    """The environment's interpreter, with relades and its extras installed."""
    if sys.version_info < (3, 11):  # noqa: UP036  (this runs before anything has checked the version)
        sys.exit(f"relades needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    interpreter = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = VENV / "installed"
    wanted = hashlib.sha256((ROOT / "setup.cfg").read_bytes() + bytes(ROOT)).hexdigest()
    installed = stamp.read_text().split() if stamp.exists() and interpreter.exists() else []
    if installed[:1] == [wanted] and set(extras) <= set(installed):
        return str(interpreter)
    print(f"Setting up {VENV} ...", file=sys.stderr)
    if (
        not installed
        and subprocess.run([sys.executable, "-m", "venv", "--clear", VENV], stdout=sys.stderr).returncode
    ):
        sys.exit("Cannot make a virtual environment. On Debian or Ubuntu, install the package python3-venv.")
    extras = tuple(sorted({*extras, *installed[1:]}))
    target = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    install = [
        str(interpreter),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "-e",
        target,
    ]
    if subprocess.run(install, stdout=sys.stderr).returncode:
        sys.exit("pip could not install relades and what it needs; its message is above.")
    stamp.write_text(" ".join([wanted, *extras]))
    return str(interpreter)


def become(*command: str) -> None:
    """Runs a command in this process's place."""
    if os.name == "nt":
        sys.exit(subprocess.run(command).returncode)
    os.execv(command[0], command)
