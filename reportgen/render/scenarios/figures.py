"""A scenario's figures, with no more digits than the model can vouch for."""

from dataclasses import dataclass
from math import floor, log10

from reportgen.analysis.scenarios.tables import is_money
from reportgen.inputs.money import Denomination
from reportgen.render.language.voice import Voice

IN_PROSE, IN_TABLES, AS_GIVEN = 2, 3, 6  # significant digits
MOST_DECIMALS = 4
# A figure that lies exactly halfway rounds up, however its last bits fell.
HALFWAY = 1 + 3e-7


@dataclass(frozen=True)
class ScenarioFigures:
    """Writes figures in one language, and sums in the money in which the scenario was given."""

    voice: Voice
    money: Denomination

    def number(self, value: float, digits: int = IN_PROSE) -> str:
        """Returns the value to so many significant digits. A figure as given has no trailing zeros."""
        rounded = float(f"{value * HALFWAY:.{digits}g}")
        decimals = min(max(digits - 1 - floor(log10(abs(rounded))), 0), MOST_DECIMALS) if rounded else 0
        if digits == AS_GIVEN or not round(rounded, decimals):
            decimals = len(f"{rounded:.{decimals}f}".partition(".")[2].rstrip("0"))
        return self.voice.number(rounded, decimals)

    def of(self, measure: str, value: float, digits: int = IN_PROSE) -> str:
        """Returns a measure's figure without its unit."""
        return self.number(value / self.money.worth if is_money(measure) else value, digits)

    def span(self, measure: str, first: float, second: float) -> str:
        """Returns two figures as a range, the one nearer zero first."""
        ends = [self.of(measure, end) for end in sorted((first, second), key=abs)]
        if min(first, second) < 0 and ends[0] != ends[1]:  # a dash beside a minus sign cannot be read
            return self.voice.say("scenario.from_to", low=ends[0], high=ends[1])
        return self.voice.between(*ends)

    def in_unit(self, figure: str) -> str:
        return f"{figure} {self.unit}"

    def sum(self, value: float) -> str:
        """Returns the size of a sum of money, with its unit."""
        return self.in_unit(self.of("output", abs(value)))

    def share(self, value: float, digits: int = IN_PROSE) -> str:
        """Returns the size of a share, as a sentence has it."""
        return self.voice.say("format.share", value=self.number(100 * abs(value), digits))

    def percent(self, value: float) -> str:
        """Returns a share with its sign, for charts."""
        return self.voice.say("scenario.percent", value=self.number(100 * value))

    @property
    def unit(self) -> str:
        return self.voice.unit(self.money.unit)
