"""What lies around a province: the site's config, links in a served site, and folders not yet filled in."""

import shutil
import threading
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
from support import add_province, run, write

from reportgen.build.preview import HOST, preview_server
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.locate import all_provinces, find_province
from reportgen.inputs.site import read_site
from reportgen.resources import SHIPPED_PROVINCES


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('publisher = "x', "reportgen.toml is not valid TOML"),
        ('logo = "absent.png"', "is not a picture here"),
        ("[money]\nyear = 1380", "money.year is 1380"),
    ],
)
def test_check_reports_what_build_would_refuse_in_the_sites_config(config, message):
    add_province(Path())
    write(Path("reportgen.toml"), config)
    assert message in run("check", status=1).stderr


@pytest.mark.parametrize(("typed", "meant"), [("RIALS", "rials"), ("ریال", "rials"), ("تومان", "tomans")])
def test_currency_and_year_as_people_type_them(typed, meant):
    write(Path("reportgen.toml"), f'[money]\ncurrency = "{typed}"\nyear = "۱٬۴۰۲"')
    assert (read_site(Path()).money.currency, read_site(Path()).money.year) == (meant, 1402)


@pytest.mark.parametrize("is_watched", [False, True])
def test_nothing_outside_the_site_is_served(is_watched):
    write(Path("site/index.html"), "hello")
    write(Path("outside/index.html"), "private")
    Path("site/inner").mkdir()
    links = {"link.html": "../outside/index.html", "folder": "../outside", "same.html": "index.html"}
    try:
        for link, target in (links | {"inner/index.html": "../../outside/index.html"}).items():
            Path("site", link).symlink_to(target)
    except OSError:
        pytest.skip("this system does not let a user make links")
    watcher = SimpleNamespace(out=Path("site"), building=False, error="") if is_watched else None
    expected = dict.fromkeys(["/link.html", "/folder/", "/folder/index.html", "/inner/", "/%00"], 404)
    expected |= {"/": 200, "/same.html": 200}
    with preview_server(Path("site"), 0, watcher) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        found = {}
        for address in expected:
            connection = HTTPConnection(HOST, server.server_port, timeout=10)
            connection.request("GET", address)
            found[address] = connection.getresponse().status
            connection.close()
        server.shutdown()
    assert found == expected


def test_a_folder_hides_the_shipped_province_only_once_it_is_filled_in():
    run("init", "گیلان", "--sectors", "broad-8", "--year", "1,395")
    assert find_province("گیلان") == find_province("gilan") == SHIPPED_PROVINCES / "gilan"
    assert len(all_provinces()) == 31
    assert "output column is empty" in run("list").stderr
    book = openpyxl.load_workbook("provinces/gilan/accounts.xlsx")
    book["accounts"]["E2"] = 5
    book.save("provinces/gilan/accounts.xlsx")
    assert [find_province("gilan")] == all_provinces() == [Path("provinces/gilan").absolute()]


def test_in_a_checkout_the_shipped_province_serves_until_then():
    before = load_province(shutil.copytree(SHIPPED_PROVINCES / "gilan", Path("provinces/gilan")))
    run("init", "گیلان")
    assert [load_province(folder).lines for folder in all_provinces()] == [before.lines]


def test_an_unfilled_region_that_is_not_shipped_says_what_it_lacks():
    run("init", "Kish", "--name-fa", "کیش")
    assert "output column is empty" in run("check", "--province", "kish", status=1).stderr
