"""Turns matplotlib's figures into PNG images that fit a call's limit."""

import io
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

DOTS_PER_INCH = 100
LONGEST_SIDE = 4000
SHORTEST_SIDE = 16


def shrink(png: bytes, limit: int) -> bytes:
    from importlib import import_module

    pillow = import_module("PIL.Image")
    original = pillow.open(io.BytesIO(png))
    scale = 1.0
    while len(png) > limit and min(original.size) * scale > SHORTEST_SIDE:
        scale *= 0.95 * (limit / len(png)) ** 0.5
        smaller = io.BytesIO()
        original.resize([max(1, int(side * scale)) for side in original.size], pillow.LANCZOS).save(smaller, "png")
        png = smaller.getvalue()
    return png


class Figures:
    def __init__(self, send: "Callable[[bytes, bool], None]") -> None:
        """`send` gets an image, and whether it was scaled down."""
        self.send = send
        self.room = self.places = 0

    def begin(self, room: int, places: int) -> None:
        self.room, self.places = room, places

    def show(self, *positional: object, figures: "list[Any] | None" = None, **named: object) -> None:
        """`pyplot.show`. More figures may follow, so these leave some room."""
        self.send_all(figures, 1)

    def finish(self) -> None:
        self.send_all(None, 0)

    def send_all(self, figures: "list[Any] | None", expected: int) -> None:
        pyplot = sys.modules.get("matplotlib.pyplot")
        if not pyplot:
            return
        figures = figures or [pyplot.figure(number) for number in pyplot.get_fignums()]
        for index, figure in enumerate(figures):
            try:
                self.send_one(figure, self.room // max(1, min(len(figures) - index + expected, self.places)))
            finally:
                pyplot.close(figure)

    def send_one(self, figure: "Any", limit: int) -> None:
        if self.places <= 0:
            return self.send(b"", False)
        dots = min(DOTS_PER_INCH, LONGEST_SIDE / max(figure.get_size_inches()))
        drawn = io.BytesIO()
        figure.savefig(drawn, format="png", bbox_inches="tight", dpi=dots)
        png = drawn.getvalue()
        too_large = len(png) > limit
        if too_large:
            png = shrink(png, limit)
        self.room -= len(png)
        self.places -= 1
        self.send(png, too_large or dots < DOTS_PER_INCH)
