"""The functions, aggregates and collations that a script adds to SQLite. No exception may pass through SQLite."""

from __future__ import annotations

import struct
import traceback

from _mends import from_host
from _mends.sqlite.api import BLOB, FLOAT, INTEGER, NULL, TEXT, bytes_at, call, callbacks, with_bytes
from _mends.sqlite.values import stored

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

TRANSIENT = -1
# SQLite hands back the number under which a callable is kept here.
registered: list[Any] = []
aggregates: dict[int, Any] = {}
settings = {"tracebacks": False}


def enable_callback_tracebacks(enable: bool, /) -> None:
    settings["tracebacks"] = bool(enable)


def register(callable_: Any) -> int:
    registered.append(callable_)
    return len(registered) - 1


def report() -> None:
    if settings["tracebacks"]:
        traceback.print_exc()


def argument(value: int) -> Any:
    kind = call("sqlite3_value_type", value)
    if kind == INTEGER:
        return call("sqlite3_value_int64", value)
    if kind == FLOAT:
        return struct.unpack("d", struct.pack("q", call("sqlite3_value_double", value)))[0]
    if kind == NULL:
        return None
    data = bytes_at(
        call("sqlite3_value_text" if kind == TEXT else "sqlite3_value_blob", value), call("sqlite3_value_bytes", value)
    )
    return data.decode() if kind == TEXT else data


def arguments(count: int, values: int) -> list[Any]:
    return [argument(call("pointer", values + 4 * index)) for index in range(count)]


def answer(context: int, result: Any) -> None:
    if not (pair := stored(result)):
        raise TypeError(f"User-defined functions cannot return {type(result).__name__!r} values to SQLite")
    kind, value = pair
    if kind == INTEGER:
        call("sqlite3_result_int64", context, value)
    elif kind == FLOAT:
        call("sqlite3_result_double", context, struct.unpack("q", struct.pack("d", value))[0])
    elif kind in (TEXT, BLOB):
        name = "sqlite3_result_text" if kind == TEXT else "sqlite3_result_blob"
        with_bytes(from_host(value), lambda address: call(name, context, address, len(value), TRANSIENT))


def guarded(message: str, work: Callable[..., object]) -> Callable[..., None]:
    def callback(context: int, *rest: int) -> None:
        try:
            work(context, *rest)
        except OverflowError:
            call("sqlite3_result_error_toobig", context)
        except BaseException:
            report()
            with_bytes(message.encode(), lambda address: call("sqlite3_result_error", context, address, -1))

    return callback


def aggregate(context: int) -> Any:
    key = call("sqlite3_aggregate_context", context, 4)
    if key not in aggregates:
        aggregates[key] = registered[call("sqlite3_user_data", context)]()
    return aggregates[key]


def finalize(context: int) -> None:
    if (state := aggregates.pop(call("sqlite3_aggregate_context", context, 0), None)) is not None:
        answer(context, state.finalize())


def compare(number: int, length: int, address: int, other_length: int, other_address: int) -> int:
    try:
        order = registered[number](bytes_at(address, length).decode(), bytes_at(other_address, other_length).decode())
        return int(order > 0) - int(order < 0)
    except BaseException:
        report()
        return 0


def progress(number: int) -> int:
    try:
        return int(bool(registered[number]()))
    except BaseException:
        report()
        return 1


def method(name: str, work: Callable[..., object]) -> Callable[..., None]:
    return guarded(f"user-defined aggregate's {name!r} method raised error", work)


callbacks.update(
    xFunc=guarded(
        "user-defined function raised exception",
        lambda context, *rest: answer(context, registered[call("sqlite3_user_data", context)](*arguments(*rest))),
    ),
    xStep=method("step", lambda context, *rest: aggregate(context).step(*arguments(*rest))),
    xInverse=method("inverse", lambda context, *rest: aggregate(context).inverse(*arguments(*rest))),
    xValue=method("value", lambda context: answer(context, aggregate(context).value())),
    xFinal=method("finalize", finalize),
    xCompare=compare,
    xProgress=progress,
)
