"""What is said about a national table: in a TOML file beside it, or under [national_table] in a province."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import Field

from reportgen.errors import InputError
from reportgen.inputs.settings import ConfigSection, Year
from reportgen.inputs.toml import read_toml, read_values
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.files import is_file, resolve
from reportgen.sheets.names import did_you_mean, listing
from reportgen.sheets.reader import TABLE_SUFFIXES
from reportgen.sheets.text import Text

METADATA = "national.toml"
SECOND_BLOCKS = ("imported_flows", "imported_part", "domestic_part")
USE_KEYS = ("exports", "imports", "margins", "taxes_by_product")
COST_KEYS = ("imported_inputs", "taxes_on_products", "other_costs", "value_added")
LINE_KEYS = (*USE_KEYS, *COST_KEYS, "compensation", "output", "leave_out", "with_provinces")

Lines = int | str | list[int | str]  # rows or columns; an empty list says that the table has none


class NationalConfig(ConfigSection):
    """A table's keys: what it is, and any parts of its layout."""

    format: Literal[1] = 1
    table: str | None = None
    year: Year | None = None
    unit: str | Text | None = None
    source: Text | None = None
    country: str | None = None
    names: str | None = None
    overview: str | None = None
    series: str | None = None  # national value added by year
    groupings: list[str] = Field(default_factory=list)  # those that `import` matches names against
    tolerance: float = Field(default=0.001, ge=0, le=0.1)

    made_by: dict[str, str] = Field(default_factory=dict)  # the activity of each product that none makes

    # The layout: blocks of figures, and how to see them.
    sheet: str | None = None
    use_sheet: str | None = None
    supply_sheet: str | None = None
    transposed: bool | None = None
    supply_transposed: bool | None = None
    flows: str | None = None
    supply: str | None = None
    imported_flows: str | None = None
    imported_part: str | None = None
    domestic_part: str | None = None
    id_column: str | None = None
    name_column: str | None = None

    # The layout: the lines that have each role.
    final_demand: dict[str, Lines] = Field(default_factory=dict)
    imported_final_demand: dict[str, Lines] = Field(default_factory=dict)
    exports: Lines | None = None
    imports: Lines | None = None
    margins: Lines | None = None
    taxes_by_product: Lines | None = None
    imported_inputs: Lines | None = None
    taxes_on_products: Lines | None = None
    other_costs: Lines | None = None
    value_added: Lines | None = None
    compensation: Lines | None = None
    output: Lines | None = None
    leave_out: Lines | None = None
    with_provinces: Lines | None = None  # among exports and imports; the rest is trade with abroad

    def named(self) -> dict[str, list[str]]:
        """The rows and columns given under each key. A final use's key is as "final_demand.household"."""
        given = {key: getattr(self, key) for key in LINE_KEYS}
        for table in ("final_demand", "imported_final_demand"):
            given |= {f"{table}.{use}": lines for use, lines in getattr(self, table).items()}
        listed = {key: lines if isinstance(lines, list) else [lines] for key, lines in given.items()}
        return {key: [*map(str, lines)] for key, lines in listed.items() if given[key] is not None}


@dataclass(frozen=True)
class NationalSource:
    """A table's file, the file of its keys, and those keys."""

    table: Path
    metadata: Path | None
    config: NationalConfig

    def __hash__(self) -> int:
        return hash((self.table, self.metadata))  # the config holds lists, and is left to equality

    @property
    def folder(self) -> Path:
        return self.table.parent

    @property
    def keys_file(self) -> Path:
        """Where its keys are, or would be."""
        return self.metadata or self.table.with_suffix(".toml")

    @property
    def names(self) -> Path:
        """The file of its sectors' names, which need not exist."""
        return resolve(self.folder, self.config.names or "sectors.csv")


def keys_beside(table: Path) -> Path | None:
    """The TOML file of the table's own name, if it has one."""
    own = table.with_suffix(".toml")
    is_free = own != table and own.name not in ("province.toml", "reportgen.toml")
    return own if is_free and is_file(own) else None


def describes_supply(path: Path) -> bool:
    """Whether a TOML file is the layout of a supply table, and not one of regional accounts."""
    return bool({"supply", "supply_sheet"} & set(read_values(path)))


def shipped_tables() -> list[str]:
    """The names of the tables that come with reportgen."""
    return sorted(path.parent.name for path in SHIPPED_NATIONAL.glob(f"*/{METADATA}"))


def find_national(name: str, folder: Path, overrides: NationalConfig | None = None) -> NationalSource:
    """A table file or its folder, relative to `folder`; or a shipped table's name."""
    path = resolve(folder, name)
    if not is_file(path) and not is_file(path / METADATA) and not is_file(path / "table.csv"):
        shipped = shipped_tables()
        if name.strip().lower() not in shipped:
            beside = [each.name for suffix in TABLE_SUFFIXES for each in folder.glob(f"*{suffix}")]
            raise InputError(
                f'the national table "{name}" was not found: there is no file {path}.'
                f"{did_you_mean(name, shipped + beside)} Give the path of a table file, or the name of a "
                f"shipped one: {listing(shipped)}."
            )
        path = SHIPPED_NATIONAL / name.strip().lower()
    source = _source_at(path)
    if overrides is None:
        return source
    changes = {key: getattr(overrides, key) for key in overrides.model_fields_set}
    return NationalSource(source.table, source.metadata, source.config.model_copy(update=changes))


def _source_at(path: Path) -> NationalSource:
    """The table at a path, with its own keys."""
    if path.is_dir() and not is_file(path / METADATA):
        path /= "table.csv"
    if is_file(path) and (own := keys_beside(path)):
        return NationalSource(path, own, read_toml(own, NationalConfig))
    folder = path if path.is_dir() else path.parent
    if (folder / METADATA).is_file():
        config = read_toml(folder / METADATA, NationalConfig)
        table = resolve(folder, config.table or "table.csv")
        if path in (folder, table, folder / METADATA):
            return NationalSource(table, folder / METADATA, config)
    return NationalSource(path, None, NationalConfig())
