"""The ways in which a layout might be meant, the plainest first. Only one that balances is taken."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np

from reportgen.inputs.tables.cells import Cells
from reportgen.inputs.tables.identity import is_sum_of
from reportgen.inputs.tables.layout import Layout, Place, in_order
from reportgen.sheets.headings import is_total
from reportgen.sheets.subtotals import agree, find_outline, is_within, repeated, rounding_of, says_of_which

_MOST_INNER = 6  # unlabelled "of which" sectors, each tried alone
_MOST_SORTED = 150  # sectors among which subtotals are sought out of place


def alternatives(layout: Layout, cells: Cells) -> Iterator[Layout]:
    for sectors in _sector_lists(layout, cells):
        yield from _blocks(sectors, cells)


def _blocks(layout: Layout, cells: Cells) -> Iterator[Layout]:
    """Where sectors have two or three rows: domestic and imported flows, or their total and one of them."""
    count = max(len(place.repeats) for place in layout.sectors) + 1
    blocks = [
        {place.column: [place.row, *place.repeats][n] for place in layout.sectors if len(place.repeats) >= n}
        for n in range(count)
    ]
    if count == 1:
        yield layout
    for main, second, *rest in permutations(blocks) if count in (2, 3) else ():
        if len(main) < len(layout.sectors) or not all(_is_sum(each, main, second, cells) for each in rest):
            continue
        sectors = tuple(replace(place, row=main[place.column]) for place in layout.sectors)
        sums = tuple(row for block in rest for row in block.values())
        yield replace(layout, sectors=sectors, second_rows=second, second_is="added", sum_rows=sums)
        yield replace(layout, sectors=sectors, second_rows=second, second_is="within", sum_rows=sums)


def _is_sum(total: dict[int, int], first: dict[int, int], second: dict[int, int], cells: Cells) -> bool:
    if not total.keys() == first.keys() == second.keys():
        return False
    whole, one, other = (cells.block(list(block.values()), list(total)) for block in (total, first, second))
    return agree(whole, one + other, 3 * rounding_of(whole))


def _sector_lists(layout: Layout, cells: Cells) -> Iterator[Layout]:
    """As labelled; then without the sums and parts of sectors that head a row and a column like them."""
    yield layout
    first, last = min(layout.rows), max(layout.rows)
    doubted = [place for place in layout.doubted if first <= place.row <= last + 1 or place.row == first - 1]
    places = sorted([*layout.sectors, *doubted], key=lambda place: place.row)
    rows, columns = [place.row for place in places], [place.column for place in places]
    # Each sector's sales and purchases side by side: a subtotal must add up in both.
    bought = cells.block([*rows, *layout.other_rows], columns).T
    both = [[*sold, *paid] for sold, paid in zip(cells.values[rows].tolist(), bought.tolist(), strict=True)]
    labels = [(place.id, *place.names) for place in places]
    rounding = rounding_of(cells.block(rows, columns))
    twins = [i for i in repeated(both) if places[i - 1] not in doubted]
    outline = find_outline(
        both,
        totals=[i for i, own in enumerate(labels) if any(map(is_total, own))],
        of_which=[i for i, own in enumerate(labels) if any(map(says_of_which, own))] + twins,
        rounding=rounding,
        trusting=True,
    )
    leaves = [places[i] for i in outline.leaves]
    doubted += _scattered_sums([place for place in leaves if place not in doubted], cells, rounding)
    inner = [
        place
        for before, place in pairwise(leaves)
        if cells.values[:, place.column].any()
        and is_within(cells.values[place.row], cells.values[before.row], 2 * rounding)
        and is_within(cells.values[rows, place.column], cells.values[rows, before.column], 2 * rounding)
    ]
    seen = {frozenset(layout.sectors)}
    for without in (doubted, [], *([*doubted, place] for place in inner[:_MOST_INNER]), [*doubted, *inner]):
        kept = [place for place in leaves if place not in without]
        if len(kept) > 1 and frozenset(kept) not in seen:
            seen.add(frozenset(kept))
            yield _with_sectors(layout, kept)


def _scattered_sums(places: list[Place], cells: Cells, rounding: float) -> list[Place]:
    """Subtotals that a sorting has parted from their sectors."""
    if len(places) > _MOST_SORTED:
        return []
    flows = cells.block([place.row for place in places], [place.column for place in places])
    both = np.hstack([flows, flows.T])
    holds = (both[:, None, :] + 2 * rounding >= both[None, :, :]).all(2) & ~np.eye(len(both), dtype=bool)
    return [
        place
        for place, whole, parts in zip(places, both, holds, strict=True)
        if parts.sum() > 1
        and whole.any()
        and is_sum_of(whole, list(both[parts]), rounding * (parts.sum() + 1), (0, 1))
    ]


def _with_sectors(layout: Layout, kept: list[Place]) -> Layout:
    rows, columns = {place.row for place in kept}, {place.column for place in kept}
    return replace(
        layout,
        sectors=in_order(kept),
        other_rows={row: labels for row, labels in layout.other_rows.items() if row not in rows},
        other_columns={c: labels for c, labels in layout.other_columns.items() if c not in columns},
        subtotals=tuple(place for place in layout.sectors if place.row not in rows),
    )
