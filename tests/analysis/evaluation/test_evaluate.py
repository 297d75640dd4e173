"""`reportgen evaluate` on made-up data sets whose scores are known."""

import csv
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from core.economies import SMALL_NATION, close

from reportgen.analysis.evaluation.reading import read_data_set
from reportgen.analysis.evaluation.scores import Run, evaluate
from reportgen.cli import cli
from reportgen.core.methods import METHODS
from reportgen.core.tables import KnownTrade, Region, Settings

SECTORS = ["farms", "mills", "shops"]
REGIONS = ["north", "south"]
OUTPUT = np.array([[60.0, 100, 40], [40, 400, 360]])
TRUE_DELTA = 0.237


def save(path, values, rows, columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(values, rows, columns).rename_axis("row").to_csv(path, encoding="utf-8")


def edit(path, change):
    change(pd.read_csv(path, index_col=0)).to_csv(path, encoding="utf-8")


@pytest.fixture
def folder(tmp_path):
    """Two regions that make up the nation, whose true tables are FLQ's."""
    folder, nation = tmp_path / "sets" / "utopia", SMALL_NATION
    sales = np.column_stack([nation.flows, nation.final_demand, nation.exports, nation.imports])
    below = np.pad([nation.value_added, nation.output], ((0, 0), (0, 4)), constant_values=np.nan)
    columns = [*SECTORS, "household", "investment", "exports", "imports"]
    save(folder / "national.csv", np.vstack([sales, below]), [*SECTORS, "value_added", "output"], columns)
    truth = METHODS["flq"].estimate(nation, Region(OUTPUT), Settings(delta=TRUE_DELTA))
    save(folder / "region_output.csv", OUTPUT, REGIONS, SECTORS)
    save(folder / "region_value_added.csv", truth.value_added + truth.taxes, REGIONS, SECTORS)
    for name, flows in zip(REGIONS, truth.local_flows, strict=True):
        save(folder / "regions" / name / "intra_flows.csv", flows, SECTORS, SECTORS)
    return folder


@pytest.fixture
def domestic_only(tmp_path):
    """The nation's coefficients are [[.5, 0], [0, .2]], and the region's [[.2, 0], [0, .36]]."""
    folder, sectors, gap = tmp_path / "sets" / "=island", ["a", "b"], np.nan
    values = [[50, 0, 40, 10], [0, 20, 70, 10], [10, 20, gap, gap], [40, 60, gap, gap], [100, 100, gap, gap]]
    rows = [*sectors, "imported_inputs", "value_added", "output"]
    save(folder / "national_domestic.csv", values, rows, [*sectors, "household", "exports"])
    save(folder / "region_output.csv", [[10, 25]], ["isle"], sectors)
    save(folder / "regions/isle/intra_flows.csv", [[2, 0], [0, 9]], sectors, sectors)
    by_buyer = ["interregional_inputs_by_buyer", "foreign_inputs_by_buyer"]
    save(folder / "regions/isle/trade.csv", [[3, 1], [1, 1.5]], sectors, by_buyer)
    return folder


def scores(folder):
    return {each.run: each for each in evaluate(read_data_set(folder)).scores}


def errors(folder):
    return [each.multiplier_error for each in scores(folder).values()]


def invoke(*arguments):
    return CliRunner().invoke(cli, ["evaluate", *map(str, arguments)])


def test_scores_by_hand(domestic_only):
    score = scores(domestic_only)[Run("national")]
    # Multipliers [2, 1.25] against [1.25, 1.5625] are off by +60% and -20%.
    close([score.multiplier_error, score.multiplier_bias], [0.4, 0.2])
    close(score.coefficient_error, (0.3 + 0.16) / 0.56)
    # Imported inputs [.1, .2] against [.4, .1].
    close([score.import_error, score.import_bias], [0.4 / 0.5, -0.2 / 0.5])
    assert (score.key_found, score.key_true, score.key_named) == (0, 1, 1)


def test_the_delta_that_made_the_tables_is_found_and_scores_perfectly(folder):
    score = scores(folder)[Run("flq", TRUE_DELTA, best_delta=True)]
    close([score.multiplier_error, score.coefficient_error], 0)
    assert score.key_found == score.key_true == score.key_named > 0


def test_every_method_is_scored_or_has_a_reason(folder, domestic_only):
    for each, skipped in ((folder, set()), (domestic_only, {"cb", "charm", "charm-2region", "charm-ras"})):
        evaluation = evaluate(read_data_set(each))
        assert set(evaluation.skipped) == skipped | {"sflq"}
        assert {s.run.method for s in evaluation.scores} == {"national", *METHODS} - set(evaluation.skipped)


def test_true_imported_inputs_are_what_value_added_and_local_inputs_leave(folder):
    known = read_data_set(folder)
    # The north's inputs are [24, 40, 20] from all sources.
    close(known.imported_inputs[0] + known.local_flows[0].sum(0), [24, 40, 20])


def test_value_added_is_scored_apart_where_it_matters(folder):
    assert {Run("auto", value_added=True), Run("auto", value_added=False), Run("slq")} <= set(scores(folder))
    (folder / "region_value_added.csv").unlink()
    without = scores(folder)
    assert not any(run.value_added for run in without)
    assert without[Run("auto", value_added=False)].import_error is None


def test_auto_is_also_scored_with_the_true_trade_known(folder, tmp_path):
    # The true tables are auto's own, given trade that it would not have guessed.
    nation = replace(SMALL_NATION, sections=tuple("ACG"))
    guess = METHODS["auto"].estimate(nation, Region(OUTPUT), Settings())
    told = KnownTrade(np.eye(3), guess.exports * 0.9, guess.imports * 0.8, np.full(3, np.nan))
    truth = METHODS["auto"].estimate(nation, Region(OUTPUT, known_trade=told), Settings())
    save(folder / "region_value_added.csv", truth.value_added, REGIONS, SECTORS)
    columns = ["exports_interregional", "exports_foreign", "imports_interregional", "imports_foreign"]
    for place, name in enumerate(REGIONS):
        trade = np.outer(truth.exports[place], [0.7, 0.3, 0, 0]) + np.outer(
            truth.imports[place], [0, 0, 0.4, 0.6]
        )
        save(folder / "regions" / name / "trade.csv", trade, SECTORS, columns)
        save(folder / "regions" / name / "intra_flows.csv", truth.local_flows[place], SECTORS, SECTORS)
    assert list(read_data_set(folder).trade_cases) == ["all trade"]  # without sections, no goods are known
    save(folder / "sectors.csv", {"sector": SECTORS, "isic_section": list("ACG")}, None, None)
    known = read_data_set(folder)
    given = known.region(True, known.trade_cases["goods exports"]).known_trade
    close(given.exports, truth.exports[:, :2])
    assert np.isnan(given.imports).all()
    given = known.region(True, known.trade_cases["goods local share"]).known_trade
    close(given.local_share, truth.self_sufficiency[:, :2])
    given = (
        replace(known, to_national=np.full(3, 2.0)).region(True, known.trade_cases["all trade"]).known_trade
    )
    close([given.exports, given.imports], [2 * truth.exports, 2 * truth.imports])

    result = invoke(folder, "--out", tmp_path / "scores.csv", "--ranges", tmp_path / "ranges.csv")
    assert "auto +VA +goods trade" in result.stdout
    rows = pd.read_csv(tmp_path / "scores.csv").query("method == 'auto' and value_added != 'no'")
    assert rows.columns[-1] == "known_trade"
    error = rows.fillna({"known_trade": "nothing"}).set_index("known_trade")["multiplier_error"]
    assert 0 == error["all trade"] < error["goods trade"] < error["nothing"]
    width = pd.read_csv(tmp_path / "ranges.csv", index_col="accounts")["multiplier_width"]
    assert width["all trade"] < width["goods trade"] < width["value added"]


def test_files_are_matched_by_label_and_totals_are_ignored(folder):
    before = errors(folder)
    for path in folder.rglob("*.csv"):
        if path.stem != "region_output":
            edit(path, lambda frame: frame.iloc[::-1, ::-1])
        edit(path, lambda frame: pd.concat([frame, frame.sum().to_frame("Total").T]).assign(total=1))
    close(errors(folder), before)


def test_workbooks_and_untidy_text_give_the_same_scores(folder):
    before = errors(folder)
    national, output = folder / "national.csv", folder / "region_output.csv"
    pd.read_csv(national).to_excel(national.with_suffix(".xlsx"), index=False, startrow=2, startcol=1)
    national.unlink()
    text = "Output by region\n;Farms;Mills;Shops\nNorth;۶۰;100,0;40\nSouth;40;400;360\nSource: made up;\n"
    output.write_text(text, encoding="utf-16")
    close(errors(folder), before)


def test_regions_that_cover_the_nation_are_carried_to_it_by_shares(folder):
    before = errors(folder)
    for path in folder.rglob("*.csv"):
        if path.stem != "national":
            edit(path, lambda frame: frame * 1000)
    close(errors(folder), before)


def test_an_absent_sector_and_a_region_without_a_table_are_left_out(folder):
    shutil.rmtree(folder / "regions" / "south")
    for name in ("region_output", "region_value_added"):
        edit(folder / f"{name}.csv", lambda frame: frame.assign(shops=[0, frame.shops["south"]]))
    edit(folder / "regions/north/intra_flows.csv", lambda frame: frame.assign(shops=0).mul([1, 1, 0], axis=0))
    known = read_data_set(folder)
    assert known.present.tolist() == [[True, True, False]]
    assert "south" in known.notes[-1]
    assert np.isfinite(errors(folder)).all()


def test_the_command_scores_a_folder_of_data_sets(folder, domestic_only, tmp_path):
    out = tmp_path / "new" / "scores.csv"
    result = invoke(folder.parent, "--out", out)
    assert result.exit_code == 0
    assert "utopia: 2 regions, 3 sectors" in result.stdout
    assert "flq 0.237 (best delta)" in result.stdout
    assert "needs national imports by product" in result.stderr
    with out.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["dataset"] for row in rows} == {"utopia", "'=island"}
    assert (rows[0]["method"], rows[0]["multiplier_error"]) == ("national", "0.4")


def test_an_unbalanced_national_table_is_pointed_out(folder):
    edit(folder / "national.csv", lambda frame: frame.assign(imports=-frame.imports))
    assert "imports are positive" in invoke(folder).stderr


FLOWS = "regions/north/intra_flows.csv"


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        (FLOWS, lambda frame: frame.rename(index={"mills": "mils"}), 'Did you mean "mils"?'),
        (FLOWS, lambda frame: frame.rename(index={"mills": "farms"}), 'two rows are labelled "farms"'),
        (FLOWS, lambda frame: frame.assign(mills="n/a"), 'cell C2: "n/a" is not a number'),
        (FLOWS, lambda frame: frame * 1000, "not productive"),
        (FLOWS, lambda frame: frame[:0], "needs a header, and rows"),
        ("region_output.csv", lambda frame: frame.assign(shops=-1), "cell D2: output is negative"),
        ("region_output.csv", lambda frame: frame.mul([0, 1], axis=0), "zero in every sector"),
        ("region_output.csv", lambda frame: frame.drop(columns="shops"), "region_output lacks: shops"),
        ("region_output.csv", lambda frame: frame.drop("south"), "no row for south"),
        ("region_output.csv", lambda frame: frame.drop("south") * 1000, "one unit"),
        ("region_value_added.csv", lambda frame: frame * 10, "value added exceeds output"),
        ("national.csv", lambda frame: frame.drop(columns="imports"), 'no column is labelled "imports"'),
    ],
)
def test_bad_input_is_named(folder, name, change, message):
    edit(folder / name, change)
    result = invoke(folder)
    assert result.exit_code == 1
    assert message in result.stderr
    assert name.split("/")[-1].removesuffix(".csv") in result.stderr


@pytest.mark.parametrize("name", ["national.csv", "region_output.csv", FLOWS])
def test_a_missing_file_is_named(folder, name):
    (folder / name).unlink()
    result = invoke(folder)
    assert result.exit_code == 1
    assert f"{folder / name}: file not found" in result.stderr


def test_a_folder_without_data_and_an_unwritable_file_are_refused(folder, tmp_path):
    for arguments, message in (
        ([tmp_path / "nowhere"], "cannot be read as a folder"),
        ([folder / "regions"], "holds no data set"),
        ([folder, "--out", folder / "national.csv" / "scores.csv"], "cannot be written"),
    ):
        result = invoke(*arguments)
        assert result.exit_code == 1
        assert message in result.stderr


@pytest.mark.parametrize(
    ("option", "name"), [("--out", "national.csv"), ("--ranges", "regions/north/intra_flows.csv")]
)
def test_scores_do_not_overwrite_a_file_of_the_data_set(folder, option, name):
    before = (folder / name).read_bytes()
    assert "is an input" in invoke(folder.parent, option, folder / name).stderr
    assert (folder / name).read_bytes() == before
