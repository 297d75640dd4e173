"""What is said about a national table: in a TOML file beside it, or under [national_table] in a province."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import Field

from reportgen.errors import InputError
from reportgen.inputs.settings import Section, Year
from reportgen.inputs.toml import read_toml
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.files import is_file, resolve
from reportgen.sheets.names import did_you_mean, listing
from reportgen.sheets.reader import TABLE_SUFFIXES
from reportgen.sheets.text import Text

METADATA = "national.toml"


class NationalConfig(Section):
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

    # Where the parts are. A column is its heading or letters; a row is its label or number.
    sheet: str | None = None
    supply_sheet: str | None = None
    use_sheet: str | None = None
    made_by: dict[str, str] = Field(default_factory=dict)  # the activity of each product that none makes
    flows: str | None = None
    id_column: str | None = None
    name_column: str | None = None
    final_demand: dict[str, str] | None = None
    exports: str | None = None
    imports: str | None = None
    output: int | str | None = None
    value_added: int | str | None = None
    compensation: int | str | None = None
    taxes_on_products: int | str | None = None


@dataclass(frozen=True)
class NationalSource:
    table: Path
    metadata: Path | None
    config: NationalConfig

    @property
    def folder(self) -> Path:
        return self.table.parent

    @property
    def names(self) -> Path:
        return resolve(self.folder, self.config.names or "sectors.csv")


def shipped_tables() -> list[str]:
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
    source = _describe(path)
    if overrides is None:
        return source
    changes = {key: getattr(overrides, key) for key in overrides.model_fields_set}
    return NationalSource(source.table, source.metadata, source.config.model_copy(update=changes))


def _describe(path: Path) -> NationalSource:
    own = path.with_suffix(".toml") if path.is_file() else None
    if own and own.name not in ("province.toml", "reportgen.toml") and own != path and own.is_file():
        return NationalSource(path, own, read_toml(own, NationalConfig))
    folder = path if path.is_dir() else path.parent
    if (folder / METADATA).is_file():
        config = read_toml(folder / METADATA, NationalConfig)
        table = resolve(folder, config.table or "table.csv")
        if path in (folder, table, folder / METADATA):
            return NationalSource(table, folder / METADATA, config)
    return NationalSource(path / "table.csv" if path.is_dir() else path, None, NationalConfig())
