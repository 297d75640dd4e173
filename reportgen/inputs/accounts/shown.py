"""What became of each figure, added to the reading of its sheet."""

from collections import defaultdict
from collections.abc import Iterable

from reportgen.inputs.accounts.figures import Figure
from reportgen.sheets.names import listing
from reportgen.sheets.reading import Reading, Role

_ORDER: tuple[Role, ...] = ("figures", "check", "left out", "doubt")  # the later gives the colour


def show_fates(readings: list[Reading], fates: Iterable[tuple[Figure, Role, str]]) -> None:
    """Cells that share a fate become blocks of rows and columns."""
    by_sheet = {reading.sheet: reading for reading in readings}
    cells: dict[tuple[Reading, Role, str], dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    places: dict[tuple[Reading, Role, str], dict[str, None]] = defaultdict(dict)
    for figure, role, meaning in fates:
        if figure.amount is None:
            key = by_sheet[figure.sheet], role, meaning
            cells[key][figure.row].add(figure.column)
            places[key][figure.at.region] = None
    for key in sorted(cells, key=lambda each: _ORDER.index(each[1])):
        reading, role, meaning = key
        blocks: dict[frozenset[int], list[int]] = defaultdict(list)
        for row, columns in cells[key].items():
            blocks[frozenset(columns)].append(row)
        named = f"{meaning}: {listing(places[key], 4)}" if role == "figures" else meaning
        for block, rows in blocks.items():
            reading.add(role, named, rows, block)


def printed(readings: list[Reading]) -> list[str]:
    """A workbook with a sheet for each province is shown by one of them."""
    alike: dict[tuple[object, ...], list[Reading]] = {}
    for reading in readings:
        layout = [(part.role, part.rows, part.columns) for part in reading.parts]
        alike.setdefault((reading.sheet.path, *layout), []).append(reading)
    lines = []
    for first, *others in alike.values():
        lines += [first.printed(), *(each.printed() for each in others if len(others) < 3)]
        if len(others) >= 3:
            lines.append(
                f"  {len(others)} more sheets are alike: {listing(each.sheet.name for each in others)}."
            )
    return lines
