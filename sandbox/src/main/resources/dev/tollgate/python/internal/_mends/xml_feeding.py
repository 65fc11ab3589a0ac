"""`pyexpat`: GraalPy parses all that it was fed anew at each feed, and decodes text by its declaration."""

from __future__ import annotations

import re

from _mends import as_bytes, replace_methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Up to this size each feed is parsed at once. Later ones wait until they double the document.
AT_ONCE = 1 << 18
DECLARED = r"""\A(\ufeff?<\?xml[^>]*?encoding\s*=\s*["'])[^"']*"""


class Feeds:
    def __init__(self) -> None:
        self.parsed = 0
        self.waiting = bytearray()


def mend(pyexpat: Any) -> None:
    parser = pyexpat.XMLParserType = type(pyexpat.ParserCreate())
    own_parse = parser.Parse
    unfinished: dict[object, Feeds] = {}

    def Parse(self: Any, data: Any, isfinal: bool = False, /) -> Any:
        feeds = unfinished.pop(self, None) or Feeds()
        if isinstance(data, str):
            first = not feeds.parsed and "<?xml" in data[:6]
            data = (re.sub(DECLARED, r"\1utf-8", data) if first else data).encode()
        feeds.waiting += as_bytes(data)
        if not isfinal:
            unfinished[self] = feeds
            if feeds.parsed > max(AT_ONCE, len(feeds.waiting)):
                return 1
        data, feeds.waiting = bytes(feeds.waiting), bytearray()
        feeds.parsed += len(data)
        try:
            return own_parse(self, data, isfinal)
        except pyexpat.ExpatError as error:
            if hasattr(error, "lineno") and ": line " not in str(error):
                error.args = (f"{str(error).rstrip('.')}: line {error.lineno}, column {error.offset}",)
            raise

    replace_methods(parser, Parse)
