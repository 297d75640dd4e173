"""Ranked bars, plain or stacked, and rows of dots. In Persian they run from the right."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import altair as alt

from reportgen.render.charts.canvas import (
    BLUE,
    GREY,
    INK,
    MID_BLUE,
    MUTED,
    ORANGE,
    PALE_BLUE,
    TICK,
    Canvas,
    Drawing,
    Key,
    Label,
    chart_of,
    from_data,
    in_pixels,
)

STACK_COLORS = (BLUE, MID_BLUE, PALE_BLUE)
DESCRIBED_ROWS = 12  # in the alt text
LABEL_SHARE, NARROW_LABEL_SHARE = 0.36, 0.46  # the most of the width that labels may take
ROW, TWO_LINE_ROW, HALF_BAR = 23, 29, 7  # pixels
FIGURE_GAP = 5  # pixels between a bar and its figure
DOT_MARGIN = 0.02  # on the axis, beyond the lowest and the highest dot


@dataclass(frozen=True)
class Bar:
    label: str
    parts: Sequence[float]  # several make a stacked bar
    text: str  # its figure, as written
    strong: bool = True  # a plain bar that is not strong is drawn paler
    marker: float | None = None  # the place of a tick to compare it with


@dataclass(frozen=True)
class DotRow:
    label: str
    values: Sequence[float]
    mean: float
    text: str
    strong: bool


@dataclass(frozen=True)
class _Rows:
    """The label column beside a plot, and the height of each row."""

    canvas: Canvas
    lines: list[list[str]]
    label_width: float
    step: float

    @classmethod
    def of(cls, canvas: Canvas, labels: Sequence[str]) -> "_Rows":
        share = NARROW_LABEL_SHARE if canvas.narrow else LABEL_SHARE
        lines = [canvas.wrap(label, canvas.width * share) for label in labels]
        width = max((canvas.measure(line) for wrapped in lines for line in wrapped), default=0) + 12
        wraps = any(len(wrapped) > 1 for wrapped in lines)
        return cls(canvas, lines, width, TWO_LINE_ROW if wraps else ROW)

    @property
    def height(self) -> float:
        return self.step * max(len(self.lines), 1)

    def middle(self, row: int) -> float:
        return (row + 0.5) * self.step

    def labels(self, length: float, before: float = 0) -> list[Label]:
        """Returns the rows' names beside a plot of this length. `before` is room left between the two."""
        canvas, x = self.canvas, self.canvas.along(-8 - before, length)
        return [
            label
            for row, lines in enumerate(self.lines)
            for label in canvas.block(lines, x, self.middle(row), canvas.end)
        ]

    def margins(self, after: float, before: float = 0) -> dict[str, float]:
        """Returns the plot's margins by side, with room for figures before it and after it."""
        return {self.canvas.start: self.label_width + before, self.canvas.end: after}


def ranked_bars(
    canvas: Canvas,
    bars: Sequence[Bar],
    series: Sequence[str] = (),
    marker: str = "",
    reference: tuple[float, str] | None = None,
) -> Drawing:
    """Draws a row for each bar, in the order given.

    `series` names the parts of stacked bars, or the strong and the pale among plain ones. `marker` names the
    tick that each bar's `marker` places. `reference` is the place and name of a line across all rows.
    """
    rows = _Rows.of(canvas, [bar.label for bar in bars])
    figures_width = max((canvas.measure(bar.text) for bar in bars), default=0) + 10
    # A figure at the end of a row would seem to belong to the marker there, so it goes first instead.
    before, after = (figures_width, 4) if marker else (0, figures_width)
    length = canvas.width - rows.label_width - before - after
    reach = [max(0, *accumulate(bar.parts), bar.marker or 0) for bar in bars]
    axis_end = max([*reach, reference[0] if reference else 0]) or 1
    scale = alt.Scale(domain=[0, axis_end], nice=False, reverse=canvas.voice.rtl)

    stacked = any(len(bar.parts) > 1 for bar in bars)
    layers = [_bar_layer(rows, bars, scale, stacked)]
    colors = STACK_COLORS if stacked else (BLUE, PALE_BLUE)
    legend = [Key(name, color) for name, color in zip(series, colors, strict=False)]
    if marker:
        layers.append(_marker_layer(rows, bars, scale))
        legend.append(Key(marker, ORANGE, TICK))
    if reference:
        layers.insert(0, _reference_layer(rows, reference[0], scale))
        legend.append(Key(reference[1], ORANGE, TICK))

    labels = rows.labels(length, before)
    line_at = reference[0] / axis_end * length if reference else None
    for row, (bar, end) in enumerate(zip(bars, reach, strict=True)):
        if marker:
            offset, align = -6.0, canvas.end
        else:
            offset, align = end / axis_end * length + FIGURE_GAP, canvas.start
            # A figure that the line would cross stands beyond the line.
            if line_at is not None and offset - FIGURE_GAP <= line_at <= offset + canvas.measure(bar.text):
                offset = line_at + FIGURE_GAP
        labels.append(
            Label(canvas.along(offset, length), rows.middle(row), bar.text, align, canvas.size, MUTED)
        )
    chart = canvas.finish(layers, labels, rows.height, bottom=6, legend=legend, **rows.margins(after, before))
    return Drawing(chart, _alt_text(canvas, [(bar.label, bar.text) for bar in bars]))


def dot_rows(canvas: Canvas, dots: Sequence[DotRow], keys: tuple[str, str, str]) -> Drawing:
    """Draws many values to a row, with their mean. `keys` names a value, a mean, and the strong mean."""
    rows = _Rows.of(canvas, [row.label for row in dots])
    after = max(canvas.measure(row.text) for row in dots) + 18
    length = canvas.width - rows.label_width - after
    values = [value for row in dots for value in row.values]
    scale = alt.Scale(
        domain=[min(values) - DOT_MARGIN, max(values) + DOT_MARGIN], nice=False, reverse=canvas.voice.rtl
    )
    x = alt.X(
        "value:Q", scale=scale, axis=alt.Axis(title=None, tickCount=4 if canvas.narrow else 7, labelPadding=6)
    )
    points = [
        {"value": value, "y": rows.middle(place)} for place, row in enumerate(dots) for value in row.values
    ]
    means = [
        {
            "value": row.mean,
            "y": rows.middle(place),
            "color": ORANGE if row.strong else BLUE,
            "tip": f"{row.label}: {row.text}",
        }
        for place, row in enumerate(dots)
    ]
    layers = [
        chart_of(points)
        .mark_circle(size=22, color=GREY, opacity=0.6, aria=False)
        .encode(x=x, **in_pixels("y")),
        chart_of(means)
        .mark_point(
            shape="diamond", size=150, stroke="white", strokeWidth=1, opacity=1, **from_data(fill="color")
        )
        .encode(x=x, description=alt.Description("tip:N"), **in_pixels("y")),
    ]
    labels = rows.labels(length) + [
        Label(canvas.along(length + 14, length), rows.middle(place), row.text, canvas.start, canvas.size, INK)
        for place, row in enumerate(dots)
    ]
    legend = [Key(keys[0], GREY, "circle"), Key(keys[1], BLUE, "diamond"), Key(keys[2], ORANGE, "diamond")]
    chart = canvas.finish(layers, labels, rows.height, bottom=22, legend=legend, **rows.margins(after))
    return Drawing(chart, _alt_text(canvas, [(row.label, row.text) for row in dots]))


def _bar_layer(rows: _Rows, bars: Sequence[Bar], scale: alt.Scale, stacked: bool) -> Any:
    """Returns a rectangle for each part of each bar. What lies below zero is not drawn."""
    pieces = [
        {
            "start": max(end - part, 0),
            "end": max(end, 0),
            "y": rows.middle(row) - HALF_BAR,
            "y2": rows.middle(row) + HALF_BAR,
            "color": STACK_COLORS[place] if stacked else _plain_color(bar),
            "tip": f"{bar.label}: {bar.text}",
        }
        for row, bar in enumerate(bars)
        for place, (part, end) in enumerate(zip(bar.parts, accumulate(bar.parts), strict=True))
    ]
    rectangles = chart_of(pieces).mark_rect(**from_data(fill="color"))
    return rectangles.encode(
        x=_x("start", scale), x2=alt.X2("end:Q"), description=alt.Description("tip:N"), **in_pixels("y", "y2")
    )


def _marker_layer(rows: _Rows, bars: Sequence[Bar], scale: alt.Scale) -> Any:
    marks = [{"at": bar.marker, "y": rows.middle(row)} for row, bar in enumerate(bars)]
    ticks = chart_of(marks).mark_point(shape=TICK, size=330, fill=ORANGE, stroke=None, opacity=1, aria=False)
    return ticks.encode(x=_x("at", scale), **in_pixels("y"))


def _reference_layer(rows: _Rows, value: float, scale: alt.Scale) -> Any:
    """Returns a line at this value, drawn only between the bars so that it strikes no figure through."""
    dashes = [
        {"at": value, "y": rows.middle(row) + HALF_BAR, "y2": rows.middle(row + 1) - HALF_BAR}
        for row in range(-1, len(rows.lines))
    ]
    rule = chart_of(dashes).mark_rule(stroke=ORANGE, strokeWidth=1.5, aria=False)
    return rule.encode(x=_x("at", scale), **in_pixels("y", "y2"))


def _x(field: str, scale: alt.Scale) -> alt.X:
    return alt.X(f"{field}:Q", scale=scale, axis=None)


def _plain_color(bar: Bar) -> str:
    return BLUE if bar.strong else PALE_BLUE


def _alt_text(canvas: Canvas, rows: Sequence[tuple[str, str]]) -> str:
    return canvas.voice.with_semicolons(f"{label}: {text}" for label, text in rows[:DESCRIBED_ROWS])
