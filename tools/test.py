#!/usr/bin/env python3
"""Runs the tests. Any arguments go to pytest."""

import os
import sys

from environment import ROOT, become, python

os.chdir(ROOT)
become(python("test"), "-m", "pytest", *sys.argv[1:])
