"""`datetime`: `strftime`, time tuples, the local zone's name, and timestamps before 1970."""

from __future__ import annotations

import time  # GraalPy has no local zone until this is imported.

from _mends import replace_methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# GraalPy gets these right, and much sooner.
PLAIN = frozenset("aAbBdfHIjmMpSyY")


def with_zone_and_fraction(value: Any, form: str) -> str:
    """Fills in the directives that are Python's and not the C library's."""
    parts: list[str] = []
    done = 0
    while (start := form.find("%", done)) >= 0:
        letters = ":z" if form.startswith("%:z", start) else form[start + 1 : start + 2]
        text = "%" + letters
        if letters == "f":
            text = f"{getattr(value, 'microsecond', 0):06}"
        elif letters == "Z":
            text = str.replace((hasattr(value, "tzname") and value.tzname()) or "", "%", "%%")
        elif letters in ("z", ":z"):
            text = value.__own_strftime__(text)
        parts += form[done:start], text
        done = start + 1 + len(letters)
    return "".join(parts) + form[done:]


def mend(module: Any) -> None:
    plain_forms: dict[str, bool] = {}

    def strftime(self: Any, format: str) -> str:
        if not isinstance(format, str):
            raise TypeError(f"strftime() argument 1 must be str, not {type(format).__name__}")
        if format not in plain_forms:
            plain_forms[format] = all(part[:1] in PLAIN for part in format.split("%")[1:])
        is_time = isinstance(self, module.time)
        if plain_forms[format] and (is_time or self.year >= 1000):
            return str(self.__own_strftime__(format))
        fields = (1900, 1, 1, self.hour, self.minute, self.second, 0, 1, -1) if is_time else self.timetuple()
        return "\0".join(time.strftime(with_zone_and_fraction(self, part), fields) for part in format.split("\0"))

    own_astimezone, own_timestamp = module.datetime.astimezone, module.datetime.timestamp

    def astimezone(self: Any, tz: Any = None) -> Any:
        result = own_astimezone(self, tz)
        if tz is not None:
            return result
        name = time.tzname[time.localtime(result.timestamp()).tm_isdst]
        return result.replace(tzinfo=module.timezone(result.utcoffset(), name))

    def timestamp(self: Any) -> Any:
        if self.year > 1970 or self.utcoffset() is None:
            return own_timestamp(self)
        return (self - module.datetime(1970, 1, 1, tzinfo=module.timezone.utc)).total_seconds()

    def with_all_fields(own: Any) -> Any:
        return lambda self: time.struct_time(tuple(own(self)))

    replace_methods(module.datetime, astimezone, timestamp, utctimetuple=with_all_fields(module.datetime.utctimetuple))
    for kind in (module.date, module.datetime):
        replace_methods(kind, timetuple=with_all_fields(kind.timetuple))
    for kind in (module.date, module.datetime, module.time):
        replace_methods(kind, strftime, __own_strftime__=kind.strftime)
