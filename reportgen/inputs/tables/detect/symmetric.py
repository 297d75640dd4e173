"""The frames of a symmetric table, the plainest first. Only one that balances is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise, permutations, takewhile

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.tables.config import SECOND_BLOCKS, NationalConfig
from reportgen.inputs.tables.detect.frame import Frame
from reportgen.inputs.tables.detect.grid import TableGrid, grid_around
from reportgen.inputs.tables.detect.keys import (
    has_labels_on_left,
    left_out,
    named_block,
    parse_cells,
    second_block,
)
from reportgen.inputs.tables.detect.lines import lines_beside, lines_under
from reportgen.inputs.tables.detect.pairing import Pair, Pairing, find_pairings, label_key, texts
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import CONSUMERS, REPEATED, column_role, row_role
from reportgen.inputs.tables.layout import ABSENT, Item, TableLayout
from reportgen.sheets.headings import is_total
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import latin_digits, normalise
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Sheet
from reportgen.sheets.records import require_aligned
from reportgen.sheets.subtotals import (
    agree,
    find_outline,
    find_sum,
    is_within,
    repeated,
    says_of_which,
)

_MOST_INNER = 6  # unlabelled "of which" sectors, each tried alone
_MOST_SORTED = 150  # sectors among which subtotals are sought out of place


def symmetric_frames(view: SheetView, keys: NationalConfig, sheets: Sequence[Sheet]) -> Iterator[Frame]:
    """Frames around the flows that a key names, or else around rows and columns that share their labels."""
    if keys.flows and not has_labels_on_left(view, *named_block(view, "flows", keys)):
        return
    for pairing in [_named_pairing(view, keys)] if keys.flows else find_pairings(view.sheet):
        yield from _frames(view, pairing, keys, sheets)


def frames_by_place(view: SheetView, keys: NationalConfig, fewest: int) -> Iterator[Frame]:
    """Frames where no label heads both a row and a column.

    Only with a row of output: each row must add up to the figure under its column, which proves their order.
    """
    sheet = view.sheet
    labelled = {
        row: labels
        for row, cells in enumerate(sheet.rows)
        if sum(map(is_number, cells[:12])) > 1
        and (labels := texts(sheet.text(row, c) for c in range(5) if not is_figure(sheet.text(row, c))))
    }
    roles = {row: row_role(labels) or any(map(is_total, labels)) for row, labels in labelled.items()}
    sectors = list(takewhile(lambda row: not roles[row], roles))
    for top in sectors[:2] if "output" in roles.values() else ():
        rows = range(top, sectors[-1] + 1)
        lefts = [c for c in range(1, min(12, sheet.width - len(rows))) if is_figure(sheet.text(top, c))]
        for left in lefts[:4] if len(rows) > max(2, fewest) else ():
            note = (
                f"{sheet.where()}: the rows and columns of {sheet.address(top, left)}:"
                f"{sheet.address(rows[-1], left + len(rows) - 1)} are labelled differently. They are taken "
                "to be the same sectors in the same order."
            )
            pairing = _pairing_by_place(sheet, rows, range(left, left + len(rows)))
            yield from (
                replace(f, layout=replace(f.layout, notes=(note,))) for f in _frames(view, pairing, keys, [])
            )


def _named_pairing(view: SheetView, keys: NationalConfig) -> Pairing:
    """The named rows with the named columns: by label where all have a match, and otherwise in order."""
    text = str(keys.flows)
    rows, columns = named_block(view, "flows", keys)
    if len(rows) != len(columns) or len(rows) < 2 or ABSENT in rows + columns:
        raise InputError(
            f'{view.source.where()}: flows = "{text}" has {len(rows)} rows and {len(columns)} columns. '
            "It must be square: the sectors alone, without labels or totals."
        )
    for found in find_pairings(view.sheet):
        column_of = dict([*found.pairs, *found.doubted, *found.repeats])
        matched = [column_of.get(row, ABSENT) for row in rows]
        if matched == columns or (set(matched) == set(columns) and not parse_cells(text).is_listed):
            others = [(row, c) for row, c in sorted(column_of.items()) if c in columns and row not in rows]
            return replace(
                found, pairs=tuple(zip(rows, matched, strict=True)), doubted=(), repeats=tuple(others)
            )
    return _pairing_by_place(view.sheet, rows, columns)


def _pairing_by_place(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Pairing:
    """Its ids are the shortest labels that tell all rows apart."""
    unique = [c for c in range(min(columns)) if len({sheet.text(row, c) for row in rows} - {""}) == len(rows)]
    shortest = min(unique[:5], key=lambda c: sum(len(sheet.text(row, c)) for row in rows), default=-1)
    return Pairing(min(rows) - 1, shortest, tuple(zip(rows, columns, strict=True)), is_by_label=False)


def _frames(
    view: SheetView, pairing: Pairing, keys: NationalConfig, sheets: Sequence[Sheet]
) -> Iterator[Frame]:
    sheet, (no_rows, no_columns) = view.sheet, left_out(view, keys)
    pairs = [
        (row, column) for row, column in pairing.pairs if row not in no_rows and column not in no_columns
    ]
    pairs = pairs if keys.flows else [pair for pair in pairs if not _is_unreported(sheet, pairing, *pair)]
    if len(pairs) > MAX_SECTORS:
        raise InputError(
            f"{sheet.where()} has {len(pairs):,} sectors, and the limit is {MAX_SECTORS:,}. Aggregate it."
        )
    if len(pairs) < 2:
        return
    rows, columns = zip(*pairs, strict=True)
    if not keys.flows and not view.is_transposed:
        require_aligned(sheet, max(range(min(rows)), key=lambda row: len(sheet.rows[row])), sorted(rows))
    grid = grid_around(
        view, rows, columns, pairing.id_column, pairing.header_row if pairing.is_by_label else None
    )
    repeats: dict[int, list[int]] = {column: [] for column in columns}
    for row, column in pairing.repeats:
        if (
            column in repeats
            and row not in no_rows
            and row in grid.rows
            and _is_repeat(grid, pairing, rows[columns.index(column)], row)
        ):
            repeats[column].append(row)
    second = next((key for key in SECOND_BLOCKS if getattr(keys, key)), "")
    doubted = [] if keys.flows else [pair for pair in pairing.doubted if pair[0] in grid.rows]
    for kept, sums in _sector_lists(
        grid, pairs, doubted, is_named=bool(keys.flows) or not pairing.is_by_label
    ):
        items = _items(grid, pairing, kept, keys)
        flows = grid.area(*zip(*kept, strict=True))
        layout = TableLayout(keys, items, items, flows, (grid.statement,))
        sum_rows = [each for row, column in sums for each in (row, *repeats[column])]
        if second:
            layout = replace(layout, second=second_block(sheets, second, layout), second_is=second)
        elif any(repeats.get(column) for _, column in kept):
            yield from _with_second_block(grid, layout, kept, repeats, sum_rows, [c for _, c in sums])
            if not keys.flows:
                continue
        yield _frame(grid, layout, sum_rows, [column for _, column in sums])


def _frame(grid: TableGrid, layout: TableLayout, sum_rows: list[int], sum_columns: list[int]) -> Frame:
    rows, columns = grid.view.swap(layout.flows.rows, layout.flows.columns)
    taken = list(rows)
    if layout.second and layout.second.sheet is layout.flows.sheet:
        taken += grid.view.swap(layout.second.rows, layout.second.columns)[0]
    sums = {*(grid.area([row], columns) for row in sum_rows), *(grid.area(rows, [c]) for c in sum_columns)}
    lines = [*lines_beside(grid, rows, columns), *lines_under(grid, taken, columns)]
    frame = Frame(layout, [replace(line, role=REPEATED) if line.area in sums else line for line in lines])
    down, across = (
        {*map(normalise, labels)} for labels in (grid.row_labels(rows[-1]), grid.column_labels(columns[-1]))
    )
    if is_number(layout.sectors[-1].id) and down and across and not down & across:
        tried = "Its rows and columns differ in name. If it is a use table, no supply table was found."
        return replace(frame, tried=tried)
    return frame


def _items(grid: TableGrid, pairing: Pairing, pairs: list[Pair], keys: NationalConfig) -> tuple[Item, ...]:
    """The sectors' ids and names."""
    sheet, rows = grid.sheet, [row for row, _ in pairs]
    id_column = _label_column(grid.view, "id_column", keys.id_column) if keys.id_column else pairing.id_column
    named = [c for c in grid.label_columns if len({sheet.text(row, c) for row in rows}) > len(rows) * 0.7]
    named = [_label_column(grid.view, "name_column", keys.name_column)] if keys.name_column else named
    items = []
    for number, (row, column) in enumerate(pairs, 1):
        id, heading = (
            latin_digits(sheet.text(row, id_column)) or str(number),
            sheet.text(pairing.header_row, column),
        )
        names = texts(sheet.text(row, c) for c in named if c != id_column)
        if not (heading and pairing.is_by_label) or keys.id_column or label_key(heading) == label_key(id):
            items.append(Item(id, names))
        elif pairing.repeats:  # DOM_01 and IMP_01 go by their column
            items.append(Item(latin_digits(heading), names, (id,)))
        else:
            items.append(Item(id, names, (heading,)))
    return tuple(items)


def _label_column(view: SheetView, key: str, text: str) -> int:
    cells = parse_cells(text)
    found = view.swap(cells.rows, cells.columns)[1]
    if len(found) != 1 or not 0 <= found[0] < view.sheet.width:
        raise InputError(
            f'{view.source.where()}: {key} = "{text}" should be the letters of a column, as "B".'
        )
    return found[0]


def _is_unreported(sheet: Sheet, pairing: Pairing, row: int, column: int) -> bool:
    """Eurostat lists every level of its classification, with ":" all along those that a country omits."""
    if sheet.cell(row, column) != ":":
        return False
    along = sheet.rows[row][min(c for _, c in pairing.pairs) :]
    down = [sheet.cell(r, column) for r in range(pairing.pairs[0][0], len(sheet.rows))]
    return not any(map(is_number, [*along, *down]))


def _is_repeat(grid: TableGrid, pairing: Pairing, first: int, row: int) -> bool:
    """Whether a second row under one label is the same sector. Costs may be numbered from 1 again."""
    own, labels = grid.row_labels(first), grid.row_labels(row)
    if not is_number(grid.sheet.text(row, pairing.id_column)) or not labels:
        return True
    return any(normalise(name) in normalise(label) for name in own for label in labels) or not (
        own or row_role(labels)
    )


def _with_second_block(
    grid: TableGrid, layout: TableLayout, pairs: list[Pair], repeats: dict[int, list[int]], *sums: list[int]
) -> Iterator[Frame]:
    """Where sectors have two or three rows: domestic and imported flows, or their total and one of them."""
    columns, rows = [c for _, c in pairs], [[row, *repeats.get(column, [])] for row, column in pairs]
    blocks = [[own[n] if n < len(own) else ABSENT for own in rows] for n in range(max(map(len, rows)))]
    twice = next(i for i, own in enumerate(rows) if len(own) > 1)
    tried = f"Sector {layout.sectors[twice].id} has a second row, so some rows were tried as imported flows."
    is_tried = False
    for main, second, *rest in permutations(blocks) if len(blocks) <= 3 else ():
        first, other, *totals = (grid.area(block, columns) for block in (main, second, *rest))
        is_summed = all(agree(t.values, first.values + other.values, 3 * t.rounding) for t in totals)
        if ABSENT not in main and is_summed and (not layout.keys.flows or first == layout.flows):
            for kind in SECOND_BLOCKS:
                both, is_tried = replace(layout, flows=first, second=other, second_is=kind), True
                yield replace(_frame(grid, both, [*sums[0], *chain(*rest)], sums[1]), tried=tried)
    if not is_tried:
        yield replace(
            _frame(grid, layout, *sums),
            objection=f"{layout.where} has no two blocks that add up.",
            tried=tried,
        )


def _sector_lists(
    grid: TableGrid, pairs: list[Pair], doubted: list[Pair], is_named: bool
) -> Iterator[tuple[list[Pair], list[Pair]]]:
    """The sectors, and those of the pairs that only sum or split others: at first none."""
    yield pairs, []
    if len(grid.rows) == len(pairs) == len(grid.columns):
        return
    # A table laid out for type II multipliers has a row and a column of households.
    kept = pairs
    while not is_named and len(kept) > 2 and column_role(grid.column_labels(kept[-1][1]), False) in CONSUMERS:
        kept = kept[:-1]
        yield kept, []
    first, last = min(pairs)[0], max(pairs)[0]
    doubted = [pair for pair in doubted if first - 1 <= pair[0] <= last + 1]
    both = sorted([*pairs, *doubted])
    rows, columns = zip(*both, strict=True)
    # Each sector's sales and purchases side by side: a subtotal must add up in both.
    sold, bought = grid.area(rows, grid.columns).values, grid.area(grid.rows, columns).values.T
    flows = grid.area(rows, columns)
    figures, rounding = np.hstack([sold, bought]), flows.rounding
    twins = [i for i in repeated(figures) if both[i - 1] not in doubted]
    outline = find_outline(
        figures,
        totals=[i for i, row in enumerate(rows) if any(map(is_total, grid.row_labels(row)))],
        of_which=[i for i, row in enumerate(rows) if any(map(says_of_which, grid.row_labels(row)))] + twins,
        rounding=rounding,
        trusting=True,
    )
    leaves = [both[i] for i in outline.leaves]
    doubted += _scattered_sums(grid, [pair for pair in leaves if pair not in doubted], rounding)
    inner = [
        both[i]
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


def _scattered_sums(grid: TableGrid, pairs: list[Pair], rounding: float) -> list[Pair]:
    """Subtotals that a sorting has parted from their sectors."""
    if not 0 < len(pairs) <= _MOST_SORTED:
        return []
    flows = grid.area(*zip(*pairs, strict=True)).values
    both = np.hstack([flows, flows.T])
    holds = (both[:, None, :] + 2 * rounding >= both[None, :, :]).all(2) & ~np.eye(len(both), dtype=bool)
    return [
        pair
        for pair, whole, parts in zip(pairs, both, holds, strict=True)
        if parts.sum() > 1 and whole.any() and find_sum(whole, both[parts], rounding * (parts.sum() + 1))
    ]
