"""Reads and checks `province.toml`."""

from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator

from reportgen.cache import cached
from reportgen.core.tables import DEFAULT_DELTA, DEFAULT_MFLQ_THRESHOLDS
from reportgen.errors import InputError
from reportgen.inputs.province.study import StudyConfig
from reportgen.inputs.settings import ConfigSection, DeltaSetting, Grade, UncertaintyConfig, Year
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.toml import read_toml
from reportgen.sheets.names import did_you_mean, listing, tidy
from reportgen.sheets.text import Text

CONFIG_FILE = "province.toml"


class ProvinceConfig(ConfigSection):
    """The keys of `province.toml`."""

    format: Literal[1]
    name: Text
    year: Year
    national: str
    accounts: str = "accounts.csv"
    accounts_sheet: str | None = None
    mix: str | None = None  # a file that divides the lines among national activities
    mix_year: Year | None = None  # whose national weights the mix and the lines agree on
    survey: str | None = None  # the province's own supply and use tables
    made_by: dict[str, str] = Field(default_factory=dict)  # the activity of a product that nobody makes
    generated: bool = False  # written from the shipped statistics, so `import` may replace its accounts
    unit: str | Text
    check_units: bool = True  # refuse accounts whose size suggests a slip of unit
    grade: Grade | None = None
    source: Text | None = None  # where the accounts come from, as reports print it
    output_from_value_added: bool = False  # output was derived at national ratios, and reports say so

    method: str = "auto"
    delta: DeltaSetting = DEFAULT_DELTA
    delta_criterion: Literal["mu1", "mu2", "mu3", "mu4"] = "mu4"
    import_propensity: float = Field(default=1.0, gt=0)
    mflq_thresholds: tuple[float, float] = DEFAULT_MFLQ_THRESHOLDS
    final_demand: Literal["sector", "total"] | None = None
    forward: Literal["ghosh", "leontief"] = "ghosh"
    sectors: str | None = None
    national_domestic: str | None = None
    national_table: NationalConfig | None = None  # overrides what the table's own files say

    trade_with: list[str] = Field(default_factory=list)  # provinces that share a trade page with this one
    study: StudyConfig = StudyConfig()
    study_in: str | None = None  # the province whose published figures cover this one too
    uncertainty: UncertaintyConfig = UncertaintyConfig()

    @field_validator("method", "grade", "forward", "final_demand", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        """Returns a choice in small letters, since the papers write CHARM and FLQ."""
        return value.strip().lower() if isinstance(value, str) else value

    def as_published(self) -> "ProvinceConfig":
        """Returns this config with the study's accounts, method and settings in place of its own."""
        study = self.study
        changes: dict[str, object] = {
            "method": study.method or self.method,
            "forward": study.forward or self.forward,
        }
        if accounts := study.accounts:
            changes |= vars(accounts) | {"accounts": accounts.file, "accounts_sheet": None, "sectors": None}
            changes |= {"output_from_value_added": False, "mix": None, "survey": None}
            del changes["file"]
        # Deltas by sector follow the study's sectors, which only its comparison reports by.
        if study.delta is not None and not (study.sectors and isinstance(study.delta, list | dict)):
            changes |= {"delta": study.delta, "study": study.model_copy(update={"delta": None})}
        return self.model_copy(update=changes)


@cached
def read_config(folder: Path) -> ProvinceConfig:
    path = folder / CONFIG_FILE
    config = read_toml(path, ProvinceConfig)
    _require_known_methods(config, path)
    name = Text(tidy(config.name.en), tidy(config.name.fa))
    if not name.en or not name.fa:
        raise InputError(f"{path}: name is empty. Give the province's name in both languages.")
    pairs = {"mflq_thresholds": config.mflq_thresholds, "uncertainty.delta": config.uncertainty.delta}
    for key, (low, high) in pairs.items():
        if not 0 <= low <= high:
            raise InputError(f"{path}: {key} = [{low}, {high}] should be [low, high], neither negative.")
    return config.model_copy(update={"name": name})


def _require_known_methods(config: ProvinceConfig, path: Path) -> None:
    from reportgen.core.methods import CHOICES, METHODS

    named = [
        ("method", config.method),
        ("study.method", config.study.method),
        *((f"study.indicators.{key}.method", each.method) for key, each in config.study.indicators.items()),
        *(("uncertainty.methods", method) for method in config.uncertainty.methods),
    ]
    for key, method in named:
        if method is not None and method not in (CHOICES if key == "method" else METHODS):
            raise InputError(
                f'{path}: {key} names the unknown method "{method}".{did_you_mean(method, METHODS)} '
                f"The methods are: {listing(METHODS, 30)}."
            )
