"""Draws a chart's labels shaped whole. WeasyPrint's own <text> goes letter by letter, and unjoins Persian."""

import re
from functools import lru_cache
from math import inf
from typing import Any

from weasyprint.css.properties import INITIAL_VALUES
from weasyprint.matrix import Matrix
from weasyprint.svg import TAGS
from weasyprint.svg.text import Style, TextBox
from weasyprint.svg.utils import color

from reportgen.render.charts.canvas import ANCHORS, POP_DIRECTION, RIGHT_TO_LEFT
from reportgen.render.formats.weasy.searchable import draw_line
from reportgen.render.formats.weasy.shortcuts import first_line

LINE = "line-of-text"  # our own SVG element
PLAIN_TEXT = re.compile(r"<text((?: [^>]*[^/])?>[^<]*)</text>")
WEIGHTS = {"normal": "400", "bold": "700"}
OUTLINED, FILLED = 1, 0  # PDF's text rendering modes
ROUND_JOINS = 1


def install() -> None:
    TAGS[LINE] = _draw_label


def with_shaped_lines(svg: str) -> str:
    """Returns the drawing with our element in place of each <text> that holds only words."""
    return PLAIN_TEXT.sub(rf"<{LINE}\1</{LINE}>", svg)


def _draw_label(svg: Any, node: Any, font_size: float) -> None:
    text = node.text or ""
    weight = WEIGHTS.get(node.get("font-weight", "normal"), node.get("font-weight"))
    style = _style(
        svg.font_config,
        node.get("font-family", "sans-serif"),
        int(weight if weight.isdigit() else WEIGHTS["normal"]),
        font_size,
        "rtl" if text.startswith(RIGHT_TO_LEFT) else "ltr",
    )
    words = text.strip(RIGHT_TO_LEFT + POP_DIRECTION)
    layout, _, _, width, _, _ = first_line(words, style, svg.context, inf, 0)
    x, y = svg.point(node.get("x"), node.get("y"), font_size)
    matrix = Matrix(d=-1, e=x - width * ANCHORS.get(node.get("text-anchor"), 0), f=y)
    layout.reactivate(style)
    stream, has_halo = svg.stream, node.get("stroke", "none") != "none"
    stream.set_color(color(node.get("fill", "black")))
    if has_halo:
        stream.set_color(color(node.get("stroke")), stroke=True)
        stream.set_line_width(svg.length(node.get("stroke-width", "1"), font_size))
        stream.set_line_join(ROUND_JOINS)
    stream.begin_text()
    for mode in (OUTLINED, FILLED) if has_halo else (FILLED,):
        stream.set_text_rendering(mode)
        draw_line(stream, TextBox(layout, style), "none", "none", matrix)
    stream.end_text()


@lru_cache(maxsize=64)
def _style(fonts: Any, families: str, weight: int, size: float, direction: str) -> Any:
    style = Style(INITIAL_VALUES)
    style.font_config = fonts
    names = [name.strip("\"' ") for name in families.split(",")]
    style.update(font_family=names, font_weight=weight, font_size=size, direction=direction)
    return style
