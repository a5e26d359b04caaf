import sys

from .cli.process import run

sys.exit(run())
