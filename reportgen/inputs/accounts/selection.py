"""From all the figures in the files to those of one year, at current prices, with their unit and measure."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from reportgen.errors import InputError
from reportgen.inputs.accounts.figures import Figure
from reportgen.inputs.accounts.labels import EMPLOYMENT, NOT_AMOUNTS, OTHER, OUTPUT, PART_YEAR
from reportgen.inputs.accounts.outcome import Outcome, Request
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.statement import fixed_prices_error, require_scale, said_by
from reportgen.inputs.units import NATIONAL_CURRENCY, parse_unit, same_currency, same_unit, unit_name
from reportgen.sheets.names import listing
from reportgen.sheets.text import Text
from reportgen.sheets.years import solar_year

# What a national table that states neither is read with, until the accounts have told theirs.
NO_YEAR, NO_UNIT = 0, Unit(1, Text("", ""))


@dataclass
class Selection:
    figures: list[Figure]
    year: int = NO_YEAR
    unit: Unit = NO_UNIT
    passed_over: list[tuple[Figure, str]] = field(default_factory=list)  # each with the reason

    def drop(self, reason: str, is_unwanted: Callable[[Figure], bool], outcome: Outcome) -> None:
        unwanted = set(filter(is_unwanted, self.figures))
        self.passed_over += [(figure, reason) for figure in self.figures if figure in unwanted]
        if places := {figure.sheet.where(): None for figure in self.figures if figure in unwanted}:
            outcome.left_out.append(f"{reason} in {listing(places, 2)}")
        self.figures = [figure for figure in self.figures if figure not in unwanted]


def select(chosen: Selection, request: Request, national: NationalTable, outcome: Outcome) -> None:
    """Afterwards every figure has a region and a measure."""
    _of_amounts(chosen, request, outcome)
    year = _of_year(chosen, request.year, national, outcome)
    _at_current_prices(chosen, year or national.year, outcome)
    given = parse_unit(request.unit) if request.unit else None
    _in_one_currency(chosen, given or national.unit, outcome)
    unit = _unit(chosen.figures, given, national, outcome)
    if (year is None and national.year == NO_YEAR) or (unit is None and national.unit == NO_UNIT):
        raise InputError(
            "neither the accounts nor the national table say their year and unit. Pass --year and --unit."
        )
    chosen.year, chosen.unit = year or national.year, unit or national.unit
    if year is None:
        outcome.warnings.append(
            f"The file names no year, so it is taken as {chosen.year}. If not, pass --year."
        )
    if unit is None:
        taken = unit_name(chosen.unit).en
        outcome.warnings.append(f"The file names no unit, so it is taken as {taken}. If not, pass --unit.")
    if not request.measure and any(figure.at.measure is None for figure in chosen.figures):
        outcome.warnings.append(
            "The file does not say what it measures, so it is taken as output. "
            "If it is value added, pass --measure value-added."
        )
    nameless = next((figure for figure in chosen.figures if not figure.at.region), None)
    if nameless and len(request.provinces) != 1:
        raise InputError(
            f"{nameless.where()}: nothing says which province this figure is for. Head its column or name "
            "its sheet after the province; for a file of one province, pass --province NAME."
        )
    region, measure = next(iter(request.provinces), ""), request.measure or OUTPUT
    chosen.figures = [
        figure
        if figure.at.region and figure.at.measure
        else replace(
            figure,
            at=replace(figure.at, region=figure.at.region or region, measure=figure.at.measure or measure),
        )
        for figure in chosen.figures
    ]


def _of_amounts(chosen: Selection, request: Request, outcome: Outcome) -> None:
    stated = {figure.at.measure for figure in chosen.figures} - {None}
    if request.measure and len(stated) == 1:
        # The option overrules a title, but not a file that tells several measures apart.
        if stated != {request.measure}:
            said, given = (str(each).replace("_", " ") for each in (*stated, request.measure))
            outcome.warnings.append(f"The file speaks of {said}, but is read as {given}, as --measure says.")
        chosen.figures = [replace(each, at=replace(each.at, measure=None)) for each in chosen.figures]
    chosen.drop(NOT_AMOUNTS, lambda figure: figure.at.measure == NOT_AMOUNTS, outcome)
    chosen.drop(PART_YEAR, lambda figure: figure.at.measure == PART_YEAR, outcome)
    chosen.drop(OTHER, lambda figure: figure.at.measure == OTHER, outcome)
    if not chosen.figures:
        held = " and ".join(dict.fromkeys(reason for _, reason in chosen.passed_over))
        raise InputError(
            f"{request.files[0]} holds only {held}. Give a year's output or value added at current "
            "prices; if these are such amounts, say of which with --measure."
        )


def _of_year(chosen: Selection, given: int | None, national: NationalTable, outcome: Outcome) -> int | None:
    def own(year: int) -> int:
        return solar_year(year) if NO_YEAR < national.year < 1500 else year

    stated = {figure.at.year for figure in chosen.figures if figure.at.year}
    years = sorted(set(map(own, stated)))
    shown = listing(map(str, sorted(stated)), 40)
    if given is None and len(years) > 1:
        raise InputError(f"the accounts cover several years ({shown}). Choose one with --year.")
    if given is not None and years and own(given) not in years:
        raise InputError(
            f"the accounts have no figures for {given}. Their years are: {shown}. If that is wrong, correct "
            "the title, heading, or name of the sheet or file that says so."
        )
    year = own(given) if given else next(iter(years), None)
    for gregorian in sorted(each for each in {*stated, given} if each and own(each) == year != each):
        outcome.remarks.append(f"The year {gregorian} is taken as {year}, which began in March of it.")
    before = {figure.at.region: None for figure in chosen.figures}
    others = f"other years ({listing((str(each) for each in years if each != year), 4)})"
    chosen.drop(others, lambda figure: bool(figure.at.year and own(figure.at.year) != year), outcome)
    after = {figure.at.region for figure in chosen.figures}
    if lost := [region for region in before if region and region not in after]:
        outcome.warnings.append(f"The file has figures for {listing(lost)}, but none for {year}.")
    if len(years) > 1 and (undated := next((each for each in chosen.figures if not each.at.year), None)):
        outcome.warnings.append(f"{undated.where()} and its like name no year, and are taken as of {year}.")
    return year


def _at_current_prices(chosen: Selection, year: int, outcome: Outcome) -> None:
    def is_fixed(figure: Figure) -> bool:
        prices = said_by(figure.at.prices or "").prices
        return prices is not None and not prices.suit(year) and figure.at.measure != EMPLOYMENT

    def is_restated(figure: Figure) -> bool:
        prices = said_by(figure.at.prices or "").prices
        return prices is not None and not prices.is_current and figure.at.measure != EMPLOYMENT

    money = [figure for figure in chosen.figures if figure.at.measure != EMPLOYMENT]
    if money and all(map(is_fixed, money)):
        raise fixed_prices_error(money[0].sheet.where(), money[0].at.prices or "")
    # In its base year a series at constant prices is the one at current prices, given again.
    chosen.drop("constant prices", is_fixed if all(map(is_restated, money)) else is_restated, outcome)


def _in_one_currency(chosen: Selection, wanted: Unit, outcome: Outcome) -> None:
    """Of several, that of --unit or the national table, whether it is named or only called national."""
    units = {each.at.unit for each in chosen.figures if each.at.unit and each.at.measure != EMPLOYMENT}
    national = {unit for unit in units if unit.currency == NATIONAL_CURRENCY}
    kept = {unit for unit in units if same_currency(unit, wanted)} or national
    if not kept or wanted == NO_UNIT:
        return
    others = units - kept
    chosen.drop(
        "other currencies", lambda each: each.at.unit in others and each.at.measure != EMPLOYMENT, outcome
    )
    chosen.figures = [
        replace(each, at=replace(each.at, unit=Unit(unit.scale, wanted.currency)))
        if (unit := each.at.unit) and unit in national
        else each
        for each in chosen.figures
    ]


def _unit(
    figures: list[Figure], given: Unit | None, national: NationalTable, outcome: Outcome
) -> Unit | None:
    money = [figure for figure in figures if figure.at.measure != EMPLOYMENT]
    stated = {figure.at.unit: figure for figure in money if figure.at.unit}
    if given and stated and not any(same_unit(given, unit) for unit in stated):
        unit, figure = next(iter(stated.items()))
        raise InputError(
            f"{figure.sheet.where()} says that it is in {unit_name(unit).en}, but --unit says "
            f"{unit_name(given).en}. Leave out --unit, or correct the sheet."
        )
    chosen = given or next(iter(stated), None)
    for scale, figure in {
        each.at.scale: each for each in money if each.at.scale and not each.at.unit
    }.items():
        if chosen is None and national.unit != NO_UNIT:
            chosen = Unit(scale, national.unit.currency)
            outcome.warnings.append(
                f"The file names a scale but no currency, so it is taken as {unit_name(chosen).en}. "
                "If not, pass --unit."
            )
        require_scale(figure.sheet.where(), scale, chosen, "--unit" if given else "the rest of the file")
    if chosen and len({unit_name(each) for each in {*stated, chosen}}) > 1:
        others = listing(unit_name(each).en for each in stated if each != chosen)
        outcome.remarks.append(f"Figures in {others} were converted to {unit_name(chosen).en}.")
    return chosen
