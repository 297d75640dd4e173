"""Published figures by which a province may be known, such as its share of the nation's steel.

national/iran-statistics/SOURCES.md credits each file.
"""

from dataclasses import dataclass

from reportgen.cache import cached
from reportgen.inputs import statistics
from reportgen.sheets.records import read_records
from reportgen.sheets.text import Text


@dataclass(frozen=True)
class Landmark:
    """One thing that the nation has, and where its file says that it is."""

    id: str
    theme: str  # a brief names one landmark of each theme at most
    year: int | None  # None where the source gives none
    file: str
    column: str
    product: str = ""  # in a file of several products: the one meant, and its period
    period: str = ""
    whole: float | None = None  # the nation's figure, where the rows do not add up to it


@dataclass(frozen=True)
class SignatureProduct:
    """A product that the press credits to one province, such as its tea. No result is computed from it."""

    name: Text
    kind: str  # farm, fish, mine or factory
    share: float | None  # of the nation's output; None where only a first place is known
    year: int | None
    source: Text


_SHARES = f"value-added-shares-{statistics.SHARES_YEAR}.csv"
_OUTPUT = f"mine-and-factory-shares-{statistics.SHARES_YEAR}.csv"
_PRODUCTS = "products-by-province.csv"
_PETROCHEMICALS = "million_tonnes_first_9_months_year_a"
LANDMARKS = (
    Landmark("agriculture", "farming", statistics.SHARES_YEAR, _SHARES, "agriculture", whole=100),
    Landmark("oil", "oil", statistics.SHARES_YEAR, _SHARES, "mining", whole=100),
    Landmark("services", "services", statistics.SHARES_YEAR, _SHARES, "services", whole=100),
    Landmark("mine_output", "mines", statistics.SHARES_YEAR, _OUTPUT, "mines_1400_pct"),
    Landmark("factory_output", "factories", statistics.SHARES_YEAR, _OUTPUT, "factories_10plus_1400_pct"),
    Landmark("iron_ore", "mines", 1403, "iron-ore-mines-2024.csv", "design_capacity_kt"),
    Landmark("steel", "steel", 1403, "steel-plants-2025.csv", "crude_steel_capacity_kt"),
    Landmark("petrochemicals", "petrochemicals", None, "petrochemical-output-by-hub.csv", _PETROCHEMICALS),
    Landmark("port", "port", 1403, "port-cargo-1403-first-half.csv", "million_t"),
    Landmark("students", "students", 1396, "higher-education-1396.csv", "students"),
    Landmark("copper", "copper", 1397, _PRODUCTS, "value", "Copper concentrate", "1397, first 10 months"),
    Landmark("aluminium", "aluminium", 1403, _PRODUCTS, "value", "Aluminium", "1403, first 8 months"),
    Landmark("cars", "cars", 1395, _PRODUCTS, "value", "Cars", "1395, first 2 months", whole=100),
    Landmark("tiles", "tiles", 1398, _PRODUCTS, "value", "Tiles", "1398", whole=100),
    Landmark("milk", "livestock", 1396, _PRODUCTS, "value", "Milk", "1396", whole=100),
    Landmark("eggs", "livestock", 1396, _PRODUCTS, "value", "Eggs", "1396", whole=100),
    Landmark("orchards", "orchards", 1396, _PRODUCTS, "value", "Orchard crops", "1396", whole=100),
)


@cached
def shares_of(landmark: Landmark) -> dict[str, float]:
    """Returns the provinces' shares of the nation's, by slug. A province that is missing is unknown."""
    path, amounts = statistics.FOLDER / landmark.file, dict[str, float]()
    optional = ["product", "period"] if landmark.product else []
    for row in read_records(
        path, [landmark.column], ["slug", *optional], numeric=[landmark.column], keep_totals=True
    ):
        if (row.text("product"), row.text("period")) == (landmark.product, landmark.period):
            slug = row.text("slug")
            amounts[slug] = amounts.get(slug, 0) + (row.optional_number(landmark.column) or 0)
    whole = amounts.pop(statistics.NATION, None) or landmark.whole or sum(amounts.values())
    return {slug: amount / whole for slug, amount in amounts.items() if slug and amount}


@cached
def refining_provinces() -> frozenset[str]:
    return frozenset(row.text("slug") for row in read_records(statistics.FOLDER / "refineries.csv", ["slug"]))


@cached
def signature_products() -> dict[str, tuple[SignatureProduct, ...]]:
    """Returns the provinces' products by slug, in the order of their file. Some provinces have none."""
    words, numbers = ["slug", "name_en", "name_fa", "kind", "source_en", "source_fa"], ["share_pct", "year"]
    products: dict[str, list[SignatureProduct]] = {}
    for row in read_records(
        statistics.FOLDER / "signature-products.csv", [*words, *numbers], numeric=numbers
    ):
        per_cent, year = row.optional_number("share_pct"), row.optional_number("year")
        products.setdefault(row.text("slug"), []).append(
            SignatureProduct(
                name=Text(row.text("name_en"), row.text("name_fa")),
                kind=row.text("kind"),
                share=per_cent / 100 if per_cent else None,
                year=int(year) if year else None,
                source=Text(row.text("source_en"), row.text("source_fa")),
            )
        )
    return {slug: tuple(listed) for slug, listed in products.items()}
