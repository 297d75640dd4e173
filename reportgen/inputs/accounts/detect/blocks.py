"""Where the tables of a sheet are: their titles, header rows, columns of labels and figures."""

from collections.abc import Callable
from dataclasses import dataclass, field

from reportgen.inputs.accounts.labels import (
    facets,
    heading_kind,
    is_measure,
    is_nation,
    is_place,
    place_in_title,
)
from reportgen.inputs.statement import is_unit_note, said_by
from reportgen.sheets.header import Header, counts_up, filled_columns, filled_rows, find_header, holds_figures
from reportgen.sheets.headings import is_footnote
from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Sheet, cell_text
from reportgen.sheets.signs import is_missing
from reportgen.sheets.years import are_short_years, is_year, year_of_period

_LONGEST_NAME = 3  # words; a longer text between two tables is a remark
_MOST_NAMES_OF_LINE = 2  # its own, and its group's or a translation; a row with more activities is a header
_MOST_LEADING_CODES = 2  # columns of codes before the first column of names
_LONGEST_SIGN = 3  # characters, as in "n/a"; a longer text beside one says what it means


@dataclass
class Block:
    """Rows of figures under one header. A sheet may stack several, as output above value added."""

    header: Header
    label_columns: list[int]
    value_columns: list[int]
    titles: list[str] = field(default_factory=list)  # the sheet's so far, the nearest last
    own_titles: list[str] = field(default_factory=list)  # those since the table before, without the corner
    notes: list[str] = field(default_factory=list)  # sources and footnotes: their years are not the table's
    rows: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)  # the rows of all the sheet's tables

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    def cells(self, column: int) -> list[str]:
        """The column's texts, down all the sheet's tables."""
        return [self.sheet.text(row, column) for row in self.body]


class BlockFinder:
    """Finds the blocks of one sheet. A row that names a known activity is a line, whatever its figures."""

    def __init__(self, sheet: Sheet, is_activity: Callable[[str], bool]) -> None:
        self.sheet, self.is_activity = sheet, is_activity
        self.cells = {
            row: [cell_text(cell) for cell in sheet.rows[row] if cell != ""] for row in filled_rows(sheet)
        }
        for row in [*self._series_notes(), *self._column_numbers()]:
            self.cells.pop(row, None)
        self.labels: list[int] = []
        self.values: list[int] = []

    def find(self) -> list[Block]:
        """The sheet's blocks, from the top. A sheet without figures, such as a list of contents, has none."""
        header = find_header(self.sheet, is_figures=self._starts_figures)
        if header is None:
            return []
        above = [row for row in header.rows if row in self.cells and not self._is_headless_line(row)]
        below = [row for row in self.cells if row >= header.rows[0] and row not in above]
        self._split_columns(above, [row for row in below if self._has_figures(row)])
        if not self.labels or not self.values:
            return []
        lines, names = set(below), self._names_over_measures(below)
        blocks: list[Block] = []
        between: list[int] = []  # the rows since the last line of figures
        body: list[int] = []
        for row in self.cells:
            if row not in lines or row in names or not self._is_line(row, blocks):
                between.append(row)
                continue
            if between and blocks and between[0] not in names:
                footer = self._footer(between, body[-1])
                blocks[-1].notes += self._texts(footer)
                blocks.append(self._block(between[len(footer) :], row, blocks[-1]))
            elif between or not blocks:
                blocks.append(self._block(between, row, blocks[-1] if blocks else None))
            between = []
            blocks[-1].rows.append(row)
            body.append(row)
        for block in blocks:
            block.body, block.notes = body, block.notes + self._texts(between)
        return blocks

    def _texts(self, rows: list[int]) -> list[str]:
        return [" ".join(self.cells[row]) for row in rows]

    def _series_notes(self) -> list[int]:
        """The rows between the names of time series and their dates: frequency, first date and so on."""
        rows = list(self.cells)
        first = next((i for i, row in enumerate(rows) if year_of_period(self.sheet.text(row, 0))), 0)
        about = {self.sheet.text(row, 0).lower(): row for row in rows[1:first]}
        if "unit" not in about or "frequency" not in about:
            return []
        return [row for key, row in about.items() if key != "unit"]

    def _column_numbers(self) -> list[int]:
        """The rows under a header that only number all its columns, those of the labels too."""
        numbering = []
        for row, cells in self.cells.items():
            counting = " ".join(map(str, range(1, len(cells) + 1)))
            if row - 1 in self.cells and len(cells) > 1 and latin_digits(" ".join(cells)) == counting:
                next_row = self.sheet.rows[min(row + 1, len(self.sheet.rows) - 1)]
                if not any(next_row[: filled_columns(self.sheet, row)[0]]):
                    numbering.append(row)
        return numbering

    def _has_figures(self, row: int) -> bool:
        """Whether a row's numbers are figures, and not a header's years or a note's mark."""
        cells = self.cells.get(row, [])
        numbers, texts = list(filter(is_figure, cells)), [cell for cell in cells if not is_figure(cell)]
        if not numbers or len(cells) < 2 or _is_note(cells):
            return False
        is_captioned = any(heading_kind(text) in ("activity", "code", "product") for text in texts)
        if holds_figures(self.sheet, row) and not is_captioned:
            return True
        # Figures can look like years or like the numbers of columns, and then only their label tells.
        are_years = all(map(is_year, numbers)) or are_short_years(numbers)
        names_activity = 0 < sum(map(self.is_activity, texts)) <= _MOST_NAMES_OF_LINE
        return names_activity or (not are_years and any(map(is_place, texts[:1])))

    def _starts_figures(self, sheet: Sheet, row: int) -> bool:
        """Whether the figures begin at this row."""
        if not self._has_figures(row):
            return self._is_spoilt_line(row)
        cells = self.cells[row]
        if sum(map(is_figure, cells)) > 1 or any(map(self.is_activity, cells)) or is_measure(cells[0]):
            return True
        # A title such as "Table, 3" has a number too, but a header as wide as itself is still to come.
        following = [each for each in self.cells if each > row][:2]
        return all(self._has_figures(each) or len(self.cells[each]) < len(cells) for each in following)

    def _is_spoilt_line(self, row: int) -> bool:
        """Whether it is a known activity's line under a header, with words where its figures should be."""
        first, *others = self.cells.get(row, [""])
        if not others or len(self.cells.get(row - 1, [])) < 2 or self.sheet.cell(row, 0) == "":
            return False
        are_headings = any(
            self.is_activity(each) or is_place(each) or facets(each).is_facet for each in others
        )
        return self.is_activity(first) and not heading_kind(first) and not are_headings

    def _is_headless_line(self, row: int) -> bool:
        """Whether a sheet's first row is a line already, as where a table goes on from another sheet."""
        first = self.cells[row][0]
        return holds_figures(self.sheet, row) and self.is_activity(first) and not heading_kind(first)

    def _split_columns(self, header: list[int], body: list[int]) -> None:
        """Fills `labels` and `values`: the columns of labels, and those of figures."""
        sheet, labels, values = self.sheet, self.labels, self.values
        header = [row for row in header if len(self.cells[row]) > 1] or header
        has_nation = any(is_nation(cell) for row in header for cell in self.cells[row])
        unexplained = []  # columns of numbers whose headings name no place, year, measure or unit
        for column in range(sheet.width):
            cells = [text for row in body if (text := sheet.text(row, column))]
            headings = [text for row in header if (text := sheet.text(row, column))]
            heading = headings[-1] if headings else ""
            is_text = sum(map(is_figure, cells)) < len(cells) / 2
            is_spoilt = bool(labels) and (is_place(heading) or is_year(heading))  # words for figures
            # "Province" heads its figures where "Nation" heads the nation's.
            is_beside_nation = heading_kind(heading) == "region" and has_nation and not is_text
            is_headed = bool(heading and heading_kind(heading)) and not is_beside_nation
            are_years = all(map(is_year, cells)) and 1 < len(set(cells)) <= len(cells) / 2
            if is_headed or (is_text and not is_spoilt) or (not heading and (counts_up(cells) or are_years)):
                labels.append(column)
            elif cells or (headings and labels):
                values.append(column)
                stated = map(facets, headings)
                if not any(
                    each.is_facet or each.year or each.measure or is_place(each.rest) for each in stated
                ):
                    unexplained.append(column)
        unexplained = [column for column in unexplained if column != values[-1]]
        codes = [column for column in unexplained if labels and column < labels[0]][:_MOST_LEADING_CODES]
        codes += [
            column for column in unexplained if any(self._is_code_of(body, column, each) for each in labels)
        ]
        self.labels = sorted({*labels, *codes}) or values[:-1][:1]
        self.values = [column for column in values if column not in self.labels]

    def _is_code_of(self, rows: list[int], column: int, names: int) -> bool:
        """Whether a column holds the codes of the column `names`.

        In a long table, a name that comes again has the same code again, but another figure.
        """
        pairs = {(self.sheet.text(row, column), self.sheet.text(row, names)) for row in rows}
        is_one_to_one = len(pairs) == len(dict(pairs)) == len({name for _, name in pairs})
        return is_one_to_one and 1 < len(pairs) <= len(rows) / 2

    def _texts_in(self, row: int, columns: list[int]) -> list[str]:
        return [text for column in columns if (text := self.sheet.text(row, column))]

    def _names_over_measures(self, rows: list[int]) -> set[int]:
        """Where the lines are output, value added and so on, the rows without figures that name them."""
        empty = {row for row in rows if not self._texts_in(row, self.values)}
        measured = {row for row in rows if empty and any(map(is_measure, self._texts_in(row, self.labels)))}
        return empty - measured if len(measured) > (len(rows) - len(empty - measured)) / 2 else set()

    def _is_line(self, row: int, blocks: list[Block]) -> bool:
        """Whether a row below the first header holds figures, and is no title, note or further header."""
        cells, labels = self._texts_in(row, self.values), self._texts_in(row, self.labels)
        if not cells:
            # An empty line is an activity only if it is named as one; otherwise it heads those below.
            return bool(blocks) and any(map(self.is_activity, labels))
        if not blocks:
            return True
        if (len(self.cells[row]) == 1 and not is_number(cells[0])) or _is_note(self.cells[row]):
            return False
        header = {cell for above in blocks[0].header.rows for cell in self.cells[above]}
        if all(text in header or is_place(text) or is_year(text) for text in cells):
            # Figures can look like years, but a header has no label of its own beside them.
            own_labels = [text for text in labels if text not in header and not facets(text).is_facet]
            return bool(own_labels) and any(map(is_number, cells))
        if any(map(is_number, cells)):
            return True
        is_line = any(map(is_figure, cells)) or any(map(self.is_activity, labels))
        return is_line and not is_footnote(self.cells[row][0])

    def _footer(self, between: list[int], last_line: int) -> list[int]:
        """The rows between two tables that close the first: sources and remarks that hang from it."""
        hanging = [row for i, row in enumerate(between, 1) if row == last_line + i]
        for count, row in enumerate(hanging):
            first, *others = self.cells[row]
            is_remark = not others and len(first.split()) > _LONGEST_NAME and not _is_title(first)
            if not (is_footnote(first) or is_remark) or (hanging == between and is_unit_note(first)):
                return hanging[:count]
        return hanging

    def _block(self, between: list[int], first_line: int, previous: Block | None) -> Block:
        """The block that starts at a row, with the titles, notes and header among the rows before it."""
        notes = [row for row in between if self._is_source(row, is_between_tables=previous is not None)]
        between = [row for row in between if row not in notes]
        header = self._header_among(between, first_line, is_first=previous is None)
        titles, corner = [], []
        for row in between:
            if row in header:
                corner += self._texts_in(row, [c for c in range(self.sheet.width) if c not in self.values])
            elif len(self.cells[row]) == 2 and self.sheet.cell(row, 0) != "" and previous is None:
                titles.append(": ".join(cell.rstrip(":") for cell in self.cells[row]))  # as "Unit, euros"
            else:
                titles += self.cells[row]
        block = Block(Header(self.sheet, tuple(header)), self.labels, self.values, titles + corner, titles)
        block.notes = self._texts(notes)
        if previous:
            block.titles = previous.titles + block.titles
            block.header = block.header if header else previous.header
        return block

    def _header_among(self, rows: list[int], first_line: int, is_first: bool) -> list[int]:
        """The rows of the header, among those before a block's first line."""
        guessed = rows and find_header(self.sheet, is_figures=lambda _, row: row >= first_line, start=rows[0])
        over_values = [row for row in rows if self._texts_in(row, self.values)]
        header = [row for row in over_values if guessed and row in guessed.rows and len(self.cells[row]) > 1]
        # A lone cell is a title for all the columns, unless there is only one for it to head.
        if is_first and len(self.values) == 1 and over_values and over_values[-1] not in header:
            header.append(over_values[-1])
        if header and rows[-1] > header[-1] and heading_kind(self.cells[rows[-1]][0]) == "region":
            header.append(rows[-1])  # the corner names both axes, one under the other
        return header

    def _is_source(self, row: int, is_between_tables: bool) -> bool:
        """Whether a row is a footnote or, between tables, a dated sentence that is no title."""
        cells, said = self.cells[row], facets(self.cells[row][0])
        is_dated = is_between_tables and len(cells) == 1 and said.year and len(said.rest.split()) > 2
        is_prose = is_dated and not _is_title(cells[0]) and not said_by(cells[0]).unit
        is_unit = is_unit_note(": ".join(cells))
        return bool(is_prose or (is_footnote(cells[0]) and len(cells) <= 2)) and not is_unit


def _is_title(text: str) -> bool:
    return bool(facets(text).measure or place_in_title(text))


def _is_note(cells: list[str]) -> bool:
    """Whether two cells are a mark and its footnote, a source and its year, or a sign and its meaning."""
    if len(cells) != 2:
        return False
    is_legend = all(map(is_missing, cells)) and len(cells[1]) > _LONGEST_SIGN
    return is_legend or (is_footnote(cells[0]) and (is_figure(cells[0]) or is_year(cells[1])))
