"""Jobs by activity: the user's own count, or else a model for a province of Iran.

The model starts from the province's number of workers in agriculture, industry and services. Builders and
utility workers live where people do, whatever the province's factories make. The other workers of each
sector are shared among its activities by `core.jobs`.
"""

from pathlib import Path

import numpy as np

from reportgen.analysis.national import membership, nation_by_activity
from reportgen.cache import cached
from reportgen.core.arrays import Array, divide
from reportgen.core.jobs import OUTPUT_POWER, marginal_rates, workers_by_activity
from reportgen.core.sections import AGRICULTURE, CONSTRUCTION, EXTRACTION, MANUFACTURING, SERVICES, UTILITIES
from reportgen.errors import InputError
from reportgen.inputs import statistics
from reportgen.inputs.grouping import SectorIndex, parse_activities
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.sheets.records import read_records

# The groups of ISIC sections for which the model's error has been measured.
GROUPS = {
    "farming": AGRICULTURE,
    "mining": EXTRACTION,
    "manufacturing": MANUFACTURING,
    "utilities": UTILITIES,
    "construction": CONSTRUCTION,
    "services": SERVICES,
}
ALL_GROUPS = "all"
MEASURED_FILE = Path(__file__).with_name("job_error.csv")  # benchmarks/fit_jobs.py writes it
# A sector with this much of a group's workers has the group's error, and a smaller one that of an activity.
MOST_OF_GROUP = 2 / 3


def has_modelled_jobs(province: Province) -> bool:
    """Whether jobs come from the model, because the accounts give none."""
    return province.lines[0].employment is None and _knows_the_nations_jobs(province)


def jobs_and_rates(province: Province, output: Array) -> tuple[Array, Array] | None:
    """Returns each activity's workers, and its jobs per unit of new output. None where nothing is known."""
    national = province.national
    national_rates = (
        divide(national_jobs(national), national.output) if _knows_the_nations_jobs(province) else None
    )
    if province.lines[0].employment is not None:
        counts = np.array([line.employment for line in province.lines])
        return shared_within_lines(province, counts, output, national_rates)
    if national_rates is None:
        return None
    workers = modelled_workers(province, output)
    return workers, marginal_rates(workers, output, national_rates)


def shared_within_lines(
    province: Province, by_line: Array, output: Array, usual_rates: Array | None = None
) -> tuple[Array, Array]:
    """Returns figures given by line as amounts by activity, and as rates per unit of output.

    A line's activities differ as their `usual_rates` do, which also serve a line that has no output.
    """
    holds = membership([line.sector for line in province.lines], province.national)
    if usual_rates is None:
        rates = divide(by_line, holds @ output) @ holds
        return rates * output, rates
    # A line whose activities usually employ nobody, such as housing, is shared by output.
    line_has_rates = holds @ (usual_rates * output) > 0
    weights = np.where(line_has_rates @ holds > 0, usual_rates, 1)
    rates = weights * (divide(by_line, holds @ (weights * output)) @ holds)
    line_output = (holds @ output) @ holds
    return rates * output, np.where(line_output > 0, rates, usual_rates)


def modelled_workers(province: Province, output: Array, power: float = OUTPUT_POWER) -> Array:
    """Returns the workers in each national activity, for a province of Iran with this output."""
    profile, national = province.profile, province.national
    assert profile is not None
    nation, in_nation = nation_by_activity(national), national_jobs(national)
    shares = divide(output, national.output)

    def shared(workers: float, sections: str) -> Array:
        return workers_by_activity(workers, in_nation * nation.within(sections), shares, power)

    jobs = np.zeros(len(output))
    for sections in (CONSTRUCTION, UTILITIES):
        jobs += shared(profile.census_share * float(in_nation @ nation.within(sections)), sections)
    totals = _workers_by_sector(profile)
    jobs += shared(max(totals["industry"] - jobs.sum(), 0), EXTRACTION + MANUFACTURING)
    return jobs + shared(totals["agriculture"], AGRICULTURE) + shared(totals["services"], SERVICES)


def _workers_by_sector(profile: statistics.Profile) -> dict[str, float]:
    """Returns the province's workers in agriculture, industry and services.

    The labour survey's division is older than its total, so each part first grows as the nation's has.
    """
    everywhere, workers = statistics.profiles().values(), {}
    for name, sections in statistics.LABOUR_SECTORS.items():
        at_survey = sum(one.workers * one.labour_shares[name] for one in everywhere)
        now = sum(count for code, count in statistics.national_workers().items() if code[0] in sections)
        workers[name] = profile.labour_shares[name] * now / at_survey
    return {name: profile.workers * share / sum(workers.values()) for name, share in workers.items()}


def _knows_the_nations_jobs(province: Province) -> bool:
    return province.profile is not None and province.national.sections is not None


@cached(keep=4)
def national_jobs(national: NationalTable) -> Array:
    """Returns Iran's workers by activity: by ISIC division in the shipped table, and otherwise by section."""
    workers, ids = statistics.national_workers(), [activity.id for activity in national.activities]
    index, letters = SectorIndex(national.activities), np.array(national.sections)
    try:
        groups = [
            (divisions, np.isin(ids, parse_activities(activities, index)))
            for divisions, activities in statistics.employment_groups()
        ]
    except InputError:
        groups = []
    # Another table may use the same ids for other activities. A division's code starts with its section.
    in_other_sections = any((letters[members] != divisions[0][0]).any() for divisions, members in groups)
    if not groups or in_other_sections:
        groups = [
            (tuple(code for code in workers if code[0] == one), letters == one) for one in sorted({*letters})
        ]
    jobs = np.zeros(len(ids))
    for divisions, members in groups:
        output = national.output * members
        jobs += sum(workers[code] for code in divisions) * divide(output, output.sum())
    return jobs


@cached
def measured_errors() -> dict[str, dict[str, float]]:
    """Returns, by group, the factors within which the model held nine workers in ten, and other scores."""
    columns = ["misplaced", "misplaced_by_population", "factor_for_group", "factor_for_activity"]
    records = read_records(MEASURED_FILE, ["group", *columns], numeric=columns)
    return {record.text("group"): {name: record.number(name) for name in columns} for record in records}


def error_factors(sectors: tuple[Sector, ...], province: Province) -> Array:
    """Returns the factor by which each sector's modelled jobs may be too high or too low; 1 for a count.

    The sectors must hold every national activity once.
    """
    if not has_modelled_jobs(province):
        return np.ones(len(sectors))
    national = province.national
    jobs_by_sector = membership(sectors, national) * national_jobs(national)
    logs = np.zeros(len(sectors))
    for name, sections in GROUPS.items():
        in_group = jobs_by_sector @ nation_by_activity(national).within(sections)
        errors = measured_errors()[name]
        whole = in_group >= MOST_OF_GROUP * in_group.sum()
        logs += in_group * np.log(np.where(whole, errors["factor_for_group"], errors["factor_for_activity"]))
    return np.exp(divide(logs, jobs_by_sector.sum(1)))
