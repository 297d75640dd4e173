"""From all the figures in the files to those of one year, at current prices, with their unit and measure."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import EMPLOYMENT, NOT_AMOUNTS, OTHER, OUTPUT, PART_YEAR
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.accounts.request import ImportOutcome, Request
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.statement import fixed_prices_error, require_scale, said_by
from reportgen.inputs.units import (
    NATIONAL_CURRENCY,
    NO_CURRENCY,
    parse_unit,
    same_currency,
    same_unit,
    unit_name,
)
from reportgen.sheets.names import listing
from reportgen.sheets.years import is_solar, solar_year

# What a national table that states neither is read with, until the accounts have told theirs.
NO_YEAR, NO_UNIT = 0, Unit(1, NO_CURRENCY)
_UNUSED = {
    NOT_AMOUNTS: "shares, ranks or growth rates",
    PART_YEAR: "figures for part of a year",
    OTHER: "figures other than output, value added and employment",
}


class Selection:
    """Chooses the figures to use, and keeps the others with the reason for each.

    After `choose`, every figure has a region and a measure, and any unit that it has is a full one.
    """

    def __init__(self, request: Request, national: NationalTable, outcome: ImportOutcome) -> None:
        self.request, self.national, self.outcome = request, national, outcome
        self.warn, self.remark = outcome.warnings.append, outcome.remarks.append
        self.figures: list[FileFigure] = []
        self.year, self.unit = NO_YEAR, NO_UNIT
        self.passed_over: list[tuple[FileFigure, str]] = []  # each with the reason

    def choose(self, figures: list[FileFigure]) -> None:
        """Sets `figures`, `year` and `unit`, and warns of whatever had to be assumed."""
        request, warn, self.figures = self.request, self.warn, figures
        self._keep_amounts()
        year = self._keep_one_year()
        self._keep_current_prices(year or self.national.year)
        given = parse_unit(request.unit) if request.unit else None
        self._keep_one_currency(given or self.national.unit)
        unit = self._choose_unit(given)
        self.year, self.unit = year or self.national.year, unit or self.national.unit
        if self.year == NO_YEAR or self.unit == NO_UNIT:
            raise InputError("no file says the year, or none says the unit. Pass --year and --unit.")
        if year is None:
            warn(f"The file names no year, so it is taken as {self.year}. If not, pass --year.")
        if unit is None:
            warn(f"The file names no unit, so it is taken as {unit_name(self.unit).en}. If not, pass --unit.")
        unmeasured = [figure for figure in self.figures if not figure.measure]
        if unmeasured and not request.measure:
            which = "The file" if unmeasured == self.figures else unmeasured[0].where()
            warn(
                f"{which} does not say what it measures, so it is taken as output. "
                "If it is value added, pass --measure value-added."
            )
        nameless = next((figure for figure in self.figures if not figure.region), None)
        if nameless and len(request.provinces) != 1:
            raise InputError(
                f"{nameless.where()}: nothing says which province this figure is for. Head its column or "
                "name its sheet after the province; for a file of one province, pass --province NAME."
            )
        self._set_where(lambda figure: not figure.measure, measure=request.measure or OUTPUT)
        self._set_where(lambda figure: not figure.region, region=next(iter(request.provinces), ""))

    @property
    def _money(self) -> list[FileFigure]:
        return [figure for figure in self.figures if figure.measure != EMPLOYMENT]

    def _set_where(self, applies: Callable[[FileFigure], bool], **facts: Any) -> None:
        self.figures = [replace(each, **facts) if applies(each) else each for each in self.figures]

    def _drop(self, reason: str, unwanted: list[FileFigure]) -> None:
        if unwanted:
            self.passed_over += [(figure, reason) for figure in unwanted]
            places = [sheet.where() for sheet in dict.fromkeys(figure.sheet for figure in unwanted)]
            self.outcome.left_out.append(f"{reason} in {listing(places, 2)}")
            dropped = set(unwanted)
            self.figures = [figure for figure in self.figures if figure not in dropped]

    def _keep_amounts(self) -> None:
        """Drops shares, parts of a year and measures that are not used."""
        given, stated = self.request.measure, {figure.measure for figure in self.figures} - {""}
        # The option overrules a title, but not a file that tells several measures apart.
        if given and len(stated) == 1 and stated != {given}:
            said, meant = (_UNUSED.get(each, each).replace("_", " ") for each in (*stated, given))
            self.warn(f"The file speaks of {said}, but is read as {meant}, as --measure says.")
            self._set_where(lambda _: True, measure=given)
        for measure, reason in _UNUSED.items():
            self._drop(reason, [figure for figure in self.figures if figure.measure == measure])
        if not self.figures:
            kinds = " and ".join(dict.fromkeys(reason for _, reason in self.passed_over)) or "empty cells"
            raise InputError(
                f"{self.request.files[0]} holds only {kinds}. Give a year's output or value added at current "
                "prices; if these are such amounts, say of which with --measure."
            )

    def _keep_one_year(self) -> int | None:
        """Drops other years. Returns the one kept, in the national table's calendar, if any is stated."""

        def in_calendar(year: int) -> int:
            return solar_year(year) if is_solar(self.national.year) else year

        given, stated = self.request.year, {figure.year for figure in self.figures if figure.year}
        years, shown = sorted(set(map(in_calendar, stated))), listing(map(str, sorted(stated)), 40)
        if given is None and len(years) > 1:
            raise InputError(f"the accounts cover several years ({shown}). Choose one with --year.")
        if given and years and in_calendar(given) not in years:
            raise InputError(f"the accounts have no figures for {given}. Their years are: {shown}.")
        year = in_calendar(given) if given else next(iter(years), None)
        converted = [each for each in {*stated, given} if each and each != year and in_calendar(each) == year]
        for gregorian in sorted(converted):
            self.remark(f"The year {gregorian} is taken as {year}, which began in March of it.")
        before = dict.fromkeys(figure.region for figure in self.figures)
        others = f"other years ({listing((str(each) for each in years if each != year), 4)})"
        self._drop(others, [each for each in self.figures if each.year and in_calendar(each.year) != year])
        after = {figure.region for figure in self.figures}
        if lost := [region for region in before if region and region not in after]:
            self.warn(f"The file has figures for {listing(lost)}, but none for {year}.")
        if len(years) > 1 and (undated := next((each for each in self.figures if not each.year), None)):
            self.warn(f"{undated.where()} and its like name no year, and are taken as of {year}.")
        return year

    def _keep_current_prices(self, year: int) -> None:
        """Drops figures at constant prices. Raises InputError if there are no others."""
        money = self._money
        stated = {figure: said_by(figure.prices).prices for figure in money}
        restated = {figure: prices for figure, prices in stated.items() if prices and not prices.is_current}
        fixed = [figure for figure, prices in restated.items() if not prices.suit(year)]
        if money and fixed == money:
            raise fixed_prices_error(money[0].sheet.where(), money[0].prices)
        # In its base year a series at constant prices is the one at current prices, given again.
        self._drop("constant prices", fixed if len(restated) == len(money) else list(restated))

    def _keep_one_currency(self, wanted: Unit) -> None:
        """Drops other currencies, if the wanted one is there by name or as "national currency"."""
        units = {each.unit for each in self._money if each.unit and each.unit.currency != NO_CURRENCY}
        national = {unit for unit in units if unit.currency == NATIONAL_CURRENCY}
        kept = {unit for unit in units if same_currency(unit, wanted)} or national
        if kept and wanted != NO_UNIT:
            others = units - kept
            self._drop("other currencies", [each for each in self._money if each.unit in others])
            named = {unit: Unit(unit.scale, wanted.currency) for unit in national}
            self.figures = [
                replace(each, unit=named[each.unit]) if each.unit in named else each for each in self.figures
            ]

    def _choose_unit(self, given: Unit | None) -> Unit | None:
        """The unit of the accounts that are written, if the file or --unit gives one."""
        units = {figure.unit: figure.sheet for figure in self._money if figure.unit}
        stated = [unit for unit in units if unit.currency != NO_CURRENCY]
        if given and stated and not any(same_unit(given, unit) for unit in stated):
            raise InputError(
                f"{units[stated[0]].where()} says that it is in {unit_name(stated[0]).en}, but --unit says "
                f"{unit_name(given).en}. Leave out --unit, or correct the unit in the layout."
            )
        chosen = given or next(iter(stated), None)
        for unit in [unit for unit in units if unit not in stated]:
            if chosen is None and self.national.unit != NO_UNIT:
                chosen = Unit(unit.scale, self.national.unit.currency)
                self.warn(
                    f"The file names a scale but no currency, so it is taken as {unit_name(chosen).en}. "
                    "If not, pass --unit."
                )
            require_scale(
                units[unit].where(), unit.scale, chosen, "--unit" if given else "the rest of the file"
            )
        self._set_where(lambda figure: figure.unit is not None and figure.unit not in stated, unit=None)
        if chosen and (others := [unit_name(each).en for each in stated if each != chosen]):
            name = unit_name(chosen).en
            self.remark(f"Figures in {listing(others)} were converted to {name}.")
            if unsaid := next((figure for figure in self._money if not figure.unit), None):
                self.warn(f"{unsaid.where()} and its like name no unit, and are taken as {name}.")
        return chosen
