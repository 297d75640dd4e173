"""What each part of a sheet was taken for: its labels by the layout, and its figures by their fates."""

from collections import defaultdict
from collections.abc import Iterable

from reportgen.inputs.accounts.layout import LaidOut
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.sheets.addresses import column_letters
from reportgen.sheets.header import filled_rows
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reading import Reading, Role

Fate = tuple[FileFigure, Role, str]  # a figure, what it was taken for, and the words that explain that
_ORDER: tuple[Role, ...] = ("figures", "check", "left out", "doubt")  # the later gives the colour
_FEWEST_ALIKE = 3  # further sheets, for them to be only counted
_ROLE_NAMES = {
    "regions": "names of places",
    "activities": "names of activities",
    "codes": "codes",
    "headings": "years, measures, units or places",
}


def show_labels(tables: list[LaidOut]) -> Reading:
    """The reading of one sheet's titles and labels, and of what lies outside its tables."""
    first, reading = tables[0], Reading(tables[0].sheet)
    sheet, roles = first.sheet, {line: role for each in tables for line, role in each.keys.roles.items()}
    header = {row for table in tables for row in table.header.rows}
    body = {row for table in tables for row in table.rows}
    others = set(filled_rows(sheet)) - header - body
    stray = {row for row in others if sum(map(is_number, sheet.rows[row])) > 1 and row > first.rows[0]}
    is_across = any(roles[row + 1] == "activities" for row in header)
    reading.add("labels", "titles and notes", others - stray)
    reading.add("labels", "headings: activities" if is_across else "headings", header)
    for column in sorted(set(range(sheet.width)).difference(*(table.columns for table in tables))):
        if role := roles.get(column_letters(column)):
            reading.add("labels", _ROLE_NAMES[role], body, [column])
        elif any(sheet.text(row, column) for row in body):
            heading = first.header.own(column)
            reading.add("left out", f'"{heading}": not used' if heading else "not used", body, [column])
    reading.add("doubt", "numbers outside any table: not used", stray)
    return reading


def show_fates(readings: list[Reading], fates: Iterable[Fate]) -> None:
    """Adds what became of each figure. Cells that share a fate become blocks of rows and columns."""
    by_sheet = {reading.sheet: reading for reading in readings}
    cells: dict[tuple[Reading, Role, str], dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    places: dict[tuple[Reading, Role, str], dict[str, None]] = defaultdict(dict)
    for figure, role, meaning in fates:
        if figure.amount is None:
            key = by_sheet[figure.sheet], role, meaning
            cells[key][figure.row].add(figure.column)
            places[key][figure.region] = None
    for key in sorted(cells, key=lambda each: _ORDER.index(each[1])):
        reading, role, meaning = key
        blocks: dict[frozenset[int], list[int]] = defaultdict(list)
        for row, columns in cells[key].items():
            blocks[frozenset(columns)].append(row)
        named = f"{meaning}: {listing(places[key], 4)}" if role == "figures" else meaning
        for block, rows in blocks.items():
            reading.add(role, named, rows, block)


def printed_readings(readings: list[Reading]) -> list[str]:
    """The readings as text. Of many sheets that are alike, as one for each province, only one is shown."""
    alike: dict[tuple[object, ...], list[Reading]] = {}
    for reading in readings:
        layout = [(part.role, part.rows, part.columns) for part in reading.parts]
        alike.setdefault((reading.sheet.path, *layout), []).append(reading)
    lines = []
    for first, *others in alike.values():
        if len(others) < _FEWEST_ALIKE:
            lines += [each.printed() for each in (first, *others)]
        else:
            names = listing(each.sheet.name for each in others)
            lines += [first.printed(), f"  {len(others)} more sheets are alike: {names}."]
    return lines
