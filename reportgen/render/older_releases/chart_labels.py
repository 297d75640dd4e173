"""Takes the labels out of a chart, for the print templates of 0.1.0, which lay them over it as text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reportgen.render.charts.canvas import ANCHORS, POP_DIRECTION, RIGHT_TO_LEFT, Canvas

TRANSLATION = re.compile(r"translate\(([^, ]+)[, ]+([^)]+)\)")

BOLD_WIDTH = 1.05  # of the same text in regular type


@dataclass(frozen=True)
class PlacedText:
    left: float
    baseline: float
    text: str
    size: float
    color: str
    bold: bool


def take_texts(
    element: Element, inherited: dict[str, str], x: float, y: float, scale: float, canvas: Canvas
) -> Iterator[PlacedText]:
    """Removes the labels from a drawing, and yields each with its place in pixels.

    `inherited` is the style that the element's parents set, and (x, y) is how far they have moved it.
    """
    for child in list(element):
        style = inherited | child.attrib
        moves = TRANSLATION.findall(child.get("transform", ""))
        at_x, at_y = x + sum(float(move[0]) for move in moves), y + sum(float(move[1]) for move in moves)
        if child.tag == "text":
            text = (child.text or "").strip(RIGHT_TO_LEFT + POP_DIRECTION)
            size = scale * float(style.get("font-size", "16").removesuffix("px"))
            bold = style.get("font-weight") == "bold"
            width = canvas.measure(text, size) * (BOLD_WIDTH if bold else 1)
            left = (
                scale * (at_x + float(child.get("x", 0))) - ANCHORS[style.get("text-anchor", "start")] * width
            )
            baseline = scale * (at_y + float(child.get("y", 0)))
            yield PlacedText(round(left, 2), round(baseline, 2), text, size, style.get("fill", "#000"), bold)
        else:
            yield from take_texts(child, style, at_x, at_y, scale, canvas)
        if child.tag in ("text", "title"):
            element.remove(child)
