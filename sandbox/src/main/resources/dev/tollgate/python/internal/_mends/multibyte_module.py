"""What the Chinese, Japanese and Korean encodings are built on, over Java's charsets. GraalPy's own modules fail."""

from __future__ import annotations

import _codecs
import codecs

from _mends import WAY_OUT, as_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CHARSETS: Any = vars(_codecs)
# Java's tables for the rest are missing, or far from Python's.
KNOWN = (
    "big5 big5hkscs cp932 cp949 cp950 euc_jp euc_kr gb18030 gb2312 gbk iso2022_jp iso2022_kr johab shift_jis".split()
)
# Where Java reads a code as the first character, Python reads it as the second.
READ_OTHERWISE = {"shift_jis": "\u2014\u2015", "euc_jp": "\u2014\u2015", "iso2022_jp": "\u2014\u2015"}


class MultibyteCodec:
    def __init__(self, name: str) -> None:
        if name not in KNOWN:
            raise LookupError(f"The graalpy engine does not have the encoding {name}. {WAY_OUT}")
        self.name = name
        pairs = READ_OTHERWISE.get(name, "")
        self.to_python, self.to_java = str.maketrans(pairs[::2], pairs[1::2]), str.maketrans(pairs[1::2], pairs[::2])

    def encode(self, input: str, errors: str | None = None) -> Any:
        return CHARSETS["__truffle_encode__"](str.translate(input, self.to_java), self.name, errors or "strict")

    def decode(self, input: Any, errors: str | None = None, final: bool = True) -> tuple[str, int]:
        data = as_bytes(input)
        if not final and self.name.startswith("iso2022"):
            # Java keeps no state between calls, and there is none at the end of a line.
            data = data[: data.rfind(b"\n") + 1]
        text, used = CHARSETS["__truffle_decode__"](data, self.name, errors or "strict", final)
        return text.translate(self.to_python), used


getcodec = MultibyteCodec


class MultibyteIncrementalEncoder(codecs.IncrementalEncoder):
    codec: MultibyteCodec

    def encode(self, input: str, final: bool = False) -> Any:
        return self.codec.encode(input, self.errors)[0]


class MultibyteIncrementalDecoder(codecs.BufferedIncrementalDecoder):
    codec: MultibyteCodec

    def _buffer_decode(self, input: Any, errors: str, final: bool) -> tuple[str, int]:
        return self.codec.decode(input, errors, final)


class MultibyteStreamReader(codecs.StreamReader):
    codec: MultibyteCodec

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self.__dict__["decode"] = self._decode

    def _decode(self, input: bytes, errors: str) -> tuple[str, int]:
        # A stream has ended when it adds nothing to what was held back.
        return self.codec.decode(input, errors, input == self.__dict__["bytebuffer"])


class MultibyteStreamWriter(codecs.StreamWriter):
    pass
