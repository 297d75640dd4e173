"""A real Word table, whose heading row repeats on each page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportgen.render.formats.word.package import NAVY, TABLE_STYLE, TEXT_WIDTH
from reportgen.render.formats.word.text import Pen, as_property
from reportgen.render.formats.word.xml import element, flag

KEPT_TOGETHER = 33  # a table of up to so many rows stays on one page


@dataclass(frozen=True)
class WordCell:
    runs: Sequence[Any]
    align: str = ""  # "right" is the side where lines end, in either direction
    fill: str = ""


def word_table(
    pen: Pen, rows: Sequence[Sequence[WordCell]], weights: Sequence[float], title: str = ""
) -> Any:
    """Returns a table whose first row is its heading. `weights` are the columns' parts of its width."""
    widths = [round(TEXT_WIDTH.twips * weight / sum(weights)) for weight in weights]
    properties = element(
        "tblPr",
        element("tblStyle", val=TABLE_STYLE),
        flag("bidiVisual", pen.voice.rtl),
        element("tblW", w=sum(widths), type="dxa"),
        element("tblLayout", type="fixed"),
        element("tblCaption", val=as_property(title)) if title else None,
    )
    table = element("tbl", properties, element("tblGrid", *(element("gridCol", w=w) for w in widths)))
    for number, row in enumerate(rows):
        is_heading = number == 0
        keep = len(rows) <= KEPT_TOGETHER and number < len(rows) - 1
        cells = [_cell(pen, cell, width, is_heading, keep) for cell, width in zip(row, widths, strict=False)]
        row_properties = element("trPr", element("cantSplit"), flag("tblHeader", is_heading))
        table.append(element("tr", row_properties, *cells))
    return table


def _cell(pen: Pen, cell: WordCell, width: int, is_heading: bool, keep: bool) -> Any:
    """Returns a cell's XML. `keep` holds its row on one page with the next."""
    properties = element(
        "tcPr",
        element("tcW", w=width, type="dxa"),
        element("tcBorders", element("bottom", val="single", sz=8, space=0, color=NAVY))
        if is_heading
        else None,
        element("shd", val="clear", color="auto", fill=cell.fill) if cell.fill else None,
        element("vAlign", val="bottom" if is_heading else "center"),
    )
    style = "TableHeading" if is_heading else "TableText"
    return element("tc", properties, pen.paragraph(*cell.runs, style=style, align=cell.align, keep=keep))
