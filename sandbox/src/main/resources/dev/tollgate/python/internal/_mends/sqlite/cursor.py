"""Runs statements, and gives their rows."""

from __future__ import annotations

import json
from collections import deque

from _mends import from_host
from _mends.sqlite.api import DONE, ROW, OperationalError, ProgrammingError, call, failure
from _mends.sqlite.statement import Statement
from _mends.sqlite.values import bound, converters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable

PARSE_DECLTYPES, PARSE_COLNAMES = 1, 2
MAX_UNFINISHED = 100
read_row = json.JSONDecoder(strict=False).raw_decode
# No reference count tells of a cursor that was dropped halfway, yet its statement holds a lock.
unfinished: dict[Cursor, None] = {}


def make_way(connection: object, only_reads: bool) -> None:
    """Reads ahead, into memory, the rest of each cursor that could block what is about to run."""
    for cursor in list(unfinished):
        other = cursor.connection
        blocks = not only_reads if other is connection else other._shares_a_file_with(connection)
        if (blocks or len(unfinished) > MAX_UNFINISHED) and other._is_on_this_thread() and not cursor._stepping:
            cursor._read_ahead()


class Cursor:
    __module__ = "sqlite3"

    def __init__(self, connection: Any, /) -> None:
        if not hasattr(connection, "_database"):
            raise TypeError(f"argument 1 must be sqlite3.Connection, not {type(connection).__name__}")
        self.connection = connection
        self.row_factory: Any = None
        self.description: tuple[tuple[Any, ...], ...] | None = None
        self.rowcount, self.lastrowid, self.arraysize = -1, None, 1
        self._statement: Statement | None = None
        self._ahead: deque[list[Any] | Exception] = deque()
        self._converters: list[Callable[[bytes], Any] | None] = []
        self._closed = self._stepping = False

    def execute(self, sql: str, parameters: Any = (), /) -> Cursor:
        self._run(sql, [parameters], False)
        self.lastrowid = call("sqlite3_last_insert_rowid", self.connection._database)
        return self

    def executemany(self, sql: str, rows: Iterable[Any], /) -> Cursor:
        self._run(sql, iter(rows), True)
        return self

    def executescript(self, script: str, /) -> Cursor:
        self._check()
        self.connection._run_script(script)
        return self

    def fetchone(self) -> Any:
        return next(self, None)

    def fetchmany(self, size: int | None = None) -> list[Any]:
        self._check()
        size = self.arraysize if size is None else size
        return [row for _, row in zip(range(size), self)] if size > 0 else list(self)

    def fetchall(self) -> list[Any]:
        return list(self)

    def close(self) -> None:
        self.connection._check()
        self._finish()
        self._closed = True

    def setinputsizes(self, sizes: object, /) -> None:
        """The standard lets this do nothing."""

    def setoutputsize(self, size: object, column: object = None, /) -> None:
        """The standard lets this do nothing."""

    def __iter__(self) -> Cursor:
        return self

    def __next__(self) -> Any:
        self._check()
        if not self._ahead and not self._statement:
            raise StopIteration
        cells = self._ahead.popleft() if self._ahead else self._advance()
        if isinstance(cells, Exception):
            raise cells
        row = tuple([self._value(cell, convert) for cell, convert in zip(cells, self._converters)])
        return self.row_factory(self, row) if self.row_factory else row

    def _check(self) -> None:
        if self._closed:
            raise ProgrammingError("Cannot operate on a closed cursor.")
        if self._stepping:
            raise ProgrammingError("Recursive use of cursors not allowed.")
        self.connection._check()

    def _run(self, sql: str, rows: Iterable[Any], many: bool) -> None:
        if not isinstance(sql, str):
            raise TypeError(f"execute() argument 1 must be str, not {type(sql).__name__}")
        self._check()
        self._finish()
        self._ahead.clear()
        self.description, self.rowcount, connection = None, -1, self.connection
        make_way(connection, True)
        statement = self._statement = connection._take(sql)
        self._stepping = True
        try:
            if many and call("sqlite3_stmt_readonly", statement.handle):
                raise ProgrammingError("executemany() can only execute DML statements.")
            if not statement.only_reads:
                make_way(connection, False)
            if statement.changes_rows:
                connection._begin_implicitly()
                self.rowcount = 0
            status = DONE
            for parameters in rows:
                status = self._start(statement, parameters)
                while many and status == ROW:
                    status = call("sqlite3_step", statement.handle)
                self._count(statement, status)
            self._describe(statement)
        except BaseException:
            self.rowcount, status = -1, DONE
            raise
        finally:
            self._stepping = False
            if status == ROW:
                unfinished[self] = None
            else:
                self._finish()

    def _start(self, statement: Statement, parameters: Any) -> int:
        arguments = bound(parameters, statement.parameters)
        self.connection._check()
        call("sqlite3_reset", statement.handle)
        if call("bind", statement.handle, *arguments):
            raise failure(self.connection._database)
        return int(self.connection._step(statement.handle))

    def _count(self, statement: Statement, status: int) -> None:
        if status not in (ROW, DONE):
            raise failure(self.connection._database)
        if status == DONE and statement.changes_rows:
            self.rowcount += call("sqlite3_changes", self.connection._database)

    def _describe(self, statement: Statement) -> None:
        names, detect = statement.columns("name"), self.connection._detect_types
        self._converters = [None] * len(names)
        if detect & PARSE_DECLTYPES:
            kinds = [declared.replace("(", " ").partition(" ")[0] for declared in statement.columns("decltype")]
            self._converters = [converters.get(kind.upper()) for kind in kinds]
        if detect & PARSE_COLNAMES:
            for index, (name, _, kind) in enumerate([name.partition("[") for name in names]):
                names[index] = name.removesuffix(" ") if kind else name
                self._converters[index] = converters.get(kind.partition("]")[0].upper()) or self._converters[index]
        self.description = tuple((name, None, None, None, None, None, None) for name in names) or None

    def _advance(self) -> list[Any] | Exception:
        assert self._statement
        self._stepping, status = True, DONE
        try:
            *cells, status = read_row(call("advance", self._statement.handle))[0]
            self._count(self._statement, status)
            return cells
        except Exception as error:
            return error
        finally:
            self._stepping = False
            if status != ROW:
                self._finish()

    def _read_ahead(self) -> None:
        while self._statement:
            self._ahead.append(self._advance())

    def _finish(self) -> None:
        unfinished.pop(self, None)
        if self._statement:
            self.connection._give_back(self._statement)
            self._statement = None

    def _value(self, cell: Any, convert: Callable[[bytes], Any] | None) -> Any:
        """Text comes as its bytes in Latin-1, and a blob likewise inside a list."""
        kind = type(cell)
        if convert and cell is not None:
            data = from_host(cell[0] if kind is list else str(cell))
            return convert(data) if data else None
        if kind is not str:
            return from_host(cell[0]) if kind is list else cell
        factory = self.connection.text_factory
        if factory is not str:
            return factory(from_host(cell))
        try:
            return cell if cell.isascii() else from_host(cell).decode()
        except UnicodeDecodeError:
            raise OperationalError(f"Could not decode to UTF-8 column with text {cell[:100]!a}") from None
