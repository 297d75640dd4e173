"""One neutral document as a Word file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import vl_convert
from docx.document import Document as WordFile

from reportgen.render import document as blocks
from reportgen.render.charts.svg import PICTURE_SCALE, picture
from reportgen.render.document import Block, Document
from reportgen.render.formats.formulas import formula_svg
from reportgen.render.formats.html import Press, address
from reportgen.render.formats.word.notes import author_blocks
from reportgen.render.formats.word.package import MUTED, PALE, blank_file, file_bytes
from reportgen.render.formats.word.tables import WordCell, word_table
from reportgen.render.formats.word.text import Pen, as_property
from reportgen.render.language.prose import Prose, joined, sentences


def word_file(press: Press, document: Document, scale: float = 1) -> bytes:
    """Returns the document as a .docx file. `scale` multiplies every size of type."""
    file = blank_file(press.voice, press.templates, scale)
    printed = document.for_print(press.voice)
    pen = Pen(file, press.voice, _anchors(printed))
    page_setup = file.element.body[-1]  # which must stay last
    for part in _WordWriter(press, pen, printed).parts():
        page_setup.addprevious(part)
    _write_footer(pen, document.title)
    _set_properties(file, press, document)
    return file_bytes(file)


def _write_footer(pen: Pen, title: str) -> None:
    page = pen.field("PAGE", pen.voice.number(1))
    footer = pen.paragraph(*pen.runs(f"{title} | "), page, style="Footer", align="center")
    pen.file.sections[0].footer.paragraphs[0]._p.getparent()[:] = [footer]


def _set_properties(file: WordFile, press: Press, document: Document) -> None:
    """Sets the title, author and language that Word shows among the file's details."""
    properties, publisher = file.core_properties, press.site.publisher
    properties.title = as_property(document.title)
    properties.subject = as_property(document.subtitle)
    properties.author = as_property(press.voice.text(publisher) if publisher else press.site_title)
    properties.language = press.voice.language
    properties.comments = properties.last_modified_by = ""


def _anchors(document: Document) -> list[str]:
    """Returns the ids that a link may lead to: the sections, and the numbered charts and tables."""
    numbered = [block.id for block in document.blocks() if isinstance(block, blocks.Chart | blocks.Table)]
    return [
        *(section.id for section in document.sections),
        *(id_ for id_ in numbered if id_ in document.numbers()),
    ]


@dataclass(frozen=True, eq=False)
class _WordWriter:
    press: Press
    pen: Pen
    document: Document  # as arranged for print

    def parts(self) -> Iterator[Any]:
        """Yields the body's paragraphs and tables, in order."""
        pen, voice, document = self.pen, self.pen.voice, self.document
        yield from pen.paragraphs(document.title, "Title")
        yield from pen.paragraphs(document.subtitle, "Subtitle")
        facts = (Prose.of(f"{fact.label}: ") + Prose.of(fact.value, bold=True) for fact in document.facts)
        yield from pen.paragraphs(joined(voice.say("format.semicolon"), facts))
        yield from pen.paragraphs(document.warning, "Callout")
        for section in document.sections:
            yield pen.paragraph(*pen.bookmark(section.id), *pen.runs(section.title), style="Heading1")
            for block in section.blocks:
                yield from self._block(block)
        stamp = document.fingerprint and f"{voice.say('site.fingerprint')}: {document.fingerprint}"
        yield pen.paragraph(*pen.runs(stamp), style="Note")

    def _block(self, block: Block) -> Iterator[Any]:
        """Yields a block's paragraphs and tables; nothing for one that only the site has."""
        pen = self.pen
        match block:
            case blocks.Paragraph() if block.points_to in pen.anchors:
                link = pen.link(pen.runs(block.text, style="Hyperlink"), f"#{block.points_to}")
                yield pen.paragraph(link, style="Note")
            case blocks.Paragraph():
                yield from pen.paragraphs(block.text, "Note" if block.style == "note" else "Normal")
            case blocks.Heading():
                yield from pen.paragraphs(block.text, "Heading2")
            case blocks.Bullets():
                yield from self._list([pen.runs(item) for item in block.items])
            case blocks.Callout():
                for text in (Prose.of(block.title, bold=True), *block.paragraphs):
                    yield from pen.paragraphs(text, "Callout")
            case blocks.Stats():
                lines = (
                    sentences(
                        Prose.of(item.value, bold=True), item.label, item.interval and f"({item.interval})"
                    )
                    for item in block.items
                )
                yield from self._list([pen.runs(line) for line in lines])
            case blocks.FindingList():
                for finding in block.items:
                    yield from pen.paragraphs(finding.heading, "Heading2")
                    yield from pen.paragraphs(finding.text)
                    yield from pen.paragraphs(finding.sureness, "Note")
            case blocks.Chart():
                yield from self._figure(block)
            case blocks.Table() if not block.folded:
                yield from self._table(block)
            case blocks.Formula():
                png = vl_convert.svg_to_png(str(formula_svg(block.latex)), scale=PICTURE_SCALE)
                yield pen.paragraph(pen.picture(png, block.latex, PICTURE_SCALE), align="center")
            case blocks.AuthorText():
                yield from author_blocks(pen, block.markdown, block.pictures)
            case blocks.Links():
                yield from self._list(
                    [[*self._link(item), *pen.runs(f" {item.detail}")] for item in block.items]
                )

    def _list(self, items: list[list[Any]]) -> Iterator[Any]:
        number = self.pen.new_list()
        return (self.pen.paragraph(*runs, style="ListParagraph", item=(number, 0)) for runs in items)

    def _link(self, link: blocks.Link) -> list[Any]:
        """Returns a link's runs. A page of the site is found from the file's own place in it."""
        if not link.target:
            return self.pen.runs(Prose.of(link.label, bold=True))
        runs = self.pen.runs(link.label, style="Hyperlink")
        return [self.pen.link(runs, address(self.document.root, link.target))]

    def _caption(self, block: blocks.Chart | blocks.Table, kind: str, series: str) -> Iterator[Any]:
        """Yields a caption. Its number is a field, so that Word renumbers, and can list and refer to it."""
        pen, label = self.pen, str(self.document.numbers()[block.id])
        number = "".join(filter(str.isdigit, label))
        before, _, after = pen.voice.say(f"word.{kind}", number=label).partition(number)
        # A field counts in Latin digits, so a Persian caption shows its number as text and hides the field.
        code = f"SEQ {series} \\* ARABIC"
        shown = [*pen.runs(number), *pen.hidden_field(code)] if pen.voice.rtl else [pen.field(code, number)]
        runs = [*pen.runs(before), *shown, *pen.runs(f"{after}. {block.title}")]
        yield pen.paragraph(*pen.bookmark(block.id), *runs, style="Caption")
        yield from pen.paragraphs(block.subtitle, "CaptionDetail")

    def _figure(self, chart: blocks.Chart) -> Iterator[Any]:
        pen, canvas = self.pen, self.press.canvas()
        drawing = chart.draw(canvas)
        yield from self._caption(chart, "figure", "Figure")
        image = pen.picture(picture(drawing, canvas), f"{chart.title}. {drawing.description}", PICTURE_SCALE)
        yield pen.paragraph(image, style="Figure", align="center")
        yield from pen.paragraphs(chart.reading, "Note")

    def _table(self, table: blocks.Table) -> Iterator[Any]:
        pen = self.pen
        # Figures line up on their right, which in Persian is where a line starts.
        aligns = ["right" if column.numeric and not pen.voice.rtl else "" for column in table.columns]
        rows = [
            [
                WordCell(pen.runs(column.header), align)
                for column, align in zip(table.columns, aligns, strict=True)
            ]
        ]
        rows += [[*map(self._cell, row, aligns)] for row in table.rows]
        yield from self._caption(table, "table", "AppendixTable" if table.is_long else "Table")
        yield word_table(pen, rows, [column.weight for column in table.columns], table.title)
        for note in table.notes or [""]:  # a paragraph also keeps two tables from joining
            yield pen.paragraph(*pen.runs(note), style="Note")

    def _cell(self, cell: blocks.Cell, align: str) -> WordCell:
        first, _, more = cell.text.partition("\n")
        runs = self.pen.runs(Prose.of(first, bold=bool(cell.badge)))
        if more:
            runs += self.pen.runs(f"\n{more}", color=MUTED)
        return WordCell(runs, align, PALE if cell.shade else "")
