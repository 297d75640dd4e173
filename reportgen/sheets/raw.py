"""A sheet as its file format gives it, before its cells are tidied."""

from dataclasses import dataclass, field

Place = tuple[int, int]  # a row and a column


@dataclass
class RawSheet:
    name: str = ""
    rows: list[list[object]] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, range]] = field(default_factory=list)  # each cell's top row, and its columns
    percent_cells: set[Place] | None = None  # None where the kind of file hides that
    replacements: dict[Place, str] = field(default_factory=dict)  # to read in place of an empty cell or a 0
    zero_formulas: list[Place] = field(default_factory=list)  # whose stored value is 0
    other_formulas: int = 0  # how many have another value

    def put(self, row: int, column: int, value: object) -> None:
        """Sets a cell, and grows the sheet to reach it."""
        self.rows += [[] for _ in range(len(self.rows), row + 1)]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value
