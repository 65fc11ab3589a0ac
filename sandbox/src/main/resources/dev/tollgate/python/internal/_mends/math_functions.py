"""`math`: the functions that GraalPy lacks."""

from __future__ import annotations

from _mends import replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def mend(math: Any) -> None:
    def cbrt(x: float, /) -> float:
        size = math.fabs(x)
        if size == 0 or not math.isfinite(size):
            return float(x)
        root = size ** (1 / 3)
        # One step of Newton's method makes exact cubes exact.
        return float(math.copysign(root - (root - size / root / root) / 3, x))

    def exp2(x: float, /) -> float:
        return float(math.pow(2, x))

    replace(math, cbrt, exp2)
