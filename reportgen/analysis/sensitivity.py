"""The same province under every method that its data allows."""

from dataclasses import dataclass

from reportgen.analysis.estimate import Estimate, can_run, estimate
from reportgen.core import linkages
from reportgen.core.arrays import Array
from reportgen.core.indicators import economy_figures
from reportgen.core.methods import METHODS
from reportgen.core.tables import DEFAULT_DELTA
from reportgen.errors import InputError


@dataclass(frozen=True, eq=False)
class MethodRun:
    """The headline results of one method. `own` marks the one that the report uses."""

    method: str
    delta: float | None
    own: bool
    import_share: float
    mean_multiplier: float
    multipliers: Array
    key_sectors: tuple[str, ...]


def across_methods(own: Estimate) -> tuple[MethodRun, ...]:
    """Returns a run of each method that the data allows.

    The others use the default delta, so SFLQ, which would equal FLQ, is left out.
    """
    runs = [] if own.method in METHODS else [_summarised(own, own=True)]
    for name, method in METHODS.items():
        if name == own.method:
            runs.append(_summarised(own, own=True))
        elif not method.delta_by_sector and can_run(name, own.province):
            try:
                other = estimate(own.province, name, DEFAULT_DELTA, own.sectors, own.forward)
            except InputError:
                continue  # a method that fails on this data has no result to show
            runs.append(_summarised(other, own=False))
    return tuple(runs)


def _summarised(run: Estimate, own: bool) -> MethodRun:
    table = run.table
    multipliers = linkages.backward_totals(table)
    key = linkages.key_sectors(table, run.forward, multipliers)
    figures = economy_figures(table, multipliers)
    return MethodRun(
        method=run.method,
        delta=run.delta,
        own=own,
        import_share=figures["import_share"].item(),
        mean_multiplier=figures["mean_multiplier"].item(),
        multipliers=multipliers,
        key_sectors=tuple(sector for sector, is_key in zip(run.ids, key, strict=True) if is_key),
    )
