"""What is known of spending patterns: a table's own columns, and the files in its `scenarios` folder."""

from pathlib import Path

import numpy as np

from reportgen.cache import cached
from reportgen.core.arrays import Array, Mask, by_row, divide
from reportgen.core.sections import GOODS
from reportgen.errors import InputError
from reportgen.inputs.grouping import SectorIndex, find_grouping, parse_activities
from reportgen.inputs.model import NationalTable
from reportgen.sheets.records import Record, read_records

FOLDER = "scenarios"
# The baskets that are columns of the national table, with the column of each.
TABLE_BASKETS = {"investment": "investment", "households": "household", "government": "government"}
DECILES = [f"decile_{number}" for number in range(1, 11)]


def data_file(name: str, national: NationalTable) -> Path | None:
    """Returns the file beside the table, or else beside the shipped table with the same activities."""
    return find_grouping(f"{FOLDER}/{name}", [national.folder, national.family_folder or national.folder])


@cached(keep=4)
def baskets(national: NationalTable) -> dict[str, Array]:
    """Returns each basket's shares by activity, which add up to 1."""
    amounts = {
        name: np.maximum(national.final_demand[:, national.final_columns.index(column)], 0)
        for name, column in TABLE_BASKETS.items()
        if column in national.final_columns
    }
    path = data_file("baskets.csv", national)
    for record in read_records(path, ["basket", "activity", "share"], numeric=["share"]) if path else ():
        if record.number("share") < 0:
            raise record.error("share", "a share cannot be negative. Correct it.")
        item = activities_in(record, "activity", national)
        name = record.text("basket")
        amounts[name] = amounts.get(name, 0) + record.number("share") * item / item.sum()
    return {name: shares / shares.sum() for name, shares in amounts.items() if shares.any()}


@cached(keep=4)
def decile_baskets(national: NationalTable) -> Array | None:
    """Returns deciles x activities: each decile's spending shares at basic prices, the poorest first.

    Each is the table's household column, tilted by how the decile's spending differs from the mean
    decile's in the survey. The survey is at purchasers' prices, so trade and freight margins follow goods.
    """
    path, households = data_file("spending-by-decile.csv", national), baskets(national).get("households")
    if path is None or households is None:
        return None
    shares = np.zeros((len(DECILES), len(households)))
    for record in read_records(path, ["group", "activities", *DECILES], numeric=DECILES):
        group = households * activities_in(record, "activities", national)
        shares += np.outer([record.number(decile) for decile in DECILES], divide(group, group.sum()))
    is_good = np.isin(national.sections or [""] * len(households), list(GOODS))
    shares[:, _margin_activities(national)] = by_row(shares @ is_good)
    tilted = households * divide(shares, shares.mean(0), otherwise=1)
    return divide(tilted, tilted.sum(1, keepdims=True))


def activities_in(record: Record, column: str, national: NationalTable) -> Mask:
    """Returns which activities the cell names."""
    try:
        named = parse_activities(record.text(column), _index(national))
    except InputError as error:
        raise record.error(column, str(error)) from error
    return np.isin([activity.id for activity in national.activities], named)


@cached(keep=4)
def _index(national: NationalTable) -> SectorIndex:
    return SectorIndex(national.activities, national.other_names)


def _margin_activities(national: NationalTable) -> Mask:
    path, is_margin = data_file("margins.csv", national), np.zeros(len(national.activities), dtype=bool)
    for record in read_records(path, ["activity"]) if path else ():
        is_margin |= activities_in(record, "activity", national)
    return is_margin
