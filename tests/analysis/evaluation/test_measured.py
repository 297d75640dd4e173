import csv

import pytest

from reportgen.analysis.evaluation.measured import (
    QUOTED,
    SCORES,
    known_trade_errors,
    measured_errors,
    measured_ranges,
    unseen_error,
    unseen_ranges,
)
from reportgen.core.methods import METHODS
from reportgen.core.tables import DEFAULT_DELTA


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_measured_once_a_data_set_at_its_defaults(method):
    found = measured_errors(method, DEFAULT_DELTA if METHODS[method].uses_delta else None, True)
    assert len({each.dataset for each in found}) == len(found) > 0
    for each in found:
        assert 0 < abs(each.bias) <= each.error < 1
        assert each.dataset.fa != each.dataset.en


def test_settings_that_were_not_scored_are_unmeasured():
    assert measured_errors("flq", 0.999, False)
    assert measured_errors("flq", 0.123, False) == ()
    assert measured_errors("sflq", None, False) == ()
    assert measured_errors("charm-ras", None, False) == ()


def test_value_added_counts_only_for_methods_that_use_it():
    assert measured_errors("slq", None, True) == measured_errors("slq", None, False)
    pairs = zip(measured_errors("auto", None, True), measured_errors("auto", None, False), strict=True)
    assert [given.error < bare.error for given, bare in pairs] == [True] * 4


def test_the_quoted_errors_of_auto_are_those_with_each_country_left_out():
    with SCORES.open(encoding="utf-8-sig") as file:
        fitted = [
            row
            for row in csv.DictReader(file)
            if (row["method"], row["value_added"], row["known_trade"]) == ("auto", "yes", "")
        ]
    in_sample = {
        QUOTED[row["dataset"]]: float(row["multiplier_error"]) for row in fitted if row["dataset"] in QUOTED
    }
    assert all(each.error > in_sample[each.dataset] for each in measured_errors("auto", None, True))


@pytest.mark.parametrize("accounts", ["value added", "output", "broad"])
def test_the_shipped_ranges_hold_the_truth_about_as_often_as_they_claim(accounts):
    found = measured_ranges(accounts)
    assert min(min(each.multiplier_coverage, each.import_coverage) for each in found) >= 0.8
    held = sum(each.multiplier_coverage * each.cases for each in found) / sum(each.cases for each in found)
    assert 0.85 < held < 0.95
    assert sum(each.key_likely_true for each in found) >= 0.8 * sum(each.key_likely for each in found) > 0


@pytest.mark.parametrize(
    ("accounts", "given"), [("value added", (True,)), ("output", (False,)), ("broad", (False, True))]
)
def test_the_unseen_country_is_quoted_apart_and_is_the_worst(accounts, given):
    unseen, left_out = unseen_error("auto", None, *given), measured_errors("auto", None, *given)
    assert unseen.dataset.en == "China" and unseen.error > max(each.error for each in left_out)
    held = [each.multiplier_coverage for each in measured_ranges(accounts)]
    assert len(held) == 4 and unseen_ranges(accounts).multiplier_coverage < min(held)


def test_other_methods_are_scored_on_the_unseen_country_too():
    assert unseen_error("flq", 0.999, False).error > unseen_error("flq", 0.2, False).error
    assert unseen_error("flq", 0.123, False) is None


def test_known_trade_lowers_the_error_and_its_narrower_ranges_still_hold():
    pairs = known_trade_errors()
    assert [(before.dataset.en, after.dataset.en) for before, after in pairs] == [("Japan",) * 2, ("EU",) * 2]
    assert all(after.error < before.error for before, after in pairs)
    assert min(each.multiplier_coverage for each in measured_ranges("goods trade")) >= 0.85
