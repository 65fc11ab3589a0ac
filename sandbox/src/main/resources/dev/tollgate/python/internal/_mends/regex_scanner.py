"""`re.Scanner`, which GraalPy leaves to native code."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Scanner:
    def __init__(self, lexicon: list[tuple[Any, Any]], flags: int = 0) -> None:
        self.lexicon = lexicon
        self.rules = [(re.compile(phrase, flags), action) for phrase, action in lexicon]

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        tokens: list[Any] = []
        position = 0
        while True:
            found = next(
                ((match, action) for rule, action in self.rules if (match := rule.match(string, position))), None
            )
            if not found or found[0].end() == position:
                return tokens, string[position:]
            self.match, token = found
            if callable(token):
                token = token(self, self.match.group())
            if token is not None:
                tokens.append(token)
            position = self.match.end()


def mend() -> None:
    vars(re)["Scanner"] = Scanner
