"""Cells as spreadsheets name them. Rows and columns count from 0."""

from collections.abc import Iterable
from functools import lru_cache


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@lru_cache(maxsize=20_000)
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(letters.upper()[::-1])) - 1


def runs(indices: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run among rising rows or columns."""
    found: list[tuple[int, int]] = []
    for index in indices:
        if found and found[-1][1] == index - 1:
            found[-1] = (found[-1][0], index)
        else:
            found.append((index, index))
    return found
