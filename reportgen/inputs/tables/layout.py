"""A layout: where a table's blocks are, and the role of each row and column around them.

It is complete, so reading it takes no guess. Rows and columns count from 0, as they lie in the file.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.cells import Cells
from reportgen.inputs.tables.config import NationalConfig
from reportgen.sheets.addresses import column_letters
from reportgen.sheets.names import listing
from reportgen.sheets.raw import Place
from reportgen.sheets.reader import Sheet
from reportgen.sheets.subtotals import rounding_of

ABSENT = -1  # in place of the row of a sector that a block lacks; it reads as zeros
FINAL, IMPORTED_FINAL = "final_demand.", "imported_final_demand."  # each is followed by the use's name
FINAL_USES = ("household", "npish", "government", "investment", "inventory")
SUBTRACTED = ("imports", "margins", "taxes_by_product")  # from a product's uses, to give its output
_LONGEST_CODE = 5  # letters


@dataclass(frozen=True)
class Item:
    """A sector, an activity or a product, as its sheet labels it."""

    id: str
    names: tuple[str, ...]
    aliases: tuple[str, ...] = ()  # a sector's other label, where its row's and column's differ

    @property
    def name_or_id(self) -> str:
        return self.names[0] if self.names else self.id

    @property
    def alias_or_id(self) -> str:
        return self.aliases[0] if self.aliases else self.id

    @property
    def shown(self) -> str:
        """Its id and name, for a message."""
        return " ".join(dict.fromkeys(filter(None, (self.id, *self.names[:1]))))


@dataclass(frozen=True)
class Area:
    """The cells where some rows and columns of a sheet cross, in the order of their sectors."""

    cells: Cells
    rows: tuple[int, ...]
    columns: tuple[int, ...]
    is_transposed: bool = False  # the sellers are across

    @property
    def sheet(self) -> Sheet:
        return self.cells.sheet

    @cached_property
    def values(self) -> Array:
        """Sellers by buyers."""
        values = self.cells.values[np.ix_(self.rows, self.columns)]
        return values.T if self.is_transposed else values

    @cached_property
    def rounding(self) -> float:
        return rounding_of(self.values)

    def among(self, positions: Iterable[Place]) -> list[Place]:
        """Those of the cells that lie in it."""
        rows, columns = set(self.rows), set(self.columns)
        return [(row, column) for row, column in positions if row in rows and column in columns]


@dataclass(frozen=True, eq=False)
class Line:
    """A row or column with one figure for each sector, or each product."""

    area: Area
    labels: tuple[str, ...]  # the most specific first

    @property
    def values(self) -> Array:
        return self.area.values.ravel()

    @property
    def is_row(self) -> bool:
        return len(self.area.rows) == 1

    @property
    def index(self) -> int:
        return self.area.rows[0] if self.is_row else self.area.columns[0]

    @property
    def place(self) -> str:
        return f"row {self.index + 1}" if self.is_row else f"column {column_letters(self.index)}"

    @property
    def label(self) -> str:
        return self.labels[0] if self.labels else self.place

    @property
    def name(self) -> str:
        """A label that is more than a code, if it has one."""
        names = (label for label in self.labels if len(label) > _LONGEST_CODE or not label.isascii())
        return next(names, self.label)

    @property
    def shown(self) -> str:
        """Its place and name, for a message: row 7 "Imports", or only its place."""
        return f'{self.place} "{self.name[:60]}"' if self.labels else self.place


def list_lines(lines: Iterable[Line]) -> str:
    """The lines' places and labels, for a message."""
    return listing(line.shown for line in lines)


@dataclass(frozen=True)
class Assignment:
    """A line's role. The role is the key that would name it, as "exports" or "final_demand.household"."""

    line: Line
    role: str
    sign: float = 1.0  # -1 where the figures are written with the other sign
    doubt: str = ""  # why the guess may be wrong
    partner: str | None = None  # of trade: "provinces" or "abroad"


@dataclass(frozen=True, eq=False)
class TableLayout:
    """A table's blocks, and the roles of its lines.

    A symmetric table has no `supply`, and its products are its sectors.
    """

    keys: NationalConfig  # what the user settled
    sectors: tuple[Item, ...]
    products: tuple[Item, ...]
    flows: Area  # products by the sectors that use them
    statements: tuple[Statement, ...]  # each sheet's titles
    supply: Area | None = None  # products by the sectors that make them
    second: Area | None = None  # another block of flows
    second_key: str = ""  # which of config.SECOND_BLOCKS
    assignments: tuple[Assignment, ...] = ()
    rest_of_value_added: Array | None = None  # its parts other than wages, which only check those
    notes: tuple[str, ...] = ()  # on guesses that concern no single line

    @property
    def where(self) -> str:
        return self.flows.sheet.where()

    @property
    def blocks(self) -> list[Area]:
        return [block for block in (self.flows, self.supply, self.second) if block]

    @property
    def has_imported_block(self) -> bool:
        return self.second_key == "imported_flows"

    @property
    def all_flows(self) -> Array:
        """The flows from home and abroad: with the imported block, where the first is only the domestic."""
        return self.flows.values + (self.second.values if self.second and self.has_imported_block else 0)

    @property
    def statement(self) -> Statement:
        """What the titles say. Sheets of different years are refused."""
        first, *others = self.statements
        for other in others:
            other.year(first.year(), f'sheet "{(self.supply or self.flows).sheet.name}"')
        return Statement(tuple(text for each in self.statements for text in each.texts))

    def having(self, *roles: str) -> list[Assignment]:
        """The lines in these roles. FINAL stands for every final use."""
        return [a for a in self.assignments if a.role in roles or f"{a.role.partition('.')[0]}." in roles]

    def total(self, *roles: str) -> Array:
        """The sum of the lines in these roles, for each product or each sector."""
        is_by_product = roles[0] in ("exports", *SUBTRACTED) or "." in roles[0]
        zeros = np.zeros(len(self.products if is_by_product else self.sectors))
        return sum((each.sign * each.line.values for each in self.having(*roles)), zeros)


class Misread(InputError):
    """A table that is refused as it is laid out. `misfit` is the share of its rows and columns that fail."""

    def __init__(self, message: str, layout: TableLayout, misfit: float = 1.0) -> None:
        super().__init__(message)
        self.layout, self.misfit = layout, misfit
