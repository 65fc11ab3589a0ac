"""`json`: GraalPy drops or joins half of a surrogate pair, which is what an emoji that was cut in two leaves."""

from __future__ import annotations

import copy
import functools
import json.decoder
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

WHOLE_PAIR = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..")
HALF = re.compile(r"\\u[dD][89a-fA-F]")


@functools.lru_cache(1)
def has_half(text: str) -> bool:
    """Remembered, for a script that reads one text a value at a time."""
    return bool(HALF.search(WHOLE_PAIR.sub("", text)))


def reader_for(decoder: Any, text: str) -> Any:
    """The decoder itself, or for a text with such a half its twin in plain Python."""
    if not has_half(text):
        return decoder
    # The scanner in Python takes the reader of keys from here.
    vars(json.decoder)["scanstring"] = vars(json.decoder)["py_scanstring"]
    twin = copy.copy(decoder)
    twin.parse_string = vars(json.decoder)["py_scanstring"]
    twin.scan_once = vars(json)["scanner"].py_make_scanner(twin)
    return twin
