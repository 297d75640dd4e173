"""Which of a symmetric table's paired rows and columns are sectors, and what they are called."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.detect.grid import TableGrid
from reportgen.inputs.tables.detect.keys import parse_cells
from reportgen.inputs.tables.detect.pairing import Pair, Pairing, label_key, worded
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import CONSUMERS, column_role
from reportgen.inputs.tables.layout import Item
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import latin_digits
from reportgen.sheets.subtotals import find_outline, find_sum, is_within, repeated, says_of_which

_MOST_INNER = 6  # unlabelled "of which" sectors, each tried alone
_MOST_SORTED = 150  # sectors among which subtotals are sought out of place
_DISTINCT_NAMES = 0.7  # the share of a column's labels that must differ, for it to name the sectors


def sector_lists(
    grid: TableGrid, pairs: list[Pair], doubted: list[Pair], may_drop_consumers: bool
) -> Iterator[tuple[list[Pair], list[Pair]]]:
    """Each list of sectors to try, with the pairs that it takes only to sum or split others.

    First come all the pairs, then those without consumers, then those without subtotals and their like.
    """
    yield pairs, []
    if len(grid.rows) == len(pairs) == len(grid.columns):
        return
    # A table laid out for type II multipliers has a row and a column of households.
    kept = pairs
    while may_drop_consumers and len(kept) > 2 and _is_consumer(grid, kept[-1][1]):
        kept = kept[:-1]
        yield kept, []
    first, last = min(pairs)[0], max(pairs)[0]
    doubted = [pair for pair in doubted if first - 1 <= pair[0] <= last + 1]
    every = sorted([*pairs, *doubted])
    rows, columns = zip(*every, strict=True)
    # Each sector's sales and purchases side by side: a subtotal must add up in both.
    sold, bought = grid.area(rows, grid.columns).values, grid.area(grid.rows, columns).values.T
    flows = grid.area(rows, columns)
    figures, rounding = np.hstack([sold, bought]), flows.rounding
    twins = [i for i in repeated(figures) if every[i - 1] not in doubted]
    outline = find_outline(
        figures,
        totals=[i for i, row in enumerate(rows) if any(map(is_total, grid.row_labels(row)))],
        of_which=[i for i, row in enumerate(rows) if any(map(says_of_which, grid.row_labels(row)))] + twins,
        rounding=rounding,
        trusting=True,
    )
    leaves = [every[i] for i in outline.leaves]
    doubted += _scattered_sums(grid, [pair for pair in leaves if pair not in doubted], rounding)
    inner = [
        every[i]
        for before, i in pairwise(outline.leaves)
        if bought[i].any()
        and is_within(sold[i], sold[before], 2 * rounding)
        and is_within(flows.values[:, i], flows.values[:, before], 2 * rounding)
    ]
    seen = {frozenset(pairs)}
    for without in (doubted, [], *([*doubted, pair] for pair in inner[:_MOST_INNER]), [*doubted, *inner]):
        kept = [pair for pair in leaves if pair not in without]
        if len(kept) > 1 and frozenset(kept) not in seen:
            seen.add(frozenset(kept))
            yield kept, [pair for pair in pairs if pair not in kept]


def _is_consumer(grid: TableGrid, column: int) -> bool:
    return column_role(grid.column_labels(column), codes=False) in CONSUMERS


def _scattered_sums(grid: TableGrid, pairs: list[Pair], rounding: float) -> list[Pair]:
    """Subtotals that a sorting has parted from their sectors."""
    if not 0 < len(pairs) <= _MOST_SORTED:
        return []
    flows = grid.area(*zip(*pairs, strict=True)).values
    figures = np.hstack([flows, flows.T])
    holds = (figures[:, None, :] + 2 * rounding >= figures[None, :, :]).all(2) & ~np.eye(
        len(figures), dtype=bool
    )
    return [
        pair
        for pair, whole, parts in zip(pairs, figures, holds, strict=True)
        if parts.sum() > 1 and whole.any() and find_sum(whole, figures[parts], rounding * (parts.sum() + 1))
    ]


def name_sectors(
    grid: TableGrid, pairing: Pairing, pairs: list[Pair], keys: NationalConfig
) -> tuple[Item, ...]:
    """The sectors' ids and names."""
    sheet, rows = grid.sheet, [row for row, _ in pairs]
    id_column = _label_column(grid.view, "id_column", keys.id_column) if keys.id_column else pairing.id_column
    named = [
        c
        for c in grid.label_columns
        if len({sheet.text(row, c) for row in rows}) > len(rows) * _DISTINCT_NAMES
    ]
    named = [_label_column(grid.view, "name_column", keys.name_column)] if keys.name_column else named
    items = []
    for number, (row, column) in enumerate(pairs, 1):
        id = latin_digits(sheet.text(row, id_column)) or str(number)
        heading = sheet.text(pairing.header_row, column)
        names = worded(sheet.text(row, c) for c in named if c != id_column)
        if not (heading and pairing.is_by_label) or keys.id_column or label_key(heading) == label_key(id):
            items.append(Item(id, names))
        elif pairing.repeats:  # DOM_01 and IMP_01 go by their column
            items.append(Item(latin_digits(heading), names, (id,)))
        else:
            items.append(Item(id, names, (heading,)))
    return tuple(items)


def _label_column(view: SheetView, key: str, text: str) -> int:
    """The view's column that the key id_column or name_column gives."""
    cells = parse_cells(text)
    columns = view.swap(cells.rows, cells.columns)[1]
    if len(columns) != 1 or not 0 <= columns[0] < view.sheet.width:
        raise InputError(
            f'{view.source.where()}: {key} = "{text}" should be the letters of a column, as "B".'
        )
    return columns[0]
