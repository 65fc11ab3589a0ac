"""Imports every public standard module once, and names those that fail."""

import sys
import warnings

warnings.simplefilter("ignore")
missing = []
for name in sorted(sys.stdlib_module_names - {"antigravity", "this"}):
    if not name.startswith("_"):
        try:
            __import__(name)
        except Exception:
            missing.append(f"`{name}`")
", ".join(missing)
