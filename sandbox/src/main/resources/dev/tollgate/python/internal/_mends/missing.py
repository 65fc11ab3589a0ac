"""Stands in for each standard module that needs native code."""

from __future__ import annotations

from _mends import WAY_OUT

what = "This regular expression" if __name__ == "_cpython_sre" else f"The module {__name__!r}"
raise ModuleNotFoundError(f"{what} needs native code, which the graalpy engine does not run. {WAY_OUT}", name=__name__)
