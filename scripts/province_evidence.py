"""What the statistics say of where each activity is, as the provinces' shares of the nation's.

A `Reading` is one way to read them. The first is the best, and the others give the accounts their ranges.
docs/data.md explains the choices.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs import statistics
from reportgen.inputs.iran import PROVINCES
from reportgen.sheets.records import read_records

OIL, REFINING, CHEMICALS, STEEL, COPPER_AND_ALUMINIUM, VEHICLES = "A05", "A23", "A25", "A30", "A31", "A37"
TRADE, FINANCE, UNIVERSITIES = ("A49",), ("A64", "A65", "A66"), ("A82", "A83")
# Mines are about this much of all mining. Where they explain most of a province's, it has no oil or gas.
MINES_IN_MINING, MOST = 0.1, 2 / 3
# The part of an industry that is taken to follow its listed plants; the rest follows all factories.
# These are judgements of how much of the industry each list covers.
LISTED_PART = {CHEMICALS: 0.9, STEEL: 0.75, COPPER_AND_ALUMINIUM: 0.5, VEHICLES: 0.6}
LISTED_PART_DOUBT = 0.25
LAST_PLANT_YEAR = statistics.SHARES_YEAR + 621
SLUGS = [province.slug for province in PROVINCES]


@dataclass(frozen=True, eq=False)
class Reading:
    """Each array is by province, in the order of `PROVINCES`."""

    official: dict[str, Array]  # shares of the Statistical Centre's four sectors
    mines: Array
    factories: Array
    utilities: Array
    construction: Array
    refining: Array
    listed_part: dict[str, float]
    older_weight: float = 1  # 1 keeps a study's proportions; less moves them towards the nation's

    def oil_and_mines(self) -> tuple[Array, Array, float]:
        """Returns the shares of oil and gas, those of mines, and mines' part of all mining."""
        mining = self.official["mining"]
        dry = MINES_IN_MINING * self.mines >= MOST * mining
        part = float(mining[dry].sum() / self.mines[dry].sum())
        mines = np.where(dry, mining / part, self.mines)
        oil = np.where(dry, 0, np.maximum(mining - part * mines, 0)) / (1 - part)
        return oil, mines / max(mines.sum(), 1), part


def column(file: str, name: str) -> Array:
    rows = statistics.read_table(file, "slug", [name])
    return np.array([rows[slug][name] for slug in SLUGS])


def shares(values: Array) -> Array:
    return values / values.sum()


def people() -> Array:
    return shares(np.array([statistics.profiles()[slug].population for slug in SLUGS], dtype=float))


def summed_by_province(file: str, name: str, **wanted: str) -> Array:
    """Returns a column summed over each province's rows, of those rows that have the `wanted` texts."""
    totals = dict.fromkeys(SLUGS, 0.0)
    for row in read_records(
        statistics.FOLDER / file, ["slug", name, *wanted], ["start_year"], numeric=[name]
    ):
        is_open = int(row.text("start_year") or 0) <= LAST_PLANT_YEAR
        if (
            row.text("slug") in totals
            and is_open
            and all(row.text(key) == text for key, text in wanted.items())
        ):
            totals[row.text("slug")] += row.optional_number(name) or 0
    return np.array(list(totals.values()))


def listed_plants() -> dict[str, Array]:
    """Returns, by activity, the shares of the nation's that lists of plants give. The rest is not placed."""

    def product(name: str, period: str) -> Array:
        return summed_by_province("products-by-province.csv", "value", product=name, period=period)

    steel = sum(
        summed_by_province("steel-plants-2025.csv", f"{stage}_capacity_kt")
        for stage in ("crude_steel", "iron")
    )
    hubs, tonnes = "petrochemical-output-by-hub.csv", "million_tonnes_first_9_months_year_a"
    everywhere = sum(row[tonnes] for row in statistics.read_table(hubs, "hub", [tonnes]).values())
    # 1400 lies halfway between the two reports on aluminium.
    aluminium = shares(product("Aluminium", "1397, first 5 months")) + shares(
        product("Aluminium", "1403, first 8 months")
    )
    copper = shares(product("Copper anode", "1397, first 10 months"))
    return {
        CHEMICALS: summed_by_province(hubs, tonnes) / everywhere,
        STEEL: shares(np.asarray(steel)),
        COPPER_AND_ALUMINIUM: (shares(aluminium) + copper) / 2,
        VEHICLES: product("Cars", "1395, first 2 months") / 100,
    }


def service_indicators() -> dict[tuple[str, ...], Array]:
    """Returns the shares of the services for which some figure places workers better than population does."""
    spending = column("household-spending-per-person.csv", "monthly_rials_1398")
    return {
        TRADE: shares(spending * people()),
        FINANCE: shares(column("insurance-premiums.csv", "pct_1400")),
        UNIVERSITIES: shares(column("higher-education-1396.csv", "students")),
    }


def refinery_capacity() -> Array:
    return summed_by_province("refineries.csv", "thousand_barrels_a_day")


def refining_in_gdp(crude_oil: Array) -> Array:
    """Returns each province's refining as a share of national GDP, given its crude oil in the same terms.

    GDP less GDP without oil is the oil sector, and what crude oil leaves of that is taken as refining.
    Where crude oil is too large for that difference to be seen, the refinery is valued by its capacity.
    """
    file = f"value-added-shares-{statistics.SHARES_YEAR}.csv"
    gdp, without_oil = column(file, "gdp") / 100, column(file, "gdp_excl_oil") / 100
    oil_sector = gdp - without_oil * (gdp / without_oil).min()  # the province with no oil gives the scale
    listed = {row.text("slug") for row in read_records(statistics.FOLDER / "refineries.csv", ["slug"])}
    refining = np.maximum(oil_sector - crude_oil, 0) * np.isin(SLUGS, list(listed))
    capacity = refinery_capacity()
    hidden = crude_oil == crude_oil.max()
    # The largest refiner is left out of the rate, since the list lacks its newest refinery.
    known = (capacity > 0) & ~hidden & (refining < refining[~hidden].max())
    return np.where(hidden, capacity * refining[known].sum() / capacity[known].sum(), refining)


def readings(mining_weight: float) -> list[Reading]:
    """Returns the best reading, then the others. `mining_weight` is mining's share of national GDP."""

    def edition(year: int, file: str, mines: str, factories: str) -> Reading:
        official: dict[str, Array] = {
            name: column(f"value-added-shares-{year}.csv", name) / 100 for name in statistics.SECTORS
        }
        plants = column(file, factories) / 100
        return Reading(
            official=official,
            mines=column(file, mines) / 100,
            factories=plants,
            # Nothing is published of these two: utilities follow their users, and building follows people.
            utilities=(people() + plants) / 2,
            construction=people(),
            refining=np.zeros(len(SLUGS)),
            listed_part=LISTED_PART,
        )

    best = edition(1400, "mine-and-factory-shares-1400.csv", "mines_1400_pct", "factories_10plus_1400_pct")
    earlier = edition(
        1395, "mine-and-factory-shares-1396-97.csv", "mines_1397_pct", "factories_10plus_1396_pct"
    )
    oil, _, mines_part = best.oil_and_mines()
    best = replace(best, refining=refining_in_gdp(oil * mining_weight * (1 - mines_part)))
    capacity = refinery_capacity()
    by_capacity = np.where(capacity > 0, shares(capacity) * best.refining[capacity > 0].sum(), best.refining)

    def trusting_lists(change: float) -> Reading:
        return replace(best, listed_part={id: min(part + change, 1) for id, part in LISTED_PART.items()})

    return [
        best,
        replace(earlier, refining=best.refining),
        replace(best, utilities=people(), construction=best.official["services"]),
        replace(best, utilities=best.factories, refining=by_capacity),
        replace(best, older_weight=0.5),
        trusting_lists(-LISTED_PART_DOUBT),
        trusting_lists(LISTED_PART_DOUBT),
    ]
