"""What is doubtful in a guessed layout. A doubt is a warning; one that may change every figure, a fault."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

from reportgen.inputs.accounts.detect.blocks import Block
from reportgen.inputs.accounts.detect.roles import ACTIVITY, CODE, PRODUCT, Kinds
from reportgen.inputs.accounts.labels import OTHER, facets, heading_kind, is_not_activity, is_place, misspelt
from reportgen.inputs.accounts.layout import LaidOut, TableKeys, labels_along
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.sheets.addresses import column_letters, column_number
from reportgen.sheets.limits import MAX_REGIONS, MAX_SECTORS
from reportgen.sheets.numbers import Numbers, is_number
from reportgen.sheets.reader import Cell, Sheet

# The share of output that each product's main producer makes. Tables of regions fall far below it.
_MAIN_PRODUCERS = 0.85
_FEWEST_PRODUCTS = 6  # for their figures alone to show that they are products
_MOST_YEARS, _MOST_TITLES = 100, 100
_MOST_HEADINGS = 3 * MAX_SECTORS  # each may name a place and a year together


def too_many_names(sheet: Sheet) -> str:
    """The fault of a sheet beyond the limits, or "" if it is within them. No name is looked up."""
    columns = list(zip_longest(*sheet.rows, fillvalue="")) if len(sheet.rows) > MAX_SECTORS else []
    down = {f"column {column_letters(i)}": _count_names(cells) for i, cells in enumerate(columns)}
    across = {
        f"row {i}": _count_names(cells) for i, cells in enumerate(sheet.rows, 1) if len(cells) > MAX_SECTORS
    }
    # A remark differs on every row too, but the places, activities and years tell those rows apart.
    repeating = [
        cells for cells in columns if len(set(cells)) <= min(MAX_SECTORS, _count_names(cells) + _MOST_YEARS)
    ]
    most_down = max(MAX_SECTORS + _MOST_TITLES, 2 * len(set(zip(*repeating, strict=True))))
    excesses = [
        f"{line} has {count:,} different labels"
        for counts, most in ((down, most_down), (across, _MOST_HEADINGS))
        for line, count in counts.items()
        if count > most
    ]
    limits = f"The limit is {MAX_SECTORS:,} activities and {MAX_REGIONS} regions."
    return f"{sheet.where()}: {excesses[0]}. {limits}" if excesses else ""


def _count_names(cells: Sequence[Cell]) -> int:
    return sum(not is_number(cell) for cell in set(cells))


def add_doubts(table: LaidOut, block: Block, given: TableKeys, kinds: Kinds, vocabulary: Vocabulary) -> None:
    """Marks the guesses that may be wrong. Nothing that the user has written is doubted."""
    keys = table.keys
    guessed = {label: facts for label, facts in keys.labels.items() if label not in given.labels}
    for label, facts in guessed.items():
        is_unknown_place = facts.region and not is_place(facts.region) and not is_not_activity(label)
        if facts.measure == OTHER and not facets(label).measure and not given.measure:
            table.doubts[label] = f'"{label}" is no known measure, so its figures are left out'
        elif is_unknown_place and keys.otherwise.region:
            table.doubts[label] = f'"{label}" is no known measure or province, and is taken for a place'
    for text in [*block.own_titles, block.sheet.name, *guessed]:
        for word, key, meant in misspelt(text):
            if key not in given.stated | given.otherwise.stated:
                doubt = f'"{word}" in "{text}" is not read as "{meant}", which it resembles'
                table.doubts[text if text in guessed else key] = doubt
    is_measured = any(each.measure for each in (keys, keys.otherwise, *keys.labels.values()))
    if keys.regions and not given.regions and not is_measured and vocabulary.national.country == "iran":
        places = labels_along(keys.regions[-1], table.header, table.rows, table.columns)
        if not any(map(is_place, places.values())):
            table.doubts["regions"] = "it names no province and no measure, so it may be no table of accounts"
    if given.activities is not None:
        return
    if doubt := _side_by_side_doubt(table, block, vocabulary):
        advice = "Give each a [[table]] with its own `columns` and `activities` in the layout."
    elif given.regions is None and (doubt := _products_doubt(table, block, kinds)):
        advice = (
            'If it is a supply table, put "Supply table" in its title. A use table alone does not give '
            "output: add the supply table on another sheet. If the rows are regions, say so in the layout."
        )
    else:
        return
    table.doubts["activities"], table.fault = doubt, f"{block.sheet.where()}: {doubt}. {advice}"


def _side_by_side_doubt(table: LaidOut, block: Block, vocabulary: Vocabulary) -> str:
    """The doubt if tables with different lines stand side by side, and so cannot be read as one."""
    names = [column_number(line) for line in table.keys.activities or () if isinstance(line, str)]
    for first, second in pairwise(names):
        if any(first < each < second for each in table.columns) and table.columns[-1] > second:
            pairs = zip(block.cells(first), block.cells(second), strict=True)
            if any(
                dict(vocabulary.readings(left)) != dict(vocabulary.readings(right)) for left, right in pairs
            ):
                letters = f"{column_letters(first)} and {column_letters(second)}"
                return f"two tables stand side by side, with different lines in columns {letters}"
    return ""


def _products_doubt(table: LaidOut, block: Block, kinds: Kinds) -> str:
    """The doubt if the rows seem to be products, as in a supply table that was not recognised."""
    if PRODUCT in kinds.values():
        return "it seems to have products down the side and activities across"
    names = {row: tuple(block.sheet.text(row, each) for each in block.label_columns) for row in block.rows}
    is_across = any(kind in (ACTIVITY, CODE) and isinstance(line, int) for line, kind in kinds.items())
    if not is_across or len(set(names.values())) < _FEWEST_PRODUCTS:
        return ""
    is_headed = any(heading_kind(block.header.own(column)) == "region" for column in block.label_columns)
    if is_headed or any(is_place(name) for labels in names.values() for name in labels):
        return ""
    rows = [row for row, labels in names.items() if not any(map(is_not_activity, labels))]
    numbers = Numbers.of(block.sheet, rows, block.value_columns)
    makers = [column for column in block.value_columns if not is_not_activity(block.header.own(column))]
    sizes = [
        [0 if numbers.fault(row, each) else abs(numbers.read(row, each) or 0) for each in makers]
        for row in rows
    ]
    sizes = [of_row for of_row in sizes if any(of_row)]
    is_diagonal = sum(map(max, sizes)) >= _MAIN_PRODUCERS * sum(map(sum, sizes))
    if is_diagonal and len({of_row.index(max(of_row)) for of_row in sizes}) > 2:
        return "nearly all of each row lies in one activity, so it seems to have products down the side"
    return ""
