"""What makes GraalPy answer as CPython does. `mending.py` says when each file is loaded."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

# `HostFunctions`, which is set before this file runs.
host: Callable[..., Any]

WAY_OUT = "Do it another way, or ask the operator for engine: cpython."


def unsupported(what: str) -> NotImplementedError:
    return NotImplementedError(f"The graalpy engine does not have {what}. {WAY_OUT}")


def replace(module: Any, *functions: Callable[..., Any]) -> None:
    """Puts functions into a module. Like built-in ones, they do not become methods when a class holds them."""
    for function in functions:
        setattr(module, function.__name__, staticmethod(function))


class Reflection:
    def __eq__(self, other: Any) -> Any:
        return other


def replace_methods(kind: type, *methods: Callable[..., Any], **named: object) -> None:
    """Changes a built-in type for this interpreter alone. Its read-only view compares by handing over the real dict."""
    attributes: Any = kind.__dict__ == Reflection()
    attributes.update({method.__name__: method for method in methods}, **named)


def as_bytes(data: Any) -> bytes:
    if type(data) is bytes:
        return data
    try:
        return bytes(memoryview(data))
    except TypeError:
        raise TypeError(f"a bytes-like object is required, not {type(data).__name__!r}") from None


def to_host(data: Any) -> str:
    return as_bytes(data).decode("latin_1")


def from_host(text: str) -> bytes:
    return text.encode("latin_1")
