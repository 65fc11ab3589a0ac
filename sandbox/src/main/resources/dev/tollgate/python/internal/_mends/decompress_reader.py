"""`bz2.open` and `lzma.open`: nothing counts references here, so a file itself ends the decompressor that it drops."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def mend(module: Any) -> None:
    def ending(method: Any) -> Any:
        def drop(self: Any) -> Any:
            getattr(getattr(self, "_decompressor", None), "_end", bool)()
            return method(self)

        return drop

    reader = module.DecompressReader
    reader.close, reader._rewind = ending(reader.close), ending(reader._rewind)
