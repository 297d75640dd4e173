"""Iran's provinces, by their Persian and usual English spellings."""

from dataclasses import dataclass

from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.names import words
from reportgen.sheets.records import read_records
from reportgen.sheets.text import Text

PROVINCES_FILE = SHIPPED_NATIONAL / "iran-provinces.csv"
_FILLER = {"province", "ostan", "استان", "of", "and", "va", "و", "e"}


@dataclass(frozen=True)
class IranProvince:
    slug: str
    name: Text
    hasc: str  # the code of its shape on a map
    population: float  # in millions, roughly: only to tell a plausible size from a slip of unit
    other_names: tuple[str, ...]


def _read() -> tuple[IranProvince, ...]:
    columns = ["slug", "name_en", "name_fa", "hasc", "population_millions", "other_names"]
    return tuple(
        IranProvince(
            row.text("slug"),
            Text(row.text("name_en"), row.text("name_fa")),
            row.text("hasc"),
            row.number("population_millions"),
            tuple(filter(None, row.text("other_names").split("|"))),
        )
        for row in read_records(PROVINCES_FILE, columns, numeric=["population_millions"])
    )


def _keys(name: str) -> tuple[str, str]:
    """A name's letters with and without its small words, since "and" is often joined on."""
    parts = [word for word in words(name) if word not in ("province", "استان")]
    return "".join(parts), "".join(word for word in parts if word not in _FILLER)


PROVINCES = _read()
_BY_KEY = {
    key: province
    for province in PROVINCES
    for name in (province.slug, province.name.en, province.name.fa, *province.other_names)
    for key in _keys(name)
}


def match_province(name: str) -> IranProvince | None:
    """The province of that name, in any usual spelling, or None."""
    whole, bare = _keys(name)
    return _BY_KEY.get(whole) or _BY_KEY.get(bare)


def province_named(name: Text, country: str | None) -> IranProvince | None:
    """The province that a config's name stands for, if its national table is Iran's."""
    if country != "iran":
        return None
    return match_province(name.fa) or match_province(name.en)


def population_share(province: IranProvince) -> float:
    return province.population / sum(each.population for each in PROVINCES)
