"""A table saved with one figure a row, as offices' databases give it, laid out as a grid."""

import re
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.sheets.limits import require_few_cells
from reportgen.sheets.names import keys_of, listing, natural_order, normalise
from reportgen.sheets.reader import AS_GRID, Cell, Sheet, cell_text

_SELLERS = keys_of("prod_na|prd_ava|ind_ava|row|from|seller")
_BUYERS = keys_of("induse|prd_use|ind_use|col|column|to|buyer")
_VALUES = keys_of("obs_value|value|values")
_YEARS = keys_of("time_period|time|year")
_TITLES = {*_YEARS, "unit"}
_MOST_COLUMNS = 60  # that a database's export has


def as_grid(sheet: Sheet, year: int | None) -> Sheet:
    """The sheet with sellers down and buyers across, for the year given. Any other sheet is left as it is."""
    sheet = _by_observation(sheet)
    heads = [normalise(sheet.text(0, column)) for column in range(min(sheet.width, _MOST_COLUMNS))]
    seller, buyer, value = (
        next((c for c, head in enumerate(heads) if head in keys), None)
        for keys in (_SELLERS, _BUYERS, _VALUES)
    )
    if seller is None or buyer is None or value is None or len(sheet.rows) < 2 * sheet.width:
        return sheet
    rows = [row for row in range(1, len(sheet.rows)) if sheet.text(row, seller) and sheet.text(row, buyer)]
    # Of total, domestic and imported flows, the total is the whole table.
    wanted = {"stkflow": "TOTAL"} | dict.fromkeys(_YEARS, str(year))
    for column, head in enumerate(heads):
        if head in wanted:
            rows = [row for row in rows if sheet.text(row, column).upper().startswith(wanted[head])] or rows
    row_of: dict[tuple[str, str], int] = {}
    for row in rows:
        earlier = row_of.setdefault((sheet.text(row, seller), sheet.text(row, buyer)), row)
        if earlier != row:
            apart = [
                c for c in range(len(heads)) if c != value and sheet.cell(row, c) != sheet.cell(earlier, c)
            ]
            or_year = ", or choose with year = ..." if any(heads[c] in _YEARS for c in apart) else ""
            raise InputError(
                f"{sheet.where(row)} gives the same cell of the table as row {earlier + 1}. Keep the rows of "
                f"one {listing(sheet.text(0, c) for c in apart) or 'table'}{or_year}."
            )
    down, across = (sorted({cell[side] for cell in row_of}, key=natural_order) for side in (0, 1))
    require_few_cells(sheet.path, len(down) * len(across))
    titles = [sheet.text(rows[0], c) for c, head in enumerate(heads) if rows and head in _TITLES]
    grid: list[list[Cell]] = [
        [title.replace("MIO_", "million ").replace("THS_", "thousand ")] for title in titles
    ]
    grid.append(["", *across])
    for label in down:
        grid.append([label, *(sheet.cell(row_of.get((label, other), -1), value) for other in across)])
    name = f"{sheet.name} {AS_GRID}".strip()
    return replace(sheet, rows=grid, name=name, hidden_rows=frozenset(), hidden_columns=frozenset())


def _by_observation(sheet: Sheet) -> Sheet:
    """Eurostat's TSV as one figure a row. Any other sheet is left as it is.

    That file joins its codes with commas, and has a column of flagged figures for each year.
    """
    if not sheet.delimiter or not any("\\time" in str(cell).lower() for cell in sheet.rows[0]):
        return sheet
    head, *body = (re.split(r"\s*[,\t]\s*", ",".join(map(cell_text, row))) for row in sheet.rows)
    count = next(c for c, cell in enumerate(head, 1) if "\\" in cell)
    rows: list[list[Cell]] = [[*head[:count], "time", "value"]]
    for row in body:
        # The last code may be parted from the first figure by a space, where its tab was tidied away.
        figures = [word for word in " ".join(row[count - 1 :]).split()[1:] if not word.isalpha()]
        codes = [cell.partition(" ")[0] for cell in row[:count]]
        years = " ".join(head[count - 1 :]).split()[1:]
        rows += [[*codes, year, value] for year, value in zip(years, figures, strict=False) if value != ":"]
    return replace(sheet, rows=rows)
