"""Scoring ranges and key probabilities, on economies whose truth is known to be a draw."""

from dataclasses import replace

import numpy as np
from core.economies import SMALL_NATION, random_nation
from pytest import approx
from support import DOMESTIC, NATIONAL, add_province, read_rows, run, write

import reportgen
from reportgen.analysis.evaluation.known import KnownTables
from reportgen.analysis.evaluation.ranges import score_ranges, trials
from reportgen.analysis.evaluation.scores import imports_per_unit
from reportgen.core.auto import auto
from reportgen.core.model_error import MEASURED, NO_ERROR, Spread, disturb
from reportgen.core.tables import Region, Settings


def drawn_truth(regions=60):
    random = np.random.default_rng(5)
    nation = replace(random_nation(3, sectors=12), sections=tuple("AABCCCCDFGHK"))
    output = nation.output * random.uniform(0.01, 0.1, (regions, 12))
    table = auto(nation, Region(output), Settings())
    truth = disturb(table, 1, random, True)
    flows = truth.local.rows[:, 0, :, None] * truth.local.matrix * truth.local.columns * output[:, None]
    imported = truth.imported_input_rates[:, 0] * output
    names = tuple(map(str, range(regions)))
    return KnownTables(
        "made up", names, names[:12], nation, output, table.value_added, flows, imported, np.ones(12)
    )


def test_ranges_hold_a_truth_that_errs_as_they_assume_nine_times_in_ten():
    informed, _, broad = trials(drawn_truth())
    score = score_ranges(informed)
    assert (score.multiplier_coverage, score.import_coverage) == approx((0.9, 0.9), abs=0.04)
    assert score.key_likely_true >= 0.8 * score.key_likely > 0
    assert len(broad.known.sectors) == 6 and score_ranges(broad).cases == 360


def test_ranges_that_are_too_narrow_are_found_out():
    narrow = Spread(*(bound / 4 for bound in vars(MEASURED).values()))
    assert score_ranges(trials(drawn_truth())[0], narrow).multiplier_coverage < 0.55


def test_evaluate_and_a_build_treat_imports_known_only_by_buyer_alike(project):
    add_province(project, accounts="sector,output,value_added\nA,30,9\nB,10,7\nC,60,30\n", method="auto")
    assert (project / "national.csv").read_text(encoding="utf-8") == NATIONAL
    write(project / "national.csv", DOMESTIC)
    built = reportgen.compute("north")
    assert built.sectors["value_added"].tolist() == approx([9, 7, 30])
    # Farming's inputs, foreign ones too, grow from 45% to 65% of its output.
    assert built.sectors["import_direct_abroad"]["A"] == approx(0.08 * 65 / 45)

    write(project / "set/national_domestic.csv", DOMESTIC)
    write(project / "set/region_output.csv", "region,A,B,C\nnorth,30,10,60\n")
    write(project / "set/region_value_added.csv", "region,A,B,C\nnorth,9,7,30\n")
    write(project / "set/regions/north/intra_flows.csv", built.local_flows.to_csv())
    shown = run("evaluate", "set", "--out", "scores.csv", "--ranges", "ranges.csv").output
    score = next(row for row in read_rows(project / "scores.csv") if row["value_added"] == "yes")
    assert (score["method"], float(score["multiplier_error"]), float(score["coefficient_error"])) == (
        "auto",
        0,
        0,
    )
    assert read_rows(project / "ranges.csv")[0]["multiplier_coverage"] == "1"
    assert "coverage" in shown and "precision" in shown


def test_imports_known_only_by_buyer_count_in_scores_and_in_ranges():
    # A region that is the whole nation imports only what the nation does: 5, 25 and 20, known by buyer.
    flows, output, unlisted = SMALL_NATION.flows, SMALL_NATION.output, np.array([5.0, 25, 20])
    nation = replace(
        SMALL_NATION, domestic_flows=flows, exports=np.zeros(3), taxes=unlisted, unlisted_imports=unlisted
    )
    known = KnownTables(
        "whole", ("all",), tuple("abc"), nation, output[None], None, flows[None], unlisted[None], np.ones(3)
    )
    (trial,) = trials(known)
    assert imports_per_unit(trial.table)[0] == approx([0.05] * 3)
    assert score_ranges(trial, NO_ERROR).import_coverage == 1
