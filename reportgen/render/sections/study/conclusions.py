"""A study's conclusions, each tested three ways."""

from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import Claim, CrossCheck, Subject, Trial
from reportgen.analysis.studies.tables import our_column
from reportgen.analysis.studies.verdicts import MAX_LEVEL_GAP
from reportgen.render.document import Cell, Column, Paragraph, Section, Table
from reportgen.render.language.check_wording import method_label, subject_text
from reportgen.render.language.prose import sentences
from reportgen.render.language.voice import Voice
from reportgen.render.sections.comparison import OUTCOME_BADGES
from reportgen.sheets.text import Text

MOST_NAMED = 4


def conclusions_section(voice: Voice, study: Study, check: CrossCheck) -> Section | None:
    """Returns each conclusion as tested on the printed figures, by the study's method, and by our best."""
    if not check.claims:
        return None
    rows = []
    for conclusion, claim in zip(study.paper.conclusions, check.claims, strict=True):
        keys = [f"study.stated_in.{claim.stated_in}", *(f"mark.{mark}" for mark in claim.marks)]
        trials = claim.printed, claim.own, study.trial(conclusion, "best")
        stated = Cell(f"{voice.text(claim.text)}\n{sentences(*map(voice.say, keys))}")
        rows.append(
            [stated, *(_cell(voice, claim, trial, is_ours=trial is not claim.printed) for trial in trials)]
        )
    columns = [
        Column(voice.say(f"study.conclusions.{key}"), numeric=False)
        for key in ("claim", "printed", "own", "best")
    ]
    notes = [voice.say("study.conclusions.key", level=voice.share(MAX_LEVEL_GAP))]
    if any(claim.kind == "members" for claim in check.claims):
        notes.append(voice.say("study.conclusions.key_sectors"))
    if any(series.subject.measure == "flow" and our_column(study, series, "best") for series in study.series):
        notes.append(voice.say("study.conclusions.flows"))
    table = Table(
        "conclusions-table", voice.say("study.conclusions.table"), columns, rows, notes=notes, by_sector=False
    )
    intro = Paragraph(voice.prose("study.conclusions.intro"))
    return Section("conclusions", voice.say("study.conclusions.title"), [intro, table])


def _cell(voice: Voice, claim: Claim, trial: Trial, is_ours: bool) -> Cell:
    """Returns one trial's outcome and result. With an obstacle or a matching baseline, a pass is unearned."""
    outcome, caveat = trial.outcome, None
    if trial.obstacle:
        caveat = voice.say(f"reason.{trial.obstacle}")
    elif is_ours and claim.matched_by and outcome == "holds":
        caveat = voice.say(f"reason.matched.{claim.matched_by}")
    is_unearned = caveat is not None and outcome in ("holds", "partly")
    shown = "unearned" if is_unearned else outcome
    label, details = voice.say(f"study.outcome.{shown}"), sentences(_result_text(voice, claim, trial), caveat)
    return Cell(f"{label}\n{details}".strip(), badge=OUTCOME_BADGES.get(shown, "undecided"))


def _result_text(voice: Voice, claim: Claim, trial: Trial) -> str:
    """Returns what these figures give in the conclusion's place."""
    if trial.value is not None:
        is_part = claim.basis in ("share", "to_output")
        value = voice.share(trial.value) if is_part else voice.significant(trial.value, 2)
        return voice.say("study.found.figure", value=value)
    if not trial.names:
        return voice.say("study.found.none") if claim.kind == "members" and not trial.obstacle else ""
    names = [_name(voice, named) for named in trial.names]
    if len(names) > MOST_NAMED + 1:
        names[MOST_NAMED:] = [voice.say("format.more", count=len(names) - MOST_NAMED)]
    return voice.say(f"study.found.{claim.kind}", names=voice.with_semicolons(names))


def _name(voice: Voice, named: Text | Subject) -> str:
    """Returns the name of what a trial picked out: a sector, a method or an indicator."""
    if isinstance(named, Text):
        return voice.text(named)
    if named.measure == "policy":
        return voice.text(named.names[0])
    return method_label(voice, named.method) if named.method else subject_text(voice, named)
