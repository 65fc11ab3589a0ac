"""Quoted-printable text, as `binascii` reads and writes it."""

from __future__ import annotations

import re

LINE = 76
ESCAPE = re.compile(rb"=(?:([0-9A-Fa-f]{2})|(=)|\n|\r[^\n]*\n?|\Z)")


def decode(data: bytes, header: bool) -> bytes:
    data = data.replace(b"_", b" ") if header else data
    return ESCAPE.sub(lambda match: bytes.fromhex(match[1].decode()) if match[1] else match[2] or b"", data)


def encode_line(line: bytes, quote_blanks: bool, header: bool, line_end: bytes, is_text: bool) -> bytes:
    result, column = bytearray(), 0
    for index, byte in enumerate(line):
        last = index == len(line) - 1
        if byte in b" \t":
            quoted = quote_blanks or last
        elif byte == ord("."):
            quoted = column == 0 and line[index + 1 : index + 2] in b"\r\n\0"
        else:
            quoted = not (33 <= byte <= 126 or (is_text and byte == 13)) or byte in (b"=_" if header else b"=")
        piece = b"=%02X" % byte if quoted else b"_" if header and byte == 32 else bytes([byte])
        if column + len(piece) >= LINE and (quoted or not last):
            result += b"=" + line_end
            column = 0
        result += piece
        column += len(piece)
    return bytes(result)


def encode(data: bytes, quote_blanks: bool, is_text: bool, header: bool) -> bytes:
    line_end = b"\r\n" if b"\n" in data and data.partition(b"\n")[0].endswith(b"\r") else b"\n"
    lines = re.split(rb"\r?\n", data) if is_text else [data]
    return line_end.join(encode_line(line, quote_blanks, header, line_end, is_text) for line in lines)
