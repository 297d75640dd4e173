"""What a screen reader, and a reader in a hurry, need of a PDF, from either engine."""

import io
import zipfile
from dataclasses import replace
from functools import partial
from html import escape
from urllib.parse import quote

import pytest
from PIL import Image
from pypdf import PdfReader
from release.observe import SAVED

from reportgen.inputs.site import Site
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.charts.canvas import Drawing
from reportgen.render.charts.svg import picture
from reportgen.render.document import AuthorText, Cell, Chart, Column, Document, Section, Table
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import WEASYPRINT, find_browser, to_pdf
from reportgen.render.formats.printing import report_pdf
from reportgen.render.formats.weasy import shortcuts
from reportgen.render.templates import Templates

ASSETS = {name: path.read_bytes() for name, path in Templates().files("assets").items()}
MAP = """<svg viewBox="0 0 200 50" width="300"><a href="x.html"><path d="M0,0H100V50H0Z" fill="#ff0000">
<title>tip</title></path></a><text x="150" y="30" text-anchor="middle" stroke="#fff">Northland</text></svg>"""


def table(name, rows):
    cells = [[Cell(f"{name}row"), Cell(str(number))] for number in range(rows)]
    return Table(name, f"{name} title", [Column("Sector", False), Column("Value")], cells)


def document():
    bars = partial(ranked_bars, bars=[Bar('Farms & "<mills>"', [3], "3")])
    charts = [Chart("bars", "Bars", "", "", bars), Chart("map", "Map", "", "", lambda _: Drawing(MAP, "Red"))]
    sections = [
        Section("one", "First", [*charts, table("long", 13)]),
        Section("two", "Second", [table("short", 12)]),
    ]
    return Document("north", "North", "A report", sections)


def elements(node):
    node = node.get_object() if hasattr(node, "get_object") else node
    if isinstance(node, list):
        for child in node:
            yield from elements(child)
    elif isinstance(node, dict):
        yield node
        yield from elements(node.get("/K"))


def bookmarks(outline):
    return [
        title for item in outline for title in (bookmarks(item) if isinstance(item, list) else [item.title])
    ]


@pytest.mark.parametrize("engine", [WEASYPRINT, find_browser()], ids=["weasyprint", "browser"])
@pytest.mark.parametrize("language", ["fa", "en"])
def test_pdfs_are_tagged_with_language_bookmarks_and_alt_text(engine, language):
    press = Press(language, Templates(), Site())
    reader = PdfReader(io.BytesIO(report_pdf(press, document(), ASSETS, engine)))
    root = reader.root_object
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == language
    assert {"First", "Second"} <= set(bookmarks(reader.outline))
    assert language == "fa" or press.voice.say("appendix.title") in bookmarks(reader.outline)
    tags = list(elements(root["/StructTreeRoot"]))
    assert {"/H1", "/H2", "/Table", "/TH", "/TD"} <= {tag.get("/S") for tag in tags}
    alts = [tag["/Alt"] for tag in tags if tag.get("/S") == "/Figure"]
    assert alts == ['Bars. Farms & "<mills>": 3', "Map. Red"]
    *body, appendix = (page.extract_text() for page in reader.pages)
    assert "longrow" in appendix and "longrow" not in "".join(body) and "shortrow" in "".join(body)
    assert "long title" in "".join(body) and "Northland" in "".join(body)


@pytest.mark.parametrize(
    ("language", "long", "short"), [("fa", "جدول ۱ پیوست", "جدول ۱"), ("en", "Table A1", "Table 1")]
)
def test_long_tables_are_numbered_apart_and_fold_away_on_the_site(page, language, long, short):
    press = Press(language, Templates(), Site())
    page.set_content(press.page(document(), [language]).decode())
    assert [page.inner_text(f"#{name} .number") for name in ("long", "short")] == [long, short]
    assert page.is_visible("#short table") and not page.is_visible("#long table")
    page.click("#long summary")
    assert page.is_visible("#long table")


@pytest.mark.parametrize("language", ["fa", "en"])
def test_the_shortcuts_change_no_byte_of_a_pdf(language, monkeypatch):
    notes = AuthorText("یک **دو** three *four* " * 30 + "\n\n| a | ب |\n|--|--:|\n| 1 | ۲ |")
    report = replace(document(), sections=[*document().sections, Section("notes", "Notes", [notes])])
    press = Press(language, Templates(), Site())
    with_shortcuts = report_pdf(press, report, ASSETS, WEASYPRINT)
    assert len(shortcuts.REPLACED) > 5
    for owner, name, original in shortcuts.REPLACED:
        monkeypatch.setattr(owner, name, original)
    assert report_pdf(press, report, ASSETS, WEASYPRINT) == with_shortcuts


@pytest.mark.parametrize("engine", [WEASYPRINT, find_browser()], ids=["weasyprint", "browser"])
def test_a_relative_link_stays_relative(engine):
    links = ["../../scenarios/index.html?event=a%20b&size=2#top", "نقشه.html", "https://example.org/a?b=c"]
    pdf = to_pdf("".join(f'<p><a class="x" href="{escape(link)}">link</a>' for link in links), {}, engine)
    found = [link.get_object()["/A"]["/URI"] for link in PdfReader(io.BytesIO(pdf)).pages[0].annotations]
    assert found == [links[0], quote(links[1]), links[2]]


def test_ready_svg_becomes_a_picture_on_white():
    canvas = Press("en", Templates(), Site()).canvas()
    image = Image.open(io.BytesIO(picture(Drawing(MAP, ""), canvas))).convert("RGB")
    assert image.size == (900, 225)
    assert [image.getpixel(place) for place in ((10, 10), (890, 10))] == [(255, 0, 0), (255, 255, 255)]


def test_each_of_the_first_releases_templates_works_beside_the_others(tmp_path):
    def with_old(*names):
        folder = tmp_path / names[0].replace("/", "-")
        with zipfile.ZipFile(SAVED / "templates.zip") as archive:
            archive.extractall(folder, [f"templates/{name}" for name in names])
        return Press("en", Templates.of_project(folder), Site())

    for name in ("print/report.html", "pages/blocks.html"):
        pages = PdfReader(io.BytesIO(report_pdf(with_old(name), document(), ASSETS, WEASYPRINT))).pages
        text = "".join(page.extract_text() for page in pages)
        assert text.count("Table A1") == 2 and "Northland" in text
    styled = replace(document(), styles=["assets/own.css"])
    assert b'href="../../assets/own.css"' in with_old("pages/page.html", "pages/base.html").page(
        styled, ["en"]
    )
