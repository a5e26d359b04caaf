#!/usr/bin/env python3
"""Runs `relades` from the checkout: python3 tools/run.py ask "books by Austen"."""

import sys

from environment import become, python

become(python(), "-m", "relades", *sys.argv[1:])
