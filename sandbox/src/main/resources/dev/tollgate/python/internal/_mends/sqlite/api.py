"""SQLite's C interface, and its errors as exceptions."""

from __future__ import annotations

import time

from _mends import from_host, host, to_host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

OK, BUSY, NOMEM, ROW, DONE = 0, 5, 7, 100, 101
INTEGER, FLOAT, TEXT, BLOB, NULL = range(1, 6)
PRIMARY = (
    "OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL CANTOPEN "
    "PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB NOTICE WARNING"
).split()
CONSTRAINTS = (
    "CHECK COMMITHOOK FOREIGNKEY FUNCTION NOTNULL PRIMARYKEY TRIGGER UNIQUE VTAB ROWID PINNED DATATYPE".split()
)
CODES = {
    **{code: "SQLITE_" + name for code, name in (*enumerate(PRIMARY), (ROW, "ROW"), (DONE, "DONE"))},
    **{19 + 256 * number: "SQLITE_CONSTRAINT_" + name for number, name in enumerate(CONSTRAINTS, 1)},
}
EXCEPTIONS: dict[str, Any] = {}


def exception(name: str, base: type[Exception]) -> type[Exception]:
    kind = EXCEPTIONS[name] = type(name, (base,), {"__module__": "sqlite3"})
    return kind


exception("Warning", Exception)
Error = exception("Error", Exception)
InterfaceError = exception("InterfaceError", Error)
DatabaseError = exception("DatabaseError", Error)
DataError = exception("DataError", DatabaseError)
IntegrityError = exception("IntegrityError", DatabaseError)
InternalError = exception("InternalError", DatabaseError)
NotSupportedError = exception("NotSupportedError", DatabaseError)
OperationalError = exception("OperationalError", DatabaseError)
ProgrammingError = exception("ProgrammingError", DatabaseError)
RAISED = {
    **dict.fromkeys((1, 3, 4, 5, 6, 8, 9, 10, 13, 14, 15, 16, 17), OperationalError),
    **{2: InternalError, 12: InternalError, 18: DataError, 19: IntegrityError, 20: IntegrityError},
    **{21: InterfaceError, 25: InterfaceError, NOMEM: MemoryError},
}

# What SQLite calls back, by the name of its import.
callbacks: dict[str, Callable[..., int | None]] = {}
call: Callable[..., Any] = host("sqlite", lambda name, *arguments: callbacks[name](*arguments) or 0)


def bytes_at(address: int, length: int) -> bytes:
    return from_host(call("load", address, length))


def text_at(address: int) -> str:
    return bytes_at(address, call("strlen", address)).decode(errors="replace") if address else ""


def with_bytes(data: bytes, use: Callable[[int], Any]) -> Any:
    address = call("store", to_host(data))
    try:
        return use(address)
    finally:
        call("free", address)


def with_text(text: str, use: Callable[[int], Any]) -> Any:
    if not isinstance(text, str):
        raise TypeError(f"argument must be str, not {type(text).__name__}")
    if "\0" in text:
        raise ValueError("embedded null character")
    return with_bytes(text.encode(), use)


def failure(database: int) -> Exception:
    code = call("sqlite3_extended_errcode", database)
    error = RAISED.get(code & 0xFF, DatabaseError)(text_at(call("sqlite3_errmsg", database)))
    vars(error).update(sqlite_errorcode=code, sqlite_errorname=CODES.get(code, CODES[code & 0xFF]))
    return error


def patiently(seconds: float, attempt: Callable[[], int]) -> int:
    """Waits for a lock here and not inside SQLite, where the thread that holds it could not go on."""
    deadline = time.monotonic() + seconds
    while (status := attempt()) & 0xFF == BUSY and time.monotonic() < deadline:
        time.sleep(0.01)
    return status
