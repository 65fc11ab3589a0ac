"""`time`: the directives of `strftime`, fields that overflow in `mktime`, fractions of seconds, and `TZ`."""

from __future__ import annotations

from _mends import replace, unsupported

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LARGEST = (
    (1, 12, "month"),
    (2, 31, "day of month"),
    (3, 23, "hour"),
    (4, 59, "minute"),
    (5, 61, "seconds"),
    (7, 366, "day of year"),
)


def mend(module: Any) -> None:
    own = dict(vars(module))

    def whole(seconds: Any) -> Any:
        return seconds - 1 if isinstance(seconds, float) and seconds < 0 and seconds % 1 else seconds

    def gmtime(seconds: Any = None, /) -> Any:
        return own["gmtime"](whole(seconds))

    def localtime(seconds: Any = None, /) -> Any:
        return own["localtime"](whole(seconds))

    def time() -> float:
        return float(own["time_ns"]() / 1e9)

    def mktime(t: Any, /) -> float:
        if not isinstance(t, tuple) or len(t) != 9:
            raise TypeError("mktime(): illegal time tuple argument")
        years, month = divmod(t[1] - 1, 12)
        if abs(t[0] + years) >= 10**9:
            raise OverflowError("mktime argument out of range")
        first = int(own["mktime"]((t[0] + years, month + 1, 1, 12, 0, 0, 0, 1, -1)))
        wall = first + localtime(first).tm_gmtoff + (t[2] - 1) * 86400 + (t[3] - 12) * 3600 + t[4] * 60 + t[5]
        nearby = [localtime(wall + days * 86400) for days in (-1, 1, -182, 182)]
        if t[8] >= 0:
            offsets = [other.tm_gmtoff for other in nearby if other.tm_isdst == (t[8] > 0)]
            return float(wall - (offsets[0] if offsets else nearby[0].tm_gmtoff + (3600 if t[8] else -3600)))
        fitting = [
            other.tm_gmtoff for other in nearby if localtime(wall - other.tm_gmtoff).tm_gmtoff == other.tm_gmtoff
        ]
        return float(wall - (fitting[0] if fitting else nearby[0].tm_gmtoff))

    def strftime(form: str, t: Any = None, /) -> str:
        from _mends.strftime import render

        if not isinstance(form, str):
            raise TypeError(f"strftime() argument 1 must be str, not {type(form).__name__}")
        if "\0" in form:
            raise ValueError("embedded null character")
        t = localtime() if t is None else t
        if not isinstance(t, tuple) or len(t) != 9 or not all(isinstance(field, int) for field in t):
            raise TypeError("strftime(): illegal time tuple argument")
        if abs(t[0] - 1900) > 2**31:
            raise OverflowError("year out of range")
        for index, largest, name in LARGEST:
            if not 0 <= t[index] <= largest:
                raise ValueError(name + " out of range")
        if t[6] < -1:
            raise ValueError("day of week out of range")
        zone = getattr(t, "tm_zone", None) or ("" if t[8] < 0 else module.tzname[t[8] > 0])
        offset = getattr(t, "tm_gmtoff", None) or 0
        return render(form, (t[0], t[1] or 1, t[2] or 1, *t[3:6], t[6] % 7, t[7] or 1, t[8], zone, offset))

    def tzset() -> None:
        import os

        name = os.environ.get("TZ", "UTC")
        if name not in ("", "UTC", "UTC0", "GMT0") and not os.path.isfile("/usr/share/zoneinfo/" + name):
            raise unsupported(f"the time zone {name!r}: TZ takes only names such as 'Europe/Paris'")
        own["tzset"]()
        if name not in ("", "UTC", "UTC0"):
            import datetime
            import zoneinfo

            # Java has abbreviations of its own, such as GST for +04.
            seasons = [
                datetime.datetime(gmtime().tm_year, month, 1, tzinfo=zoneinfo.ZoneInfo(name)) for month in (1, 7)
            ]
            module.tzname = tuple(
                season.tzname() for season in sorted(seasons, key=lambda season: int(season.strftime("%z")))
            )

    replace(module, gmtime, localtime, time, mktime, strftime, tzset)
