"""The fit of delta at work, where the study's own cannot be redone for want of value added."""

from functools import partial

from reportgen.analysis.studies import delta_trial
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.counterparts import DELTA_CRITERIA
from reportgen.analysis.studies.delta_trial import DeltaTrial
from reportgen.analysis.studies.model import Subject
from reportgen.core.delta import CRITERIA, GRID
from reportgen.render.charts.curves import Curve, curves
from reportgen.render.document import Block, Cell, Chart, Column, Paragraph, Section, Table
from reportgen.render.language.check_wording import compared_value, method_label, subject_text
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice


def delta_section(voice: Voice, study: Study) -> Section | None:
    """Returns a trial of the fit on economies whose delta is known; None if the study's can be redone."""
    lacking_value_added = [
        view.source for view in study.views("own").values() if view.ours.missing == "needs_value_added"
    ]
    if not lacking_value_added:
        return None
    run, _ = study.viewer("own").counterparts.run(
        lacking_value_added[0].config, lacking_value_added[0].sectors
    )
    trial, name = delta_trial.delta_trial(run), study.province.config.name
    true_delta, (low, high) = voice.trimmed(delta_trial.TRUE_DELTA), trial.recovered
    blocks: list[Block] = [
        Paragraph(
            voice.prose(
                "study.delta.economy",
                name=name,
                delta=true_delta,
                spread=voice.share(delta_trial.COST_SPREAD),
            )
        ),
        Paragraph(
            voice.prose(
                "study.delta.result",
                count=delta_trial.ECONOMIES,
                recovered=voice.between(voice.trimmed(low), voice.trimmed(high)),
                share=voice.share(trial.at_top),
                top=voice.trimmed(GRID[-1]),
            )
        ),
        _chart(voice, trial),
        Paragraph(_by_sector(voice, study, trial)),
        _errors_table(voice, study, trial),
    ]
    return Section("delta", voice.say("study.delta.title"), blocks)


def _chart(voice: Voice, trial: DeltaTrial) -> Chart:
    """Returns the fit's error over delta: from value added, and from imports that are known."""
    known = delta_trial.CURVE[trial.from_known_imports.index(min(trial.from_known_imports))]
    draw = partial(
        curves,
        along=delta_trial.CURVE.tolist(),
        lines=[
            Curve(voice.say("study.delta.from_value_added"), trial.from_value_added),
            Curve(voice.say("study.delta.from_known_imports"), trial.from_known_imports),
        ],
        axes=(voice.say("study.delta.x"), voice.say("study.delta.y")),
        mark=(delta_trial.TRUE_DELTA, voice.say("study.delta.true")),
    )
    title = voice.say("study.delta.chart", known=voice.trimmed(known), fitted=voice.trimmed(trial.delta))
    return Chart(
        "delta-fit", title, voice.say("study.delta.subtitle"), voice.say("study.delta.reading"), draw
    )


def _by_sector(voice: Voice, study: Study, trial: DeltaTrial) -> Prose:
    """Returns how many sectors' deltas lie at an end of the grid: ours, and the study's if it prints them."""

    def at_ends(key: str, deltas: list[float]) -> Prose:
        return voice.prose(key, ends=sum(delta in GRID[[0, -1]] for delta in deltas), of=len(deltas))

    printed = [
        list(series.values.values())
        for series in study.series
        if DELTA_CRITERIA.get(series.subject.measure) == delta_trial.SHOWN_CRITERION and series.figures
    ]
    return sentences(
        voice.prose("study.delta.nested"),
        at_ends("study.delta.our_ends", list(trial.deltas)),
        at_ends("study.delta.printed_ends", printed[0]) if printed else None,
    )


def _errors_table(voice: Voice, study: Study, trial: DeltaTrial) -> Table:
    """Returns each criterion's error by method: as printed, and on the constructed economy."""
    printed = {series.subject: series.total.value for series in study.series if series.total}
    columns = [Column(voice.say("study.delta.criterion"), numeric=False, weight=1.8)]
    columns += [
        Column(voice.say(f"study.side.{side}", subject=method_label(voice, method)))
        for side in ("printed", "constructed")
        for method in delta_trial.FITTED_METHODS
    ]
    rows = []
    for criterion in CRITERIA:
        values = [printed.get(Subject(criterion, method=method)) for method in delta_trial.FITTED_METHODS]
        values += [trial.errors[criterion, method] for method in delta_trial.FITTED_METHODS]
        cells = [Cell(compared_value(voice, value, "value")) for value in values]
        rows.append([Cell(subject_text(voice, Subject(criterion))), *cells])
    title, note = voice.say("study.delta.table"), voice.say("study.delta.note")
    return Table("delta-errors", title, columns, rows, notes=[note], by_sector=False)
