"""`binascii`: Python's rules for stray characters in base64, separators in hex, quoted-printable and uuencoding."""

from __future__ import annotations

from _mends import as_bytes, replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BASE64 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
STRAY = bytes(range(256)).translate(None, BASE64 + b"=")
UU = bytes(range(32, 96))


def ascii_bytes(data: Any) -> bytes:
    if not isinstance(data, str):
        return as_bytes(data)
    if not data.isascii():
        raise ValueError("string argument should contain only ASCII characters")
    return data.encode()


def strict_fault(data: bytes) -> str:
    digits, _, rest = data.partition(b"=")
    if data.startswith(b"="):
        return "Leading padding not allowed"
    if digits.translate(None, BASE64):
        return "Only base64 data is allowed"
    if len(digits) % 4 > 1 and data.startswith(b"=" * (-len(digits) % 4), len(digits)):
        return "Excess data after padding" if len(data) > len(digits) + -len(digits) % 4 else ""
    return "Discontinuous padding not allowed" if rest.strip(b"=") else ""


def a2b_qp(data: Any, header: bool = False) -> bytes:
    from _mends.quoted_printable import decode

    return decode(ascii_bytes(data), header)


def b2a_qp(data: Any, quotetabs: bool = False, istext: bool = True, header: bool = False) -> bytes:
    from _mends.quoted_printable import encode

    return encode(as_bytes(data), quotetabs, istext, header)


def mend(binascii: Any) -> None:
    own_decode = binascii.a2b_base64

    def a2b_base64(data: Any, /, *, strict_mode: bool = False) -> Any:
        data = ascii_bytes(data)
        if strict_mode and (fault := strict_fault(data)):
            raise binascii.Error(fault)
        digits, pads = bytearray(), -1
        # Padding that completes a group ends the data. Any other is passed over.
        for run in data.translate(None, STRAY).split(b"="):
            pads += 1
            if len(digits) % 4 > 1 and len(digits) % 4 + pads >= 4:
                return own_decode(bytes(digits) + b"=" * pads)
            if run:
                digits += run
                pads = 0
        if len(digits) % 4 == 1:
            raise binascii.Error(
                f"Invalid base64-encoded string: number of data characters ({len(digits)}) "
                "cannot be 1 more than a multiple of 4"
            )
        if len(digits) % 4:
            raise binascii.Error("Incorrect padding")
        return own_decode(bytes(digits))

    def hexlify(data: Any, *separator: Any, **named: Any) -> bytes:
        return as_bytes(data).hex(*separator, **named).encode("latin_1")

    def b2a_uu(data: Any, /, *, backtick: bool = False) -> bytes:
        data = as_bytes(data)
        if len(data) > 45:
            raise binascii.Error("At most 45 bytes at once")
        digits = bytes(binascii.b2a_base64(data + bytes(-len(data) % 3))).translate(bytes.maketrans(BASE64, UU))
        line = bytes([32 + len(data)]) + digits
        return line.replace(b" ", b"`") if backtick else line

    def a2b_uu(line: Any, /) -> Any:
        line = ascii_bytes(line) or b"\0"
        length = (line[0] - 32) % 64
        needed = (length * 4 + 2) // 3
        digits = line[1:].rstrip(b"\r\n").replace(b"`", b" ")
        if digits[:needed].translate(None, UU):
            raise binascii.Error("Illegal char")
        if digits[needed:].strip():
            raise binascii.Error("Trailing garbage")
        return own_decode(digits[:needed].ljust(needed + -needed % 4).translate(bytes.maketrans(UU, BASE64)))[:length]

    replace(binascii, a2b_base64, hexlify, a2b_qp, b2a_qp, a2b_uu, b2a_uu)
    binascii.b2a_hex = binascii.hexlify
