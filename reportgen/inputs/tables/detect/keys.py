"""What a user's keys point to: blocks of cells, and rows and columns by place or by label."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.errors import InputError
from reportgen.inputs.tables.cells import read_cells
from reportgen.inputs.tables.config import COST_KEYS, NationalConfig
from reportgen.inputs.tables.detect.frame import Frame, find_item_rows
from reportgen.inputs.tables.detect.lines import Candidate
from reportgen.inputs.tables.detect.pairing import holds_words
from reportgen.inputs.tables.detect.uses import outline_lines
from reportgen.inputs.tables.detect.views import Indices, SheetView
from reportgen.inputs.tables.detect.words import OVERRULED
from reportgen.inputs.tables.layout import ABSENT, FINAL, Area, TableLayout
from reportgen.sheets.addresses import column_number
from reportgen.sheets.names import did_you_mean, latin_digits, normalise, tidy
from reportgen.sheets.reader import Sheet, sheets_named

_ROW, _COLUMN = r"[1-9]\d{0,5}", "[a-z]{1,3}"
_ROWS, _COLUMNS = (rf"(?:none|{one}(?::{one})?)(?:, ?(?:none|{one}(?::{one})?))*" for one in (_ROW, _COLUMN))
_MOST_LETTERS = 3  # that name a column
_RANGE = re.compile(rf"({_COLUMN})({_ROW}):({_COLUMN})({_ROW})")
_LISTS = re.compile(rf"(?:rows? (?P<rows>{_ROWS}))?(?:; ?)?(?:columns? (?P<columns>{_COLUMNS}))?")


@dataclass(frozen=True)
class CellRange:
    """Rows, columns or both, as the file has them. Listed ones are already in the sectors' order."""

    sheet: str
    rows: Indices
    columns: Indices
    is_listed: bool = False


def parse_cells(text: str) -> CellRange:
    """Reads B2:D4, "rows 2:4, 7; columns B:D, F", "column E", "E" or "7", after any "Sheet!"."""
    sheet, _, cells = tidy(text).rpartition("!")
    sheet, cells = sheet.strip("'"), latin_digits(cells).replace("$", "").replace("،", ",").strip().lower()
    if match := _RANGE.fullmatch(cells):
        return CellRange(sheet, _indices(f"{match[2]}:{match[4]}"), _indices(f"{match[1]}:{match[3]}"))
    match = (
        _LISTS.fullmatch(cells) or _LISTS.fullmatch(f"rows {cells}") or _LISTS.fullmatch(f"columns {cells}")
    )
    rows, columns = (match["rows"], match["columns"]) if match else ("", "")
    return CellRange(sheet, _indices(rows or ""), _indices(columns or ""), is_listed=True)


def _indices(spans: str) -> Indices:
    """The rows or columns in "2:4, 7" or "b:d", from 0. The word "none" gives ABSENT."""
    indices: list[int] = []
    for span in filter(None, spans.replace(" ", "").replace("none", "0").split(",")):
        ends = [int(end) - 1 if end.isdecimal() else column_number(end) for end in span.split(":")]
        step = 1 if ends[0] <= ends[-1] else -1
        indices += range(ends[0], ends[-1] + step, step)
    return tuple(indices)


def named_block(view: SheetView, key: str, keys: NationalConfig) -> tuple[list[int], list[int]]:
    """The view's rows and columns that a key names as a block, without those that leave_out names."""
    cells, sheet = parse_cells(getattr(keys, key)), view.source
    for side, size in ((cells.rows, len(sheet.rows)), (cells.columns, sheet.width)):
        if not side or max(side) >= size or len({*side} - {ABSENT}) < len(side) - side.count(ABSENT):
            raise InputError(
                f'{sheet.where()}: {key} = "{getattr(keys, key)}" should be a range inside the sheet, such '
                'as "C4:CM92" or "rows 4:20, 22; columns C:S, U", with no row or column twice.'
            )
    (rows, columns), (no_rows, no_columns) = view.swap(cells.rows, cells.columns), left_out_lines(view, keys)
    return [row for row in rows if row not in no_rows], [c for c in columns if c not in no_columns]


def has_labels_on_left(view: SheetView, rows: Sequence[int], columns: Sequence[int]) -> bool:
    """Whether the view suits a named block. A sheet is mirrored only if all its words are on the right."""
    sheet = view.sheet
    wordy = [c for c in range(sheet.width) if holds_words(sheet.text(row, c) for row in rows[:20])]
    is_left, is_right = any(c < min(columns) for c in wordy), any(c > max(columns) for c in wordy)
    return is_left and not is_right if view.is_mirrored else is_left or not is_right


def left_out_lines(view: SheetView, keys: NationalConfig) -> tuple[Indices, Indices]:
    """The view's whole rows and columns that leave_out names by their place."""
    named = [parse_cells(text) for text in keys.named().get("leave_out", [])]
    main = keys.use_sheet or keys.sheet or parse_cells(keys.flows or "").sheet or view.source.name
    on_sheet = [each for each in named if view.source.is_called(each.sheet or main)]
    rows = [row for each in on_sheet if not each.columns for row in each.rows]
    return view.swap(rows, [column for each in on_sheet if not each.rows for column in each.columns])


def second_block(sheets: Sequence[Sheet], key: str, layout: TableLayout) -> Area:
    """The block that a key names, in the sectors' order: by their labels where it has them all."""
    cells, main = parse_cells(getattr(layout.keys, key)), layout.flows
    sheet = sheets_named(sheets, cells.sheet or main.sheet.name_in_file)[0]
    sides = []
    for view in (SheetView(sheet), SheetView(sheet, is_transposed=True)):
        side = named_block(view, key, layout.keys)[0]
        if len(side) != len(layout.sectors):
            raise InputError(f"{sheet.where()}: {key} needs a row and a column for each sector of the flows.")
        labelled = None if cells.is_listed else find_item_rows(layout.sectors, view, side)
        sides.append(tuple(labelled[1] if labelled else side))
    down, across = ({*side} - {ABSENT} for side in sides)
    # Its final uses may stand beside it, as they do beside the flows.
    down |= {row for row in main.cells.rows if main.is_transposed and row < len(sheet.rows)}
    across |= {column for column in main.cells.columns if not main.is_transposed and column < sheet.width}
    return Area(read_cells(sheet, down, across), sides[0], sides[1], main.is_transposed)


def apply_keys(frame: Frame, sheets: Sequence[Sheet]) -> list[Candidate]:
    """The frame's lines, and any others that keys name. A key takes its role from any line that had it."""
    given, lines = frame.layout.keys.named(), {line.area: line for line in frame.lines}
    for area, line in lines.items():
        if line.is_use and f"{FINAL}{line.role}" in given:
            lines[area] = replace(line, role=None)
        elif line.role in given and (line.is_use or line.role == "output"):
            lines[area] = replace(line, role=OVERRULED)
        if "with_provinces" in given:
            lines[area] = replace(lines[area], partner="abroad")
    entries = [(key, text) for key, texts in given.items() for text in texts]
    for key, text in entries:
        for named in _find_lines(frame, sheets, key, text.lstrip("+-").strip()):
            line = lines.get(named.area, named)
            if key == "with_provinces":
                line = replace(line, partner="provinces")
            elif key == "compensation":
                line = replace(line, is_wages=True, role=key if line.role in (None, "memo") else line.role)
            elif line.key and (line.key, key) != ("leave_out", "leave_out"):
                where = line.area.sheet.where()
                raise InputError(f"{where}: {line.shown} is named by both {line.key} and {key}. Keep one.")
            else:
                line = replace(line, key=key)
            lines[line.area] = replace(line, is_turned=line.is_turned or text.startswith("-"))
    return list(lines.values())


def _find_lines(frame: Frame, sheets: Sequence[Sheet], key: str, text: str) -> list[Candidate]:
    """The lines that one entry under a key names: by a range of cells, a label, or a row or column."""
    layout, cells = frame.layout, parse_cells(text)
    sheet = sheets_named(sheets, cells.sheet)[0] if cells.sheet else layout.flows.sheet
    is_use = key not in (*COST_KEYS, "compensation", "output")
    sizes = [len(layout.products if is_use else layout.sectors)]
    if key == "leave_out":  # which may name a line of either kind
        sizes.append(len(layout.sectors))
    lines = [line for line in frame.lines if line.area.sheet.name == sheet.name]
    if cells.rows and cells.columns:
        chosen = list(_lines_in(cells, sheet, lines, is_use, sizes[0]))
    else:
        # A label outranks letters and numbers, but no label is as "column E" or "row 7".
        label, pool = normalise(text.rpartition("!")[2]), lines if cells.sheet else frame.lines
        fitting = [line for line in pool if line.is_use == is_use]
        placed = [line for line in lines if line.index in (cells.rows if line.is_row else cells.columns)]
        chosen = (
            [line for line in fitting if line.labels and normalise(line.label) == label]
            or [
                line
                for line in fitting
                if len(label) > _MOST_LETTERS and label in map(normalise, line.labels)
            ]
            or [line for line in placed if line.area.cells is layout.flows.cells]
            or placed
            or [line for line in pool if label in map(normalise, line.labels)]
        )
    if key == "leave_out" and (chosen or cells.rows or cells.columns):
        return [line for line in chosen if len(line.values) in sizes]
    if not chosen or any(len(line.values) not in sizes for line in chosen):
        raise InputError(
            f'{sheet.where()}: {key} = "{text}" is not the label or place of {sizes[0]} figures around the '
            f"flows.{did_you_mean(text, [line.label for line in lines])} For figures elsewhere, give their "
            'cells in the order of the sectors, as "Sheet2!B2:B90".'
        )
    # One label or span may take in a total as well as its parts.
    leaves = [chosen[i] for i in outline_lines(chosen, layout.flows.rounding).leaves]
    return chosen[:1] if key == "output" else [line for line in leaves if not line.is_of_which] or leaves


def _lines_in(
    cells: CellRange, sheet: Sheet, known: list[Candidate], is_use: bool, size: int
) -> Iterator[Candidate]:
    """The lines of a range. One that was already matched to the sectors by its labels keeps that order."""
    if max(cells.rows) >= len(sheet.rows) or max(cells.columns) >= sheet.width:
        return
    height, width, order = len(cells.rows), len(cells.columns), tuple if cells.is_listed else frozenset
    by_cells = {(order(line.area.rows), order(line.area.columns)): line for line in known}
    figures = read_cells(sheet, {*cells.rows} - {ABSENT}, {*cells.columns} - {ABSENT})
    is_down = width == 1 or (height == size and (is_use or width != size))
    for at in cells.columns if is_down else cells.rows:
        rows, columns = (cells.rows, (at,)) if is_down else ((at,), cells.columns)
        new = Candidate(Area(figures, rows, columns), (), is_use, None)
        yield by_cells.get((order(rows), order(columns)), new)
