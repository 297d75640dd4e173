"""What must hold in the figures used: sound cells, lines against totals, regions against the nation."""

import math
from dataclasses import dataclass

import numpy as np

from reportgen.inputs.accounts.labels import EMPLOYMENT, INTERMEDIATE, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.match.activities import BY_USER, HEADING, Matching
from reportgen.inputs.accounts.match.hierarchy import best_sum, leaves
from reportgen.inputs.accounts.match.region_sums import NATION, OUTSIDE, TOTAL
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.accounts.read.table import Series, within_rounding
from reportgen.inputs.accounts.request import ImportOutcome
from reportgen.inputs.accounts.write.lines import NationalBasis, SectorAccounts
from reportgen.sheets.names import listing
from reportgen.sheets.signs import is_missing

_SLIGHT = 5e-4  # of a total: a gap that is only mentioned
_MOST_EXCESS = 0.05  # of the nation's value added: how far its regions may exceed it


@dataclass
class Checker:
    """Keeps the faults that it finds. Warnings, and what it has confirmed, go to the outcome."""

    accounts: SectorAccounts
    matching: Matching
    chosen: list[str]
    nation: NationalBasis
    outcome: ImportOutcome

    def __post_init__(self) -> None:
        self.table = self.accounts.table
        self.needed = [series for series in self.table.cells if self._is_needed(*series)]
        self.bad_cells: dict[FileFigure, str] = {}
        self.gaps: dict[FileFigure, str] = {}  # by the total that is not borne out
        self.unsound: set[Series] = set()  # that do not add up, and that no province needs
        self.totalled: set[Series] = set()  # whose lines add up to a total of all

    def _is_needed(self, place: str, measure: str) -> bool:
        """Whether a chosen province's files, or the nation's output, are made from this series."""
        makes_output = measure == self.accounts.main_measure(place) or (
            measure == INTERMEDIATE and not self.accounts.has(place, OUTPUT)
        )
        if place in self.chosen:
            return makes_output or measure in (VALUE_ADDED, EMPLOYMENT)
        return makes_output and place in self.nation.places

    def _is_optional(self, series: Series) -> bool:
        """Whether a missing figure only leaves the series out, with a note."""
        return series[1] == EMPLOYMENT or (series[1] == VALUE_ADDED and self.accounts.has(series[0], OUTPUT))

    def run(self, slugs: list[str]) -> None:
        """Makes every check. `slugs` are all the file's regions, chosen or not."""
        self._check_cells()
        self._check_totals()
        self._note_blanks()
        self._check_measures()
        for whole in filter(self.accounts.is_place, (NATION, TOTAL)):
            if whole in self.nation.places or whole == TOTAL:
                self._check_regions(whole, slugs)

    def _check_cells(self) -> None:
        """Finds the needed cells that cannot be read."""
        used: dict[object, list[FileFigure]] = {}
        for series in self.needed:
            for figure in filter(None, map(self.table.cells[series].get, self.accounts.labels)):
                used.setdefault(figure.numbers, []).append(figure)
                is_sign = is_missing(figure.sheet.cell(figure.row, figure.column))
                if not (is_sign and self._is_optional(series)) and (fault := figure.fault()):
                    self.bad_cells[figure] = fault + self._advice_on_cell(series, figure)
        for figures in used.values():
            places = [(figure.row, figure.column) for figure in figures if figure.amount is None]
            self.outcome.warnings += figures[0].numbers.notes(places)

    def _advice_on_cell(self, series: Series, figure: FileFigure) -> str:
        """A sentence to follow a bad cell's fault: what the total leaves for it, or how to do without it."""
        table, matching = self.table, self.matching
        others = [label for label in matching.counted if table.cells[series].get(label) is not figure]
        for total in matching.totals:
            left = table.value(series, total) - math.fsum(table.value(series, each) for each in others)
            if not matching.extras and table.is_given(series, total) and left >= 0:
                return f" The total leaves {left:,.10g} for it."
        return " Or pass --national-output table." if series[0] not in self.chosen else ""

    def _check_totals(self) -> None:
        """Checks each subtotal and total against its lines."""
        table, matching = self.table, self.matching
        sums = {
            whole: (leaves(whole, matching.sums), list[str]())
            for whole in matching.sums
            if matching.left_out[whole] not in (HEADING, BY_USER)
        }
        for total in matching.totals:
            sums[total] = best_sum(table, total, matching.counted, matching.extras)
        checked = set()
        for whole, (parts, less) in sums.items():
            for series, gap in zip(table.money, table.gaps(whole, parts, less).tolist(), strict=True):
                if series not in self.needed and abs(gap) > _SLIGHT * abs(table.value(series, whole)):
                    self.unsound.add(series)
                if series not in self.needed or math.isnan(gap):
                    continue
                if not gap:
                    checked.add(whole)
                    if whole in matching.totals:
                        self.totalled.add(series)
                elif not self._is_optional(series) or all(table.is_given(series, each) for each in parts):
                    self._report_gap(series, whole, parts, gap)
        if checked and not self.gaps:
            names = [each for each in dict.fromkeys([*matching.totals, *table.labels]) if each in checked]
            self.outcome.remarks.append(f"The lines add up to the file's own {_quoted(names, 3)}.")
        elif not sums and any(each.amount is None for each in table.cells[table.money[0]].values()):
            self.outcome.remarks.append("The file has no total to check its lines against.")

    def _report_gap(self, series: Series, whole: str, parts: list[str], gap: float) -> None:
        """Makes a slight gap a warning, and any other a fault."""
        figure, stated = self.table.cells[series][whole], self.table.value(series, whole)
        message = (
            f'{figure.where()}: "{whole}" of {figure.region} is {stated:,.12g}, but its lines sum to '
            f"{stated - gap:,.12g}: a gap of {gap:,.10g}."
        )
        blank = [part for part in parts if self.table.is_blank(series, part)]
        if abs(gap) <= _SLIGHT * abs(stated) and not blank:
            self.outcome.warnings.append(f"{message} The lines are used.")
        elif blank and gap > 0:
            self.gaps[figure] = f"{message} No figure is given for {_quoted(blank, 4)}: write it in."
        else:
            advice = "If the total counts something else, leave it out in the layout or the mapping file."
            self.gaps[figure] = f"{message} {advice}"

    def _note_blanks(self) -> None:
        """Notes the blank cells that are taken as 0 with no total to bear that out."""
        accounts = self.accounts
        for series in self.needed:
            if series in self.totalled or self._is_optional(series) or self.gaps:
                continue
            place, measure = series
            derived = accounts.derived(place) if measure == OUTPUT else []
            stated = [
                label
                for sector, labels in accounts.lines.items()
                if sector not in derived
                for label in labels
            ]
            if blank := [label for label in stated if self.table.is_blank(series, label)]:
                note = f"no figure for {listing(blank, 4)}; taken as 0."
                self.outcome.doubts.setdefault(note, []).append(place)

    def _check_measures(self) -> None:
        """Checks that output is value added plus intermediate consumption, where a file has all three."""
        table = self.table
        for place in self.chosen:
            series = [(place, measure) for measure in (OUTPUT, VALUE_ADDED, INTERMEDIATE)]
            if not set(series) <= set(table.cells):
                continue
            for label in self.accounts.labels:
                output, value_added, inputs = (table.value(each, label) for each in series)
                slack = len(series) * table.steps.max() / 2 + _SLIGHT * abs(output)  # each may be rounded
                are_given = all(table.is_given(each, label) for each in series)
                if are_given and abs(output - value_added - inputs) > slack:
                    figure = table.cells[series[0]][label]
                    self.gaps[figure] = (
                        f'{figure.where()}: the output of "{label}" in {figure.region} is {output:,.12g}, '
                        "but its value added and intermediate consumption sum to "
                        f"{value_added + inputs:,.12g}."
                    )

    def _check_regions(self, whole: str, slugs: list[str]) -> None:
        """Checks, line by line, that the regions add up to the nation or the total, or stay within it."""
        table, measure, labels = self.table, self.accounts.main_measure(whole), self.accounts.labels
        parts = [(place, measure) for place in [*slugs, OUTSIDE] if self.accounts.has(place, measure)]
        labels = [label for label in labels if table.is_given((whole, measure), label)]
        if not parts or not labels:
            return
        stated = np.array([table.value((whole, measure), label) for label in labels])
        values = np.array([[table.value(series, label) for label in labels] for series in parts])
        if np.allclose(stated, 100):
            figure = table.cells[whole, measure][labels[0]]
            self.gaps[figure] = (
                f"{figure.where()}: {whole} is 100 on every line, so these are shares. Give amounts."
            )
            return
        gaps = stated - np.nansum(values, axis=0)
        gaps[np.abs(gaps) <= _SLIGHT * np.abs(stated)] = 0
        gaps[within_rounding(gaps, stated, table.steps.max(), len(parts))] = 0
        is_sum = ((gaps == 0) & (stated != 0)).sum() > np.count_nonzero(stated) / 2
        # Offshore oil and the like are in the nation's figure, and in no province's.
        is_closed = whole == TOTAL or (OUTSIDE, measure) in parts or self.accounts.national.country != "iran"
        is_sound = True
        for label, of_whole, gap, column in zip(labels, stated, gaps, values.T, strict=True):
            figure = table.cells[whole, measure][label]
            message = (
                f'{figure.where()}: {figure.region} has {of_whole:,.12g} for "{label}", but the regions sum '
                f"to {of_whole - gap:,.12g}."
            )
            blank = [
                place
                for place, _ in parts
                if place in self.chosen and table.is_blank((place, measure), label)
            ]
            is_short = gap > 0 and is_sum and not np.isnan(column).any()
            if gap < 0 and of_whole >= 0 and (measure == OUTPUT or is_sum or gap < -_MOST_EXCESS * of_whole):
                cause = "If a region is part of another, leave it out in the layout or the mapping file."
                self.gaps[figure] = f"{message} {cause}"
            elif is_short and blank and is_closed:
                self.gaps[figure] = (
                    f"{message} No figure is given for {listing(blank, 4)}: write it in, or 0."
                )
            elif is_short:
                self.outcome.warnings.append(f"{message} The rest belongs to none of them.")
            is_sound &= figure not in self.gaps
        if is_sound:
            verb = "are within" if gaps.any() else "add up to"
            self.outcome.remarks.append(f"On every line, the regions {verb} {whole}.")


def _quoted(labels: list[str], most: int) -> str:
    return listing((f'"{label}"' for label in labels), most)
