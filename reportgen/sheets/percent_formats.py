"""Which cells of a workbook are shown as percentages. Excel stores a typed 20% as 0.2, with such a format."""

import io
import re
import zipfile

from lxml import etree

from reportgen.sheets.addresses import cell_name
from reportgen.sheets.files import read_bytes
from reportgen.sheets.names import tidy
from reportgen.sheets.reader import Sheet

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_XLS, _XLSX_BOOK = b"\xd0\xcf\x11\xe0", "xl/workbook.xml"


def percent_rows(sheet: Sheet, column: int) -> set[int] | None:
    """Returns the rows in which this column is shown as a percentage; None if the file's kind hides that."""
    if not sheet.name:
        return set()
    data = read_bytes(sheet.path)
    if data.startswith(_XLS):
        return _in_xls(data, sheet, column)
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        try:
            return _in_xlsx(archive, sheet, column)
        except (KeyError, StopIteration, etree.XMLSyntaxError):  # not laid out as .xlsx is
            return None


def _is_percent(number_format: str) -> bool:
    """A sign in quotation marks or after a backslash is only text, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _in_xlsx(archive: zipfile.ZipFile, sheet: Sheet, column: int) -> set[int]:
    def part(name: str) -> etree._Element:
        return etree.fromstring(archive.read(name), etree.XMLParser(resolve_entities=False))

    listed = next(
        each for each in part(_XLSX_BOOK).iter("{*}sheet") if tidy(each.get("name", "")) == sheet.name
    )
    link = next(value for key, value in listed.items() if str(key).endswith("}id"))
    target = next(
        each.get("Target", "") for each in part("xl/_rels/workbook.xml.rels") if each.get("Id") == link
    )
    styles = part("xl/styles.xml")
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.get("numFmtId", "")
        for each in styles.iter("{*}numFmt")
        if _is_percent(each.get("formatCode", ""))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    percent_styles = {str(number) for number, style in used if style.get("numFmtId") in formats}
    cells = part("xl/" + target.removeprefix("/xl/")).iter("{*}c")
    found = {cell.get("r") for cell in cells if cell.get("s", "0") in percent_styles}
    return {row for row in range(len(sheet.rows)) if cell_name(row, column) in found}


def _in_xls(data: bytes, sheet: Sheet, column: int) -> set[int] | None:
    import xlrd  # type: ignore[import-untyped]

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
        cells = next(each for each in book.sheets() if tidy(each.name) == sheet.name).col(column)
        formats = [book.format_map[book.xf_list[cell.xf_index].format_key].format_str for cell in cells]
    except Exception:  # xlrd fails in many ways on files whose values were read well enough
        return None
    return {row for row, number_format in enumerate(formats) if _is_percent(number_format)}
