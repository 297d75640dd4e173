import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import docx
import pytest
from docx.oxml import parse_xml
from support import contents, edit, run, write

from reportgen.analysis.report import Report
from reportgen.inputs.province.locate import find_province
from reportgen.render.document import FindingList, Paragraph
from reportgen.render.formats.quarto.escaping import escaped, from_author, from_prose
from reportgen.render.language.voice import Voice
from reportgen.render.pages.province import province_document
from reportgen.render.sections.author import Author

needs_pandoc = pytest.mark.skipif(not shutil.which("pandoc"), reason="pandoc is not installed")
HOSTILE = [
    "{{< include secret.txt >}}",
    "<script>alert(1)</script>",
    "`{python} 1` `r 1`",
    "$x$ @someone [a](b) ![c](d) a|b *c* ~d~ ^e^ \\input{f} &amp;",
    "::: {.hidden}",
    "# Heading",
    "1. first",
    "- item",
    "(a) item",
    ": caption",
]


@pytest.fixture(scope="module", autouse=True)
def small_pictures():
    """Sharp ones take most of an export's time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("reportgen.render.charts.svg.PICTURE_SCALE", 0.5)
        yield


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    out = tmp_path_factory.mktemp("quarto")
    run("quarto", "-p", "tehran", "--out", out)
    return out


def pandoc(*arguments, **options):
    command = ["pandoc", "--fail-if-warnings", "--from", "markdown-smart", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8", **options).stdout


def kinds_in(markdown):
    return set(re.findall(r'"t":"(\w+)"', pandoc("--to", "json", input=markdown)))


def test_panache_accepts_the_project(exported):
    panache = shutil.which("panache", path=Path(sys.executable).parent)
    files = ["_quarto.yml", *(path.relative_to(exported) for path in exported.rglob("*.qmd"))]
    command = [panache, "lint", "--no-cache", "--extend-select", "quarto-schema-unknown-key", *files]
    result = subprocess.run(command, cwd=exported, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr


@needs_pandoc
@pytest.mark.parametrize("language", ["fa", "en"])
def test_pages_become_word_files_and_every_reference_resolves(exported, language, tmp_path):
    works = {
        entry["id"]
        for entry in json.loads(pandoc("-f", "bibtex", "-t", "csljson", exported / "references.bib"))
    }
    pages = list((exported / language).glob("*.qmd"))
    assert {page.stem for page in pages} == {
        "tehran",
        "studies-tehran",
        "trade-tehran-isfahan",
        "validation",
        "methods",
    }
    for page in pages:
        # Pandoc has no Persian word for an abstract, and would warn of that.
        pandoc(page.name, "--metadata", "lang=en", "--output", tmp_path / "page.docx", cwd=page.parent)
        text = page.read_text(encoding="utf-8")
        cited = set(re.findall(r'"citationId":"([^"]+)"', pandoc("--to", "json", page)))
        assert cited <= works | set(re.findall(r"\{#([\w-]+)", text))


def test_findings_are_those_of_the_site(exported):
    report = Report.of(find_province("tehran"))
    for language in ("fa", "en"):
        text = (exported / language / "tehran.qmd").read_text(encoding="utf-8")
        sections = province_document(Author(report, Voice(language))).sections
        blocks = [block for section in sections if not section.site_only for block in section.blocks]
        prose = [block.text for block in blocks if isinstance(block, Paragraph)]
        prose += [one.text for block in blocks if isinstance(block, FindingList) for one in block.items]
        assert len(prose) > 10 and all(from_prose(one) in text for one in prose)
    assert "dir: rtl" in (exported / "fa/tehran.qmd").read_text(encoding="utf-8")


def test_links_lead_to_pages_of_a_website_that_loads_nothing_from_elsewhere(exported):
    config = (exported / "_quarto.yml").read_text(encoding="utf-8")
    assert "type: website" in config and "html-math-method: mathml" in config
    links = [
        page.parent / target
        for page in exported.rglob("*.qmd")
        for target in re.findall(r"\]\(([^)]+\.qmd)\)", page.read_text(encoding="utf-8"))
    ]
    assert exported / "en/studies-tehran.qmd" in links and all(link.is_file() for link in links)


@needs_pandoc
@pytest.mark.parametrize(("file", "year"), [("references.bib", "2018"), ("references-fa.bib", "۱۳۹۷")])
def test_a_study_is_cited_once_with_its_authors_and_year(exported, file, year):
    works = json.loads(pandoc("-f", "bibtex", "-t", "csljson", exported / file))
    assert all(work.get("author") for work in works)
    (study,) = [work for work in works if "چارم" in work["title"]]
    cited = pandoc("--citeproc", "--bibliography", exported / file, "--to", "plain", input=f"@{study['id']}")
    assert f"({year})" in cited
    assert "[@shadabfar2018]" in (exported / "en/tehran.qmd").read_text(encoding="utf-8")


@needs_pandoc
def test_persian_output_gets_persian_digits_and_mirrored_tables(exported, tmp_path):
    page = "نمودار\u00a012 و جدول\u00a03، 45\n\n| a | b |\n|---|---|\n| 1 | 2 |\n"
    names = [f"_output/{language}/page.{suffix}" for language in ("fa", "en") for suffix in ("html", "docx")]
    for name in names:
        pandoc("--output", write(tmp_path / name, ""), input=page)
    # As Quarto runs a project's Lua script.
    environment = os.environ | {"QUARTO_PROJECT_OUTPUT_FILES": "\n".join(names)}
    pandoc(
        "--to", "plain", "--lua-filter", exported / "_persian.lua", input="", cwd=tmp_path, env=environment
    )
    assert "نمودار\u00a0۱۲ و جدول\u00a0۳، 45" in (tmp_path / names[0]).read_text(encoding="utf-8")
    assert "۱۲" not in (tmp_path / names[2]).read_text(encoding="utf-8")
    # Pandoc 2 cannot open a zip file, and must leave it whole. Quarto brings Pandoc 3.
    can_unzip = int(pandoc("--version").split()[1].partition(".")[0]) >= 3
    mirrored = [docx.Document(tmp_path / name).element.xml.count("<w:bidiVisual") for name in names[1::2]]
    assert mirrored == [can_unzip, 0]


def mended_by_the_script(exported, tmp_path, part, xml):
    script = f"""dofile([[{exported / "_persian.lua"}]])
    io.write(mended_word_part("word/{part}", [==[{xml}]==], true))"""
    return pandoc("--to", "plain", "--lua-filter", write(tmp_path / "try.lua", script), input="").strip()


@needs_pandoc
def test_persian_word_files_have_our_page_and_font_and_english_runs_left_to_right(exported, tmp_path):
    page = "گزارش **World** Bank (2009) & R&D را «ببینید» [@rasmussen1956]."
    options = ["-M", "dir=rtl", "--citeproc", "--bibliography", exported / "references-fa.bib"]
    pandoc(*options, "--reference-doc", exported / "reference.docx", "-o", tmp_path / "a.docx", input=page)
    file = docx.Document(tmp_path / "a.docx")
    assert "reference-doc: reference.docx" in (exported / "_quarto.yml").read_text(encoding="utf-8")
    assert round(file.sections[0].page_width.mm) == 210
    assert file.styles.element.xpath("//w:rFonts/@w:cs | //w:lang/@w:bidi") == ["Vazirmatn", "fa-IR"]
    xml = zipfile.ZipFile(tmp_path / "a.docx").read("word/document.xml").decode()
    text, reference = parse_xml(mended_by_the_script(exported, tmp_path, "document.xml", xml).encode()).xpath(
        "//w:p"
    )
    assert "".join(run.text for run in text.xpath("w:r[not(w:rPr/w:rtl)]")).startswith(
        "World Bank (2009) & R&D"
    )
    assert "".join(run.text for run in text.xpath("w:r[w:rPr/w:rtl]")).startswith("گزارش  را «ببینید»")
    assert "Rasmussen" in reference.text and not reference.xpath(".//w:rtl | .//w:bidi")


@needs_pandoc
def test_word_files_link_to_word_files(exported, tmp_path):
    links = '<a Target="methods.qmd"/><a Target="https://example.org/a.qmd"/>'
    mended = mended_by_the_script(exported, tmp_path, "_rels/document.xml.rels", links)
    assert mended == links.replace("methods.qmd", "methods.docx")


def test_in_pages_cells_and_references_start_on_their_own_side(exported, page):
    page.set_content(
        '<html lang="fa"><div style="text-align: center"><table width="500"><td><span>متن</span></table>'
        '<div id="refs"><p class="csl-entry"><span>بانویی</span><p class="csl-entry"><span>Flegg</span>'
    )
    page.add_style_tag(path=exported / "styles.css")
    gaps = page.locator("span").evaluate_all(
        "all => all.map(s => s.getBoundingClientRect().left - s.parentNode.getBoundingClientRect().left)"
    )
    assert gaps[0] > 400 and gaps[1] > 400 and gaps[2] == 0


def test_a_folder_with_a_leading_underscore_gets_a_page_that_quarto_renders(project):
    (project / "provinces/north").rename(project / "provinces/_north")
    run("quarto", "--lang", "en")
    assert "(en/province_north.qmd)" in (project / "quarto/index.qmd").read_text(encoding="utf-8")
    assert not list((project / "quarto/en").rglob("_*"))


@needs_pandoc
def test_notes_keep_a_lists_first_number_and_a_tables_alignment():
    notes = "3. three\n4. four\n\n| a | b | c |\n|:--|:-:|--:|\n| 1 | 2 | 3 |\n"
    html = pandoc("--to", "html", input=from_author(notes))
    assert '<ol start="3"' in html and html.count("<li>") == 2
    assert re.findall(r'<th style="text-align: (\w+)', html) == ["left", "center", "right"]


@needs_pandoc
@pytest.mark.parametrize("text", HOSTILE)
def test_users_text_stays_text(text):
    assert kinds_in(escaped(text)) <= {"Para", "Str", "Space"}
    assert pandoc("--to", "plain", "--wrap", "none", input=escaped(text)).strip().replace(
        "\\", ""
    ) == text.replace("\\", "")
    assert "{{<" not in escaped(text)


@needs_pandoc
def test_notes_keep_their_formatting_and_lose_their_powers():
    notes = "# Title\n\n**Bold** [link](https://example.org)\n\n- one\n- two\n\n"
    notes += "```{python}\n1\n```\n\n![x](y.png) <b>z</b>"
    kinds = kinds_in(from_author(notes))
    assert kinds >= {"Header", "Strong", "Link", "BulletList"}
    assert not kinds & {"CodeBlock", "Code", "Image", "RawInline", "RawBlock"}


def test_edited_files_are_kept_unless_forced(project):
    export = ("quarto", "--lang", "en", "--out", "paper")
    run(*export)
    page = project / "paper/en/north.qmd"
    edit(page, "engine: markdown", "engine: markdown # My findings")
    before = contents(project / "paper")
    edit(project / "provinces/north/accounts.csv", ",30", ",40")
    assert "north.qmd has your edits" in run(*export).stderr
    assert page.read_bytes() == before["en/north.qmd"]
    assert (project / "paper/data/north/sectors.csv").read_bytes() != before["data/north/sectors.csv"]
    run(*export, "--force")
    assert b"My findings" not in page.read_bytes()


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
def test_render_calls_quarto_or_says_how_to_get_it(project, monkeypatch):
    monkeypatch.setenv("PATH", str(project / "bin"))
    assert "quarto.org" in run("quarto", "--lang", "en", "--render", status=1).stderr
    write(project / "bin/quarto", '#!/bin/sh\necho "$@" > called\n').chmod(0o755)
    run("quarto", "--lang", "en", "--render")
    assert (project / "quarto/called").read_text() == "render\n"


@pytest.mark.skipif(not shutil.which("quarto"), reason="Quarto is not installed")
def test_real_quarto_renders_pages_and_word_files(project):
    run("quarto", "--render")
    assert re.search(
        "نمودار(\u00a0|&nbsp;)۱", (project / "quarto/_output/fa/north.html").read_text(encoding="utf-8")
    )
    assert "fa/north.html" in (project / "quarto/_output/index.html").read_text(encoding="utf-8")
    assert (project / "quarto/_output/en/north.docx").is_file()


def test_a_picture_in_the_notes_becomes_a_file_and_one_that_links_out_stays_text():
    kept, linking = {}, b'<svg xmlns="http://www.w3.org/2000/svg"><image href="other.png"/></svg>'

    def keep(content, suffix):
        kept[f"p.{suffix}"] = content
        return f"p.{suffix}"

    text = from_author("![map](a.png) ![plan](b.svg)", {"a.png": b"pixels", "b.svg": linking}, keep)
    assert (text, kept) == ("![map](p.png) plan", {"p.png": b"pixels"})


def test_as_published_exports_the_studys_own_method(tmp_path):
    run("quarto", "-p", "kermanshah", "--lang", "en", "--as-published", "--out", tmp_path)
    manifest = json.loads((tmp_path / "data/kermanshah/manifest.json").read_text(encoding="utf-8"))
    assert (manifest["settings"]["method"], manifest["grade"]) == ("mflq", "indicative")
