"""Made-up economies that are small enough to work by hand. They are built in memory, so no reader is tested.

The nation makes 1,000 each of crops (F), flour (M) and hotel nights (H). A mill spends 0.5 of its output on
crops and 0.1 on taxes; a hotel spends 0.2 on flour. Wages are 0.2, 0.2 and 0.4 of output, and a unit of them
buys 0.25, 0.25 and 0.5 of the three products.

The valley is a province whose table is written out, not estimated. It makes 100, 100 and 50, and buys:

                           local   other provinces   abroad
    mills' crops             20          20            10
    hotels' flour             5           4             1
    households' crops        20          15             5
    households' flour        10          10            20
    households' nights       10          10             0
    investors' flour          5           5            10
    crops put in store        8           6             2

So a unit of flour takes 0.2 of local crops, and a unit of nights 0.1 of local flour and 0.02 of local crops.
"""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.country import Country
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.national import nation_by_activity
from reportgen.core.mrio.linked import linked
from reportgen.core.tables import Foreign, RegionalTable, Settings
from reportgen.inputs.iran import match_province
from reportgen.inputs.model import AccountLine, NationalTable, Province, Sector
from reportgen.inputs.province.config import ProvinceConfig
from reportgen.inputs.statistics import Profile
from reportgen.inputs.units import parse_unit
from reportgen.sheets.text import Text

UNIT = "million rials"


def array(*values):
    return np.array(values, dtype=float)


def sector(activities, name=None, **more):
    """Each letter is an activity, and together they are the sector's id."""
    return Sector(activities, Text(name or activities, name or activities), tuple(activities), **more)


F, M, H = sector("F", "Crops"), sector("M", "Flour"), sector("H", "Hotels")


def inputs(crops_to_mills, flour_to_hotels):
    return array([0, crops_to_mills, 0], [0, 0, flour_to_hotels], [0, 0, 0])


def nation(**changes):
    table = NationalTable(
        activities=(F, M, H),
        final_columns=("household", "investment", "inventory"),
        flows=inputs(500, 200),
        final_demand=array([500, 0, 100], [500, 300, 0], [1000, 0, 0]),
        exports=array(100, 200, 0),
        imports=array(200, 200, 0),
        output=array(1000, 1000, 1000),
        value_added=array(1000, 400, 800),
        compensation=array(200, 200, 400),
        domestic_flows=None,
        year=1395,
        unit=parse_unit(UNIT),
        source=None,
        country=None,
        folder=Path(__file__).parent,
        sections=("A", "C", "I"),
    )
    return replace(table, **changes)


def nation_without_inputs(**sections):
    """Each activity makes 1,000, all of it value added and all of it for households."""
    count = len(sections)
    output, nothing = np.full(count, 1000.0), np.zeros(count)
    return nation(
        activities=tuple(map(sector, sections)),
        sections=tuple(sections.values()),
        final_columns=("household",),
        flows=np.zeros((count, count)),
        final_demand=output[:, None],
        exports=nothing,
        imports=nothing,
        output=output,
        value_added=output,
        compensation=None,
    )


def line(of, output, **more):
    of = sector(of) if isinstance(of, str) else of
    usual = {"national_output": 1000 * len(of.activities), "output_low": output, "output_high": output}
    return AccountLine(of, output, **usual | more)


def province(*lines, national=None, year=1395, name="Valley", generated=False, unit=UNIT, **more):
    config = ProvinceConfig(
        format=1, name=Text(name, name), year=year, national="", unit=unit, generated=generated
    )
    more.setdefault("sectors", tuple(one.sector for one in lines))
    return Province(name.lower(), Path(name), config, national or nation(), lines, **more)


def profile(**changes):
    """A province with 4% of the nation's people, and of everything else."""
    usual = Profile(
        slug="valley",
        population=400,
        population_share=0.04,
        census_share=0.04,
        gdp_share=0.04,
        gdp_share_without_oil=changes.get("gdp_share", 0.04),
        sector_shares={"agriculture": 0.04, "mining": 0, "industry": 0.04, "services": 0.04},
        workers=100,
        labour_shares={"agriculture": 0.15, "industry": 0.25, "services": 0.6},
        unemployment=0.1,
        participation=0.4,
    )
    for name in ("sector_shares", "labour_shares"):
        changes[name] = getattr(usual, name) | changes.get(name, {})
    return replace(usual, **changes)


def valley_table(crops=100, **changes):
    """Further crops are sold to other provinces."""
    table = RegionalTable(
        output=array(crops, 100, 50),
        local_flows=inputs(20, 5),
        imported_flows=inputs(30, 5),
        local_final=array([20, 0, 8], [10, 5, 0], [10, 0, 0]),
        imported_final=array([20, 0, 8], [30, 15, 0], [10, 0, 0]),
        exports=array(crops - 48, 80, 40),
        taxes=array(0, 10, 0),
        shortfall=np.zeros(3),
        capped=np.zeros(3, dtype=bool),
        foreign=Foreign(inputs(10, 1), array([5, 0, 2], [20, 10, 0], [0, 0, 0]), array(12, 20, 0)),
    )
    return replace(table, **changes)


def valley(table=None, lines=None, millers=10, **more):
    """The estimate that has this table. There are 200 farmers, 10 millers and 25 hotel workers."""
    table = table or valley_table()
    lines = lines or [
        line(one, output, employment=workers)
        for one, output, workers in zip((F, M, H), table.output, (200, millers, 25), strict=True)
    ]
    place = province(*lines, sectors=(F, M, H), **more)
    accounts, whole = Accounts.of(place, place.sectors), nation_by_activity(place.national)
    return Estimate(
        place,
        place.sectors,
        "auto",
        "ghosh",
        accounts,
        whole,
        accounts.region(),
        Settings(),
        table,
        detail=table,
    )


@dataclass(frozen=True, eq=False)
class ThreeValleys(Country):
    """Three provinces and a remainder, each with the valley's table, whose suppliers are given.

    Qom buys 3/4 from Fars and 1/4 from Yazd. Fars buys from Yazd. Yazd buys half from Qom and half from the
    remainder, which buys from Fars. Fars grows 300 of crops. The three have 10, 20 and 30 millers.
    """

    @classmethod
    def make(cls):
        national = nation(country="iran")
        runs = [
            valley(valley_table(crops), millers=millers, name=name, national=national)
            for name, crops, millers in (("Qom", 100, 10), ("Fars", 300, 20), ("Yazd", 100, 30))
        ]
        return cls(tuple(match_province(run.province.slug) for run in runs), tuple(runs))

    @property
    def model(self):
        tables = [*(run.table for run in self.runs), valley_table()]
        by_buyer = array([0, 0.75, 0.25, 0], [0, 0, 1, 0], [0.5, 0, 0, 0.5], [0, 1, 0, 0])
        model = linked(self.runs[0].nation, tables, np.ones((3, 4, 4)))
        return replace(model, sources=np.repeat(by_buyer.T[..., None], 3, axis=2))
