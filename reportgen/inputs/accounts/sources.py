"""The files given to `import`, as figures: each sheet by its layout, or a supply table by its own reader."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.detect.doubts import too_many_names
from reportgen.inputs.accounts.detect.facts import stated_by
from reportgen.inputs.accounts.detect.guess import lay_out
from reportgen.inputs.accounts.explain.reading import show_labels
from reportgen.inputs.accounts.labels import OUTPUT, VALUE_ADDED, place_in_title, says_isic
from reportgen.inputs.accounts.layout import AccountsLayout, LaidOut, TableKeys
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.accounts.read.figures import Activity, FileFigure, as_fields, read_figures
from reportgen.inputs.accounts.request import ImportOutcome, Request
from reportgen.inputs.tables.activities import SupplyUseActivities, find_activities
from reportgen.inputs.tables.config import describes_supply, keys_beside
from reportgen.inputs.toml import read_toml, read_values
from reportgen.sheets.files import is_lock_file
from reportgen.sheets.names import latin_digits, listing, normalise
from reportgen.sheets.numbers import Numbers, first_faults
from reportgen.sheets.reader import Sheet, read_sheets, sheets_named


@dataclass
class Sources:
    """Reads the request's files into `figures`, and tells the outcome what it read and left out."""

    request: Request
    vocabulary: Vocabulary
    outcome: ImportOutcome
    tables: list[LaidOut] = field(default_factory=list)
    figures: list[FileFigure] = field(default_factory=list)
    supplies: list[SupplyUseActivities] = field(default_factory=list)
    other_sheets: list[Sheet] = field(default_factory=list)  # one of which may be a classification

    def read(self) -> None:
        """Reads every file, by the layout that is given or lies beside the first."""
        request = self.request
        paths = [path for path in request.files if not is_lock_file(path)] or list(request.files)
        for path in sorted(set(request.files) - set(paths)):
            self.outcome.left_out.append(
                f"{path} (the lock file of an open workbook: save it, if it was changed)"
            )
        layout = request.layout or _layout_beside(paths[0])
        given = read_toml(layout, AccountsLayout).tables if layout and not describes_supply(layout) else []
        if given:
            self.outcome.remarks.append(f"The layout was read from {layout}.")
        names = [path.name for path in paths]
        unknown = [keys.file for keys in given if keys.file and keys.file not in names]
        if unknown and len(paths) > 1:
            raise InputError(f'{layout}: file = "{unknown[0]}" is none of the files given: {listing(names)}.')
        for path in paths:
            of_file = [keys for keys in given if keys.file in (None, path.name) or len(paths) == 1]
            self._read_file(path, of_file, None if given else request.layout)

    def _read_file(self, path: Path, given: list[TableKeys], supply_layout: Path | None) -> None:
        """Adds one file's supply table, or else its tables of accounts, and notes the sheets left out."""
        sheets = read_sheets(path, with_hidden=True)
        shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
        chosen = sheets_named(sheets, self.request.sheet) if self.request.sheet else shown
        if not given and (supply := self._find_supply(shown, chosen, supply_layout)):
            self._add_supply(supply)
            reasons = dict.fromkeys(chosen, "not the supply or use table")
        else:
            reasons = self._add_tables(sheets, chosen, given)
        if not self.request.sheet:
            for sheet in set(sheets) - set(shown):
                reasons.setdefault(sheet, "hidden: name it with --sheet to read it")
        read = {reading.sheet.name for reading in self.outcome.readings if reading.sheet.path == path}
        others = [sheet for sheet in sheets if sheet.name not in read]
        self.other_sheets += others
        self.outcome.left_out += [
            f'sheet "{each.name}" ({reasons[each]})' for each in others if each in reasons
        ]

    def _find_supply(
        self, shown: list[Sheet], chosen: list[Sheet], layout: Path | None
    ) -> SupplyUseActivities | None:
        """The supply table among the chosen sheets, with its use table even if --sheet leaves that out."""
        if not layout and all(map(too_many_names, chosen)):
            return None
        if self.request.sheet:
            sheets, name = list(dict.fromkeys([*chosen, *shown])), chosen[0].name or None
            if layout:
                return find_activities(sheets, layout, name)
            with suppress(InputError):  # the sheet may as well hold accounts
                if (supply := find_activities(sheets, None, name)) and supply.has_use:
                    return supply
        return find_activities(chosen, layout)

    def _add_supply(self, supply: SupplyUseActivities) -> None:
        """Adds each activity's output and value added from supply and use tables."""
        sheet, statement = supply.sheet, supply.statement
        texts = [*(text for _, text in statement.texts), sheet.path.stem]
        facts = as_fields(stated_by(reversed(texts)))
        facts |= {
            key: value for key, value in (("unit", statement.unit()), ("year", statement.year())) if value
        }
        facts["region"] = next(filter(None, map(place_in_title, texts)), "")
        numbers, is_isic = Numbers(sheet, None), any(map(says_isic, texts))
        for measure, amounts in ((OUTPUT, supply.output), (VALUE_ADDED, supply.value_added)):
            for i, amount in enumerate([] if amounts is None else amounts.tolist()):
                column = supply.columns[i]
                activity = Activity(supply.names[i], latin_digits(supply.codes[i]), is_isic=is_isic)
                facts |= {"measure": measure, "amount": amount}
                self.figures.append(FileFigure(numbers, 0, column, column, activity, **facts))
        self.supplies.append(supply)
        self.outcome.readings += supply.readings
        self.outcome.warnings += [each.replace("check --draft", "import --draft") for each in supply.warnings]

    def _add_tables(
        self, sheets: list[Sheet], chosen: list[Sheet], given: list[TableKeys]
    ) -> dict[Sheet, str]:
        """Reads the sheets that hold accounts, and returns why each other would be left out."""
        tables: dict[Sheet, list[LaidOut]] = {}
        named: set[Sheet] = set()
        too_large = []
        for keys in given or [TableKeys()]:
            for sheet in sheets_named(sheets, keys.sheet) if keys.sheet else chosen:
                if self.request.sheet and sheet not in chosen:
                    continue
                if not keys.activities and (fault := too_many_names(sheet)):
                    too_large.append(fault)
                elif laid_out := lay_out(sheet, keys, self.vocabulary, is_one_of_several=len(chosen) > 1):
                    tables.setdefault(sheet, []).extend(laid_out)
                    if keys.sheet:
                        named.add(sheet)
                elif keys.sheet:
                    raise InputError(
                        f"{sheet.where()}: no figures were found. Give its `rows` and `columns`."
                    )
        figures = {sheet: read_figures(of_sheet) for sheet, of_sheet in tables.items()}
        if not (kept := self._accounts_among(figures, named)):
            raise InputError(
                "\n".join(too_large)
                or f"{sheets[0].path}: no table of figures found. It needs a header row, and the names of "
                "activities or provinces beside the numbers. A layout (--layout) can say where they are."
            )
        self.outcome.warnings += [f"{fault} The sheet is left out." for fault in too_large]
        for sheet in kept:
            self.tables += tables[sheet]
            self.figures += figures[sheet]
            self.outcome.readings.append(show_labels(tables[sheet]))
        if faults := [table.fault for table in self.tables if table.fault]:
            raise InputError(faults[0])
        doubts = {doubt: sheet for sheet in kept for each in tables[sheet] for doubt in each.doubts.values()}
        self.outcome.warnings += first_faults([f"{sheet.where()}: {each}." for each, sheet in doubts.items()])
        reasons = dict.fromkeys(chosen, "not in the layout" if named else "no accounts in it")
        return reasons | dict.fromkeys(figures, "it names no known activity: choose it with --sheet")

    def _accounts_among(self, figures: dict[Sheet, list[FileFigure]], named: set[Sheet]) -> list[Sheet]:
        """The sheets that hold accounts: they name a known activity, or the places of one that does.

        Lists of contents and notes can have numbers too.
        """
        names = {
            sheet: {figure.activity.name for figure in of_sheet}
            for sheet, of_sheet in figures.items()
            if of_sheet
        }
        places = {sheet: {normalise(each.region) for each in figures[sheet]} - {""} for sheet in names}
        known = [sheet for sheet in names if sheet in named or any(map(self.vocabulary.knows, names[sheet]))]
        alike = [places[sheet] for sheet in known if len(places[sheet]) > 1 or len(names[sheet]) == 1]
        beside = [sheet for sheet in names if places[sheet] and places[sheet] in alike]
        return [sheet for sheet in names if not known or sheet in known or sheet in beside]


def _layout_beside(path: Path) -> Path | None:
    """The layout of accounts that bears the file's own name, as a.toml beside a.xlsx."""
    beside = keys_beside(path)
    return beside if beside and isinstance(read_values(beside).get("table"), list) else None
