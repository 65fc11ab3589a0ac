"""The C library's `strftime` as Linux has it, in the C locale: every directive, with flags, widths and modifiers."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
MONTHS = "January February March April May June July August September October November December".split()
COMPOUND = {
    "c": "%a %b %e %H:%M:%S %Y",
    "D": "%m/%d/%y",
    "F": "%Y-%m-%d",
    "r": "%I:%M:%S %p",
    "R": "%H:%M",
    "T": "%H:%M:%S",
    "x": "%m/%d/%y",
    "X": "%H:%M:%S",
}
TAKES_MODIFIER = {"E": "cCnpPrRstTuxXyYzZ%", "O": "bBCdegGhHIjklmMnpPrRsStTuUVwWyzZ%"}
MAX_WIDTH = 1024


def days_in(year: int) -> int:
    return 365 + (year % 4 == 0 and (year % 100 != 0 or year % 400 == 0))


def iso_week(t: Any) -> tuple[int, int]:
    """A week belongs to the year of its Thursday."""
    year, thursday = t[0], t[7] - 1 - t[6] + 3
    if thursday < 0:
        year, thursday = year - 1, thursday + days_in(year - 1)
    elif thursday >= days_in(year):
        year, thursday = year + 1, thursday - days_in(year)
    return year, thursday // 7 + 1


# Each has its digits, its padding and its value.
NUMBERS: dict[str, tuple[int, str, Callable[[Any], int]]] = {
    "C": (2, "0", lambda t: t[0] // 100),
    "d": (2, "0", lambda t: t[2]),
    "e": (2, "_", lambda t: t[2]),
    "g": (2, "0", lambda t: iso_week(t)[0] % 100),
    "G": (1, "0", lambda t: iso_week(t)[0]),
    "H": (2, "0", lambda t: t[3]),
    "I": (2, "0", lambda t: t[3] % 12 or 12),
    "j": (3, "0", lambda t: t[7]),
    "k": (2, "_", lambda t: t[3]),
    "l": (2, "_", lambda t: t[3] % 12 or 12),
    "m": (2, "0", lambda t: t[1]),
    "M": (2, "0", lambda t: t[4]),
    "S": (2, "0", lambda t: t[5]),
    "u": (1, "0", lambda t: t[6] + 1),
    "U": (2, "0", lambda t: (t[7] + 6 - (t[6] + 1) % 7) // 7),
    "V": (2, "0", lambda t: iso_week(t)[1]),
    "w": (1, "0", lambda t: (t[6] + 1) % 7),
    "W": (2, "0", lambda t: (t[7] + 6 - t[6]) // 7),
    "y": (2, "0", lambda t: t[0] % 100),
    "Y": (1, "0", lambda t: t[0]),
}
TEXTS: dict[str, Callable[[Any], str]] = {
    "a": lambda t: DAYS[t[6]][:3],
    "A": lambda t: DAYS[t[6]],
    "b": lambda t: MONTHS[t[1] - 1][:3],
    "B": lambda t: MONTHS[t[1] - 1],
    "h": lambda t: MONTHS[t[1] - 1][:3],
    "n": lambda t: "\n",
    "p": lambda t: "AM" if t[3] < 12 else "PM",
    "P": lambda t: "am" if t[3] < 12 else "pm",
    "s": lambda t: str(int(__import__("time").mktime(t[:9]))),
    "t": lambda t: "\t",
    "z": lambda t: "" if t[8] < 0 else f"{'-' if t[10] < 0 else '+'}{abs(t[10]) // 3600:02}{abs(t[10]) // 60 % 60:02}",
    "Z": lambda t: t[9],
    "%": lambda t: "%",
}


def directive(written: str, flags: str, width: int, letter: str, t: Any) -> str:
    padding = flags.replace("^", "").replace("#", "")[-1:]
    if letter in NUMBERS:
        digits, usual, value = NUMBERS[letter]
        text = str(value(t))
        if padding != "-":
            digits = max(digits, width)
            text = text.zfill(digits) if (padding or usual) == "0" else text.rjust(digits)
    else:
        text = render(COMPOUND[letter], t) if letter in COMPOUND else TEXTS[letter](t) if letter in TEXTS else written
        if letter == "P" or ("#" in flags and letter in ("p", "Z")):
            text = text.lower()
        elif "^" in flags or ("#" in flags and letter in ("a", "A", "b", "B", "h")):
            text = text.upper()
    return text.rjust(width, "0" if padding == "0" else " ")


def render(form: str, t: Any) -> str:
    """`t` has the nine fields of a time tuple, then the zone's name and its offset in seconds."""
    parts: list[str] = []
    done = 0
    while (start := form.find("%", done)) >= 0:
        rest = form[start + 1 :]
        after_flags = rest.lstrip("_-0^#")
        after_width = after_flags.lstrip("0123456789")
        modifier = after_width[:1] if after_width[:1] in TAKES_MODIFIER else ""
        letter = after_width[len(modifier) :][:1]
        end = len(form) - len(after_width) + len(modifier) + len(letter)
        if modifier and letter not in TAKES_MODIFIER[modifier]:
            letter = ""
        width = min(int(after_flags[: len(after_flags) - len(after_width)] or 0), MAX_WIDTH)
        parts += form[done:start], directive(form[start:end], rest[: len(rest) - len(after_flags)], width, letter, t)
        done = end
    return "".join(parts) + form[done:]
