"""Each province's accounts, from the matched figures."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import EMPLOYMENT, INTERMEDIATE, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.match.activities import Matching
from reportgen.inputs.accounts.match.region_sums import NATION, OUTSIDE, TOTAL
from reportgen.inputs.accounts.read.table import LineTable
from reportgen.inputs.accounts.request import NationalOutput
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.units import conversion, same_currency
from reportgen.sheets.names import listing

Column = dict[Sector, float]
NATIONAL_OUTPUT, NATIONAL_VALUE_ADDED = "national_output", "national_value_added"
_BEYOND_ROUNDING = 1.01
_WHOLE_NATION = 0.95  # of the table's output, for regions outside Iran to count as all of them


@dataclass(frozen=True)
class NationalBasis:
    """Which of the file's places stand for the nation, whose output the shares are taken of."""

    places: list[str]  # whose output is summed; none leaves it to the national table
    remark: str
    value_added_places: list[str] = field(default_factory=list)  # whose value added is summed, if it is known


@dataclass(frozen=True)
class SectorAccounts:
    """The file's figures summed into the sectors that are written, for any place and measure."""

    table: LineTable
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
        """Each line's figure, with zeros for a measure that the place lacks."""
        return {
            sector: math.fsum(self.table.value((place, measure), label) for label in labels)
            for sector, labels in self.lines.items()
        }

    def lacking(self, place: str, measure: str) -> list[Sector]:
        """The lines with a missing figure, or with none at all."""
        column, unstated = self.column(place, measure), self._unstated(place, measure)
        return [sector for sector in self.lines if math.isnan(column[sector]) or sector in unstated]

    def derived(self, place: str) -> list[Sector]:
        """The lines whose output comes from value added alone."""
        value_added = self.column(place, VALUE_ADDED)
        without_inputs = set(self._unstated(place, INTERMEDIATE))
        lacking = [each for each in self._unstated(place, OUTPUT) if each in without_inputs]
        return [sector for sector in lacking if value_added[sector]]

    def _unstated(self, place: str, measure: str) -> list[Sector]:
        series = (place, measure)
        return [
            sector
            for sector, labels in self.lines.items()
            if not any(self.table.is_given(series, label) for label in labels)
        ]

    def output(self, place: str) -> Column:
        """The place's output: as given, or value added plus inputs, or derived from value added alone."""
        if not self.is_place(place):
            raise InputError(
                f"{place} has neither output nor value added. Label its figures, or pass --measure."
            )
        output, value_added, inputs = (
            self.column(place, each) for each in (OUTPUT, VALUE_ADDED, INTERMEDIATE)
        )
        output = output | {each: value_added[each] + inputs[each] for each in self._unstated(place, OUTPUT)}
        return output | {
            each: self._derived_output(place, each, value_added[each]) for each in self.derived(place)
        }

    def _derived_output(self, place: str, sector: Sector, value_added: float) -> float:
        """Output from value added, at the nation's ratio of the two."""
        national_output, national_value_added = self._national_totals(sector)
        if value_added < 0 or national_value_added <= 0:
            figure = next(filter(None, map(self.table.cells[place, VALUE_ADDED].get, self.lines[sector])))
            negative = f"is negative ({value_added:,.12g})"
            why = negative if value_added < 0 else "is not positive in the national table"
            raise InputError(
                f'{figure.where()}: the value added of "{self.name(sector)}" {why}, so its output cannot be '
                f'derived from it. Give that line\'s output in a column headed "{figure.region} output"; '
                "the column may be empty on the other lines."
            )
        return value_added * (national_output / national_value_added)

    def _national_totals(self, sector: Sector) -> tuple[float, float]:
        """The sector's output and value added in the national table."""
        inside = [each.id in sector.activities for each in self.national.activities]
        return float(self.national.output[inside].sum()), float(self.national.value_added[inside].sum())

    def is_place(self, place: str) -> bool:
        return self.has(place, OUTPUT) or self.has(place, VALUE_ADDED)

    def nation(self, slugs: list[str], year: int, rule: NationalOutput) -> NationalBasis:
        """The nation by the rule of --national-output. Its value added may be known only as its regions'."""
        regions = list(filter(self.is_place, [*slugs, OUTSIDE]))
        size = math.fsum(map(self._size, regions))
        has_all = self._is_whole_nation(slugs, year, size)
        gaps = list(filter(self._has_gaps, regions))
        of_table = "Shares are taken of the national table's own output."
        if rule == "table":
            return NationalBasis([], of_table)
        if rule == "auto" and self.is_place(NATION):
            places, source = [NATION], "the file's national figure"
        elif rule == "auto" and self.is_place(TOTAL) and self._size(TOTAL) > _BEYOND_ROUNDING * size:
            # A total that only adds up the file's own few provinces is not the nation.
            places, source = [TOTAL], "the file's total, which exceeds the sum of its regions"
        elif rule == "sum" or (has_all and not gaps):
            places, source = regions, f"the sum of the file's {len(slugs)} regions"
        elif has_all and self.is_place(TOTAL):
            places, source = [TOTAL], "the file's total of its regions"
        else:
            if has_all:
                of_table += f" The regions cannot be summed, for the missing figures of {listing(gaps, 4)}."
            elif len(slugs) > 1 and self.national.country != "iran":
                of_table += " If the file holds every region, pass --national-output sum."
            return NationalBasis([], of_table)
        options = [places, regions] if has_all else [places]
        complete = next((each for each in options if all(map(self._has_all_value_added, each))), [])
        return NationalBasis(places, f"national_output is {source}.", complete)

    def _has_all_value_added(self, place: str) -> bool:
        if not self.has(place, VALUE_ADDED) or any(map(math.isnan, self.column(place, VALUE_ADDED).values())):
            return False
        main = self.column(place, self.main_measure(place))
        return not any(main[sector] for sector in self.lacking(place, VALUE_ADDED))

    def main_measure(self, place: str) -> str:
        return OUTPUT if self.has(place, OUTPUT) else VALUE_ADDED

    def _has_gaps(self, place: str) -> bool:
        return any(map(math.isnan, self.column(place, self.main_measure(place)).values()))

    def _size(self, place: str) -> float:
        """Total output, roughly, whatever faults its lines have."""
        measure = self.main_measure(place)
        total = math.fsum(value for value in self.column(place, measure).values() if not math.isnan(value))
        ratio = 1 if measure == OUTPUT else self.national.output.sum() / self.national.value_added.sum()
        return total * ratio

    def _is_whole_nation(self, slugs: list[str], year: int, size: float) -> bool:
        """Whether the file has every region: all Iran's provinces, or elsewhere nearly all the output."""
        if self.national.country == "iran":
            return {each.slug for each in PROVINCES} <= set(slugs)
        share = size / (self._table_factor() * float(self.national.output.sum()))
        return len(slugs) > 1 and year == self.national.year and share >= _WHOLE_NATION

    def _table_factor(self) -> float:
        """What turns the national table's money into the file's."""
        unit = self.table.unit
        return conversion(self.national.unit, unit) if same_currency(self.national.unit, unit) else 1

    def national_columns(self, nation: NationalBasis) -> dict[str, Column]:
        """The nation's output and value added, as far as the file gives them."""
        parts = {
            NATIONAL_OUTPUT: [self.output(place) for place in nation.places],
            NATIONAL_VALUE_ADDED: [self.column(place, VALUE_ADDED) for place in nation.value_added_places],
        }
        columns = {
            name: {sector: math.fsum(each[sector] for each in of_places) for sector in self.lines}
            for name, of_places in parts.items()
            if of_places
        }
        # A line that is absent from the file has a share of zero of anything.
        for sector in [sector for sector, labels in self.lines.items() if columns and not labels]:
            columns[NATIONAL_OUTPUT][sector] = self._national_totals(sector)[0] * self._table_factor()
        return columns

    def remarks(self, matching: Matching) -> Iterator[str]:
        """A remark on each line that sums several of the file's, or covers what its name might not."""
        names = {each.id: each.name.en for each in self.national.activities}
        for sector, labels in self.lines.items():
            if len(labels) > 1:
                yield f"Summed as {sector.name.en}: {listing(labels, 4)}."
            named = {
                id for each in labels for id in matching.coverage[each].activities | matching.usual[each]
            }
            if more := [f"{id} ({names[id]})" for id in sector.activities if labels and id not in named]:
                yield f'"{self.name(sector)}" is taken to include {listing(more, 3)}.'

    def columns(self, slug: str, national_output: Column | None) -> tuple[dict[str, Column], list[str]]:
        """A province's figures by heading, and a note on each measure that is not known on every line."""
        output, notes = self.output(slug), []
        columns = {OUTPUT: output} | ({NATIONAL_OUTPUT: national_output} if national_output else {})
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
