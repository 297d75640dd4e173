"""Sets each printed column beside our figures, like with like. One column may give several views."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.analysis.studies.counterparts import MONEY, SETS, Counterpart, Counterparts
from reportgen.analysis.studies.model import Basis, Pair, Subject
from reportgen.analysis.studies.printed import PolicyTable, PrintedSeries
from reportgen.core.arrays import divide
from reportgen.inputs.model import Province, Unit
from reportgen.inputs.units import conversion, parse_unit, same_currency
from reportgen.sheets.text import Text

WHOLE_ECONOMY = Text("", "")


@dataclass(frozen=True, eq=False)
class View:
    """One way of setting printed figures beside ours: as values, shares, ranks, a total or a set."""

    sources: tuple[PrintedSeries | PolicyTable, ...]  # the printed columns that it is made from
    indicator: str
    subject: Subject
    basis: Basis
    ours: Counterpart
    pairs: list[Pair]

    @property
    def source(self) -> PrintedSeries | PolicyTable:
        return self.sources[0]

    @property
    def key(self) -> tuple[str, str]:
        return self.source.table, self.indicator


def study_year(province: Province) -> int:
    """Returns the year of the national table that the study used."""
    return province.config.study.year or province.config.year


@dataclass(frozen=True, eq=False)
class Viewer:
    """Makes the views of printed columns, against one set of our counterparts."""

    counterparts: Counterparts

    @property
    def province(self) -> Province:
        return self.counterparts.province

    @property
    def unit(self) -> Unit:
        return parse_unit(self.province.config.unit)

    def views(self, series: Sequence[PrintedSeries], policy_tables: Sequence[PolicyTable]) -> list[View]:
        """Returns every view that has something to compare."""
        views = [view for column in series for view in self._views_of(column)]
        views += [
            *self._key_sector_views(series),
            *self._flow_ratio_views(series),
            *map(self._policy_view, policy_tables),
        ]
        return [view for view in views if view.pairs]

    def money_factor(self, series: PrintedSeries, ours: Counterpart) -> float | None:
        """Returns what turns our money into the study's, or None if nothing can.

        In one year that is a change of unit. Across years it keeps the same part of the province's output.
        """
        if self._same_money:
            return conversion(self.province.national.unit, self.unit)
        if study_year(self.province) != self.province.config.year or not ours.output:
            return None
        return self._output(series) / ours.output

    @property
    def _same_money(self) -> bool:
        national = self.province.national
        return study_year(self.province) == national.year and same_currency(national.unit, self.unit)

    def _output(self, series: PrintedSeries) -> float:
        """Returns the total output of the province that the series speaks of, in the study's money."""
        slug = series.regions[0] if series.regions else self.province.slug
        owner = next(each for each in (self.province, *self.counterparts.partners) if each.slug == slug)
        return sum(line.output for line in owner.lines) * conversion(parse_unit(owner.config.unit), self.unit)

    def _views_of(self, series: PrintedSeries) -> Iterator[View]:
        """Yields a column's views: one, unless it is money of another year than ours."""
        ours = self.counterparts.of(series)
        view = View((series,), series.indicator, series.subject, "value", ours, _pairs(series, ours))
        if series.subject.variant == "rank":
            yield replace(view, basis="rank")
        elif series.subject.measure in SETS:
            yield replace(view, basis="set")
        elif series.subject.measure not in MONEY or ours.values is None:
            yield view
        elif self._same_money:
            factor = conversion(self.province.national.unit, self.unit)
            pairs = [
                pair if pair.ours is None else replace(pair, ours=pair.ours * factor) for pair in view.pairs
            ]
            if not series.figures:
                pairs = [replace(pairs[0], ours=_our_total(series, ours) * factor)]
            yield replace(view, basis="money", pairs=pairs)
        else:
            yield from self._money_of_another_year(series, view)

    def _money_of_another_year(self, series: PrintedSeries, view: View) -> Iterator[View]:
        """Yields its shares by sector and its ratio to output, since sums of two years differ."""
        ours, pairs = view.ours, view.pairs
        printed_sum, our_sum = sum(pair.printed for pair in pairs), sum(pair.ours or 0 for pair in pairs)
        if len(series.figures) > 1 and printed_sum and our_sum:
            shares = [
                Pair(
                    pair.sector,
                    pair.name,
                    pair.printed / printed_sum,
                    None if pair.ours is None else pair.ours / our_sum,
                    pair.tolerance / printed_sum,
                    caveat=pair.caveat,
                )
                for pair in pairs
            ]
            yield replace(view, basis="share", pairs=shares)
        if study_year(self.province) == self.province.config.year:
            pair = Pair(
                "", WHOLE_ECONOMY, series.sum / self._output(series), _our_total(series, ours) / ours.output
            )
            subject = replace(series.subject, variant="total")
            yield View((series,), f"{series.indicator}_total", subject, "to_output", ours, [pair])
        elif len(series.figures) <= 1:
            alone = [replace(pair, ours=None) for pair in pairs]
            yield replace(view, basis="money", ours=replace(ours, missing="other_year"), pairs=alone)

    def _key_sector_views(self, all_series: Sequence[PrintedSeries]) -> Iterator[View]:
        """Yields the key sectors that printed indices imply, where the study lists none."""
        listed = {series.subject for series in all_series}
        for backward, forward in index_pairs(all_series):
            subject = replace(backward.subject, measure="key_sector")
            if subject in listed:
                continue
            implied = implied_key_sectors(backward, forward)
            figures = {
                id: replace(backward.figures[id], value=float(bool(is_key))) for id, is_key in implied.items()
            }
            name = "_".join(filter(None, ["key_sector", subject.method]))
            (view,) = self._views_of(
                replace(backward, indicator=name, subject=subject, figures=figures, total=None)
            )
            decided = [pair for pair in view.pairs if implied.get(pair.sector) is not None]
            yield replace(view, sources=(backward, forward), pairs=decided)

    def _flow_ratio_views(self, all_series: Sequence[PrintedSeries]) -> Iterator[View]:
        """Yields one province's sales to another over the sales back, which needs no common year."""
        flows = {series.regions: series for series in all_series if series.subject.measure == "flow"}
        order = [province.slug for province in (self.province, *self.counterparts.partners)]
        for (origin, destination), out in flows.items():
            back = flows.get((destination, origin))
            if back is None or order.index(origin) >= order.index(destination) or not back.sum:
                continue
            ours = self.counterparts.of(out)
            ratio = divide(_our_total(out, ours), _our_total(back, self.counterparts.of(back))).item()
            pair = Pair("", WHOLE_ECONOMY, out.sum / back.sum, None if ours.values is None else ratio)
            subject = replace(out.subject, measure="flow_ratio")
            yield View((out, back), f"{out.indicator}_balance", subject, "value", ours, [pair])

    def _policy_view(self, printed: PolicyTable) -> View:
        ours, pairs = self.counterparts.of_policy(printed), []
        names = {sector.id: sector.name for sector in printed.sectors}
        for (origin, destination), cell in printed.inner.items():
            seller, buyer, place = names[origin], names[destination], f"{origin}/{destination}"
            name = Text(f"{seller.en} / {buyer.en}", f"{seller.fa} / {buyer.fa}")
            pairs.append(Pair(place, name, cell.value, ours.by_id[place], printed.rounding(cell)))
        return View((printed,), printed.indicator, printed.subject, "value", ours, pairs)


def index_pairs(all_series: Sequence[PrintedSeries]) -> Iterator[tuple[PrintedSeries, PrintedSeries]]:
    """Yields the backward and the forward index, for each method that has both printed."""
    by_subject = {series.subject: series for series in all_series}
    for subject, backward in by_subject.items():
        forward = by_subject.get(replace(subject, measure="forward"))
        if subject.measure == "backward" and not subject.variant and forward:
            yield backward, forward


def implied_key_sectors(backward: PrintedSeries, forward: PrintedSeries) -> dict[str, bool | None]:
    """Returns, by sector, whether both printed indices pass 1. None where the lesser is exactly 1."""
    lesser = {
        id: min(value, forward.values[id]) for id, value in backward.values.items() if id in forward.figures
    }
    return {sector: None if value == 1 else value > 1 for sector, value in lesser.items()}


def _pairs(series: PrintedSeries, ours: Counterpart) -> list[Pair]:
    """Returns each printed figure with ours. For printed ranks, ours are ranked among the same sectors."""
    values = ours.by_id
    if series.subject.variant == "rank" and ours.values is not None:
        compared = ours.values[ours.values.index.isin(list(series.figures))]
        values = dict(zip(compared.index, compared.rank(ascending=False, method="min"), strict=True))
    if not series.figures and series.total:
        return [Pair("", WHOLE_ECONOMY, series.total.value, values.get(""), series.rounding(series.total))]
    pairs = []
    for sector in series.sectors:
        our_value, caveat = values.get(sector.id), sector.note is not None
        if figure := series.figures.get(sector.id):
            bounds = series.rounding(figure), figure.low, figure.high
            pairs.append(Pair(sector.id, sector.name, figure.value, our_value, *bounds, caveat))
        elif series.subject.measure in SETS:  # a sector that is not listed is not key
            pairs.append(Pair(sector.id, sector.name, 0.0, our_value, caveat=caveat))
    return pairs


def _our_total(series: PrintedSeries, ours: Counterpart) -> float:
    """Returns our sum over all sectors if a total is printed, and otherwise over those printed."""
    return sum(value for sector, value in ours.by_id.items() if series.total or sector in series.figures)
