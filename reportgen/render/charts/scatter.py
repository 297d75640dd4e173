"""Scatter plots whose labels do not collide: the linkage quadrants, and ours against a study's."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import Any

import altair as alt

from reportgen.render.charts.axes import LEFT, axis_titles, framed, plain_axis
from reportgen.render.charts.canvas import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    Canvas,
    Drawing,
    Key,
    Label,
    chart_of,
    from_data,
    in_pixels,
)
from reportgen.render.charts.placement import Box, Placer

RIGHT = 8  # margin, in pixels
DOMAIN_MARGIN = 0.09  # of the values' spread, on either side
BOLD_WIDTH = 1.1  # of the same text in regular type
KEY_SHADE = "#fbf0e4"
LABEL_SIZE = 10.5
NEEDS_NO_LEADER = 10  # pixels between a point and its label
DESCRIBED_POINTS = 8  # in the alt text
Domain = tuple[float, float]
Line = dict[str, float]  # x, y, x2, y2


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    name: str
    tip: str
    strong: bool


def quadrants(
    canvas: Canvas,
    points: Sequence[Point],
    axes: tuple[str, str],
    corners: Sequence[str],
    keys: tuple[str, str],
) -> Drawing:
    """Draws sectors by their two linkages, labelling the first points as far as there is room.

    `corners` names the quadrants: key, backward, forward, weak.
    """
    plot = _Plot(
        canvas, _domain([1, *(point.x for point in points)]), _domain([1, *(point.y for point in points)])
    )
    (x_low, x_high), (y_low, y_high) = plot.x_domain, plot.y_domain
    shade = chart_of([{"x": 1, "y": 1, "x2": x_high, "y2": y_high}]).mark_rect(fill=KEY_SHADE, aria=False)
    lines = [{"x": 1, "y": y_low, "x2": 1, "y2": y_high}, {"x": x_low, "y": 1, "x2": x_high, "y2": 1}]
    right, bottom = plot.width - 5, plot.height - 10
    places = [(right, 10, "right"), (right, bottom, "right"), (5, 10, "left"), (5, bottom, "left")]
    names = [
        Label(x, y, text, align, LABEL_SIZE, MUTED, "bold")
        for (x, y, align), text in zip(places, corners, strict=True)
    ]
    return plot.drawing(points, [shade], lines, names, axes, keys, most_labels=10 if canvas.narrow else 22)


def against_diagonal(
    canvas: Canvas, points: Sequence[Point], axes: tuple[str, str], keys: tuple[str, str]
) -> Drawing:
    """Draws points beside the line on which their two figures are equal."""
    domain = _domain([value for point in points for value in (point.x, point.y)])
    line = {"x": domain[0], "y": domain[0], "x2": domain[1], "y2": domain[1]}
    plot = _Plot(canvas, domain, domain)
    return plot.drawing(points, [], [line], [], axes, keys, most_labels=5 if canvas.narrow else 9)


def _domain(values: Sequence[float]) -> Domain:
    """Returns an axis's ends, a little beyond the values."""
    low, high = min(values), max(values)
    margin = (high - low) * DOMAIN_MARGIN or 0.1
    return low - margin, high + margin


@dataclass(frozen=True)
class _Plot:
    canvas: Canvas
    x_domain: Domain
    y_domain: Domain

    @property
    def width(self) -> float:
        return self.canvas.width - LEFT - RIGHT

    @property
    def height(self) -> float:
        return 330 if self.canvas.narrow else 370

    def pixel(self, x: float, y: float) -> tuple[float, float]:
        (x_low, x_high), (y_low, y_high) = self.x_domain, self.y_domain
        return (x - x_low) / (x_high - x_low) * self.width, (y_high - y) / (y_high - y_low) * self.height

    def drawing(
        self,
        points: Sequence[Point],
        shades: Sequence[Any],
        lines: Sequence[Line],
        fixed: Sequence[Label],
        axes: tuple[str, str],
        keys: tuple[str, str],
        most_labels: int,
    ) -> Drawing:
        """Draws the points over shaded areas and guide lines. `fixed` are labels that have their place.

        `keys` names the strong points and the others.
        """
        canvas = self.canvas
        axis = plain_axis()
        position = {
            "x": alt.X("x:Q", scale=alt.Scale(domain=self.x_domain, nice=False, zero=False), axis=axis),
            "y": alt.Y("y:Q", scale=alt.Scale(domain=self.y_domain, nice=False, zero=False), axis=axis),
        }
        styles = {True: {"color": ORANGE, "shape": "diamond"}, False: {"color": BLUE, "shape": "circle"}}
        dots = chart_of([vars(point) | styles[point.strong] for point in reversed(points)]).mark_point(
            size={"expr": "datum.strong ? 150 : 75"},
            stroke="white",
            strokeWidth=0.8,
            opacity=1,
            **from_data("shape", fill="color"),
        )
        names, leaders = self._names(points, lines, fixed, most_labels)
        guides = [*shades, chart_of(lines).mark_rule(stroke=MUTED, strokeDash=[4, 3], aria=False)]
        layers = [
            *(guide.encode(x2=alt.X2("x2:Q"), y2=alt.Y2("y2:Q"), **position) for guide in guides),
            chart_of(leaders)
            .mark_rule(stroke=MUTED, strokeWidth=0.6, aria=False)
            .encode(**in_pixels("x", "y", "x2", "y2")),
            dots.encode(description=alt.Description("tip:N"), **position),
        ]
        labels = [*fixed, *names, *axis_titles(axes, self.width, self.height)]
        legend = [Key(keys[0], **styles[True]), Key(keys[1], **styles[False])]
        chart = framed(canvas, layers, labels, self.height, RIGHT, legend)
        return Drawing(chart, canvas.voice.with_semicolons(point.tip for point in points[:DESCRIBED_POINTS]))

    def _names(
        self, points: Sequence[Point], guides: Sequence[Line], fixed: Sequence[Label], most: int
    ) -> tuple[list[Label], list[dict[str, Any]]]:
        """Returns the labels that found room, and the lines that lead to the distant ones."""
        canvas = self.canvas
        placer = Placer(self.width, self.height, [self.pixel(point.x, point.y) for point in points])
        for line in guides:
            placer.avoid(self.pixel(line["x"], line["y"]), self.pixel(line["x2"], line["y2"]))
        for label in fixed:
            width = canvas.measure(label.text, label.size) * BOLD_WIDTH
            left = label.x - width if label.align == "right" else label.x
            placer.reserve(Box(left, label.y - 7, width, 14))
        labels: list[Label] = []
        leaders = []
        for point in points[: max(most, sum(point.strong for point in points))]:
            lines = canvas.wrap(point.name, 92 if canvas.narrow else 135, size=LABEL_SIZE)
            width = max(canvas.measure(line, LABEL_SIZE) for line in lines)
            x, y = self.pixel(point.x, point.y)
            if box := placer.place(x, y, width, len(lines) * (LABEL_SIZE + 1.5), insist=point.strong):
                centre = box.left + width / 2, box.top + box.height / 2
                labels += canvas.block(
                    lines, *centre, "center", LABEL_SIZE, color=INK if point.strong else MUTED
                )
                near_x, near_y = box.nearest(x, y)
                if hypot(near_x - x, near_y - y) > NEEDS_NO_LEADER:
                    leaders.append({"x": x, "y": y, "x2": near_x, "y2": near_y})
        return labels, leaders
