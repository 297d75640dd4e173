"""Compensation of employees, shown to lie within value added."""

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.statement import said_by
from reportgen.inputs.tables.layout import list_lines
from reportgen.inputs.tables.read.balance import UNIT_SLIPS, Balance
from reportgen.sheets.names import listing

_LEAST_SHARE = 0.02  # of value added: below it, a label's own unit is believed
_NEAR_FIT = 0.1  # of wages: the gap that may be left once they are in another unit
_MOST_AT_A_LOSS = 0.05  # of sectors, before that is worth a note


def wages_fault(balance: Balance) -> str | None:
    """Why the lines of compensation cannot be that, unless the other parts of value added vouch for them."""
    layout, value_added, gaps = balance.layout, balance.value_added, _gaps(balance)
    lines, wages = [each.line for each in layout.having("compensation")], layout.total("compensation")
    if not lines or are_wages_confirmed(balance):
        return None
    for factor in UNIT_SLIPS:
        if gaps is not None and np.abs(gaps + (factor - 1) * wages).sum() < _NEAR_FIT * factor * wages.sum():
            return f"{_subject(balance)} seems to be in another unit: times {factor:g}, it would fit."
    above = _above_value_added(balance)
    is_impossible = (wages > balance.output + balance.columns.allowed).any() or len(above) > len(wages) / 2
    if is_impossible or not 0 <= wages.sum() <= value_added.sum():
        fault = f"exceeds value added, of which it is a part, in {listing(above)}" if above else "is negative"
        return f"{_subject(balance)} {fault}."
    has_unit = any(said.unit or said.scale for line in lines for said in map(said_by, line.labels))
    if has_unit and wages.sum() < _LEAST_SHARE * value_added.sum():
        share = wages.sum() / value_added.sum()
        return f"{_subject(balance)} is only {share:.2%} of value added, and its label has a unit of its own."
    for area in (line.area for line in lines):
        for row, column in area.among(area.cells.missing):
            if balance.output[max(area.rows.index(row), area.columns.index(column))]:
                return (
                    f'{area.sheet.where(row, column)}: "{area.sheet.text(row, column)}" is not a number: it '
                    "marks a missing figure, and no total shows that it is 0. Write the figure."
                )
    return None


def wages_notes(balance: Balance) -> list[str]:
    """What is odd in wages that are not refused."""
    if not balance.layout.having("compensation") or are_wages_confirmed(balance):
        return []
    notes, above = [], _above_value_added(balance)
    if len(above) > _MOST_AT_A_LOSS * len(balance.output):
        notes.append(f"exceeds value added in {listing(above)}. Check that these make a loss.")
    if (gaps := _gaps(balance)) is not None:
        notes.append(f"is not confirmed: the parts of value added miss it by {gaps.sum():+,.10g} in all.")
    return [f"{_subject(balance)} {note}" for note in notes]


def are_wages_confirmed(balance: Balance) -> bool:
    """Whether they and the other parts of value added add up to it."""
    gaps = _gaps(balance)
    return gaps is not None and balance.columns.admits(gaps)


def _gaps(balance: Balance) -> Array | None:
    """How far wages and the other parts exceed value added. None if the table has no other parts."""
    rest = balance.layout.rest_of_value_added
    return None if rest is None else balance.layout.total("compensation") + rest - balance.value_added


def _above_value_added(balance: Balance) -> list[str]:
    wages, whole = balance.layout.total("compensation"), balance.value_added
    above = np.flatnonzero(wages > np.maximum(whole, 0) + balance.columns.allowed)
    return [f"{balance.layout.sectors[i].id} ({wages[i]:,.10g} against {whole[i]:,.10g})" for i in above]


def _subject(balance: Balance) -> str:
    """The start of a message on wages, with the lines that they were read from."""
    lines = [each.line for each in balance.layout.having("compensation")]
    return f"{lines[0].area.sheet.where()}: compensation of employees, read from {list_lines(lines)},"
