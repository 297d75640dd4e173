"""How far the national model's trading partners were from the true ones, where those are known."""

from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from reportgen.cache import cached
from reportgen.sheets.records import read_records

MEASURED_FILE = Path(__file__).with_name("trade_error.csv")  # benchmarks/fit_gravity.py writes it
_SIDES = ("suppliers", "customers")


@dataclass(frozen=True)
class TradeError:
    """Shares of a region's trade that went to the wrong partner, on data sets left out of the fit."""

    data_sets: int
    least: float  # in the best data set
    most: float
    first_right: float  # how often the leading partner was the true one
    flows: float  # the share of all flows misplaced, given true totals
    flows_without_distance: float


@cached
def trade_error() -> TradeError:
    """Returns the errors that `benchmarks/fit_gravity.py` measured."""
    firsts = [f"first_of_{side}" for side in _SIDES]
    figures = ["flows", *_SIDES, *firsts]
    records = read_records(MEASURED_FILE, ["data_set", "rule", *figures], numeric=figures)
    used = [record for record in records if record.text("rule") == "distance"]
    errors = [fmean(record.number(side) for side in _SIDES) for record in used]
    right = fmean(record.number(column) for record in used for column in firsts)
    flows = [
        fmean(record.number("flows") for record in records if record.text("rule") == rule)
        for rule in ("distance", "distance_free")
    ]
    return TradeError(len(used), min(errors), max(errors), right, *flows)
