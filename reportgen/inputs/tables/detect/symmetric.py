"""The frames of a symmetric table, the plainest first. Only one that balances is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, permutations, takewhile

from reportgen.errors import InputError
from reportgen.inputs.tables.config import SECOND_BLOCKS, NationalConfig
from reportgen.inputs.tables.detect.frame import Frame
from reportgen.inputs.tables.detect.grid import TableGrid, grid_around, require_few_sectors
from reportgen.inputs.tables.detect.keys import (
    has_labels_on_left,
    left_out_lines,
    named_block,
    parse_cells,
    second_block,
)
from reportgen.inputs.tables.detect.lines import lines_beside, lines_under
from reportgen.inputs.tables.detect.pairing import LABEL_COLUMNS, Pair, Pairing, find_pairings
from reportgen.inputs.tables.detect.sectors import name_sectors, sector_lists
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import REPEATED, row_role
from reportgen.inputs.tables.layout import ABSENT, TableLayout
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import normalise
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Sheet, cell_text
from reportgen.sheets.records import require_aligned
from reportgen.sheets.subtotals import agree

_FIRST_COLUMNS = 12  # among which the figures begin
_MOST_STARTS = 4  # columns that are tried as the first of the flows
_MOST_BLOCKS = 3  # domestic flows, imported flows, and their total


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
    roles = {}
    for row, cells in enumerate(sheet.rows):
        labels = [text for text in map(cell_text, cells[:LABEL_COLUMNS]) if text and not is_figure(text)]
        if labels and sum(map(is_number, cells[:_FIRST_COLUMNS])) > 1:
            roles[row] = row_role(labels) or ("total" if any(map(is_total, labels)) else None)
    if "output" not in roles.values():
        return
    sectors = list(takewhile(lambda row: not roles[row], roles))
    for top in sectors[:2]:  # the first may be a row of codes
        rows = range(top, sectors[-1] + 1)
        if len(rows) <= max(2, fewest):
            continue
        last = min(_FIRST_COLUMNS, sheet.width - len(rows))
        lefts = [c for c in range(1, last) if is_figure(sheet.text(top, c))]
        for left in lefts[:_MOST_STARTS]:
            note = (
                f"{sheet.where()}: the rows and columns of {sheet.address(top, left)}:"
                f"{sheet.address(rows[-1], left + len(rows) - 1)} are labelled differently. They are taken "
                "to be the same sectors in the same order."
            )
            pairing = _pairing_by_place(sheet, rows, range(left, left + len(rows)))
            for frame in _frames(view, pairing, keys, []):
                yield replace(frame, layout=replace(frame.layout, notes=(note,)))


def _named_pairing(view: SheetView, keys: NationalConfig) -> Pairing:
    """The named rows with the named columns: by label where all have a match, and otherwise in order."""
    text = str(keys.flows)
    rows, columns = named_block(view, "flows", keys)
    if len(rows) != len(columns) or len(rows) < 2 or ABSENT in rows + columns:
        raise InputError(
            f'{view.source.where()}: flows = "{text}" has {len(rows)} rows and {len(columns)} columns. '
            "It must be square: the sectors alone, without labels or totals."
        )
    for pairing in find_pairings(view.sheet):
        column_of = dict([*pairing.pairs, *pairing.doubted, *pairing.repeats])
        matched = [column_of.get(row, ABSENT) for row in rows]
        if matched == columns or (set(matched) == set(columns) and not parse_cells(text).is_listed):
            others = [(row, c) for row, c in sorted(column_of.items()) if c in columns and row not in rows]
            pairs = tuple(zip(rows, matched, strict=True))
            return Pairing(pairing.header_row, pairing.id_column, pairs, repeats=tuple(others))
    return _pairing_by_place(view.sheet, rows, columns)


def _pairing_by_place(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Pairing:
    """The rows with the columns, in order. The ids are the shortest labels that tell all rows apart."""
    unique = [c for c in range(min(columns)) if len({sheet.text(row, c) for row in rows} - {""}) == len(rows)]
    shortest = min(
        unique[:LABEL_COLUMNS], key=lambda c: sum(len(sheet.text(row, c)) for row in rows), default=-1
    )
    return Pairing(min(rows) - 1, shortest, tuple(zip(rows, columns, strict=True)), is_by_label=False)


def _frames(
    view: SheetView, pairing: Pairing, keys: NationalConfig, sheets: Sequence[Sheet]
) -> Iterator[Frame]:
    """A frame for each list of sectors that the pairing allows, and each way to take their further rows."""
    sheet, (no_rows, no_columns) = view.sheet, left_out_lines(view, keys)
    pairs = [(row, c) for row, c in pairing.pairs if row not in no_rows and c not in no_columns]
    pairs = pairs if keys.flows else [pair for pair in pairs if not _is_unreported(sheet, pairing, *pair)]
    require_few_sectors(sheet, len(pairs))
    if len(pairs) < 2:
        return
    rows, columns = zip(*pairs, strict=True)
    if not keys.flows and not view.is_transposed:
        require_aligned(sheet, max(range(min(rows)), key=lambda row: len(sheet.rows[row])), sorted(rows))
    header_row = pairing.header_row if pairing.is_by_label else None
    grid = grid_around(view, rows, columns, pairing.id_column, header_row)
    rows_of = {column: [row] for row, column in pairs}
    for row, column in pairing.repeats:
        is_open = column in rows_of and row in grid.rows and row not in no_rows
        if is_open and _is_repeat(grid, pairing, rows_of[column][0], row):
            rows_of[column].append(row)
    second = next((key for key in SECOND_BLOCKS if getattr(keys, key)), "")
    doubted = [pair for pair in pairing.doubted if pair[0] in grid.rows]
    for kept, sums in sector_lists(grid, pairs, doubted, pairing.is_by_label and not keys.flows):
        items = name_sectors(grid, pairing, kept, keys)
        layout = TableLayout(keys, items, items, grid.area(*zip(*kept, strict=True)), (grid.statement,))
        repeated = [(row, column) for _, column in sums for row in rows_of[column]]
        own = {column: rows_of.get(column, [row]) for row, column in kept}
        if second:
            layout = replace(layout, second=second_block(sheets, second, layout), second_key=second)
        elif max(map(len, own.values())) > 1:
            yield from _with_second_block(grid, layout, own, repeated)
            if not keys.flows:
                continue
        yield _frame(grid, layout, repeated)


def _frame(grid: TableGrid, layout: TableLayout, repeated: list[Pair]) -> Frame:
    """The blocks with the lines around them. `repeated` has those that only sum or split sectors."""
    rows, columns = grid.view.swap(layout.flows.rows, layout.flows.columns)
    taken = list(rows)
    if layout.second and layout.second.sheet is layout.flows.sheet:
        taken += grid.view.swap(layout.second.rows, layout.second.columns)[0]
    sums = {area for row, c in repeated for area in (grid.area([row], columns), grid.area(rows, [c]))}
    lines = [*lines_beside(grid, rows, columns), *lines_under(grid, taken, columns)]
    frame = Frame(layout, [replace(line, role=REPEATED) if line.area in sums else line for line in lines])
    down = {*map(normalise, grid.row_labels(rows[-1]))}
    across = {*map(normalise, grid.column_labels(columns[-1]))}
    if is_number(layout.sectors[-1].id) and down and across and not down & across:
        supposition = "Its rows and columns differ in name. If it is a use table, no supply table was found."
        return replace(frame, supposition=supposition)
    return frame


def _with_second_block(
    grid: TableGrid, layout: TableLayout, rows_of: dict[int, list[int]], repeated: list[Pair]
) -> Iterator[Frame]:
    """Frames for sectors with two or three rows: domestic and imported flows, or their total and one."""
    counts = [len(rows) for rows in rows_of.values()]
    blocks = [[rows[n] if n < len(rows) else ABSENT for rows in rows_of.values()] for n in range(max(counts))]
    twice = layout.sectors[counts.index(max(counts))]
    supposition = f"Sector {twice.id} has a second row, so some rows were tried as imported flows."
    is_tried = False
    orders = list(permutations(blocks)) if len(blocks) <= _MOST_BLOCKS else []
    for main, second, *rest in orders:
        first, other, *totals = (grid.area(block, rows_of) for block in (main, second, *rest))
        is_summed = all(agree(t.values, first.values + other.values, 3 * t.rounding) for t in totals)
        if ABSENT not in main and is_summed and (not layout.keys.flows or first == layout.flows):
            for kind in SECOND_BLOCKS:
                both, is_tried = replace(layout, flows=first, second=other, second_key=kind), True
                sums = [(row, ABSENT) for row in chain(*rest)]
                yield replace(_frame(grid, both, repeated + sums), supposition=supposition)
    if not is_tried:
        objection = f"{layout.where} has no two blocks that add up."
        yield replace(_frame(grid, layout, repeated), objection=objection, supposition=supposition)


def _is_unreported(sheet: Sheet, pairing: Pairing, row: int, column: int) -> bool:
    """Whether a sector has only ":" all along, as Eurostat writes for the levels that a country omits."""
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
    is_named_alike = any(normalise(name) in normalise(label) for name in own for label in labels)
    return is_named_alike or not (own or row_role(labels))
