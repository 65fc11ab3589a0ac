"""`locale`: there is only the C locale. GraalPy accepts any name, and then formats by Java's rules or by none."""

from __future__ import annotations

from _mends import replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NOT_AVAILABLE = 127
TEXTS = "int_curr_symbol currency_symbol mon_decimal_point mon_thousands_sep positive_sign negative_sign thousands_sep"
NUMBERS = (
    "int_frac_digits frac_digits p_cs_precedes p_sep_by_space n_cs_precedes n_sep_by_space p_sign_posn n_sign_posn"
)


def mend(module: Any) -> None:
    def setlocale(category: int, locale: str | None = None, /) -> str:
        if locale is None:
            return "C.UTF-8" if category == module.LC_CTYPE else "C"
        if locale not in ("", "C", "POSIX", "C.UTF-8", "C.utf8"):
            raise module.Error("unsupported locale setting")
        return "C" if locale in ("C", "POSIX") else "C.UTF-8"

    def localeconv() -> dict[str, object]:
        unset: dict[str, object] = dict.fromkeys(TEXTS.split(), "")
        unset.update(dict.fromkeys(NUMBERS.split(), NOT_AVAILABLE))
        return {**unset, "mon_grouping": [], "grouping": [], "decimal_point": "."}

    replace(module, setlocale, localeconv)
