"""A supply table: which of its rows are products, and which of its columns activities."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from reportgen.core.arrays import Array
from reportgen.inputs.tables.detect.grid import TableGrid, require_few_sectors
from reportgen.inputs.tables.detect.lines import Candidate, lines_beside
from reportgen.inputs.tables.detect.pairing import worded
from reportgen.inputs.tables.detect.words import column_role, row_role, supply_role
from reportgen.inputs.tables.layout import FINAL_USES, SUBTRACTED, Item
from reportgen.inputs.tables.read.faults import RATIOS_BELOW, nets_to_zero
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.subtotals import agree, find_outline, repeated, says_of_which

_SAYS_SUPPLY = re.compile(r"\b(supply|make|عرضه|ساخت)\b")
_SAYS_PRODUCTS = re.compile(r"\b(products?|commodit(y|ies)|cpc|cpa|محصول|محصولات|کالا|کالاها)\b(?! ناخالص)")
_MAIN_MAKER = 0.45  # the share of a product that its main maker has at least
_MOST_PRODUCTS = 0.7  # the share of products that have a main maker
_NEARLY_ALL = 0.9  # a total among the products is that of all of them only above this share


def item_roles(items: dict[int, Item]) -> dict[int, str | None]:
    """What each row or column is, if it is no product or activity. P7 is imports, unless beside P6 and P8."""
    stems = Counter(re.sub(r"\d+$", "", each.id) for each in items.values() if each.id[-1:].isdecimal())
    roles = {}
    for at, each in items.items():
        is_in_series = stems[re.sub(r"\d+$", "", each.id)] > 2 and each.id[-1:].isdecimal()
        labels = each.names if is_in_series else worded((*each.names, each.id))
        roles[at] = supply_role(labels) or ("total" if any(map(is_total, labels)) else None)
    return roles


def _totals(roles: dict[int, str | None]) -> list[int]:
    return [at for at, role in roles.items() if role in ("total", "output")]


def is_use_table(grid: TableGrid) -> bool:
    """Whether its words are those of a table of uses."""
    roles = {column_role(grid.column_labels(column)) for column in grid.columns}
    return "exports" in roles or (_has_value_added(grid) and bool(roles & {"household", "other"}))


def _has_value_added(grid: TableGrid) -> bool:
    """Whether one of its last rows is labelled so, as no supply table's is."""
    return any(row_role(grid.row_labels(row)) == "value_added" for row in grid.rows[-30:])


def is_supply_table(grid: TableGrid, alone: bool) -> bool:
    """Whether the grid is a supply table, by its words and by most products having one main maker.

    One that is `alone`, with no use table beside it, must say so in its title or its corner.
    """
    sheet = grid.sheet
    columns = [column for column, role in item_roles(grid.across).items() if not role]
    rows = [row for row, role in item_roles(grid.down).items() if not role][:200]
    corner = " ".join(sheet.text(row, c) for row in grid.header_rows for c in grid.label_columns)
    is_titled = _SAYS_SUPPLY.search(" ".join(words(" ".join(text for _, text in grid.statement.texts))))
    is_said = is_titled or _SAYS_PRODUCTS.search(" ".join(words(corner)))
    if len(columns) < 2 or len(rows) < 2 or (alone and not is_said) or _has_value_added(grid):
        return False
    roles = {column_role(grid.column_labels(column)) for column in columns}
    if "exports" in roles and roles & {*FINAL_USES, "other"}:
        return False
    if not alone and is_titled:
        return True
    return _has_main_makers([[_rough_size(sheet.text(row, c)) for c in columns] for row in rows])


def _has_main_makers(products: list[list[float]]) -> bool:
    """Whether most products come mostly from one activity, and many activities lead in one."""
    if max(map(max, products)) < RATIOS_BELOW:  # a Leontief inverse has the same shape
        return False
    made = [sizes for sizes in products if any(sizes)]
    makers = [sizes.index(max(sizes)) for sizes in made if max(sizes) >= _MAIN_MAKER * sum(sizes)]
    are_varied = len(set(makers)) > max(1, min(len(products[0]), len(made)) / 3)
    return len(makers) > _MOST_PRODUCTS * len(made) and are_varied


def _rough_size(text: str) -> float:
    """A figure's whole part: enough to tell a table's shape before its decimal mark is known."""
    whole = re.split(r"[.٫/](?!\d{3}(?!\d))", text)[0]
    return float(re.sub(r"\D", "", whole)[:30] or 0) if is_number(text) else 0.0


def find_block(grid: TableGrid, also: Iterable[int] = ()) -> tuple[list[int], list[int], bool]:
    """The products' rows, the activities' columns, and whether a row of totals confirms them.

    The rows in `also` are taken for products whatever their words say.
    """
    down, across = item_roles(grid.down) | dict.fromkeys(also), item_roles(grid.across)
    own = [column for column, role in across.items() if not role]
    # Under a merged "imports", a column may be headed only "abroad".
    first = next((c for c, role in across.items() if role and c > min(own, default=0)), grid.sheet.width)
    headings = grid.headings(first)
    columns = [column for column in own if supply_role(headings.get(column, ())) not in SUBTRACTED]
    # Margins are a product of traders, as well as a column.
    rows = [row for row, role in down.items() if role in (None, "margins")]
    products, is_checked = _find_products(grid, rows, _totals(down), columns)
    totals = _totals(across)
    order = sorted([*columns, *totals])
    activities = _leaves(grid.across, order, totals, grid.area(products, order).values.T)
    require_few_sectors(grid.sheet, len(activities))
    return products, activities, is_checked


def supply_additions(grid: TableGrid, products: list[int], activities: list[int]) -> list[Candidate]:
    """The columns beside the activities: imports, margins, taxes and totals."""
    lines = []
    for line in lines_beside(grid, products, activities):
        role = supply_role(line.labels)
        if not role and not line.is_total and line.values.any() and nets_to_zero(line.values):
            role = "margins"
        elif not role and (line.role == "imports" or line.partner == "provinces"):
            role = "imports"
        lines.append(replace(line, role=role if role in SUBTRACTED else "total"))
    return lines


def _leaves(items: dict[int, Item], order: list[int], totals: list[int], values: Array) -> list[int]:
    """The rows or columns in `order`, without totals, subtotals and "of which" lines."""
    twins = [i for i in repeated(values) if totals and not {order[i - 1], order[i]} & {*totals}]
    outline = find_outline(
        values,
        totals=[i for i, at in enumerate(order) if at in totals],
        of_which=[i for i, at in enumerate(order) if any(map(says_of_which, items[at].names))] + twins,
    )
    return [order[i] for i in outline.leaves if order[i] not in totals]


def _find_products(
    grid: TableGrid, rows: list[int], totals: list[int], columns: list[int]
) -> tuple[list[int], bool]:
    """The products, and whether a row of totals confirms them. Rows under that total only split it again."""

    def made(candidates: list[int]) -> Array:
        return grid.area(candidates, columns).values.sum(0)

    def leaves(candidates: list[int], sums: list[int]) -> list[int]:
        order = sorted([*candidates, *sums])
        return _leaves(grid.down, order, sums, grid.area(order, grid.columns).values)

    slack = grid.area(grid.rows, columns).rounding * len(grid.rows)
    stated = [row for row in totals if made([row]).any()]
    for candidates in (rows, *([row for row in rows if row < total] for total in stated)):
        # A product that is a sum by chance must not go, so all of them are tried first.
        their_totals = [row for row in stated if row <= max(candidates, default=0) + 1]
        for products in (candidates, leaves(candidates, their_totals)):
            if any(agree(made([total]), made(products), slack) for total in stated):
                return products, True
    return leaves(rows, stated), False


def total_fault(grid: TableGrid, products: list[int], activities: list[int]) -> str:
    """A message if a row that is plainly the total of all products disagrees with them, or nothing."""
    made = grid.area(products, activities).values.sum()
    totals = {row: grid.area([row], activities).values.sum() for row in _totals(item_roles(grid.down))}
    row = max(totals, key=totals.__getitem__, default=None)
    if row is None or not totals[row] or (row < max(products) and totals[row] <= _NEARLY_ALL * made):
        return ""
    return (
        f'{grid.view.source.where()}: "{grid.down[row].shown}" comes to {totals[row]:,.12g}, but the '
        f"products come to {made:,.12g}, and not every activity adds up."
    )
