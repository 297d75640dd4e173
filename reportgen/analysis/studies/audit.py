"""Checks printed series against identities and bounds that hold for any input-output table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from reportgen.analysis.studies.model import Fault, Subject
from reportgen.analysis.studies.printed import PrintedSeries

# Inputs, or local sales, per unit of output.
AT_MOST_ONE = {
    *("import_direct", "import_total", "import_destination_to_output"),
    *("backward_direct", "forward_direct", "self_sufficiency"),
}
AT_LEAST_ONE = {"backward_total", "forward_total", "output_multiplier"}
INDICES = {"backward", "forward", "backward_direct_normalised", "forward_direct_normalised"}
# A total, its direct part, and the least by which the total exceeds it.
TOTAL_AND_DIRECT = {
    "backward_total": ("backward_direct", 1),
    "output_multiplier": ("backward_direct", 1),
    "forward_total": ("forward_direct", 1),
    "import_total": ("import_direct", 0),
}
FEWEST_REPEATS = 3
THREE_DIGITS = 200  # a figure has three significant digits once it is this many times its rounding
NOISE = 1e-6  # the least gap between two figures that counts as one
MEAN_SLACK = 0.01  # by which indices may miss an average of 1


def audit_series(all_series: Sequence[PrintedSeries]) -> Iterator[Fault]:
    """Yields a fault for each identity or bound that a printed column breaks."""
    by_subject = {series.subject: series for series in all_series}
    for series in all_series:
        if not series.figures:
            continue
        if series.subject.variant == "rank":
            yield from _ranks_follow_values(series, by_subject)
            continue
        yield from _total_adds_up(series)
        yield from _bounds_hold(series)
        yield from _indices_average_one(series)
        yield from _origin_equals_destination(series, by_subject)
        yield from _total_covers_direct(series, by_subject)
        yield from _exports_add_up(series, all_series)
    for first, second in combinations(all_series, 2):
        yield from _columns_are_distinct(first, second)


def _fault(
    rule: str,
    series: PrintedSeries,
    sectors: Sequence[str] = (),
    other: PrintedSeries | None = None,
    **numbers: float,
) -> Fault:
    """Returns a fault of this series under a rule. `numbers` are those that its wording quotes."""
    return Fault(
        rule,
        series.table,
        series.indicator,
        series.subject,
        {"count": len(sectors), "of": len(series.figures), **numbers},
        tuple(series.sector(sector).name for sector in sectors),
        other.subject if other else None,
    )


def _leeway(series: PrintedSeries, sector: str) -> float:
    """Returns how far the true figure may lie from the one read: its rounding, and any stated bounds."""
    figure = series.figures[sector]
    bounds = [bound for bound in (figure.low, figure.high) if bound is not None]
    return series.rounding(figure) + max((abs(bound - figure.value) for bound in bounds), default=0)


def _total_leeway(series: PrintedSeries) -> float:
    return sum(_leeway(series, sector) for sector in series.figures)


def _is_complete(series: PrintedSeries) -> bool:
    return len(series.figures) == len(series.sectors)


def adds_up(series: PrintedSeries) -> bool | None:
    """Whether the sectors make the printed total; None where either is not printed."""
    if series.total is None or not _is_complete(series):
        return None
    gap = abs(sum(series.values.values()) - series.total.value)
    return gap <= _total_leeway(series) + series.rounding(series.total)


def _total_adds_up(series: PrintedSeries) -> Iterator[Fault]:
    if series.total and adds_up(series) is False:
        yield _fault("total", series, added=sum(series.values.values()), printed=series.total.value)


def _bounds_hold(series: PrintedSeries) -> Iterator[Fault]:
    """Yields a fault if coefficients pass 1, multipliers fall below 1, or indices are negative."""
    measure, values = series.subject.measure, series.values
    if measure in AT_MOST_ONE:
        rule, excess = "above_one", {sector: value - 1 for sector, value in values.items()}
    elif measure in AT_LEAST_ONE:
        rule, excess = "below_one", {sector: 1 - value for sector, value in values.items()}
    elif measure in INDICES:
        rule, excess = "negative", {sector: -value for sector, value in values.items()}
    else:
        return
    broken = sorted((id for id in values if excess[id] > _leeway(series, id)), key=lambda id: -excess[id])
    if broken:
        yield _fault(rule, series, broken, worst=values[broken[0]])


def _indices_average_one(series: PrintedSeries) -> Iterator[Fault]:
    """Yields a fault if a column of normalised indices does not average 1."""
    if series.subject.measure in INDICES and _is_complete(series):
        # Authors count an absent sector in the mean, or leave it out.
        counts = len(series.figures), sum(value != 0 for value in series.values.values())
        added = sum(series.values.values())
        if min(abs(added - count) for count in counts) > max(_total_leeway(series), MEAN_SLACK * counts[0]):
            yield _fault("mean", series, mean=added / counts[0])


def _origin_equals_destination(
    series: PrintedSeries, by_subject: dict[Subject, PrintedSeries]
) -> Iterator[Fault]:
    """Yields a fault if imports by origin and by destination have different totals."""
    other = by_subject.get(replace(series.subject, measure="import_destination"))
    if series.subject.measure == "import_origin" and other and _is_complete(series) and _is_complete(other):
        origin, destination = sum(series.values.values()), sum(other.values.values())
        if abs(origin - destination) > _total_leeway(series) + _total_leeway(other):
            gap = abs(origin - destination) / max(origin, destination)
            fault = _fault("two_sides", series, other=other, origin=origin, destination=destination, gap=gap)
            yield replace(fault, also=((other.table, other.indicator),))


def _total_covers_direct(series: PrintedSeries, by_subject: dict[Subject, PrintedSeries]) -> Iterator[Fault]:
    """Yields a fault if a total linkage does not exceed its direct part by enough."""
    direct_measure, least = TOTAL_AND_DIRECT.get(series.subject.measure, ("", 0))
    direct = by_subject.get(replace(series.subject, measure=direct_measure))
    if direct is None:
        return
    shared = [sector for sector in series.figures if sector in direct.figures]
    excess = {id: series.values[id] - direct.values[id] for id in shared}
    slack = {id: _leeway(series, id) + _leeway(direct, id) for id in shared}
    short = sorted((id for id in shared if excess[id] < least - slack[id]), key=lambda id: excess[id])
    minus_one = [id for id in shared if abs(excess[id] + 1) <= max(slack[id], NOISE)]
    if len(minus_one) > len(shared) / 2:
        yield _fault("minus_one", series, minus_one, direct)
    elif short:
        yield _fault("below_direct", series, short, direct)


def _ranks_follow_values(ranks: PrintedSeries, by_subject: dict[Subject, PrintedSeries]) -> Iterator[Fault]:
    """Yields a fault for ranks that no reading of the values, within their rounding, gives."""
    series = by_subject.get(replace(ranks.subject, variant=""))
    if series is None or series.figures.keys() != ranks.figures.keys():
        return
    values, wrong = series.values, []
    for sector, rank in ranks.values.items():
        margins = {other: _leeway(series, sector) + _leeway(series, other) for other in values}
        best = 1 + sum(values[other] - values[sector] > margins[other] for other in values)
        worst = len(values) - sum(values[sector] - values[other] > margins[other] for other in values)
        if not best <= rank <= worst:
            wrong.append(sector)
    if wrong:
        yield _fault("ranks", ranks, wrong)


def _exports_add_up(series: PrintedSeries, all_series: Sequence[PrintedSeries]) -> Iterator[Fault]:
    """Yields a fault if a province's interregional exports are not the sum of its flows."""
    parts = [
        other
        for other in all_series
        if other.subject.measure in ("flow", "flow_to_rest") and other.regions[:1] == series.regions
    ]
    if series.subject.measure != "interregional_exports" or len({part.subject.measure for part in parts}) < 2:
        return
    shared = [sector for sector in series.figures if all(sector in part.figures for part in parts)]
    added = {sector: sum(part.values[sector] for part in parts) for sector in shared}
    gaps = {sector: abs(series.values[sector] - added[sector]) for sector in shared}
    broken = [id for id in shared if gaps[id] > sum(_leeway(column, id) for column in (series, *parts))]
    if not broken:
        return
    broken.sort(key=lambda sector: -gaps[sector])
    # The columns that also miss their own totals are the ones at fault.
    worst, suspects = broken[0], [column for column in (series, *parts) if adds_up(column) is False]
    if suspects and series not in suspects:
        for part in suspects:
            implied = series.values[worst] - added[worst] + part.values[worst]
            yield _fault("part", part, broken, series, printed=part.values[worst], implied=implied)
        return
    fault = _fault("parts", series, broken, printed=series.values[worst], added=added[worst])
    yield replace(
        fault,
        also=tuple((column.table, column.indicator) for column in suspects or parts if column is not series),
    )


def _columns_are_distinct(first: PrintedSeries, second: PrintedSeries) -> Iterator[Fault]:
    """Yields a fault if two provinces share several figures to three digits, which is no chance."""
    if first.subject.measure != second.subject.measure or first.regions == second.regions:
        return
    same = [
        sector
        for sector, figure in first.figures.items()
        if second.values.get(sector) == figure.value
        and abs(figure.value) >= THREE_DIGITS * first.rounding(figure)
    ]
    if len(same) >= FEWEST_REPEATS:
        yield _fault("repeated", second, same, first)
