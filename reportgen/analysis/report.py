"""Everything that a province's report says, computed on first use."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from reportgen.analysis.accounts import slices_of_lines
from reportgen.analysis.economy import EconomyInAccounts
from reportgen.analysis.estimate import Estimate, estimate
from reportgen.analysis.findings import Findings, find
from reportgen.analysis.narrative.advice import Advice
from reportgen.analysis.narrative.makeup import Makeup
from reportgen.analysis.narrative.roles import Roles
from reportgen.analysis.narrative.story import Story
from reportgen.analysis.purchases import Split, input_split, spending_split
from reportgen.analysis.results import results_by_sector
from reportgen.analysis.sensitivity import MethodRun, across_methods
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.uncertainty import Draws, draw
from reportgen.inputs.grouping import load_grouping
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.money import Money, MoneyChoice
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.input_dependencies import fingerprint, input_hashes
from reportgen.inputs.settings import DeltaSetting

# Key probabilities have been tested on tables of 17 sectors and more; on six lines they say nothing.
FEWEST_LINES = 15
ROUNDING = 1e-9  # of output: a smaller shortfall or loss is only the arithmetic's


@dataclass(frozen=True)
class Notice:
    """Something about this run that a reader should know. The catalogues hold the words."""

    code: str
    sectors: tuple[Sector, ...] = ()


@dataclass(frozen=True, eq=False)
class Report:
    """One province's estimate, and all that follows from it. `hashes` identify the files that it read."""

    estimate: Estimate
    hashes: dict[str, str]
    money_choice: MoneyChoice | None = None

    @classmethod
    def of(
        cls,
        folder: Path,
        method: str | None = None,
        delta: DeltaSetting | None = None,
        sectors: str | None = None,
        as_published: bool = False,
        money: MoneyChoice | None = None,
    ) -> "Report":
        """Loads and estimates a province. The other arguments override its config, as the flags do."""
        province = load_province(folder, as_published)
        grouping, hashes = None, input_hashes(folder)
        if as_published:
            hashes["--as-published"] = "yes"
        if sectors is not None:
            grouping = named_grouping(sectors, province)
            hashes["--sectors"] = hashlib.sha256(repr(grouping).encode()).hexdigest()
        return cls(estimate(province, method, delta, grouping), hashes, money)

    @property
    def province(self) -> Province:
        return self.estimate.province

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.hashes)

    @property
    def is_broad(self) -> bool:
        """Whether the accounts join the table's activities into too few lines to rank key sectors by."""
        province = self.province
        lines = min(len(province.lines), len(self.estimate.ids))
        return lines < FEWEST_LINES and lines < len(province.national.activities)

    @property
    def may_recommend(self) -> bool:
        return self.province.config.grade != "indicative"

    @cached_property
    def draws(self) -> Draws:
        return draw(self.estimate)

    @cached_property
    def results(self) -> pd.DataFrame:
        """The columns of `sectors.csv`."""
        return results_by_sector(self.estimate, self.draws, self.economy)

    @cached_property
    def economy(self) -> EconomyInAccounts:
        return EconomyInAccounts.of(self.province, self.estimate.sectors, self.money_choice)

    @property
    def jobs_are_modelled(self) -> bool:
        return self.estimate.jobs_are_modelled

    @cached_property
    def inputs(self) -> Split:
        return input_split(self.estimate)

    @cached_property
    def spending(self) -> Split:
        return spending_split(self.estimate)

    @cached_property
    def money(self) -> Money:
        return Money.of(self.province, self.money_choice)

    @cached_property
    def findings(self) -> Findings:
        return find(self.estimate, self.roles, self.results, self.draws, self.is_broad)

    @cached_property
    def roles(self) -> Roles:
        return Roles(self.estimate)

    @cached_property
    def story(self) -> Story:
        return Story(Makeup(self.estimate, self.economy, self.roles))

    @cached_property
    def advice(self) -> Advice:
        return Advice(self.story, self.results, self.findings, self.is_broad)

    @cached_property
    def methods(self) -> tuple[MethodRun, ...]:
        return across_methods(self.estimate)

    @cached_property
    def check(self) -> CrossCheck | None:
        return Study.of(self.province.folder).check

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What was unusual in this run, such as sectors that the province lacks."""
        run, table = self.estimate, self.estimate.table
        by_sector = {
            "absent": ~table.present,
            "capped": table.capped,
            "negative_use": table.use < 0,
            "shortfall": table.shortfall > ROUNDING * table.output.sum(),
            "negative_value_added": table.value_added < -ROUNDING * table.output,
        }
        notices = [
            Notice(code, tuple(sector for sector, flagged in zip(run.sectors, mask, strict=True) if flagged))
            for code, mask in by_sector.items()
            if mask.any()
        ]
        if run.given_trade:
            notices.append(
                Notice("trade_given", tuple(line.sector for line in self.province.lines if line.known_trade))
            )
        if capped := tuple(line.sector for line in self.province.lines if line.capped):
            notices.append(Notice("share_capped", capped))
        overall = {
            "nation_projected": self.province.denominators == "projected",
            "years_differ": self.province.denominators == "another year",
            "domestic_only": self.province.national.imported_inputs is not None,
            "split_lines": bool(slices_of_lines(run.sectors, self.province)),
            "delta_fitted": run.delta_rule == "fit",
            "delta_at_boundary": run.delta_at_boundary,
            "delta_regression": run.delta_rule == "regression",
            "output_from_value_added": self.province.config.output_from_value_added,
        }
        return (*notices, *(Notice(code) for code, holds in overall.items() if holds))


def named_grouping(name: str, province: Province) -> tuple[Sector, ...]:
    """Returns the sectors that `--sectors` asks for: a file's path, or a grouping's name."""
    name = str(Path(name).resolve()) if Path(name).is_file() else name
    return load_grouping(name, province.folder, province.national)
