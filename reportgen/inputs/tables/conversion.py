"""Supply and use tables at basic prices, and as a symmetric table."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from reportgen.core.arrays import Array, divide
from reportgen.core.leontief import require_productive
from reportgen.core.supply_use import at_basic_prices, market_shares
from reportgen.errors import InputError, MethodError
from reportgen.inputs.tables.figures import Figures
from reportgen.inputs.tables.grid import Heading
from reportgen.inputs.tables.layout import Place, in_order
from reportgen.inputs.tables.lines import having, summed
from reportgen.inputs.tables.supply_use import statement_of
from reportgen.inputs.tables.use import SupplyUse, unearned_margins
from reportgen.inputs.tables.uses import final_uses, net_trade
from reportgen.sheets.names import did_you_mean, id_key, listing, normalise, words
from reportgen.sheets.numbers import raise_all

PARTNERS = ("provinces", "abroad", None)
_FILLER = set(words("and of other products services activities و سایر محصولات خدمات انواع از در به های ها"))


@dataclass(frozen=True, eq=False)
class ByProduct:
    """Rows are products, at basic prices."""

    activities: tuple[Place, ...]
    shares: Array  # activities x products: who makes each, or would
    used: Array
    final_uses: dict[str, Array]
    exports: Array  # partners x products, in the order of PARTNERS
    imports: Array
    warnings: tuple[str, ...]


def by_product(pair: SupplyUse, made_by: Mapping[str, str]) -> ByProduct:
    supply, size, where = pair.supply, len(pair.used), pair.grid.sheet.where()

    def trade(role: str) -> Array:
        lines = having(pair.uses, role)
        return np.array(
            [summed({x: pair.uses[x] for x in lines if x.partner == each}, size) for each in PARTNERS]
        )

    final = {use: summed(weights, size) for use, weights in final_uses(pair.uses).items()}
    exports, imports = net_trade(trade("exports"), 0.0 - trade("imports"))
    used, warnings = pair.used, list(pair.warnings)
    if not np.array_equal(exports, trade("exports")):
        warnings.append(f"{where}: negative imports are counted as exports, and negative exports as imports.")
    if valuation := [line for line in having(pair.uses, "margins", "taxes") if line.values.any()]:
        margins = np.array([-pair.uses[line] * line.values for line in having(valuation, "margins")])
        raise_all(unearned_margins(pair.uses, supply.grid.sheet.where()))
        uses = np.column_stack([used, *final.values(), *exports])
        bears = np.array(
            [True] * used.shape[1] + [use != "inventory" for use in final] + [True] * len(exports)
        )
        basic, _ = at_basic_prices(uses, margins, -summed(pair.uses, size, "taxes"), bears)
        used, kinds, sold = np.split(basic, [used.shape[1], used.shape[1] + len(final)], axis=1)
        final, exports = dict(zip(final, kinds.T, strict=True)), sold.T
        warnings.append(
            f"{where} is at purchasers' prices. It was brought to basic prices by taking each product's "
            "margins and taxes from all its users at one rate."
        )
    products = [supply.grid.rows[row] for row in supply.products]
    activities = [supply.grid.columns[column] for column in supply.activities]
    shares = market_shares(supply.made)
    is_used = np.abs(np.column_stack([used, *final.values(), *exports])).any(1)
    guessed = _place_unmade(shares, np.flatnonzero(is_used).tolist(), products, activities, made_by, where)
    if guessed:
        warnings.append(
            f"{where}: no activity makes some products, so their imports are shown under the activity "
            f"nearest by name or in the list: {listing(guessed, 6)}. "
            'Name another with made_by = { "PRODUCT" = "ACTIVITY" }.'
        )
    is_coded = len({id_key(each.code) for each in activities} - {""}) == len(activities)
    places = tuple(
        Place(each.code if is_coded else (*each.names, each.code)[0] or str(n), each.names, n, column)
        for n, (each, column) in enumerate(zip(activities, supply.activities, strict=True), 1)
    )
    if len({place.id for place in places}) < len(places):
        raise InputError(
            f"{supply.grid.sheet.where()}: two activities have one name. Give each its own code."
        )
    return ByProduct(places, shares, used, final, exports, imports, tuple(warnings))


def _place_unmade(
    shares: Array,
    used: list[int],
    products: list[Heading],
    activities: list[Heading],
    made_by: Mapping[str, str],
    where: str,
) -> list[str]:
    """Fills in the shares of products that are only imported, and says which of them were guessed."""
    named = {_find(products, p, where): _find(activities, a, where) for p, a in made_by.items()}
    made, guessed = np.flatnonzero(shares.any(0)).tolist(), []
    for product in (each for each in used if each not in made):
        own = _meaning(products[product])
        overlaps = [len(own & _meaning(each)) / max(len(own), 1) for each in activities]
        if product in named:
            shares[named[product], product] = 1
            continue
        if max(overlaps) >= 0.6 and overlaps.count(max(overlaps)) == 1:
            activity = int(np.argmax(overlaps))
        else:
            # Classifications list like products together.
            code = products[product].code
            near = [*[i for i in made if i < product][-1:], *[i for i in made if i > product][:1]]
            like = max(near, key=lambda i: _shared_start(code, products[i].code))
            activity = int(shares[:, like].argmax())
        shares[activity, product] = 1
        guessed.append(f'"{products[product].shown}" under "{activities[activity].shown}"')
    return guessed


def _shared_start(first: str, second: str) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


def _meaning(heading: Heading) -> set[str]:
    return {word for name in heading.names[:1] for word in words(name)} - _FILLER


def _find(headings: list[Heading], label: str, where: str) -> int:
    for at, each in enumerate(headings):
        if id_key(label) == id_key(each.code) or normalise(label) in map(normalise, each.names):
            return at
    known = [label for each in headings for label in (each.code, *each.names)]
    raise InputError(f'{where}: made_by names "{label}", which the tables lack.{did_you_mean(label, known)}')


def as_symmetric(pair: SupplyUse, made_by: Mapping[str, str]) -> Figures:
    table, output, where = by_product(pair, made_by), pair.supply.made.sum(0), pair.grid.sheet.where()
    flows, is_domestic = table.shares @ table.used, not having(pair.uses, "imports")
    if is_domestic and not having(pair.costs.counted, "imports"):
        raise InputError(f'{where}: neither it nor its supply table has imports. Add a column "imports".')
    try:
        require_productive(divide(flows, output[None, :]))
    except MethodError as error:
        raise InputError(f"{where} ({table.activities[error.position or 0].id}): {error}.") from error
    pair.readings[1].note("Converted to activities by activities, by fixed product sales structure.")
    figures = Figures(
        sectors=table.activities,
        flows=flows,
        final_uses={use: table.shares @ values for use, values in table.final_uses.items()},
        exports=table.shares @ table.exports.sum(0),
        imports=table.shares @ table.imports.sum(0),
        output=output,
        value_added=pair.costs.value_added,
        compensation=pair.wages.values if pair.wages else None,
        imported_inputs=summed(pair.costs.counted, len(output), "imports") if is_domestic else None,
        domestic_flows=flows if is_domestic else None,
        statement=statement_of(pair.supply.grid, pair.grid),
        readings=pair.readings,
        warnings=table.warnings,
    )
    return figures.reordered([table.activities.index(place) for place in in_order(table.activities)])
