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
    unseen: dict[Place, str] = field(default_factory=dict)  # what to read in place of an empty cell or a 0
    zero_formulas: list[Place] = field(default_factory=list)
    other_formulas: int = 0

    def put(self, row: int, column: int, value: object) -> None:
        self.rows += [[] for _ in range(len(self.rows), row + 1)]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value
