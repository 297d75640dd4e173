"""Each activity's share of national value added in 1400, which the Statistical Centre's shares imply."""

import numpy as np
from province_evidence import OIL, REFINING, Reading, column, people

from reportgen.core.arrays import Array
from reportgen.inputs import statistics
from reportgen.inputs.model import NationalTable
from reportgen.sheets.records import read_records


def sector_weights() -> dict[str, float]:
    """Returns the four sectors' shares of national value added.

    A province's share of GDP is the weighted sum of its shares of the sectors, so a regression gives the
    weights. A term by population, which may be net subsidies, would otherwise be charged to agriculture, so
    agriculture comes from a fit with that term. The others are then fitted so that all add up to 1.
    """
    file = f"value-added-shares-{statistics.SHARES_YEAR}.csv"
    gdp = column(file, "gdp") / 100
    farms, mining, industry, services = (column(file, name) / 100 for name in statistics.SECTORS)

    def fit(target: Array, *terms: Array) -> Array:
        # Errors grow with a province's size, and Tehran alone must not decide.
        scale = np.sqrt(gdp)
        return np.linalg.lstsq(np.column_stack(terms) / scale[:, None], target / scale, rcond=None)[0]

    of_farms = fit(gdp, farms, mining, industry, services, people())[0]
    of_mining, of_industry = fit(
        gdp - of_farms * farms - (1 - of_farms) * services, mining - services, industry - services
    )
    weights = (of_farms, of_mining, of_industry, 1 - of_farms - of_mining - of_industry)
    return dict(zip(statistics.SECTORS, map(float, weights), strict=True))


def activity_weights(table: NationalTable, best: Reading) -> Array:
    """Returns the shares by activity. Oil, mines and refining follow from the provinces' figures.

    Within the rest of each sector, the table's activities grow as their ISIC sections did up to 1397.
    """
    sections, ids = np.array(table.sections), np.array([activity.id for activity in table.activities])
    grown = table.value_added * np.array([_section_growth()[section] for section in sections])
    sectors, mines_part = sector_weights(), best.oil_and_mines()[2]
    weights = np.zeros(len(ids))
    weights[ids == OIL] = sectors["mining"] * (1 - mines_part)
    weights[ids == REFINING] = best.refining.sum()
    for name, letters in statistics.SECTORS.items():
        within = np.isin(sections, list(letters))
        free = within & (weights == 0)
        weights[free] = (sectors[name] - weights[within].sum()) * grown[free] / grown[free].sum()
    return weights


def _section_growth() -> dict[str, float]:
    years = ["1395", "1397"]
    growth: dict[str, float] = {}
    for row in read_records(
        statistics.FOLDER / "national-value-added-18-sectors.csv", ["isic", *years], numeric=years
    ):
        first, last = row.text("isic")[0], row.text("isic")[-1]  # one letter, or a range such as R-T
        growth |= {
            chr(code): row.number("1397") / row.number("1395") for code in range(ord(first), ord(last) + 1)
        }
    return growth
