"""Where the parts of a symmetric table are in a sheet."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.pairing import Pair, Pairing, find_pairings, holds_words, label_key, texts
from reportgen.inputs.tables.roles import column_role, row_role
from reportgen.sheets.addresses import column_number
from reportgen.sheets.headings import is_total
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import latin_digits, natural_order, normalise
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Sheet
from reportgen.sheets.signs import is_failed_formula

NAME_THE_RANGES = (
    "If the sheet was misread, name its ranges under [national_table]: see docs/national-tables.md."
)
_NUMBERINGS = (["1", "2"], ["۱", "۲"], ["01", "02"], ["(1)", "(2)"])

Labels = dict[int, tuple[str, ...]]  # by row or column, the most specific first


@dataclass(frozen=True)
class Place:
    """A sector's row and column."""

    id: str
    names: tuple[str, ...]
    row: int
    column: int
    aliases: tuple[str, ...] = ()  # its column's label, where that is not its row's
    repeats: tuple[int, ...] = ()  # its rows in further blocks


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    sectors: tuple[Place, ...]  # in the order of their ids
    header_row: int
    label_columns: tuple[int, ...]
    other_rows: Labels  # those that hold figures
    other_columns: Labels
    title_cells: tuple[Pair, ...]
    doubted: tuple[
        Place, ...
    ] = ()  # among the other rows and columns: their words deny that they are sectors
    # What a reading adds to the above.
    second_rows: dict[int, int] = field(default_factory=dict)  # a second block's rows, by sector's column
    second_is: Literal["added", "within", ""] = ""  # imports to add to the flows, or a part of them
    sum_rows: tuple[int, ...] = ()  # a third block, which is the sum of the two
    subtotals: tuple[Place, ...] = ()  # rows and columns that are sums or parts of sectors

    @property
    def rows(self) -> list[int]:
        return [place.row for place in self.sectors]

    @property
    def columns(self) -> list[int]:
        return [place.column for place in self.sectors]

    @property
    def plausibility(self) -> int:
        """Figures can match by chance, but then the labels around them make little sense."""
        has_roles = any(map(row_role, self.other_rows.values())) and any(
            map(column_role, self.other_columns.values())
        )
        return has_roles + (not is_number(self.sectors[0].id))


def find_layouts(sheet: Sheet, config: NationalConfig) -> Iterator[Layout]:
    """As it stands, and then with its columns reversed, as when pasted from a right-to-left page."""
    if config.flows:
        yield _layout(
            sheet, _named_pairing(sheet, next(find_pairings(sheet), Pairing()), config.flows), config
        )
        return
    yield from (_layout(sheet, pairing, config) for pairing in find_pairings(sheet))
    mirrored = sheet.mirrored()
    yield from (_layout(mirrored, pairing, config) for pairing in find_pairings(mirrored))


def _named_pairing(sheet: Sheet, found: Pairing, flows: str) -> Pairing:
    corner = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
    span = re.fullmatch(f"{corner}:{corner}", latin_digits(flows).strip())
    if not span:
        raise InputError(f'{sheet.where()}: flows = "{flows}" should be a range, such as "C4:CM92".')
    rows = range(int(span[2]) - 1, int(span[4]))
    columns = range(column_number(span[1]), column_number(span[3]) + 1)
    if len(rows) != len(columns) or not rows or rows[-1] >= len(sheet.rows) or columns[-1] >= sheet.width:
        raise InputError(
            f'{sheet.where()}: flows = "{flows}" has {len(rows)} rows and {len(columns)} columns. '
            "It must be square and inside the sheet: the sectors alone, without labels or totals."
        )
    if {row for row, _ in found.pairs} == set(rows) and {column for _, column in found.pairs} == set(columns):
        return Pairing(found.header_row, found.id_column, found.pairs)
    unique = [c for c in range(columns[0]) if len({sheet.text(row, c) for row in rows} - {""}) == len(rows)]
    shortest = min(unique, key=lambda c: sum(len(sheet.text(row, c)) for row in rows), default=-1)
    return Pairing(max(rows[0] - 1, 0), shortest, tuple(zip(rows, columns, strict=True)))


def _layout(sheet: Sheet, pairing: Pairing, config: NationalConfig) -> Layout:
    pairs = [pair for pair in pairing.pairs if not _is_unreported(sheet, pairing, *pair)] or pairing.pairs
    header_row = pairing.header_row
    if len(pairs) > MAX_SECTORS:
        raise InputError(
            f"{sheet.where()} has {len(pairs):,} sectors, and the limit is {MAX_SECTORS:,}. Aggregate it."
        )
    rows, columns = {row for row, _ in pairs}, {column for _, column in pairs}
    id_column = _lettered(sheet, "id_column", config.id_column) if config.id_column else pairing.id_column
    label_columns = [
        c
        for c in range(min(columns))
        if config.flows or c <= id_column or holds_words(sheet.text(row, c) for row in rows)
    ]
    name_columns = [c for c in label_columns if len({sheet.text(row, c) for row in rows}) > len(rows) * 0.7]
    if config.name_column:
        name_columns = [_lettered(sheet, "name_column", config.name_column)]

    def beside(row: int) -> tuple[str, ...]:
        return texts(sheet.text(row, c) for c in reversed(label_columns))

    def place(number: int, row: int, column: int) -> Place:
        id, heading = latin_digits(sheet.text(row, id_column)) or str(number), sheet.text(header_row, column)
        repeats = [r for r, c in pairing.repeats if c == column and _is_repeat(id, beside(row), beside(r))]
        names = texts(sheet.text(row, c) for c in name_columns if c != id_column)
        if not heading or config.flows or config.id_column or label_key(heading) == label_key(id):
            return Place(id, names, row, column, (), tuple(repeats))
        # A sector with several rows, as DOM_01 and IMP_01, goes by its column.
        id, alias = (latin_digits(heading), id) if pairing.repeats else (id, heading)
        return Place(id, names, row, column, (alias,), tuple(repeats))

    places = [place(number, *pair) for number, pair in enumerate(pairs, 1)]
    taken = rows | {row for each in places for row in each.repeats}
    other_rows = {}
    for row in sorted({*range(header_row + 1, len(sheet.rows))} - taken):
        labels = beside(row)
        is_heading = all(
            label_key(sheet.text(row, each.column)) == label_key(sheet.text(header_row, each.column))
            for each in places
        )
        is_numbering = row < min(rows) and [sheet.text(row, c) for c in sorted(columns)[:2]] in _NUMBERINGS
        if is_heading or (is_numbering and not row_role(labels, codes=False)):
            continue
        if _holds_figures([sheet.text(row, column) for column in columns], row_role(labels)):
            other_rows[row] = labels or (sheet.text(row, id_column),)
    body = min([*rows, *other_rows])
    other_columns = {}
    for column in sorted({*range(max(label_columns, default=-1) + 1, sheet.width)} - columns):
        labels = column_labels(sheet, column, range(max(0, header_row - 2), body), max(columns))
        if _holds_figures([sheet.text(row, column) for row in taken], column_role(labels)):
            other_columns[column] = labels
    return Layout(
        sheet,
        in_order(places),
        header_row,
        tuple(label_columns),
        other_rows,
        other_columns,
        title_cells(sheet, body, label_columns, len(pairs)),
        tuple(place(0, *pair) for pair in pairing.doubted),
    )


def _is_unreported(sheet: Sheet, pairing: Pairing, row: int, column: int) -> bool:
    """Eurostat lists every level of its classification, with ":" all along those that a country omits."""
    if sheet.cell(row, column) != ":":
        return False
    along = sheet.rows[row][min(c for _, c in pairing.pairs) :]
    down = [sheet.cell(r, column) for r in range(pairing.pairs[0][0], len(sheet.rows))]
    return not any(map(is_number, [*along, *down]))


def ranges_by_place(sheet: Sheet) -> Iterator[tuple[int, str]]:
    """Sizes and ranges that the flows might have, where no label heads both a row and a column.

    Only with a row of output: each row must add up to the figure under its column, which proves their order.
    """
    labelled = [
        (row, labels)
        for row, cells in enumerate(sheet.rows)
        if sum(map(is_number, cells[:12])) > 1
        and (labels := texts(sheet.text(row, c) for c in range(5) if not is_figure(sheet.text(row, c))))
    ]
    roles = [row_role(labels) or ("total" if any(map(is_total, labels)) else None) for _, labels in labelled]
    rows = [row for (row, _), _ in takewhile(lambda each: not each[1], zip(labelled, roles, strict=True))]
    for top in rows[:2] if "output" in roles else ():
        size = rows[-1] - top + 1
        lefts = [c for c in range(1, min(12, sheet.width - size)) if is_figure(sheet.text(top, c))]
        for left in lefts[:4] if size > 2 else ():
            yield size, f"{sheet.address(top, left)}:{sheet.address(rows[-1], left + size - 1)}"


def in_order(places: Iterable[Place]) -> tuple[Place, ...]:
    return tuple(sorted(places, key=lambda place: natural_order(place.id)))


def _is_repeat(id: str, own: tuple[str, ...], labels: tuple[str, ...]) -> bool:
    """The rows under the sectors may be numbered from 1 again."""
    if not is_number(id) or not labels:
        return True
    return any(normalise(name) in normalise(label) for name in own for label in labels) or not (
        own or row_role(labels)
    )


def _holds_figures(cells: list[str], role: str | None) -> bool:
    if role not in (None, "total", "memo") and any(map(is_failed_formula, cells)):
        return True
    return any(map(is_number, cells)) and (role is not None or not holds_words(cells))


def title_cells(sheet: Sheet, body: int, label_columns: Iterable[int], sectors: int) -> tuple[Pair, ...]:
    """Above the figures: the corner, and rows too short to be headings."""
    corner = set(label_columns)
    return tuple(
        (row, column)
        for row, cells in enumerate(sheet.rows[:body])
        for column, cell in enumerate(cells)
        if cell != "" and (column in corner or len(cells) - cells.count("") < min(3, sectors))
    )


def column_labels(sheet: Sheet, column: int, header_rows: range, last_sector: int) -> tuple[str, ...]:
    """Its own headings from the bottom up, then the merged heading that it stands under."""
    own = texts(sheet.text(row, column) for row in reversed(header_rows))
    if column_role(own) not in (None, "other") and not column_role(own, codes=False):
        return own  # its code says what it is
    for row in header_rows[:-1]:
        if not sheet.text(row, column) and sheet.text(row + 1, column):
            own += texts(sheet.text(row, c) for c in range(column - 1, last_sector, -1))[:1]
    return own


def _lettered(sheet: Sheet, key: str, letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters) or column_number(letters) >= sheet.width:
        raise InputError(f'{sheet.where()}: {key} = "{letters}" should be the letters of a column, as "B".')
    return sheet.file_column(column_number(letters))


def require_one_column_each(layout: Layout) -> None:
    sheet, header_row = layout.sheet, layout.header_row
    heads = {label_key(sheet.text(header_row, place.column)): place for place in layout.sectors}
    for column, labels in layout.other_columns.items():
        place = heads.get(label_key(sheet.text(header_row, column)))
        if place and not (is_number(place.id) and column_role(labels)):
            raise InputError(
                f"{sheet.where(header_row, column)}: sector {place.id} has a second column. Keep one."
            )
