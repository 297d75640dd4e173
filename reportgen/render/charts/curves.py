"""A few curves over one parameter, each with its lowest point marked."""

from collections.abc import Sequence
from dataclasses import dataclass

import altair as alt

from reportgen.render.charts.axes import LEFT, TITLE_SIZE, axis_titles, framed, plain_axis
from reportgen.render.charts.canvas import BLUE, MUTED, ORANGE, Canvas, Drawing, Key, Label, chart_of

RIGHT, HEIGHT = 12, 230  # the right margin and the plot's height, in pixels
HEADROOM = 1.05  # the y axis ends at this times the highest value


@dataclass(frozen=True)
class Curve:
    name: str
    values: Sequence[float]


def curves(
    canvas: Canvas,
    along: Sequence[float],
    lines: Sequence[Curve],
    axes: tuple[str, str],
    mark: tuple[float, str],
) -> Drawing:
    """Draws up to two curves over `along`, which runs from 0 to 1. `mark` is a place on it, and its name."""
    voice, width = canvas.voice, canvas.width - LEFT - RIGHT
    top = HEADROOM * max(max(line.values) for line in lines) or 1
    axis = plain_axis()
    x = alt.X("x:Q", scale=alt.Scale(domain=[0, 1]), axis=axis)
    y = alt.Y("y:Q", scale=alt.Scale(domain=[0, top], nice=False), axis=axis)
    layers = [chart_of([{"x": mark[0]}]).mark_rule(stroke=MUTED, strokeDash=[4, 3], aria=False).encode(x=x)]
    legend, tips = [], []
    for line, color in zip(lines, (ORANGE, BLUE), strict=False):
        points = [{"x": at, "y": value} for at, value in zip(along, line.values, strict=True)]
        lowest = min(points, key=lambda point: point["y"])
        tips.append(f"{line.name}: {voice.trimmed(lowest['x'])} ({voice.number(lowest['y'], 2)})")
        dot = chart_of([{**lowest, "tip": tips[-1]}]).mark_circle(size=80, color=color, opacity=1)
        layers += [
            chart_of(points).mark_line(stroke=color, strokeWidth=2, aria=False).encode(x=x, y=y),
            dot.encode(x=x, y=y, description="tip:N"),
        ]
        legend.append(Key(line.name, color))
    labels = [
        *axis_titles(axes, width, HEIGHT),
        Label(mark[0] * width + 6, 10, mark[1], "left", TITLE_SIZE, MUTED),
    ]
    chart = framed(canvas, layers, labels, HEIGHT, RIGHT, legend)
    return Drawing(chart, voice.with_semicolons(tips))
