"""`_sqlite3`, over SQLite compiled to Java bytecode."""

from __future__ import annotations

from _mends.sqlite import api as _api
from _mends.sqlite.connection import LEGACY_TRANSACTION_CONTROL, Connection, connect  # noqa: F401
from _mends.sqlite.cursor import PARSE_COLNAMES, PARSE_DECLTYPES, Cursor  # noqa: F401
from _mends.sqlite.functions import enable_callback_tracebacks  # noqa: F401
from _mends.sqlite.values import PrepareProtocol, Row, adapt, adapters, converters  # noqa: F401
from _mends.sqlite.values import register_adapter, register_converter  # noqa: F401

_deprecated_version = "2.6.0"
sqlite_version = _api.text_at(_api.call("sqlite3_libversion"))
threadsafety = 1
globals().update(_api.EXCEPTIONS, **{name: code for code, name in _api.CODES.items()})


def complete_statement(statement: str) -> bool:
    return bool(_api.with_text(statement, lambda text: _api.call("sqlite3_complete", text)))
