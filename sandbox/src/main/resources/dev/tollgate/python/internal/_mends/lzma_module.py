"""`_lzma`. GraalPy's own loses the data of any stream that does not arrive in one piece."""

from __future__ import annotations

from _operator import index as _index

from _mends import as_bytes as _as_bytes
from _mends import compression as _compression

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT_AUTO, FORMAT_XZ, FORMAT_ALONE, FORMAT_RAW = range(4)
CHECK_NONE, CHECK_CRC32, CHECK_CRC64, CHECK_SHA256, CHECK_ID_MAX, CHECK_UNKNOWN = 0, 1, 4, 10, 15, 16
FILTER_LZMA1, FILTER_LZMA2 = 0x4000000000000001, 0x21
FILTER_DELTA, FILTER_X86, FILTER_POWERPC, FILTER_IA64, FILTER_ARM, FILTER_ARMTHUMB, FILTER_SPARC = range(3, 10)
MF_HC3, MF_HC4, MF_BT2, MF_BT3, MF_BT4 = 3, 4, 18, 19, 20
MODE_FAST, MODE_NORMAL = 1, 2
PRESET_DEFAULT, PRESET_EXTREME = 6, 1 << 31

_FORMATS = {FORMAT_AUTO: "auto", FORMAT_XZ: "xz", FORMAT_ALONE: "alone", FORMAT_RAW: "raw"}
_LZMA_KEYS = "preset dict_size lc lp pb mode nice_len mf depth"
_KEYS = {
    FILTER_LZMA1: _LZMA_KEYS,
    FILTER_LZMA2: _LZMA_KEYS,
    FILTER_DELTA: "dist",
    **dict.fromkeys(range(4, 10), "start_offset"),
}
_DICTIONARY_BITS = (18, 20, 21, 22, 22, 23, 23, 24, 25, 26)
_FAILURES = {"F": "Input format not supported by decoder", "L": "Memory usage limit exceeded"}


class LZMAError(Exception):
    """Call to liblzma failed."""


def is_check_supported(check: int, /) -> bool:
    return check in (CHECK_NONE, CHECK_CRC32, CHECK_CRC64, CHECK_SHA256)


def _written(spec: Any) -> str:
    if not hasattr(spec, "keys"):
        raise TypeError("Filter specifier must be a dict or dict-like object")
    if spec.get("id") not in _KEYS:
        raise ValueError(f"Invalid filter ID: {spec.get('id')}")
    if set(spec) - {"id", *_KEYS[spec["id"]].split()}:
        raise ValueError("Invalid filter specifier")
    return " ".join(f"{key}={_index(value)}" for key, value in spec.items())


def _format_name(format: int) -> str:
    if _index(format) not in _FORMATS:
        raise ValueError(f"Invalid container format: {format}")
    return _FORMATS[format]


class LZMACompressor(_compression.Compressor):
    def __init__(
        self, format: int = FORMAT_XZ, check: int = -1, preset: int | None = None, filters: Any = None
    ) -> None:
        name = _format_name(format)
        if _index(check) > 0 and format != FORMAT_XZ:
            raise LZMAError("Integrity checks are only supported by FORMAT_XZ")
        if preset is not None and filters is not None:
            raise ValueError("Cannot specify both preset and filter chain")
        if format == FORMAT_AUTO or (format == FORMAT_RAW and filters is None):
            raise ValueError("Must specify filters for FORMAT_RAW" if format else "Invalid container format: 0")
        if filters is None:
            kind = FILTER_LZMA1 if format == FORMAT_ALONE else FILTER_LZMA2
            filters = [{"id": kind, "preset": PRESET_DEFAULT if preset is None else preset}]
        chain = [_written(spec) for spec in filters]
        if format == FORMAT_ALONE and [spec["id"] for spec in filters] != [FILTER_LZMA1]:
            raise ValueError("Invalid filter chain for FORMAT_ALONE - must be a single LZMA1 filter")
        super().__init__(LZMAError("Invalid or unsupported options"), name, CHECK_CRC64 if check < 0 else check, *chain)


class LZMADecompressor(_compression.Decompressor):
    def __init__(self, format: int = FORMAT_AUTO, memlimit: int | None = None, filters: Any = None) -> None:
        name = _format_name(format)
        if memlimit is not None and format == FORMAT_RAW:
            raise ValueError("Cannot specify memory limit with FORMAT_RAW")
        if (filters is None) == (format == FORMAT_RAW):
            raise ValueError("Filters must be given with FORMAT_RAW, and only with it")
        # What is no LZMA data may read as a header that asks for gigabytes.
        kibibytes = 1 << 18 if memlimit is None else min(_index(memlimit) >> 10, 2**31 - 1)
        super().__init__(name, kibibytes, *map(_written, filters or ()))
        self._format, self._head = format, b""

    @property
    def check(self) -> int:
        if self._format in (FORMAT_ALONE, FORMAT_RAW) or self._head[:1] not in b"\xfd":
            return CHECK_NONE
        return self._head[7] if len(self._head) == 8 else CHECK_UNKNOWN

    def decompress(self, data: Any, max_length: int = -1) -> bytes:
        if len(self._head) < 8:
            self._head = (self._head + _as_bytes(data)[:8])[:8]
        return super().decompress(data, max_length)

    def _failure(self, kind: str) -> Exception:
        if self._format == FORMAT_AUTO and self.check == CHECK_NONE and self._head[1:3] != bytes(2):
            kind = "F"
        return LZMAError(_FAILURES.get(kind, "Corrupt input data"))


def _encode_filter_properties(spec: Any, /) -> bytes:
    """Only for LZMA1, which is what `zipfile` asks for."""
    _written(spec)
    size = spec.get("dict_size", 1 << _DICTIONARY_BITS[spec.get("preset", PRESET_DEFAULT) & 0x1F])
    return bytes([(spec.get("pb", 2) * 5 + spec.get("lp", 0)) * 9 + spec.get("lc", 3)]) + int(size).to_bytes(
        4, "little"
    )


def _decode_filter_properties(kind: int, properties: Any, /) -> dict[str, int]:
    data = _as_bytes(properties)
    if kind != FILTER_LZMA1 or len(data) != 5:
        raise LZMAError("Invalid or unsupported options")
    return {
        "id": kind,
        "lc": data[0] % 9,
        "lp": data[0] // 9 % 5,
        "pb": data[0] // 45,
        "dict_size": int.from_bytes(data[1:], "little"),
    }
