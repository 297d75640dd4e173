"""Which folders stand for Iran's 31 provinces in the national model. Nothing here parses their tables."""

from contextlib import suppress
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.iran import PROVINCES, IranProvince, match_province
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.province.locate import LOCAL_PROVINCES, provinces_in, written_names
from reportgen.resources import SHIPPED_PROVINCES
from reportgen.sheets.files import is_file, resolve
from reportgen.sheets.names import listing

METHOD = "auto"


def shipped_folder(place: IranProvince) -> Path:
    return SHIPPED_PROVINCES / place.slug


def own_folders() -> dict[IranProvince, Path]:
    """Returns the folders in ./provinces that replace a shipped province.

    Of several for one province, the one named like the shipped folder is taken.
    """
    by_place: dict[IranProvince, list[Path]] = {}
    for folder in provinces_in(LOCAL_PROVINCES.absolute()):
        if place := next(filter(None, map(match_province, written_names(folder) or [folder.name])), None):
            by_place.setdefault(place, []).append(folder)
    chosen = {}
    for place, folders in by_place.items():
        named = [folder for folder in folders if folder.name == place.slug] or folders
        if len(named) > 1:
            raise InputError(
                f"{listing(folder.name for folder in named)} in {named[0].parent} are all {place.name.en}. "
                f"Rename the one to use as {place.slug}."
            )
        if named[0].resolve() != shipped_folder(place).resolve():
            chosen[place] = named[0]
    return chosen


def country_files(folder: Path) -> dict[str, Path]:
    """Returns, by label, the other provinces' files on which this one's results depend."""
    config = read_config(folder)
    province = match_province(config.name.fa) or match_province(config.name.en)
    if province is None or METHOD not in (config.method, config.as_published().method):
        return {}
    files: dict[str, Path] = {}
    for place in PROVINCES:
        if place != province:
            shipped = figure_files(shipped_folder(place))
            files |= {f"country:{place.slug}/{label}": path for label, path in shipped.items()}
    return files


def figure_files(folder: Path) -> dict[str, Path]:
    """Returns the files that give a province's output. A broken folder has those that can be found."""
    files = {CONFIG_FILE: folder / CONFIG_FILE}
    with suppress(InputError):
        config = read_config(folder)
        named = {"accounts": config.accounts, "mix": config.mix}
        files |= {label: resolve(folder, name) for label, name in named.items() if name}
    return {label: path for label, path in files.items() if is_file(path)}
