"""Ribbons from sellers to buyers, as wide as the trade between them."""

from collections.abc import Callable, Sequence
from typing import Any

import altair as alt
import numpy as np

from reportgen.core.arrays import Array
from reportgen.render.charts.canvas import (
    BLUE,
    GREY,
    INK,
    MUTED,
    ORANGE,
    Canvas,
    Drawing,
    Key,
    Label,
    chart_of,
    from_data,
)

NODE_WIDTH, NODE_GAP, RIBBONS_HEIGHT = 8, 30, 250  # pixels
DESCRIBED_RIBBONS = 12  # in the alt text
CURVE = np.linspace(0, 1, 13)  # the points through which a ribbon is drawn


def ribbons(
    canvas: Canvas,
    trade: Array,
    names: Sequence[str],
    provinces: int,
    sides: tuple[str, str],
    keys: tuple[str, str],
    written: Callable[[float], str],
) -> Drawing:
    """Draws `trade`, which is sellers x buyers. Ribbons among the first `provinces` places are picked out.

    `sides` names the sellers' and the buyers' side, and `keys` the ribbons picked out and the others.
    """
    margin = 66 if canvas.narrow else 120
    length = canvas.width - 2 * margin
    thickness = RIBBONS_HEIGHT / (trade.sum() or 1)  # pixels for each unit of trade
    # The height and the top of each place's node: as a seller, and as a buyer.
    sizes = trade.sum(1) * thickness, trade.sum(0) * thickness
    tops = [np.cumsum(size + NODE_GAP) - size - NODE_GAP / 2 for size in sizes]
    height = float(sizes[0].sum() + NODE_GAP * len(names))

    points, tips = [], []
    ease = CURVE**2 * (3 - 2 * CURVE)  # an S from 0 to 1, level at both ends
    pairs = [(origin, destination) for (origin, destination), value in np.ndenumerate(trade) if value > 0]
    # Those among the provinces are drawn last, on top.
    for order, (origin, destination) in enumerate(sorted(pairs, key=max, reverse=True)):
        start = tops[0][origin] + trade[origin, :destination].sum() * thickness
        end = tops[1][destination] + trade[:origin, destination].sum() * thickness
        value, between = trade.item(origin, destination), max(origin, destination) < provinces
        tips.append(
            canvas.voice.say(
                "trade.ribbon", first=names[origin], second=names[destination], value=written(value)
            )
        )
        points += [
            {
                "ribbon": order,
                "x": x,
                "y": y,
                "y2": y + value * thickness,
                "between": between,
                "tip": tips[-1],
            }
            for x, y in zip(CURVE.tolist(), (start + (end - start) * ease).tolist(), strict=True)
        ]
    bands = _ribbon_layer(points, height, canvas.voice.rtl)
    nodes, labels = [], []
    for side, (edge, outward, align) in enumerate([(0.0, -1, canvas.end), (length, 1, canvas.start)]):
        x, text_x = (canvas.along(edge + outward * offset, length) for offset in (NODE_WIDTH, NODE_WIDTH + 5))
        labels.append(Label(text_x, -8, sides[side], align, 11, MUTED, "bold"))
        for name, top, size in zip(names, tops[side].tolist(), sizes[side].tolist(), strict=True):
            nodes.append({"x": canvas.along(edge, length), "x2": x, "y": top, "y2": top + size})
            lines = [*canvas.wrap(name, margin - NODE_WIDTH - 6), written(size / thickness)]
            labels += canvas.block(lines, text_x, top + size / 2, align, color=INK)
    posts = chart_of(nodes).mark_rect(fill=BLUE, aria=False, **from_data("x", "x2", "y", "y2"))
    legend = [Key(keys[0], ORANGE), Key(keys[1], GREY)]
    chart = canvas.finish([bands, posts], labels, height, left=margin, right=margin, top=18, legend=legend)
    return Drawing(chart, canvas.voice.with_semicolons(reversed(tips[-DESCRIBED_RIBBONS:])))


def _ribbon_layer(points: Sequence[dict[str, Any]], height: float, rtl: bool) -> Any:
    """Returns a band through each ribbon's points, whose x runs from 0 to 1 and whose y is in pixels."""
    bands = chart_of(points).mark_area(opacity=0.6, interpolate="monotone")
    return bands.encode(
        x=alt.X("x:Q", axis=None, scale=alt.Scale(domain=[0, 1], reverse=rtl)),
        y=alt.Y("y:Q", axis=None, stack=None, scale=alt.Scale(domain=[height, 0], nice=False)),
        y2="y2:Q",
        detail="ribbon:O",
        fill=alt.Fill("between:N", scale=alt.Scale(domain=[True, False], range=[ORANGE, GREY]), legend=None),
        description="tip:N",
    )
