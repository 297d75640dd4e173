"""The one table of a file that the reader accepts, among the layouts that the guesser drafts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.detect.doubts import find_objection
from reportgen.inputs.tables.detect.frame import SURELY_A_TABLE, Frame, with_other_sheets
from reportgen.inputs.tables.detect.keys import apply_keys, parse_cells
from reportgen.inputs.tables.detect.lines import having
from reportgen.inputs.tables.detect.roles import draft_layouts
from reportgen.inputs.tables.detect.supply import is_supply_table
from reportgen.inputs.tables.detect.supply_use import find_grids, find_pairs, pair_frames
from reportgen.inputs.tables.detect.symmetric import frames_by_place, symmetric_frames
from reportgen.inputs.tables.detect.views import SheetView, split_tables, views_of, yearly_sheets
from reportgen.inputs.tables.explain.draft import save_draft
from reportgen.inputs.tables.explain.notes import layout_notes
from reportgen.inputs.tables.layout import FINAL, Misread, TableLayout
from reportgen.inputs.tables.long_form import as_grid
from reportgen.inputs.tables.read.balance import Balance, add_up
from reportgen.inputs.tables.read.faults import ratios_fault, read_layout
from reportgen.sheets.names import listing
from reportgen.sheets.reader import Sheet, sheets_named

# How far a frame is from being read, where no share of failing rows and columns says so.
_UNREADABLE, _BARE, _RATIOS = 0.9, 1.0, 1.1
_NEARLY = 0.25  # a table whose labels do not match is believed to be one only if no more than this fails


@dataclass(frozen=True)
class _Attempt:
    """A frame that was refused, and how far it was from being read."""

    frame: Frame
    error: InputError
    misfit: float


class TableSearch:
    """Tries frames, the plainest first. If none is read, it refuses with the draft that came nearest.

    That draft is to be corrected and kept as `keys_file`.
    """

    def __init__(self, sheets: Sequence[Sheet], keys: NationalConfig, keys_file: Path) -> None:
        self.keys, self.keys_file, self.path = keys, keys_file, sheets[0].path
        self.refusals: list[_Attempt] = []
        self.most_sectors = 0  # in the largest table that was found by its labels
        name = parse_cells(keys.flows or "").sheet or keys.use_sheet or keys.sheet
        supply = parse_cells(keys.supply or "").sheet or keys.supply_sheet or (name if keys.supply else None)
        self.sheets = [as_grid(s, keys.year) if s.is_called(name or s.name) else s for s in sheets]
        visible = [sheet for sheet in self.sheets if not sheet.hidden] or self.sheets
        yearly = yearly_sheets(visible)
        self.yearly = [] if name or supply else yearly  # each is tried by its first sheet
        tried = [sheet for sheet in visible if not any(sheet in years[1:] for years in yearly)]
        # These may hold a table's further lines, such as its final uses.
        self.side_sheets = [sheet for sheet in visible if not any(sheet in years for years in yearly)]
        self.flow_sheets = sheets_named(self.sheets, name) if name else tried
        if keys.flows and len(self.flow_sheets) > 1:
            raise InputError(f'{self.path} has several sheets. Say which has the flows, as sheet = "...".')
        supply_sheets = sheets_named(self.sheets, supply) if supply else tried
        self.paired = find_pairs(supply_sheets, self.flow_sheets, keys)
        self.in_pairs = {grid.sheet.name for ways in self.paired for grid in ways[0]}
        # These may hold a symmetric table.
        self.lone_sheets = [sheet for sheet in self.flow_sheets if name or sheet.name not in self.in_pairs]
        if keys.supply or keys.supply_sheet or keys.use_sheet:
            self.lone_sheets = []

    def any_table(self) -> Balance:
        """A symmetric table on a sheet of its own; failing that, a pair; failing that, a harder one."""
        tables = self._read_each(map(self._frames, self.lone_sheets))
        tried = [*(each.layout for each in tables), *(each.frame.layout for each in self.refusals)]
        self.most_sectors = max((len(layout.sectors) for layout in tried), default=0)
        return self._only(
            [*filter(self._is_large, tables)] or self._pairs() or self._stacked() or self._by_place()
        )

    def pair(self) -> Balance | None:
        """Supply and use tables, or None where no two tables look like such a pair."""
        return self._only(self._pairs()) if self.paired else None

    def _pairs(self) -> list[Balance]:
        """The pairs that balance. Of one supply table's use tables, those that need least estimating."""
        pairs = self._read_each(pair_frames(ways, self.keys) for ways in self.paired)

        def merit(pair: Balance) -> tuple[bool, bool]:
            return bool(pair.layout.having("imports")), not pair.layout.having("margins", "taxes_by_product")

        return [pair for pair in pairs if merit(pair) == max(map(merit, pairs))]

    def _stacked(self) -> list[Balance]:
        """The tables that share a sheet with others above or below them."""
        rows = parse_cells(self.keys.flows or "").rows
        parts = [part for sheet in self.lone_sheets for part in split_tables(sheet) if part is not sheet]
        parts = [part for part in parts if all(row < len(part.rows) and part.rows[row] for row in rows)]
        return [*filter(self._is_large, self._read_each(map(self._frames, parts)))]

    def _by_place(self) -> list[Balance]:
        """The tables whose rows and columns are labelled differently."""
        if self.keys.flows:
            return []
        count, fewest = len(self.refusals), 2 * self.most_sectors
        tables = self._read_each(frames_by_place(SheetView(s), self.keys, fewest) for s in self.lone_sheets)
        self.refusals[count:] = [each for each in self.refusals[count:] if each.misfit < _NEARLY]
        return tables

    def _is_large(self, table: Balance | Frame) -> bool:
        """Whether it is a pair, or has over half as many sectors as the largest table in the file."""
        return bool(table.layout.supply) or len(table.layout.sectors) > self.most_sectors / 2

    def _frames(self, sheet: Sheet) -> Iterator[Frame]:
        for view in views_of(sheet, self.keys.transposed):
            yield from symmetric_frames(view, self.keys, self.sheets)

    def _read_each(self, tables: Iterable[Iterable[Frame]]) -> list[Balance]:
        """For each table, the first of its frames that is read: as it is, or with other sheets' lines."""
        places = [parse_cells(text.lstrip("+-")) for texts in self.keys.named().values() for text in texts]
        names = sorted({place.sheet for place in places if place.sheet})
        named = [sheet for name in names for sheet in sheets_named(self.sheets, name)]

        def read(frame: Frame) -> Balance | None:
            frame = with_other_sheets(frame, named)
            if (balance := self._read(frame)) or frame.has_uses_and_costs:
                return balance
            joined = with_other_sheets(frame, [sheet for sheet in self.side_sheets if sheet not in named])
            return self._read(joined) if len(joined.lines) > len(frame.lines) else None

        firsts = [next(filter(None, map(read, frames)), None) for frames in tables]
        return [balance for balance in firsts if balance]

    def _read(self, frame: Frame) -> Balance | None:
        """The first of the frame's drafts that the reader accepts."""
        blocks, outputs = frame.layout, [each.values for each in having(frame.lines, "output")]
        if blocks.flows.is_transposed and not (self.keys.transposed or having(frame.lines, "exports")):
            return None  # any table balances as well transposed, so words or a key must say that it is
        output = max(outputs, key=np.sum, default=None)
        if not blocks.supply and (fault := ratios_fault(blocks.all_flows, output)):
            self.refusals.append(_Attempt(frame, InputError(f"{blocks.where} {fault}"), _RATIOS))
            return None
        try:
            lines = apply_keys(frame, self.sheets)
            for layout in draft_layouts(blocks, lines):
                try:
                    if objection := frame.objection or find_objection(layout, lines):
                        raise Misread(objection, layout, add_up(layout).misfit)
                    return read_layout(layout)
                except Misread as refusal:
                    has_output = layout.supply or layout.having("output", "value_added")
                    is_tested = (
                        has_output and layout.having(FINAL) and not (frame.objection and frame.supposition)
                    )
                    self.refusals.append(_Attempt(frame, refusal, refusal.misfit if is_tested else _BARE))
        except InputError as error:
            self.refusals.append(_Attempt(frame, error, _UNREADABLE))
        return None

    def _only(self, tables: list[Balance]) -> Balance:
        """The one table found. Copies of it count once, and the best labelled of them is kept."""
        tables = sorted(tables, key=lambda each: -sum(bool(item.names) for item in each.layout.sectors))
        tables = [
            each for n, each in enumerate(tables) if not any(_are_same(each, kept) for kept in tables[:n])
        ]
        nearest = max(self.refusals, key=self._nearness, default=None)
        layouts = [each.layout for each in tables] or ([nearest.frame.layout] if nearest else [])
        names = {block.sheet.name for layout in layouts for block in layout.blocks}
        years = [s.name for group in self.yearly if not names or group[0].name in names for s in group]
        if years or len(tables) > 1:
            key = "flows" if len(names) == 1 and not years else "sheet"
            key = 'supply_sheet = "..." and use_sheet' if layouts and layouts[0].supply else key
            raise InputError(
                f"{self.path} holds several tables: {listing(years or map(_place, layouts), 40)}. Say which "
                f'you want, with {key} = "..." in {self.keys_file.name}.'
            )
        if not tables:
            raise self._refusal(nearest)
        layout = layouts[0]
        passed = {each.frame.layout.flows.sheet.name for each in self.refusals if self._is_large(each.frame)}
        others = listing(sorted((passed | self.in_pairs) - names))
        if layout.supply or self.keys.flows or (not others and layout.flows.sheet in self.sheets):
            return tables[0]
        note = f"{self.path}: {_place(layout)} is read, as the only table that balances."
        note += f" Passed over: {others}." if others else ""
        return replace(tables[0], layout=replace(layout, notes=(note, *layout.notes)))

    def _nearness(self, attempt: _Attempt) -> tuple[bool, int, float, bool]:
        """A sort key: the refusal with the highest is the one to tell the user of."""
        return (
            self._is_large(attempt.frame),
            attempt.frame.plausibility,
            -attempt.misfit,
            bool(attempt.frame.lines),
        )

    def _refusal(self, nearest: _Attempt | None) -> InputError:
        """What to tell the user of a file in which nothing was read."""
        if not self.keys.flows and not (nearest and nearest.frame.plausibility == SURELY_A_TABLE):
            grids = (
                grid for sheet in self.flow_sheets for grid in find_grids(sheet, self.keys, "supply")[:1]
            )
            if supply := next((grid for grid in grids if is_supply_table(grid, alone=True)), None):
                return InputError(
                    f"{supply.sheet.where()} is a supply table, and no use table was found. Put both in one "
                    f"workbook, or name their blocks as supply and flows in {self.keys_file.name}."
                )
        if nearest is None:
            return InputError(
                f"{self.path}: no table was recognised. No labels head both rows and columns, and no supply "
                "table has the products and activities of a use table. Name the block of flows in "
                f'{self.keys_file.name}, as flows = "C4:CM92", and the rest will be drafted.'
            )
        if not isinstance(error := nearest.error, Misread):
            return error
        lines = [str(error), nearest.frame.supposition, *layout_notes(error.layout)]
        lines.append(save_draft(error.layout, self.keys_file, str(error)))
        return Misread("\n".join(filter(None, lines)), error.layout, error.misfit)


def _place(layout: TableLayout) -> str:
    """Where a table is, for a message."""
    rows, name = layout.flows.rows, layout.flows.sheet.name
    if layout.supply:
        return f'"{layout.supply.sheet.name}" with "{name}"'
    span = f"rows {min(rows) + 1} to {max(rows) + 1}"
    return f'sheet "{name}" ({span})' if name else f"the table with flows in {span}"


def _are_same(first: Balance, second: Balance) -> bool:
    """Whether two tables have the same figures, and are not said to be of different years."""
    years = {each.layout.statement.year() for each in (first, second)} - {None}
    left, right = (
        np.r_[table.layout.all_flows.ravel(), table.layout.total(FINAL), table.value_added]
        for table in (first, second)
    )
    return len(years) < 2 and left.shape == right.shape and np.allclose(left, right, rtol=1e-9)
