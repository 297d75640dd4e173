"""What the draws vary, what they keep, and how they are counted."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from support import add_province

from reportgen.analysis import uncertainty
from reportgen.analysis.report import Report
from reportgen.analysis.uncertainty import Draws
from reportgen.core.model_error import NO_ERROR, disturb


@pytest.fixture
def report(tmp_path):
    return lambda **settings: Report.of(add_province(tmp_path, **settings))


@pytest.fixture
def without_model_error(monkeypatch):
    monkeypatch.setattr(uncertainty, "disturb", partial(disturb, spread=NO_ERROR))


@pytest.mark.parametrize("forward", ["ghosh", "leontief"])
def test_without_error_the_draws_repeat_every_result(report, without_model_error, forward):
    made = report(method="auto", extra=f'forward = "{forward}"\n')
    assert {"substitution_gain", "forward", "slq"} < set(made.draws.sectors)
    for name, drawn in made.draws.sectors.items():
        assert drawn[-1] == approx(made.results[name].to_numpy(), rel=1e-4), name


def test_another_method_gives_half_of_the_draws_to_auto_and_those_named(report, without_model_error):
    draws = report(extra='[uncertainty]\ndraws = 200\nmethods = ["flq"]\ndelta = [0.1, 0.9]\n').draws
    assert draws.methods == ("auto", "flq")
    assert draws.by_best_method.tolist() == [False] * 100 + [True] * 50 + [False] * 50
    shares = draws.economy["import_share"]
    # cb imports 16/26 of the 23 that firms buy of industry, out of inputs of 39.25.
    assert shares[:100] == approx(23 * 16 / 26 / 39.25)
    assert len(set(shares[150:].round(9))) == 50  # each has its own delta


def test_value_added_varies_only_where_the_accounts_lack_it(report):
    known = report(method="auto", accounts="sector,output,value_added\nA,30,18\nB,10,4\nC,60,33\n").draws
    assert known.economy["value_added"] == approx(55)
    assert report(method="auto").draws.economy["value_added"].std() > 1


def test_each_line_is_drawn_by_itself_between_its_own_ends(report):
    accounts = "sector,output,output_low,output_high\nA,30,29,70\nB,10,5,15\nC,60,,\n"
    output = report(method="auto", accounts=accounts).draws.sectors["output"]
    # Each half is a triangle, and a tenth of it lies within sqrt(.1) of its end.
    expected = [29 + 0.1**0.5, 30, 70 - 40 * 0.1**0.5]
    assert np.quantile(output[:, 0], [0.05, 0.5, 0.95]) == approx(expected, abs=0.3)
    assert abs(np.corrcoef(output[:, 0], output[:, 1])[0, 1]) < 0.25


def test_frequencies_by_hand():
    index = np.array([[2.0, 1.5, 0.5], [0.5, 1.5, 2], [2, 0, 0], [2, 0.5, 0.5]])
    draws = Draws((), {"backward": index, "forward": index}, {}, np.array([True, True, False, False]))
    assert draws.key_frequency.tolist() == [0.75, 0.5, 0.25]
    assert draws.key_probability.tolist() == [0.5, 1, 0.5]
    assert draws.frequency_in_top("backward", 2).tolist() == [0.75, 0.75, 0.5]
