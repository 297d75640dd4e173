"""What must hold in the figures used: sound cells, lines against totals, regions against the nation."""

import math
from dataclasses import dataclass, field

import numpy as np

from reportgen.inputs.accounts.labels import EMPLOYMENT, INTERMEDIATE, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.match.activities import BY_USER, HEADING, Matching
from reportgen.inputs.accounts.match.hierarchy import best_sum, leaves
from reportgen.inputs.accounts.match.region_sums import NATION, OUTSIDE, TOTAL
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.accounts.read.table import Series, within_rounding
from reportgen.inputs.accounts.write.lines import NationalBasis, SectorAccounts
from reportgen.sheets.names import listing
from reportgen.sheets.signs import is_missing

_SLIGHT = 5e-4  # of a total: a gap that is only mentioned


@dataclass
class CheckResults:
    bad_cells: dict[FileFigure, str] = field(default_factory=dict)
    gaps: dict[FileFigure, str] = field(default_factory=dict)  # by the total that is not borne out
    unsound: set[Series] = field(default_factory=set)  # that do not add up, and that no province needs
    confirmed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    blanks: dict[str, list[str]] = field(default_factory=dict)  # each note with the places it concerns


class Checker:
    def __init__(
        self, accounts: SectorAccounts, matching: Matching, chosen: list[str], nation: NationalBasis
    ) -> None:
        self.accounts, self.table, self.matching = accounts, accounts.table, matching
        self.chosen, self.nation = chosen, nation
        self.needed = [series for series in self.table.cells if self._is_needed(*series)]
        self.found = CheckResults()
        self.is_totalled: set[Series] = set()

    def _is_needed(self, place: str, measure: str) -> bool:
        makes_output = measure == self.accounts.main_measure(place) or (
            measure == INTERMEDIATE and not self.accounts.has(place, OUTPUT)
        )
        if place in self.chosen:
            return makes_output or measure in (VALUE_ADDED, EMPLOYMENT)
        return makes_output and place in self.nation.places

    def _is_optional(self, series: Series) -> bool:
        """Whether a missing figure only leaves the series out, with a note."""
        return series[1] == EMPLOYMENT or (series[1] == VALUE_ADDED and self.accounts.has(series[0], OUTPUT))

    def run(self, slugs: list[str]) -> CheckResults:
        """Makes every check. `slugs` are all the file's regions, chosen or not."""
        self._cells()
        self._totals()
        self._blanks()
        self._measures()
        for whole in filter(self.accounts.is_place, (NATION, TOTAL)):
            if whole in self.nation.places or whole == TOTAL:
                self._regions(whole, slugs)
        return self.found

    def _cells(self) -> None:
        used: dict[object, list[FileFigure]] = {}
        for series in self.needed:
            for figure in filter(None, map(self.table.cells[series].get, self.accounts.labels)):
                used.setdefault(figure.numbers, []).append(figure)
                is_sign = is_missing(figure.sheet.cell(figure.row, figure.column))
                if not (is_sign and self._is_optional(series)) and (fault := figure.fault()):
                    self.found.bad_cells[figure] = fault + self._remainder(series, figure)
        for figures in used.values():
            places = [(figure.row, figure.column) for figure in figures if figure.amount is None]
            self.found.warnings += figures[0].numbers.notes(places)

    def _remainder(self, series: Series, figure: FileFigure) -> str:
        others = [
            label for label in self.matching.counted if self.table.cells[series].get(label) is not figure
        ]
        for total in self.matching.totals if not self.matching.extras else ():
            left = self.table.value(series, total) - math.fsum(
                self.table.value(series, each) for each in others
            )
            if self.table.is_given(series, total) and left >= 0:
                return f" The total leaves {left:,.10g} for it."
        return " Or pass --national-output table." if series[0] not in self.chosen else ""

    def _totals(self) -> None:
        table, matching = self.table, self.matching
        sums = {
            whole: (leaves(whole, matching.sums), list[str]())
            for whole in matching.sums
            if matching.left_out[whole] not in (HEADING, BY_USER)
        }
        sums |= {
            total: best_sum(table, total, matching.counted, matching.extras) for total in matching.totals
        }
        checked = set()
        for whole, (parts, less) in sums.items():
            for series, gap in zip(table.money, table.gaps(whole, parts, less).tolist(), strict=True):
                if series not in self.needed and abs(gap) > _SLIGHT * abs(table.value(series, whole)):
                    self.found.unsound.add(series)
                if series not in self.needed or math.isnan(gap):
                    continue
                if not gap:
                    checked.add(whole)
                    self.is_totalled |= {series} if whole in matching.totals else set()
                elif not (
                    self._is_optional(series) and not all(table.is_given(series, each) for each in parts)
                ):
                    self._gap(series, whole, parts, gap)
        if checked and not self.found.gaps:
            names = [
                each for each in dict.fromkeys([*matching.totals, *self.table.labels]) if each in checked
            ]
            self.found.confirmed.append(
                f"The lines add up to the file's own {listing(map(_quoted, names), 3)}."
            )
        elif not sums and any(each.amount is None for each in table.cells[table.money[0]].values()):
            self.found.confirmed.append("The file has no total to check its lines against.")

    def _gap(self, series: Series, whole: str, parts: list[str], gap: float) -> None:
        figure, stated = self.table.cells[series][whole], self.table.value(series, whole)
        message = (
            f'{figure.where()}: "{whole}" of {figure.region} is {stated:,.12g}, but its lines sum to '
            f"{stated - gap:,.12g}: a gap of {gap:,.10g}."
        )
        blank = [part for part in parts if self.table.is_blank(series, part)]
        if abs(gap) <= _SLIGHT * abs(stated) and not blank:
            self.found.warnings.append(f"{message} The lines are used.")
        elif blank and gap > 0:
            self.found.gaps[figure] = (
                f"{message} No figure is given for {listing(map(_quoted, blank), 4)}: write it in."
            )
        else:
            advice = "If the total counts something else, leave it out in the layout or the mapping file."
            self.found.gaps[figure] = f"{message} {advice}"

    def _blanks(self) -> None:
        for series in self.needed:
            if series in self.is_totalled or self._is_optional(series) or self.found.gaps:
                continue
            derived = {
                label for each in self.accounts.derived(series[0]) for label in self.accounts.lines[each]
            }
            derived = derived if series[1] == OUTPUT else set()
            if blank := [
                each
                for each in self.accounts.labels
                if self.table.is_blank(series, each) and each not in derived
            ]:
                self.found.blanks.setdefault(f"no figure for {listing(blank, 4)}; taken as 0.", []).append(
                    series[0]
                )

    def _measures(self) -> None:
        """Checks that output is value added plus intermediate consumption, where a file has all three."""
        table = self.table
        for place in self.chosen:
            series = [(place, measure) for measure in (OUTPUT, VALUE_ADDED, INTERMEDIATE)]
            for label in self.accounts.labels if set(series) <= set(table.cells) else ():
                output, value_added, inputs = (table.value(each, label) for each in series)
                slack = 1.5 * table.steps.max() + _SLIGHT * abs(output)
                if (
                    all(table.is_given(each, label) for each in series)
                    and abs(output - value_added - inputs) > slack
                ):
                    figure = table.cells[series[0]][label]
                    self.found.gaps[figure] = (
                        f'{figure.where()}: the output of "{label}" in {figure.region} is {output:,.12g}, '
                        "but its value added and intermediate consumption sum to "
                        f"{value_added + inputs:,.12g}."
                    )

    def _regions(self, whole: str, slugs: list[str]) -> None:
        table, measure, labels = self.table, self.accounts.main_measure(whole), self.accounts.labels
        parts = [(place, measure) for place in [*slugs, OUTSIDE] if self.accounts.has(place, measure)]
        labels = [label for label in labels if table.is_given((whole, measure), label)]
        if not parts or not labels:
            return
        stated = np.array([table.value((whole, measure), label) for label in labels])
        values = np.array([[table.value(series, label) for label in labels] for series in parts])
        if np.allclose(stated, 100):
            figure = table.cells[whole, measure][labels[0]]
            self.found.gaps[figure] = (
                f"{figure.where()}: {whole} is 100 on every line, so these are shares. Give amounts."
            )
            return
        gaps = stated - np.nansum(values, axis=0)
        is_equal = within_rounding(gaps, stated, table.steps.max(), len(parts)) | (
            np.abs(gaps) <= _SLIGHT * np.abs(stated)
        )
        is_sum = (is_equal & (stated != 0)).sum() > np.count_nonzero(stated) / 2
        is_sound = True
        for label, own, gap, column in zip(
            labels, stated, np.where(is_equal, 0, gaps), values.T, strict=True
        ):
            figure = table.cells[whole, measure][label]
            message = (
                f'{figure.where()}: {figure.region} has {own:,.12g} for "{label}", but the regions sum to '
                f"{own - gap:,.12g}."
            )
            blank = [
                series[0] for series in parts if series[0] in self.chosen and table.is_blank(series, label)
            ]
            # Offshore oil and the like are in the nation's figure, and in no province's.
            is_closed = (
                whole == TOTAL or (OUTSIDE, measure) in parts or self.accounts.national.country != "iran"
            )
            if gap < 0 and own >= 0 and (measure == OUTPUT or is_sum or gap < -0.05 * own):
                cause = "If a region is part of another, leave it out in the layout or the mapping file."
                self.found.gaps[figure] = f"{message} {cause}"
            elif gap > 0 and is_sum and blank and is_closed and not np.isnan(column).any():
                self.found.gaps[figure] = (
                    f"{message} No figure is given for {listing(blank, 4)}: write it in, or 0."
                )
            elif gap > 0 and is_sum and not np.isnan(column).any():
                self.found.warnings.append(f"{message} The rest belongs to none of them.")
            is_sound &= figure not in self.found.gaps
        if is_sound:
            verb = "add up to" if is_equal.all() else "are within"
            self.found.confirmed.append(f"On every line, the regions {verb} {whole}.")


def _quoted(label: str) -> str:
    return f'"{label}"'
