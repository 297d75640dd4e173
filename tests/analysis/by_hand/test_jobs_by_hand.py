"""Jobs, the other measures, and their columns in the results."""

from math import exp, hypot, log

import pandas as pd
import pytest
from analysis.by_hand.economies import F, H, M, array, line, nation_without_inputs, profile, province, sector
from pytest import approx

from reportgen.analysis import jobs
from reportgen.analysis.estimate import estimate
from reportgen.analysis.report import Report
from reportgen.analysis.results import _job_ranges
from reportgen.core.jobs import workers_by_activity
from reportgen.inputs import statistics
from reportgen.inputs.model import Quantity

# At the time of the labour survey the nation's 1,000 workers were divided as this province's are.
PROFILE = profile(census_share=0.1, labour_shares={"agriculture": 0.4, "industry": 0.4, "services": 0.2})


@pytest.fixture(autouse=True)
def made_up_statistics(monkeypatch):
    """The nation has 200 farmers, 300 factory workers, 100 builders and 400 hotel workers."""
    everyone = {"all": profile(workers=1000, labour_shares=PROFILE.labour_shares)}
    errors = {"factor_for_group": 1.5, "factor_for_activity": 2}
    monkeypatch.setattr(statistics, "national_workers", lambda: {"A1": 200, "C1": 300, "F1": 100, "I1": 400})
    monkeypatch.setattr(statistics, "profiles", lambda: everyone)
    monkeypatch.setattr(statistics, "employment_groups", tuple)
    measured = dict.fromkeys(jobs.GROUPS, errors) | {jobs.ALL_GROUPS: errors | {"factor_for_activity": 1.8}}
    monkeypatch.setattr(jobs, "measured_errors", lambda: measured)
    monkeypatch.setattr("reportgen.analysis.results.measured_errors", lambda: measured)


def modelled():
    """Farms, two kinds of factory, builders and hotels."""
    national = nation_without_inputs(F="A", M="C", S="C", B="F", H="I")
    lines = map(line, "FMSBH", (100, 512, 0.5, 20, 100))
    return province(*lines, national=national, profile=PROFILE)


def test_workers_follow_output_less_than_in_proportion():
    # 1,024 times the share of output gives 1024^0.3 = 8 times the weight.
    assert workers_by_activity(100, array(1, 2, 5), array(0.512, 0.0005, 0)) == approx([80, 20, 0])


def test_modelled_workers_and_the_jobs_of_new_output():
    # Since the survey, farming has halved and services have doubled: the 100 workers are 20, 40 and 40.
    # Builders are a tenth of the nation's, as the people were. The other 30 in industry are shared 8 to 1.
    measure = estimate(modelled()).measures["employment"]
    assert measure.amounts == approx([20, 30 * 8 / 9, 30 / 9, 10, 40])
    # The nation's rates are 0.2, 0.15, 0.15, 0.1 and 0.4, and new output stays within 1.8 times of them.
    assert measure.rates == approx([0.2, 0.15 / 1.8, 0.15 * 1.8, 0.1 * 1.8, 0.4])


@pytest.mark.parametrize(("official", "millers"), [(PROFILE, 140 * 0.3 / 0.7), (None, 70)])
def test_a_users_count_is_shared_by_national_job_rates_where_they_are_known(official, millers):
    place = province(line(F, 50, employment=30), line("MH", 200, employment=140), profile=official)
    run = estimate(place, sectors=(F, M, H))
    assert run.counts["employment"] == approx([30, millers, 140 - millers])
    assert run.rates["employment"] == approx([0.6, millers / 100, (140 - millers) / 100])
    assert run.job_range == (1, 1)


def test_new_output_in_an_empty_line_employs_at_the_nations_rate():
    place = province(line(F, 0, employment=0), line("MH", 200, employment=140), profile=PROFILE)
    assert estimate(place).activity_rates["employment"] == approx([0.2, 0.6, 0.8])


def test_a_whole_group_has_the_smaller_error_and_a_count_has_none():
    def factors(*groups):
        return jobs.error_factors(tuple(map(sector, groups)), modelled())

    assert factors("F", "M", "S", "BH") == approx([1.5, 2, 2, 1.5])
    assert factors("F", "MS", "BH") == approx([1.5, 1.5, 1.5])
    # Farmers are 200 of these 350 workers in the nation, and the factories of one kind the rest.
    assert factors("FM", "S", "BH")[0] == approx(1.5 ** (200 / 350) * 2 ** (150 / 350))
    assert jobs.error_factors((F,), province(line("FMH", 9, employment=5), profile=PROFILE)) == approx([1])


def test_the_range_of_a_job_multiplier_joins_the_errors_of_jobs_and_of_the_table():
    figures = {"employment": 30, "employment_multiplier": 4}
    figures |= {"output_multiplier_lower": 1, "output_multiplier_upper": 1.44}
    ranges = _job_ranges(estimate(modelled()), pd.DataFrame([figures] * 5))
    factor = exp(hypot(log(1.5), log(1.2)))  # the output multiplier is known to within a factor of 1.2
    assert [ends[0] for ends in ranges.values()] == approx([30 / 1.5, 30 * 1.5, 4 / factor, 4 * factor])
    # One kind of factory may be out by a factor of 2, but its new jobs only by that of all activities.
    assert ranges["employment_upper"][1] == approx(30 * 2)
    assert ranges["employment_multiplier_upper"][1] == approx(4 * exp(hypot(log(1.8), log(1.2))))


def test_money_measures_follow_the_accounts_and_an_absent_activity_has_the_nations_rates():
    # Wages are 0.2, 0.5 and 0.5 of the nation's value added. Mills make a loss, and so are given no wages.
    lines = [line(F, 100, value_added=50), line(M, 100, value_added=-5), line(H, 0, value_added=0)]
    measures = estimate(province(*lines), "slq").measures
    assert measures["value_added"].rates == approx([0.5, -0.05, 0.8])
    assert measures["income"].rates == approx([0.1, 0, 0.4])
    assert measures["income"].amounts == approx([10, 0, 0])
    assert measures["tax"].amounts == approx([0, 10, 0])


def test_results_hold_a_further_account_and_both_shares_of_value_added():
    def water(amount):
        return (Quantity("water", "Water", "m3", amount),)

    place = province(line(F, 100, further=water(900)), line("MH", 200, further=water(50)))
    results = Report(estimate(place, sectors=(F, M, H)), {}).results
    assert results["water"].tolist() == approx([900, 25, 25])
    bigger_farms = Report(estimate(province(line(F, 280), line("MH", 200))), {}).results
    assert bigger_farms["value_added_share"].tolist() == approx([0.7, 0.3])
    assert bigger_farms["national_value_added_share"].tolist() == approx([1000 / 2200, 1200 / 2200])


def test_workers_in_a_line_that_usually_has_none_are_shared_by_output():
    place = province(line(F, 10), line("MH", 40))
    amounts, _ = jobs.shared_within_lines(place, array(5, 8), array(10, 30, 10), usual_rates=array(1, 0, 0))
    assert amounts == approx([5, 6, 2])
