"""The compressor and decompressor objects of `bz2` and `lzma`, over those of the host."""

from __future__ import annotations

from _operator import index

from _mends import from_host, host, to_host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn


class Unpicklable:
    def __reduce__(self) -> NoReturn:
        raise TypeError(f"cannot pickle {type(self).__name__!r} object")


class Compressor(Unpicklable):
    def __init__(self, refusal: Exception, *settings: object) -> None:
        self._writer = host("compressor", *settings)
        if self._writer is False:
            raise refusal

    def compress(self, data: Any, /) -> bytes:
        if self._writer is None:
            raise ValueError("Compressor has been flushed")
        return from_host(self._writer(to_host(data)))

    def flush(self) -> bytes:
        if self._writer is None:
            raise ValueError("Repeated call to flush()")
        writer, self._writer = self._writer, None
        return from_host(writer())


class Decompressor(Unpicklable):
    def __init__(self, *settings: object) -> None:
        self.eof, self.needs_input, self.unused_data = False, True, b""
        self._reader = host("decompressor", *settings)
        self._output = b""

    def _failure(self, kind: str) -> Exception:
        raise NotImplementedError

    def _end(self) -> None:
        self._reader(None)

    def decompress(self, data: Any, max_length: int = -1) -> bytes:
        text, limit = to_host(data), index(max_length)
        if self.eof:
            raise EOFError("End of stream already reached")
        limit = 1 << 62 if limit < 0 else limit
        state = "M"
        if text or len(self._output) <= limit:
            answer = self._reader(text, min(limit, 1 << 62) - len(self._output))
            state = answer[0]
            if state == "T":
                raise OSError("The limit of 256 unfinished compressed streams was reached. Read each to its end.")
            if state not in "MNE":
                raise self._failure(state)
            self._output += from_host(answer[1:])
        output, self._output = self._output[:limit], self._output[limit:]
        self.needs_input = state == "N" and not self._output
        if state == "E" and not self._output:
            self.eof, self.unused_data = True, from_host(self._reader())
        return output
