"""Money in a document's tables and charts: one unit, and one number of decimals, so that columns line up."""

from dataclasses import dataclass

from reportgen.inputs.model import Unit
from reportgen.render.language.voice import Voice, unit_for

LEAST_TOTAL = 1_000  # the unit is chosen so that the total reads at least this
WHOLE_NUMBERS_FROM = 50_000  # with a smaller total, amounts have one decimal


@dataclass(frozen=True)
class Amounts:
    """Call it with a value to have that written in the document's unit."""

    voice: Voice
    given: Unit  # the unit of the values passed in
    shown: Unit
    decimals: int
    year: int

    @classmethod
    def suited_to(cls, total: float, voice: Voice, unit: Unit, year: int) -> "Amounts":
        """Returns the way to write amounts that are parts of this total."""
        shown = unit_for(total, unit, LEAST_TOTAL)
        decimals = 1 if total * unit.scale / shown.scale < WHOLE_NUMBERS_FROM else 0
        return cls(voice, unit, shown, decimals, year)

    def __call__(self, value: float) -> str:
        return self.voice.number(value * self.given.scale / self.shown.scale, self.decimals)

    @property
    def unit(self) -> str:
        return self.voice.unit_of_year(self.shown, self.year)
