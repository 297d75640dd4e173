"""Sets a province's modelled figures beside the other provinces', to find those that are really its own."""

from dataclasses import dataclass
from math import exp

import numpy as np

from reportgen.analysis.country import Country
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.measures import VALUE_ADDED
from reportgen.analysis.narrative.distinctions import has_oil
from reportgen.analysis.narrative.makeup import VISIBLE, Makeup
from reportgen.analysis.national import membership, nation_by_activity
from reportgen.analysis.scenarios.ranges import PART_OF_A_LINE
from reportgen.analysis.scenarios.stress import StressName, StressTest, stress_tests
from reportgen.core.arrays import Array, divide
from reportgen.core.model_error import MEASURED
from reportgen.core.sections import EXTRACTION
from reportgen.inputs.model import Sector


@dataclass(frozen=True)
class Exposure:
    """A stress test's cost, as a share of GDP, beside the median province's."""

    test: StressTest
    share: float
    without_oil: bool  # the share is of GDP outside oil and gas, which would hide any cost
    median: float
    stands_out: bool  # it passes the median by more than its error
    unusualness: float  # how far above the median it is, in standard deviations among provinces, in logs


def greatest_exposure(estimate: Estimate, country: Country) -> Exposure | None:
    """Returns the stress test to which the province is most unusually exposed.

    A test in which it stands out comes before any in which it does not.
    """
    everywhere = [_cost_shares(run) for run in country.runs]
    found = []
    for name, share in _cost_shares(estimate).items():
        others = np.array([shares[name] for shares in everywhere if shares.get(name, 0) > 0])
        if share <= 0 or len(others) < 2:
            continue
        test, middle = stress_tests(estimate)[name], float(np.median(others))
        unusualness = float(divide(np.log(share / middle), np.log(others).std()))
        found.append(
            Exposure(test, share, _lives_on_oil(estimate), middle, share / _error(test) > middle, unusualness)
        )
    return max(found, key=lambda one: (one.stands_out, one.unusualness), default=None)


def mainstays(makeup: Makeup, country: Country) -> list[Sector]:
    """Returns the mines and listed plants whose lowest share of the economy passes the median province's.

    Other modelled lines follow population or all factories, and so say nothing of their own.
    """
    province, found = makeup.estimate.province, []
    extractive = makeup.roles.within(EXTRACTION)
    shares = np.array([divide(_value_added(run), _value_added(run).sum()) for run in country.runs])
    lines = {line.sector.activities: line for line in province.lines}
    for sector in makeup.largest(makeup.roles.nameable):
        line, part = lines.get(sector.activities), makeup.of(sector)
        if line is None or not (line.basis == "plants" or extractive[makeup.estimate.position(sector.id)]):
            continue
        lowest = part.share * line.output_low / line.output
        if lowest > max(np.median(shares @ membership([sector], province.national)[0]), VISIBLE):
            found.append(sector)
    return found


def _error(test: StressTest) -> float:
    """Returns the factor by which a test's cost may be too high."""
    if test.event.kind == "cut" or test.low <= 0:
        # A cut's range runs from one rule to another. The error of its upper bound is that of a line's parts.
        return exp(PART_OF_A_LINE)
    # Even exact accounts do not say what each sector buys, so the error of recipes always remains.
    return max(test.cost / test.low, exp(MEASURED.inputs))


def _cost_shares(estimate: Estimate) -> dict[StressName, float]:
    """Returns each test's cost over GDP, or where the province lives on oil, over the rest of its GDP."""
    earned, tests = _value_added(estimate), stress_tests(estimate)
    if _lives_on_oil(estimate):
        is_oil = nation_by_activity(estimate.province.national).within(EXTRACTION)
        oil = {
            one.id
            for one, chosen in zip(estimate.province.national.activities, is_oil, strict=True)
            if chosen
        }
        # A cost that falls mainly on oil itself cannot be set against the rest.
        tests = {
            name: test for name, test in tests.items() if not test.most_hit or test.most_hit[0].id not in oil
        }
        earned = earned * ~is_oil
    return {name: float(divide(test.amount, earned.sum())) for name, test in tests.items()}


def _value_added(estimate: Estimate) -> Array:
    return estimate.measures[VALUE_ADDED].amounts


def _lives_on_oil(estimate: Estimate) -> bool:
    return estimate.province.profile is not None and has_oil(estimate.province.profile)
