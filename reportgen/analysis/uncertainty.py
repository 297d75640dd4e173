"""How far results may be from the truth: draws over the accounts' ranges and the model's measured error."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.estimate import Estimate, can_run, explained
from reportgen.core.arrays import Array, Mask, by_row
from reportgen.core.indicators import economy_figures, ranked_measures
from reportgen.core.linkages import is_key
from reportgen.core.location_quotients import simple_quotients
from reportgen.core.methods import BEST, METHODS, SURVEY
from reportgen.core.model_error import NO_ERROR, RANGE_ENDS, Disturbed, disturb
from reportgen.core.tables import Region

TOP = 5  # the places that `top_import_frequency` counts
# A finding survives if it holds in at least this share of the draws.
SURVIVES = 2 / 3
CELLS_PER_BATCH = 500_000
# A table is dear and its disturbances are cheap, so several draws share each variant of the accounts.
CELLS_IN_VARIANTS = 1_000_000
FEWEST_VARIANTS, MOST_VARIANTS = 12, 250
ROUNDING = 1e-4  # the draws sum rounds of purchases only so far


@dataclass(frozen=True)
class Figure:
    """The estimate itself, its interval, and the median of the draws."""

    value: float
    low: float
    high: float
    median: float

    @classmethod
    def of(cls, value: float, draws: Array) -> "Figure":
        low, high = interval(value, draws)
        return cls(float(value), float(low), float(high), float(np.median(draws)))


@dataclass(frozen=True, eq=False)
class Draws:
    """The results of many tables that the true one might be."""

    methods: tuple[str, ...]  # besides the estimate's own settings
    sectors: dict[str, Array]  # measure -> draws x sectors
    economy: dict[str, Array]  # headline figure -> draws
    by_best_method: Mask  # the draws whose error has been measured

    @property
    def count(self) -> int:
        return len(self.by_best_method)

    @cached_property
    def _key(self) -> Mask:
        return is_key(self.sectors["backward"], self.sectors["forward"])

    @property
    def key_frequency(self) -> Array:
        """The share of all draws in which each sector is key."""
        return self._key.mean(0)

    @property
    def key_probability(self) -> Array:
        """The same among the draws around the best method."""
        return self._key[self.by_best_method].mean(0)

    def frequency_in_top(self, measure: str, places: int, among: Mask | None = None) -> Array:
        """Returns how often each sector is in the first places. Ties share the better one; zero has none."""
        values = self.sectors[measure] if among is None else self.sectors[measure] * among
        cutoff = np.sort(values, axis=-1)[:, -min(places, values.shape[-1])]
        return ((values >= by_row(cutoff)) & (values > 0)).mean(0)


def interval(value: float | Array, draws: Array) -> tuple[Array, Array]:
    """Returns the low and high ends of a range. An end within rounding of `value` is set to it."""
    ends = np.quantile(draws, RANGE_ENDS, axis=0)
    low, high = np.where(np.isclose(ends, value, rtol=ROUNDING, atol=0), value, ends)
    return low, high


def draw(estimate: Estimate) -> Draws:
    """Returns the results of many plausible tables around the estimate.

    Under a textbook method, half of the draws are around `auto`, whose error has been measured.
    """
    random = np.random.default_rng(estimate.province.config.uncertainty.seed)
    if estimate.method == SURVEY:  # no model stands between it and the truth
        exact = disturb(estimate.table, 1, random, knows_value_added=True, spread=NO_ERROR)
        return _joined((), [_results(exact, 1, estimate, by_best_method=True)])
    others = _other_methods(estimate)
    counts = _draw_counts(estimate.province.config.uncertainty.draws, len(others))
    batches = []
    for other, count in zip([None, *others], counts, strict=True):
        method = other or estimate.method
        with explained(f"{estimate.province.folder}: draws with {method!r}", estimate.sectors):
            for drawn in _disturbed(estimate, other, count, random):
                batches.append(_results(drawn, count, estimate, by_best_method=method == BEST))
                count -= batches[-1].count
    return _joined(others, batches)


def _other_methods(estimate: Estimate) -> tuple[str, ...]:
    """Returns the methods drawn around besides the estimate: `auto`, and any that the config names.

    The estimate's own method is among them only if it has a delta, which is then drawn too.
    """
    named = dict.fromkeys([BEST, *estimate.province.config.uncertainty.methods])
    return tuple(
        name
        for name in named
        if (name != estimate.method or METHODS[name].uses_delta) and can_run(name, estimate.province)
    )


def _draw_counts(total: int, other_methods: int) -> list[int]:
    """Returns how many draws each method gets: the estimate's own half, and the others the rest."""
    if not other_methods:
        return [total]
    own = total // 2
    return [own, *(len(part) for part in np.array_split(range(total - own), other_methods))]


def _disturbed(
    estimate: Estimate, other_method: str | None, count: int, random: np.random.Generator
) -> Iterator[Disturbed]:
    """Yields at least `count` draws, in batches: variants of the accounts, each disturbed several times."""
    method, accounts = other_method or estimate.method, estimate.accounts
    draws_delta = other_method is not None and METHODS[method].uses_delta
    knows_value_added = estimate.region.value_added is not None
    if not draws_delta and np.array_equal(accounts.shares_low, accounts.shares_high):
        table = estimate.table if other_method is None else estimate.rerun(method)
        yield disturb(table, count, random, knows_value_added)
        return
    sectors = estimate.province.national.activities if METHODS[method].at_full_detail else estimate.sectors
    cells = len(sectors) ** 2
    affordable = min(count, MOST_VARIANTS, max(CELLS_IN_VARIANTS // cells, FEWEST_VARIANTS))
    draws_of_each = math.ceil(count / affordable)
    variants = math.ceil(count / draws_of_each)
    shares = _draw_shares(accounts, variants, random)
    deltas = random.uniform(*estimate.province.config.uncertainty.delta, size=(variants, 1))
    batches = min(1 + variants * cells // CELLS_PER_BATCH, variants)
    for batch in np.array_split(np.arange(variants), batches):
        settings = replace(estimate.settings, delta=deltas[batch]) if draws_delta else estimate.settings
        tables = estimate.rerun(method, shares[batch], settings)
        yield disturb(tables, draws_of_each, random, knows_value_added)


def _draw_shares(accounts: Accounts, count: int, random: np.random.Generator) -> Array:
    """Returns variants x lines: shares of national output from within each line's range.

    The stated output is the median and the likeliest value, and the chance falls to zero at each end.
    Each line takes evenly spaced quantiles, in an order of its own.
    """
    quantiles = (np.arange(count) + 0.5) / count
    # From -1 at the low end of a range, through 0 at the stated output, to 1 at the high end.
    side = random.permuted(np.tile((2 * quantiles - 1)[:, None], len(accounts.shares)), axis=0)
    end = np.where(side < 0, accounts.shares_low, accounts.shares_high)
    way_to_end = 1 - np.sqrt(1 - np.abs(side))  # the quantile of a triangular distribution
    return accounts.shares + (end - accounts.shares) * way_to_end


def _results(drawn: Disturbed, most: int, estimate: Estimate, by_best_method: bool) -> Draws:
    """Returns the indicators of a batch's first `most` draws."""
    measures = ranked_measures(drawn, estimate.forward)
    measures["slq"] = simple_quotients(estimate.nation, Region(drawn.output))
    figures = economy_figures(drawn, measures["output_multiplier"])
    sectors = {name: values.reshape(-1, len(estimate.ids))[:most] for name, values in measures.items()}
    economy = {name: values.ravel()[:most] for name, values in figures.items()}
    return Draws((), sectors, economy, np.full(len(economy["output"]), by_best_method))


def _joined(methods: tuple[str, ...], batches: Sequence[Draws]) -> Draws:
    first = batches[0]
    return Draws(
        methods,
        {name: np.concatenate([batch.sectors[name] for batch in batches]) for name in first.sectors},
        {name: np.concatenate([batch.economy[name] for batch in batches]) for name in first.economy},
        np.concatenate([batch.by_best_method for batch in batches]),
    )
