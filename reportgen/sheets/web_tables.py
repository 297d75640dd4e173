"""Web pages and Excel's old XML format, which statistical portals export under the name .xls."""

import re
from contextlib import suppress
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

from reportgen.errors import InputError
from reportgen.sheets.limits import require_few_cells
from reportgen.sheets.raw import RawSheet
from reportgen.sheets.signs import FAILED, NOT_CALCULATED

_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_WIDEST_SPAN = 1_000
_ENDS_A_LINE = {"p", "div", "caption", "table", "tr", "li", "br", "body", *(f"h{n}" for n in range(1, 7))}
_NOT_SHOWN = {"script", "style", "title", "xml"}

Attributes = list[tuple[str, str | None]]


def is_markup(text: str) -> bool:
    """Whether the text starts as a web page or an XML file does."""
    start = (
        r"\s*<(\?xml|!doctype|!--|html|table|meta|head|body|style|div|span|form|link|center|h\d|p\b|workbook)"
    )
    return re.match(start, text, re.IGNORECASE) is not None


def read_markup(text: str, path: Path) -> list[RawSheet]:
    """The tables of a web page, or the sheets of a workbook saved as XML."""
    if re.search(r"<(\w+:)?Workbook\b", text[:5_000]):
        return _xml_sheets(text, path)
    page = _Page(path)
    page.feed(text)
    page.close()
    if not page.has_cells:
        raise InputError(
            f"{path} is a web page or XML file with no table in it. If Excel opens it, save it there as "
            ".xlsx; otherwise download the table again."
        )
    return [page.sheet]


class _Page(HTMLParser):
    """Its tables one under another, with the text between them as rows of one cell."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path, self.sheet, self.has_cells = path, RawSheet(), False
        self.row, self.column, self.width = -1, 0, 1
        self.busy_until: dict[int, int] = {}  # by column: the last row of a cell merged downwards
        self.cell: dict[str, str | None] | None = None  # the attributes of the open one
        self.text: list[str] = []
        self.is_shown = True

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        if tag in _NOT_SHOWN:
            self.is_shown = False
        elif tag in ("td", "th", "tr", "table"):
            self._flush()
            if tag == "tr":
                self._next_row()
                if re.search(r"display: *none", dict(attrs).get("style") or ""):
                    self.sheet.hidden_rows.add(self.row)
            elif tag == "table":
                self.busy_until = {}
            else:
                self.cell = dict(attrs)
        else:
            self._inline(tag, "(")

    def handle_endtag(self, tag: str) -> None:
        if tag in _NOT_SHOWN:
            self.is_shown = True
        elif tag in ("td", "th", "tr", "table"):
            self._flush()
        else:
            self._inline(tag, ")")

    def handle_data(self, data: str) -> None:
        if self.is_shown:
            self.text.append(data)

    def close(self) -> None:
        super().close()
        self._flush()

    def _inline(self, tag: str, bracket: str) -> None:
        """Handles a tag that is no part of a table. `bracket` opens or closes a raised mark."""
        if tag == "sup":  # a footnote mark, which must not join the figure's digits
            self.text.append(bracket)
        elif tag in _ENDS_A_LINE and self.cell is None:
            self._flush()
        elif tag in _ENDS_A_LINE:
            self.text.append(" ")

    def _next_row(self) -> None:
        self.row, self.column = self.row + 1, 0

    def _flush(self) -> None:
        """Puts the text gathered so far into the open cell, or on a row of its own if no cell is open."""
        text = "".join(self.text).replace("((", "(").replace("))", ")").strip()
        cell, self.cell, self.text = self.cell, None, []
        if cell is None:
            if text:
                self._next_row()
                self.sheet.put(self.row, 0, text)
            return
        self.has_cells, self.row = True, max(self.row, 0)
        while self.busy_until.get(self.column, -1) >= self.row:
            self.column += 1
        across, down = (_span(cell.get(name)) for name in ("colspan", "rowspan"))
        self.width = max(self.width, self.column + across)
        require_few_cells(self.path, (self.row + 1) * self.width)
        self.sheet.put(self.row, self.column, _number(cell.get("x:num"), text))
        self.busy_until |= dict.fromkeys(range(self.column, self.column + across), self.row + down - 1)
        self.column += across


def _span(written: str | None) -> int:
    """How many rows or columns a rowspan or colspan covers: 1, unless it is a number."""
    return min(max(int(written), 1), _WIDEST_SPAN) if written and re.fullmatch(r"\d{1,9}", written) else 1


def _number(exact: str | None, shown: str) -> object:
    """The exact value that the file stores beside a cell's text, or else that text."""
    with suppress(ValueError):
        return float(exact or "")
    return shown


def _xml_sheets(text: str, path: Path) -> list[RawSheet]:
    try:
        book = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
        return [_xml_sheet(each, path) for each in book.iterfind("{*}Worksheet")]
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(
            f"{path} is a damaged XML workbook ({error}). Open it in Excel and save it as .xlsx."
        ) from error


def _xml_sheet(element: ElementTree.Element, path: Path) -> RawSheet:
    """One sheet of an XML workbook, whose rows and cells may skip ahead to an index."""
    sheet = RawSheet(_attribute(element, "Name"), hidden="Hidden" in element.findtext(".//{*}Visible", ""))
    row, width = -1, 1
    for line in element.iterfind("{*}Table/{*}Row"):
        row, column = _xml_position(line, row), -1
        if _attribute(line, "Hidden") == "1":
            sheet.hidden_rows.add(row)
        for cell in line.iterfind("{*}Cell"):
            column = _xml_position(cell, column)
            width = max(width, column + 1)
            require_few_cells(path, (row + 1) * width)
            sheet.put(row, column, _xml_value(cell))
            column += max(int(_attribute(cell, "MergeAcross") or 0), 0)
        row += max(int(_attribute(line, "Span") or 0), 0)
    return sheet


def _attribute(element: ElementTree.Element, attribute: str) -> str:
    return element.get(_OFFICE + attribute) or element.get(attribute, "")


def _xml_position(element: ElementTree.Element, previous: int) -> int:
    return max(int(_attribute(element, "Index") or 0) - 1, previous + 1)


def _xml_value(cell: ElementTree.Element) -> object:
    """A cell's number or text, or the sign for a formula without a value."""
    data = cell.find("{*}Data")
    if data is None:
        return NOT_CALCULATED if _attribute(cell, "Formula") else ""
    for raised in data.iterfind(".//{*}Sup"):
        raised.text = f"({(raised.text or '').strip('()')})"
    text, kind = "".join(data.itertext()), _attribute(data, "Type")
    if kind == "Error":
        return FAILED
    return _number(text if kind == "Number" and text != "000" else None, text)
