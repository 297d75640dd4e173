"""What is rebuilt, and that a cached site is always the site a cold build would give."""

import json
import re
import shutil

from support import ACCOUNTS, add_province, contents, edit, quick_build, run, run_apart, write

import reportgen
from reportgen.build import project as project_module
from reportgen.build.project import Project


def stamps(site):
    return {
        path.relative_to(site).as_posix(): path.stat().st_mtime_ns
        for path in site.rglob("*")
        if path.is_file()
    }


def test_only_the_changed_province_and_shared_pages_are_redone(project):
    add_province(project, "south")
    quick_build()
    before = stamps(project / "site")
    (project / "provinces/north/accounts.csv").touch()
    assert "up to date" in quick_build().stderr
    assert stamps(project / "site") == before
    edit(project / "provinces/north/accounts.csv", ",30", ",40")
    assert "Built 4 parts" in quick_build().stderr
    changed = {name for name, stamp in stamps(project / "site").items() if stamp != before[name]}
    assert {"en/north/index.html", "en/index.html"} <= changed
    assert not any("south" in name or "assets" in name for name in changed)


def test_no_change_is_ever_answered_with_a_stale_page(project):
    north, page = project / "provinces/north", project / "site/en/north/index.html"
    changes = [
        lambda: edit(project / "national.csv", "compensation,20", "compensation,30"),
        lambda: edit(north / "province.toml", '"cb"', '"flq"'),
        lambda: write(north / "notes.en.md", "A word from *the author*."),
        lambda: write(north / "published.csv", "table,indicator,sector,value\n1,slq,A,1.8\n"),
        lambda: write(project / "reportgen.toml", 'publisher = { en = "The Office", fa = "دفتر" }'),
        lambda: write(project / "templates/messages/en/mine.toml", '[finding]\ntitle = "In short"'),
        lambda: (north / "notes.en.md").unlink(),
    ]
    quick_build()
    for change in changes:
        before = page.read_bytes()
        change()
        quick_build()
        assert page.read_bytes() != before
    write(page, "damaged")
    (project / "site/data/north/sectors.csv").unlink()
    quick_build()
    quick_build("--out", "cold")
    assert contents(project / "site") == contents(project / "cold")
    assert "In short" in page.read_text(encoding="utf-8") and "The Office" in page.read_text(encoding="utf-8")


def test_the_key_follows_the_codes_content_and_not_its_place(project, monkeypatch):
    here = Project.at(project).key()
    copy = shutil.copytree(reportgen.__path__[0], project / "elsewhere/reportgen")
    monkeypatch.setattr(project_module, "PACKAGE", copy)
    assert Project.at(project).key() == here
    edit(copy / "core/tables.py", "DEFAULT_DELTA = 0.2", "DEFAULT_DELTA = 0.3")
    assert Project.at(project).key() != here


def test_one_province_keeps_the_others_and_a_trade_page_follows_its_config(project):
    add_province(project, "south", ACCOUNTS.replace(",10", ",50"))
    add_province(project, extra='trade_with = ["south"]\n')
    quick_build("-p", "south")
    quick_build("-p", "north")
    home = (project / "site/en/index.html").read_text(encoding="utf-8")
    assert all(
        link in home for link in ("south/index.html", "north/index.html", "trade/north-south/index.html")
    )
    assert "<svg viewBox" not in home  # no map outside Iran
    add_province(project)
    quick_build("-p", "north")
    assert not (project / "site/en/trade/north-south").exists()
    assert (project / "site/en/south/index.html").exists()


def test_pdfs_stay_while_current_and_go_when_stale(project):
    run("build", "--lang", "en", "--jobs", 1)
    brief = project / "site/en/north/brief.pdf"
    quick_build()
    assert brief.exists()
    edit(project / "provinces/north/accounts.csv", ",30", ",40")
    quick_build()
    assert not brief.exists()
    assert (
        b".pdf"
        not in (project / "site/en/north/index.html").read_bytes()
        + (project / "site/en/index.html").read_bytes()
    )


def test_cold_builds_give_identical_bytes(site, tmp_path):
    slug = "tehran"
    run_apart(tmp_path, "build", "-p", slug, "--lang=fa", "--jobs=1", PYTHONHASHSEED="7", TZ="Asia/Tehran")
    again, first = contents(tmp_path / "site"), contents(site)
    # One language takes half the time, and its pages lack only the link to the other.
    first = {name: re.sub(rb' *<a class="language".*\n', b"", content) for name, content in first.items()}
    own = [name for name in again if slug in name or "assets" in name or "methods" in name]
    own.append("fa/trade/index.html")
    assert {"pdf", "xlsx", "csv", "html", "json"} <= {name.rpartition(".")[2] for name in own}
    assert [name for name in own if again[name] != first[name]] == []


def test_deleting_a_provinces_data_drops_it_from_the_site(project):
    add_province(project, "جنوب غربی")
    quick_build()
    assert (project / "site/en/جنوب غربی/index.html").exists()
    shutil.rmtree(project / "site/data/جنوب غربی")
    assert "leaves it out" in quick_build("-p", "north").stderr
    assert not (project / "site/en/جنوب غربی").exists()
    assert "جنوب" not in (project / "site/en/index.html").read_text(encoding="utf-8")


def test_as_published_is_another_site_and_never_answered_from_the_cache(project):
    def fingerprint():
        return json.loads((project / "site/data/north/manifest.json").read_bytes())["fingerprint"]

    quick_build()
    usual = fingerprint()
    quick_build("--as-published")
    assert (
        fingerprint() != usual and fingerprint().encode() in contents(project / "site")["en/north/index.html"]
    )
    assert "up to date" in quick_build("--as-published").stderr
    quick_build()
    assert fingerprint() == usual
