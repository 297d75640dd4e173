"""What a workbook shows but the reader of values misses: failed formulas, hidden rows, formats."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from lxml import etree

from reportgen.sheets.addresses import column_number
from reportgen.sheets.limits import require_few_cells
from reportgen.sheets.raw import Place, RawSheet
from reportgen.sheets.signs import FAILED, NOT_CALCULATED

_LAST_COLUMN = 16_384
_TRUE = ("1", "true")
_MISSING_SIGN = "000"  # Excel turns it into a 0 with this format
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_FOOTNOTE_MARK = re.compile(r" ?\(?([^() ]{1,4})\)? ?")


@lru_cache(maxsize=1_000)
def _is_percent(number_format: str) -> bool:
    """Whether the format shows 0.2 as 20%. A sign in quotation marks or after a backslash is only text."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _parsed(xml: bytes) -> etree._Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False))


def with_marks_apart(xml: bytes) -> bytes:
    """The XML with raised text in brackets. A raised 1 after 234 would otherwise read as 2341."""
    root = _parsed(xml)
    for raised in root.iterfind(".//{*}r/{*}rPr/{*}vertAlign[@val='superscript']"):
        text = raised.getparent().getparent().find("{*}t")
        if text is not None and (mark := _FOOTNOTE_MARK.fullmatch(text.text or "")):
            text.text = f"({mark[1]})"
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True))


def metadata_of_xlsx(parts: dict[str, bytes], path: Path) -> dict[str, RawSheet]:
    """The metadata of each sheet, by its name. `parts` are the files in the workbook's archive."""
    formats = _number_formats(parts.get("xl/styles.xml") or b"<styleSheet/>")
    by_part = {
        name: _read_xlsx_sheet(part, formats, path)
        for name, part in parts.items()
        if name.endswith(".xml") and b"sheetData" in part
    }
    book, links = (parts.get(name) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
    if book is None or links is None:
        return {}
    workbook = _parsed(book)
    # Programs that cannot calculate store 0, and ask the spreadsheet to calculate on opening.
    is_left_to_excel = any(each.get("fullCalcOnLoad") in _TRUE for each in workbook.iterfind("{*}calcPr"))
    are_mostly_zero = sum(len(each.zero_formulas) - each.other_formulas for each in by_part.values()) >= 0
    if is_left_to_excel and are_mostly_zero:
        for each in by_part.values():
            each.replacements |= dict.fromkeys(each.zero_formulas, NOT_CALCULATED)
    targets = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in _parsed(links)}
    return {
        sheet.get("name", ""): by_part[targets[link]]
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and targets.get(link) in by_part
    }


def _read_xlsx_sheet(xml: bytes, formats: dict[str, str], path: Path) -> RawSheet:
    """A sheet's metadata, read row by row so that a large sheet is never held whole."""
    metadata, row, width = RawSheet(percent_cells=set()), -1, 0
    for _, line in etree.iterparse(io.BytesIO(xml), tag=("{*}row", "{*}col"), resolve_entities=False):
        is_hidden = line.get("hidden") in _TRUE
        if line.tag.endswith("col"):
            columns = range(int(line.get("min", 1)) - 1, min(int(line.get("max", 0)), _LAST_COLUMN))
            metadata.hidden_columns.update(columns if is_hidden else ())
            continue
        row = int(line.get("r", row + 2)) - 1
        if is_hidden:
            metadata.hidden_rows.add(row)
        for place, cell in _filled_cells(line, row):
            _note_cell(metadata, place, cell, formats.get(cell.get("s", "0"), ""))
            # The reader of values allocates the whole rectangle around the cells.
            width = max(width, place[1] + 1)
            require_few_cells(path, (place[0] + 1) * width)
        line.clear()
    return metadata


def _filled_cells(line: etree._Element, row: int) -> Iterator[tuple[Place, etree._Element]]:
    """The cells of a row that hold anything, with their places. One without an address follows the last."""
    column = -1
    for cell in line:
        address = cell.get("r", "")
        letters = address.rstrip("0123456789")
        column = column_number(letters) if letters else column + 1
        if len(cell):
            yield (int(address[len(letters) :] or row + 1) - 1, column), cell


def _note_cell(metadata: RawSheet, place: Place, cell: etree._Element, number_format: str) -> None:
    """Records whether the cell is a percentage, a formula, an error, or a 0 that was typed as 000."""
    if metadata.percent_cells is not None and _is_percent(number_format):
        metadata.percent_cells.add(place)
    is_formula = str(cell[0].tag).endswith("}f")
    if cell.get("t") == "e":
        metadata.replacements[place] = FAILED
    elif is_formula or number_format == _MISSING_SIGN:
        value = cell.findtext("{*}v")
        is_zero = value in ("0", "0.0") and cell.get("t") != "s"
        if is_formula and not value and cell.get("t") != "str":
            metadata.replacements[place] = NOT_CALCULATED
        elif is_formula and is_zero:
            metadata.zero_formulas.append(place)
        elif is_formula:
            metadata.other_formulas += 1
        elif is_zero:
            metadata.replacements[place] = _MISSING_SIGN


def _number_formats(styles: bytes) -> dict[str, str]:
    """The number format of each style, by the number that cells know it by."""
    root = _parsed(styles)
    own = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind(".//{*}numFmt")}
    codes, used = own | _BUILT_IN_FORMATS, enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): codes.get(style.get("numFmtId"), "") for number, style in used}


def metadata_of_ods(content: bytes, path: Path) -> dict[str, RawSheet]:
    """The metadata of each sheet of an OpenDocument workbook, by its name."""
    by_name = {}
    for table in _parsed(content).iterfind(".//{*}table"):
        metadata = by_name[_ods_attributes(table).get("name", "")] = RawSheet()
        for columns, about, _ in _ods_spans(table.iterfind(".//{*}table-column"), "columns"):
            if about.get("visibility", "visible") != "visible":
                metadata.hidden_columns.update(columns[:_LAST_COLUMN])
        for rows, about, row in _ods_spans(table.iterfind(".//{*}table-row"), "rows"):
            for columns, cell, element in _ods_spans(row.iterfind("*"), "columns"):
                if "formula" not in cell and "value-type" not in cell:
                    continue
                require_few_cells(path, rows.stop * columns.stop)
                if about.get("visibility", "visible") != "visible":
                    metadata.hidden_rows.update(rows)
                if fault := _ods_fault(cell, "".join(element.itertext()).strip()):
                    metadata.replacements |= {(r, c): fault for r in rows for c in columns}
    return by_name


def _ods_fault(cell: dict[str, str], shown: str) -> str | None:
    """What to read in place of a formula that failed or was never calculated. None for any other cell."""
    if cell.get("value-type") == "error" or ("formula" in cell and shown.startswith(("#", "Err:"))):
        return FAILED
    return NOT_CALCULATED if "formula" in cell and "value-type" not in cell and not shown else None


def _ods_attributes(element: etree._Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _ods_spans(
    elements: Iterator[etree._Element], direction: str
) -> Iterator[tuple[range, dict[str, str], etree._Element]]:
    """Each element with the rows or columns that it is repeated over."""
    start = 0
    for element in elements:
        about = _ods_attributes(element)
        span = range(start, start + int(about.get(f"number-{direction}-repeated", 1)))
        yield span, about, element
        start = span.stop


def metadata_of_xls(data: bytes) -> dict[str, RawSheet]:
    """The metadata of each sheet of an old Excel workbook, by its name."""
    import xlrd  # type: ignore[import-untyped]

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception:  # it fails in many ways; the reader of values says whether the file is damaged
        return {}
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    formats = {number: codes.get(style.format_key, "") for number, style in enumerate(book.xf_list)}
    by_name = {}
    for sheet in book.sheets():
        metadata = by_name[sheet.name] = RawSheet()
        metadata.percent_cells = set()
        metadata.hidden_rows = {row for row, about in sheet.rowinfo_map.items() if about.hidden}
        metadata.hidden_columns = {column for column, about in sheet.colinfo_map.items() if about.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    metadata.replacements[row, column] = FAILED
                elif cell.value == 0 and formats.get(cell.xf_index) == _MISSING_SIGN:
                    metadata.replacements[row, column] = _MISSING_SIGN
                elif _is_percent(formats.get(cell.xf_index, "")):
                    metadata.percent_cells.add((row, column))
    return by_name
