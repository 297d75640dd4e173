"""Mends what Chrome and Edge get wrong in a PDF: text that cannot be searched, and figures without alt text.

They name joined Persian letters by their presentation forms, and correct each with a span of `ActualText`.
Their own viewer then reverses half the words. Here the spans' letters move into the font's own table.
Whatever is not written in the expected way is left as it is.
"""

import io
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

import uharfbuzz
from pypdf import PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import ArrayObject, NameObject, NumberObject, TextStringObject

from reportgen.render.formats.pdf_letters import NON_JOINER, as_typed, from_the_left
from reportgen.render.formats.pdf_links import as_written

# In a page's drawing: the choice of a font; a span with its letters; and glyphs being shown.
FONT = re.compile(r"(/\w+) [\d.]+ Tf\n")
FONT_OR_SPAN = re.compile(
    rf"{FONT.pattern}|"
    r"/Span<</ActualText (?:<FEFF(?P<letters>\w+)>|\((?P<ascii>(?:\\.|[^\\)])*)\)) >> BDC\n"
    r"(?P<drawn>.*?)EMC\n",
    re.DOTALL,
)
SHOWN = re.compile(r"<(\w+)> Tj\n")
# Our own note of a glyph that is to open the next piece of text.
TO_INSERT = re.compile(r"%insert (?P<glyph>\w+)\n(?P<move>(?:[-\d. ]+ Td )?)<")
GLYPH_DIGITS = 4
ENTRIES_IN_A_BLOCK = 100  # the most that the PDF standard allows


def mended(pdf: bytes) -> bytes:
    """Returns the PDF with searchable text. One that cannot be parsed is returned unchanged."""
    try:
        writer = PdfWriter(clone_from=io.BytesIO(pdf))
    except PyPdfError:
        return pdf
    fonts: dict[int, _Font] = {}  # by their number in the file
    for content, resources in _contents(writer):
        named = {
            name: fonts.setdefault(reference.idnum, _Font(reference.get_object()))
            for name, reference in resources.get("/Font", {}).items()
            if _is_embedded_truetype(reference.get_object())
        }
        drawing = content.get_data().decode("latin-1")
        content.set_data(_without_spans(drawing, named).encode("latin-1"))
    for font in fonts.values():
        font.save_letters()
    _restore_links(writer)
    _untag_outer_figures(writer.root_object.get("/StructTreeRoot"))
    written = io.BytesIO()
    writer.write(written)
    return written.getvalue()


class _Font:
    """An embedded font, and the letters behind each of its glyphs."""

    def __init__(self, font: Any) -> None:
        self._table = font["/ToUnicode"]
        self._descendant = font["/DescendantFonts"][0].get_object()

    @cached_property
    def letters(self) -> dict[int, str]:
        """The letters behind each glyph, by its number, read from the font's `ToUnicode` table."""
        table, letters = self._table.get_data().decode("latin-1"), {}
        for block in re.findall(r"beginbfchar(.*?)endbfchar", table, re.DOTALL):
            for glyph, text in re.findall(r"<(\w+)> <(\w+)>", block):
                letters[int(glyph, 16)] = _decoded(text)
        for block in re.findall(r"beginbfrange(.*?)endbfrange", table, re.DOTALL):
            for first, last, text in re.findall(r"<(\w+)> <(\w+)> <(\w+)>", block):
                for step, glyph in enumerate(range(int(first, 16), int(last, 16) + 1)):
                    letters[glyph] = chr(ord(_decoded(text)) + step)
        return {glyph: as_typed(text) for glyph, text in letters.items() if text != "\0"}

    @cached_property
    def non_joiner(self) -> int:
        """A blank glyph of no width for the non-joiner, which the browser draws as a space."""
        face = uharfbuzz.Face(self._descendant["/FontDescriptor"]["/FontFile2"].get_data())
        extents = uharfbuzz.Font(face).get_glyph_extents
        unused = (glyph for glyph in range(1, face.glyph_count) if glyph not in self.letters)
        blank = next((glyph for glyph in unused if not getattr(extents(glyph), "width", 0)), face.glyph_count)
        self.letters[blank] = NON_JOINER
        widths = self._descendant.setdefault(NameObject("/W"), ArrayObject()).get_object()
        widths[:0] = [NumberObject(blank), ArrayObject([NumberObject(0)])]
        return blank

    def save_letters(self) -> None:
        """Writes `letters` back as the font's `ToUnicode` table."""
        entries = (
            f"<{glyph:04X}> <{from_the_left(text).encode('utf-16-be').hex()}>\n"
            for glyph, text in sorted(self.letters.items())
        )
        opening, closing, _ = self._table.get_data().decode("latin-1").partition("endcodespacerange\n")
        table = opening + closing
        while block := list(islice(entries, ENTRIES_IN_A_BLOCK)):
            table += f"{len(block)} beginbfchar\n{''.join(block)}endbfchar\n"
        table += "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend"
        self._table.set_data(table.encode("latin-1"))


def _is_embedded_truetype(font: Any) -> bool:
    if "/ToUnicode" not in font or "/DescendantFonts" not in font:
        return False
    return "/FontFile2" in font["/DescendantFonts"][0].get_object().get("/FontDescriptor", {})


def _contents(writer: PdfWriter) -> Iterator[tuple[Any, Any]]:
    """Yields each stream that draws a page or a part of one, with the resources that it names."""
    waiting: list[tuple[Any, Any]] = [(page["/Contents"], page["/Resources"]) for page in writer.pages]
    seen = set()
    while waiting:
        content, resources = waiting.pop()
        if id(content) in seen or isinstance(content, list):
            continue
        seen.add(id(content))
        yield content, resources
        parts = [part.get_object() for part in resources.get("/XObject", {}).values()]
        waiting += [(part, part["/Resources"]) for part in parts if "/Resources" in part]


def _without_spans(drawing: str, fonts: dict[str, _Font]) -> str:
    """Returns a page's drawing with each span of `ActualText` replaced by plain glyphs, if it can be."""
    font = None

    def replaced(match: re.Match[str]) -> str:
        nonlocal font
        if chosen := FONT.search(match[0]):  # a span may open by choosing its font
            font = fonts.get(chosen[1])
        if match["drawn"] is None or font is None:
            return match[0]
        if match["ascii"] is not None and len(match["ascii"].lstrip("\\")) == 1:
            return match["drawn"]  # a mirrored bracket: viewers turn it back themselves
        letters = _decoded(match["letters"]) if match["letters"] else match["ascii"]
        return _plain_glyphs(match["drawn"], letters, font) or match[0]

    plain = FONT_OR_SPAN.sub(replaced, drawing)
    # Viewers skip a piece of text that has no width, so the non-joiner opens the piece after it.
    plain = TO_INSERT.sub(r"\g<move><\g<glyph>", plain)
    return plain.replace("> Tj\n<", "")  # pieces that follow one another become one


def _plain_glyphs(drawn: str, letters: str, font: _Font) -> str | None:
    """Returns what draws a span's glyphs, after teaching the font their letters. None keeps the span."""
    digits = "".join(SHOWN.findall(drawn))
    glyphs = [int(digits[start : start + GLYPH_DIGITS], 16) for start in range(0, len(digits), GLYPH_DIGITS)]
    if all(unicodedata.category(letter) == "Cf" for letter in letters):
        # Invisible marks are drawn as spaces, which would cut words in two.
        instead = f"%insert {font.non_joiner:04X}\n" if letters == NON_JOINER else "\n"
        return SHOWN.sub(instead, drawn)
    unnamed = [glyph for glyph in glyphs if glyph not in font.letters]
    if len(glyphs) == 1 and not unicodedata.mirrored(letters[0]):
        if font.letters.get(glyphs[0]) != " ":
            font.letters[glyphs[0]] = as_typed(letters)
    elif len(unnamed) == 1:  # a letter under a vowel sign
        for glyph in glyphs:
            letters = letters.replace(font.letters.get(glyph, ""), "", 1)
        font.letters[unnamed[0]] = as_typed(letters)
    elif unnamed:
        return None
    return drawn


def _decoded(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be", errors="replace")


def _restore_links(writer: PdfWriter) -> None:
    """Turns each stand-in address back into its relative link."""
    for page in writer.pages:
        for annotation in page.annotations or ():
            action = annotation.get_object().get("/A", {})
            if "/URI" in action:
                action[NameObject("/URI")] = TextStringObject(as_written(str(action["/URI"])))


def _untag_outer_figures(node: Any) -> None:
    """Retags each figure without alt text: it is a <figure>, around the picture that has the text."""
    node = node.get_object() if node is not None else None
    if isinstance(node, list):
        for child in node:
            _untag_outer_figures(child)
    elif isinstance(node, dict):
        if node.get("/S") == "/Figure" and "/Alt" not in node:
            node[NameObject("/S")] = NameObject("/Div")
        _untag_outer_figures(node.get("/K"))
