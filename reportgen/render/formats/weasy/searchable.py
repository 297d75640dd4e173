"""Makes the Persian in WeasyPrint's PDFs searchable. `pdf_letters` says what viewers need."""

import unicodedata
from typing import Any

import uharfbuzz
import weasyprint.draw.text
import weasyprint.pdf
from weasyprint.draw.text import draw_first_line
from weasyprint.pdf.fonts import build_fonts_dictionary
from weasyprint.text.ffi import ffi, pango

from reportgen.render.formats.pdf_letters import NON_JOINER, as_typed, from_the_left

BRACKETS = "()[]{}<>«»‹›≤≥"


def install() -> None:
    weasyprint.draw.text.draw_first_line = draw_line
    weasyprint.pdf.build_fonts_dictionary = _fonts_dictionary


def draw_line(stream: Any, textbox: Any, *placing: Any) -> Any:
    """Draws a line as WeasyPrint does, but with its non-joiners."""
    if NON_JOINER in textbox.text:
        _keep_non_joiners(stream, textbox.pango_layout)
    return draw_first_line(stream, textbox, *placing)


def _keep_non_joiners(stream: Any, layout: Any) -> None:
    """Pango draws nothing for a non-joiner. This gives each the font's own glyph, which is blank."""
    pango.pango_layout_set_single_paragraph_mode(layout.layout, True)  # or drawing would shape it again
    text, run = layout.text.encode(), layout.get_first_line()[0].runs
    while run != ffi.NULL:
        item, glyphs = run.data.item, run.data.glyphs
        for place in range(glyphs.num_glyphs):
            if glyphs.glyphs[place].glyph != pango.PANGO_GLYPH_EMPTY:
                continue
            if text.startswith(NON_JOINER.encode(), item.offset + glyphs.log_clusters[place]):
                font, _ = stream.add_font(item.analysis.font)
                if blank := _glyph_of(font, NON_JOINER):
                    glyphs.glyphs[place].glyph = blank
                    font.to_unicode[blank] = NON_JOINER
        run = run.next


def _fonts_dictionary(pdf: Any, fonts: Any, *options: Any) -> Any:
    for font in fonts.values():
        font.to_unicode = {glyph: _named(font, glyph, letters) for glyph, letters in font.to_unicode.items()}
    return build_fonts_dictionary(pdf, fonts, *options)


def _named(font: Any, glyph: int, letters: str) -> str:
    """WeasyPrint names a glyph by its first use, which for a bracket in Persian is its mirror image."""
    if len(letters) == 1 and unicodedata.mirrored(letters):
        return next((bracket for bracket in BRACKETS if _glyph_of(font, bracket) == glyph), letters)
    return from_the_left(as_typed(letters))


def _glyph_of(font: Any, letter: str) -> int | None:
    if not hasattr(font, "lookup"):
        font.lookup = uharfbuzz.Font(uharfbuzz.Face(font.file_content, font.index))
    return font.lookup.get_nominal_glyph(ord(letter))
