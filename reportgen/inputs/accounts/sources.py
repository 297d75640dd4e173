"""The files given to `import`, as figures, with a reading of each sheet's layout."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.axes import Axes, find_axes
from reportgen.inputs.accounts.blocks import Block, find_blocks
from reportgen.inputs.accounts.figures import Figure, context_of, figures_of, titled_activity
from reportgen.inputs.accounts.labels import heading_kind
from reportgen.inputs.accounts.outcome import Outcome
from reportgen.inputs.accounts.supply import figures_of_supply, require_no_products
from reportgen.inputs.accounts.vocabulary import Vocabulary
from reportgen.inputs.tables.activities import find_activities
from reportgen.sheets.files import is_lock_file
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet, read_sheets
from reportgen.sheets.reading import Reading

_LABELS = {
    "region": "names of places",
    "activity": "names of activities",
    "code": "codes",
    "product": "products",
    "facet": "measures, units or prices",
    "year": "years",
}


@dataclass
class Sources:
    figures: list[Figure] = field(default_factory=list)
    surveys: list[Sheet] = field(default_factory=list)  # the supply tables that come with a use table


def read_sources(
    paths: tuple[Path, ...], only: str | None, vocabulary: Vocabulary, outcome: Outcome
) -> Sources:
    sources = Sources()
    for path in paths:
        if is_lock_file(path) and not all(map(is_lock_file, paths)):
            outcome.left_out.append(f"{path} (the lock file of an open workbook: save it, if it was changed)")
            continue
        sheets = read_sheets(path, only, with_hidden=True)
        shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
        hidden = [sheet.name for sheet in sheets if sheet not in shown]
        outcome.left_out += [f'sheet "{name}" (hidden: name it with --sheet to read it)' for name in hidden]
        if supply := find_activities(shown):
            sources.figures += figures_of_supply(supply)
            sources.surveys += [supply.sheet] if supply.has_use else []
            outcome.readings += supply.readings
            outcome.warnings += supply.warnings
            read = {reading.sheet.name for reading in supply.readings}
            others = [sheet.name for sheet in shown if sheet.name not in read]
            outcome.left_out += [f'sheet "{name}" (not the supply or use table)' for name in others]
        else:
            sources.figures += _accounts(shown, vocabulary, outcome)
    return sources


def _accounts(sheets: list[Sheet], vocabulary: Vocabulary, outcome: Outcome) -> list[Figure]:
    read = [_read_sheet(sheet, vocabulary, len(sheets) > 1) for sheet in sheets]
    known = [
        each for each in read if any(map(vocabulary.knows, {figure.activity.name for figure in each[1]}))
    ]
    # Contents and notes can have numbers too, but they name no activity.
    places = [_places_of_one_activity(figures) for _, figures in known]
    alike = [each for each in read if each in known or (_places_of_one_activity(each[1]) or None) in places]
    kept = alike or [each for each in read if each[1]]
    if not kept:
        raise InputError(
            f"{sheets[0].path}: no table of figures found. It needs a header row, and the names of "
            "activities or provinces beside the numbers. See docs/import.md for the layouts."
        )
    outcome.readings += [reading for reading, _ in kept]
    for reading, figures in read:
        if reading not in outcome.readings:
            why = "it names no known activity: choose it with --sheet" if figures else "no accounts in it"
            outcome.left_out.append(f'sheet "{reading.sheet.name}" ({why})')
    return [figure for _, figures in kept for figure in figures]


def _places_of_one_activity(figures: list[Figure]) -> set[str]:
    """In a workbook with a sheet for each activity, all the sheets list the same places."""
    is_of_one = len({figure.activity for figure in figures}) == 1
    return {figure.at.region for figure in figures} if is_of_one else set()


def _read_sheet(sheet: Sheet, vocabulary: Vocabulary, named_sheets: bool) -> tuple[Reading, list[Figure]]:
    reading, blocks = Reading(sheet), find_blocks(sheet, vocabulary.knows)
    figures: list[Figure] = []
    axes: dict[tuple[int, ...], Axes] = {}  # tables under one header share them
    for block in blocks:
        header = tuple(block.header)
        axes[header] = axes.get(header) or find_axes(block, vocabulary)
        if axes[header].is_of_one_activity:
            activity = titled_activity(block, vocabulary.knows)
            context = replace(context_of(block, named_sheets), activity=activity)
        else:
            context = context_of(block, named_sheets, _are_stacked(blocks))
        figures += figures_of(block, axes[header], context)
    if blocks:
        _describe(reading, blocks, next(iter(axes.values())))
        headed = [heading_kind(blocks[0].heading(column)) for column in blocks[0].label_columns]
        require_no_products(figures, "region" in headed)
    return reading, figures


def _are_stacked(blocks: list[Block]) -> bool:
    """Whether the tables repeat the same lines, and so are not the sections of one."""
    first, last = (
        [block.sheet.text(row, column) for row in block.rows for column in block.label_columns]
        for block in (blocks[0], blocks[-1])
    )
    return len(blocks) > 1 and first == last


def _describe(reading: Reading, blocks: list[Block], axes: Axes) -> None:
    sheet, body = reading.sheet, blocks[0].body
    header = {row for block in blocks for row in block.header}
    others = set(range(len(sheet.rows))) - header - set(body)
    others = {row for row in others if any(cell != "" for cell in sheet.rows[row])}
    stray = {row for row in others if sum(map(is_number, sheet.rows[row])) > 1 and row > body[0]}
    reading.add("labels", "titles and notes", others - stray)
    reading.add("labels", "headings: activities" if axes.activities_across else "headings", header)
    for column, kind in axes.kinds.items():
        if kind in _LABELS:
            reading.add("labels", _LABELS[kind], body, [column])
        elif any(sheet.text(row, column) for row in body):
            heading = listing(filter(None, [blocks[0].heading(column)]))
            reading.add("left out", f'"{heading}": not used' if heading else "not used", body, [column])
    reading.add("doubt", "numbers outside any table: not used", stray)
