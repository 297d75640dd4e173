"""How far a scenario's totals may be from the truth.

The errors that the method is known to make are combined as if independent: in the local share of purchases,
in recipes, and in the size of what a percentage is taken of. This is cheap enough for a page to repeat.
"""

from dataclasses import dataclass
from math import copysign, exp, hypot, log

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.national import membership
from reportgen.analysis.scenarios.effects import DIRECT, IMPORTS, WITH_SUPPLIERS, Effects
from reportgen.core.arrays import Array, divide
from reportgen.core.methods import SURVEY
from reportgen.core.model_error import MEASURED

# By judgement, an activity's size is known to within a half where the accounts give only its whole line.
PART_OF_A_LINE = log(1.5)
WIDEST = log(4)  # beyond this a range says no more than "very unsure"


@dataclass(frozen=True)
class Span:
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Doubts:
    """Bounds of error, in logs."""

    local_share: float  # of one buyer's inputs
    basket_share: float  # the local share of a whole basket, in which single products' errors cancel
    recipe: float  # of inputs per unit of output
    jobs: float  # of jobs per unit of output
    line_sizes: Array  # by activity: of the output of its line in the accounts
    part_of_line: float

    @classmethod
    def of(cls, estimate: Estimate) -> "Doubts":
        province, accounts = estimate.province, estimate.accounts
        low, high = estimate.job_range
        jobs = log(high / low) / 2
        if estimate.method == SURVEY:
            return cls(0, 0, 0, jobs, np.zeros(len(province.national.activities)), PART_OF_A_LINE)
        in_line = membership([line.sector for line in province.lines], province.national)
        widths = divide(accounts.shares_high - accounts.shares_low, 2 * accounts.shares)
        return cls(
            local_share=hypot(MEASURED.region, MEASURED.buyer),
            basket_share=MEASURED.region,
            recipe=MEASURED.inputs if estimate.region.value_added is None else 0,
            jobs=jobs,
            line_sizes=np.log1p(widths) @ in_line,
            part_of_line=PART_OF_A_LINE,
        )


def ranges_of(effects: Effects, doubts: Doubts, first_round: float) -> dict[str, Span]:
    """Returns the range of each measure's headline. `first_round` is the error of the direct effect."""
    direct = {name: abs(stages[DIRECT]) for name, stages in effects.measures.items()}
    indirect = {
        name: abs(stages[WITH_SUPPLIERS] - stages[DIRECT]) for name, stages in effects.measures.items()
    }
    gross = {name: direct[name] + indirect[name] for name in direct}
    # An error in a recipe or a local share moves money between value added and imports.
    leaking = max(direct["output"] - gross["value_added"], 0)
    moved = hypot(doubts.local_share * indirect["value_added"], doubts.recipe * leaking)

    def own_error(measure: str) -> float:
        if measure in ("value_added", "income"):
            return divide(moved, gross["value_added"]).item()
        if measure in IMPORTS:
            return divide(moved, gross["imports"]).item()
        of_suppliers = (
            hypot(doubts.local_share, doubts.recipe) * divide(indirect[measure], gross[measure]).item()
        )
        return hypot(of_suppliers, doubts.jobs if measure == "employment" else 0)

    return {
        name: around(effects.headline(name), float(gross[name]), hypot(own_error(name), first_round))
        for name in effects.measures
    }


def around(value: float, gross: float, error: float) -> Span:
    """Returns the range when parts of this gross size may be e^error times larger or smaller."""
    error = min(error, WIDEST)
    ends = (value + copysign(gross, value) * (exp(way * error) - 1) for way in (-1, 1))
    return Span(*sorted(ends))
