import shutil
from pathlib import Path

import pytest
from builders import CONFIG, TABLE, make_province, write_csv
from click.testing import CliRunner

from reportgen.cli import cli
from reportgen.errors import InputError
from reportgen.inputs.grouping import load_grouping, overview_grouping
from reportgen.inputs.iran import PROVINCES, match_province
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.locate import all_provinces, find_province, input_files, slug_of
from reportgen.resources import SHIPPED_NATIONAL, SHIPPED_PROVINCES


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["kurdistan", "KURDISTAN", "Kordestan", "كردستان", "استان کردستان"])
def test_shipped_province_by_any_name(name):
    assert find_province(name) == SHIPPED_PROVINCES / "kurdistan"


def test_siblings_come_first_then_own_then_shipped(tmp_path):
    assert all_provinces()[0].parent == SHIPPED_PROVINCES
    own, sibling = make_province(tmp_path / "provinces/yazd"), make_province(tmp_path / "other/yazd")
    assert all_provinces() == [own]
    assert find_province("yazd") == find_province("آزمون") == own
    assert find_province("yazd", near=sibling.parent) == find_province("other/yazd/province.toml") == sibling


def test_broken_neighbour_hides_nothing(tmp_path):
    make_province(tmp_path / "provinces/broken", config="name = ")
    good = make_province(tmp_path / "provinces/good")
    assert find_province("Testland") == good
    result = CliRunner().invoke(cli, ["list"])
    assert result.exit_code == 0
    assert all(each in result.stdout for each in ("Testland", "./provinces", "کردستان", "shipped"))
    assert "not valid TOML" in result.stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [("kurdistn", "Did you mean"), ("a/b", "not found"), ("", "unknown")],
)
def test_unknown_province(name, message):
    with pytest.raises(InputError, match=message):
        find_province(name)


def test_region_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.sheets.limits.MAX_REGIONS", 5)
    with pytest.raises(InputError, match="limit is 5"):
        all_provinces()


@pytest.mark.parametrize(
    "name", ["data", "Assets", "index.html", "con", "NUL.txt", "a?b", "a|b", "a.", ".a", "a#b"]
)
def test_unsafe_slugs(name):
    with pytest.raises(InputError, match="cannot name a province"):
        slug_of(Path("provinces") / name)


def test_persian_slug():
    assert slug_of(Path("provinces/خراسان رضوی")) == "خراسان رضوی"


def test_all_31_provinces_by_each_spelling():
    assert len({each.hasc for each in PROVINCES}) == 31
    for province in PROVINCES:
        for name in (province.slug, province.name.en, province.name.fa, *province.other_names):
            assert match_province(name) == province
    assert match_province("چهار محال وبختياري").slug == "chaharmahal-bakhtiari"
    assert match_province("Esfahan Province").slug == "isfahan"
    assert match_province("خراسان") is None


def files_read(monkeypatch, folder):
    read, read_bytes = set(), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read.add(path.resolve()) or read_bytes(path))
    province = load_province(folder)
    overview_grouping(province.national)
    load_grouping(province.config.study.sectors, folder, province.national)
    return read


def test_input_files_hold_everything_that_is_read(tmp_path, monkeypatch):
    extra = 'sectors = "one"\nnational_domestic = "d.csv"\n[study]\nsectors = "two.csv"'
    folder = make_province(tmp_path / "a/p", extra=extra)
    for name in ("one", "two", "broad-8"):
        write_csv(folder / f"{name}.csv", [["sector", "activities"], ["G", "A..C"]])
    write_csv(folder / "d.csv", TABLE)
    write_csv(folder / "sectors.csv", [["sector", "name"], ["A", "a"], ["B", "b"], ["C", "c"]])
    write_csv(folder / "published.csv", [["table", "indicator", "sector", "value"], [1, "slq", "G", 1]])
    (folder / "table.toml").write_text("year = 1395")
    (folder / "notes.en.md").write_text("Note")
    files = input_files(folder)
    assert {path.resolve() for path in [*folder.iterdir(), *files_read(monkeypatch, folder)]} <= set(
        files.values()
    )
    assert list(input_files(shutil.copytree(folder, tmp_path / "b/q"))) == list(files)


def test_input_files_hold_what_a_shipped_table_lends(tmp_path, monkeypatch):
    accounts = [["sector", "activities", "output"], ["S", "A01..A89", 3e8]]
    folder = make_province(tmp_path / "p", accounts, config=CONFIG + '[study]\nsectors = "isic-sections"')
    shutil.copy(SHIPPED_NATIONAL / "iran-1395/table.csv", folder)
    assert files_read(monkeypatch, folder) <= set(input_files(folder).values())
