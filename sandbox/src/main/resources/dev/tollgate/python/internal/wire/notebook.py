"""What a script finds in a notebook without asking for it."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Markup:
    """`HTML`, `Markdown` and their like, which are shown as their text."""

    def __init__(self, data: object = "", **options: object) -> None:
        self.data = data

    def __repr__(self) -> str:
        return str(self.data)


def display(*values: object, **options: object) -> None:
    """Prints each value as a notebook shows it. A figure comes back as an image."""
    figures = sys.modules.get("matplotlib.figure")
    pyplot = sys.modules.get("matplotlib.pyplot")
    for value in values:
        if figures and pyplot and isinstance(value, figures.Figure):
            pyplot.show(figures=[value])
        else:
            print(repr(value))


def supply_ipython() -> None:
    """Lets `from IPython.display import display` work where IPython is not installed."""
    from importlib.util import find_spec

    if "IPython" in sys.modules or find_spec("IPython"):
        return
    package, module = type(sys)("IPython"), type(sys)("IPython.display")
    vars(module).update(dict.fromkeys(("HTML", "JSON", "Latex", "Markdown"), Markup), display=display)
    # matplotlib and pandas ask these of any IPython that is loaded.
    vars(package).update(display=module, get_ipython=lambda: None, version_info=(8, 24, 0, ""), __path__=[])
    sys.modules.update({"IPython": package, "IPython.display": module})


def show_whole_tables(pandas: "Any") -> None:
    """A long table keeps pandas' own summary of rows, which says how many there are."""
    for option in ("max_columns", "max_colwidth", "max_seq_items"):
        pandas.set_option("display." + option, None)
    pandas.set_option("display.expand_frame_repr", False)
