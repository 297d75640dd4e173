"""The part of a site that holds the page on trade between any two provinces."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.build.parts import PAGE, Made, press_of
from reportgen.build.plan import DATA, Plan, SitePart
from reportgen.build.project import Project, key_of
from reportgen.cache import cached
from reportgen.errors import InputError
from reportgen.inputs.iran import PROVINCES, IranProvince, match_province
from reportgen.inputs.province.config import read_config
from reportgen.inputs.province.country import own_folders, shipped_folder
from reportgen.inputs.province.input_dependencies import input_hashes
from reportgen.sheets.text import Language

if TYPE_CHECKING:
    from reportgen.analysis.pairs import Trader

OwnFolders = tuple[tuple[IranProvince, Path], ...]


def pair_parts(plan: Plan) -> Iterator[SitePart]:
    """Yields the page in each language. Every site has it, since every page's menu leads to it."""
    languages = plan.languages_of("methods")
    built = {place: source.folder for source in plan.sources if (place := _place_of(source.folder))}
    own = None
    if built or any(f"{DATA}/{place.slug}" in plan.before.parts for place in PROVINCES):
        own = _own_folders(built)
    key = key_of(plan.project_key, languages, None if own is None else _stamps(own))
    for language in languages:
        yield SitePart(f"{language}/trade", key, partial(pairs_page, plan.project, own, language, languages))


def pairs_page(
    project: Project, own: OwnFolders | None, language: Language, languages: Sequence[Language]
) -> Made:
    """Makes the page in one language. `own` is None for a site with none of Iran's provinces."""
    from reportgen.render.pages.pairs import pairs_document

    press, found = press_of(project, language), {} if own is None else _traders(own)
    passed_over = [
        place for place, folder in own or () if place not in found or found[place].province.folder != folder
    ]
    document = pairs_document(press.voice, found, project.site.money, passed_over)
    return Made({f"{language}/{document.path}/{PAGE}": press.page(document, languages)})


@cached(keep=1)
def _traders(own: OwnFolders) -> "dict[IranProvince, Trader]":
    from reportgen.analysis.pairs import traders

    return traders(dict(own))


def _place_of(folder: Path) -> IranProvince | None:
    name = read_config(folder).name
    return match_province(name.fa) or match_province(name.en)


def _own_folders(built: dict[IranProvince, Path]) -> OwnFolders:
    """Returns those that take a shipped one's place: the ones being built, and others in ./provinces."""
    folders = dict(built)
    with suppress(InputError):  # two folders for one province, which `trade --all` reports
        folders = own_folders() | built
    return tuple(
        (place, folders[place])
        for place in PROVINCES
        if place in folders and folders[place].resolve() != shipped_folder(place).resolve()
    )


def _stamps(own: OwnFolders) -> dict[str, dict[str, str]]:
    """Returns the hashes of the page's inputs. One shipped province's cover the other thirty's accounts."""
    stamps = {}
    for name, folder in [("", shipped_folder(PROVINCES[0])), *((place.slug, one) for place, one in own)]:
        with suppress(InputError):  # the page passes over a broken folder
            stamps[name] = input_hashes(folder)
    return stamps
