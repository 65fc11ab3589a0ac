"""Python's values on their way to SQLite, and rows on their way back."""

from __future__ import annotations

from _mends import to_host
from _mends.sqlite.api import BLOB, FLOAT, INTEGER, NULL, TEXT, ProgrammingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

adapters: dict[tuple[type, type], Callable[[Any], Any]] = {}
converters: dict[str, Callable[[bytes], Any]] = {}


class PrepareProtocol:
    __module__ = "sqlite3"


def register_adapter(kind: type, adapter: Callable[[Any], Any], /) -> None:
    adapters[kind, PrepareProtocol] = adapter


def register_converter(name: str, converter: Callable[[bytes], Any], /) -> None:
    converters[name.upper()] = converter


def adapt(value: Any, protocol: Any = PrepareProtocol, /, *otherwise: Any) -> Any:
    if adapter := adapters.get((type(value), protocol)):
        return adapter(value)
    for holder, method, argument in ((protocol, "__adapt__", value), (value, "__conform__", protocol)):
        try:
            if hasattr(holder, method) and (adapted := getattr(holder, method)(argument)) is not None:
                return adapted
        except TypeError:
            pass
    if not otherwise:
        raise ProgrammingError("can't adapt")
    return otherwise[0]


def stored(value: Any) -> tuple[int, Any] | None:
    """SQLite's type for a value and the value for the host, or None if it has none."""
    if isinstance(value, str):
        return TEXT, str.__str__(value) if value.isascii() else to_host(value.encode())
    if isinstance(value, int):
        if not -(2**63) <= value < 2**63:
            raise OverflowError("Python int too large to convert to SQLite INTEGER")
        return INTEGER, int(value)
    if isinstance(value, float):
        return FLOAT, float(value)
    if value is None:
        return NULL, 0
    try:
        return BLOB, to_host(value)
    except TypeError:
        return None


def bound(parameters: Any, names: list[str]) -> list[Any]:
    """The arguments of the host's `bind`: a digit for each type, then the values."""
    if isinstance(parameters, dict):
        values = [named(parameters, name, number) for number, name in enumerate(names, 1)]
    elif not hasattr(type(parameters), "__getitem__"):
        raise ProgrammingError("parameters are of unsupported type")
    elif len(parameters) != len(names):
        raise ProgrammingError(
            "Incorrect number of bindings supplied. "
            f"The current statement uses {len(names)}, and there are {len(parameters)} supplied."
        )
    else:
        values = [parameters[index] for index in range(len(names))]
    arguments: list[Any] = [""]
    for value in values:
        kind = type(value)
        if kind not in (str, int, float) or (kind, PrepareProtocol) in adapters:
            value = adapt(value, PrepareProtocol, value)
        if not (pair := stored(value)):
            raise ProgrammingError(
                f"Error binding parameter {len(arguments)}: type {type(value).__name__!r} is not supported"
            )
        arguments[0] += str(pair[0])
        arguments.append(pair[1])
    return arguments


def named(parameters: dict[str, Any], name: str, number: int) -> Any:
    if not name:
        raise ProgrammingError(f"Binding {number} has no name, but you supplied a dictionary (which has only names).")
    try:
        return parameters[name[1:]]
    except LookupError:
        raise ProgrammingError(f"You did not supply a value for binding parameter :{name[1:]}.") from None


class Row:
    __module__ = "sqlite3"

    def __init__(self, cursor: Any, values: tuple[Any, ...], /) -> None:
        self._names, self._values = tuple(column[0] for column in cursor.description or ()), values

    def keys(self) -> list[str]:
        return list(self._names)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, (int, slice)):
            return self._values[key]
        if not isinstance(key, str):
            raise IndexError("Index must be int or string")
        for name, value in zip(self._names, self._values):
            if name == key or (key.isascii() and name.isascii() and name.lower() == key.lower()):
                return value
        raise IndexError("No item with that key")

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash((self._names, self._values))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Row):
            return NotImplemented
        return (self._names, self._values) == (other._names, other._values)
