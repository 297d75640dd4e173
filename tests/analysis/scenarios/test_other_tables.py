"""Scenarios on a province's own survey, and on a national table that knows its imports only by buyer."""

import numpy as np
import pytest
from builders import write_csv, write_workbook
from milltown import estimate_of, events_of
from national_tables import ACTIVITIES, supply_and_use
from pytest import approx
from support import DOMESTIC, edit, run, write

from reportgen.analysis.scenarios.effects import WITH_SUPPLIERS
from reportgen.analysis.scenarios.run import run_scenario
from reportgen.errors import InputError


def outcome(estimate, *rows):
    return run_scenario(estimate, events_of(estimate, *rows))[0]


def test_a_surveyed_province_keeps_its_own_recipes_and_has_no_model_error(project):
    write(project / "national.toml", 'table = "national.csv"\nyear = 1400\nunit = "trillion rials"\n')
    matches = [["activity", name, id] for (_, name), id in zip(ACTIVITIES, "ABC", strict=True)]
    mapping = write_csv(project / "mapping.csv", [["kind", "label", "match"], *matches])
    book = write_workbook(project / "book.xlsx", supply_and_use())
    run("import", book, "--national", "national.csv", "--mapping", mapping, "--province", "South")
    edit(project / "provinces/south/province.toml", '"auto"', '"survey"')
    south = estimate_of(project / "provinces/south")
    found = outcome(south, ("output", "B", 0.01))
    assert found.effects.output[WITH_SUPPLIERS] == approx(0.01 * south.leontief[:, 1] / south.leontief[1, 1])
    assert found.ranges["value_added"].low == approx(found.effects.headline("value_added"))


def test_imports_known_only_by_buyer_leak_and_carry_foreign_prices(project):
    write(project / "national.csv", DOMESTIC)
    edit(project / "provinces/north/province.toml", '"cb"', '"auto"')
    north = estimate_of(project / "provinces/north")
    effects = outcome(north, ("spending", "investment", 10)).effects
    ends = ("value_added", "tax", "imports")  # such a table counts its foreign inputs among taxes
    assert sum(map(effects.headline, ends)) == approx(10) and effects.headline("imports_abroad") > 0
    recipes = np.array([[8, 16, 0], [24, 32, 48], [5, 33, 44]]) / [100, 200, 300]
    expected = np.linalg.solve(np.eye(3) - recipes.T, np.array([8, 14, 13]) / [100, 200, 300])
    assert outcome(north, ("price", "foreign", "100%")).prices == approx(expected)
    with pytest.raises(InputError, match="gives no wages"):
        outcome(north, ("price", "wages", "10%"))
