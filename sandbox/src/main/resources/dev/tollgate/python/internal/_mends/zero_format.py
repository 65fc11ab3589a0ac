"""The option `z` of a format, which drops the sign of a number that rounds to zero."""

from __future__ import annotations

import re

from _mends import replace_methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

OPTION = re.compile(r"(?s)((?:.?[<>=^])?[-+ ]?)z(?![<>=^])(.*)")


def mend_type(kind: Any) -> None:
    own_format = kind.__format__

    def __format__(self: float, spec: str, /) -> Any:
        match = "z" in spec and OPTION.fullmatch(spec)
        if not match:
            return own_format(self, spec)
        digits = format(float(self), match[2]).lower().partition("e")[0]
        is_zero = not digits.strip(" -0.,_%")
        return format(0.0 if is_zero else float(self), match[1] + match[2])

    replace_methods(kind, __format__)


def mend() -> None:
    mend_type(float)
    mend_type(int)
