"""Compensation of employees: counted once, and shown to lie within value added."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.statement import said_by
from reportgen.inputs.tables.cells import Cells
from reportgen.inputs.tables.identity import Precision, settle
from reportgen.inputs.tables.lines import (
    Choice,
    Line,
    having,
    shown,
    summed,
    ways_to_count,
    without_overlap,
)
from reportgen.inputs.tables.roles import LABOUR
from reportgen.sheets.headings import without_brackets
from reportgen.sheets.names import keys_of, listing, normalise, words
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.subtotals import is_within

# Labels that name the whole of their kind.
_WHOLES = keys_of(
    "compensation|compensation of employees|employee compensation|D1|wages|wages and salaries|D11|"
    "جبران خدمات|جبران خدمات کارکنان|حقوق و دستمزد|مزد و حقوق|دستمزد"
)
_NAME_THE_ROW = "or name the right row under [national_table], as compensation = 12"
_LEAST_SHARE = 0.02  # of value added: no economy pays its employees less


@dataclass(frozen=True, eq=False)
class Wages:
    lines: list[Line]
    values: Array
    is_confirmed: bool  # with the other parts, they add up to value added
    warnings: list[str]

    def require_known(self, cells: Cells, columns: Sequence[int], output: Array) -> None:
        """Only the other parts of value added can vouch for a missing wage being zero."""
        present = [column for column, made in zip(columns, output, strict=True) if made]
        missing = [] if self.is_confirmed else cells.missing_in([line.index for line in self.lines], present)
        raise_all(cells.missing_faults(missing, "no total shows that it is 0"))


def labour_choice(rows: Sequence[Line], rounding: float) -> Choice:
    lines = [line for line in rows if line.role in LABOUR and line.is_named] or having(rows, *LABOUR)
    outer = [line for line in lines if not any(_is_part(line, whole, lines, rounding) for whole in lines)]
    return ways_to_count(lines, without_overlap(outer or lines, rounding))


def _is_part(line: Line, whole: Line, lines: list[Line], rounding: float) -> bool:
    """Its words say so, and it is nowhere larger. Of two rows that are the same, the first is the whole."""
    if line is whole or not is_within(line.values, whole.values, 2 * rounding):
        return False
    if LABOUR.index(str(line.role)) and whole.role == "compensation":
        return True
    if line.role != whole.role:
        return line.is_of_which
    if np.array_equal(line.values, whole.values) and (_is_whole(line) or _is_whole(whole)):
        return lines.index(whole) < lines.index(line)
    return line.is_of_which or _is_whole(whole) or set(words(whole.label)) < set(words(line.label))


def _is_whole(line: Line) -> bool:
    return line.is_total or any(normalise(without_brackets(label)) in _WHOLES for label in line.labels)


def other_parts_choices(rows: Sequence[Line], rounding: float) -> list[Choice]:
    """Gross surplus already holds depreciation, and net surplus does not."""
    kinds = {role: having(rows, role) for role in ("surplus", "depreciation", "production_taxes")}
    return [
        ways_to_count(lines, without_overlap(lines, rounding), optional=role != "surplus")
        for role, lines in kinds.items()
    ]


def read_wages(
    rows: Sequence[Line], value_added: Array, output: Array, ids: Sequence[str], precision: Precision
) -> Wages | None:
    if not having(rows, "compensation", "wages"):
        return None
    size, labour = len(output), labour_choice(rows, precision.rounding)
    counted, gaps, is_confirmed = labour[0], None, False
    if having(rows, "surplus"):
        taxes = having(rows, "taxes_on_products")
        parts = [labour, *other_parts_choices(rows, precision.rounding), ways_to_count(taxes, [])]
        found = settle(value_added, parts, precision)
        gaps = summed(found, size) - value_added
        if is_confirmed := not precision.failing(gaps).any():
            counted = {line: sign for line, sign in found.items() if line.role in LABOUR}
        else:
            gaps = gaps - summed(found, size, *LABOUR) + summed(counted, size)
    lines, values = sorted(counted, key=lambda line: line.index), summed(counted, size)
    if is_confirmed:
        return Wages(lines, values, True, [])
    where, subject = lines[0].sheet.where(), f"compensation of employees, read from {shown(lines)},"
    _require_one_unit(values, value_added, gaps, f"{where}: {subject}")
    above = np.flatnonzero(values > np.maximum(value_added, 0) + precision.allowed).tolist()
    amounts = listing(f"{ids[i]} ({values[i]:,.10g} against {value_added[i]:,.10g})" for i in above)
    is_impossible = (values > output + precision.allowed).any() or not 0 <= values.sum() <= value_added.sum()
    if is_impossible or len(above) > size / 2:
        fault = f"exceeds value added, of which it is a part, in {amounts}" if amounts else "is negative"
        raise InputError(f"{where}: {subject} {fault}. Correct the figures, {_NAME_THE_ROW}.")
    warnings = []
    if amounts and len(above) > size / 20:
        warnings.append(f"{where}: {subject} exceeds value added in {amounts}. Check that these make a loss.")
    if len(lines) > 1 and sorted(str(line.role) for line in lines) != ["contributions", "wages"]:
        warnings.append(
            f"{where}: compensation of employees is the sum of {shown(lines)}, and no total confirms it. "
            "If one includes another, name it under [national_table], as compensation = 12."
        )
    if values.sum() < _LEAST_SHARE * value_added.sum():
        share = values.sum() / value_added.sum()
        small = f"{where}: {subject} is only {share:.2%} of value added."
        if any(said.unit or said.scale for line in lines for said in map(said_by, line.labels)):
            raise InputError(f"{small} Its label gives a unit of its own. Give every row in one unit.")
        warnings.append(f"{small} Check its unit.")
    elif gaps is not None:
        warnings.append(
            f"{where}: the parts of value added miss it by {gaps.sum():+,.10g} in all, so they do not "
            f"confirm compensation of employees, read from {shown(lines)}."
        )
    return Wages(lines, values, False, warnings)


def _require_one_unit(wages: Array, value_added: Array, gaps: Array | None, subject: str) -> None:
    """The other parts of value added show how large wages should be."""
    for factor in (10, 100, 1e3, 1e6, 0.1, 0.01, 1e-3, 1e-6):
        if gaps is not None and np.abs(gaps + (factor - 1) * wages).sum() < 0.1 * factor * wages.sum():
            raise InputError(
                f"{subject} seems to be in another unit: times {factor:g}, it would fit value added. "
                "Give every row in one unit."
            )
