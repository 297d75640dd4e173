"""Checks a layout against its figures. A refusal says what did not add up, and no more than that shows."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.layout import FINAL, IMPORTED_FINAL, Area, Misread, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import UNIT_SLIPS, Balance, Identity, add_up
from reportgen.inputs.tables.read.wages import wages_fault
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import first_faults, raise_all
from reportgen.sheets.subtotals import is_within

_MOST_SHOWN = 20  # rows or columns that fail
_WIDEST_TOLERANCE = 0.02  # that a refusal offers
_NEAR_FIT = 0.02  # of the gaps: what may be left of them once a part is in another unit
_NEXT_TO_NOTHING = 0.01  # as a share
_DWARFING = 50  # times the largest cell: a mean output beside which the cells are not flows
RATIOS_BELOW = 10  # no coefficient or cell of an inverse is so large


def read_layout(layout: TableLayout) -> Balance:
    """The layout's sums, if it describes a whole table that balances. Otherwise it raises Misread."""
    areas = counted_areas(layout)
    raise_all(area.cells.faults[at] for area in areas for at in area.among(area.cells.faults))
    balance = add_up(layout)
    if fault := _negative_output(balance) or _missing_parts(balance) or _imbalance(balance):
        raise Misread(fault, layout, balance.misfit)
    if not _second_block_fits(balance):
        raise Misread(f"{layout.where}: its second block does not add up as {layout.second_key}.", layout)
    if fault := wages_fault(balance):
        raise Misread(fault, layout, 0.0)
    return balance


def counted_areas(layout: TableLayout) -> list[Area]:
    """The blocks, and the lines that are not left out."""
    return [*layout.blocks, *(each.line.area for each in layout.assignments if each.role != "leave_out")]


def ratios_fault(flows: Array, output: Array | None) -> str | None:
    """Says so if the flows are coefficients or an inverse, which are often published beside them."""
    largest = float(np.abs(flows).max())
    if output is not None and output.any() and np.allclose(output[output != 0], 1, rtol=1e-3):
        is_ratio = largest <= 1.001 and len(output) > 1
    else:
        is_dwarfed = output is None or output.mean() > _DWARFING * largest
        is_ratio = 0 < largest < RATIOS_BELOW and is_dwarfed and bool((flows % 1).any())
    kind = "a Leontief inverse" if np.diag(flows).min() >= 1 else "coefficients"
    fault = f"holds {kind}, not flows: its largest cell is {largest:.3g}. Give the transactions in money."
    return fault if is_ratio else None


def nets_to_zero(values: Array) -> bool:
    """Whether the figures cancel out, as margins do: what buyers pay, trade and transport earn."""
    return bool(abs(values.sum()) <= _NEXT_TO_NOTHING * np.abs(values).sum())


def unearned_margins(layout: TableLayout) -> str | None:
    """A message if a line of margins does not net to zero."""
    if lines := [each.line for each in layout.having("margins") if not nets_to_zero(each.line.values)]:
        return (
            f"{lines[0].area.sheet.where()}: the margins in {list_lines(lines)} do not add up to 0. Enter "
            "them as negative in the rows of the trade and transport services."
        )
    return None


def _negative_output(balance: Balance) -> str | None:
    negative = np.flatnonzero((balance.output < 0) & ~balance.is_residue)
    named = listing(
        f"{balance.layout.sectors[i].id} is negative ({balance.output[i]:,.10g})" for i in negative
    )
    return f"{balance.layout.where}: output of {named}." if named else None


def _missing_parts(balance: Balance) -> str | None:
    """A message if a part that every table has is not there. A table can balance without it."""
    layout, given = balance.layout, balance.layout.keys.named()
    has_sum = layout.having("value_added") and ("output" in given or not balance.misfit)
    parts = {
        "output": layout.having("output") or layout.supply or has_sum,
        "final_demand": layout.having(FINAL),
        "exports": layout.having("exports") or "exports" in given,
        "imports": layout.having("imports", "imported_inputs") or layout.second or "imports" in given,
    }
    if not (missing := [key for key, is_found in parts.items() if not is_found]):
        return None
    return (
        f"{layout.where} has {len(layout.sectors)} sectors, but nothing around them was recognised as "
        f"{' or '.join(missing)}. As drafted, its rows and columns {'do not ' if balance.misfit else ''}"
        "balance. Name each part with that key; an empty list, [], says that the table has none."
    )


def _imbalance(balance: Balance) -> str | None:
    """A message on the rows and columns that fail, with the likely causes. None if all balance."""
    if not balance.misfit:
        return None
    layout, rows, columns = balance.layout, balance.rows, balance.columns
    against = f' with the supply table, sheet "{layout.supply.sheet.name}"' if layout.supply else ""
    nouns = ("product", "activity column") if layout.supply else ("row", "column")
    lines = [
        f"{layout.where} does not balance{against}.",
        *_gaps(rows, nouns[0], [each.shown for each in layout.products], "uses less imports"),
        *_gaps(columns, nouns[1], [each.shown for each in layout.sectors], "inputs, taxes and value added"),
        *first_faults(list(_missing_figures(balance))),
        *_wrong_flows(balance),
        _unit_slip(balance),
        unearned_margins(layout),
    ]
    gaps = [(abs(side.gaps[i]), abs(side.output[i])) for side in (rows, columns) for i in side.failing]
    if all(gap <= _WIDEST_TOLERANCE * output for gap, output in gaps):
        needed = math.ceil(1000 * max(gap / output for gap, output in gaps)) / 1000
        lines.append(f"If the table was published with these gaps, write tolerance = {needed:g}.")
    return "\n".join(filter(None, lines))


def _gaps(side: Identity, noun: str, names: list[str], terms: str) -> Iterator[str]:
    """The lines of a message on the rows, or the columns, that fail."""
    if failing := side.failing:
        worst = " The worst:" if len(failing) > _MOST_SHOWN else ""
        yield f"{len(failing)} of {len(names)} {noun}s miss their output.{worst}"
    for i in failing[:_MOST_SHOWN]:
        gap, output = side.gaps[i], side.output[i]
        share = f" ({abs(gap / output):.1%})" if output else ""
        yield (
            f"  {noun} {names[i]}: {terms} come to {output + gap:,.12g}, output is {output:,.12g}, "
            f"a gap of {gap:+,.10g}{share}"
        )


def _missing_figures(balance: Balance) -> Iterator[str]:
    """The signs for a missing figure that stand in a row or column that fails."""
    layout = balance.layout
    for block in filter(None, (layout.flows, layout.supply)):
        down, across = balance.rows.failing, balance.columns.failing
        down, across = (across, down) if block.is_transposed else (down, across)
        rows, columns = {block.rows[i] for i in down}, {block.columns[i] for i in across}
        for area in (each for each in counted_areas(layout) if each.cells is block.cells):
            for at in (at for at in area.among(area.cells.missing) if at[0] in rows or at[1] in columns):
                yield (
                    f'{area.sheet.where(*at)}: "{area.sheet.text(*at)}" is not a number: it marks a missing '
                    "figure, and with 0 there the table does not balance. Write the figure."
                )


def _wrong_flows(balance: Balance) -> Iterator[str]:
    """Names each flow whose row and column have the same gap, as one wrong figure leaves."""
    rows, columns, flows = balance.rows, balance.columns, balance.layout.flows
    suspects = [
        (i, j)
        for i, j in product(rows.failing[:_MOST_SHOWN], columns.failing[:_MOST_SHOWN])
        if abs(rows.gaps[i] - columns.gaps[j]) <= _NEXT_TO_NOTHING * abs(rows.gaps[i])
    ]
    if len({i for i, _ in suspects}) == len({j for _, j in suspects}) == len(suspects):
        for i, j in suspects:
            down, across = (j, i) if flows.is_transposed else (i, j)
            cell, value = flows.sheet.address(flows.rows[down], flows.columns[across]), flows.values[i, j]
            unless = ", unless it is that sector's output that is wrong" if i == j else ""
            yield (
                f"Cell {cell} is where such a row and column cross: both would balance with "
                f"{value - rows.gaps[i]:,.10g} in place of {value:,.10g}{unless}."
            )


def _unit_slip(balance: Balance) -> str | None:
    """Names the first part that, times a power of ten, would make nearly every column balance."""
    gaps, output, flows = balance.columns.gaps, balance.output, balance.layout.all_flows.sum(0)
    if len(balance.columns.failing) <= len(gaps) / 2:
        return None
    for name, part in {"The flows": flows, "Output": -output, "Value added": balance.value_added}.items():
        for factor in UNIT_SLIPS:
            left = np.abs(gaps + (factor - 1) * part).sum()
            if left < _NEAR_FIT * min(np.abs(gaps).sum(), output.sum() * factor):
                return f"{name} may be in another unit: times {factor:g}, the columns would fit."
    return None


def _second_block_fits(balance: Balance) -> bool:
    """Whether a second block lies within the flows, and its rows add up to imports or to output.

    A block of imported flows beside domestic ones fits only if there is no line of imports too.
    """
    layout, imports = balance.layout, balance.layout.total("imports")
    if layout.second is None or layout.has_imported_block:
        return not (layout.second and imports.any())
    second, whole = layout.second.values, imports if layout.second_key == "imported_part" else balance.output
    gaps = second.sum(1) + layout.total(IMPORTED_FINAL) - whole
    is_summed = not layout.having(IMPORTED_FINAL) or balance.rows.admits(gaps)
    return is_summed and is_within(second, layout.flows.values, 2 * balance.rounding)
