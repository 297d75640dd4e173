"""`reportgen.toml`: what a site says about itself."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pydantic import field_validator

from reportgen.errors import InputError
from reportgen.inputs.money import MoneyChoice
from reportgen.inputs.settings import ConfigSection
from reportgen.inputs.toml import read_toml
from reportgen.inputs.units import currency_name
from reportgen.sheets.files import is_file, read_bytes, resolve
from reportgen.sheets.text import Text

CONFIG_NAME = "reportgen.toml"
LOGO_SUFFIXES = (".svg", ".png", ".jpg", ".jpeg")
MAX_LOGO_BYTES = 2_000_000


class SiteConfig(ConfigSection):
    format: Literal[1] = 1
    title: Text | None = None
    publisher: Text | None = None
    logo: str | None = None
    money: MoneyChoice = MoneyChoice()

    @field_validator("money", mode="before")
    @classmethod
    def _with_usual_currency_name(cls, money: object) -> object:
        if isinstance(money, dict) and isinstance(money.get("currency"), str):
            return money | {"currency": currency_name(money["currency"])}
        return money


@dataclass(frozen=True)
class Site:
    """A site's settings, with its logo read."""

    title: Text | None = None
    publisher: Text | None = None
    logo_name: str | None = None  # its name among the site's assets
    logo: bytes = b""
    money: MoneyChoice = field(default_factory=MoneyChoice)


def read_site(project: Path) -> Site:
    """The settings in the project's folder, or the defaults if it has none."""
    path = project / CONFIG_NAME
    if not path.exists():
        return Site()
    config = read_toml(path, SiteConfig)
    if config.logo is None:
        return Site(config.title, config.publisher, money=config.money)
    logo = resolve(project, config.logo)
    if logo.suffix.lower() not in LOGO_SUFFIXES or not is_file(logo):
        raise InputError(
            f"{path}: logo = {config.logo!r} is not a picture here. "
            f"Give the path of a {', '.join(LOGO_SUFFIXES)} file, relative to this one."
        )
    picture = read_bytes(logo, MAX_LOGO_BYTES)
    return Site(config.title, config.publisher, f"logo{logo.suffix.lower()}", picture, config.money)
