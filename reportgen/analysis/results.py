"""`sectors.csv`: an estimate's results by sector, with what the draws and the accounts add to them."""

import numpy as np
import pandas as pd

from reportgen.analysis.economy import EconomyInAccounts
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.indicators import sector_results, trade_and_weighted_columns
from reportgen.analysis.jobs import ALL_GROUPS, error_factors, measured_errors
from reportgen.analysis.measures import JOBS
from reportgen.analysis.uncertainty import TOP, Draws, interval
from reportgen.core.arrays import Array, divide

WITH_INTERVALS = ("output", "import_direct", "import_total", "output_multiplier")


def results_by_sector(estimate: Estimate, draws: Draws, economy: EconomyInAccounts) -> pd.DataFrame:
    """Returns the table. Its columns stand in the order in which releases added them, so that none moves."""
    results = sector_results(estimate)
    columns = {
        "key_frequency": draws.key_frequency,
        "top_import_frequency": draws.frequency_in_top("import_total", TOP),
    }
    for name in WITH_INTERVALS:
        columns[f"{name}_lower"], columns[f"{name}_upper"] = interval(
            results[name].to_numpy(), draws.sectors[name]
        )
    results = results.assign(
        **columns, key_probability=draws.key_probability, **trade_and_weighted_columns(estimate)
    )

    added = [JOBS] if estimate.jobs_are_modelled else []
    added += [id for id, measure in estimate.measures.items() if measure.name]
    last = [
        name for id in added for name in results if name in (id, f"{id}_multiplier", f"{id}_multiplier_type2")
    ]
    return results[[*results.columns.drop(last), *last]].assign(
        value_added_share=economy.shares,
        national_value_added_share=economy.national_shares,
        **_job_ranges(estimate, results),
        given_by_user=_given_by_user(estimate),
    )


def _job_ranges(estimate: Estimate, results: pd.DataFrame) -> dict[str, Array]:
    """Returns the ends of the ranges of jobs. A multiplier's has the errors of jobs and of the table."""
    if JOBS not in results:
        return {}
    of_jobs = np.log(error_factors(estimate.sectors, estimate.province))
    # New output is kept near the nation's jobs per unit, and so escapes the worst errors of the count.
    of_new_jobs = np.minimum(of_jobs, np.log(measured_errors()[ALL_GROUPS]["factor_for_activity"]))
    width = divide(results["output_multiplier_upper"], results["output_multiplier_lower"], otherwise=1)
    errors = {JOBS: of_jobs, f"{JOBS}_multiplier": np.hypot(of_new_jobs, np.log(width) / 2)}
    ranges: dict[str, Array] = {}
    for name, error in errors.items():
        ranges[f"{name}_lower"] = results[name].to_numpy() / np.exp(error)
        ranges[f"{name}_upper"] = results[name].to_numpy() * np.exp(error)
    return ranges


def _given_by_user(estimate: Estimate) -> list[str]:
    """Returns, for each sector, the names of those of its columns that hold the user's own trade figures."""
    columns = {"known_exports": "exports", "known_imports": "imports", "local_share": "self_sufficiency"}
    given = {
        line.sector.activities: " ".join(columns[name] for name in line.known_trade.given)
        for line in estimate.province.lines
        if line.known_trade and estimate.given_trade
    }
    return [given.get(sector.activities, "") for sector in estimate.sectors]
