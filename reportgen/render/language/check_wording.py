"""The cross-check in words: what was compared, why the verdict, and what the audit found."""

import re

from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.model import (
    BASELINES,
    Basis,
    Comparison,
    Correction,
    CrossCheck,
    Fault,
    Subject,
)
from reportgen.inputs.province.paper import IN_TEXT
from reportgen.render.language.prose import Prose
from reportgen.render.language.voice import NO_FIGURE, Voice

COUNTS = ("count", "of")  # those of a fault's numbers that are whole
WHOLE_NUMBERS_FROM = 100  # a smaller figure has three decimals


def verdict_key(verdict: str) -> str:
    """Returns a verdict as it is written in message keys and in badges' classes."""
    return verdict.replace(" ", "_")


def verdict_text(voice: Voice, verdict: str) -> str:
    return voice.say(f"verdict.{verdict_key(verdict)}")


def conclusions_text(voice: Voice, check: CrossCheck) -> str:
    """Returns the verdict on a study's conclusions, such as "Not borne out"."""
    return voice.say(f"verdict.conclusions.{check.conclusions_verdict}")


def both_verdicts(check: CrossCheck) -> str:
    """Returns a study's two verdicts as the console prints them."""
    return f"tables: {check.verdict}; conclusions: {conclusions_text(Voice('en'), check).lower()}"


def method_label(voice: Voice, method: str, delta: float | None = None) -> str:
    """Returns a method's name for readers, with its delta if one is given."""
    key = f"method.{method}.label"
    label = voice.say(key) if voice.has(key) else method
    if delta is None:
        return label
    return voice.say("format.with_delta", method=label, delta=voice.trimmed(delta))


def subject_text(voice: Voice, subject: Subject) -> str:
    """Returns what a printed indicator measures, in words."""
    key = f"measure.{subject.measure}"
    names = dict(zip(("first", "second"), subject.names, strict=False))
    text = voice.say(key, **names) if voice.has(key) else subject.measure
    if subject.variant:
        text = voice.say(f"measure_variant.{subject.variant}", measure=text)
    return f"{text} ({method_label(voice, subject.method)})" if subject.method else text


def compared_value(voice: Voice, value: float | None, basis: Basis) -> str:
    """Returns one side's figure, written as its basis calls for."""
    if value is None:
        return NO_FIGURE
    if basis == "set":
        return voice.say("word.yes") if value else NO_FIGURE
    if basis in ("share", "to_output"):
        return voice.percent(value, 1)
    if basis == "rank":
        return voice.number(value)
    return voice.number(value, 3 if abs(value) < WHOLE_NUMBERS_FROM else 0)


def reason_text(voice: Voice, comparison: Comparison) -> str:
    """Returns why a comparison has its verdict, and all that must be disclosed with it."""
    statistics = comparison.statistics
    values: dict[str, object] = {"least": voice.number(verdicts.MIN_SPEARMAN, 1)}
    if statistics:
        values |= {
            "spearman": voice.number(statistics.spearman or 0, 2),
            "level": voice.number(statistics.level or 0, 2),
            "gap": voice.share(statistics.gap or 0),
            "printed": round(statistics.printed_mean * statistics.count),
            "ours": round(statistics.our_mean * statistics.count),
            "shared": statistics.top_overlap,
        }
    reason = comparison.reason
    if reason == "sets_apart" and statistics and not statistics.top_overlap:
        if not values["ours"]:
            reason = "we_find_none"
        elif not values["printed"]:
            reason = "it_finds_none"
        else:
            reason = "sets_disjoint"
    keys = []
    if comparison.matched_by and comparison.verdict == "undecided":
        keys.append(f"reason.matched.{comparison.matched_by}")
    elif comparison.matched_by:
        keys.append("reason.measures_size")
    elif not comparison.counted:
        keys.append("reason.not_counted")
    keys += [f"mark.{mark}" for mark in comparison.marks]
    return " ".join([voice.say(f"reason.{reason}", **values), *map(voice.say, keys)])


def table_name(voice: Voice, table: str) -> str:
    """Returns where a study prints a figure, such as "Table 3", or that it is in the text."""
    if table == IN_TEXT:
        return voice.say("comparison.in_text")
    return voice.say("comparison.in_table", table=table_number(voice, table))


def table_number(voice: Voice, table: str) -> str:
    """Returns a table's number alone. "A2" is the second of the study's appendix."""
    if table == IN_TEXT:
        return voice.say("comparison.text")
    if appended := re.fullmatch(r"A(\d+)", table):
        return voice.say("comparison.appended", number=voice.digits(appended[1]))
    return voice.digits(table)


def correction_text(voice: Voice, correction: Correction) -> Prose:
    """Returns a misprint in a sentence: where it is, what it should be, and how that is known."""
    names = [voice.text(name) if name else voice.say("column.total") for name in correction.names]
    reasons = [voice.say("audit.misprint_reason.total")] if correction.reason == "total" else []
    if correction.percentage is not None:
        share = voice.say("format.share", value=voice.trimmed(correction.percentage))
        reasons.append(voice.say("audit.misprint_reason.percentage", share=share))
    return voice.prose(
        "audit.misprint",
        table=table_name(voice, correction.table),
        subject=subject_text(voice, correction.subject),
        place=voice.say("audit.cell", first=names[0], second=names[1]) if len(names) > 1 else names[0],
        printed=voice.trimmed(correction.printed),
        corrected=voice.trimmed(correction.corrected),
        reasons=voice.listed(reasons),
    )


def fault_text(voice: Voice, fault: Fault) -> Prose:
    """Returns one finding of the audit in a sentence, with its table and subject."""
    values: dict[str, object] = {
        name: round(value) if name in COUNTS else voice.trimmed(value)
        for name, value in fault.numbers.items()
    }
    if "gap" in fault.numbers:
        values["gap"] = voice.share(fault.numbers["gap"])
    values |= dict(zip(("first", "second"), map(voice.name, fault.names), strict=False))
    values |= {
        "sectors": voice.names(fault.names, most=3),
        "other": fault.other and subject_text(voice, fault.other),
    }
    finding = voice.prose(f"fault.{fault.rule}", **values)
    subject = subject_text(voice, fault.subject)
    return voice.prose("fault.line", table=table_number(voice, fault.table), subject=subject, finding=finding)


def mean_cells(voice: Voice, comparison: Comparison) -> list[str]:
    """Returns the printed figure, ours, and the national coefficients'. Ranks and shares have no level."""
    statistics, basis, national = comparison.statistics, comparison.basis, comparison.baseline("national")
    if statistics is None or basis in ("rank", "share"):
        return [NO_FIGURE] * 3
    means = [statistics.printed_mean, statistics.our_mean, national.statistics.our_mean if national else None]
    if basis != "set" and not comparison.totals:
        return [compared_value(voice, mean, basis) for mean in means]
    sums = [None if mean is None else mean * statistics.count for mean in means]
    if comparison.totals:
        sums[:2] = comparison.totals
    decimals = 0 if basis == "set" else 3
    return [NO_FIGURE if total is None else voice.number(total, decimals) for total in sums]


def order_cells(voice: Voice, comparison: Comparison) -> list[str]:
    """Returns the rank correlation with the printed figures: ours, then each baseline's."""
    cells = []
    for side in (comparison, *map(comparison.baseline, BASELINES)):
        spearman = side.statistics.spearman if side and side.statistics else None
        cells.append(NO_FIGURE if spearman is None else voice.number(spearman, 2))
    return cells


def overlap_cells(voice: Voice, comparison: Comparison) -> list[str]:
    """Returns how many of the top and of the bottom sectors are the same."""
    statistics = comparison.statistics
    if statistics is None or statistics.spearman is None:
        return [NO_FIGURE, NO_FIGURE]
    overlaps = statistics.top_overlap, statistics.bottom_overlap
    return [voice.say("format.of", part=overlap, whole=statistics.places) for overlap in overlaps]
