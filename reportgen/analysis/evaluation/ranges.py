"""Whether the default method's ranges hold the truth as often as they claim."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.evaluation.known import KnownTables, output_multipliers
from reportgen.analysis.evaluation.scores import multiplier_errors
from reportgen.core.arrays import Array, Mask, by_column, divide
from reportgen.core.auto import FITTED, Pull, auto
from reportgen.core.linkages import backward_totals, key_sectors
from reportgen.core.model_error import LIKELY, MEASURED, RANGE_ENDS, Spread, disturb
from reportgen.core.origins import with_origins
from reportgen.core.sections import AGRICULTURE, CONSTRUCTION, EXTRACTION, MANUFACTURING, SERVICES, UTILITIES
from reportgen.core.tables import Region, RegionalTable, Settings

DRAWS = 400
CELLS_PER_BATCH = 2_000_000
BROAD_LINES = (AGRICULTURE, EXTRACTION, MANUFACTURING, UTILITIES, CONSTRUCTION, SERVICES)
ROUNDING = 1e-9  # a truth this near to a range is inside it


@dataclass(frozen=True, eq=False)
class RangeTrial:
    """The default method's tables beside the true ones, on the sectors of the accounts that it was given."""

    accounts: str  # "value added", "output", "broad", or a name in TRADE_GIVEN
    known: KnownTables
    table: RegionalTable
    knows_value_added: bool = False

    @cached_property
    def multiplier_errors(self) -> Array:
        return multiplier_errors(self.known, self.table.local_coefficients)


@dataclass(frozen=True)
class RangeScore:
    """How one trial did, in fractions. A coverage is the share of true values inside their ranges."""

    accounts: str
    cases: int  # sectors present, over all regions
    multiplier_error: float
    multiplier_bias: float
    multiplier_coverage: float
    multiplier_width: float  # over the estimate
    import_coverage: float | None  # each sector's imported inputs per unit of output
    import_width: float | None  # in units of output
    import_share_coverage: float | None  # the imported share of all a region's inputs
    import_share_width: float | None
    key_true: int
    key_likely: int  # sectors with a key probability of LIKELY or more
    key_likely_true: int


def trials(known: KnownTables, pull: Pull = FITTED) -> list[RangeTrial]:
    """The trials of `auto`: given value added, output alone, a few broad lines alone, and then trade."""
    nation = known.nation

    def table(region: Region) -> RegionalTable:
        return with_origins(nation, auto(nation, region, Settings(), pull))

    tried = []
    if known.value_added is not None:
        tried.append(RangeTrial("value added", known, table(known.region(True)), knows_value_added=True))
    tried.append(RangeTrial("output", known, table(known.region(False))))
    lines = np.array([nation.within(line) for line in BROAD_LINES], dtype=float)
    lines = lines[lines.any(1)]
    if 0 < len(lines) < len(known.sectors):
        shares = divide(known.region(False).output @ lines.T, lines @ nation.output)
        summed = table(Region(shares @ lines * nation.output)).aggregated(lines)
        tried.append(RangeTrial("broad", known.aggregated(lines), summed))
    for name, given in known.trade_cases.items():
        with_trade = table(known.region(True, given))
        tried.append(RangeTrial(name, known, with_trade, knows_value_added=known.value_added is not None))
    return tried


def score_ranges(trial: RangeTrial, spread: Spread = MEASURED) -> RangeScore:
    """The trial's errors, and how often the ranges that this spread gives hold the truth."""
    known, present = trial.known, trial.known.present
    drawn = _draw(trial, spread)
    estimated = output_multipliers(trial.table.local_coefficients)
    multiplier_coverage, multiplier_width = _coverage_and_width(
        drawn["multipliers"] / by_column(estimated), known.multipliers / estimated, present
    )
    import_coverage = import_width = share_coverage = share_width = None
    if known.imported_inputs is not None:
        true_rates = divide(known.imported_inputs, known.output)
        import_coverage, import_width = _coverage_and_width(drawn["import_rates"], true_rates, present)
        imported = known.imported_inputs.sum(-1, keepdims=True)
        true_share = divide(imported, imported + known.local_flows.sum((-1, -2))[:, None])
        every_region = np.ones(imported.shape, dtype=bool)
        share_coverage, share_width = _coverage_and_width(drawn["import_share"], true_share, every_region)
    likely = drawn["key"].mean(-2) >= LIKELY
    return RangeScore(
        accounts=trial.accounts,
        cases=int(present.sum()),
        multiplier_error=float(np.abs(trial.multiplier_errors).mean()),
        multiplier_bias=float(trial.multiplier_errors.mean()),
        multiplier_coverage=multiplier_coverage,
        multiplier_width=multiplier_width,
        import_coverage=import_coverage,
        import_width=import_width,
        import_share_coverage=share_coverage,
        import_share_width=share_width,
        key_true=int(known.key_sectors.sum()),
        key_likely=int(likely.sum()),
        key_likely_true=int((likely & known.key_sectors).sum()),
    )


def _draw(trial: RangeTrial, spread: Spread) -> dict[str, Array]:
    """What is scored, as regions x draws x sectors. The region's import share has one column."""
    table, random = trial.table, np.random.default_rng(0)
    unlisted_rates = by_column(divide(table.unlisted, table.output))
    batch_count = min(1 + DRAWS * table.output.size // CELLS_PER_BATCH, DRAWS)
    batches = []
    for batch in np.array_split(np.arange(DRAWS), batch_count):
        drawn = disturb(table, len(batch), random, trial.knows_value_added, spread)
        multipliers, import_rates = backward_totals(drawn), drawn.imported_input_rates + unlisted_rates
        imported = (import_rates * drawn.output).sum(-1, keepdims=True)
        local = (drawn.local_input_rates * drawn.output).sum(-1, keepdims=True)
        batches.append(
            {
                "multipliers": multipliers,
                "import_rates": import_rates,
                "import_share": divide(imported, imported + local),
                "key": key_sectors(drawn, "ghosh", multipliers).astype(float),
            }
        )
    return {name: np.concatenate([batch[name] for batch in batches], axis=-2) for name in batches[0]}


def _coverage_and_width(draws: Array, truth: Array, counted: Mask) -> tuple[float, float]:
    """How often the counted ranges hold the truth, and their mean width."""
    low, high = np.quantile(draws, RANGE_ENDS, axis=-2)
    is_inside = (low - ROUNDING <= truth) & (truth <= high + ROUNDING)
    return float(is_inside[counted].mean()), float((high - low)[counted].mean())
