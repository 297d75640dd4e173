"""The national model: that it balances, agrees with each report, and takes a user's own province."""

import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from support import edit, read_rows, run, write

import reportgen
from reportgen.analysis.country import country_around, whole_country
from reportgen.analysis.estimate import estimate
from reportgen.analysis.partners import partners_of
from reportgen.analysis.report import Report
from reportgen.analysis.trade_error import MEASURED_FILE, trade_error
from reportgen.core.sections import IMMOBILE
from reportgen.errors import InputError
from reportgen.inputs.province import country as locating
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.input_dependencies import input_hashes
from reportgen.resources import SHIPPED_PROVINCES


@pytest.fixture(scope="module")
def country():
    return whole_country()[0]


def run_of(folder, method=None):
    return estimate(load_province(SHIPPED_PROVINCES / folder, with_printed=False), method)


def own_copy(project, slug, name=None):
    """With a fifth more farming than the shipped one."""
    folder = shutil.copytree(SHIPPED_PROVINCES / slug, project / "provinces" / (name or slug))
    accounts = pd.read_csv(folder / "accounts.csv")
    accounts.loc[0, ["output", "output_low", "output_high"]] *= 1.2
    accounts.to_csv(folder / "accounts.csv", index=False)
    return folder


def test_the_regions_add_up_to_the_national_table(country):
    model, nation = country.model, country.model.nation
    assert model.output.shape == (32, 89)
    for ours, national in (
        (model.output, nation.output),
        (model.regions.flows, nation.flows),
        (model.regions.final_demand.sum(-1), nation.final_demand.sum(-1)),
        (model.foreign_exports, nation.exports - model.re_exports),
        (model.foreign_imports, nation.imports - model.re_exports),
    ):
        assert np.abs(ours.sum(0) - national).sum() < 1e-4 * np.abs(national).sum()
    assert country.discrepancy < 1e-3 and model.trade.min() > -1e-6


def test_what_does_not_travel_is_not_traded(country):
    nation, between_provinces = country.model.nation, country.model.trade[:-1, :-1].sum((0, 1))
    piped_or_hauled = nation.within("E")
    assert (between_provinces / nation.output)[nation.within(IMMOBILE) & ~piped_or_hauled].max() < 1e-3


def test_trade_falls_with_distance(country):
    slugs = [place.slug for place in country.places]
    west, east = slugs.index("west-azerbaijan"), slugs.index("south-khorasan")
    near_west, near_east = slugs.index("east-azerbaijan"), slugs.index("razavi-khorasan")
    trade = country.model.trade.sum(-1)
    assert (
        trade[near_west, west] / trade[near_east, west] > 3 * trade[near_west, east] / trade[near_east, east]
    )


def test_distance_is_used_because_it_won():
    errors = pd.read_csv(MEASURED_FILE).groupby("rule")[["flows", "suppliers", "customers"]].mean()
    assert (errors.loc["distance"] < errors.loc["distance_free"]).all()
    assert 0 < trade_error().least < trade_error().most < 1


def test_the_published_table_balances_and_names_only_shared_lines(country):
    trade = country.trade()
    table, count = trade.table, 32 * len(trade.sectors)
    output = table.loc["", "output"].to_numpy()[:count]
    assert_allclose(table["", "total"].to_numpy()[:count], output, atol=1e-4)
    assert_allclose(table.iloc[:-1, :count].sum().to_numpy(), output, atol=1e-4)
    lines = [set(line.sector.activities) for province in country.provinces for line in province.lines]
    assert all(any(line <= set(sector.activities) for sector in trade.sectors) for line in lines)


@pytest.mark.parametrize("slug", ["fars", "ilam"])
def test_a_province_has_the_imports_and_the_value_added_of_its_own_report(country, slug):
    report = Report.of(SHIPPED_PROVINCES / slug)
    own, linked = report.results, country.trade().results.loc[slug]
    partners = partners_of(report.estimate)
    bought = own["imports_provinces"].sum()
    assert linked["interregional_imports"].sum() == approx(bought) == partners.purchases.with_provinces
    assert linked["foreign_imports"].sum() == approx(own["imports_abroad"].sum()) == partners.purchases.abroad
    for side in (partners.purchases, partners.sales):
        assert len(side.partners) == 30
        assert sum(one.share for one in side.partners) + side.unassigned == approx(1)
    for sector, landing in partners.by_sector.items():
        assert landing.here == approx(own["value_added_multiplier"][sector])
        assert landing.abroad >= own["import_total_abroad"][sector]
        passed_on = landing.elsewhere + landing.feedback + landing.abroad - own["import_total_abroad"][sector]
        assert passed_on == approx(own["import_total_provinces"][sector], abs=0.02)  # but for net taxes


def test_there_is_no_model_outside_iran_or_for_another_method(project):
    assert partners_of(estimate(load_province(project / "provinces/north"), "auto")) is None
    assert country_around(run_of("fars", "flq")) is None


def test_a_page_takes_the_users_folder_and_no_sibling(project):
    mine = run_of(own_copy(project, "fars", "my-fars"))
    write(project / "provinces/yazd/province.toml", "broken")
    around = country_around(mine)
    assert [p.slug for p in around.provinces if p.folder.parent != SHIPPED_PROVINCES] == ["my-fars"]
    assert len(around.provinces) == 31 and around.discrepancy > 1e-3
    bought = mine.table.imports.sum() - mine.table.abroad.flows.sum() - mine.table.abroad.final.sum()
    assert around.model.trade[:, around.provinces.index(mine.province)].sum() == approx(bought)


def test_a_changed_or_broken_shipped_folder_is_noticed_and_blocks_nothing(tmp_path, monkeypatch):
    changed = own_copy(tmp_path, "qom")
    shipped = locating.shipped_folder
    for module in ("inputs.province.country", "analysis.country"):
        monkeypatch.setattr(
            f"reportgen.{module}.shipped_folder", lambda p: changed if p.slug == "qom" else shipped(p)
        )
    before = input_hashes(SHIPPED_PROVINCES / "fars")
    assert not partners_of(run_of("fars")).left_out
    write(changed / "accounts.csv", "nothing,useful\n")
    assert input_hashes(SHIPPED_PROVINCES / "fars") != before
    partners = partners_of(run_of("fars"))
    assert [place.slug for place in partners.left_out] == ["qom"] and len(partners.sales.partners) == 29


def test_trade_all_uses_the_projects_own_provinces_and_says_so(project):
    edit(own_copy(project, "fars", "my-fars") / "province.toml", "format = 1", 'format = 1\nmethod = "flq"')
    said = run("trade", "--all", "-o", "out").output
    assert "these of ./provinces are used: my-fars" in said and "unlike the reports of: my-fars" in said
    rows = read_rows(project / "out/regions.csv")
    regions = {row["region"] for row in rows}
    assert len(regions) == 32 and {"my-fars", "rest"} <= regions and list(rows[0])[-1] == "discrepancy"
    assert {path.name for path in (project / "out").iterdir()} >= {"flows.csv", "multiregional.xlsx"}


def test_trade_all_refuses_what_it_cannot_do(project):
    assert "not both" in run("trade", "--all", "-p", "fars", "-o", "out", status=2).output
    assert "split Mining" in run("trade", "--all", "--sectors", "broad-8", "-o", "finer").output
    own_copy(project, "fars", "fars-a"), own_copy(project, "fars", "fars-b")
    with pytest.raises(InputError, match="Rename the one to use as fars"):
        whole_country()
    assert not (project / "out").exists()


def test_named_provinces_trade_on_their_studies_accounts_only_if_all_have_one(project):
    assert "studies' accounts, for 1390" in run("trade", "-p", "tehran", "-p", "isfahan", "-o", "a").output
    assert "studies' accounts" not in run("trade", "-p", "tehran", "-p", "qom", "-o", "b").output
    qom, tehran = (
        sum(float(row["output"]) for row in read_rows(project / "b/regions.csv") if row["region"] == slug)
        for slug in ("qom", "tehran")
    )
    assert [qom, tehran] == approx(
        [reportgen.compute(slug, "charm").sectors["output"].sum() for slug in ("qom", "tehran")]
    )
