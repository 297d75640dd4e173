"""A province's supply and use tables, as figures of output and value added by activity."""

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.accounts.figures import Activity, Figure, Position
from reportgen.inputs.accounts.labels import OUTPUT, VALUE_ADDED, is_not_activity, is_place, place_in_title
from reportgen.inputs.statement import said_by
from reportgen.inputs.tables.activities import SupplyUseActivities
from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import Numbers

# The share of output that each product's main producer makes. Tables of regions fall far below it.
_MAIN_PRODUCERS = 0.85
_FEWEST_PRODUCTS = 6  # for their figures alone to show that they are products


def figures_of_supply(found: SupplyUseActivities) -> list[Figure]:
    sheet, statement = found.sheet, found.statement
    texts = [*(text for _, text in statement.texts), sheet.path.stem]
    said = list(map(said_by, texts))
    unit = statement.unit() if any(each.unit for each in said[:-1]) else None
    year = statement.year() or next((each.year for each in said if each.year), None)
    scale = None if unit else next((each.scale for each in said if each.scale), None)
    prices = next((text for text, each in zip(texts, said, strict=True) if each.prices), None)
    region = next(filter(None, map(place_in_title, texts)), "")
    is_isic = any(each in text.lower() for text in texts for each in ("isic", "آیسیک"))
    numbers = Numbers(sheet, None)
    return [
        Figure(
            Position(region, None, measure, year, unit, scale, prices=prices),
            Activity(name, latin_digits(code), is_isic=is_isic),
            numbers,
            0,
            column,
            column,
            amount,
        )
        for measure, amounts in ((OUTPUT, found.output), (VALUE_ADDED, found.value_added))
        if amounts is not None
        for code, name, column, amount in zip(
            found.codes, found.names, found.columns, amounts.tolist(), strict=True
        )
    ]


def require_no_products(figures: list[Figure], is_headed_by_places: bool) -> None:
    """A table of products that was not recognised as a supply table must not pass for one of places."""
    if any(figure.at.product for figure in figures) or (not is_headed_by_places and _is_diagonal(figures)):
        raise InputError(
            f"{figures[0].sheet.where()} seems to have products down and activities across. If it is a "
            'supply table, put "Supply table" in its title. A use table alone does not give output: add the '
            'supply table on another sheet. If the rows are regions, head their column "region".'
        )


def _is_diagonal(figures: list[Figure]) -> bool:
    places = {figure.at.region for figure in figures}
    is_across = all(figure.line == figure.column for figure in figures)
    if not is_across or len(places) < _FEWEST_PRODUCTS or any(map(is_place, places)):
        return False
    by_row: dict[int, list[tuple[float, int]]] = {}
    for figure in figures:
        if not is_not_activity(figure.activity.name) and not is_not_activity(figure.at.region):
            by_row.setdefault(figure.row, []).append((abs(np.nan_to_num(figure.value or 0)), figure.column))
    main = [max(row) for row in by_row.values()]
    total = sum(value for row in by_row.values() for value, _ in row)
    producers = {column for value, column in main if value}
    return len(producers) > 2 and sum(value for value, _ in main) >= _MAIN_PRODUCERS * total
