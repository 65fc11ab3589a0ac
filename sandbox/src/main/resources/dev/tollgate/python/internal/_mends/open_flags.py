"""`os.open`: GraalPy takes `O_DIRECTORY` for `O_TMPFILE`, which has the same bit, and leaves a new file behind."""

from __future__ import annotations

from _mends import replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NOT_A_DIRECTORY, NOT_SUPPORTED = 20, 95


def mend(os: Any) -> None:
    own_open = os.open

    def open(path: Any, flags: int, mode: int = 0o777, *, dir_fd: int | None = None) -> Any:
        if flags & os.O_TMPFILE == os.O_TMPFILE:
            # `tempfile` then makes a file and deletes its name.
            raise OSError(NOT_SUPPORTED, "Operation not supported", path)
        if flags & os.O_DIRECTORY:
            flags &= ~os.O_DIRECTORY
            if not os.st.S_ISDIR(os.stat(path, dir_fd=dir_fd).st_mode):
                raise NotADirectoryError(NOT_A_DIRECTORY, "Not a directory", path)
        return own_open(path, flags, mode, dir_fd=dir_fd)

    replace(os, open)
    os.supports_dir_fd.add(os.open)
