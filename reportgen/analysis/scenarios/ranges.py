"""How far a scenario's totals may be from the truth.

The errors that the method is known to make are combined as if independent: in the local share of purchases,
in recipes, and in the size of what a percentage is taken of. This is cheap enough for a page to repeat.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import copysign, exp, hypot, log

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.measures import JOBS, OUTPUT, VALUE_ADDED, WAGES
from reportgen.analysis.national import membership
from reportgen.analysis.scenarios.economy import Economy
from reportgen.analysis.scenarios.effects import DIRECT, IMPORTS, WITH_SUPPLIERS, Effects
from reportgen.analysis.scenarios.impulse import as_money, impulses
from reportgen.core.arrays import Array, divide
from reportgen.core.methods import SURVEY
from reportgen.core.model_error import MEASURED
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import Event

# The scenario page's script reads these constants by their names.
# By judgement, an activity's size is known to within a half where the accounts give only its whole line.
PART_OF_A_LINE = log(1.5)
# And any one sector's weight may have moved by a quarter since their year. Over all sectors, these cancel.
SINCE_THE_ACCOUNTS = log(1.25)
WIDEST = log(4)  # beyond this a range says no more than "very unsure"


@dataclass(frozen=True)
class Span:
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Doubts:
    """The bounds of a province's errors, in logs: 0.1 means up to about a tenth either way."""

    local_share: float  # of one buyer's inputs
    basket_share: float  # the local share of a whole basket, in which single products' errors cancel
    recipe: float  # of inputs per unit of output
    jobs: float  # of jobs per unit of output
    line_sizes: Array  # by activity: of the output of its line in the accounts
    lines: Sequence[Sector]  # of the accounts
    one_input: float = 0  # of one product's cost per unit of output, which known value added does not settle

    @classmethod
    def of(cls, estimate: Estimate) -> "Doubts":
        """Returns the method's measured errors and the accounts' ranges. A survey has only that of jobs."""
        province, accounts = estimate.province, estimate.accounts
        low, high = estimate.job_range
        jobs, lines = log(high / low) / 2, [line.sector for line in province.lines]
        if estimate.method == SURVEY:
            return cls(0, 0, 0, jobs, np.zeros(len(province.national.activities)), lines)
        in_line = membership(lines, province.national)
        widths = divide(accounts.shares_high - accounts.shares_low, 2 * accounts.shares)
        return cls(
            local_share=hypot(MEASURED.region, MEASURED.buyer),
            basket_share=MEASURED.region,
            recipe=MEASURED.inputs if estimate.region.value_added is None else 0,
            jobs=jobs,
            line_sizes=np.log1p(widths) @ in_line,
            lines=lines,
            one_input=MEASURED.inputs,
        )


def first_round_error(economy: Economy, doubts: Doubts, events: Sequence[Event], effects: Effects) -> float:
    """Returns the error of the direct effect, in logs. A sum given for a local producer has none."""
    errors = []
    for event in events:
        if event.kind == "spending":
            errors.append(doubts.basket_share * np.abs(impulses(economy, [event])[0].demand).sum())
        elif event.unit == "share" and event.kind != "cut" and isinstance(event.target, Sector):
            is_part = any(set(event.target.activities) < set(line.activities) for line in doubts.lines)
            sizes = np.hypot(doubts.line_sizes, hypot(SINCE_THE_ACCOUNTS, PART_OF_A_LINE if is_part else 0))
            errors.append(sizes @ np.abs(as_money(economy, event)))
    return divide(hypot(*errors), np.abs(effects.output[DIRECT]).sum()).item()


def ranges_of(effects: Effects, doubts: Doubts, first_round: float) -> dict[str, Span]:
    """Returns the range of each measure's headline. `first_round` is the error of the direct effect."""
    direct = {name: abs(stages[DIRECT]) for name, stages in effects.measures.items()}
    indirect = {
        name: abs(stages[WITH_SUPPLIERS] - stages[DIRECT]) for name, stages in effects.measures.items()
    }
    gross = {name: direct[name] + indirect[name] for name in direct}
    # An error in a recipe or a local share moves money between value added and imports.
    leaking = max(direct[OUTPUT] - gross[VALUE_ADDED], 0)
    moved = hypot(doubts.local_share * indirect[VALUE_ADDED], doubts.recipe * leaking)

    def own_error(measure: str) -> float:
        if measure in (VALUE_ADDED, WAGES):
            return divide(moved, gross[VALUE_ADDED]).item()
        if measure in IMPORTS:
            return divide(moved, gross["imports"]).item()
        of_suppliers = (
            hypot(doubts.local_share, doubts.recipe) * divide(indirect[measure], gross[measure]).item()
        )
        return hypot(of_suppliers, doubts.jobs if measure == JOBS else 0)

    return {
        name: around(effects.headline(name), float(gross[name]), hypot(own_error(name), first_round))
        for name in effects.measures
    }


def around(value: float, gross: float, error: float) -> Span:
    """Returns the range when parts of this gross size may be e^error times larger or smaller."""
    error = min(error, WIDEST)
    ends = (value + copysign(gross, value) * (exp(sign * error) - 1) for sign in (-1, 1))
    return Span(*sorted(ends))
