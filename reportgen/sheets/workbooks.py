"""The raw cells of a workbook, in any of Excel's formats."""

import io
import zipfile
import zlib
from pathlib import Path

from lxml import etree

from reportgen.errors import InputError
from reportgen.sheets.cell_metadata import (
    metadata_of_ods,
    metadata_of_xls,
    metadata_of_xlsx,
    with_marks_apart,
)
from reportgen.sheets.limits import MAX_UNPACKED_BYTES, MEGABYTE, require_few_cells
from reportgen.sheets.raw import RawSheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, EOFError, RuntimeError, OSError, ValueError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes, path: Path) -> list[RawSheet]:
    """Each sheet's cells, with its hidden lines, merged cells and failed formulas."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    sheets, cell_count = [], 0
    try:
        data, metadata = _inspect(data, path) if data.startswith(_ZIP) else (data, metadata_of_xls(data))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            content = workbook.get_sheet_by_name(about.name)
            if content.end is None:
                continue
            cell_count += (content.end[0] + 1) * (content.end[1] + 1)
            require_few_cells(path, cell_count)
            sheet = metadata.get(about.name, RawSheet())
            sheet.name, sheet.hidden = about.name, about.visible != SheetVisibleEnum.Visible
            sheet.rows = [list(row) for row in content.to_python(skip_empty_area=False)]
            merged = content.merged_cell_ranges or ()
            sheet.merged = [(top, range(left, right + 1)) for (top, left), (_, right) in merged]
            for (row, column), sign in sheet.replacements.items():
                sheet.put(row, column, sign)
            sheets.append(sheet)
    except BaseException as error:
        # A damaged workbook can make the Rust reader panic, which is not an Exception.
        if not isinstance(error, (CalamineError, *_DAMAGED)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{path} cannot be read as a workbook ({error}). It may be damaged or have a password: "
            "open it in Excel and save a copy as .xlsx without one."
        ) from error
    return sheets


def _inspect(data: bytes, path: Path) -> tuple[bytes, dict[str, RawSheet]]:
    """The archive with its footnote marks set apart, and each sheet's metadata, if it is not too large."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path} is too large: it unpacks to {unpacked / MEGABYTE:,.0f} MB, and the limit is "
                f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save a copy with only the sheets needed."
            )
        parts = {name: archive.read(name) for name in archive.namelist()}
    if "content.xml" in parts:
        return data, metadata_of_ods(parts["content.xml"], path)
    metadata = metadata_of_xlsx(parts, path)
    marked = {name: with_marks_apart(part) for name, part in parts.items() if b'"superscript"' in part}
    if marked:
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
            for name, part in (parts | marked).items():
                archive.writestr(name, part)
        data = copy.getvalue()
    return data, metadata
