"""What a scenario gives: one outcome for each phase and timing, and one for each phase's prices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.analysis.measures import VALUE_ADDED
from reportgen.analysis.scenarios.effects import Effects
from reportgen.analysis.scenarios.ranges import Span
from reportgen.core.arrays import Array
from reportgen.inputs.iran import IranProvince
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import Event, Timing


@dataclass(frozen=True)
class Caution:
    """A way in which the model is being stretched. The catalogues hold the words."""

    code: str
    sector: Sector | None = None
    share: float = 0


@dataclass(frozen=True, eq=False)
class Outcome:
    events: tuple[Event, ...]
    gdp: float  # of the place
    sizes: Array  # by activity: the place's output today
    cautions: tuple[Caution, ...]
    # For the map; empty outside the national model. For a change in one province's output, it is the value
    # added that lands in each of the others. Otherwise it is each one's own change, or bill, over its GDP.
    by_province: dict[IranProvince, float]

    @property
    def phase(self) -> str:
        return self.events[0].phase

    @property
    def timing(self) -> Timing:
        return self.events[0].timing


@dataclass(frozen=True, eq=False)
class QuantityOutcome(Outcome):
    """The outcome of events of demand, exports, output, spending and cuts."""

    effects: Effects  # where buyers go short, this is the least: they adapt
    most: Effects | None  # if they cannot adapt
    ranges: dict[str, Span]  # of each measure's headline in `effects`
    value_added: Array  # by activity, before wages are spent
    exposed: Array  # by activity: the further value added lost in `most`

    @property
    def is_cut(self) -> bool:
        """Whether the answer is two bounds, and not one figure."""
        return any(event.kind == "cut" for event in self.events)

    @property
    def mapped_change(self) -> float:
        """The one change in value added by which places are compared: for a cut, the upper bound."""
        effects = self.most if self.most and self.is_cut else self.effects
        return effects.headline(VALUE_ADDED)


@dataclass(frozen=True, eq=False)
class PriceOutcome(Outcome):
    prices: Array  # by activity: the change in its price, in the nation
    costs: Array  # by activity: the rise in the province's costs, as a share of output
    mean_cost: float  # the same over all its activities, weighted by output
    bill: float  # what its producers pay more in a year, leaving out what they pass on to each other
    bill_range: Span
    cost_of_living: float | None  # in the nation; None if the table has no column of households
    by_decile: Array | None  # the poorest first


def grouped(events: Sequence[Event]) -> Iterator[tuple[Event, ...]]:
    """Yields the events that make one outcome, in the order in which they were given."""
    groups: dict[tuple[str, str], list[Event]] = {}
    for event in events:
        kind = "price" if event.kind == "price" else event.timing
        groups.setdefault((event.phase, kind), []).append(event)
    return map(tuple, groups.values())
