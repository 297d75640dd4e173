"""Cells as spreadsheets name them. Rows and columns count from 0."""

from collections.abc import Callable, Iterable
from functools import lru_cache


def cell_name(row: int, column: int) -> str:
    """The cell's address: row 3 and column 1 are B4."""
    return f"{column_letters(column)}{row + 1}"


def column_letters(column: int) -> str:
    """A for column 0, Z for 25, AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@lru_cache(maxsize=20_000)
def column_number(letters: str) -> int:
    """0 for column A, 25 for Z, 26 for AA."""
    return sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(letters.upper()[::-1])) - 1


def row_spans(rows: Iterable[int]) -> list[str]:
    """Each unbroken run of the rows, as "4:20" or "22"."""
    return _spans(rows, lambda row: str(row + 1))


def column_spans(columns: Iterable[int]) -> list[str]:
    """Each unbroken run of the columns, as "C:F" or "H"."""
    return _spans(columns, column_letters)


def _spans(indices: Iterable[int], name: Callable[[int], str]) -> list[str]:
    return [name(a) if a == b else f"{name(a)}:{name(b)}" for a, b in runs(sorted(indices))]


def runs(indices: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run among rising rows or columns."""
    ends: list[tuple[int, int]] = []
    for index in indices:
        if ends and ends[-1][1] == index - 1:
            ends[-1] = (ends[-1][0], index)
        else:
            ends.append((index, index))
    return ends
