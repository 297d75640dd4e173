"""Trade between provinces and the rest of the nation, with labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.estimate import explained
from reportgen.analysis.national import membership, nation_by
from reportgen.core.arrays import Array, divide
from reportgen.core.mrio.interregional import multiregional_table
from reportgen.core.mrio.linked import LinkedTable
from reportgen.core.mrio.multiregional import MultiRegionalTable, indicators, spillovers
from reportgen.core.tables import Settings
from reportgen.errors import InputError
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.province.config import read_config
from reportgen.inputs.province.folder import load_province
from reportgen.sheets.text import Text

REST = "rest"
ABROAD = "abroad"
RESIDUE = 1e-13  # of the largest flow: what subtraction leaves of a flow that is zero


@dataclass(frozen=True, eq=False)
class Trade:
    """Trade among provinces and `rest`, the rest of the nation, in the national table's year and unit."""

    provinces: tuple[Province, ...]
    sectors: tuple[Sector, ...]
    model: MultiRegionalTable | LinkedTable

    @cached_property
    def regions(self) -> list[str]:
        return [*(province.slug for province in self.provinces), REST]

    @cached_property
    def _ids(self) -> list[str]:
        return [sector.id for sector in self.sectors]

    @cached_property
    def _index(self) -> pd.MultiIndex:
        return _combinations(region=self.regions, sector=self._ids)

    @property
    def _discrepancy(self) -> dict[str, Array]:
        """The column of sales that no one buys. Only linked tables, each estimated apart, have one."""
        return {"discrepancy": self.model.discrepancy} if isinstance(self.model, LinkedTable) else {}

    @cached_property
    def flows(self) -> pd.Series:
        """Trade by origin, destination and product, with `abroad` as one more place."""
        model, places = self.model, [*self.regions, ABROAD]
        values = np.zeros((len(places), len(places), len(self.sectors)))
        values[:-1, :-1], values[:-1, -1], values[-1, :-1] = (
            model.trade,
            model.foreign_exports,
            model.foreign_imports,
        )
        values[np.abs(values) < RESIDUE * np.abs(values).max()] = 0
        index = _combinations(origin=places, destination=places, sector=self._ids)
        flows = pd.Series(values.ravel(), index=index, name="value")
        return flows[index.get_level_values("origin") != index.get_level_values("destination")]

    def flow(self, origin: str, destination: str) -> pd.Series:
        """Returns one region's sales to another, by product."""
        return self.flows.xs(origin, level="origin").xs(destination, level="destination")

    @cached_property
    def results(self) -> pd.DataFrame:
        """By region and sector: trade, imports over output by source, and the multiplier's parts."""
        model, parts, totals = self.model, spillovers(self.model), indicators(self.model)
        exports, imports = model.trade.sum(1), model.trade.sum(0)
        columns = {
            "output": model.output,
            "interregional_exports": exports,
            "interregional_imports": imports,
            "foreign_exports": model.foreign_exports,
            "foreign_imports": model.foreign_imports,
            "trade_volume": exports + imports + model.foreign_exports + model.foreign_imports,
            **{
                f"import_ratio_{origin}": divide(model.trade[position], model.output)
                for position, origin in enumerate(self.regions)
            },
            f"import_ratio_{ABROAD}": divide(model.foreign_imports, model.output),
            "local_multiplier": parts.local,
            "feedback": parts.feedback,
            "spillover": parts.spillover.sum(0),
            **{
                f"spillover_{region}": part
                for region, part in zip(self.regions, parts.spillover, strict=True)
            },
            "output_multiplier": totals.multipliers,
            "forward_total": totals.forward,
            "foreign_import_direct": totals.import_direct,
            "foreign_import_total": totals.import_total,
            **self._discrepancy,
        }
        frame = pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index=self._index)
        frame.insert(0, "name_fa", [sector.name.fa for sector in self.sectors] * len(self.regions))
        frame.insert(0, "name_en", [sector.name.en for sector in self.sectors] * len(self.regions))
        return frame

    @cached_property
    def table(self) -> pd.DataFrame:
        """The multi-regional table. Summed over regions it is the national one."""
        model, gaps = self.model, self._discrepancy
        uses = self.provinces[0].national.final_columns
        count, size = model.output.size, len(self.sectors)
        foreign_final = model.foreign_final().transpose(1, 0, 2)
        sales = np.block(
            [
                [
                    model.flows(),
                    model.final_flows(),
                    *(column.reshape(count, 1) for column in (model.foreign_exports, *gaps.values())),
                ],
                [
                    model.foreign_inputs().transpose(1, 0, 2).reshape(size, count),
                    foreign_final.reshape(size, -1),
                    model.re_exports.reshape(size, 1),
                    np.zeros((size, len(gaps))),
                ],
            ]
        )
        primary = np.full((3, sales.shape[1] + 1), np.nan)
        primary[:, :count] = np.stack([model.taxes, model.value_added, model.output]).reshape(3, count)
        rows = [*self._index, *((ABROAD, sector) for sector in self._ids)]
        rows += [("", name) for name in ("taxes_on_inputs", "value_added", "output")]
        columns = [*self._index, *((region, use) for region in self.regions for use in uses)]
        columns += [(ABROAD, "exports"), *(("", name) for name in (*gaps, "total"))]
        return pd.DataFrame(
            np.vstack([np.column_stack([sales, sales.sum(1)]), primary]),
            index=pd.MultiIndex.from_tuples(rows, names=self._index.names),
            columns=pd.MultiIndex.from_tuples(columns, names=self._index.names),
        )


def _combinations(**levels: Sequence[str]) -> pd.MultiIndex:
    """Returns every combination of the labels. Each level keeps its order, or pandas would warn."""
    codes = np.indices([len(labels) for labels in levels.values()]).reshape(len(levels), -1)
    return pd.MultiIndex(
        levels=[list(labels) for labels in levels.values()], codes=codes.tolist(), names=list(levels)
    )


def on_study_accounts(folders: Sequence[Path]) -> bool:
    """Whether every one of these provinces has a study's accounts beside its own."""
    return all(read_config(folder).study.accounts for folder in folders)


def load_traders(folders: Sequence[Path]) -> list[Province]:
    """Loads the provinces, on their studies' accounts if all have them. The two kinds are never mixed."""
    as_published = on_study_accounts(folders)
    return [load_province(folder, as_published, with_printed=False) for folder in folders]


def trade_between(provinces: Sequence[Province], sectors: Sequence[Sector] | None = None) -> Trade:
    """Estimates trade among these provinces and the rest of the nation, by two-region CHARM."""
    require_one_nation(provinces)
    sectors = tuple(sectors or common_sectors(provinces))
    regions = [Accounts.of(province, sectors).region() for province in provinces]
    rules = {province.config.final_demand for province in provinces}
    settings = Settings(final_demand=rules.pop() if len(rules) == 1 else None)
    with explained(f"Trade between {', '.join(province.slug for province in provinces)}", sectors):
        model = multiregional_table(nation_by(sectors, provinces[0].national), regions, settings)
    return Trade(tuple(provinces), sectors, model)


def common_sectors(provinces: Sequence[Province], by_lines: bool = False) -> tuple[Sector, ...]:
    """Returns the finest grouping that splits no province's sector, or `by_lines` no line of its accounts."""
    groupings = [tuple(line.sector for line in p.lines) if by_lines else p.sectors for p in provinces]
    groupings = list(dict.fromkeys(groupings))
    first, everyones = groupings[0], [sector for grouping in groupings for sector in grouping]
    holds = membership(everyones, provinces[0].national)
    groups = linked_groups(holds @ holds.T)
    if len(set(groups)) == len(first):
        return first
    merged = []
    for number, group in enumerate(dict.fromkeys(groups), start=1):
        members = [sector for sector, label in zip(everyones, groups, strict=True) if label == group]
        # The province that needs the fewest names for the group names it.
        parts = min(([s for s in grouping if s in members] for grouping in groupings), key=len)
        name = Text(" + ".join(s.name.en for s in parts), " + ".join(s.name.fa for s in parts))
        merged.append(Sector(f"G{number:02}", name, tuple(a for part in parts for a in part.activities)))
    return tuple(merged)


def linked_groups(links: Array) -> list[int]:
    """Returns each item's group, named by its first member. Items linked in any number of steps share one.

    `links` is square and symmetric.
    """
    groups = np.arange(len(links))
    while True:
        lowest = np.minimum(groups, np.where(links != 0, groups, len(links)).min(axis=1))
        if np.array_equal(lowest, groups):
            return groups.tolist()
        groups = lowest[lowest]


def same_table(one: Province, other: Province) -> bool:
    return one.national is other.national or np.array_equal(one.national.flows, other.national.flows)


def require_one_nation(provinces: Sequence[Province]) -> None:
    """Raises unless these are two or more provinces on one national table with imports by product."""
    slugs = [province.slug for province in provinces]
    if len(slugs) < 2 or len(set(slugs)) < len(slugs):
        raise InputError(f"Trade needs two or more different provinces, and got: {', '.join(slugs)}.")
    if reserved := {REST, ABROAD}.intersection(slugs):
        raise InputError(f"Trade tables use {reserved.pop()!r} for something else. Rename that folder.")
    first = provinces[0]
    if first.national.imported_inputs is not None:
        raise InputError(f"{first.folder}: trade needs a national table with imports by product.")
    for province in provinces[1:]:
        if not same_table(province, first):
            raise InputError(
                f"{province.folder / 'province.toml'}: `national` is not the table that {first.slug} uses. "
                "Provinces can trade only within one national table."
            )
