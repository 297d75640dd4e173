"""The numbers that the scenario page works on: one file for the province, and one that provinces share.

They are scripts, not JSON, because a page opened from a folder may not fetch files.
"""

import base64
import hashlib
import json

import numpy as np

from reportgen.analysis.country import Country, country_around
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.measures import WAGES
from reportgen.analysis.national import membership, nation_by_activity
from reportgen.analysis.scenarios import cautions, ranges
from reportgen.analysis.scenarios.address import FOLDER
from reportgen.analysis.scenarios.economy import Economy, Origins, economy_of
from reportgen.analysis.scenarios.landing import other_provinces
from reportgen.analysis.scenarios.prices import priced_table, wage_rates
from reportgen.analysis.scenarios.sector_demand import effects_by_stage
from reportgen.analysis.scenarios.tables import MONEY
from reportgen.cache import cached
from reportgen.core import shortages
from reportgen.core.prices import foreign_inputs
from reportgen.core.sections import EXTRACTION
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.scenario import words
from reportgen.inputs.scenario.events import ONE_OFF_BASKETS, UNITS_OF_KIND
from reportgen.inputs.scenario.products import national_products
from reportgen.inputs.scenario.spending_data import TABLE_BASKETS, baskets, decile_baskets
from reportgen.render.scenarios.answers import lagging_prices

PROVINCE_FILE = "scenario-data.js"
# Beyond this the matrices would pass the 500 kB that a page may load, and scenarios are left to the command.
MOST_ACTIVITIES = 130
HASH_LENGTH = 10


def fits_a_page(estimate: Estimate) -> bool:
    return len(estimate.province.national.activities) <= MOST_ACTIVITIES


def model_paths(estimate: Estimate) -> list[str]:
    """Returns the paths, from the site's root, of the shared file and of the province's."""
    return [_shared_file_of(estimate)[0], f"data/{estimate.province.slug}/{PROVINCE_FILE}"]


def model_files(estimate: Estimate) -> dict[str, bytes]:
    """Returns both files by their paths; none if the table is too large for a page."""
    if not fits_a_page(estimate):
        return {}
    contents = _shared_file_of(estimate)[1], _script("scenarioProvince", _province_model(estimate))
    return dict(zip(model_paths(estimate), contents, strict=True))


def _province_model(estimate: Estimate) -> dict[str, object]:
    """Returns the province's economy, under the names that scenario-model.js uses."""
    economy, province, others = economy_of(estimate), estimate.province, other_provinces(estimate)
    table, national, closed = economy.table, economy.national, estimate.closed_leontief
    lines = [line.sector for line in province.lines]
    return {
        "output": table.output,
        "gdp": economy.gdp,
        "inputs": _origins(economy.inputs),
        "unlistedImports": economy.unlisted_imports,
        "rates": dict(economy.rates),
        "finalUse": economy.final_use,
        "finalShares": _origins(economy.final_shares),
        "sharesOnTheSpot": _origins(economy.shares_on_the_spot),
        "householdSpending": economy.household_spending,
        "finalSales": economy.final_sales,
        "exports": table.abroad.exports,
        "isNetwork": economy.is_network,
        "canBeStopped": economy.can_be_stopped,
        "isExtraction": economy.nation.within(EXTRACTION),
        "lineOf": membership(lines, national).argmax(0).tolist(),
        "doubts": {
            name: doubt for name, doubt in vars(ranges.Doubts.of(estimate)).items() if name != "lines"
        },
        "sectors": [_product(sector, national, [*sector.other_names]) for sector in estimate.sectors],
        "bySector": {
            "leontief": estimate.leontief,
            "closed": estimate.leontief if closed is None else closed,
            "effects": effects_by_stage(estimate),
        },
        "elsewhere": others and {"places": [place.slug for place in others.places], "gains": others.gains},
    }


def _shared_file_of(estimate: Estimate) -> tuple[str, bytes]:
    province = estimate.province
    return _shared_file(province.national, priced_table(province), country_around(estimate))


@cached(keep=2)
def _shared_file(
    national: NationalTable, priced: NationalTable, country: Country | None
) -> tuple[str, bytes]:
    """Returns the shared file's path and content. A hash in the path lets several tables share a site."""
    nation, lagging = nation_by_activity(priced), lagging_prices(national)
    places = zip(country.places, country.runs, strict=True) if country else ()
    model = {
        "products": [
            _product(product.sector, national, [*product.names, *product.hints])
            for product in national_products(national)
        ],
        "output": national.output,
        "baskets": baskets(national),
        "inIran": national.country == "iran",
        "prices": {
            "homeInputs": nation.domestic_coefficients,
            "foreignInputs": foreign_inputs(nation),
            "wageRates": None if priced.compensation is None else wage_rates(priced),
            "homeMade": nation.home_share_of_final_demand,
            "households": baskets(priced).get("households"),
            "deciles": decile_baskets(priced),
            "lagging": [
                index for index, activity in enumerate(national.activities) if activity.id in lagging
            ],
        },
        "places": [
            {"slug": place.slug, "code": place.hasc, "name": vars(place.name), **_purchases(economy_of(run))}
            for place, run in places
        ],
        "rules": _rules(),
    }
    content = _script("scenarioNation", model)
    return f"data/{FOLDER}/nation-{hashlib.sha256(content).hexdigest()[:HASH_LENGTH]}.js", content


def _rules() -> dict[str, object]:
    """Returns the engine's words and thresholds, so that the page has no copy of them."""
    limits = {
        name: value
        for module in (cautions, ranges, shortages)
        for name, value in vars(module).items()
        if name.isupper() and isinstance(value, int | float)
    }
    return {
        **limits,
        "MONEY": MONEY,
        "UNITS_OF_KIND": UNITS_OF_KIND,
        "TABLE_BASKETS": list(TABLE_BASKETS),
        "ONE_OFF_BASKETS": ONE_OFF_BASKETS,
        "SPELLINGS": words.BASKETS | words.OTHER_PRICES,
    }


def _purchases(economy: Economy) -> dict[str, object]:
    """Returns what a province's producers buy in a year, over its GDP. It gives their bill at any prices."""
    inputs, output = economy.inputs, economy.output / economy.gdp
    return {
        "bought": np.array([inputs.local @ output, inputs.provinces @ output]),
        "abroad": float((inputs.abroad.sum(0) + economy.unlisted_imports) @ output),
        "wages": float(np.sum(economy.rates.get(WAGES, 0) * output)),
    }


def _origins(origins: Origins) -> dict[str, object]:
    return {"local": origins.local, "provinces": origins.provinces, "abroad": origins.abroad}


def _product(sector: Sector, national: NationalTable, names: list[str]) -> dict[str, object]:
    activities = np.flatnonzero(membership([sector], national)).tolist()
    return {
        "id": sector.id,
        "name": vars(sector.name),
        "activities": activities,
        "names": list(dict.fromkeys(names)),
    }


def _script(name: str, model: dict[str, object]) -> bytes:
    """Returns a script that sets `window.<name>` to the model."""
    text = json.dumps(model, separators=(",", ":"), ensure_ascii=False, default=_packed)
    return f"window.{name} = {text};\n".encode()


def _packed(values: np.ndarray) -> object:
    """Returns a vector as a list, and a matrix as 32-bit numbers in base 64: seven digits in less room."""
    if values.ndim == 1:
        return values.astype(float).tolist()
    return {"rows": len(values), "packed": base64.b64encode(values.astype("<f4").tobytes()).decode()}
