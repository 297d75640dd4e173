"""One Persian page that tries what reports need: joined letters, digits, a chart and a table."""

import io
from collections.abc import Mapping
from functools import partial
from typing import Any

from pypdf import PdfReader

from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.charts.canvas import FONT
from reportgen.render.document import AuthorText, Cell, Chart, Column, Document, Section, Table
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import to_pdf
from reportgen.render.language.voice import Voice

SAMPLES = {"first": 72603.0, "second": 1250.5, "third": 18.25}


def specimen_document(voice: Voice) -> Document:
    rows = [(voice.say(f"specimen.{name}"), value, voice.number(value, 2)) for name, value in SAMPLES.items()]
    title, subtitle = voice.say("specimen.title"), voice.say("specimen.subtitle")
    bars = [Bar(name, [value], text) for name, value, text in rows]
    columns = [Column(voice.say("specimen.name"), numeric=False), Column(voice.say("specimen.value"))]
    chart = Chart(
        "chart",
        voice.say("specimen.chart"),
        subtitle,
        voice.say("specimen.reading"),
        partial(ranked_bars, bars=bars),
    )
    table = Table(
        "table", voice.say("specimen.table"), columns, [[Cell(name), Cell(text)] for name, _, text in rows]
    )
    section = Section("specimen", title, [AuthorText(voice.say("specimen.text")), chart, table])
    return Document("", title, subtitle, [section])


def specimen_html(press: Press) -> str:
    return press.render("print/specimen.html", document=specimen_document(press.voice))


def specimen_pdf(press: Press, assets: Mapping[str, bytes], engine: str) -> tuple[bytes, list[str]]:
    """Returns the printed page, and what reading it back finds wrong."""
    pdf = to_pdf(specimen_html(press), assets, engine)
    pages = PdfReader(io.BytesIO(pdf)).pages
    fonts: set[str] = set()

    def note_font(words: str, _matrix: object, _text_matrix: object, font: Any, _size: object) -> None:
        if words.strip():
            fonts.add(str(font and font.get("/BaseFont")))

    text = pages[0].extract_text(visitor_text=note_font)
    # A reader of PDFs may give a Persian word's letters in either order.
    word = press.voice.say("specimen.first")
    checks = {
        "it is not one page": len(pages) == 1,
        "it does not use the shipped font": bool(fonts) and all(FONT in font for font in fonts),
        "its Persian cannot be selected": any(
            sorted(extracted) == sorted(word) for extracted in text.split()
        ),
    }
    return pdf, [fault for fault, passed in checks.items() if not passed]
