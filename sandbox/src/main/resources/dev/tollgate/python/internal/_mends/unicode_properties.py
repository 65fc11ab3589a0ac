"""`unicodedata`: the functions that GraalPy lacks."""

from __future__ import annotations

from types import ModuleType

from _mends import host, replace


def code_point(function: str, character: str) -> int:
    if not isinstance(character, str) or len(character) != 1:
        raise TypeError(f"{function}() argument must be a unicode character, not {type(character).__name__}")
    return ord(character)


def numeric(character: str, /, *default: object) -> object:
    value = host("numeric", code_point("numeric", character))
    if value == value:
        return float(value)
    if not default:
        raise ValueError("not a numeric character")
    return default[0]


def mirrored(character: str, /) -> int:
    return int(host("mirrored", code_point("mirrored", character)))


def mend(unicodedata: ModuleType) -> None:
    own_decomposition = unicodedata.decomposition

    def decomposition(character: str, /) -> object:
        """Python gives none for a Hangul syllable, whose parts follow from a rule."""
        return "" if 0xAC00 <= code_point("decomposition", character) <= 0xD7A3 else own_decomposition(character)

    replace(unicodedata, numeric, mirrored, decomposition)
