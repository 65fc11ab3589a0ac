"""One prepared statement."""

from __future__ import annotations

from _mends.sqlite.api import OK, ProgrammingError, call, failure, patiently, text_at, with_bytes

CHANGES = ("insert", "update", "delete", "replace")


def without_comments(sql: str) -> str:
    """The text from its first word on."""
    while (sql := sql.lstrip(" \t\r\n\f")).startswith(("--", "/*")):
        sql = sql[2:].partition("\n" if sql[0] == "-" else "*/")[2]
    return sql


def prepare(database: int, timeout: float, sql: int, results: int) -> tuple[int, int]:
    """The first statement of the text at `sql`, or 0, and where the next begins. `results` is room for both."""
    if patiently(timeout, lambda: call("sqlite3_prepare_v2", database, sql, -1, results, results + 4)) != OK:
        raise failure(database)
    return call("pointer", results), call("pointer", results + 4)


class Statement:
    def __init__(self, database: int, timeout: float, sql: str) -> None:
        if "\0" in sql:
            raise ProgrammingError("the query contains a null character")

        def first(address: int) -> tuple[int, str]:
            handle, rest = prepare(database, timeout, address + 8, address)
            return handle, text_at(rest)

        self.handle, rest = with_bytes(bytes(8) + sql.encode(), first)
        if without_comments(rest):
            self.close()
            raise ProgrammingError("You can only execute one statement at a time.")
        self.sql = sql
        start = without_comments(sql).lower()
        self.changes_rows = start.startswith(CHANGES)
        self.only_reads = bool(call("sqlite3_stmt_readonly", self.handle)) and start.startswith(
            ("select", "with", "values")
        )
        count = call("sqlite3_bind_parameter_count", self.handle)
        self.parameters = [text_at(call("sqlite3_bind_parameter_name", self.handle, n + 1)) for n in range(count)]

    def columns(self, what: str) -> list[str]:
        count = call("sqlite3_column_count", self.handle)
        return [text_at(call("sqlite3_column_" + what, self.handle, index)) for index in range(count)]

    def close(self) -> None:
        call("sqlite3_finalize", self.handle)
