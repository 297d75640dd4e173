"""An author's notes, on the page and in print."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader
from support import quick_build, run, write

from reportgen.inputs.province.pictures import picture_files
from reportgen.inputs.site import Site
from reportgen.render.document import AuthorText, Document, Section
from reportgen.render.formats.author_notes import author_html
from reportgen.render.formats.html import Press
from reportgen.render.formats.weasy import laid_out
from reportgen.render.templates import Templates

MIXED = """\
بنگرید به Smith and Jones, *Regional Tables*, Oxford 2001 که مرجع ماست.

Alpha beta **gamma delta** epsilon zeta.

- یک [one *two*](https://example.org/) `three` four پنج
"""


def words_from_the_left(language, markdown):
    """Each line of the notes as WeasyPrint places it."""
    templates = Templates()
    press = Press(language, templates, Site())
    document = Document("", "", "", [Section("notes", "", [AuthorText(markdown)])])
    html = press.render("print/report.html", document=document, labels={}, pages={})
    assets = {name: path.read_bytes() for name, path in templates.files("assets").items()}
    lines = {}
    for box in laid_out(html, assets).pages[-1]._page_box.descendants():
        if getattr(box, "text", "").strip("•"):
            lines.setdefault(round(box.position_y + box.baseline), []).append((box.position_x, box.text))
    return [" ".join("".join(text for _, text in sorted(line)).split()) for _, line in sorted(lines.items())]


def test_english_in_persian_notes_keeps_its_order_in_print():
    lines = words_from_the_left("fa", MIXED)
    assert "Smith and Jones, Regional Tables, Oxford 2001" in lines[0]
    assert lines[0].index("مرجع") < lines[0].index("Smith") < lines[0].index("بنگرید")
    assert lines[1] == "Alpha beta gamma delta epsilon zeta."
    assert "one two three four" in lines[2]


def test_persian_in_english_notes_keeps_its_order_in_print():
    line = words_from_the_left("en", "See یک **دو** سه for more.")[0]
    assert sorted(["See", "سه", "دو", "یک", "more"], key=line.index) == ["See", "سه", "دو", "یک", "more"]


def test_italics_are_slanted_in_print_and_markup_stays_text():
    html = author_html("*a <b>* <script>", way="rtl", printing=True)
    assert html.count('class="slanted"') == 2 and "<b>" not in html and "<script>" not in html


def png(path):
    path.parent.mkdir(exist_ok=True)
    Image.new("RGB", (900, 30), "teal").save(path)
    return path


@pytest.mark.parametrize(
    "name", ["missing.png", "../outside.png", "https://example.org/a.png", "notes.en.md"]
)
def test_any_other_picture_is_text(tmp_path, name):
    png(tmp_path / "outside.png")
    notes = write(tmp_path / "p/notes.en.md", f"See ![the map]({name}).")
    assert picture_files([notes]) == {}
    assert author_html(notes.read_text()) == "<p>See the map.</p>\n"


def test_a_picture_in_the_provinces_folder_is_shown_and_followed(project, page):
    north = project / "provinces/north"
    write(north / "notes.en.md", "See ![the map](<نقشه ها/map.png>).")
    quick_build()
    assert "See the map." in (project / "site/en/north/index.html").read_text(encoding="utf-8")
    png(north / "نقشه ها/map.png")
    run("build", "--lang", "en", "--jobs", 1)
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((project / "site/en/north/index.html").as_uri())
    assert page.get_by_alt_text("the map").evaluate("img => img.naturalWidth == 900 && img.width < 390")
    pages = PdfReader(io.BytesIO((project / "site/en/north/report.pdf").read_bytes())).pages
    assert {image.image.size for one in pages for image in one.images} == {(900, 30)}
