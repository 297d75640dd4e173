"""A layout that balances, as products at basic prices and then as a table of sectors by sectors."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from reportgen.core.arrays import Array, divide
from reportgen.core.leontief import require_productive
from reportgen.core.supply_use import at_basic_prices, market_shares
from reportgen.errors import InputError, MethodError
from reportgen.inputs.tables.layout import FINAL, FINAL_USES, IMPORTED_FINAL, Item, TableLayout
from reportgen.inputs.tables.read.balance import Balance
from reportgen.inputs.tables.read.faults import unearned_margins
from reportgen.sheets.names import did_you_mean, id_key, listing, natural_order, normalise, words

_PROVINCES, _ABROAD = 0, 1  # the rows of exports and of imports
_FILLER = set(words("and of other products services activities و سایر محصولات خدمات انواع از در به های ها"))
_SAME_NAME = 0.6  # the share of a product's words that an activity's name must have


@dataclass(frozen=True, eq=False)
class ByProduct:
    """A table whose rows are products, at basic prices."""

    shares: Array  # sectors x products: who makes each, or would
    used: Array
    final_uses: dict[str, Array]
    exports: Array  # two rows: with other provinces, and with abroad
    imports: Array
    notes: list[str]


def by_product(balance: Balance) -> ByProduct:
    """Each product's uses and trade, with notes on whatever was estimated."""
    layout, notes = balance.layout, []
    used, final = layout.all_flows, {use: layout.total(FINAL + use) for use in _final_use_names(layout)}
    exports, imports = _trade(layout, "exports"), _trade(layout, "imports")
    if layout.second and layout.has_imported_block:
        final = {use: values + layout.total(IMPORTED_FINAL + use) for use, values in final.items()}
        exports[_ABROAD] += layout.total(IMPORTED_FINAL + "exports")
        imports[_ABROAD] = layout.second.values.sum(1) + layout.total(IMPORTED_FINAL)
    if not layout.supply:  # only a province's own tables keep their partners apart
        exports, imports = (np.array([np.zeros(len(used)), trade.sum(0)]) for trade in (exports, imports))
    if (turned := np.flatnonzero((np.minimum(exports, imports) < 0).any(0))).size:
        negative_exports, negative_imports = np.minimum(exports, 0), np.minimum(imports, 0)
        exports, imports = (trade - negative_exports - negative_imports for trade in (exports, imports))
        notes.append(
            f"the trade of {listing(layout.products[i].shown for i in turned)} has the other sign than the "
            "rest. A negative import is counted as an export, and a negative export as an import."
        )
    if any(each.line.values.any() for each in layout.having("margins", "taxes_by_product")):
        if fault := unearned_margins(layout):
            raise InputError(fault)
        margins = np.array([each.sign * each.line.values for each in layout.having("margins")])
        uses = np.column_stack([used, *final.values(), *exports])
        bears = np.array([True] * used.shape[1] + [use != "inventory" for use in final] + [True, True])
        basic, _ = at_basic_prices(uses, margins, layout.total("taxes_by_product"), bears)
        used, kinds, sold = np.split(basic, [used.shape[1], used.shape[1] + len(final)], axis=1)
        final, exports = dict(zip(final, kinds.T, strict=True)), sold.T
        notes.append(
            "its uses are at purchasers' prices. They were brought to basic prices by taking each product's "
            "margins and taxes from all its users at one rate."
        )
    shares = market_shares(layout.supply.values) if layout.supply else np.eye(len(used))
    if guessed := _place_unmade(layout, shares, np.column_stack([used, *final.values(), *exports])):
        notes.append(
            "no activity makes some products, so their imports are shown under the activity nearest by name "
            f'or in the list: {listing(guessed, 6)}. Or write made_by = {{ "PRODUCT" = "ACTIVITY" }}.'
        )
    return ByProduct(shares, used, final, exports, imports, [f"{layout.where}: {note}" for note in notes])


def _final_use_names(layout: TableLayout) -> list[str]:
    """The table's final uses: those of the usual kinds in their order, and then its own."""
    names = {each.role.removeprefix(FINAL) for each in layout.having(FINAL)}
    if layout.has_imported_block:
        imported = {each.role.removeprefix(IMPORTED_FINAL) for each in layout.having(IMPORTED_FINAL)}
        names |= imported - {"exports"}
    return [use for use in FINAL_USES if use in names] + sorted(names - {*FINAL_USES}, key=natural_order)


def _trade(layout: TableLayout, role: str) -> Array:
    """Exports or imports by product, in two rows: with other provinces, and with abroad."""
    trade = np.zeros((2, len(layout.products)))
    for each in layout.having(role):
        trade[_PROVINCES if each.partner == "provinces" else _ABROAD] += each.sign * each.line.values
    return trade


def by_sector(balance: Balance, table: ByProduct) -> dict[str, Array]:
    """The arrays of a NationalTable, under its fields' names. Products' sales go to those who make them."""
    layout = balance.layout
    sales = {"flows": table.used, "final_demand": np.column_stack([*table.final_uses.values()])}
    sales |= {"exports": table.exports.sum(0), "imports": table.imports.sum(0)}
    if layout.second:
        first, second = layout.flows.values, layout.second.values
        domestic = {"imported_flows": first, "imported_part": first - second, "domestic_part": second}
        sales["domestic_flows"] = domestic[layout.second_key]
    costs = {"output": balance.output, "value_added": balance.value_added}
    if layout.having("compensation"):
        costs["compensation"] = layout.total("compensation")
    if is_domestic(layout):
        sales["domestic_flows"], costs["imported_inputs"] = table.used, layout.total("imported_inputs")
    sales = {name: table.shares @ values for name, values in sales.items()}
    # An empty sector's product may still be imported, so its row goes only if it is a residue too.
    is_unsold = balance.is_residue & (
        np.abs(np.column_stack([*sales.values()])).max(1) <= balance.columns.allowed
    )
    for values in sales.values():
        values[is_unsold] = 0
    for name in sales.keys() & {"flows", "domestic_flows"}:
        sales[name][:, balance.is_residue] = 0
    costs = {name: np.where(balance.is_residue, 0.0, values) for name, values in costs.items()}
    try:
        require_productive(divide(sales["flows"], costs["output"][None, :]))
    except MethodError as error:
        raise InputError(f"{layout.where} ({layout.sectors[error.position or 0].id}): {error}.") from error
    return sales | costs


def is_domestic(layout: TableLayout) -> bool:
    """Whether the flows are only the domestic, with imports known by buyer and not by product."""
    if layout.second or layout.total("imports").any() or not layout.having("imported_inputs"):
        return False
    return bool(layout.total("imported_inputs").any()) or not layout.having("imports")


def _place_unmade(layout: TableLayout, shares: Array, uses: Array) -> list[str]:
    """Fills in the shares of products that are only imported, and says which of them were guessed."""
    products, activities, where = layout.products, layout.sectors, layout.where
    named = {
        _position_of(products, p, where): _position_of(activities, a, where)
        for p, a in layout.keys.made_by.items()
    }
    made, guessed = np.flatnonzero(shares.any(0)).tolist(), []
    for product in np.flatnonzero(uses.any(1) & ~shares.any(0)).tolist():
        if product in named:
            shares[named[product], product] = 1
            continue
        own = _name_words(products[product])
        overlaps = [len(own & _name_words(each)) / max(len(own), 1) for each in activities]
        if max(overlaps) >= _SAME_NAME and overlaps.count(max(overlaps)) == 1:
            activity = int(np.argmax(overlaps))
        else:
            # Classifications list like products together.
            near = [*[i for i in made if i < product][-1:], *[i for i in made if i > product][:1]]
            like = max(near, key=lambda i: _shared_start(products[product].id, products[i].id))
            activity = int(shares[:, like].argmax())
        shares[activity, product] = 1
        guessed.append(f'"{products[product].shown}" under "{activities[activity].shown}"')
    return guessed


def _shared_start(first: str, second: str) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


def _name_words(item: Item) -> set[str]:
    return {word for name in item.names[:1] for word in words(name)} - _FILLER


def _position_of(items: Sequence[Item], label: str, where: str) -> int:
    for at, each in enumerate(items):
        if id_key(label) == id_key(each.id) or normalise(label) in map(normalise, each.names):
            return at
    known = [label for each in items for label in (each.id, *each.names)]
    raise InputError(f'{where}: made_by names "{label}", which the tables lack.{did_you_mean(label, known)}')
