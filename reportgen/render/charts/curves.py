"""A few curves over one parameter, each with its lowest point marked."""

from collections.abc import Sequence
from dataclasses import dataclass

import altair as alt

from reportgen.render.charts.canvas import BLUE, GREY, MUTED, ORANGE, Canvas, Drawing, Key, Label, chart_of

LEFT, RIGHT, TOP, BOTTOM, HEIGHT = 40, 12, 22, 42, 230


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
    top = 1.05 * max(max(line.values) for line in lines) or 1
    axis = alt.Axis(title=None, tickCount=5, grid=False, domain=True, domainColor=GREY, labelPadding=6)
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
        Label(width / 2, HEIGHT + 32, axes[0], "center", 11, MUTED),
        Label(2 - LEFT, -13, axes[1], "left", 11, MUTED),
        Label(mark[0] * width + 6, 10, mark[1], "left", 11, MUTED),
    ]
    chart = canvas.finish(
        layers, labels, HEIGHT, left=LEFT, right=RIGHT, top=TOP, bottom=BOTTOM, legend=legend
    )
    return Drawing(chart, voice.say("format.semicolon").join(tips))
