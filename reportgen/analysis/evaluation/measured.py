"""The measured errors that reports quote. docs/accuracy.md says how the two files are made."""

import csv
from dataclasses import dataclass
from pathlib import Path

from reportgen.cache import cached, depends_on
from reportgen.core.methods import BEST
from reportgen.sheets.text import Text

SCORES = Path(__file__).with_name("measured.csv")
LEFT_OUT = Path(__file__).with_name("left-out.csv")
# Canada's cells are constructed, and flatter every method, so reports do not quote it.
QUOTED = {
    "indonesia_2016": Text("Indonesia", "اندونزی"),
    "scotland_2019": Text("Scotland", "اسکاتلند"),
    "japan_2000": Text("Japan", "ژاپن"),
    "eu27_2007": Text("EU", "اتحادیهٔ اروپا"),
}
# The one country that played no part in choosing, fitting or calibrating `auto`. It has the worst scores.
UNSEEN = {"china_2017": Text("China", "چین")}
# With one delta for all sectors, these are the same method.
_SCORED_AS = {"sflq": "flq"}


@dataclass(frozen=True)
class MeasuredError:
    """The mean absolute and mean signed percentage error of output multipliers, as fractions."""

    dataset: Text
    regions: int
    sectors: int
    error: float
    bias: float


@dataclass(frozen=True)
class MeasuredRanges:
    """How the default method's ranges did on a data set that was left out of their calibration."""

    dataset: Text
    cases: int
    multiplier_coverage: float
    import_coverage: float
    key_likely: int
    key_likely_true: int


def accounts_kind(has_value_added: bool, broad: bool = False) -> str:
    """The name under which `auto` was scored on accounts like these."""
    if broad:
        return "broad"
    return "value added" if has_value_added else "output"


def measured_errors(
    method: str, delta: float | None, has_value_added: bool, broad: bool = False
) -> tuple[MeasuredError, ...]:
    """One entry for each data set on which these settings were scored; none means unmeasured.

    `delta` is None for a method that takes none, and for one delta per sector. The default method's
    errors are those with the data set left out of its fit.
    """
    return _errors(QUOTED, method, delta, has_value_added, broad)


def unseen_error(
    method: str, delta: float | None, has_value_added: bool, broad: bool = False
) -> MeasuredError | None:
    """The error on the country that played no part in the design; None means unmeasured."""
    return next(iter(_errors(UNSEEN, method, delta, has_value_added, broad)), None)


def measured_ranges(accounts: str) -> tuple[MeasuredRanges, ...]:
    """How the ranges did on each data set, for an `accounts_kind` or a name in TRADE_GIVEN."""
    return _ranges(QUOTED, accounts)


def unseen_ranges(accounts: str) -> MeasuredRanges:
    """How the ranges did on the country that played no part in the design."""
    return _ranges(UNSEEN, accounts)[0]


def known_trade_errors(given: str = "goods trade") -> tuple[tuple[MeasuredError, MeasuredError], ...]:
    """The default method's errors without and with that trade known, on each data set that records trade.

    The unseen country is not among them: its true tables were built from its trade, which flatters the gain.
    """
    without = {error.dataset: error for error in measured_errors(BEST, None, has_value_added=True)}
    with_trade = [_error(name, row) for name, row in _rows(LEFT_OUT, QUOTED) if row["accounts"] == given]
    return tuple((without[error.dataset], error) for error in with_trade)


def _errors(
    datasets: dict[str, Text], method: str, delta: float | None, has_value_added: bool, broad: bool
) -> tuple[MeasuredError, ...]:
    """The errors of these settings on these data sets."""
    if method == BEST:
        accounts = accounts_kind(has_value_added, broad)
        return tuple(
            _error(name, row) for name, row in _rows(LEFT_OUT, datasets) if row["accounts"] == accounts
        )
    return tuple(
        _error(name, row)
        for name, row in _rows(SCORES, datasets)
        if row["method"] == _SCORED_AS.get(method, method)
        and (float(row["delta"]) if row["delta"] else None) == delta
        and row["value_added"] in ("", "yes" if has_value_added else "no")
        and row["best_delta"] == "no"
        and not row["final_demand"]
    )


def _error(dataset: Text, row: dict[str, str]) -> MeasuredError:
    return MeasuredError(
        dataset,
        int(row["regions"]),
        int(row["sectors"]),
        float(row["multiplier_error"]),
        float(row["multiplier_bias"]),
    )


def _ranges(datasets: dict[str, Text], accounts: str) -> tuple[MeasuredRanges, ...]:
    return tuple(
        MeasuredRanges(
            name,
            int(row["cases"]),
            float(row["multiplier_coverage"]),
            float(row["import_coverage"]),
            int(row["key_likely"]),
            int(row["key_likely_true"]),
        )
        for name, row in _rows(LEFT_OUT, datasets)
        if row["accounts"] == accounts
    )


def _rows(path: Path, datasets: dict[str, Text]) -> list[tuple[Text, dict[str, str]]]:
    """The file's rows for these data sets, in their order, each with the data set's name."""
    rows = _read(path)
    return [(name, row) for key, name in datasets.items() for row in rows if row["dataset"] == key]


@cached
def _read(path: Path) -> tuple[dict[str, str], ...]:
    depends_on(path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return tuple(csv.DictReader(file))
