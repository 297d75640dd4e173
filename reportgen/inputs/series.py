"""National value added by year, which carries money from one year to another at unchanged shares."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen.cache import cached
from reportgen.core.arrays import Array
from reportgen.core.sections import AGRICULTURE, INDUSTRY, MANUFACTURING
from reportgen.sheets.names import latin_digits
from reportgen.sheets.records import Record, read_records

PARTS = ("agriculture", "industry", "manufacturing", "services")
TOTAL = "total_value_added"
PLAUSIBLE_GROWTH = (0.5, 4)  # in a year; wide enough to catch only a slip of unit
YEARS = ("year", "year_sh")
_MAKE_UP_TOTAL = ("agriculture", "industry", "services")
_TOLERANCE = 0.02  # of the total


@dataclass(frozen=True)
class Series:
    """Each year's figures by column. `industry` holds mining and manufacturing too."""

    figures: dict[int, dict[str, float]]

    def __contains__(self, year: int) -> bool:
        return year in self.figures

    @property
    def latest(self) -> int:
        """The last year that gives every column which any year gives."""
        fullest = max(map(len, self.figures.values()))
        return max(year for year, given in self.figures.items() if len(given) == fullest)

    def growth(self, start: int, end: int) -> float:
        return self.figures[end][TOTAL] / self.figures[start][TOTAL]

    def growth_by_section(self, sections: tuple[str, ...], start: int, end: int) -> Array:
        """Returns the growth of each ISIC section: that of the finest part which both years give."""
        before, after = (_with_other_industry(self.figures[year]) for year in (start, end))
        parts = [
            next(part for part in _parts_holding(section) if part in before and part in after)
            for section in sections
        ]
        return np.array([after[part] / before[part] for part in parts])


@cached
def read_series(path: Path, table_year: int) -> Series | None:
    """Reads the series in the calendar of the table's year. Returns None if it does not reach that year."""
    numbers = (*PARTS, TOTAL)
    records = read_records(path, [TOTAL], [*YEARS, *PARTS], numeric=numbers)
    years = {name: {latin_digits(record.text(name)) for record in records} for name in YEARS}
    calendar = next((name for name in YEARS if str(table_year) in years[name]), None)
    if calendar is None:
        return None
    figures: dict[int, dict[str, float]] = {}
    for record in records:
        year = int(record.number(calendar))
        if year in figures:
            raise record.error(calendar, f"{year} is given twice. Keep one row.")
        record.number(TOTAL)
        figures[year] = {name: record.number(name) for name in numbers if record.text(name)}
        _require_sound(record, figures[year])
        growth = figures[year][TOTAL] / figures[year - 1][TOTAL] if year - 1 in figures else 1
        if not PLAUSIBLE_GROWTH[0] < growth < PLAUSIBLE_GROWTH[1]:
            raise record.error(
                TOTAL, f"this is {growth:.2g} times the year before. Give every year in one unit."
            )
    return Series(figures)


def _require_sound(record: Record, given: dict[str, float]) -> None:
    """Refuses a year whose figures are not all positive, or whose parts miss its total."""
    for name, value in _with_other_industry(given).items():
        if value <= 0 and name in given:
            raise record.error(name, f"{name} should be above zero. Correct it, or leave it empty.")
        if value <= 0:
            raise record.error("industry", "industry includes manufacturing, so it should be the larger.")
    parts = [given[name] for name in _MAKE_UP_TOTAL if name in given]
    if len(parts) == len(_MAKE_UP_TOTAL) and abs(sum(parts) / given[TOTAL] - 1) > _TOLERANCE:
        raise record.error(
            TOTAL, "agriculture, industry and services do not add up to this total. Check the row."
        )


def _with_other_industry(given: dict[str, float]) -> dict[str, float]:
    if "industry" in given and "manufacturing" in given:
        return given | {"other industry": given["industry"] - given["manufacturing"]}
    return given


def _parts_holding(section: str) -> tuple[str, ...]:
    """The columns that hold an ISIC section, the finest first."""
    if not section:
        return (TOTAL,)
    if section in INDUSTRY:
        return ("manufacturing" if section == MANUFACTURING else "other industry", "industry", TOTAL)
    return ("agriculture" if section == AGRICULTURE else "services", TOTAL)
