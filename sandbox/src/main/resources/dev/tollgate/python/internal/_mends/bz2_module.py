"""`_bz2`, which GraalPy has only as native code."""

from __future__ import annotations

from _operator import index

from _mends.compression import Compressor, Decompressor


class BZ2Compressor(Compressor):
    def __init__(self, compresslevel: int = 9, /) -> None:
        super().__init__(ValueError("compresslevel must be between 1 and 9"), "bz2", index(compresslevel))


class BZ2Decompressor(Decompressor):
    def __init__(self) -> None:
        super().__init__("bz2", 0)

    def _failure(self, kind: str) -> Exception:
        return OSError("Invalid data stream")
