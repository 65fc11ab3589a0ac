"""A database, and its transactions."""

from __future__ import annotations

import os
from _thread import get_ident

from _mends import WAY_OUT, as_bytes, to_host
from _mends.sqlite import api, functions
from _mends.sqlite.api import DONE, OK, ROW, ProgrammingError, call, failure, patiently, with_bytes, with_text
from _mends.sqlite.cursor import Cursor, make_way, unfinished
from _mends.sqlite.statement import Statement, prepare

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable, Iterator

LEGACY_TRANSACTION_CONTROL = -1
READ_WRITE_CREATE, URI = 6, 0x40
UTF8, DETERMINISTIC = 1, 0x800
OWNED_AND_RESIZABLE = 3


def connect(database: Any, *positional: Any, **named: Any) -> Any:
    factory = positional[4] if len(positional) > 4 else named.get("factory", Connection)
    return factory(database, *positional, **named)


def location(name: str, is_uri: bool) -> tuple[str, bool]:
    """A database in write-ahead mode opens only as immutable here, which a read-only one with no log is."""
    logged = any(os.path.exists(name + ending) for ending in ("-wal", "-journal"))
    if is_uri or logged or not os.path.isfile(name) or os.access(name, os.W_OK):
        return name, is_uri
    from urllib.parse import quote

    return f"file:{quote(name)}?immutable=1", True


class Connection:
    __module__ = "sqlite3"
    _database = 0

    def __init__(
        self,
        database: Any,
        timeout: float = 5.0,
        detect_types: int = 0,
        isolation_level: str | None = "",
        check_same_thread: bool = True,
        factory: object = None,
        cached_statements: int = 128,
        uri: bool = False,
        *,
        autocommit: int = LEGACY_TRANSACTION_CONTROL,
    ) -> None:
        self.row_factory: Any = None
        self.text_factory: Any = str
        self._timeout, self._detect_types, self._cached = timeout, detect_types, cached_statements
        self._thread = get_ident() if check_same_thread else None
        self._idle: dict[str, Statement] = {}
        self._trace: Callable[[str], object] | None = None
        self._autocommit = LEGACY_TRANSACTION_CONTROL
        self._in_memory = os.fsdecode(database) in ("", ":memory:")
        self._open(*location(os.fsdecode(database), uri))
        self.isolation_level, self.autocommit = isolation_level, autocommit

    def _open(self, name: str, is_uri: bool) -> None:
        call("chdir", to_host(os.getcwdb()))
        flags = READ_WRITE_CREATE | (URI if is_uri else 0)

        def open_at(result: int) -> tuple[int, int]:
            return with_text(name, lambda text: call("sqlite3_open_v2", text, result, flags, 0)), call(
                "pointer", result
            )

        status, database = with_bytes(bytes(4), open_at)
        if status != OK:
            error = failure(database)
            call("sqlite3_close_v2", database)
            raise error
        self._database = database

    @property
    def in_transaction(self) -> bool:
        self._check_open()
        return not call("sqlite3_get_autocommit", self._database)

    @property
    def total_changes(self) -> int:
        self._check_open()
        return int(call("sqlite3_total_changes", self._database))

    @property
    def isolation_level(self) -> str | None:
        return self._isolation_level

    @isolation_level.setter
    def isolation_level(self, level: str | None) -> None:
        if level is None:
            self.commit()
        elif not isinstance(level, str):
            raise TypeError("isolation_level must be str or None")
        elif (level := str.upper(level)) not in ("", "DEFERRED", "IMMEDIATE", "EXCLUSIVE"):
            raise ValueError("isolation_level string must be '', 'DEFERRED', 'IMMEDIATE', or 'EXCLUSIVE'")
        self._isolation_level = level

    @property
    def autocommit(self) -> int:
        return self._autocommit

    @autocommit.setter
    def autocommit(self, mode: int) -> None:
        if not isinstance(mode, bool) and mode != LEGACY_TRANSACTION_CONTROL:
            raise ValueError("autocommit must be True, False, or sqlite3.LEGACY_TRANSACTION_CONTROL")
        self._autocommit = mode
        if mode is self.in_transaction:
            self._command("COMMIT" if mode else "BEGIN")

    def cursor(self, factory: Callable[[Any], Any] = Cursor) -> Cursor:
        self._check()
        cursor = factory(self)
        if not isinstance(cursor, Cursor):
            raise TypeError(f"factory must return a cursor, not {type(cursor).__name__}")
        cursor.row_factory = self.row_factory or cursor.row_factory
        return cursor

    def execute(self, sql: str, parameters: Any = (), /) -> Cursor:
        return self.cursor().execute(sql, parameters)

    def executemany(self, sql: str, rows: Iterable[Any], /) -> Cursor:
        return self.cursor().executemany(sql, rows)

    def executescript(self, script: str, /) -> Cursor:
        return self.cursor().executescript(script)

    def commit(self) -> None:
        self._end_transaction("COMMIT")

    def rollback(self) -> None:
        self._end_transaction("ROLLBACK")

    def close(self) -> None:
        self._check_thread()
        for cursor in [cursor for cursor in unfinished if cursor.connection is self]:
            cursor._finish()
        while self._idle:
            self._idle.popitem()[1].close()
        database, self._database = self._database, 0
        call("sqlite3_close_v2", database)

    def __enter__(self) -> Connection:
        self._check_open()
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        try:
            if kind is None:
                self.commit()
        except BaseException:
            self.rollback()
            raise
        if kind is not None:
            self.rollback()

    def create_function(self, name: str, narg: int, func: Any, *, deterministic: bool = False) -> None:
        self._create("function", name, narg, UTF8 | (DETERMINISTIC if deterministic else 0), func, "xFunc", "", "")

    def create_aggregate(self, name: str, n_arg: int, aggregate_class: Any) -> None:
        self._create("function", name, n_arg, UTF8, aggregate_class, "", "xStep", "xFinal")

    def create_window_function(self, name: str, num_params: int, aggregate_class: Any, /) -> None:
        self._create(
            "window_function", name, num_params, UTF8, aggregate_class, "xStep", "xFinal", "xValue", "xInverse", ""
        )

    def create_collation(self, name: str, compare: Any, /) -> None:
        self._check()
        if compare is not None and not callable(compare):
            raise TypeError("parameter must be callable")
        number, pointer = functions.register(compare), call("xComparePtr") if compare else 0
        self._succeed(
            with_text(name, lambda text: call("sqlite3_create_collation", self._database, text, UTF8, number, pointer))
        )

    def set_progress_handler(self, progress_handler: Any, n: int) -> None:
        self._check()
        pointer = call("xProgressPtr") if progress_handler else 0
        call("sqlite3_progress_handler", self._database, n, pointer, functions.register(progress_handler))

    def set_trace_callback(self, trace_callback: Callable[[str], object] | None) -> None:
        self._check()
        self._trace = trace_callback

    def iterdump(self) -> Iterator[str]:
        self._check_open()
        dump: Iterator[str] = __import__("sqlite3.dump").dump._iterdump(self)
        return dump

    def backup(
        self, target: Connection, *, pages: int = -1, progress: Any = None, name: str = "main", sleep: float = 0.25
    ) -> None:
        if not isinstance(target, Connection):
            raise TypeError(f"backup() argument 'target' must be sqlite3.Connection, not {type(target).__name__}")
        if target is self:
            raise ValueError("target cannot be the same connection instance")
        self._check()
        target._check()
        make_way(target, False)
        into, source = target._database, self._database
        copy = with_text(
            "main", lambda main: with_text(name, lambda own: call("sqlite3_backup_init", into, main, source, own))
        )
        if not copy:
            raise failure(into)
        try:
            status = OK
            while status == OK:
                status = patiently(self._timeout, lambda: call("sqlite3_backup_step", copy, pages or -1))
                if progress is not None:
                    progress(status, call("sqlite3_backup_remaining", copy), call("sqlite3_backup_pagecount", copy))
        finally:
            call("sqlite3_backup_finish", copy)
        if status != DONE:
            raise api.OperationalError(api.text_at(call("sqlite3_errstr", status)))

    def serialize(self, *, name: str = "main") -> bytes:
        self._check()

        def copy_at(size: int) -> tuple[int, int]:
            return with_text(name, lambda text: call("sqlite3_serialize", self._database, text, size, 0)), call(
                "pointer", size
            )

        address, size = with_bytes(bytes(8), copy_at)
        if not address:
            raise api.OperationalError(f"unable to serialize {name!r}")
        data = api.bytes_at(address, size)
        call("sqlite3_free", address)
        return data

    def deserialize(self, data: Any, /, *, name: str = "main") -> None:
        self._check()
        make_way(self, False)
        size = len(as_bytes(data))
        copy = call("sqlite3_malloc", size + 1)
        with_bytes(data, lambda address: call("memcpy", copy, address, size))
        self._succeed(
            with_text(
                name,
                lambda text: call("sqlite3_deserialize", self._database, text, copy, size, size, OWNED_AND_RESIZABLE),
            )
        )

    def _lacking(self, *positional: object, **named: object) -> None:
        raise api.NotSupportedError(f"sqlite3 on the graalpy engine does not have this method. {WAY_OUT}")

    blobopen = interrupt = set_authorizer = getlimit = setlimit = getconfig = setconfig = _lacking

    def _create(self, kind: str, name: str, count: int, flags: int, function: Any, *callbacks: str) -> None:
        self._check()
        make_way(self, False)
        pointers = [call(callback + "Ptr") if callback else 0 for callback in callbacks]
        number = functions.register(function)
        if with_text(
            name, lambda text: call("sqlite3_create_" + kind, self._database, text, count, flags, number, *pointers)
        ):
            raise api.OperationalError("Error creating function")

    def _is_on_this_thread(self) -> bool:
        return self._thread in (None, get_ident())

    def _shares_a_file_with(self, other: Connection) -> bool:
        return not self._in_memory and not other._in_memory

    def _check_thread(self) -> None:
        if not self._is_on_this_thread():
            raise ProgrammingError("SQLite objects created in a thread can only be used in that same thread.")

    def _check_open(self) -> None:
        if not self._database:
            raise ProgrammingError("Cannot operate on a closed database.")

    def _check(self) -> None:
        self._check_open()
        self._check_thread()

    def _succeed(self, status: int) -> None:
        if status not in (OK, DONE):
            raise failure(self._database)

    def _take(self, sql: str) -> Statement:
        return self._idle.pop(sql) if sql in self._idle else Statement(self._database, self._timeout, sql)

    def _give_back(self, statement: Statement) -> None:
        call("sqlite3_reset", statement.handle)
        if not self._database or self._idle.setdefault(statement.sql, statement) is not statement:
            statement.close()
        elif len(self._idle) > self._cached:
            self._idle.pop(next(iter(self._idle))).close()

    def _step(self, handle: int) -> int:
        if self._trace and handle:
            address = call("sqlite3_expanded_sql", handle)
            try:
                self._trace(api.text_at(address))
            except Exception:
                functions.report()
            call("sqlite3_free", address)
        return patiently(self._timeout, lambda: call("sqlite3_step", handle)) if handle else DONE

    def _begin_implicitly(self) -> None:
        if (
            self._autocommit == LEGACY_TRANSACTION_CONTROL
            and self._isolation_level is not None
            and not self.in_transaction
        ):
            self._command("BEGIN " + self._isolation_level)

    def _end_transaction(self, command: str) -> None:
        self._check()
        if self._autocommit is not True and self.in_transaction:
            self._command(command)
        if self._autocommit is False:
            self._command("BEGIN")

    def _run_script(self, script: str) -> None:
        if self._autocommit == LEGACY_TRANSACTION_CONTROL:
            self.commit()
        self._command(script)

    def _command(self, script: str) -> None:
        def run_all(sql: int, results: int) -> None:
            while True:
                handle, sql = prepare(self._database, self._timeout, sql, results)
                if not handle:
                    return
                try:
                    status = self._step(handle)
                    while status == ROW:
                        status = call("sqlite3_step", handle)
                    self._succeed(status)
                finally:
                    call("sqlite3_finalize", handle)

        make_way(self, False)
        with_text(script, lambda sql: with_bytes(bytes(8), lambda results: run_all(sql, results)))


for name, kind in api.EXCEPTIONS.items():
    setattr(Connection, name, kind)
