"""Runs GraalPy's own pip from its wheel. The last expression is the exit status."""

import glob
import os
import sys

import ensurepip

# Left alone, this pip fetches patches and asks a second index. It ignores the empty value otherwise.
os.environ["PIP_GRAALPY_PATCHES_URL"] = "disabled"
os.environ["PIP_GRAALPY_DISABLE_PATCHING"] = "true"
os.environ["PIP_GRAALPY_DISABLE_VERSION_SELECTION"] = "true"
os.environ.setdefault("PIP_INDEX_URL", "")
sys.path[:0] = glob.glob(os.path.join(glob.escape(ensurepip.__path__[0]), "_bundled", "pip-*.whl"))

from pip._internal.cli.main import main

status = main(sys.argv[1:])
sys.stdout.flush()
sys.stderr.flush()
status
