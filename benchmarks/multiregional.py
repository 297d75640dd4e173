"""Multipliers, both linkages and import dependence on a 31 x 89 table, against pymrio.

    python benchmarks/multiregional.py

There are two tables: that of `trade`, on the shipped national one split by seeded synthetic shares; and
that of `trade --all`, on the shipped provinces. Each side starts from the table in its own form, and the
best of several runs counts. Exits with 1 if a target is missed.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pymrio

from reportgen.analysis.country import whole_country
from reportgen.analysis.national import nation_by
from reportgen.core.arrays import Array
from reportgen.core.mrio.interregional import multiregional_table
from reportgen.core.mrio.linked import LinkedTable
from reportgen.core.mrio.multiregional import MultiRegionalTable, indicators, spillovers
from reportgen.core.tables import Nation, Region, Settings
from reportgen.inputs.model import Sector
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.locate import provinces_in
from reportgen.resources import SHIPPED_PROVINCES

REGIONS = 31  # the last is the rest of the nation
RUNS = 3
TARGET_RATIO = 6
TARGET_BYTES = 1e9
Result = TypeVar("Result")
Table = MultiRegionalTable | LinkedTable


def shipped_nation() -> Nation:
    national = load_province(provinces_in(SHIPPED_PROVINCES)[0]).national
    return nation_by([Sector(each.id, each.name, (each.id,)) for each in national.activities], national)


def synthetic_regions(nation: Nation) -> list[Region]:
    """Unequal in size, and specialised."""
    random = np.random.default_rng(0)
    weights = random.lognormal(size=(REGIONS, 1)) * random.lognormal(size=(REGIONS, len(nation.output)))
    return [Region(share * nation.output) for share in (weights / weights.sum(0))[:-1]]


def fresh(table: Table) -> Table:
    """A copy, so that nothing cached is reused."""
    return (
        replace(table, regions=replace(table.regions)) if isinstance(table, LinkedTable) else replace(table)
    )


def with_reportgen(table: Table) -> Array:
    figures = indicators(fresh(table))
    parts = (figures.multipliers, figures.forward, figures.import_direct, figures.import_total)
    return np.stack([part.ravel() for part in parts])


def with_pymrio(flows: Array, foreign_inputs: Array, output: Array) -> Array:
    """pymrio at its fastest: bare arrays, and Ghosh's inverse from Leontief's."""
    leontief = pymrio.calc_L(pymrio.calc_A(flows, output))
    ghosh = pymrio.calc_G(None, L=leontief, x=output)
    direct = pymrio.calc_S(foreign_inputs, output)
    return np.stack([leontief.sum(0), ghosh.sum(1), direct[0], pymrio.calc_M(direct, leontief)[0]])


def measure(label: str, work: Callable[[], Result]) -> tuple[Result, float, int]:
    """The result, the least time, and the peak of allocated bytes. Tracing is slow, so it runs apart."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    result = work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{label:<34}{1000 * min(times):>9.1f} ms{peak / 1e6:>9.1f} MB")
    return result, min(times), peak


def process_peak() -> str:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        return "not measured on Windows"
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB"


def against_pymrio(title: str, estimated: Callable[[], Table]) -> bool:
    """Prints both timings, checks that the numbers agree, and returns whether the targets are met."""
    regions, sectors = estimated().output.shape
    print(f"\n{f'{title}: {regions} x {sectors}':<34}{'time':>12}{'peak':>12}")
    table, building, _ = measure("reportgen, estimating the table", estimated)
    ours, our_time, our_peak = measure("reportgen, indicators", lambda: with_reportgen(table))
    measure("reportgen, spillovers", lambda: spillovers(fresh(table)))

    dense = table.flows(), table.foreign_inputs().sum(1).reshape(1, -1), table.output.ravel()
    theirs, their_time, _ = measure(f"pymrio {pymrio.__version__}, indicators", lambda: with_pymrio(*dense))
    # pymrio gives a sector that a region lacks a multiplier of 1, and reportgen 0.
    present = table.output.ravel() > 0
    ours, theirs = ours[:, present], theirs[:, present]
    np.testing.assert_allclose(ours, theirs, rtol=1e-10, atol=1e-12)

    ratio = their_time / our_time
    print(f"The same numbers (largest gap {np.abs(ours - theirs).max():.0e}), {ratio:.0f} times as fast.")
    print(
        f"Counting the table's estimation against reportgen: {their_time / (our_time + building):.1f} times."
    )
    return ratio >= TARGET_RATIO and our_peak < TARGET_BYTES


def main() -> int:
    nation = shipped_nation()
    regions = synthetic_regions(nation)
    start = time.process_time()
    country = whole_country()[0]
    spillovers(country.model)
    print(f"Reading the provinces and solving the national model: {time.process_time() - start:.2f} s")
    print(f"Peak of the whole process before pymrio runs: {process_peak()}")
    met = [
        against_pymrio("trade", lambda: multiregional_table(nation, regions, Settings())),
        against_pymrio("trade --all", lambda: replace(country).model),
    ]
    print(f"\nPeak of the whole process after: {process_peak()}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
