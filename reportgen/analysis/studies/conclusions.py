"""Tests a study's conclusions: on its own printed figures, and on ours."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.studies.model import BASELINES, Claim, Lens, Outcome, Subject, Trial
from reportgen.analysis.studies.printed import PolicyTable, PrintedSeries
from reportgen.analysis.studies.verdicts import MAX_LEVEL_GAP, MIN_SET_OVERLAP
from reportgen.analysis.studies.views import View, implied_key_sectors, index_pairs
from reportgen.inputs.province.paper import Conclusion
from reportgen.sheets.text import Text


def tested_claim(
    conclusion: Conclusion,
    views: Sequence[View],
    trials: Mapping[Lens, Trial],
    series: Sequence[PrintedSeries],
    faulty: set[tuple[str, str]],
) -> Claim:
    """Returns a conclusion with its outcome on the printed figures and by the study's own method."""
    own, matched_by = trials["own"], None
    if own.outcome == "holds":
        matched_by = next((lens for lens in BASELINES if trials[lens].outcome == "holds"), None)
    printed = _on_printed_figures(conclusion, views, series, faulty)
    return Claim(
        conclusion.text, conclusion.stated_in, conclusion.claim, views[0].basis, printed, own, matched_by
    )


def try_on_ours(conclusion: Conclusion, views: Sequence[View], obstacle: str = "") -> Trial:
    """Tests a conclusion on our side of the views. An obstacle to the test is kept beside what we find."""
    values = _values(views, printed=False) if len(views) == len(conclusion.indicators) else {}
    if not values:
        return Trial("untested", obstacle=obstacle or (views[0].ours.missing if views else "no_flows"))
    trial = _decided(conclusion, views, values)
    if obstacle == "too_coarse":
        trial = replace(trial, outcome="untested")
    return replace(trial, obstacle=obstacle or trial.obstacle)


def _on_printed_figures(
    conclusion: Conclusion,
    views: Sequence[View],
    series: Sequence[PrintedSeries],
    faulty: set[tuple[str, str]],
) -> Trial:
    """Tests a conclusion on the study's own figures. It is undecided if those fail the audit."""
    values, at_threshold = _values(views, printed=True), False
    # Among several indicators, only those that the claim names need be sound.
    named = [view for view in views if len(views) == 1 or view.indicator in conclusion.of]
    sources = [source for view in named for source in view.sources]
    if conclusion.claim == "members":
        for backward, forward in index_pairs(series):
            if backward.subject.method == views[0].subject.method:
                implied, sources = implied_key_sectors(backward, forward), [backward, forward]
                at_threshold = None in implied.values()
                values = {
                    id: values.get(id, 0) if is_key is None else float(is_key)
                    for id, is_key in implied.items()
                }
    trial = _decided(conclusion, views, values)
    if any((column.table, column.indicator) in faulty for column in sources):
        return replace(trial, outcome="undecided", obstacle="faulty")
    if at_threshold and trial.outcome == "holds":
        return replace(trial, outcome="undecided", obstacle="threshold")
    return trial


def _values(views: Sequence[View], printed: bool) -> dict[str, float]:
    """Returns what a conclusion ranks: one indicator's sectors, or several indicators' totals.

    A larger value ranks higher, so printed ranks change sign.
    """
    sides = []
    for view in views:
        figures = {pair.sector: pair.printed if printed else pair.ours for pair in view.pairs}
        sides.append({sector: value for sector, value in figures.items() if value is not None})
    if len(views) == 1:
        return {sector: -value if views[0].basis == "rank" else value for sector, value in sides[0].items()}
    totals = {}
    for view, side in zip(views, sides, strict=True):
        if side and printed and isinstance(view.source, PolicyTable):
            totals[view.indicator] = view.source.total
        elif side:
            totals[view.indicator] = sum(side.values())
    return totals


def _decided(conclusion: Conclusion, views: Sequence[View], values: Mapping[str, float]) -> Trial:
    """Returns whether the conclusion holds on these values, and what they put in its place."""
    names: dict[str, Text | Subject] = {pair.sector: pair.name for pair in views[0].pairs}
    printed = _values(views, printed=True)
    if len(views) > 1:
        names = {view.indicator: view.subject for view in views}
    if conclusion.claim == "figure":
        stated, value = (sum(side.get(id, 0) for id in conclusion.of or side) for side in (printed, values))
        return Trial("holds" if abs(value - stated) <= MAX_LEVEL_GAP * abs(stated) else "fails", value=value)
    if conclusion.claim == "members":
        named = set(conclusion.of) or {sector for sector, value in printed.items() if value}
        picked = [sector for sector, value in values.items() if value]
        common = len(named.intersection(picked)) / (len(named.union(picked)) or 1)
    else:
        named, sign = set(conclusion.of), -1 if conclusion.claim == "largest" else 1
        order = sorted(values, key=lambda id: sign * values[id])
        picked, rest = order[: len(named)], order[len(named) :]
        common = len(named.intersection(picked)) / len(named)
        if rest and values[picked[-1]] == values[rest[0]]:
            tied = [id for id in order if id in picked or values[id] == values[rest[0]]]
            if named <= set(tied):
                return Trial("undecided", tuple(names[id] for id in tied), obstacle="tie")
    return Trial(_outcome(common) if named or picked else "undecided", tuple(names[id] for id in picked))


def _outcome(share_in_common: float) -> Outcome:
    if share_in_common == 1:
        return "holds"
    return "partly" if share_in_common >= MIN_SET_OVERLAP else "fails"
