"""Turns one row of a scenario into an event, or refuses it by its cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.model import Sector
from reportgen.inputs.scenario import words
from reportgen.inputs.scenario.events import (
    MONTHS_IN_YEAR,
    ONE_OFF_BASKETS,
    UNITS_OF_KIND,
    AmountUnit,
    Event,
    Kind,
    Timing,
)
from reportgen.inputs.scenario.products import ProductFinder
from reportgen.inputs.scenario.spending_data import TABLE_BASKETS, baskets
from reportgen.inputs.scenario.words import timing_of_phase, word_for
from reportgen.sheets.names import did_you_mean, listing, normalise
from reportgen.sheets.records import Record

_HOW_TO_WRITE: dict[AmountUnit, str] = {
    "money": "a sum of money, such as 5000",
    "jobs": 'jobs, such as "300 jobs"',
    "share": 'a percentage, such as "-15%"',
}


@dataclass(frozen=True)
class Row:
    """A record, with its kind and unit settled."""

    record: Record
    kind: Kind
    unit: AmountUnit
    worth: float  # of one unit of its money, in the data files' unit


def stated_kind(record: Record) -> Kind:
    text = record.text("kind")
    if kind := word_for(text, words.KINDS):
        return kind
    problem = f'unknown kind "{text}".{did_you_mean(text, words.KINDS)}' if text else "the kind is empty."
    raise record.error("kind", f"{problem} Write one of: {', '.join(words.KINDS)}.")


def event_of(row: Row, finder: ProductFinder) -> Event:
    """Returns the event. Its timing is settled by `with_timings`, which sees the whole phase."""
    record = row.record
    for column in ("buyers", "months"):
        if row.kind != "cut" and record.text(column):
            raise record.error(column, f"only a cut has {column}. Empty this cell.")
    return Event(
        kind=row.kind,
        target=_target(row, finder),
        amount=_amount(row),
        unit=row.unit,
        phase=record.text("phase"),
        buyers=_buyers(record, finder),
        months=_months(record),
        cell=record.where("amount"),
    )


def stated_timing(record: Record) -> Timing | None:
    timing = word_for(record.text("timing"), words.TIMINGS)
    if record.text("timing") and timing is None:
        raise record.error("timing", f'unknown timing "{record.text("timing")}". Write once or yearly.')
    return timing


def with_timings(events: Sequence[Event], stated: Sequence[Timing | None]) -> tuple[Event, ...]:
    """Returns the events, each one-off or yearly. One that could be either is yearly if its phase is."""
    timings = [timing or _usual_timing(event) for event, timing in zip(events, stated, strict=True)]
    pairs = list(zip(events, timings, strict=True))
    yearly = {event.phase for event, timing in pairs if timing == "yearly" and event.kind != "price"}
    return tuple(
        replace(event, timing=timing or ("yearly" if event.phase in yearly else "once"))
        for event, timing in pairs
    )


def _usual_timing(event: Event) -> Timing | None:
    """Returns the timing that an event's target or phase suggests, or None if it could be either."""
    if event.target in ONE_OFF_BASKETS:
        return "once"
    could_be_either = event.kind in ("demand", "spending") and event.unit == "money"
    if could_be_either and isinstance(event.target, Sector):
        return timing_of_phase(event.phase)
    return timing_of_phase(event.phase) or "yearly"


def _target(row: Row, finder: ProductFinder) -> Sector | str:
    """Returns the basket, price or sector that the row's `sector` cell names."""
    record, label = row.record, row.record.id("sector")
    available = baskets(finder.national)
    basket = word_for(label, {name: name for name in available} | words.BASKETS)
    other_price = word_for(label, words.OTHER_PRICES)
    if row.kind == "spending" and basket in available:
        return basket
    if row.kind == "price" and other_price:
        return other_price
    if sector := finder.find(label):
        return sector
    if row.kind == "spending" and basket:
        lack = f'column "{TABLE_BASKETS[basket]}"' if basket in TABLE_BASKETS else f"basket for {basket}"
        raise record.error(
            "sector",
            f"this national table has no {lack}. Give your own basket: a spending row for each product.",
        )
    if basket or other_price:
        right_kind = "spending" if basket else "price"
        raise record.error(
            "sector", f'"{label}" goes with the kind {right_kind}. Change the kind or the sector.'
        )
    others = {"spending": list(available), "price": list(words.OTHER_PRICES)}.get(row.kind)
    besides = f" Or write one of: {listing(others)}." if others else ""
    raise record.error("sector", f'unknown sector "{label}". {finder.advice(label)}{besides}')


def _amount(row: Row) -> float:
    """Returns the amount as an event holds it: money in the data files' unit, jobs, or a fraction."""
    record, number = row.record, row.record.number("amount")
    if row.unit not in UNITS_OF_KIND[row.kind]:
        ways = " or ".join(_HOW_TO_WRITE[unit] for unit in UNITS_OF_KIND[row.kind])
        raise record.error("amount", f"the kind {row.kind} takes {ways}. Write it so.")
    if row.unit != "share":
        return number * row.worth if row.unit == "money" else number
    if row.kind == "cut":
        if "+" in record.text("amount"):
            raise record.error("amount", 'a cut gives buyers less, not more. Write it as "-15%".')
        number = -abs(number)
    if number < -100:
        raise record.error("amount", "nothing can fall by more than 100%. Correct the percentage.")
    return number / 100


def _buyers(record: Record, finder: ProductFinder) -> tuple[Sector, ...]:
    """Returns the buyers that a cut falls on. None are listed if it falls on everyone."""
    text = record.text("buyers")
    if not text or normalise(text) in words.EVERYONE:
        return ()
    buyers = []
    for label in filter(None, map(str.strip, re.split("[;؛|]", text))):
        if (buyer := finder.find(label)) is None:
            advice = f"{finder.advice(label)} Put a semicolon between buyers."
            raise record.error("buyers", f'unknown buyer "{label}". {advice}')
        buyers.append(buyer)
    return tuple(buyers)


def _months(record: Record) -> float:
    months = record.optional_number("months")
    if months is not None and not 0 < months <= MONTHS_IN_YEAR:
        raise record.error("months", "give the months of one year that the cut lasts: above 0, and up to 12.")
    return MONTHS_IN_YEAR if months is None else months
