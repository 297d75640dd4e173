"""Fits `auto` and the size of its errors, and scores both with each data set left out.

    python benchmarks/fit_auto.py DIR [--out reportgen/analysis/evaluation/left-out.csv]

DIR is a folder of data sets, as for `reportgen evaluate`. docs/accuracy.md explains the figures.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares, minimize_scalar

from reportgen.analysis.evaluation.export import ranges_csv
from reportgen.analysis.evaluation.known import KnownTables, TradeGiven
from reportgen.analysis.evaluation.ranges import RangeTrial, score_ranges, trials
from reportgen.analysis.evaluation.reading import read_data_sets
from reportgen.analysis.evaluation.scores import multiplier_errors
from reportgen.core.arrays import Array, divide
from reportgen.core.auto import FITTED, Pull, auto
from reportgen.core.model_error import COVERAGE, MEASURED, Spread
from reportgen.core.mrio.linked import wanted
from reportgen.core.origins import with_origins
from reportgen.core.tables import Settings

# The data sets that are fitted to. Any other, such as China, is only scored.
# One region says less than many; the EU's regions are countries; Canada's cells are constructed.
WEIGHTS = {
    "indonesia_2016": 1,
    "japan_2000": 1,
    "scotland_2019": 0.6,
    "eu27_2007": 0.6,
    "canada_2021_constructed": 0.3,
}
# Constructed cells flatter every method, so they say nothing of the size of its errors.
CONSTRUCTED = "constructed"
FIGURES_GIVEN = (("exports", "imports"), ("exports",), ("imports",), ("local_share",))
TINY = 1e-4  # stands in for zero in a logarithm
SMOOTHING = 0.02  # errors count by their size, and below this by their square

DataSets = tuple[KnownTables, ...]


def errors(known: KnownTables, pull: Pull) -> Array:
    """The errors of multipliers, with value added known."""
    return multiplier_errors(
        known, auto(known.nation, known.region(True), Settings(), pull).local_coefficients
    )


def trade_error(known: KnownTables, pull: Pull) -> float:
    """Of purchases from other regions, by product: absolute errors over the true total, region by region."""
    assert known.bought_from_regions is not None
    table = with_origins(known.nation, auto(known.nation, known.region(True), Settings(), pull))
    true = known.bought_from_regions * known.to_national
    return float((np.abs(wanted(table) - true).sum(-1) / true.sum(-1)).mean())


@cache
def fit_pull(data_sets: DataSets) -> Pull:
    """Three parameters by the multipliers. Final users hardly touch those, so theirs is fitted to trade."""

    def residuals(logs: Array) -> Array:
        pull = Pull(*np.exp(logs), final_users=1)
        each = [(errors(known, pull), WEIGHTS[known.name]) for known in data_sets]
        return np.concatenate([e / (e**2 + SMOOTHING**2) ** 0.25 * (w / len(e)) ** 0.5 for e, w in each])

    firms = np.exp(least_squares(residuals, np.log([0.5, 2, 0.3]), ftol=1e-5).x).round(2).tolist()
    with_trade = [known for known in data_sets if known.bought_from_regions is not None]

    def loss(final_users: float) -> float:
        return sum(WEIGHTS[k.name] * trade_error(k, Pull(*firms, final_users)) for k in with_trade)

    return Pull(*firms, round(float(minimize_scalar(loss, bounds=(0, 2), options={"xatol": 0.005}).x), 2))


def local_share_gaps(trial: RangeTrial) -> tuple[Array, Array]:
    """Errors of the local share of inputs: each region's, and what is left for each of its sectors."""
    known, table = trial.known, trial.table
    assert known.imported_inputs is not None
    true_local, local = known.local_flows.sum(-2), table.local_flows.sum(-2)
    true_inputs, inputs = true_local + known.imported_inputs, table.flows.sum(-2) + table.unlisted
    overall = gap(true_local.sum(-1) / true_inputs.sum(-1), local.sum(-1) / inputs.sum(-1))
    by_sector = gap(divide(true_local, true_inputs), divide(local, inputs))
    return overall, (by_sector - overall[:, None])[known.present]


def seller_bound(trial: RangeTrial) -> float:
    """The bound of products' weights. Each counts by its sales, since the many tiny ones move nothing."""
    true, estimated = (
        flows.sum(-1) / flows.sum((-1, -2))[:, None]
        for flows in (trial.known.local_flows, trial.table.local_flows)
    )
    weights = np.maximum(estimated, 0)
    return float(np.quantile(np.abs(gap(true, estimated)), COVERAGE, weights=weights, method="inverted_cdf"))


def inputs_bound(informed: RangeTrial, uninformed: RangeTrial) -> float:
    """What not knowing value added adds to the error of local inputs per unit of output."""
    true, present = informed.known.coefficients.sum(-2), informed.known.present
    less, more = (
        bound(gap(true, t.table.local_coefficients.sum(-2))[present]) for t in (informed, uninformed)
    )
    return max(more**2 - less**2, 0) ** 0.5


def gap(true: Array, estimated: Array) -> Array:
    """The error, in logs."""
    return np.log(np.maximum(true, TINY) / np.maximum(estimated, TINY))


def bound(gaps: Array) -> float:
    """What nine errors in ten stay within."""
    return float(np.quantile(np.abs(gaps), COVERAGE))


def trade_bounds(trial: RangeTrial) -> Array:
    """The bounds of the region's, the buyers' and the sellers' errors."""
    return np.array([*map(bound, local_share_gaps(trial)), seller_bound(trial)])


def left_by_known_trade(known: KnownTables, pull: Pull) -> Array:
    """The part of those bounds that is left with all trade known: the mean over the ways to know it."""

    def bounds(given: TradeGiven | None) -> Array:
        table = auto(known.nation, known.region(True, given), Settings(), pull)
        return trade_bounds(RangeTrial("", known, table))

    told = [bounds(TradeGiven(figures, goods_only=False)) for figures in FIGURES_GIVEN]
    return np.mean(told, axis=0) / bounds(None)


@cache
def fit_spread(data_sets: DataSets) -> Spread:
    """The size of errors, from those on each data set of a fit that has not seen it."""
    bounds, left = [], []
    for known in data_sets:
        if CONSTRUCTED in known.name:
            continue
        pull = fit_pull(without(known, data_sets))
        given = {trial.accounts: trial for trial in trials(known, pull)}
        bounds.append(
            [*trade_bounds(given["value added"]), inputs_bound(given["value added"], given["output"])]
        )
        if known.trade_cases:
            left.append(left_by_known_trade(known, pull))
    # Countries differ most in their level of trade, and a new one may be like any: take the widest.
    region, (buyer, seller, inputs) = np.max(bounds, axis=0)[0], np.mean(bounds, axis=0)[1:]
    # Few countries record trade, so take the one where knowing it helps least.
    return Spread(*np.round([region, buyer, seller, inputs, *np.max(left, axis=0)], 2).tolist())


def without(known: KnownTables, data_sets: Sequence[KnownTables]) -> DataSets:
    return tuple(other for other in data_sets if other is not known)


def summary(values: Array) -> str:
    """The mean absolute error and, in brackets, the bias, in per cent."""
    return f"{100 * np.abs(values).mean():.1f} ({100 * values.mean():+.1f})"


def show_robustness(known: KnownTables, pull: Pull) -> None:
    """Prints the errors without ISIC sections, on a coarser national table, and of trade by product."""
    bare = replace(known, nation=replace(known.nation, sections=None))
    print(f"  without ISIC sections: {summary(errors(bare, pull))}")
    sections = np.array(known.nation.sections)
    merged = known.aggregated((np.unique(sections)[:, None] == sections).astype(float))
    print(f"  national table merged to {len(merged.sectors)} sectors: {summary(errors(merged, pull))}")
    if known.bought_from_regions is not None:
        print(f"  purchases from other regions, by product: {100 * trade_error(known, pull):.0f}")


def main(folder: Path, out: Path | None) -> None:
    scored = read_data_sets(folder)
    data_sets = tuple(known for known in scored if known.name in WEIGHTS)
    if missing := set(WEIGHTS) - {known.name for known in data_sets}:
        raise SystemExit(f"{folder} lacks data sets that the fit needs: {', '.join(sorted(missing))}.")
    print(f"Fitted:  {fit_pull(data_sets)} {fit_spread(data_sets)}\nShipped: {FITTED} {MEASURED}")
    scores = []
    for known in scored:
        pull, spread = fit_pull(without(known, data_sets)), fit_spread(without(known, data_sets))
        print(f"{known.name} left out: {pull} {spread}")
        show_robustness(known, pull)
        scores.append((known, [score_ranges(trial, spread) for trial in trials(known, pull)]))
    table = ranges_csv(scores)
    print(table.decode("utf-8-sig"))
    if out:
        out.write_bytes(table)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--out", type=Path)
    main(**vars(parser.parse_args()))
