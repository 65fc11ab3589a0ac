"""`codecs`: the functions that the UTF-16, UTF-32 and escape encodings are built on."""

from __future__ import annotations

import codecs
import re

from _mends import as_bytes, replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


def decoder_with_order(bits: int) -> Callable[..., tuple[str, int, int]]:
    marks = {getattr(codecs, f"BOM_UTF{bits}_LE"): -1, getattr(codecs, f"BOM_UTF{bits}_BE"): 1}

    def decode(data: Any, errors: str | None = None, order: int = 0, final: bool = False, /) -> tuple[str, int, int]:
        data, skipped = as_bytes(data), 0
        if order == 0 and data[: bits // 8] in marks:
            order, skipped = marks[data[: bits // 8]], bits // 8
        text, used = getattr(codecs, f"utf_{bits}_{'be' if order > 0 else 'le'}_decode")(data[skipped:], errors, final)
        return text, skipped + used, order

    decode.__name__ = f"utf_{bits}_ex_decode"
    return decode


def whole_escapes(data: Any, final: bool, further_beginnings: bytes) -> bytes:
    """The bytes, without an escape at their end that more data may yet complete."""
    whole = data.encode() if isinstance(data, str) else as_bytes(data)
    unfinished = not final and re.search(rb"(?<!\\)(?:\\\\)*(\\(?:%su\w{0,3}|U\w{0,7})?)\Z" % further_beginnings, whole)
    return whole[: unfinished.start(1)] if unfinished else whole


def raw_unicode_escape_encode(text: str, errors: str | None = None, /) -> tuple[bytes, int]:
    return text.encode("latin_1", "backslashreplace"), len(text)


def raw_unicode_escape_decode(data: Any, errors: str | None = None, final: bool = True, /) -> tuple[str, int]:
    """Every backslash that begins no \\u or \\U is doubled, which leaves an ordinary escaped text."""
    data = whole_escapes(data, final, b"")
    doubled = re.sub(rb"\\\\|\\(?![uU])", lambda match: match[0] * 2, data)
    return codecs.unicode_escape_decode(doubled, errors)[0], len(data)


def mend() -> None:
    own_decode = codecs.unicode_escape_decode

    def unicode_escape_decode(data: Any, errors: str | None = None, final: bool = True, /) -> Any:
        return own_decode(whole_escapes(data, final, rb"x\w?|N(?:\{[^}]*)?|[0-7]{1,2}|"), errors or "strict")

    replace(codecs, decoder_with_order(16), decoder_with_order(32))
    replace(codecs, unicode_escape_decode, raw_unicode_escape_encode, raw_unicode_escape_decode)
