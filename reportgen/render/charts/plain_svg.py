"""What the pictures that are written as SVG without Altair share."""

from html import escape

from reportgen.render.charts.canvas import INK

MAP_BORDER = "#7d8b98"


def svg_text(
    x: float, y: float, words: str, anchor: str, size: float = 12, colour: str = INK, weight: str = "normal"
) -> str:
    """Returns one line of text, whose baseline is at `y`."""
    style = f'font-size="{size:g}" fill="{colour}" text-anchor="{anchor}" font-weight="{weight}"'
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'
