"""Sentences about a run that the console and the reports share."""

from reportgen.analysis.evaluation.measured import MeasuredError, measured_errors
from reportgen.analysis.report import Notice, Report
from reportgen.analysis.sensitivity import MethodRun
from reportgen.core.methods import BEST, needs_national_imports
from reportgen.core.tables import DEFAULT_MFLQ_THRESHOLDS
from reportgen.inputs.settings import Grade
from reportgen.render.language.check_wording import both_verdicts, method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice

GRADES: tuple[Grade | None, ...] = (
    "official",
    "shares",
    "reconstructed",
    None,
    "indicative",
)  # the best first
ABOUT_THE_DATA = (
    *("years_differ", "nation_projected", "share_capped"),
    *("output_from_value_added", "domestic_only", "split_lines"),
)


def grade_key(grade: Grade | None) -> str:
    return grade or "unstated"


def notice_text(voice: Voice, notice: Notice) -> Prose:
    names = voice.names(sector.name for sector in notice.sectors)
    return voice.prose(f"notice.{notice.code}", sectors=names, count=len(notice.sectors))


def about_the_data(voice: Voice, report: Report) -> list[Prose]:
    return [notice_text(voice, notice) for notice in report.notices if notice.code in ABOUT_THE_DATA]


def errors_of(report: Report, run: MethodRun | None = None) -> tuple[MeasuredError, ...]:
    """The measured errors of the report's own method, or of another run on the same data."""
    chosen, config = run or report.estimate, report.province.config
    # Scores hold for default settings. Final demand does not enter a quotient method's multipliers.
    if config.final_demand and (needs_national_imports(chosen.method) or chosen.method == BEST):
        return ()
    if chosen.method == "mflq" and config.mflq_thresholds != DEFAULT_MFLQ_THRESHOLDS:
        return ()
    return measured_errors(
        chosen.method, chosen.delta, report.estimate.region.value_added is not None, report.is_broad
    )


def accuracy_text(voice: Voice, report: Report) -> Prose:
    errors = [
        voice.say("basis.error_on", error=voice.share(found.error, 1), dataset=found.dataset)
        for found in errors_of(report)
    ]
    if not errors:
        return voice.prose("basis.unmeasured")
    unseen = "basis.left_out_broad" if report.is_broad else "basis.left_out"
    return sentences(
        voice.prose("basis.measured", errors=voice.listed(errors)),
        voice.prose(unseen) if report.estimate.method == BEST else None,
    )


def summary_lines(voice: Voice, report: Report) -> list[str]:
    province, run, findings = report.province, report.estimate, report.findings
    economy, national, grade = findings.economy, province.national, grade_key(province.config.grade)
    share, multiplier = economy["import_share"], economy["mean_multiplier"]
    money, (_, provinces, abroad) = report.money, report.inputs.per_hundred()
    rows = {
        "Data": f"{grade}, accounts of {province.config.year}, table of {national.year}",
        "Output": f"{voice.money(economy['output'].value, money.unit)} of {money.year}"
        + " (projected)" * money.projected,
        "Inputs imported": f"{voice.share(share.value)} (range {voice.share_range(share.low, share.high)})",
        "  from provinces": f"{provinces}%",
        "  from abroad": f"{abroad}%",
        "Mean multiplier": f"{multiplier.value:.2f} (range {multiplier.low:.2f}–{multiplier.high:.2f})",
        "Key sectors": "; ".join(sector.name.en for sector in findings.key_sectors)
        or ("too few lines to tell" if report.is_broad else "none is both likely and sizeable"),
    }
    if "employment" in report.results:
        rows["Jobs"] = (
            voice.number(report.results["employment"].sum()) + " (modelled)" * report.jobs_are_modelled
        )
    if report.check:
        rows["Published study"] = " ".join(
            [both_verdicts(report.check), *(f"({mark})" for mark in report.check.marks)]
        )
    heading = (
        f"{province.config.name.en}: {len(run.ids)} sectors, {method_label(voice, run.method, run.delta)}"
    )
    return [heading, *(f"  {name:<18}{value}" for name, value in rows.items())]
