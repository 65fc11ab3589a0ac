"""`str`: the separators that `splitlines` misses, and the final sigma in `swapcase`."""

from __future__ import annotations

from _mends import replace_methods

SEPARATORS = dict.fromkeys(range(0x1C, 0x1F), "\x0b")
own_splitlines, own_swapcase = str.splitlines, str.swapcase


def splitlines(self: str, keepends: bool = False) -> list[str]:
    if "\x1c" not in self and "\x1d" not in self and "\x1e" not in self:
        return own_splitlines(self, keepends)
    usual = str.translate(self, SEPARATORS)
    if not keepends:
        return own_splitlines(usual)
    lines, start = [], 0
    for line in own_splitlines(usual, True):
        lines.append(self[start : start + len(line)])
        start += len(line)
    return lines


def swapcase(self: str) -> str:
    if "Σ" not in self:
        return own_swapcase(self)
    # Only `lower` looks at a letter's neighbours. Without the dotted I, it keeps each letter in its place.
    lowered = self.replace("İ", "I").lower()
    return "".join(small if letter == "Σ" else own_swapcase(letter) for letter, small in zip(self, lowered))


def mend() -> None:
    replace_methods(str, splitlines, swapcase)
