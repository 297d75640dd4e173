"""The one table of a file that the reader accepts, among the layouts that the guesser drafts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.detect.doubts import find_objection
from reportgen.inputs.tables.detect.frame import Frame, with_other_sheets
from reportgen.inputs.tables.detect.keys import apply_keys, parse_cells
from reportgen.inputs.tables.detect.lines import having
from reportgen.inputs.tables.detect.roles import draft_layouts
from reportgen.inputs.tables.detect.supply import is_supply
from reportgen.inputs.tables.detect.supply_use import find_grids, find_pairs, pair_frames
from reportgen.inputs.tables.detect.symmetric import frames_by_place, symmetric_frames
from reportgen.inputs.tables.detect.views import SheetView, series_of, split_tables, views_of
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
        self.most = 0  # sectors in the largest table that was found by its labels
        name = parse_cells(keys.flows or "").sheet or keys.use_sheet or keys.sheet
        supply = parse_cells(keys.supply or "").sheet or keys.supply_sheet or (name if keys.supply else None)
        self.sheets = [as_grid(s, keys.year) if s.is_called(name or s.name) else s for s in sheets]
        shown = [sheet for sheet in self.sheets if not sheet.hidden] or self.sheets
        series = series_of(shown)
        self.series = [] if name or supply else series  # each is tried by its first sheet
        tried = [sheet for sheet in shown if not any(sheet in years[1:] for years in series)]
        self.others = [sheet for sheet in shown if not any(sheet in years for years in series)]
        self.main = sheets_named(self.sheets, name) if name else tried
        if keys.flows and len(self.main) > 1:
            raise InputError(f'{self.path} has several sheets. Say which has the flows, as sheet = "...".')
        self.paired = find_pairs(sheets_named(self.sheets, supply) if supply else tried, self.main, keys)
        self.in_pairs = {grid.sheet.name for ways in self.paired for grid in ways[0]}
        self.single = [sheet for sheet in self.main if name or sheet.name not in self.in_pairs]
        if keys.supply or keys.supply_sheet or keys.use_sheet:
            self.single = []

    def any_table(self) -> Balance:
        """A symmetric table on a sheet of its own; failing that, a pair; failing that, a harder one."""
        found = self._read_each(map(self._frames, self.single))
        tried = [*(each.layout for each in found), *(each.frame.layout for each in self.refusals)]
        self.most = max((len(layout.sectors) for layout in tried), default=0)
        return self._only(
            [*filter(self._is_large, found)] or self._pairs() or self._stacked() or self._by_place()
        )

    def pair(self) -> Balance | None:
        """Supply and use tables, or None where no two tables look like such a pair."""
        return self._only(self._pairs()) if self.paired else None

    def _pairs(self) -> list[Balance]:
        """The pairs that balance. Of one supply table's use tables, those that need least estimating."""
        found = self._read_each(pair_frames(ways, self.keys) for ways in self.paired)

        def merit(pair: Balance) -> tuple[bool, bool]:
            return bool(pair.layout.having("imports")), not pair.layout.having("margins", "taxes_by_product")

        return [pair for pair in found if merit(pair) == max(map(merit, found))]

    def _stacked(self) -> list[Balance]:
        """The tables that share a sheet with others above or below them."""
        rows = parse_cells(self.keys.flows or "").rows
        parts = [part for sheet in self.single for part in split_tables(sheet) if part is not sheet]
        parts = [part for part in parts if all(row < len(part.rows) and part.rows[row] for row in rows)]
        return [*filter(self._is_large, self._read_each(map(self._frames, parts)))]

    def _by_place(self) -> list[Balance]:
        """The tables whose rows and columns are labelled differently."""
        count, sheets = len(self.refusals), [] if self.keys.flows else self.single
        found = self._read_each(frames_by_place(SheetView(s), self.keys, 2 * self.most) for s in sheets)
        self.refusals[count:] = [each for each in self.refusals[count:] if each.misfit < _NEARLY]
        return found

    def _is_large(self, table: Balance | Frame) -> bool:
        return bool(table.layout.supply) or len(table.layout.sectors) > self.most / 2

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
            if (found := self._read(frame)) or frame.is_whole:
                return found
            joined = with_other_sheets(frame, [sheet for sheet in self.others if sheet not in named])
            return self._read(joined) if len(joined.lines) > len(frame.lines) else None

        return [found for frames in tables if (found := next(filter(None, map(read, frames)), None))]

    def _read(self, frame: Frame) -> Balance | None:
        """The first of the frame's drafts that the reader accepts."""
        blocks, outputs = frame.layout, [each.values for each in having(frame.lines, "output")]
        if blocks.flows.is_transposed and not (self.keys.transposed or having(frame.lines, "exports")):
            return None  # any table balances as well transposed, so words or a key must say that it is
        if not blocks.supply and (
            fault := ratios_fault(blocks.all_flows, max(outputs, key=np.sum, default=None))
        ):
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
                    is_tested = has_output and layout.having(FINAL) and not (frame.objection and frame.tried)
                    self.refusals.append(_Attempt(frame, refusal, refusal.misfit if is_tested else _BARE))
        except InputError as error:
            self.refusals.append(_Attempt(frame, error, _UNREADABLE))
        return None

    def _only(self, found: list[Balance]) -> Balance:
        """The one table found. Copies of it count once, and the best labelled of them is kept."""
        found = sorted(found, key=lambda each: -sum(bool(item.names) for item in each.layout.sectors))
        found = [each for n, each in enumerate(found) if not any(_are_same(each, one) for one in found[:n])]
        nearest = max(self.refusals, key=self._nearness, default=None)
        layouts = [each.layout for each in found] or ([nearest.frame.layout] if nearest else [])
        names = {block.sheet.name for layout in layouts for block in layout.blocks}
        years = [s.name for group in self.series if not names or group[0].name in names for s in group]
        if years or len(found) > 1:
            key = "flows" if len(names) == 1 and not years else "sheet"
            key = 'supply_sheet = "..." and use_sheet' if layouts and layouts[0].supply else key
            raise InputError(
                f"{self.path} holds several tables: {listing(years or map(_place, layouts), 40)}. Say which "
                f'you want, with {key} = "..." in {self.keys_file.name}.'
            )
        if not found:
            raise self._refusal(nearest)
        layout = layouts[0]
        passed = {each.frame.layout.flows.sheet.name for each in self.refusals if self._is_large(each.frame)}
        others = listing(sorted((passed | self.in_pairs) - names))
        if layout.supply or self.keys.flows or (not others and layout.flows.sheet in self.sheets):
            return found[0]
        note = f"{self.path}: {_place(layout)} is read, as the only table that balances."
        note += f" Passed over: {others}." if others else ""
        return replace(found[0], layout=replace(layout, notes=(note, *layout.notes)))

    def _nearness(self, attempt: _Attempt) -> tuple[bool, int, float, bool]:
        return (
            self._is_large(attempt.frame),
            attempt.frame.plausibility,
            -attempt.misfit,
            bool(attempt.frame.lines),
        )

    def _refusal(self, nearest: _Attempt | None) -> InputError:
        """What to tell the user of a file in which nothing was read."""
        if not self.keys.flows and not (nearest and nearest.frame.plausibility == 2):
            grids = (grid for sheet in self.main for grid in find_grids(sheet, self.keys, "supply")[:1])
            if supply := next((grid for grid in grids if is_supply(grid, alone=True)), None):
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
        said = [str(error), nearest.frame.tried, *layout_notes(error.layout)]
        said.append(save_draft(error.layout, self.keys_file, str(error)))
        return Misread("\n".join(filter(None, said)), error.layout, error.misfit)


def _place(layout: TableLayout) -> str:
    rows, name = layout.flows.rows, layout.flows.sheet.name
    if layout.supply:
        return f'"{layout.supply.sheet.name}" with "{name}"'
    span = f"rows {min(rows) + 1} to {max(rows) + 1}"
    return f'sheet "{name}" ({span})' if name else f"the table with flows in {span}"


def _are_same(first: Balance, second: Balance) -> bool:
    """Whether two tables have the same figures, and are not said to be of different years."""
    years = {each.layout.statement.year() for each in (first, second)} - {None}
    one, other = (
        np.r_[e.layout.all_flows.ravel(), e.layout.total(FINAL), e.value_added] for e in (first, second)
    )
    return len(years) < 2 and one.shape == other.shape and np.allclose(one, other, rtol=1e-9)
