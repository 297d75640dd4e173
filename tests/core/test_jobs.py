import numpy as np
from pytest import approx

from reportgen.core.jobs import marginal_rates, workers_by_activity


def test_workers_follow_a_power_of_output_and_none_work_where_nothing_is_made():
    national, shares = np.array([100.0, 300, 500]), np.array([0.16, 0.04, 0])
    assert workers_by_activity(50, national, shares, power=0.5) == approx([20, 30, 0])  # as 40 is to 60


def test_new_output_has_the_regions_own_rate_within_bounds():
    workers, output = np.array([12.0, 100, 1, 0]), np.array([10.0, 10, 10, 0])
    assert marginal_rates(workers, output, np.array([1.0, 1, 1, 3])) == approx([1.2, 1.8, 1 / 1.8, 3])
