"""From files to labelled results, through the public API."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ACCOUNTS, NATIONAL, add_province, edit, write

import reportgen
from reportgen.core.methods import METHODS

SHIPPED = ["ilam", "isfahan", "kermanshah", "kurdistan", "tehran", "yazd"]
WITH_MORE = """\
sector,name_en,output,value_added,employment
A,Farming,30,18,600
B,Industry,10,4,50
C,Services,60,33,300
"""


def test_public_api_is_the_listed_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(reportgen.provinces()) == 31 and set(SHIPPED) < set(reportgen.provinces())
    assert sorted(reportgen.__all__) == [
        *("InputError", "ReportgenError", "Results", "ScenarioResults", "TradeResults"),
        *("compute", "provinces", "trade"),
    ]


def test_three_sectors_by_hand(project):
    # Shares .3, .05, .2. Use of A: 3 + 1 + 0 + 24 = 28; of B: 9 + 2 + 12 + 3 = 26; of C: 1.5 + 1.75 + 9 + 39.
    # Only B falls short, by 16, so 16/26 of its 23 of intermediate use is imported.
    sectors = reportgen.compute("north").sectors
    assert sectors["slq"].tolist() == approx([1.8, 0.3, 1.2])
    assert sectors["exports"].tolist() == approx([2, 0, 8.75])
    assert sectors["imports"].tolist() == approx([0, 16, 0])
    assert sectors["self_sufficiency"].tolist() == approx([1, 10 / 26, 1])
    assert sectors["import_origin"].tolist() == approx([0, 23 * 16 / 26, 0])
    assert sectors["import_direct"].tolist() == approx([0.3 * 16 / 26, 0.2 * 16 / 26, 0.2 * 16 / 26])
    assert sectors["value_added"].tolist() == approx([15, 5, 36])


def test_accounts_of_another_year_are_carried_at_constant_shares(project):
    older = "sector,output,national_output,employment\nA,3,10,7\nB,2,40,8\nC,5,25,9\n"
    sectors = reportgen.compute(add_province(project, "older", older)).sectors
    assert sectors["output"].tolist() == approx([30, 10, 60])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_balances_on_real_data(method):
    if METHODS[method].needs_value_added:
        with pytest.raises(reportgen.InputError, match="value_added column"):
            reportgen.compute("isfahan", method)
        return
    results = reportgen.compute("isfahan", method)
    table, sectors = results.table, results.sectors
    ids = list(sectors.index)
    uses = table.loc[ids].drop(columns=["imports", "output"]).sum(axis=1) - table.loc[ids, "imports"]
    assert uses.tolist() == approx(sectors["output"].tolist(), abs=1e-3)
    assert table[ids].drop(index="output").sum().tolist() == approx(sectors["output"].tolist())
    assert not sectors.isna().any().any()
    absent = sectors.loc["S02"]
    assert (absent["linkage_class"], absent["output_multiplier"], absent["key_frequency"]) == ("absent", 0, 0)


def test_demand_ends_as_value_added_taxes_or_imports():
    sectors = reportgen.compute("kurdistan").sectors
    ends = sectors["value_added_multiplier"] + sectors["tax_multiplier"] + sectors["import_total"]
    assert ends.tolist() == approx([1] * 30)
    assert (sectors["output_multiplier_type2"] > sectors["output_multiplier"]).all()


def test_policy_matrix_sums_to_the_total_coefficient():
    results = reportgen.compute("ilam", sectors="broad-8")
    assert list(results.sectors.index) == [f"B{number}" for number in range(1, 9)]
    assert results.sectors["output"].sum() == approx(reportgen.compute("ilam").sectors["output"].sum())
    assert results.policy("B6").to_numpy().sum() == approx(1000 * results.sectors.loc["B6", "import_total"])


def test_known_value_added_and_employment(project):
    results = reportgen.compute(add_province(project, "rich", WITH_MORE), "charm-ras")
    assert results.sectors["value_added"].tolist() == approx([18, 4, 33])
    jobs = np.array([600 / 30, 50 / 10, 300 / 60]) @ results.leontief.to_numpy()
    assert results.sectors["employment_multiplier"].tolist() == approx(jobs.tolist())


def test_fitted_and_regression_deltas_reach_the_method(project):
    folder = add_province(project, "rich", WITH_MORE, "flq")
    default = reportgen.compute(folder).sectors["output_multiplier"]
    for rule in ("fit", "regression"):
        assert not np.allclose(reportgen.compute(folder, delta=rule).sectors["output_multiplier"], default)
    with pytest.raises(reportgen.InputError, match="needs value added"):
        reportgen.compute("north", "flq", "fit")


def test_row_order_and_units_change_no_result(project):
    header, *rows = ACCOUNTS.replace(",30", ",3").replace(",10", ",1").replace(",60", ",6").splitlines()
    other = add_province(
        project,
        "other",
        "\n".join([header, *reversed(rows)]),
        extra='[national_table]\nunit = "billion rials"\n',
    )
    edit(other / "province.toml", 'unit = "billion rials"\nmethod', 'unit = "billion tomans"\nmethod')
    pd.testing.assert_frame_equal(reportgen.compute(other).sectors, reportgen.compute("north").sectors)


def test_a_table_without_imports_by_product_keeps_charm_out(project):
    folder = add_province(project, "home", method="flq")
    domestic = "row,A,B,C,household,exports\nA,10,20,0,60,10\nB,30,40,60,20,50\nC,5,35,45,185,30\n"
    rows = "imported_inputs,5,5,15\n" + NATIONAL[NATIONAL.index("value_added") :]
    write(project / "national.csv", domestic + rows)
    assert len(reportgen.compute(folder).sectors) == 3
    with pytest.raises(reportgen.InputError, match="imports by product"):
        reportgen.compute(folder, "charm")


def test_impact_adds_up_and_a_zero_shock_changes_nothing():
    results = reportgen.compute("kurdistan")
    assert not results.impact({"S18": 0}).totals.to_numpy().any()
    effect = results.impact({"S18": 100})
    first_two = effect.totals[["direct", "indirect"]].sum(axis=1)
    assert first_two["output"] == approx(100 * results.sectors.loc["S18", "output_multiplier"])
    assert first_two[["value_added", "tax", "imports"]].sum() == approx(100)
    imports = effect.totals.loc["imports", "total"]
    assert effect.sectors["import_origin"].sum() == approx(imports)
    assert effect.sectors["import_destination"].sum() + effect.household_imports == approx(imports)


@pytest.mark.parametrize("provinces", [["tehran", "isfahan"], ["kurdistan", "ilam"], SHIPPED])
def test_trade_adds_up_to_the_nation(provinces):
    trade = reportgen.trade(provinces)
    assert trade.sectors["output"].sum() == approx(23_262_122_763)
    sales = trade.table["", "total"].drop(["abroad", ""], level="region")
    assert sales.tolist() == approx(trade.sectors["output"].tolist(), abs=1e-2)
    inputs = trade.table.iloc[:-1, : len(sales)].sum()
    assert inputs.tolist() == approx(sales.tolist(), abs=1e-2)
    parts = trade.sectors[["local_multiplier", "feedback", "spillover"]].sum(axis=1)
    assert parts.tolist() == approx(trade.sectors["output_multiplier"].tolist())
    assert trade.flows.min() > -1e-3
