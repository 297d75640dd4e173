"""Scores the model of jobs against the household survey's workers, and writes analysis/job_error.csv.

    python benchmarks/fit_jobs.py FOLDER_WITH_workers.csv

The model has one fitted parameter, the power of output. Each province is scored with the power that fits
the other thirty best. It also prints, by activity, how well the provinces' estimated output places workers.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import estimate
from reportgen.analysis.jobs import ALL_GROUPS, GROUPS, MEASURED_FILE, modelled_workers
from reportgen.core.model_error import COVERAGE
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.province.folder import load_province
from reportgen.resources import SHIPPED_PROVINCES

POWERS = [tenths / 10 for tenths in range(11)]
LEAST_SAMPLE = 30  # sampled workers in a cell whose error counts towards the ranges


def as_shares(workers):
    """Each column's workers as the provinces' shares. The survey's levels are not comparable."""
    return (workers / workers.sum()).fillna(0)


def misplaced(modelled, surveyed):
    """By column: the share of workers who are in the wrong province."""
    return (as_shares(modelled) - as_shares(surveyed)).abs().sum() / 2


def factor(modelled, surveyed, sample):
    """The factor within which the model holds for nine workers in ten, among cells with enough sample."""
    usable = ((sample >= LEAST_SAMPLE) & (modelled > 0)).to_numpy()
    errors = np.abs(np.log(as_shares(modelled).to_numpy()[usable] / as_shares(surveyed).to_numpy()[usable]))
    # Each province counts alike, so that small ones get honest ranges too.
    weights = surveyed.div(surveyed.sum(axis=1), axis=0).to_numpy()[usable]
    return float(np.exp(np.quantile(errors, COVERAGE, weights=weights, method="inverted_cdf")))


def by_activity(runs, surveyed, ids, census):
    """The per cent of each activity's workers who are misplaced, if they follow its output or population."""
    output = pd.DataFrame({slug: run.detail.output for slug, run in runs.items()}, index=ids).T
    guides = {
        "by_output": pd.DataFrame({cell: output[cell.split("+")].sum(axis=1) for cell in surveyed}),
        "by_population": pd.DataFrame(dict.fromkeys(surveyed, census)),
    }
    return pd.DataFrame({name: 100 * misplaced(guide, surveyed) for name, guide in guides.items()}).round()


def main(folder):
    runs = {one.slug: estimate(load_province(SHIPPED_PROVINCES / one.slug)) for one in PROVINCES}
    national = runs["qom"].province.national
    ids = [activity.id for activity in national.activities]
    survey = pd.read_csv(folder / "workers.csv").query("activities != 'unassigned'")
    surveyed, sample = (
        survey.pivot_table(name, "slug", "activities").reindex(list(runs)).fillna(0)
        for name in ("workers", "sample_workers")
    )
    section = {cell: national.sections[ids.index(cell.split("+")[0])] for cell in surveyed}
    group = pd.Series(
        {cell: next(g for g, held in GROUPS.items() if s in held) for cell, s in section.items()}
    )

    def modelled(power):
        rows = {slug: modelled_workers(run.province, run.detail.output, power) for slug, run in runs.items()}
        workers = pd.DataFrame(rows, index=ids).T
        # A cell that only repeats two finer ones would count their workers twice.
        repeats = [cell for cell in surveyed if "+" in cell and cell.split("+")[0] in surveyed]
        return pd.DataFrame(
            {cell: workers[cell.split("+")].sum(axis=1) * (cell not in repeats) for cell in surveyed}
        )

    def by_group(workers):
        return workers.T.groupby(group).sum().T[list(GROUPS)]

    def best_power(provinces):
        known = surveyed.loc[provinces]
        return min(POWERS, key=lambda power: misplaced(tried[power].loc[provinces], known) @ known.sum())

    tried = {power: modelled(power) for power in POWERS}
    chosen = {slug: best_power([other for other in runs if other != slug]) for slug in runs}
    left_out = pd.DataFrame({slug: tried[power].loc[slug] for slug, power in chosen.items()}).T
    census = pd.Series({slug: run.province.profile.census_share for slug, run in runs.items()})
    people = pd.DataFrame(dict.fromkeys(GROUPS, census))
    cells = {name: group.index[group == name] for name in GROUPS} | {ALL_GROUPS: group.index}
    groups = {name: [name] for name in GROUPS} | {ALL_GROUPS: list(GROUPS)}
    ours, theirs, sampled = by_group(left_out), by_group(surveyed), by_group(sample)

    def mean_misplaced(workers, names):
        return np.average(misplaced(workers, theirs)[names], weights=theirs.sum()[names])

    scores = pd.DataFrame(
        {
            "group": name,
            "misplaced": mean_misplaced(ours, names),
            "misplaced_by_population": mean_misplaced(people, names),
            "factor_for_group": factor(ours[names], theirs[names], sampled[names]),
            "factor_for_activity": factor(*(each[cells[name]] for each in (left_out, surveyed, sample))),
        }
        for name, names in groups.items()
    ).round(3)
    scores.to_csv(MEASURED_FILE, index=False, lineterminator="\n")
    print(f"Power on all provinces: {best_power(list(runs))}; left out: {sorted({*chosen.values()})}")
    print(scores.to_string(index=False))
    print(by_activity(runs, surveyed, ids, census).to_string())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
