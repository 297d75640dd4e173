"""What each release offered keeps working, and the folders saved for it open whole."""

import json
import shutil
import zipfile

import pytest
from pytest import approx
from release import observe
from release.observe import RELEASES, SAVED, SLUGS, TEXTBOOK
from support import edit, quick_build, run

import reportgen

SEEN_BY = {name: json.loads((at / "seen.json").read_text(encoding="utf-8")) for name, at in RELEASES.items()}
SEEN = SEEN_BY["0.1.0"]
each_release = pytest.mark.parametrize("release", RELEASES)


def assert_as_released(now, then):
    assert {name: now.get(name) for name in then} == approx(then, rel=1e-8, abs=1e-6)


@pytest.mark.parametrize(
    ("release", "slug"),
    [(name, folder.name) for name, at in RELEASES.items() for folder in sorted((at / "provinces").iterdir())],
)
def test_saved_folders_give_the_same_point_results_under_every_textbook_method(release, slug):
    folder, seen = RELEASES[release] / "provinces" / slug, SEEN_BY[release]
    # Every method runs on 0.1.0's folders. Those of 0.2.0 add a mix, which a few are enough to try.
    for method in (None, *TEXTBOOK) if release == "0.1.0" else ("charm", "flq", "slq"):
        results = reportgen.compute(folder, method)
        assert_as_released(observe.point_results(results), seen["results"][f"{slug} {method or 'own'}"])
    if slug in seen.get("as_published", ()):
        for province in (folder, slug):
            results = reportgen.compute(province, as_published=True)
            assert_as_released(observe.point_results(results), seen["as_published"][slug])


@pytest.mark.parametrize("slug", SLUGS)
def test_shipped_provinces_give_the_released_results_as_published(slug):
    for method in (None, "flq"):
        results = reportgen.compute(slug, method, as_published=True)
        assert_as_released(observe.point_results(results), SEEN["results"][f"{slug} {method or 'own'}"])
    assert reportgen.compute(slug).method == "auto"


def test_the_saved_national_table_opens_by_path(tmp_path):
    folder = shutil.copytree(SAVED / "provinces/yazd", tmp_path / "yazd")
    edit(folder / "province.toml", '"iran-1395"', json.dumps(str(SAVED / "national/iran-1395")))
    assert_as_released(observe.point_results(reportgen.compute(folder)), SEEN["results"]["yazd own"])
    assert reportgen.compute(folder, "auto").sectors["output_multiplier"].between(1, 3).all()


def test_trade_between_saved_folders_is_the_same():
    trade = reportgen.trade([SAVED / "provinces/tehran", SAVED / "provinces/isfahan"])
    assert_as_released(observe.trade_results(trade), SEEN["trade"])
    assert_as_released(observe.trade_results(reportgen.trade(["tehran", "isfahan"])), SEEN["trade"])


def test_trade_between_the_folders_of_0_2_0_is_the_same():
    trade = reportgen.trade([RELEASES["0.2.0"] / "provinces" / slug for slug in ("tehran", "isfahan")])
    assert_as_released(observe.trade_results(trade), SEEN_BY["0.2.0"]["trade"])


@each_release
def test_every_command_and_flag_remains(release):
    now = observe.flags()
    assert {
        name: [f for f in flags if f in now[name]] for name, flags in SEEN_BY[release]["flags"].items()
    } == SEEN_BY[release]["flags"]


@each_release
def test_the_api_keeps_its_names_and_the_order_of_its_arguments(release):
    now = observe.api()
    for name, parts in SEEN_BY[release]["api"].items():
        assert set(parts) <= set(now[name])
        assert name[0].isupper() or now[name][: len(parts)] == parts


@each_release
def test_output_files_keep_their_names_columns_sheets_and_keys(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    now = observe.outputs(RELEASES[release], tmp_path)
    for name, parts in SEEN_BY[release]["outputs"].items():
        assert [part for part in now[name] if part in parts] == parts, name
        assert not name.endswith(".csv") or now[name][: len(parts)] == parts, "new columns go last"


@each_release
def test_a_build_adds_to_a_site_that_the_release_wrote(release, project):
    with zipfile.ZipFile(RELEASES[release] / "site.zip") as archive:
        archive.extractall(project)
    old_page = (project / "site/en/isfahan/index.html").read_bytes()
    quick_build()
    home = (project / "site/en/index.html").read_text(encoding="utf-8")
    assert "isfahan/index.html" in home and "north/index.html" in home
    assert (project / "site/en/isfahan/index.html").read_bytes() == old_page
    quick_build("-p", RELEASES[release] / "provinces/isfahan")
    assert "up to date" in quick_build("-p", RELEASES[release] / "provinces/isfahan").output


@each_release
def test_a_project_that_copied_all_the_released_templates_still_builds(release, project):
    with zipfile.ZipFile(RELEASES[release] / "templates.zip") as archive:
        archive.extractall(project)
    run("build", "-p", RELEASES[release] / "provinces/isfahan", "--lang", "fa", "--jobs", 1)
    assert (project / "site/fa/isfahan/brief.pdf").stat().st_size > 10_000


@each_release
def test_a_page_that_the_release_wrote_keeps_its_explorer_beside_newer_pages(release, page, project):
    with zipfile.ZipFile(RELEASES[release] / "site.zip") as archive:
        archive.extractall(project)
    quick_build()
    page.goto((project / "site/en/isfahan/index.html").as_uri() + "?demand.S01=500")
    shown = float(page.get_attribute("[data-measure=output][data-round=direct]", "data-value"))
    # 0.2.0 shows billion tomans of 1403, and reads a link in billion rials of 1395.
    assert shown == approx({"0.1.0": 500, "0.2.0": 500 * 208_031_265 / 14_543_555 / 10}[release])


def test_an_explorer_link_still_means_billions_of_the_tables_rials(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    quick_build("-p", SAVED / "provinces/isfahan")
    page.goto((tmp_path / "site/en/isfahan/index.html").as_uri() + "?demand.S01=500&demand.S04=-120#what-if")
    shown = float(page.get_attribute("[data-measure=output][data-round=total]", "data-value"))
    # The page shows billion tomans of 1403, when the nation's value added was 14.3 times that of 1395.
    in_the_tables_unit = shown * 10_000 / (208_031_265 / 14_543_555)
    assert in_the_tables_unit == approx(SEEN["results"]["isfahan own"]["impact.output"])
