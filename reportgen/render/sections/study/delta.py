"""The fit of delta at work, where the study's own cannot be redone for want of value added."""

from functools import partial

from reportgen.analysis.studies import delta_trial as trial_of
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
    wanting = [
        view.source for view in study.views("own").values() if view.ours.missing == "needs_value_added"
    ]
    if not wanting:
        return None
    run, _ = study.viewer("own").counterparts.run(wanting[0].config, wanting[0].sectors)
    trial, name = trial_of.delta_trial(run), study.province.config.name
    true, (low, high) = voice.trimmed(trial_of.TRUE_DELTA), trial.recovered
    blocks: list[Block] = [
        Paragraph(
            voice.prose(
                "study.delta.economy", name=name, delta=true, spread=voice.share(trial_of.COST_SPREAD)
            )
        ),
        Paragraph(
            voice.prose(
                "study.delta.result",
                count=trial_of.ECONOMIES,
                recovered=voice.between(voice.trimmed(low), voice.trimmed(high)),
                share=voice.share(trial.at_top),
                top=voice.trimmed(GRID[-1]),
            )
        ),
        _chart(voice, trial),
        Paragraph(_by_sector(voice, study, trial)),
        _errors(voice, study, trial),
    ]
    return Section("delta", voice.say("study.delta.title"), blocks)


def _chart(voice: Voice, trial: DeltaTrial) -> Chart:
    known = trial_of.CURVE[trial.from_known_imports.index(min(trial.from_known_imports))]
    draw = partial(
        curves,
        along=trial_of.CURVE.tolist(),
        lines=[
            Curve(voice.say("study.delta.from_value_added"), trial.from_value_added),
            Curve(voice.say("study.delta.from_known_imports"), trial.from_known_imports),
        ],
        axes=(voice.say("study.delta.x"), voice.say("study.delta.y")),
        mark=(trial_of.TRUE_DELTA, voice.say("study.delta.true")),
    )
    title = voice.say("study.delta.chart", known=voice.trimmed(known), fitted=voice.trimmed(trial.delta))
    return Chart(
        "delta-fit", title, voice.say("study.delta.subtitle"), voice.say("study.delta.reading"), draw
    )


def _by_sector(voice: Voice, study: Study, trial: DeltaTrial) -> Prose:
    def at_ends(key: str, deltas: list[float]) -> Prose:
        return voice.prose(key, ends=sum(delta in GRID[[0, -1]] for delta in deltas), of=len(deltas))

    printed = [
        list(series.values.values())
        for series in study.series
        if DELTA_CRITERIA.get(series.subject.measure) == trial_of.SHOWN_CRITERION and series.figures
    ]
    return sentences(
        voice.prose("study.delta.nested"),
        at_ends("study.delta.our_ends", list(trial.deltas)),
        at_ends("study.delta.printed_ends", printed[0]) if printed else None,
    )


def _errors(voice: Voice, study: Study, trial: DeltaTrial) -> Table:
    printed = {series.subject: series.total.value for series in study.series if series.total}
    columns = [Column(voice.say("study.delta.criterion"), False, 1.8)]
    columns += [
        Column(voice.say(f"study.side.{side}", subject=method_label(voice, method)))
        for side in ("printed", "constructed")
        for method in trial_of.FITTED_METHODS
    ]
    rows = []
    for criterion in CRITERIA:
        values = [printed.get(Subject(criterion, method=method)) for method in trial_of.FITTED_METHODS]
        values += [trial.errors[criterion, method] for method in trial_of.FITTED_METHODS]
        cells = [Cell(compared_value(voice, one, "value")) for one in values]
        rows.append([Cell(subject_text(voice, Subject(criterion))), *cells])
    title, note = voice.say("study.delta.table"), voice.say("study.delta.note")
    return Table("delta-errors", title, columns, rows, notes=[note], by_sector=False)
