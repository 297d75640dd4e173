"""Sentences about a run that the console and the reports share."""

from collections.abc import Iterable

from reportgen.analysis.evaluation.measured import MeasuredError, measured_errors, unseen_error
from reportgen.analysis.report import Notice, Report
from reportgen.analysis.sensitivity import MethodRun
from reportgen.core.methods import BEST, needs_national_imports
from reportgen.core.tables import DEFAULT_MFLQ_THRESHOLDS
from reportgen.inputs.model import Province
from reportgen.inputs.money import Money
from reportgen.inputs.settings import Grade
from reportgen.render.language.check_wording import both_verdicts, method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice

# The best first.
GRADES: tuple[Grade | None, ...] = ("official", "shares", "reconstructed", None, "indicative")
# The codes of the notices that concern the inputs, and not the method.
ABOUT_THE_DATA = (
    *("years_differ", "nation_projected", "share_capped"),
    *("output_from_value_added", "domestic_only", "split_lines", "trade_given"),
)


def grade_key(grade: Grade | None) -> str:
    """Returns a grade as it is written in message keys and in badges' classes."""
    return grade or "unstated"


def grade_name(voice: Voice, grade: Grade | None) -> str:
    return voice.say(f"grade.{grade_key(grade)}.name")


def worst_grade(provinces: Iterable[Province]) -> Grade | None:
    return max((province.config.grade for province in provinces), key=GRADES.index)


def notice_text(voice: Voice, notice: Notice) -> Prose:
    names = voice.names(sector.name for sector in notice.sectors)
    return voice.prose(f"notice.{notice.code}", sectors=names, count=len(notice.sectors))


def about_the_data(voice: Voice, report: Report) -> list[Prose]:
    return [notice_text(voice, notice) for notice in report.notices if notice.code in ABOUT_THE_DATA]


def errors_of(
    report: Report, run: MethodRun | None = None, with_unseen: bool = False
) -> tuple[MeasuredError, ...]:
    """Returns the measured errors of the report's own method, or of another run on the same data.

    `with_unseen` adds, last, the error on the country that played no part in making the best method.
    """
    chosen, config = run or report.estimate, report.province.config
    # Scores hold for default settings. Final demand does not enter a quotient method's multipliers.
    if config.final_demand and (needs_national_imports(chosen.method) or chosen.method == BEST):
        return ()
    if chosen.method == "mflq" and config.mflq_thresholds != DEFAULT_MFLQ_THRESHOLDS:
        return ()
    settings = (chosen.method, chosen.delta, report.estimate.region.value_added is not None, report.is_broad)
    errors = tuple(measured_errors(*settings))
    unseen = unseen_error(*settings) if with_unseen else None
    return (*errors, unseen) if unseen else errors


def unseen_text(voice: Voice, report: Report) -> Prose | None:
    """Returns the worst measured result, which goes wherever the better ones are quoted."""
    unseen = errors_of(report, with_unseen=True)[len(errors_of(report)) :]
    if not unseen:
        return None
    key = "basis.unseen" if report.estimate.method == BEST else "basis.also_on"
    return voice.prose(key, error=voice.share(unseen[0].error), dataset=unseen[0].dataset)


def accuracy_text(voice: Voice, report: Report) -> Prose:
    """Returns how far the report's method has erred where it was measured, or that it was not."""
    errors = [
        voice.say("basis.error_on", error=voice.share(measured.error, 1), dataset=measured.dataset)
        for measured in errors_of(report)
    ]
    if not errors:
        return voice.prose("basis.unmeasured")
    left_out = "basis.left_out_broad" if report.is_broad else "basis.left_out"
    return sentences(
        voice.prose("basis.measured", errors=voice.listed(errors)),
        voice.prose(left_out) if report.estimate.method == BEST else None,
        unseen_text(voice, report),
    )


def summary_lines(voice: Voice, report: Report) -> list[str]:
    """Returns the summary that `compute` prints."""
    province, run, findings = report.province, report.estimate, report.findings
    figures, national, grade = findings.economy, province.national, grade_key(province.config.grade)
    share, multiplier = figures["import_share"], figures["mean_multiplier"]
    here, provinces, abroad = report.inputs.per_hundred()
    imported = f"{voice.share(share.value)} (range {voice.share_range(share.low, share.high)})"
    if national.imported_inputs is not None:
        # The figure with a range counts home-made inputs only, and is no total of the two rows under it.
        imported = f"{100 - here}%"

    def stated(value: float, money: Money) -> str:
        projected = " (projected)" if money.projected else ""
        return f"{voice.money(value, money.unit)} of {money.year}{projected}"

    economy = report.economy
    rows = {
        "Data": f"{grade}, accounts of {province.config.year}, table of {national.year}",
        "GDP": stated(economy.gdp, economy.money),
        "  of the nation's": voice.share(economy.share_of_nation, 1),
    }
    if economy.gdp_per_head:
        rows["GDP per head"] = stated(economy.gdp_per_head, economy.money)
    no_key_sector = "too few lines to tell" if report.is_broad else "none is both likely and sizeable"
    rows |= {
        "Output": stated(figures["output"].value, report.money),
        "Inputs imported": imported,
        "  from provinces": f"{provinces}%",
        "  from abroad": f"{abroad}%",
        "Mean multiplier": f"{multiplier.value:.2f} (range {multiplier.low:.2f}–{multiplier.high:.2f})",
        "Key sectors": "; ".join(sector.name.en for sector in findings.key_sectors) or no_key_sector,
    }
    if "employment" in report.results:
        jobs = report.results["employment"].sum()
        modelled = f"{voice.significant_digits(jobs, 2)} (modelled)"
        rows["Jobs"] = modelled if report.jobs_are_modelled else voice.number(jobs)
    if report.check:
        rows["Published study"] = " ".join(
            [both_verdicts(report.check), *(f"({mark})" for mark in report.check.marks)]
        )
    heading = (
        f"{province.config.name.en}: {len(run.ids)} sectors, {method_label(voice, run.method, run.delta)}"
    )
    return [heading, *(f"  {name:<18}{value}" for name, value in rows.items())]
