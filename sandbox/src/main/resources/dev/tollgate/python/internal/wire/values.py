"""Turns a script's values into JSON. A worker runs this file, runner.py and its engine's file in one namespace."""

import json
import sys

MAX_DEPTH = 150


class Unconvertible(str):
    """The repr of a value that has no JSON form."""


def is_a(value: object, module: str, *names: str) -> bool:
    """isinstance without an import: no value has a type from a module that was never loaded."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name, ()) for name in names))


def iso_duration(span: "timedelta") -> str:
    sign = "-" if span.days < 0 else ""
    span = abs(span)
    minutes, seconds = divmod(span.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    exact = f"{seconds}.{span.microseconds:06}".rstrip("0").rstrip(".")
    time = "".join(f"{count}{unit}" for count, unit in ((hours, "H"), (minutes, "M"), (exact, "S")) if str(count) != "0")
    days = f"{span.days}D" if span.days else ""
    return f"{sign}P{days}T{time}".rstrip("T") if days or time else "PT0S"


def plain(value: object, depth: int = 0) -> object:
    """The value as what json.dumps takes. Floats that JSON lacks become strings."""
    if value is None or type(value) in (str, int, bool):
        return value
    if depth > MAX_DEPTH:
        raise ValueError(f"the value contains itself, or is nested deeper than the limit of {MAX_DEPTH} levels")
    depth += 1
    if is_a(value, "enum", "Enum"):
        return plain(value.value, depth)
    if isinstance(value, float):
        return json.dumps(value) if value - value != 0 else float(value)
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, dict) or is_a(value, "collections.abc", "Mapping"):
        entries = {plain_key(key, depth): plain(item, depth) for key, item in value.items()}
        # Keys such as 1 and "1" are one key in JSON.
        return entries if len(entries) == len(value) else Unconvertible(repr(value))
    if (
        isinstance(value, (list, tuple, set, frozenset))
        or is_a(value, "collections", "deque")
        or is_a(value, "collections.abc", "MappingView")
    ):
        return [plain(item, depth) for item in value]
    if isinstance(value, (bytes, bytearray)):
        try:
            return value.decode()
        except UnicodeDecodeError:
            return Unconvertible(repr(value))
    if is_a(value, "datetime", "date", "time"):
        return value.isoformat().replace("+00:00", "Z")
    if is_a(value, "datetime", "timedelta"):
        return iso_duration(value)
    for module, name in (("decimal", "Decimal"), ("fractions", "Fraction"), ("uuid", "UUID"), ("pathlib", "PurePath")):
        if is_a(value, module, name):
            return str(value)
    if is_a(value, "numpy", "datetime64", "longdouble", "clongdouble"):
        return str(value)
    if is_a(value, "numpy", "ndarray", "generic"):
        # As a list, times in nanoseconds would become bare numbers.
        return plain((value.astype(str) if value.dtype.kind in "mM" else value).tolist(), depth)
    if hasattr(type(value), "__dataclass_fields__"):
        fields = sys.modules["dataclasses"].fields(value)
        return {field.name: plain(getattr(value, field.name), depth) for field in fields}
    if hasattr(type(value), "__pydantic_serializer__"):
        return plain(value.model_dump(mode="json"), depth)
    return Unconvertible(repr(value))


def plain_key(key: object, depth: int) -> str:
    key = plain(key, depth)
    if isinstance(key, list):
        return ",".join(plain_key(part, depth) for part in key)
    return key if isinstance(key, str) else json.dumps(key)


def render(value: object, strict: bool) -> "str | None":
    """A script's return value as text: a string as it is, and anything else as JSON."""
    if value is None:
        return None
    if type(value) is str and not strict:
        return value
    value = plain(value)
    if isinstance(value, Unconvertible) and "\n" in value and not strict:
        return str(value)  # A table such as a DataFrame is unreadable in quotes.
    text = json.dumps(value, indent=None if strict else 2, ensure_ascii=False)
    # Half of a surrogate pair can be written only as an escape.
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
