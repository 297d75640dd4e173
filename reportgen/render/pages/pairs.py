"""The page on which a visitor picks any two provinces, and sees their trade in the national model.

It carries every pair's figures, and `assets/pairs.js` shows those of the chosen one.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from reportgen.analysis.pairs import Dealings, Trader
from reportgen.analysis.trade_error import trade_error
from reportgen.inputs.iran import IranProvince
from reportgen.inputs.model import Unit
from reportgen.inputs.money import Money, MoneyChoice
from reportgen.inputs.province.country import shipped_folder
from reportgen.render.addresses import PAIRS_PATH, pair_address
from reportgen.render.document import (
    Block,
    Cell,
    Column,
    Document,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
    Widget,
)
from reportgen.render.language.alphabet import alphabetical
from reportgen.render.language.voice import LARGEST_EVERYDAY_SCALE, SCALES, Voice

LARGEST_FLOWS = 12
# Significant digits that the page carries: more than it shows, so that it rounds as Python does.
DIGITS, PRODUCT_DIGITS = 7, 4
Traders = Mapping[IranProvince, Trader]


def pairs_document(
    voice: Voice, traders: Traders, choice: MoneyChoice, passed_over: Sequence[IranProvince] = ()
) -> Document:
    """Returns the page. `passed_over` are the provinces whose own folders the model could not take."""
    title, subtitle = voice.say("pairs.title"), voice.say("pairs.subtitle")
    if not traders:
        nothing = Section("pair", voice.say("pairs.choose"), [Paragraph(voice.prose("pairs.none"))])
        return Document(PAIRS_PATH, title, subtitle, [nothing])
    monies = {place: Money.of(trader.province, choice) for place, trader in traders.items()}
    largest = _largest_flows(traders, monies)
    picker = {
        "places": sorted(
            ((place.slug, voice.text(place.name)) for place in traders),
            key=lambda option: alphabetical(option[1]),
        ),
        "model": _for_the_script(voice, traders, monies, opening=largest[0]),
    }
    sections = [
        Section("pair", voice.say("pairs.choose"), [Widget("pairs.html", picker)]),
        Section("largest", voice.say("pairs.largest"), [_largest_table(voice, traders, monies, largest)]),
        Section("basis", voice.say("basis.title"), _basis(voice, traders, monies, passed_over)),
    ]
    return Document(
        PAIRS_PATH, title, subtitle, sections, scripts=["assets/pairs.js"], styles=["assets/pairs.css"]
    )


def _largest_flows(
    traders: Traders, monies: Mapping[IranProvince, Money]
) -> list[tuple[IranProvince, IranProvince]]:
    """Returns each as its seller and its buyer, the largest first."""
    sizes = {
        (seller, buyer): dealings.sales.sum() * monies[seller].unit.scale
        for seller, trader in traders.items()
        for buyer, dealings in trader.partners.items()
        if buyer in traders
    }
    return sorted(sizes, key=lambda pair: -sizes[pair])[:LARGEST_FLOWS]


def _largest_table(
    voice: Voice,
    traders: Traders,
    monies: Mapping[IranProvince, Money],
    pairs: Sequence[tuple[IranProvince, IranProvince]],
) -> Table:
    rows = []
    for seller, buyer in pairs:
        dealings, unit = traders[seller].partners[buyer], monies[seller].unit
        direction = voice.say("trade.direction", first=seller.name, second=buyer.name)
        amount = float(dealings.sales.sum())
        rows.append(
            [
                Cell(direction, link=pair_address(voice.language, seller, buyer)),
                Cell(voice.money(amount, unit), amount * unit.scale),
            ]
        )
    columns = [Column(voice.say("pairs.flow"), numeric=False), Column(voice.say("pairs.amount"))]
    title = voice.say("pairs.largest_title", count=len(rows))
    subtitle = voice.say("pairs.prices", year=voice.year(monies[pairs[0][0]].year, short=True))
    return Table("largest-table", title, columns, rows, subtitle, by_sector=False)


def _basis(
    voice: Voice, traders: Traders, monies: Mapping[IranProvince, Money], passed_over: Sequence[IranProvince]
) -> list[Block]:
    def names(places: Sequence[IranProvince]) -> object:
        return voice.listed([voice.text(place.name) for place in places])

    error = trade_error()
    misplaced = voice.share_range(error.least, error.most)
    texts = [voice.prose("pairs.basis", count=error.data_sets, misplaced=misplaced)]
    if money := next((money for money in monies.values() if money.projected), None):
        year = voice.year(money.year, short=True)
        texts.append(voice.prose("pairs.projected", currency=money.unit.currency, year=year))
    if own := [place for place, one in traders.items() if one.province.folder != shipped_folder(place)]:
        texts.append(voice.prose("pairs.own_accounts", names=names(own)))
    if passed_over:
        texts.append(voice.prose("pairs.passed_over", names=names(passed_over)))
    method = Link(voice.say("methods.country.title"), f"{voice.language}/methods/index.html#country")
    return [*map(Paragraph, texts), Links([method])]


def _for_the_script(
    voice: Voice,
    traders: Traders,
    monies: Mapping[IranProvince, Money],
    opening: tuple[IranProvince, IranProvince],
) -> dict[str, Any]:
    """Returns what `pairs.js` reads. A unit of a province's amounts is its `worth` in currency."""
    product_lists = list(dict.fromkeys(trader.products for trader in traders.values()))
    provinces = {}
    for place, trader in traders.items():
        money = monies[place]
        provinces[place.slug] = {
            "products": product_lists.index(trader.products),
            "worth": money.unit.scale,
            "year": voice.year(money.year, short=True),
            "partners": {other.slug: _figures(dealings) for other, dealings in trader.partners.items()},
        }
    currency = monies[opening[0]].unit.currency
    return {
        "opening": [place.slug for place in opening],
        "units": [[one, voice.unit(Unit(one, currency))] for one in SCALES if one <= LARGEST_EVERYDAY_SCALE],
        "products": [[voice.text(product.name) for product in products] for products in product_lists],
        "provinces": provinces,
    }


def _figures(dealings: Dealings) -> list[object]:
    """Returns a pair's figures, in the order in which `dealings` in `pairs.js` names them."""
    totals = dealings.sales.sum(), dealings.purchases.sum()
    shares = dealings.share_of_sales, dealings.share_of_purchases, dealings.spillover
    return [
        *(_rounded(value, DIGITS) for value in (*totals, *shares)),
        *(
            [_rounded(value, PRODUCT_DIGITS) for value in flow]
            for flow in (dealings.sales, dealings.purchases)
        ),
    ]


def _rounded(value: float, digits: int) -> float:
    rounded = float(f"{value:.{digits}g}")
    return int(rounded) if rounded.is_integer() else rounded
