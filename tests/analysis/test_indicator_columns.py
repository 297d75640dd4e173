"""Where each part of `sectors.csv` goes, on three sectors under `cb`.

Output is [30, 10, 60]. Only industry falls short: 16 of the 26 that are used are imported.
"""

import numpy as np
import pytest
from pytest import approx
from support import add_province

import reportgen

OUTPUT = np.array([30, 10, 60])
LOCAL_FLOWS = np.array([[3, 1, 0], [9, 2, 12], [1.5, 1.75, 9]]) * [[1], [10 / 26], [1]]
LEONTIEF = np.linalg.inv(np.eye(3) - LOCAL_FLOWS / OUTPUT)
GHOSH = np.linalg.inv(np.eye(3) - LOCAL_FLOWS / OUTPUT[:, None])


@pytest.fixture(scope="module")
def sectors(tmp_path_factory):
    return reportgen.compute(add_province(tmp_path_factory.mktemp("project"))).sectors.to_dict("list")


def test_final_imports_divide_between_consumption_and_capital(sectors):
    # A twentieth of the nation's 45 and 15.
    assert sectors["import_consumption"] == approx([0, 2.25 * 16 / 26, 0])
    assert sectors["import_capital"] == approx([0, 0.75 * 16 / 26, 0])


def test_trade_divides_between_provinces_and_abroad(sectors):
    # The nation exports a tenth of farming and of services, and imports 40 of the 190 of industry.
    assert sectors["exports_abroad"] == approx([2, 0, 6])
    assert sectors["exports_provinces"] == approx([0, 0, 2.75])
    assert sectors["imports_abroad"] == approx([0, 26 * 40 / 190, 0])
    assert sectors["imports_provinces"] == approx([0, 16 - 26 * 40 / 190, 0])


def test_backward_measures_read_columns_and_forward_ones_rows(sectors):
    assert sectors["backward_direct"] == approx(LOCAL_FLOWS.sum(0) / OUTPUT)
    assert sectors["forward_direct"] == approx([4 / 30, 23 / 26, 12.25 / 60])
    assert sectors["backward_variation"] == approx(LEONTIEF.std(0, ddof=1) / LEONTIEF.mean(0))
    assert sectors["forward_variation"] == approx(GHOSH.std(1, ddof=1) / GHOSH.mean(1))


def test_spillover_is_what_falls_to_the_other_sectors(sectors):
    assert sectors["spillover_multiplier"][0] == approx(LEONTIEF[1, 0] + LEONTIEF[2, 0])


def test_weighted_linkages_weigh_by_final_demand_and_by_value_added(sectors):
    backward, forward = LEONTIEF.sum(0) * [26, 30 / 26, 47.75], GHOSH.sum(1) * [15, 5, 36]
    assert sectors["backward_weighted"] == approx(backward / backward.mean())
    assert sectors["forward_weighted"] == approx(forward / forward.mean())
