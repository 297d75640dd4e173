"""A published study against our figures: the audit, the views of each column, and their verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from reportgen.analysis.accounts import slices_of_lines
from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.audit import audit_series
from reportgen.analysis.studies.audit_policy import audit_policy_tables
from reportgen.analysis.studies.conclusions import claim, trial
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
        province, *partners = (load_province(one, True) for one in (owner, *trade_partners(owner)))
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
        return [one for one in self._corrected[0] if isinstance(one, PrintedSeries)]

    @cached_property
    def policy_tables(self) -> list[PolicyTable]:
        return [one for one in self._corrected[0] if isinstance(one, PolicyTable)]

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        found = [*audit_series(self.series), *audit_policy_tables(self.policy_tables)]
        return tuple(sorted(found, key=lambda fault: natural_order(fault.table)))

    def viewer(self, lens: Lens) -> Viewer:
        return self._viewers.setdefault(lens, Viewer(Counterparts(self.province, self.partners, lens)))

    def views(self, lens: Lens) -> Views:
        if lens not in self._views:
            views = self.viewer(lens).views(self.series, self.policy_tables)
            self._views[lens] = {v.key: v for v in sorted(views, key=lambda v: natural_order(v.key[0]))}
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
            corrections=tuple(self._corrected[1]),
            regrouped=tuple(one.note for one in self.paper.regrouped),
            claims=tuple(map(self._claim, self.paper.conclusions)),
        )

    def comparisons(self, lens: Lens) -> tuple[Comparison, ...]:
        return tuple(map(self._comparison, self.views(lens).values()))

    def trial(self, conclusion: Conclusion, lens: Lens) -> Trial:
        """Tests one conclusion on our figures through this lens."""
        views = self._named(conclusion, lens)
        obstacles = [self._obstacle(view) for view in self._named(conclusion, "own")]
        # A fault in the printed figures does not stop us from testing the claim on ours.
        return trial(conclusion, views, next((one for one in obstacles if one and one != "faulty"), ""))

    def _named(self, conclusion: Conclusion, lens: Lens) -> list[View]:
        by_name = {view.indicator: view for view in self.views(lens).values()}
        return [by_name[name] for name in conclusion.indicators if name in by_name]

    def _claim(self, conclusion: Conclusion) -> Claim:
        views = self._named(conclusion, "own")
        trials = {lens: self.trial(conclusion, lens) for lens in ("own", *BASELINES)}
        faulty = {column for fault in self.faults for column in fault.columns}
        marks = tuple(dict.fromkeys(mark for view in views for mark in self._marks(view)))
        return replace(claim(conclusion, views, trials, self.series, faulty), marks=marks)

    def _comparison(self, view: View) -> Comparison:
        config, source = indicator_config(self.province, view.indicator), view.source
        found = verdicts.statistics(view.pairs, view.basis)
        rivals = self._baselines(view) if found else []
        of_size, matched_by = view.subject.measure in OF_SIZE, None
        verdict: Verdict = "not comparable"
        reason = self._obstacle(view)
        if found and not reason:
            verdict, reason = verdicts.judge(view.pairs, view.basis, found)
        if found and verdict in AGREEING:
            as_good = [b for b, v in rivals if verdicts.does_as_well(b, v.pairs, view.basis, verdict, found)]
            if as_good:
                verdict, matched_by = "undecided", as_good[0].lens
            elif of_size:
                matched_by = "size"  # the arithmetic agrees, but no method is tested
        totals = None
        if isinstance(source, PolicyTable):
            totals = source.total, sum(view.ours.by_id.values())
        column = self._column(source)
        # Single figures that cannot be computed are one gap in the evidence, not one each.
        alone = not found and len(view.pairs) == 1
        return Comparison(
            source.table,
            view.indicator,
            view.subject,
            view.basis,
            view.ours.method,
            view.ours.delta,
            tuple(view.pairs),
            found,
            verdict,
            reason,
            config.expect,
            column=f"{column.table}:{reason if alone else column.indicator}",
            counted=len(view.sources) == 1 and not source.config.restates and not (of_size and matched_by),
            baselines=tuple(baseline for baseline, _ in rivals),
            matched_by=matched_by,
            marks=self._marks(view),
            totals=totals,
        )

    def _baselines(self, view: View) -> list[tuple[Baseline, View]]:
        """Returns each baseline that can be computed for this view, with its own view."""
        rivals = []
        for lens in () if view.subject.measure in OF_SIZE else BASELINES:
            rival = self.views(lens).get(view.key)
            found = rival and verdicts.statistics(rival.pairs, rival.basis)
            unitless = view.basis in ("share", "rank", "set") or view.subject.measure == "flow_ratio"
            order_only = lens == "size" and not unitless
            if rival and found and not (order_only and found.spearman is None):
                rivals.append((Baseline(lens, found, order_only), rival))
        return rivals

    def _column(self, source: Printed) -> Printed:
        """Returns the column that this one counts under: for printed ranks, that of their values."""
        if source.subject.variant != "rank":
            return source
        values = replace(source.subject, variant="")
        return next((series for series in self.series if series.subject == values), source)

    def _behind(self, view: View) -> set[Printed]:
        return {*view.sources, *map(self._column, view.sources)}

    def _obstacle(self, view: View) -> str:
        """Returns the key of the reason why this view is no test, or "" if it is one."""
        behind = self._behind(view)
        if all(pair.ours is None for pair in view.pairs):
            return view.ours.missing
        if indicator_config(self.province, view.indicator).input or any(one.config.input for one in behind):
            return "input"
        if any((one.table, one.indicator) in fault.columns for one in behind for fault in self.faults):
            return "faulty"
        # Most of the study's sectors may be mere national-share slices of our accounts' lines.
        sectors = view.source.sectors
        return "too_coarse" if len(slices_of_lines(sectors, self.province)) > len(sectors) / 2 else ""

    def _marks(self, view: View) -> tuple[Mark, ...]:
        behind, regrouped = self._behind(view), {one.sector for one in self.paper.regrouped}
        mended = {(one.table, one.indicator) for one in self._corrected[1]}
        marks: dict[Mark, bool] = {
            "decoded": any(isinstance(one, PrintedSeries) and one.is_decoded for one in behind),
            "regrouped": any(sector.id in regrouped for sector in view.source.sectors),
            "corrected": any((one.table, one.indicator) in mended for one in behind),
        }
        return tuple(mark for mark, applies in marks.items() if applies)

    def _require_known_names(self) -> None:
        """Raises if the study's settings or description name a figure that is not printed."""
        views, paper = self.views("own").values(), self.paper
        compared, printed = [view.indicator for view in views], [one.indicator for one in self._corrected[0]]
        sectors = [sector.id for view in views for sector in view.source.sectors]
        lists: list[tuple[str, str, Sequence[str], Sequence[str]]] = [
            (
                "province.toml",
                "[study.indicators]",
                [*self.province.config.study.indicators],
                [*compared, *printed],
            ),
            (PAPER_FILE, "[[regrouped]]", [one.sector for one in paper.regrouped], sectors),
            *((PAPER_FILE, "[[tables]]", [*one.columns, *one.charts], printed) for one in paper.tables),
        ]
        for one in paper.conclusions:
            places = [pair.sector for view in self._named(one, "own") for pair in view.pairs]
            lists.append((PAPER_FILE, "[[conclusions]]", one.indicators, compared))
            lists.append(
                (PAPER_FILE, "[[conclusions]]", one.of, one.indicators if len(one.indicators) > 1 else places)
            )
        for file, key, names, known in lists:
            if name := next((name for name in names if name not in known), None):
                fix = did_you_mean(name, known) or " Remove it, or add its figures."
                raise InputError(
                    f"{self.province.folder / file}: {key} names {name!r}, "
                    f"which published*.csv does not hold.{fix}"
                )
