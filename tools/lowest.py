#!/usr/bin/env python3
"""Runs tests with every dependency at exactly the lower bound that setup.cfg declares.

    python3 tools/lowest.py [PYTEST_ARGUMENT...]

Without arguments it runs the tests of the code that uses those libraries. The environment is temporary.
"""

import configparser
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TESTED = ("import_*", "formats", "export", "workbooks", "sheets", "learn", "postgres", "web", "serve", "cli")


def pins() -> list[str]:
    """The requirements, with "flask>=3" as "flask==3"."""
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    declared = setup["options"]["install_requires"] + setup["options.extras_require"]["test"]
    return [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in declared.split()]


def main() -> int:
    tests = [str(path) for name in TESTED for path in sorted(ROOT.glob(f"tests/*/test_{name}.py"))]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts/python.exe" if os.name == "nt" else "bin/python")
        if subprocess.run([python, "-m", "pip", "install", "--quiet", "-e", ROOT, *pins()]).returncode:
            sys.exit("pip could not install the lowest versions; its message is above.")
        return subprocess.run(
            [python, "-m", "pytest", *(sys.argv[1:] or ["-q", *tests])], cwd=ROOT
        ).returncode


if __name__ == "__main__":
    sys.exit(main())
