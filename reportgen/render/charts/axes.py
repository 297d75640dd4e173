"""The frame of a plot with two axes: its margins, its axis lines and their titles."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from reportgen.render.charts.canvas import GREY, MUTED, Canvas, Framed, Key, Label

LEFT, TOP, BOTTOM = 40, 22, 42  # margins, in pixels
TITLE_SIZE = 11


def plain_axis() -> alt.Axis:
    return alt.Axis(title=None, tickCount=5, grid=False, domain=True, domainColor=GREY, labelPadding=6)


def axis_titles(titles: tuple[str, str], width: float, height: float) -> list[Label]:
    """Returns the x axis's title, under a plot of this size, and the y axis's, level above it."""
    return [
        Label(width / 2, height + 32, titles[0], "center", TITLE_SIZE, MUTED),
        Label(2 - LEFT, -13, titles[1], "left", TITLE_SIZE, MUTED),
    ]


def framed(
    canvas: Canvas,
    layers: Sequence[Any],
    labels: Sequence[Label],
    height: float,
    right: float,
    legend: Sequence[Key],
) -> Framed:
    """Returns the finished chart, with room for the axes. `right` is its right margin."""
    return canvas.finish(
        layers, labels, height, left=LEFT, right=right, top=TOP, bottom=BOTTOM, legend=legend
    )
