"""`study.toml`: what a published study says in words, and how its tables are laid out."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from reportgen.inputs.settings import ConfigSection
from reportgen.inputs.toml import read_toml
from reportgen.sheets.text import Text

PAPER_FILE = "study.toml"
STUDIES = "studies"
IN_TEXT = "text"  # the `table` of a figure that the study gives in its prose


class Misprint(ConfigSection):
    """A printed figure with one evident correction. It is refused unless its reason bears it out."""

    table: str
    indicator: str
    sector: str = ""  # empty for a total; `ORIGIN/DESTINATION` in a policy matrix
    printed: float
    corrected: float
    reason: Literal["total", "percentage"]
    percentage: float | None = None  # of the total, as the study's text gives it

    @model_validator(mode="after")
    def _has_its_percentage(self) -> Self:
        if self.reason == "percentage" and self.percentage is None:
            raise ValueError('reason = "percentage" needs the study\'s own figure, as percentage = 73')
        return self


class Regrouped(ConfigSection):
    """A sector that we define otherwise than the study does."""

    sector: str
    note: Text


class Conclusion(ConfigSection):
    """A claim about one indicator's sectors, or about several indicators' totals."""

    text: Text
    stated_in: Literal["abstract", "text", "tables"] = "text"
    claim: Literal["largest", "smallest", "members", "figure"]
    indicators: list[str] = Field(min_length=1)
    of: list[str] = Field(default_factory=list)  # the sectors, or the indicators, that it names

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if self.claim in ("largest", "smallest") and not self.of:
            raise ValueError(f'claim = "{self.claim}" needs `of`, the sectors or indicators that it names')
        if self.claim in ("members", "figure") and len(self.indicators) > 1:
            raise ValueError(f'claim = "{self.claim}" takes one indicator')
        return self


class Layout(ConfigSection):
    """One of the study's tables, or a part of a wide one."""

    title: Text
    columns: list[str] = Field(min_length=1)  # indicators, in the printed order
    charts: list[str] = Field(default_factory=list)
    note: Text | None = None


class Paper(ConfigSection):
    """The keys of `study.toml`."""

    question: Text | None = None
    data: Text | None = None
    method: Text | None = None
    differences: Text | None = None  # between its inputs and ours
    regrouped: list[Regrouped] = Field(default_factory=list)
    misprints: list[Misprint] = Field(default_factory=list)
    conclusions: list[Conclusion] = Field(default_factory=list)
    tables: list[Layout] = Field(default_factory=list)


def study_path(slug: str) -> str:
    """Where the study that this province holds has its page, within a language."""
    return f"{STUDIES}/{slug}"


def read_paper(folder: Path) -> Paper:
    path = folder / PAPER_FILE
    return read_toml(path, Paper) if path.is_file() else Paper()
