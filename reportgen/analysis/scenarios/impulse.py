"""The first round of a phase: what its events change before anyone responds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.measures import JOBS
from reportgen.analysis.scenarios.economy import Economy, Origins
from reportgen.core.arrays import Array, Mask, by_row, divide
from reportgen.core.shortages import least_loss, most_loss
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import MONTHS_IN_YEAR, Event
from reportgen.inputs.scenario.spending_data import TABLE_BASKETS, baskets

ROUNDING = 1e-9  # of an activity's output: what "-100%" may overshoot by


@dataclass(frozen=True, eq=False)
class Impulse:
    """Changes by activity, in money."""

    demand: Array  # new final demand for the province's own products
    from_provinces: Array  # bought straight from other provinces
    from_abroad: Array
    given: Array  # output that changes by exactly this much; NaN where output follows demand
    withheld: Array  # sales that a cut takes from the product's makers
    lost: Array  # output that buyers lose for want of an input

    @property
    def ceilings(self) -> Array:
        """The highest change in output that a shortage allows: negative, or infinite without one."""
        forced = np.maximum(self.withheld, self.lost)
        return np.where(forced > 0, -forced, np.inf)

    @property
    def direct(self) -> Array:
        """The change in output before suppliers respond."""
        return np.where(np.isnan(self.given), np.minimum(self.demand, self.ceilings), self.given)


def impulses(economy: Economy, events: Sequence[Event], nationwide: bool = False) -> list[Impulse]:
    """Returns the first round, or two where buyers go short: if they adapt, and if they cannot.

    `nationwide` says that the same happens in every province, so that the others cannot make up a shortage.
    """
    demand, from_provinces, from_abroad = np.zeros((3, len(economy.output)))
    for event in events:
        if event.kind in ("demand", "exports"):
            demand += as_money(economy, event)
        elif event.kind == "spending":
            spent, shares = _spending(economy, event)
            demand += spent * shares.local
            from_provinces += spent * shares.provinces
            from_abroad += spent * shares.abroad
    given = _given_output(economy, [event for event in events if event.kind == "output"])
    cuts = [event for event in events if event.kind == "cut"]
    without_shortages = Impulse(
        demand, from_provinces, from_abroad, given, np.zeros_like(demand), np.zeros_like(demand)
    )
    if not cuts and not (given < 0).any():
        return [without_shortages]
    return _with_shortages(economy, without_shortages, cuts, nationwide)


def as_money(economy: Economy, event: Event) -> Array:
    """Returns the event's amount as money, divided among the activities of its sector."""
    assert isinstance(event.target, Sector)
    inside = economy.holds(event.target)
    base = base_of(economy, event) * inside
    if event.unit == "share":
        return event.amount * base
    weights = _weights(inside, base, economy.output, economy.nation.output)
    if event.unit == "money":
        return event.amount * weights
    return event.amount * divide(weights, economy.rates[JOBS] @ weights)


def base_of(economy: Economy, event: Event) -> Array:
    """Returns by activity what a percentage in this event is a percentage of."""
    if event.kind == "exports":
        return economy.table.abroad.exports
    return economy.final_sales if event.kind == "demand" else economy.output


def require_possible(economy: Economy, events: Sequence[Event], place: str) -> None:
    """Refuses an event that cannot happen in this economy. `place` is its name."""
    for event in events:
        if not isinstance(event.target, Sector) or event.kind not in ("demand", "exports", "output"):
            continue
        inside, sector = economy.holds(event.target), f"sector {event.target.id}"
        if event.amount and not economy.output @ inside > 0:
            if event.kind != "output":
                raise event.error(
                    f"{place} has no output in {sector}, so all new demand for it would be imported. "
                    "Leave that sector out, or give a new plant as the kind output."
                )
            if event.unit == "share" or event.amount < 0:
                raise event.error(f"{place} has no output in {sector}. Give a new plant in money or jobs.")
        if event.unit == "jobs" and not (economy.rates.get(JOBS, 0) * inside).any():
            raise event.error(
                f"{place}'s jobs in {sector} are not known. Give the amount in money, or add an "
                "employment column to its accounts."
            )
    changes = [event for event in events if event.kind == "output"]
    impossible = _given_output(economy, changes) < -economy.output * (1 + ROUNDING)
    for event in reversed(changes):
        if event.amount < 0 and isinstance(event.target, Sector) and impossible @ economy.holds(event.target):
            raise event.error(
                f"this takes away more than all of {place}'s output in sector {event.target.id}. Check the "
                'unit, or write "-100%" for all of it.'
            )


def _weights(inside: Mask, *preferences: Array) -> Array:
    """Returns each activity's share of a sector: by the first preference that it has any of, or evenly."""
    sizes = next(sizes for sizes in (*preferences, np.ones(len(inside))) if sizes @ inside > 0)
    weights = sizes * inside
    return np.asarray(weights / weights.sum())


def _spending(economy: Economy, event: Event) -> tuple[Array, Origins]:
    """Returns what is spent on each product, and where each is bought."""
    if isinstance(event.target, Sector):
        weights = _weights(economy.holds(event.target), economy.final_use, economy.nation.output)
        return event.amount * weights, economy.shares_on_the_spot
    shares = economy.final_shares if event.target in TABLE_BASKETS else economy.shares_on_the_spot
    return event.amount * baskets(economy.national)[event.target], shares


def _given_output(economy: Economy, events: Sequence[Event]) -> Array:
    """Returns the change in output that these events set, by activity; NaN where they set none."""
    given = np.full(len(economy.output), np.nan)
    for event in events:
        assert isinstance(event.target, Sector)
        given = np.where(economy.holds(event.target), np.nan_to_num(given) + as_money(economy, event), given)
    return given


def _with_shortages(
    economy: Economy, without_shortages: Impulse, cuts: Sequence[Event], nationwide: bool
) -> list[Impulse]:
    """Returns the first round if buyers adapt to what is cut or has fallen, and if they cannot."""
    inputs, final = economy.inputs, economy.final_shares
    output, is_network = economy.output, economy.is_network
    # The suppliers whom the events reach.
    reached = inputs.local + inputs.provinces if nationwide else inputs.local
    reached_final = final.local + final.provinces if nationwide else final.local

    cut, cut_final = _cut_shares(economy, cuts)
    withheld = (cut * reached) @ output + cut_final * reached_final * economy.final_use
    if not nationwide:
        withheld = np.minimum(withheld, output)
    fall = np.maximum(-divide(np.nan_to_num(without_shortages.given), output), 0)
    shortage = np.minimum(cut + by_row(fall) * divide(reached, inputs.total), 1)
    # A product's maker loses its sales, and is not counted again as a buyer of its own product.
    as_buyer = (1 - np.eye(len(output))) * economy.can_be_stopped

    # Buyers who adapt bring in what is withheld, unless it comes by wire or pipe.
    replaced = withheld * ~is_network
    outside = (inputs.provinces + inputs.abroad) @ output
    foreign_share = 1 if nationwide else divide(inputs.abroad @ output, outside)
    least = replace(
        without_shortages,
        from_provinces=without_shortages.from_provinces + replaced * (1 - foreign_share),
        from_abroad=without_shortages.from_abroad + replaced * foreign_share,
        withheld=withheld,
        lost=output * least_loss(inputs.total, cut * as_buyer, is_network),
    )
    most = replace(
        without_shortages,
        withheld=withheld,
        lost=output * most_loss(inputs.total, shortage * as_buyer, is_network),
    )
    return [least, most]


def _cut_shares(economy: Economy, cuts: Sequence[Event]) -> tuple[Array, Array]:
    """Returns the share of a year's use that is cut: products x producers, and final users' by product."""
    count = len(economy.output)
    of_producers, of_final_users = np.zeros((count, count)), np.zeros(count)
    for event in cuts:
        assert isinstance(event.target, Sector)
        share = -event.amount * event.months / MONTHS_IN_YEAR * economy.holds(event.target)
        of_producers += np.outer(share, economy.holds(*event.buyers) if event.buyers else np.ones(count))
        if not event.buyers:
            of_final_users += share
    return np.minimum(of_producers, 1), np.minimum(of_final_users, 1)
