"""Word files: real structure, the right direction, users' words as words, and the same bytes each time."""

import shutil
import subprocess
import zipfile
from io import BytesIO
from typing import get_args

import docx
import pytest
import vl_convert
from openxml_audit import OpenXmlValidator
from PIL import Image
from pypdf import PdfReader

from reportgen.inputs.site import Site
from reportgen.render import document as blocks
from reportgen.render.charts.canvas import Drawing
from reportgen.render.document import Cell, Column, Document, Section
from reportgen.render.formats.html import Press
from reportgen.render.formats.word.file import word_file
from reportgen.render.language.prose import Prose
from reportgen.render.templates import Templates

SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 20"><rect width="9" height="9"/></svg>'
HOSTILE = "<w:p/> & {x} =1+1\x0b"
NOTES = "# Mine\n\n3. third\n4. *fourth*\n\n| a | b |\n|--|--:|\n| 1 | 2 |\n\n![seen](a.png) ![unseen](b.png)"
COLUMNS = [Column("بخش", False), Column("Share")]
EVERY_BLOCK = [
    blocks.Paragraph(Prose.of("روش CHARM (2009) و \u200e−۲٫۵ درصد")),
    blocks.Heading("Heading"),
    blocks.Bullets([Prose.of(HOSTILE)]),
    blocks.Callout("Callout", [Prose.of("called out")]),
    blocks.Stats([blocks.Stat("42", "stat", "40-44")]),
    blocks.FindingList([blocks.Finding("Finding", Prose.of("found"))]),
    blocks.Chart("chart", "Chart", "unit", "reading", lambda canvas: Drawing(SQUARE, "a square")),
    blocks.Table("short", "Short", COLUMNS, [[Cell("A\nmore"), Cell("1")]]),
    blocks.Table("long", "Long", COLUMNS, [[Cell("A"), Cell("1")]], appendix=True),
    blocks.Formula("x = y"),
    blocks.AuthorText(NOTES, {"a.png": vl_convert.svg_to_png(SQUARE), "b.png": b"no picture"}),
    blocks.Links([blocks.Link("link", "en/methods/index.html")]),
    blocks.Widget("what-if.html", {}),
]
DOCUMENT = Document("north", "Title", "Subtitle", [Section("all", "Section", EVERY_BLOCK)], warning="Careful")


def written(language):
    return word_file(Press(language, Templates(), Site()), DOCUMENT)


def styled(file, name):
    return [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == name]


def test_every_kind_of_block_has_its_place():
    assert {type(block) for block in EVERY_BLOCK} == set(get_args(blocks.Block))
    file = docx.Document(BytesIO(written("en")))
    assert styled(file, "Heading 1") == ["Section", "Appendix: the full tables"]
    assert styled(file, "Heading 2") == ["Heading", "Finding", "Mine"]
    assert styled(file, "Callout") == ["Careful", "Callout", "called out"]
    assert styled(file, "List Paragraph") == [HOSTILE[:-1], "42 stat (40-44)", "third", "fourth", "link "]
    assert [[cell.text for cell in row.cells] for row in file.tables[0].rows][1] == ["A\nmore", "1"]
    found = file.element.xpath
    assert found("//w:fldSimple/@w:instr") == [
        f"SEQ {s} \\* ARABIC" for s in ("Figure", "Table", "AppendixTable")
    ]
    assert found("//wp:docPr/@descr") == ["Chart. a square", "x = y", "seen"]
    assert len(found("//w:tblHeader")) == len(file.tables) == 3 and "unseen" in file.element.xml
    assert not found("//w:bidi | //w:bidiVisual")
    assert "../../en/methods/index.html" in [relation.target_ref for relation in file.part.rels.values()]


def test_persian_runs_right_to_left_throughout_but_latin_words_and_signs_do_not():
    file = docx.Document(BytesIO(written("fa")))
    found = file.element.xpath
    assert found("//w:sectPr/w:bidi") and not found("//w:p[not(w:pPr/w:bidi)] | //w:tblPr[not(w:bidiVisual)]")
    assert styled(file, "Caption") == ["نمودار ۱. Chart", "جدول ۱. Short", "جدول ۱ پیوست. Long"]
    mixed = next(paragraph for paragraph in file.paragraphs if "CHARM" in paragraph.text)
    assert [run.text for run in mixed.runs if not run.font.rtl] == ["CHARM (2009)", "\u200e−۲٫۵"]


def with_notes(language, markdown, pictures=None):
    sections = [Section("findings", "Section", [blocks.AuthorText(markdown, pictures or {})])]
    press = Press(language, Templates(), Site())
    return docx.Document(BytesIO(word_file(press, Document("north", "Title", "", sections))))


def marked(paragraph):
    """Its runs, with those that go right to left in brackets."""
    return "".join(f"[{run.text}]" if run.font.rtl else run.text for run in paragraph.runs)


@pytest.mark.parametrize(
    ("language", "markdown", "expected"),
    [
        ("fa", "گزارش **World** Bank را", "[گزارش ]World Bank[ را]"),
        ("fa", "یک *one* **two** (3) دو", "[یک ]one two (3)[ دو]"),
        ("fa", "نقشه: \u2066© OSM (ODbL).\u2069 است", "[نقشه: ]© OSM (ODbL).[ است]"),
        ("fa", "An English **sentence**.", "An English sentence."),
        ("en", "See **بانک** جهانی here", "See [بانک][ جهانی] here"),
    ],
)
def test_direction_is_found_over_the_whole_paragraph(language, markdown, expected):
    assert marked(with_notes(language, markdown).paragraphs[-2]) == expected


@pytest.mark.parametrize(("language", "sides"), [("en", ["left", "right"]), ("fa", ["right", "left"])])
def test_a_column_aligns_to_the_side_of_the_page_that_its_author_chose(language, sides):
    """In a right-to-left paragraph Word's "left" is where a line starts, which is the right."""
    file = with_notes(language, "| a | b |\n|:--|--:|")
    assert file.element.xpath("//w:tc//w:jc/@w:val") == sides


def test_a_tall_picture_fits_the_page_and_keeps_its_shape():
    png = BytesIO()
    Image.new("1", (300, 3000)).save(png, "png")
    (shape,) = with_notes("en", "![tall](a.png)", {"a.png": png.getvalue()}).inline_shapes
    assert (shape.width.mm, shape.height.mm) == (22, 220)


def test_a_link_within_the_report_leads_to_a_bookmark_or_is_plain_text():
    file = with_notes("en", "[there](#findings) and [nowhere](#a)")
    found = file.element.xpath
    assert found("//w:hyperlink/@w:anchor") == found("//w:p[w:r/w:t='Section']/w:bookmarkStart/@w:name") != []
    assert not any(relation.is_external for relation in file.part.rels.values())
    assert file.paragraphs[-2].text == "there and nowhere"


@pytest.mark.parametrize("language", ["fa", "en"])
def test_it_passes_the_office_schemas(language, tmp_path):
    (tmp_path / "a.docx").write_bytes(written(language))
    assert OpenXmlValidator().validate(tmp_path / "a.docx").errors == []


def test_the_bytes_hold_no_date():
    content = written("fa")
    assert content == written("fa")
    assert {entry.date_time[0] for entry in zipfile.ZipFile(BytesIO(content)).infolist()} == {2000}
    assert docx.Document(BytesIO(content)).core_properties.modified.year == 2000


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_it_with_the_embedded_font(tmp_path):
    (tmp_path / "a.docx").write_bytes(written("fa"))
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/profile", "--headless"]
    subprocess.run([*command, "--convert-to", "pdf", "a.docx"], cwd=tmp_path, check=True, capture_output=True)
    page = PdfReader(tmp_path / "a.pdf").pages[0]
    assert "Careful" in page.extract_text()
    assert any("Vazirmatn" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())
