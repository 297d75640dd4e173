"""CSV files and workbooks that Excel opens as meant, and in which text stays text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from reportgen.core.arrays import Array
from reportgen.sheets.plain_text import defused

LARGE = 1000  # a column that reaches it is shown without decimals
DECIMALS_WIDTH, LEAST_WIDTH, MOST_WIDTH = 14, 8, 70  # of a column, in letters
NO_NUMBER = re.compile(r"<c [^>]*><v>(?:NAN|-?INF)</v></c>")
QUICK = 2  # compression: digits hardly shrink with more effort
# A fixed date, so that the same inputs give the same bytes.
CREATED = datetime(2000, 1, 1)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """Returns UTF-8 with a byte-order mark, at full precision. A named index becomes the first columns."""
    flat = _flat(frame).rename(columns=_defused)
    for position, dtype in enumerate(flat.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            flat.isetitem(position, flat.iloc[:, position].map(_defused).to_numpy())
    return flat.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """Returns a workbook with a sheet for each table.

    XlsxWriter writes everything but each sheet's closing block of decimals, which is added after.
    """
    buffer, blocks = BytesIO(), {}
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": CREATED})
        formats = _Formats(
            header=workbook.add_format({"bold": True, "bg_color": "#E8EFF5", "bottom": 1}),
            large=workbook.add_format({"num_format": "#,##0"}),
            small=workbook.add_format({"num_format": "0.0000"}),
        )
        for number, (name, frame) in enumerate(sheets.items(), start=1):
            block = _write_sheet(workbook.add_worksheet(name), frame, formats)
            if block.values.size:
                blocks[f"xl/worksheets/sheet{number}.xml"] = block
    return _with_blocks(buffer, blocks)


@dataclass(frozen=True)
class _Formats:
    header: Any
    large: Any
    small: Any


def _write_sheet(sheet: Any, frame: pd.DataFrame, formats: _Formats) -> "_Block":
    """Writes the headings, and the columns up to the last one that is not decimals. Returns the rest."""
    flat, header_rows = _flat(frame), frame.columns.nlevels
    is_float = [dtype == np.float64 for dtype in flat.dtypes]
    block_start = max((column + 1 for column, floats in enumerate(is_float) if not floats), default=0)
    block = flat.iloc[:, block_start:].to_numpy(dtype=float)
    styles = [
        formats.large if is_large else formats.small for is_large in (np.abs(block) >= LARGE).any(axis=0)
    ]
    for column, label in enumerate(flat.columns):
        texts = [str(part) for part in (label if isinstance(label, tuple) else (label,))]
        for row, text in enumerate(texts):
            sheet.write_string(row, column, text, formats.header)
        if column < block_start:
            values, style = flat.iloc[:, column], None
            if is_float[column]:
                style = formats.large if values.abs().max() >= LARGE else formats.small
            texts += _write_column(sheet, header_rows, column, values.tolist(), style)
        else:
            style = styles[column - block_start]
        needed = max(DECIMALS_WIDTH if is_float[column] else LEAST_WIDTH, *map(len, texts))
        sheet.set_column(column, column, min(needed + 2, MOST_WIDTH), style)
    sheet.freeze_panes(header_rows, len(flat.columns) - len(frame.columns))
    return _Block(block, header_rows, block_start, styles)


def _write_column(sheet: Any, top: int, column: int, cells: Sequence[Any], style: Any) -> list[str]:
    """Writes a column's cells, and returns the texts among them."""
    for row, cell in enumerate(cells, top):
        if isinstance(cell, str):
            sheet.write_string(row, column, cell)
        elif pd.notna(cell) and np.isfinite(cell):
            sheet.write(row, column, cell, style)
    return [cell for cell in cells if isinstance(cell, str)]


@dataclass(frozen=True, eq=False)
class _Block:
    """Decimals that are written a row at a time. Cell by cell, a large table takes minutes and gigabytes."""

    values: Array
    top: int
    left: int
    styles: Sequence[Any]

    def merged_into(self, sheet: str) -> Iterator[str]:
        """Yields the sheet's XML in pieces, with these values after the cells that each row already has."""
        before, rows, after = re.split("</?sheetData>", sheet)
        written = {
            int(row): cells for row, cells in re.findall(r'<row r="(\d+)"[^>]*>(.*?)</row>', rows, re.S)
        }
        letters = [xl_col_to_name(self.left + place) for place in range(len(self.styles))]
        # One row's cells, with # for the row's number.
        pattern = "".join(
            f'<c r="{letter}#" s="{style.xf_index}"><v>%.16G</v></c>'
            for letter, style in zip(letters, self.styles, strict=True)
        )
        extent = f'<dimension ref="A1:{letters[-1]}{self.top + len(self.values)}"/>'
        yield re.sub("<dimension [^>]*>", extent, before) + "<sheetData>"
        for row in range(1, self.top + len(self.values) + 1):
            cells = ""
            if row > self.top:
                values = self.values[row - self.top - 1]
                cells = pattern.replace("#", str(row)) % tuple(values.tolist())
                cells = cells if np.isfinite(values).all() else NO_NUMBER.sub("", cells)
            yield f'<row r="{row}">{written.get(row, "")}{cells}</row>'
        yield "</sheetData>" + after


def _with_blocks(workbook: BytesIO, blocks: Mapping[str, _Block]) -> bytes:
    """Returns the workbook zipped again, with each block in the sheet of its path."""
    whole = BytesIO()
    with ZipFile(workbook) as source, ZipFile(whole, "w", ZIP_DEFLATED, compresslevel=QUICK) as target:
        for name in source.namelist():
            text = source.read(name).decode()
            with target.open(name, "w") as file:  # dated 1980, as a name alone is
                for piece in blocks[name].merged_into(text) if name in blocks else [text]:
                    file.write(piece.encode())
    return whole.getvalue()


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """Returns a copy in which a named index has become columns."""
    return frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame.copy()


def _defused(cell: object) -> object:
    return defused(cell) if isinstance(cell, str) else cell
