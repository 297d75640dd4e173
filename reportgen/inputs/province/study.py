"""`[study]` in `province.toml`: a published study, and how to set our figures beside it."""

from typing import Literal

from pydantic import Field

from reportgen.inputs.settings import ConfigSection, DeltaSetting, Grade, Year
from reportgen.sheets.text import Text

Verdict = Literal["reproduced", "consistent", "undecided", "differs", "not comparable"]


class IndicatorConfig(ConfigSection):
    """How to set our figure beside one printed indicator. Unset keys follow the study, then the province."""

    measure: str | None = None  # our name for it, where the file uses another
    method: str | None = None
    delta: DeltaSetting | None = None
    sectors: str | None = None
    input: bool = False  # our accounts were derived from it, so agreement is no evidence
    restates: bool = False  # it is a sum of other printed columns, so it is not counted again
    expect: Verdict | None = None  # `check --strict` fails below this


class StudyAccounts(ConfigSection):
    """The accounts that the study used, where they are not the province's own."""

    file: str
    year: Year
    unit: str | Text
    grade: Grade | None = None
    source: Text | None = None


class StudyConfig(ConfigSection):
    """The published study that `published*.csv` quotes."""

    label: Text | None = None  # authors and year
    citation: Text | None = None
    doi: str | None = None
    year: int | None = None  # of the study's national table; by default, of the accounts
    method: str | None = None
    delta: DeltaSetting | None = None
    sectors: str | None = None
    forward: Literal["ghosh", "leontief"] | None = None
    accounts: StudyAccounts | None = None
    indicators: dict[str, IndicatorConfig] = Field(default_factory=dict)
