"""Each province's accounts, from the matched figures."""

import math
from dataclasses import dataclass

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import EMPLOYMENT, INTERMEDIATE, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.outcome import NationalOutput
from reportgen.inputs.accounts.region_sums import NATION, OUTSIDE, TOTAL
from reportgen.inputs.accounts.table import Table
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.units import conversion, same_currency
from reportgen.sheets.names import listing

Column = dict[Sector, float]
_BEYOND_ROUNDING = 1.01
_WHOLE_NATION = 0.95  # of the table's output, for regions outside Iran to count as all of them


@dataclass(frozen=True)
class Nation:
    """What shares are taken of."""

    places: list[str]  # whose output is summed; none leaves it to the national table
    remark: str
    advice: str = ""


@dataclass(frozen=True)
class Accounts:
    table: Table
    lines: dict[Sector, list[str]]  # each with the labels that it sums
    national: NationalTable

    @property
    def labels(self) -> list[str]:
        return [label for labels in self.lines.values() for label in labels]

    def name(self, sector: Sector) -> str:
        return " + ".join(self.lines[sector]) or sector.name.en

    def has(self, place: str, measure: str) -> bool:
        return (place, measure) in self.table.cells

    def column(self, place: str, measure: str) -> Column:
        return {
            sector: math.fsum(self.table.value((place, measure), label) for label in labels)
            for sector, labels in self.lines.items()
        }

    def lacking(self, place: str, measure: str) -> list[Sector]:
        """The lines with a missing figure, or with none at all."""
        if not self.has(place, measure):
            return list(self.lines)
        column, unstated = self.column(place, measure), self._unstated(place, measure)
        return [sector for sector in self.lines if math.isnan(column[sector]) or sector in unstated]

    def derived(self, place: str) -> list[Sector]:
        """The lines whose output comes from value added alone."""
        if not self.has(place, VALUE_ADDED):
            return []
        value_added = self.column(place, VALUE_ADDED)
        without_inputs = set(self._unstated(place, INTERMEDIATE))
        lacking = [each for each in self._unstated(place, OUTPUT) if each in without_inputs]
        return [sector for sector in lacking if value_added[sector]]

    def _unstated(self, place: str, measure: str) -> list[Sector]:
        series = (place, measure)
        return [
            sector
            for sector, labels in self.lines.items()
            if not self.has(*series) or not any(self.table.is_given(series, label) for label in labels)
        ]

    def output(self, place: str) -> Column:
        if not self.has(place, OUTPUT) and not self.has(place, VALUE_ADDED):
            raise InputError(
                f"{place} has neither output nor value added. Label its figures, or pass --measure."
            )
        zeros = dict.fromkeys(self.lines, 0.0)
        output, value_added, inputs = (
            self.column(place, each) if self.has(place, each) else zeros
            for each in (OUTPUT, VALUE_ADDED, INTERMEDIATE)
        )
        output = output | {each: value_added[each] + inputs[each] for each in self._unstated(place, OUTPUT)}
        return output | {each: self._derived(place, each, value_added[each]) for each in self.derived(place)}

    def _derived(self, place: str, sector: Sector, value_added: float) -> float:
        national_output, national_value_added = self._of_table(sector)
        if value_added < 0 or national_value_added <= 0:
            figure = next(filter(None, map(self.table.cells[place, VALUE_ADDED].get, self.lines[sector])))
            why = (
                f"is negative ({value_added:,.12g})"
                if value_added < 0
                else "is not positive in the national table"
            )
            raise InputError(
                f'{figure.where()}: the value added of "{self.name(sector)}" {why}, so its output cannot be '
                f'derived from it. Give that line\'s output in a column headed "{figure.at.region} output"; '
                "the column may be empty on the other lines."
            )
        return value_added * (national_output / national_value_added)

    def _of_table(self, sector: Sector) -> tuple[float, float]:
        inside = [each.id in sector.activities for each in self.national.activities]
        return float(self.national.output[inside].sum()), float(self.national.value_added[inside].sum())

    def is_place(self, place: str) -> bool:
        return self.has(place, OUTPUT) or self.has(place, VALUE_ADDED)

    def nation(self, slugs: list[str], year: int, rule: NationalOutput) -> Nation:
        regions = list(filter(self.is_place, [*slugs, OUTSIDE]))
        summed = Nation(regions, f"national_output is the sum of the file's {len(slugs)} regions.")
        if rule == "sum":
            return summed
        if rule == "auto" and self.is_place(NATION):
            return Nation([NATION], "national_output is the file's national figure.")
        size = math.fsum(map(self._size, regions))
        if rule == "auto" and self.is_place(TOTAL) and self._size(TOTAL) > _BEYOND_ROUNDING * size:
            # A total that only adds up the file's own few provinces is not the nation.
            return Nation(
                [TOTAL], "national_output is the file's total, which exceeds the sum of its regions."
            )
        may_be_all = rule == "auto" and len(slugs) > 1 and self.national.country != "iran"
        advice = " If the file holds every region, pass --national-output sum." if may_be_all else ""
        if rule == "auto" and self._is_whole_nation(slugs, year, size):
            if not (gaps := list(filter(self._has_gaps, regions))):
                return summed
            if self.is_place(TOTAL):
                return Nation([TOTAL], "national_output is the file's total of its regions.")
            advice = f" The regions cannot be summed, for the missing figures of {listing(gaps, 4)}."
        return Nation([], "Shares are taken of the national table's own output.", advice)

    def main_measure(self, place: str) -> str:
        return OUTPUT if self.has(place, OUTPUT) else VALUE_ADDED

    def _has_gaps(self, place: str) -> bool:
        return any(map(math.isnan, self.column(place, self.main_measure(place)).values()))

    def _size(self, place: str) -> float:
        """Total output, roughly, whatever faults its lines have."""
        measure = self.main_measure(place)
        total = math.fsum(value for value in self.column(place, measure).values() if not math.isnan(value))
        return total * (
            1 if measure == OUTPUT else self.national.output.sum() / self.national.value_added.sum()
        )

    def _is_whole_nation(self, slugs: list[str], year: int, size: float) -> bool:
        if self.national.country == "iran":
            return {each.slug for each in PROVINCES} <= set(slugs)
        share = size / (self._table_factor() * float(self.national.output.sum()))
        return len(slugs) > 1 and year == self.national.year and share >= _WHOLE_NATION

    def _table_factor(self) -> float:
        unit = self.table.unit
        return conversion(self.national.unit, unit) if same_currency(self.national.unit, unit) else 1

    def national_output(self, nation: Nation) -> Column | None:
        outputs = list(map(self.output, nation.places))
        # An absent line has no figure in the file, and its share is zero of anything.
        return {
            sector: math.fsum(each[sector] for each in outputs)
            if labels
            else self._of_table(sector)[0] * self._table_factor()
            for sector, labels in self.lines.items()
            if outputs
        } or None

    def national_value_added(self, nation: Nation, slugs: list[str], year: int) -> Column | None:
        """The nation's value added on every line: its own figures, or the sum of all its regions'."""
        regions = list(filter(self.is_place, [*slugs, OUTSIDE]))
        is_whole = self._is_whole_nation(slugs, year, math.fsum(map(self._size, regions)))
        for places in [nation.places, regions if is_whole else []] if nation.places else []:
            if places and all(self._has_all_value_added(place) for place in places):
                columns = [self.column(place, VALUE_ADDED) for place in places]
                return {sector: math.fsum(each[sector] for each in columns) for sector in self.lines}
        return None

    def _has_all_value_added(self, place: str) -> bool:
        if not self.has(place, VALUE_ADDED) or any(map(math.isnan, self.column(place, VALUE_ADDED).values())):
            return False
        output = self.output(place)
        return not any(output[sector] for sector in self.lacking(place, VALUE_ADDED))

    def columns(self, slug: str, national_output: Column | None) -> tuple[dict[str, Column], list[str]]:
        """With notes on a measure that is left out because it is not known on every line."""
        output, notes = self.output(slug), []
        columns = {OUTPUT: output} | ({"national_output": national_output} if national_output else {})
        for measure in (VALUE_ADDED, EMPLOYMENT):
            if not self.has(slug, measure):
                continue
            if lacking := [self.name(each) for each in self.lacking(slug, measure) if output[each]]:
                notes.append(
                    f"{measure.replace('_', ' ')} is left out, as it is missing for {listing(lacking, 4)}."
                )
            else:
                column = self.column(slug, measure)
                columns[measure] = {
                    each: 0.0 if math.isnan(value) else value for each, value in column.items()
                }
        return columns, notes
