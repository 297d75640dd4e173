"""What the config files have in common."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Delta = Annotated[float, Field(ge=0, lt=1)]
DeltaSetting = Delta | list[Delta] | dict[str, Delta] | Literal["fit", "regression"]
Grade = Literal["official", "shares", "reconstructed", "indicative"]
Year = Annotated[int, Field(ge=1300, le=2200)]


class ConfigSection(BaseModel):
    """A table of a config file. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class UncertaintyConfig(ConfigSection):
    draws: int = Field(default=1000, ge=100, le=100_000)
    seed: int = Field(default=0, ge=0)
    methods: list[str] = Field(default_factory=list)  # to draw from, besides the province's own and auto
    delta: tuple[Delta, Delta] = (0.1, 0.3)
