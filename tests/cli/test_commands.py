import json
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import openpyxl
import pytest
from pytest import approx
from support import ACCOUNTS, add_province, contents, edit, read_rows, run, run_apart, write

PROMISED_COLUMNS = {
    *("sector", "name_en", "name_fa", "output", "slq", "exports", "imports", "self_sufficiency"),
    *("import_origin", "import_destination", "import_direct", "import_total", "output_multiplier"),
    *("backward", "forward", "linkage_class"),
}


def test_compute_writes_the_promised_files(project):
    result = run("compute", "--province", "کردستان", "--method", "flq", "--delta", "۰٫۳", "--out", "out")
    assert "Kurdistan: 30 sectors, FLQ, delta 0.3" in result.stdout
    assert (project / "out/sectors.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = read_rows(project / "out/sectors.csv")
    assert len(rows) == 30 and set(rows[0]) >= PROMISED_COLUMNS
    # The study is still checked by its own method.
    assert {row["method"] for row in read_rows(project / "out/checks.csv")} == {"charm"}
    manifest = json.loads((project / "out/manifest.json").read_bytes())
    assert (manifest["settings"]["method"], manifest["settings"]["delta"]) == ("flq", 0.3)
    sheet = openpyxl.load_workbook(project / "out/tables.xlsx")["sectors"]
    assert (sheet["C2"].value, sheet["D2"].value) == (rows[0]["name_fa"], approx(float(rows[0]["output"])))


def test_compute_will_not_overwrite_an_input(project):
    folder = add_province(project, "grouped", extra='sectors = "sectors.csv"\n')
    write(folder / "sectors.csv", "sector,activities\nG,A..B\nS,C\n")
    before = contents(folder)
    assert "is an input" in run("compute", "-p", "grouped", "--out", folder, status=1).stderr
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["trade", "-p", "north", "-p", "south"], "regions.csv"),
        (["impact", "-p", "north", "--shock", "shock.csv"], "impact-sectors.csv"),
    ],
)
def test_a_grouping_given_with_sectors_is_not_overwritten(project, arguments, name):
    add_province(project, "south")
    write(project / "shock.csv", "sector,amount\nG,5\n")
    grouping = write(project / "out" / name, "sector,activities\nG,A..B\nS,C\n")
    before = grouping.read_bytes()
    assert "is an input" in run(*arguments, "--sectors", grouping, "--out", "out", status=1).stderr
    assert grouping.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["compute", "-p", "kurdstan", "-o", "out"], 1, "kurdistan"),
        (["compute", "-p", "north", "--method", "charn", "-o", "out"], 2, "charm"),
        (["compute", "-p", "north", "--delta", "7", "-o", "out"], 2, "0.999"),
        (["compute", "-p", "north", "--method", "charm-ras", "-o", "out"], 1, "value_added"),
        (["compute", "-p", "north", "-o", "national.csv"], 1, "cannot be written"),
        (["trade", "-p", "north", "-o", "out"], 2, "twice"),
        (["trade", "-p", "north", "-p", "ilam", "-o", "out"], 1, "one national table"),
        (["impact", "-p", "north", "--shock", "missing.csv"], 1, "missing.csv"),
        (["serve"], 1, "reportgen build"),
    ],
)
def test_bad_use_is_explained(project, arguments, status, message):
    assert message in run(*arguments, status=status).stderr
    assert not (project / "out").exists()


def test_provinces_that_outgrow_the_nation_cannot_trade(project):
    for slug in ("east", "west"):
        add_province(project, slug, ACCOUNTS.replace(",30", ",60"))
    assert "sector A (Farming)" in run("trade", "-p", "east", "-p", "west", "-o", "out", status=1).stderr


def test_trade_writes_flows_and_a_workbook(project):
    run("trade", "-p", "tehran", "-p", "isfahan", "-o", "out")
    flows = read_rows(project / "out/flows.csv")
    assert len(flows) == 4 * 3 * 9
    sheet = openpyxl.load_workbook(project / "out/multiregional.xlsx")["multiregional"]
    assert [sheet[cell].value for cell in ("A3", "B3", "C1", "C2")] == ["tehran", "S01", "tehran", "S01"]


def test_strict_check_fails_below_the_recorded_verdict(project):
    extra = '[study.indicators]\nslq = { expect = "reproduced" }\n'
    folder = add_province(project, extra=extra, published="1,slq,A,1.8\n1,slq,B,0.3\n1,slq,C,1.2\n")
    assert "reproduced" in run("check", "--strict", "--details").stdout
    edit(folder / "accounts.csv", ",30", ",35")
    run("check")
    assert "slq: consistent, but config expects reproduced" in run("check", "--strict", status=1).stderr


def test_shipped_provinces_meet_their_recorded_verdicts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "Against Shadabfar and Bazzazan (2018): differs" in run("check", "--strict").stdout


def test_impact_reads_names_and_persian_digits(project):
    write(project / "shock.csv", "sector;amount\nكشاورزي;۶۰\nA;۴۰\n")
    run("impact", "-p", "north", "--shock", "shock.csv", "-o", "out")
    assert float(read_rows(project / "out/impact.csv")[0]["direct"]) == 100
    write(project / "shock.csv", "sector,amount\nFarmin,1\n")
    assert "Farming" in run("impact", "-p", "north", "--shock", "shock.csv", status=1).stderr
    write(project / "shock.csv", "sector,amount\nS02,1\n")
    assert "no output" in run("impact", "-p", "isfahan", "--shock", "shock.csv", status=1).stderr


@pytest.mark.parametrize("arguments", [["--help"], ["list"], ["compute", "-p", "north", "-o", "out"]])
def test_light_commands_import_no_rendering_library(project, arguments):
    imported = run_apart(project, *arguments, python=["-X", "importtime"]).stderr
    assert "click" in imported
    assert not re.search(r"\| +(altair|vl_convert|weasyprint|jinja2|ziamath|uharfbuzz)\b", imported)


def test_persian_survives_a_console_without_it(project):
    assert "کردستان" in run_apart(project, "list", PYTHONIOENCODING="cp1252").stdout


def test_doctor_reports_how_pdfs_are_made(project, monkeypatch):
    assert "through weasyprint" in run("doctor").stdout
    monkeypatch.setenv("REPORTGEN_PDF", "none")
    assert "install Edge, Chrome or Chromium" in run("doctor").stdout


def test_serve_shows_the_site(project):
    write(project / "site/index.html", "hello")
    command = [sys.executable, "-m", "reportgen", "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
            assert build_opener(ProxyHandler({})).open(address, timeout=10).read() == b"hello"
        finally:
            server.terminate()
