"""A published study against our figures: the audit, the views of each column, and their verdicts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from reportgen.analysis.accounts import slices_of_lines
from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.audit import audit_series
from reportgen.analysis.studies.audit_policy import audit_policy_tables
from reportgen.analysis.studies.conclusions import tested_claim, try_on_ours
from reportgen.analysis.studies.counterparts import OF_SIZE, Counterparts
from reportgen.analysis.studies.misprints import Printed, corrected
from reportgen.analysis.studies.model import (
    AGREEING,
    BASELINES,
    Baseline,
    Claim,
    Comparison,
    Correction,
    CrossCheck,
    Fault,
    Lens,
    Mark,
    Trial,
)
from reportgen.analysis.studies.printed import (
    PolicyTable,
    PrintedSeries,
    indicator_config,
    printed_policy_tables,
    printed_series,
)
from reportgen.analysis.studies.views import View, Viewer, study_year
from reportgen.cache import cached, depends_on
from reportgen.errors import InputError
from reportgen.inputs.model import Province
from reportgen.inputs.province.config import CONFIG_FILE
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.input_dependencies import study_owner, trade_partners
from reportgen.inputs.province.locate import input_files
from reportgen.inputs.province.paper import PAPER_FILE, Conclusion, Paper, read_paper
from reportgen.inputs.province.study import Verdict
from reportgen.sheets.names import did_you_mean, natural_order

Views = dict[tuple[str, str], View]  # by table and indicator


@dataclass(frozen=True, eq=False)
class Study:
    """A published study. `province` holds its figures, and is loaded as the study saw it."""

    province: Province
    partners: Sequence[Province] = ()
    _viewers: dict[Lens, Viewer] = field(default_factory=dict)
    _views: dict[Lens, Views] = field(default_factory=dict)

    @staticmethod
    @cached(keep=8)
    def of(folder: Path) -> "Study":
        """Returns the study that covers this folder's province."""
        owner = study_owner(folder)
        for path in input_files(owner).values():  # some are read only when a result is asked for
            depends_on(path)
        province, *partners = (load_province(each, True) for each in (owner, *trade_partners(owner)))
        return Study(province, partners)

    @cached_property
    def paper(self) -> Paper:
        return read_paper(self.province.folder)

    @cached_property
    def _corrected(self) -> tuple[list[Printed], list[Correction]]:
        printed: list[Printed] = [
            *printed_series(self.province, self.partners),
            *printed_policy_tables(self.province),
        ]
        return corrected(printed, self.paper.misprints, str(self.province.folder / PAPER_FILE))

    @cached_property
    def series(self) -> list[PrintedSeries]:
        columns, _ = self._corrected
        return [column for column in columns if isinstance(column, PrintedSeries)]

    @cached_property
    def policy_tables(self) -> list[PolicyTable]:
        columns, _ = self._corrected
        return [column for column in columns if isinstance(column, PolicyTable)]

    @property
    def corrections(self) -> tuple[Correction, ...]:
        _, corrections = self._corrected
        return tuple(corrections)

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        faults = [*audit_series(self.series), *audit_policy_tables(self.policy_tables)]
        return tuple(sorted(faults, key=lambda fault: natural_order(fault.table)))

    def viewer(self, lens: Lens) -> Viewer:
        """Returns the one viewer for this lens, which keeps the estimates that it has made."""
        return self._viewers.setdefault(lens, Viewer(Counterparts(self.province, self.partners, lens)))

    def views(self, lens: Lens) -> Views:
        """Returns every view of the printed figures through this lens, in the order of the study's tables."""
        if lens not in self._views:
            views = self.viewer(lens).views(self.series, self.policy_tables)
            views.sort(key=lambda view: natural_order(view.source.table))
            self._views[lens] = {view.key: view for view in views}
        return self._views[lens]

    @cached_property
    def check(self) -> CrossCheck | None:
        """The result of the whole comparison. None if the province has no published figures."""
        self._require_known_names()
        comparisons = self.comparisons("own")
        if not comparisons:
            return None
        study = self.province.config.study
        return CrossCheck(
            label=study.label,
            citation=study.citation,
            doi=study.doi,
            year=study_year(self.province),
            our_year=self.province.national.year,
            verdict=verdicts.overall(comparisons),
            comparisons=comparisons,
            faults=self.faults,
            slug=self.province.slug,
            corrections=self.corrections,
            regrouped=tuple(sector.note for sector in self.paper.regrouped),
            claims=tuple(map(self._claim, self.paper.conclusions)),
        )

    def comparisons(self, lens: Lens) -> tuple[Comparison, ...]:
        return tuple(map(self._comparison, self.views(lens).values()))

    def trial(self, conclusion: Conclusion, lens: Lens) -> Trial:
        """Tests one conclusion on our figures through this lens."""
        views = self._views_named_by(conclusion, lens)
        obstacles = [self._obstacle(view) for view in self._views_named_by(conclusion, "own")]
        # A fault in the printed figures does not stop us from testing the claim on ours.
        obstacle = next((each for each in obstacles if each not in ("", "faulty")), "")
        return try_on_ours(conclusion, views, obstacle)

    def _views_named_by(self, conclusion: Conclusion, lens: Lens) -> list[View]:
        by_name = {view.indicator: view for view in self.views(lens).values()}
        return [by_name[name] for name in conclusion.indicators if name in by_name]

    def _claim(self, conclusion: Conclusion) -> Claim:
        """Returns a conclusion, tested by the study's own method and by the baselines."""
        views = self._views_named_by(conclusion, "own")
        trials = {lens: self.trial(conclusion, lens) for lens in ("own", *BASELINES)}
        faulty = {column for fault in self.faults for column in fault.columns}
        marks = tuple(dict.fromkeys(mark for view in views for mark in self._marks(view)))
        return replace(tested_claim(conclusion, views, trials, self.series, faulty), marks=marks)

    def _comparison(self, view: View) -> Comparison:
        """Returns a view with its verdict. An agreement that a baseline matches is left undecided."""
        config, source = indicator_config(self.province, view.indicator), view.source
        statistics = verdicts.statistics(view.pairs, view.basis)
        rivals = self._baselines(view) if statistics else []
        of_size, matched_by = view.subject.measure in OF_SIZE, None
        verdict: Verdict = "not comparable"
        reason = self._obstacle(view)
        if statistics and not reason:
            verdict, reason = verdicts.judge(view.pairs, view.basis, statistics)
        if statistics and verdict in AGREEING:
            as_good = [
                baseline
                for baseline, rival in rivals
                if verdicts.does_as_well(baseline, rival.pairs, view.basis, verdict, statistics)
            ]
            if as_good:
                verdict, matched_by = "undecided", as_good[0].lens
            elif of_size:
                matched_by = "size"  # the arithmetic agrees, but no method is tested
        totals = None
        if isinstance(source, PolicyTable):
            totals = source.total, sum(view.ours.by_id.values())
        column = self._counted_column(source)
        # Single figures that cannot be computed are one gap in the evidence, not one each.
        is_lone_figure = not statistics and len(view.pairs) == 1
        return Comparison(
            source.table,
            view.indicator,
            view.subject,
            view.basis,
            view.ours.method,
            view.ours.delta,
            tuple(view.pairs),
            statistics,
            verdict,
            reason,
            config.expect,
            column=f"{column.table}:{reason if is_lone_figure else column.indicator}",
            counted=len(view.sources) == 1 and not source.config.restates and not (of_size and matched_by),
            baselines=tuple(baseline for baseline, _ in rivals),
            matched_by=matched_by,
            marks=self._marks(view),
            totals=totals,
        )

    def _baselines(self, view: View) -> list[tuple[Baseline, View]]:
        """Returns each baseline that can be computed for this view, with its own view."""
        if view.subject.measure in OF_SIZE:
            return []
        rivals = []
        for lens in BASELINES:
            rival = self.views(lens).get(view.key)
            statistics = rival and verdicts.statistics(rival.pairs, rival.basis)
            unitless = view.basis in ("share", "rank", "set") or view.subject.measure == "flow_ratio"
            order_only = lens == "size" and not unitless
            if rival and statistics and not (order_only and statistics.spearman is None):
                rivals.append((Baseline(lens, statistics, order_only), rival))
        return rivals

    def _counted_column(self, source: Printed) -> Printed:
        """Returns the column that this one counts under: for printed ranks, that of their values."""
        if source.subject.variant != "rank":
            return source
        values = replace(source.subject, variant="")
        return next((series for series in self.series if series.subject == values), source)

    def _columns_behind(self, view: View) -> set[Printed]:
        """Returns the printed columns that a view rests on, with the values behind any ranks."""
        return {*view.sources, *map(self._counted_column, view.sources)}

    def _obstacle(self, view: View) -> str:
        """Returns the key of the reason why this view is no test, or "" if it is one."""
        behind = self._columns_behind(view)
        if all(pair.ours is None for pair in view.pairs):
            return view.ours.missing
        configs = [indicator_config(self.province, view.indicator), *(column.config for column in behind)]
        if any(config.input for config in configs):
            return "input"
        if any((each.table, each.indicator) in fault.columns for each in behind for fault in self.faults):
            return "faulty"
        # Most of the study's sectors may be mere national-share slices of our accounts' lines.
        sectors = view.source.sectors
        return "too_coarse" if len(slices_of_lines(sectors, self.province)) > len(sectors) / 2 else ""

    def _marks(self, view: View) -> tuple[Mark, ...]:
        """Returns what a reader must be told of this view's printed figures."""
        behind, regrouped = self._columns_behind(view), {each.sector for each in self.paper.regrouped}
        mended = {(each.table, each.indicator) for each in self.corrections}
        marks: dict[Mark, bool] = {
            "decoded": any(isinstance(each, PrintedSeries) and each.is_decoded for each in behind),
            "regrouped": any(sector.id in regrouped for sector in view.source.sectors),
            "corrected": any((each.table, each.indicator) in mended for each in behind),
        }
        return tuple(mark for mark, applies in marks.items() if applies)

    def _require_known_names(self) -> None:
        """Raises if the study's settings or description name a figure that is not printed."""

        def require(names: Iterable[str], known: Sequence[str], key: str, file: str = PAPER_FILE) -> None:
            if name := next((name for name in names if name not in known), None):
                fix = did_you_mean(name, known) or " Remove it, or add its figures."
                raise InputError(
                    f"{self.province.folder / file}: {key} names {name!r}, "
                    f"which published*.csv does not hold.{fix}"
                )

        views, paper = self.views("own").values(), self.paper
        compared = [view.indicator for view in views]
        columns, _ = self._corrected
        printed = [column.indicator for column in columns]
        sectors = [sector.id for view in views for sector in view.source.sectors]
        require(self.province.config.study.indicators, compared + printed, "[study.indicators]", CONFIG_FILE)
        require((each.sector for each in paper.regrouped), sectors, "[[regrouped]]")
        for layout in paper.tables:
            require(layout.columns + layout.charts, printed, "[[tables]]")
        for conclusion in paper.conclusions:
            indicators = conclusion.indicators
            places = [pair.sector for view in self._views_named_by(conclusion, "own") for pair in view.pairs]
            require(indicators, compared, "[[conclusions]]")
            require(conclusion.of, indicators if len(indicators) > 1 else places, "[[conclusions]]")
