"""Puts recorded corrections in the place of misprints, and refuses one that is not evident."""

from dataclasses import replace

from reportgen.analysis.studies.audit import adds_up
from reportgen.analysis.studies.audit_policy import missed_margins
from reportgen.analysis.studies.model import Correction
from reportgen.analysis.studies.printed import TOTAL, PolicyTable, PrintedSeries
from reportgen.errors import InputError
from reportgen.inputs.province.paper import Misprint

Printed = PrintedSeries | PolicyTable


def corrected(
    printed: list[Printed], misprints: list[Misprint], where: str
) -> tuple[list[Printed], list[Correction]]:
    """Returns the printed columns with their misprints corrected, and a record of each correction."""
    by_name = {(column.table, column.indicator): column for column in printed}
    corrections = []
    for misprint in misprints:
        key = misprint.table, misprint.indicator
        place = f"{where}: the misprint in table {misprint.table}, {misprint.indicator}"
        before = by_name.get(key)
        if before is None or _value_at(before, misprint.sector) != misprint.printed:
            raise InputError(
                f"{place}: published*.csv has no {misprint.printed:.12g} at "
                f"{misprint.sector or 'its total'}. Keep it there as printed, and give its place here."
            )
        by_name[key] = after = _with_value(before, misprint.sector, misprint.corrected)
        if not _is_evident(before, after, misprint):
            raise InputError(
                f"{place}: {misprint.corrected:.12g} does not bring it in line with the printed "
                f"{misprint.reason}. Only an evident correction may be recorded; remove this one."
            )
        names = {sector.id: sector.name for sector in before.sectors}
        corrections.append(
            Correction(
                *key,
                before.subject,
                misprint.sector,
                tuple(map(names.get, _ids(before, misprint.sector))),
                misprint.printed,
                misprint.corrected,
                misprint.reason,
                misprint.percentage,
            )
        )
    return list(by_name.values()), corrections


def _ids(printed: Printed, place: str) -> tuple[str, ...]:
    """Returns the sector ids in a place: one for a series, an origin and a destination for a matrix."""
    return (place,) if isinstance(printed, PrintedSeries) else _cell(place)


def _cell(place: str) -> tuple[str, str]:
    origin, _, destination = place.partition("/")
    return origin, destination


def _value_at(printed: Printed, place: str) -> float | None:
    if isinstance(printed, PolicyTable):
        cell = printed.cells.get(_cell(place))
        return cell.value if cell else None
    figure = printed.figures.get(place) if place else printed.total
    return figure.value if figure else None


def _with_value(printed: Printed, place: str, value: float) -> Printed:
    if isinstance(printed, PolicyTable):
        cell = _cell(place)
        return replace(printed, cells=printed.cells | {cell: replace(printed.cells[cell], value=value)})
    if not place and printed.total:
        return replace(printed, total=replace(printed.total, value=value))
    return replace(printed, figures=printed.figures | {place: replace(printed.figures[place], value=value)})


def _is_evident(before: Printed, after: Printed, misprint: Misprint) -> bool:
    """Whether the correction mends what its reason names: a printed total, or the text's percentage."""
    if isinstance(before, PolicyTable) and isinstance(after, PolicyTable):
        origin, destination = _cell(misprint.sector)
        margins = {(origin, TOTAL), (TOTAL, destination)}  # the margins that this cell is part of
        if len(margins) > 1:
            margins.discard((TOTAL, TOTAL))
        mended = bool(margins & missed_margins(before).keys()) and not margins & missed_margins(after).keys()
        return mended and misprint.reason == "total"
    assert isinstance(before, PrintedSeries) and isinstance(after, PrintedSeries)
    if misprint.reason == "total" and not (adds_up(before) is False and adds_up(after)):
        return False
    if misprint.percentage is None:
        return True
    gap_before, gap_after = (
        100 * (_value_at(column, misprint.sector) or 0) / (column.sum or 1) - misprint.percentage
        for column in (before, after)
    )
    decimals = len(f"{misprint.percentage:g}".partition(".")[2])
    half_unit = 0.5 * 10.0**-decimals
    return abs(gap_after) <= half_unit < abs(gap_before)
