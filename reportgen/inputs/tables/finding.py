"""The table in a file: whichever sheet, or pair of sheets, balances."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.conversion import as_symmetric
from reportgen.inputs.tables.figures import Figures, Misread
from reportgen.inputs.tables.layout import NAME_THE_RANGES, Layout, find_layouts, ranges_by_place
from reportgen.inputs.tables.long_form import as_grid
from reportgen.inputs.tables.stacked import split_tables
from reportgen.inputs.tables.supply_use import find_pairs, find_supply_alone, find_use_alone, read_pair
from reportgen.inputs.tables.symmetric import read_symmetric
from reportgen.sheets.names import listing
from reportgen.sheets.reader import Sheet, read_sheets

Refusals = list[tuple[Layout, InputError]]


def find_figures(path: Path, config: NationalConfig) -> Figures:
    sheets = [as_grid(sheet, config.year) for sheet in read_sheets(path, config.sheet)]
    if config.flows and len(sheets) > 1:
        raise InputError(f"{path} has several sheets. Say which with the key `sheet`.")
    pairs = find_pairs(sheets, config)
    paired = {grid.sheet.name for pair in pairs for grid in pair}
    others = [] if config.supply_sheet or config.use_sheet else [s for s in sheets if s.name not in paired]
    read, refused = _read_each(others, config)
    if pairs and not read:
        return as_symmetric(read_pair(pairs, config), config.made_by)
    most = max(
        [*(len(each.sectors) for each in read), *(len(each.sectors) for each, _ in refused)], default=0
    )
    if not read and not config.flows:
        for sheet in others:
            stacked, misread = _one_of_stacked(sheet, config)
            read += stacked or _by_place(sheet, config, most)
            refused += [each for each in misread if isinstance(each[1], Misread) and each[1].misfit < 0.5]
    read = [each for each in read if len(each.sectors) > most / 2]
    names = [each.readings[0].sheet.name for each in read]
    if len(read) > 1:
        raise InputError(
            f"{path}: several sheets hold a table ({listing(names, 30)}). "
            'Say which has the flows, with sheet = "..." under [national_table].'
        )
    if not read:
        raise _likeliest(path, sheets, refused)
    passed = {each.sheet.name for each, _ in refused if len(each.sectors) > most / 2} | paired
    if passed := passed - set(names):
        return _noted(
            read[0],
            f'{path}: sheet "{names[0]}" is read, as the only whole table of flows that balances. Passed '
            f'over: {listing(sorted(passed))}. Choose another with sheet = "..." under [national_table].',
        )
    return read[0]


def _read_each(sheets: Sequence[Sheet], config: NationalConfig) -> tuple[list[Figures], Refusals]:
    read, refused = [], []
    for sheet in sheets:
        for layout in find_layouts(sheet, config):
            try:
                read.append(read_symmetric(layout, config))
                break
            except InputError as refusal:
                refused.append((layout, refusal))
    return read, refused


def _one_of_stacked(sheet: Sheet, config: NationalConfig) -> tuple[list[Figures], Refusals]:
    """Coefficients and an inverse are often worked out under the flows."""
    tables = split_tables(sheet)
    read, refused = _read_each(tables if len(tables) > 1 else [], config)
    spans = [
        f"rows {min(rows) + 1} to {max(rows) + 1}"
        for rows in ([place.row for place in each.sectors] for each in read)
    ]
    if len(read) > 1:
        raise InputError(
            f"{sheet.where()} holds several tables, with flows in {listing(spans)}. Copy the one that you "
            "want into a file of its own."
        )
    note = "is read, as the only one that balances. The other tables on the sheet are left out."
    return [
        _noted(each, f"{sheet.where()}: the table with flows in {spans[0]} {note}") for each in read
    ], refused


def _by_place(sheet: Sheet, config: NationalConfig, matched: int) -> list[Figures]:
    """Where most labels match, the few that do not are more likely slips, and are refused as such."""
    for size, span in ranges_by_place(sheet):
        if size > 2 * matched and (read := _read_each([sheet], config.model_copy(update={"flows": span}))[0]):
            note = (
                f"{sheet.where()}: the rows and columns of {span} are labelled differently. They are taken "
                "to be the same sectors in the same order, since the table then balances."
            )
            return [_noted(read[0], note)]
    return []


def _noted(figures: Figures, note: str) -> Figures:
    return replace(figures, warnings=(note, *figures.warnings))


def _likeliest(path: Path, sheets: Sequence[Sheet], refused: Refusals) -> InputError:
    """The refusal of the layout that came nearest to being a table."""
    most = max((len(layout.sectors) for layout, _ in refused), default=0)

    def rank(each: tuple[Layout, InputError]) -> tuple[bool, int, float]:
        layout, misfit = each[0], each[1].misfit if isinstance(each[1], Misread) else 0.9
        return len(layout.sectors) > most / 2, layout.plausibility, -misfit

    layout, refusal = max(refused, key=rank, default=(None, None))
    if not (layout and layout.plausibility == 2) and (alone := find_supply_alone(sheets)):
        return InputError(
            f"{alone[0].sheet.where()} is a supply table, and no use table with the same products and "
            "activities was found. Put both in one workbook, each on its own sheet."
        )
    if use := find_use_alone(sheets, layout):
        return InputError(
            f"{use.sheet.where()} is a use table, with more products than activities, and no supply table "
            "with the same ones was found. Put both in one workbook, each on its own sheet."
        )
    return refusal or InputError(
        f"{path}: no table found. Each sector must head a row and a column, under the same id or name; "
        f"or two sheets must hold supply and use tables, with products down the side. {NAME_THE_RANGES}"
    )
