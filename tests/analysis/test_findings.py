"""The draws, and what is allowed to become a headline."""

import pandas as pd
import pytest
from pytest import approx
from support import add_province

from reportgen.analysis.report import Report
from reportgen.inputs.province.locate import find_province

ONLY_OWN_METHOD = "[uncertainty]\nmethods = []\n"
RANGED = "sector,output,output_low,output_high\nA,30,20,40\nB,10,,\nC,{services},,\n"


def test_draws_are_seeded(project):
    first, again = (Report.of(find_province("kurdistan")) for _ in range(2))
    assert first.draws.count == 1000
    pd.testing.assert_frame_equal(first.results, again.results)


def test_the_models_error_leaves_a_range_where_the_accounts_have_none(project):
    economy = Report.of(add_province(project, "sure", method="auto")).findings.economy
    assert economy["output"].low == economy["output"].value == economy["output"].high
    for name in ("import_share", "mean_multiplier"):
        assert economy[name].low < economy[name].value < economy[name].high
        assert economy[name].median == approx(economy[name].value, rel=0.03)


@pytest.mark.parametrize("slug", ["ilam", "isfahan", "kermanshah", "kurdistan", "tehran", "yazd"])
def test_even_a_papers_method_on_skewed_ranges_lies_inside_its_range(slug):
    report = Report.of(find_province(slug), as_published=True)
    results = report.results[report.results["output"] > 0]
    assert all(figure.low <= figure.value <= figure.high for figure in report.findings.economy.values())
    for name in ("output", "import_direct", "import_total", "output_multiplier"):
        assert results[name].between(results[f"{name}_lower"], results[f"{name}_upper"]).all(), name


def test_key_probability_is_the_best_methods_whatever_the_report_uses():
    best, other = (Report.of(find_province("yazd"), method).results for method in ("auto", "flq"))
    assert other["key_probability"].tolist() == approx(best["key_probability"].tolist(), abs=0.08)
    assert best["key_probability"].equals(best["key_frequency"])


def test_interval_of_a_symmetric_range_by_hand(project):
    # Triangular on 20..40: the 5th percentile is 20 + sqrt(.05 * 20 * 10) = 23.16.
    accounts = RANGED.format(services=60)
    output = Report.of(add_province(project, "wide", accounts, extra=ONLY_OWN_METHOD)).findings.economy[
        "output"
    ]
    assert (output.low, output.value, output.high) == approx((93.16, 100, 106.84), abs=0.7)


def test_a_close_race_is_a_toss_up_and_a_clear_one_is_not(project):
    close = Report.of(add_province(project, "close", RANGED.format(services=30.1)))
    clear = Report.of(add_province(project, "clear", RANGED.format(services=60)))
    assert close.findings.rankings["output"].toss_up and not clear.findings.rankings["output"].toss_up


def test_a_line_with_a_caveat_is_never_a_headline_and_dwarfs_no_chart():
    report = Report.of(find_province("kurdistan"))
    assert report.results["slq"].idxmax() == "S29"
    assert "S29" not in [sector.id for sector in report.findings.rankings["slq"].sectors]
    assert "S29" not in [ranking.leader.id for ranking in report.findings.rankings.values() if ranking.leader]


def test_substitution_is_advised_only_where_there_is_a_base():
    report = Report.of(find_province("kurdistan"))
    assert report.results.nlargest(3, "substitution_gain")["no_base"].any()
    ranked = [sector.id for sector in report.findings.rankings["substitution_gain"].sectors]
    assert ranked and not report.results.loc[ranked, "no_base"].any()


def test_finer_sectors_keep_their_lines_caveat_and_say_that_they_are_split():
    report = Report.of(find_province("kurdistan"), sectors="regional-accounts-73")
    assert [sector.id for sector in report.estimate.sectors if sector.note] == ["R73"]
    assert "split_lines" in [notice.code for notice in report.notices]
