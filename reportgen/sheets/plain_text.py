"""The one rule that keeps a spreadsheet from running a CSV file's text as a formula."""

import csv
import io
from collections.abc import Iterable, Sequence

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def defused(text: str) -> str:
    """The text, behind an apostrophe if it could run as a formula. A lone sign, such as a dash, cannot."""
    return f"'{text}" if len(text) > 1 and text.startswith(FORMULA_STARTS) else text


def csv_of_rows(rows: Iterable[Sequence[str | float]]) -> bytes:
    """A CSV file for people to edit, with the mark that makes Excel show Persian."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(cell: str | float) -> str:
    return defused(cell) if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")
