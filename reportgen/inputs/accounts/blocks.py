"""The tables in a sheet of regional accounts: their titles, header rows, label columns and figures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from reportgen.inputs.accounts.labels import (
    facets,
    heading_kind,
    is_measure,
    is_nation,
    is_place,
    is_year,
    place_in_title,
)
from reportgen.inputs.statement import is_unit_note, said_by
from reportgen.sheets.headings import is_footnote
from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import Numbers, is_figure, is_number
from reportgen.sheets.reader import Sheet, cell_text
from reportgen.sheets.signs import is_missing
from reportgen.sheets.years import full_year, year_of_period


@dataclass
class Block:
    """Rows of figures under one header. A sheet may stack several, as output above value added."""

    sheet: Sheet
    titles: list[str]  # the nearest last
    header: list[int]
    label_columns: list[int]
    value_columns: list[int]
    rows: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # sources and footnotes: their years are not the table's
    own_titles: list[str] = field(default_factory=list)  # those since the table before
    body: list[int] = field(default_factory=list)  # the rows of all the sheet's tables
    numbers: Numbers = field(init=False)

    @property
    def place_titles(self) -> list[str]:
        """Its own titles that could be the name of a place, the nearest first."""
        corner = {self.sheet.text(row, column) for row in self.header for column in self.label_columns}
        own = [title for title in reversed(self.own_titles) if title not in corner]
        return [title for title in own if 0 < len(facets(title).rest.split()) < 4]

    def heading(self, column: int) -> str:
        return next((text for row in reversed(self.header) if (text := self.sheet.text(row, column))), "")


def find_blocks(sheet: Sheet, is_activity: Callable[[str], bool]) -> list[Block]:
    """None for a sheet without figures, such as a list of contents."""
    filled = [row for row in range(len(sheet.rows)) if _cells(sheet, row)]
    preamble = _preamble(sheet, filled, is_activity)
    filled = _without_series_notes(sheet, filled[len(preamble) :])
    start = next(
        (i for i, row in enumerate(filled) if i and _starts_figures(sheet, filled, i, is_activity)), 0
    )
    if not start:
        return []
    # A first line whose figures are all spoilt is no header.
    while (
        start > 1
        and _is_spoilt_line(sheet, filled[start - 1], is_activity)
        and len(_cells(sheet, filled[start - 2])) > 1
    ):
        start -= 1
    body = [row for row in filled[start:] if _has_figures(sheet, row, is_activity)]
    above = [row for row in filled[:start] if len(_cells(sheet, row)) > 1] or filled[start - 1 : start]
    labels, values = _split_columns(sheet, above, body)
    if not labels or not values:
        return []
    names = _names_over_measures(sheet, filled[start:], labels, values)
    blocks: list[Block] = []
    between: list[int] = []
    for row in filled:
        if (
            row < filled[start]
            or row in names
            or not _is_data(sheet, row, blocks, values, labels, is_activity)
        ):
            between.append(row)
            continue
        if between:
            footer = _footer(sheet, between, blocks[-1]) if blocks and between[0] not in names else []
            _add_notes(sheet, footer, blocks[-1:])
            rest = [each for each in between if each not in footer]
            blocks.append(_block(sheet, rest, blocks[-1] if blocks else None, labels, values))
            between = []
        blocks[-1].rows.append(row)
    _add_notes(sheet, between, blocks)
    rows = [row for block in blocks for row in block.rows]
    numbers = Numbers.of(sheet, rows, values)
    lines = [": ".join(cell.rstrip(":") for cell in _cells(sheet, row)) for row in preamble]
    notes = [line for line in lines if is_footnote(line) and not is_unit_note(line)]
    for block in blocks:
        block.body, block.numbers = rows, numbers
        block.titles = [line for line in lines if line not in notes] + block.titles
        block.notes += notes
    return blocks


def _preamble(sheet: Sheet, filled: list[int], is_activity: Callable[[str], bool]) -> list[int]:
    """Titles, and pairs such as "Unit, million euro", that an empty row sets off from the header."""
    end, has_pairs = 0, False
    for i, (row, following) in enumerate(pairwise(filled), 1):
        cells = _cells(sheet, row)
        is_pair = len(cells) == 2 and sheet.cell(row, 0) != ""
        if (len(cells) > 1 and not is_pair) or any(is_figure(each) and not is_year(each) for each in cells):
            break
        has_pairs |= is_pair
        is_header = len(_cells(sheet, following)) > 1 and not _has_figures(sheet, following, is_activity)
        if has_pairs and following > row + 1 and is_header:
            end = i
    return filled[:end]


def _without_series_notes(sheet: Sheet, filled: list[int]) -> list[int]:
    """Between their names and their dates, time series have a unit, frequency, first date and so on."""
    first = next((i for i, row in enumerate(filled) if year_of_period(sheet.text(row, 0))), 0)
    about = {sheet.text(row, 0).lower(): row for row in filled[1:first]}
    if not {"unit", "frequency"} <= set(about):
        return filled
    return [row for row in filled if row not in about.values() or row == about["unit"]]


def _names_over_measures(sheet: Sheet, rows: list[int], labels: list[int], values: list[int]) -> set[int]:
    """Where the lines are output, value added and so on, a row without figures names those under it."""
    measured = {row for row in rows if any(is_measure(sheet.text(row, column)) for column in labels)}
    empty = {row for row in rows if not any(sheet.text(row, column) for column in values)} - measured
    return empty if 2 * len(measured) > len(rows) - len(empty) else set()


def _add_notes(sheet: Sheet, rows: list[int], blocks: list[Block]) -> None:
    for block in blocks:
        block.notes += [" ".join(_cells(sheet, row)) for row in rows]


def _footer(sheet: Sheet, between: list[int], above: Block) -> list[int]:
    """The rows between two tables that close the first: sources, and remarks that hang from its last row."""
    hanging = [row for i, row in enumerate(between, 1) if row == above.rows[-1] + i]
    is_set_off = len(hanging) < len(between)
    footer = []
    for row in between:
        first, *others = _cells(sheet, row)
        is_remark = (
            not others and len(first.split()) > 3 and not (place_in_title(first) or facets(first).measure)
        )
        if row in hanging and (is_footnote(first) or is_remark) and (is_set_off or not is_unit_note(first)):
            footer.append(row)
        else:
            break
    return footer


def _cells(sheet: Sheet, row: int) -> list[str]:
    return [cell_text(cell) for cell in sheet.rows[row] if cell != ""]


def _has_figures(sheet: Sheet, row: int, is_activity: Callable[[str], bool]) -> bool:
    """Years, and the numbers of columns, are headings."""
    cells = _cells(sheet, row)
    numbers = [cell for cell in cells if is_figure(cell)]
    texts = [cell for cell in cells if not is_figure(cell)]
    if not numbers or len(cells) < 2 or _is_note(cells):
        return False
    are_years = all(map(is_year, numbers)) or short_years(numbers)
    if (
        not (len(numbers) > 2 and _counts_up(numbers))
        and not are_years
        and not any(map(_heads_labels, texts))
    ):
        return True
    return 0 < sum(map(is_activity, texts)) < 3 or (not are_years and any(map(is_place, texts[:1])))


def _is_spoilt_line(sheet: Sheet, row: int, is_activity: Callable[[str], bool]) -> bool:
    first, *others = _cells(sheet, row)
    are_headings = any(is_activity(each) or is_place(each) or facets(each).is_facet for each in others)
    return bool(others) and sheet.cell(row, 0) != "" and is_activity(first) and not are_headings


def _is_note(cells: list[str]) -> bool:
    """A mark and its footnote, a source and its year, or a sign and its meaning, in two cells."""
    if len(cells) != 2:
        return False
    is_legend = all(map(is_missing, cells)) and len(cells[1]) > 3
    return is_legend or (is_footnote(cells[0]) and (is_figure(cells[0]) or is_year(cells[1])))


def _heads_labels(text: str) -> bool:
    return heading_kind(text) in ("activity", "code", "product")


def short_years(cells: list[str]) -> list[int]:
    """The Solar Hijri years that 97, 98, 99, 00 stand for; none unless they follow one another."""
    plain = [latin_digits(cell) for cell in cells]
    if len(plain) < 2 or not all(cell.isdecimal() and len(cell) <= 2 for cell in plain):
        return []
    years = [full_year(int(cell)) for cell in plain]
    distinct = sorted(set(years))
    is_run = len(distinct) > 1 and distinct[-1] - distinct[0] == len(distinct) - 1
    is_dated = 1370 <= distinct[0] < 1400 or (distinct[0] == 1400 and "00" in plain)
    return years if is_run and is_dated else []


def _counts_up(cells: list[str]) -> bool:
    return all(latin_digits(cell) == str(number) for number, cell in enumerate(cells, 1))


def _starts_figures(sheet: Sheet, filled: list[int], i: int, is_activity: Callable[[str], bool]) -> bool:
    """A title such as "Table, 3" has a number too, but the header is still to come."""
    if not _has_figures(sheet, filled[i], is_activity):
        return False
    cells = _cells(sheet, filled[i])
    if sum(map(is_figure, cells)) > 1 or any(map(is_activity, cells)):
        return True
    headers = [row for row in filled[i + 1 : i + 3] if not _has_figures(sheet, row, is_activity)]
    return all(len(_cells(sheet, row)) < len(cells) for row in headers)


def _split_columns(sheet: Sheet, header: list[int], body: list[int]) -> tuple[list[int], list[int]]:
    labels: list[int] = []
    values: list[int] = []
    for column in range(sheet.width):
        cells = [text for row in body if (text := sheet.text(row, column))]
        headings = [text for row in header if (text := sheet.text(row, column))]
        is_text = 2 * sum(map(is_figure, cells)) < len(cells)
        names_figures = any(is_place(each) or is_year(each) for each in headings[-1:])
        is_counter = not headings and len(cells) > 2 and _counts_up(cells)
        # "Province" heads its figures where "Nation" heads the nation's.
        is_beside_nation = not is_text and any(
            is_nation(cell) for row in header for cell in _cells(sheet, row)
        )
        kind = heading_kind(headings[-1]) if headings else None
        if (
            is_counter
            or (is_text and not (labels and names_figures))
            or (kind and not (kind == "region" and is_beside_nation))
        ):
            labels.append(column)
        elif cells or (headings and labels):
            values.append(column)
    # Unexplained numbers before the first names are codes.
    for column in [column for column in values[:-1] if labels and column < labels[0]][:2]:
        said = [facets(text) for row in header for text in [sheet.text(row, column)] if text]
        if not any(each.year or each.measure or is_place(each.rest) for each in said):
            values.remove(column)
            labels.append(column)
    for column in values[:-1]:
        if any(_is_code_of(sheet, body, column, label) for label in labels) and not any(
            facets(sheet.text(row, column)).is_facet or is_place(sheet.text(row, column)) for row in header
        ):
            values.remove(column)
            labels.append(column)
    if not labels and len(values) > 1:
        labels.append(values.pop(0))
    return sorted(labels), values


def _is_code_of(sheet: Sheet, rows: list[int], column: int, names: int) -> bool:
    """In a long table, a name that comes again has the same code again, but another figure."""
    pairs = {(sheet.text(row, column), sheet.text(row, names)) for row in rows}
    is_one_to_one = len(pairs) == len(dict(pairs)) == len({name for _, name in pairs})
    return is_one_to_one and 1 < len(pairs) <= len(rows) / 2


def _is_data(
    sheet: Sheet,
    row: int,
    blocks: list[Block],
    values: list[int],
    labels: list[int],
    is_activity: Callable[[str], bool],
) -> bool:
    cells = [text for column in values if (text := sheet.text(row, column))]
    if not cells:
        # An empty line is an activity only if it is named as one; otherwise it heads those below.
        return bool(blocks) and any(is_activity(sheet.text(row, column)) for column in labels)
    if not blocks:
        return True
    if (len(_cells(sheet, row)) == 1 and not is_number(cells[0])) or _is_note(_cells(sheet, row)):
        return False
    headings = {sheet.text(above, column) for above in blocks[0].header for column in values}
    if all(text in headings or is_place(text) or is_year(text) for text in cells):
        # Figures can look like years, but a header has no label of its own beside them.
        corner = {sheet.text(above, column) for above in blocks[0].header for column in labels}
        own = [text for column in labels if (text := sheet.text(row, column)) and text not in corner]
        return any(map(is_number, cells)) and any(not facets(text).is_facet for text in own)
    named = [text for column in labels if (text := sheet.text(row, column))]
    if not any(map(is_figure, cells)) and not any(map(is_activity, named)):
        return False  # the headings of another table
    return not is_footnote(_cells(sheet, row)[0]) or any(map(is_number, cells))


def _is_dated_prose(cells: list[str]) -> bool:
    """Between tables, a line with a year that names no place and no measure is about their source."""
    said = facets(cells[0])
    is_title = said.measure or place_in_title(cells[0]) or said_by(cells[0]).unit
    return len(cells) == 1 and bool(said.year) and len(said.rest.split()) > 2 and not is_title


def _block(
    sheet: Sheet, between: list[int], previous: Block | None, labels: list[int], values: list[int]
) -> Block:
    notes = [row for row in between if is_footnote(_cells(sheet, row)[0]) and len(_cells(sheet, row)) < 3]
    notes += [row for row in between if previous and _is_dated_prose(_cells(sheet, row))]
    notes = [row for row in notes if not is_unit_note(" ".join(_cells(sheet, row)))]
    between = [row for row in between if row not in notes]
    over_values = [row for row in between if any(sheet.text(row, column) for column in values)]
    header = [row for row in over_values if len(_cells(sheet, row)) > 1]
    if previous is None and over_values and over_values[-1] not in header and len(values) == 1:
        header.append(over_values[-1])
    if header and between[-1] > header[-1] and heading_kind(_cells(sheet, between[-1])[0]) == "region":
        header.append(between[-1])  # the corner names both axes, one under the other
    titles = [
        text
        for row in between
        for column in range(len(sheet.rows[row]))
        if (text := sheet.text(row, column)) and (row not in header or column not in values)
    ]
    block = Block(sheet, titles, header, labels, values, own_titles=titles)
    if previous:
        block.titles, block.header = previous.titles + titles, header or previous.header
    _add_notes(sheet, notes, [block])
    return block
