"""`zlib`: GraalPy neither writes nor checks gzip's frame, cannot detect a format, and misreads an Adler start."""

from __future__ import annotations

from _mends import as_bytes, replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

ADLER_MODULUS = 65521


def gzip_header_length(data: bytes) -> int | None:
    """None while the header is incomplete."""
    if len(data) < 10:
        return None
    flags, length = data[3], 10
    if flags & 4:
        length += 2 + int.from_bytes(data[10:12], "little")
    for has_text in (flags & 8, flags & 16):
        if has_text and not (length := data.find(0, length) + 1):
            return None
    length += flags & 2
    return length if length <= len(data) else None


def trailer(crc: int, size: int) -> bytes:
    return crc.to_bytes(4, "little") + (size % 2**32).to_bytes(4, "little")


def mend(zlib: Any) -> None:
    own = dict(vars(zlib))

    class GzipDecompress:
        """Reads a gzip member, or with `either` also a zlib stream."""

        def __init__(self, either: bool) -> None:
            self.eof, self.unused_data, self.unconsumed_tail = False, b"", b""
            self._either, self._held = either, b""
            self._body: Any = None
            self._crc = self._size = 0
            self._trailer = 8

        def decompress(self, data: Any, /, max_length: int = 0) -> bytes:
            data = as_bytes(data)
            if self._body is None:
                data = self._begin(self._held + data)
                if self._body is None:
                    return b""
            output = b""
            if not self._body.eof:
                output = self._body.decompress(data, max_length)
                self._crc, self._size = zlib.crc32(output, self._crc), self._size + len(output)
                self.unconsumed_tail = b"" if self._body.eof else self._body.unconsumed_tail
                data = self._body.unused_data
            if self._body.eof:
                self._end(self._held + data)
            return output

        def flush(self, length: int = 0, /) -> bytes:
            return self.decompress(self.unconsumed_tail)

        def _begin(self, data: bytes) -> bytes:
            if not b"\x1f\x8b".startswith(data[:2]):
                if not self._either:
                    raise zlib.error("Error -3 while decompressing data: incorrect header check")
                self._body, self._trailer, self._held = own["decompressobj"](), 0, b""
                return data
            self._held, length = data, gzip_header_length(data)
            if length is not None:
                self._body, self._held = own["decompressobj"](-15), b""
            return data[length:]

        def _end(self, rest: bytes) -> None:
            self._held = rest
            if len(rest) >= self._trailer:
                if self._trailer and not rest.startswith(trailer(self._crc, self._size)):
                    raise zlib.error("Error -3 while decompressing data: incorrect data check")
                self.eof, self.unused_data = True, rest[self._trailer :]

    class GzipCompress:
        def __init__(self, body: Any, level: int) -> None:
            self._body, self._crc, self._size = body, 0, 0
            self._header = (
                b"\x1f\x8b\x08" + bytes(5) + {9: b"\x02", 0: b"\x04", 1: b"\x04"}.get(level, b"\x00") + b"\x03"
            )

        def compress(self, data: Any, /) -> Any:
            data = as_bytes(data)
            self._crc, self._size = zlib.crc32(data, self._crc), self._size + len(data)
            header, self._header = self._header, b""
            return header + self._body.compress(data)

        def flush(self, mode: int = zlib.Z_FINISH, /) -> Any:
            return (
                self.compress(b"")
                + self._body.flush(mode)
                + (trailer(self._crc, self._size) if mode == zlib.Z_FINISH else b"")
            )

    def compressobj(level: int = -1, method: int = zlib.DEFLATED, wbits: int = 15, *further: Any, **named: Any) -> Any:
        if not 25 <= wbits <= 31:
            return own["compressobj"](level, method, wbits, *further, **named)
        return GzipCompress(own["compressobj"](level, method, 16 - wbits, *further, **named), level)

    def decompressobj(wbits: int = 15, *given: Any, **dictionary: Any) -> Any:
        return GzipDecompress(wbits >= 32) if 16 <= wbits < 48 else own["decompressobj"](wbits, *given, **dictionary)

    def decompress(data: Any, /, wbits: int = 15, bufsize: int = 16384) -> Any:
        if not 16 <= wbits < 48:
            return own["decompress"](data, wbits, bufsize)
        reader = decompressobj(wbits)
        output = reader.decompress(data)
        if not reader.eof:
            raise zlib.error("Error -5 while decompressing data: incomplete or truncated stream")
        return output

    def compress(data: Any, /, level: int = -1, wbits: int = 15) -> Any:
        if wbits == 15:
            return own["compress"](data, level)
        writer = zlib.compressobj(level, wbits=wbits)
        return writer.compress(data) + writer.flush()

    def adler32(data: Any, value: int = 1, /) -> int:
        data = as_bytes(data)
        high, low = divmod(own["adler32"](data), 1 << 16)
        start_high, start_low = divmod(value % 2**32, 1 << 16)
        high += start_high + len(data) * (start_low - 1)
        return int((high % ADLER_MODULUS << 16) + (low + start_low - 1) % ADLER_MODULUS)

    replace(zlib, compressobj, decompressobj, decompress, compress, adler32)
