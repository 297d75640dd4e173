"""How a province's lines divide among national activities, where that is not as in the nation."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.grouping import SectorIndex
from reportgen.inputs.model import AccountLine, NationalTable
from reportgen.sheets.files import read_bytes
from reportgen.sheets.names import listing
from reportgen.sheets.records import read_records


def read_mix(path: Path, national: NationalTable, lines: Sequence[AccountLine]) -> Array:
    """Returns the province's share of each national activity. Only the ratios within a line count."""
    shares = _as_generated(path, national) or _as_edited(path, national)
    # A line that the mix leaves empty has been given output since: it takes the nation's mix.
    for line in lines:
        if not any(shares[activity] for activity in line.sector.activities):
            shares |= dict.fromkeys(line.sector.activities, 1.0)
    return np.array([shares[activity.id] for activity in national.activities])


def _as_generated(path: Path, national: NationalTable) -> dict[str, float] | None:
    """Returns the shares if the file has just the form of the shipped ones, or else None.

    The national model reads thirty of these, and the full reader would be slow.
    """
    heading, *rows = read_bytes(path).decode("utf-8-sig", errors="replace").splitlines() or [""]
    matches = [row for text in rows if (row := re.fullmatch(r"(\w+),(0\.\d{8})", text))]
    ids = [activity.id for activity in national.activities]
    is_plain = heading == "sector,share" and len(rows) == len(ids) and [row[1] for row in matches] == ids
    return {row[1]: float(row[2]) for row in matches} if is_plain else None


def _as_edited(path: Path, national: NationalTable) -> dict[str, float]:
    """Returns the shares of a file in any form, each activity once."""
    index, shares = SectorIndex(national.activities), {}
    for record in read_records(path, ["sector", "share"], numeric=["share"]):
        activity = index.find(record.text("sector"))
        if activity is None or activity in shares:
            raise record.error("sector", "this is no national activity, or it is listed twice. Correct it.")
        shares[activity] = record.number("share")
        if shares[activity] < 0:
            raise record.error("share", "a share cannot be negative. Correct it.")
    if missing := [activity.id for activity in national.activities if activity.id not in shares]:
        raise InputError(f"{path} has no row for {listing(missing)}. Add one for each.")
    return shares
