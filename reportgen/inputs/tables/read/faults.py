"""Checks a layout against its figures. A refusal says what did not add up, and no more than that shows."""

import math
from collections.abc import Iterator

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.layout import FINAL, IMPORTED_FINAL, Area, Misread, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import Balance, Identity, add_up
from reportgen.inputs.tables.read.wages import wages_fault
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import first_faults, raise_all
from reportgen.sheets.subtotals import is_within

_MOST_SHOWN = 20
_WIDEST_OFFERED = 0.02  # tolerance
_UNIT_SLIPS = (10, 100, 1000, 1e6, 0.1, 0.01, 0.001, 1e-6)


def read_layout(layout: TableLayout) -> Balance:
    """The layout's sums, if it describes a whole table that balances. Otherwise it raises Misread."""
    areas = counted_areas(layout)
    raise_all(area.cells.faults[at] for area in areas for at in area.among(area.cells.faults))
    balance = add_up(layout)
    if fault := _negative_output(balance) or _missing_parts(balance) or _imbalance(balance):
        raise Misread(fault, layout, balance.misfit)
    if not _second_block_fits(balance):
        raise Misread(f"{layout.where}: its second block does not add up as {layout.second_is}.", layout)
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
        is_dwarfed = output is None or output.mean() > 50 * largest
        is_ratio = 0 < largest < 10 and is_dwarfed and bool((flows % 1).any())
    kind = "a Leontief inverse" if np.diag(flows).min() >= 1 else "coefficients"
    fault = f"holds {kind}, not flows: its largest cell is {largest:.3g}. Give the transactions in money."
    return fault if is_ratio else None


def unearned_margins(layout: TableLayout) -> str | None:
    """What the buyers of goods pay in margins, trade and transport must earn."""
    lines = [each.line for each in layout.having("margins")]
    if lines := [line for line in lines if abs(line.values.sum()) > 0.01 * np.abs(line.values).sum()]:
        return (
            f"{lines[0].area.sheet.where()}: the margins in {list_lines(lines)} do not add up to 0. Enter "
            "them as negative in the rows of the trade and transport services."
        )
    return None


def _negative_output(balance: Balance) -> str | None:
    negative = np.flatnonzero((balance.output < 0) & ~balance.specks)
    found = listing(
        f"{balance.layout.sectors[i].id} is negative ({balance.output[i]:,.10g})" for i in negative
    )
    return f"{balance.layout.where}: output of {found}." if found else None


def _missing_parts(balance: Balance) -> str | None:
    """A table can balance with a part missing, if that part passes for something else."""
    layout, given = balance.layout, balance.layout.keys.named()
    has_sum = layout.having("value_added") and ("output" in given or not balance.misfit)
    found = {
        "output": layout.having("output") or layout.supply or has_sum,
        "final_demand": layout.having(FINAL),
        "exports": layout.having("exports") or "exports" in given,
        "imports": layout.having("imports", "imported_inputs") or layout.second or "imports" in given,
    }
    if not (missing := [key for key, is_found in found.items() if not is_found]):
        return None
    return (
        f"{layout.where} has {len(layout.sectors)} sectors, but nothing around them was recognised as "
        f"{' or '.join(missing)}. As drafted, its rows and columns {'do not ' if balance.misfit else ''}"
        "balance. Name each part with that key; an empty list, [], says that the table has none."
    )


def _imbalance(balance: Balance) -> str | None:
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
        *_unit_slip(balance)[:1],
        unearned_margins(layout),
    ]
    gaps = [(abs(side.gaps[i]), abs(side.output[i])) for side in (rows, columns) for i in side.failing]
    if all(gap <= _WIDEST_OFFERED * output for gap, output in gaps):
        needed = math.ceil(1000 * max(gap / output for gap, output in gaps)) / 1000
        lines.append(f"If the table was published with these gaps, write tolerance = {needed:g}.")
    return "\n".join(filter(None, lines))


def _gaps(side: Identity, noun: str, names: list[str], terms: str) -> Iterator[str]:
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
    """A wrong flow leaves the same gap in its row and in its column."""
    rows, columns, flows = balance.rows, balance.columns, balance.layout.flows
    some = [(i, j) for i in rows.failing[:_MOST_SHOWN] for j in columns.failing[:_MOST_SHOWN]]
    found = [(i, j) for i, j in some if abs(rows.gaps[i] - columns.gaps[j]) <= 0.01 * abs(rows.gaps[i])]
    if len({i for i, _ in found}) == len({j for _, j in found}) == len(found):
        for i, j in found:
            down, across = (j, i) if flows.is_transposed else (i, j)
            cell, value = flows.sheet.address(flows.rows[down], flows.columns[across]), flows.values[i, j]
            unless = ", unless it is that sector's output that is wrong" if i == j else ""
            yield (
                f"Cell {cell} is where such a row and column cross: both would balance with "
                f"{value - rows.gaps[i]:,.10g} in place of {value:,.10g}{unless}."
            )


def _unit_slip(balance: Balance) -> list[str]:
    """The parts that, times a power of ten, would make nearly every column balance."""
    gaps, output = balance.columns.gaps, balance.output
    parts = {
        "The flows": balance.layout.all_flows.sum(0),
        "Output": -output,
        "Value added": balance.value_added,
    }
    return [
        f"{name} may be in another unit: times {factor:g}, the columns would fit."
        for name, part in parts.items()
        for factor in _UNIT_SLIPS
        if len(balance.columns.failing) > len(gaps) / 2
        and np.abs(gaps + (factor - 1) * part).sum() < 0.02 * min(np.abs(gaps).sum(), output.sum() * factor)
    ]


def _second_block_fits(balance: Balance) -> bool:
    """A part of the flows must lie within them, and its rows must add up to imports or to output."""
    layout, imports = balance.layout, balance.layout.total("imports")
    if layout.second is None or layout.has_imported_block:
        return not (layout.second and imports.any())
    second, whole = layout.second.values, imports if layout.second_is == "imported_part" else balance.output
    gaps = second.sum(1) + layout.total(IMPORTED_FINAL) - whole
    is_summed = not layout.having(IMPORTED_FINAL) or balance.rows.admits(gaps)
    return is_summed and is_within(second, layout.flows.values, 2 * balance.rounding)
