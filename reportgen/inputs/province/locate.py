"""Where provinces and their files are. Nothing here parses a province's tables."""

import re
from pathlib import Path

from reportgen.cache import cached, depends_on
from reportgen.errors import InputError
from reportgen.inputs import statistics
from reportgen.inputs.grouping import DEFAULT_OVERVIEW, find_grouping
from reportgen.inputs.iran import match_province
from reportgen.inputs.province.config import CONFIG_FILE, ProvinceConfig, read_config
from reportgen.inputs.province.paper import PAPER_FILE
from reportgen.inputs.province.pictures import picture_files
from reportgen.inputs.tables.config import NationalSource, find_national, keys_beside, shipped_tables
from reportgen.inputs.toml import read_values
from reportgen.resources import SHIPPED_NATIONAL, SHIPPED_PROVINCES
from reportgen.sheets.files import is_file, resolve
from reportgen.sheets.limits import require_few_regions
from reportgen.sheets.names import did_you_mean, listing, natural_order, normalise
from reportgen.sheets.records import read_records
from reportgen.sheets.text import LANGUAGES, Language

LOCAL_PROVINCES = Path("provinces")
WORKBOOK = "accounts.xlsx"  # what `init` gives to fill in
SET_ASIDE = ".shipped"  # in a checkout, where `init` keeps the shipped province whose folder it takes
_SITE_NAMES = {"assets", "data", "methods", "scenarios", "validation", "trade", "index.html"}
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_UNSAFE = re.compile('[<>:"/\\\\|?*#%\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_LONGEST_SLUG = 100  # bytes


def folders_in(parent: Path) -> list[Path]:
    """Every province's folder, with those that have lost their config, so that loading them says so."""
    depends_on(parent)
    signs = [*parent.glob(f"*/{CONFIG_FILE}*"), *parent.glob("*/accounts.*")]
    folders = {path.parent for path in signs if not path.parent.name.startswith(".")}
    require_few_regions(folders, str(parent))
    return sorted(folders, key=lambda folder: natural_order(folder.name))


def provinces_in(parent: Path) -> list[Path]:
    """The folders that can be built. One that is not filled in yet hides nothing, and is passed over."""
    folders = []
    for folder in folders_in(parent):
        if not is_unfilled(folder):
            folders.append(folder)
        elif (parent / SET_ASIDE / folder.name).is_dir():
            folders.append(parent / SET_ASIDE / folder.name)
    return folders


@cached
def is_unfilled(folder: Path) -> bool:
    """Whether its accounts are the workbook that `init` wrote, with no output in it yet."""
    try:
        if not is_file(folder / WORKBOOK) or read_values(folder / CONFIG_FILE).get("accounts") != WORKBOOK:
            return False
        return not any(each.text("output") for each in read_records(folder / WORKBOOK, ["sector", "output"]))
    except InputError:
        return False


def unfilled_notes() -> list[str]:
    """A warning for each folder in ./provinces that is passed over, since its workbook may not be saved."""
    return [
        f"{folder / WORKBOOK} is not used: its output column is empty. Fill it in and save the file."
        for folder in folders_in(LOCAL_PROVINCES)
        if is_unfilled(folder)
    ]


def all_provinces() -> list[Path]:
    """The folders in ./provinces if there are any, otherwise the shipped ones."""
    return provinces_in(LOCAL_PROVINCES.absolute()) or provinces_in(SHIPPED_PROVINCES)


def find_province(name: str, near: Path | None = None) -> Path:
    """The folder for a path, slug or name: in `near`, then ./provinces, then among the shipped."""
    for path in [*([resolve(near, name)] if near else []), Path(name)]:
        folder = path.parent if path.name == CONFIG_FILE else path
        if name and (is_file(folder / CONFIG_FILE) or is_file(folder / f"{CONFIG_FILE}.txt")):
            return (
                folder.resolve() if folder.name in ("", "..") or ".." in folder.parts else folder.absolute()
            )
    parents = [*([near] if near else []), LOCAL_PROVINCES.absolute(), SHIPPED_PROVINCES]
    spellings_seen: list[str] = []
    slugs: list[str] = []
    for parent in parents:
        names = {folder: [folder.name, *written_names(folder)] for folder in provinces_in(parent)}
        if match := _match(name, names):
            return match
        named_folder = parent / name[:_LONGEST_SLUG]
        if name and Path(name).name == name and named_folder.is_dir() and not is_unfilled(named_folder):
            raise InputError(f"{parent / name} has no {CONFIG_FILE}. `reportgen init` writes one.")
        spellings_seen += [each for spellings in names.values() for each in spellings]
        slugs += [folder.name for folder in names]
    started = {each: [each.name, *written_names(each)] for each in folders_in(LOCAL_PROVINCES.absolute())}
    if match := _match(name, started):
        return match  # loading it says what is still to be filled in
    if re.search(r"[/\\]", name):
        raise InputError(f"{Path(name) / CONFIG_FILE}: file not found. Give the folder that holds it.")
    hint = did_you_mean(name, spellings_seen)
    raise InputError(f'unknown province "{name}".{hint} Those here are: {listing(dict.fromkeys(slugs), 40)}.')


def _match(name: str, names: dict[Path, list[str]]) -> Path | None:
    """The folder of that slug, or else of that name, or of another spelling of one of Iran's provinces."""
    key, province = normalise(name), match_province(name)
    for fitting in (
        [folder for folder in names if folder.name == name],
        [folder for folder in names if key and normalise(folder.name) == key],
        [folder for folder, each in names.items() if key and key in map(normalise, each)],
        [folder for folder in names if province and folder.name == province.slug],
        [folder for folder, each in names.items() if province and province in map(match_province, each)],
    ):
        if len(fitting) > 1:
            raise InputError(
                f'"{name}" could be any of {listing(folder.name for folder in fitting)}. Name the folder.'
            )
        if fitting:
            return fitting[0]
    return None


def written_names(folder: Path) -> list[str]:
    """The names in its config, or none if that is broken, which must not hide the other provinces."""
    try:
        name = read_values(folder / CONFIG_FILE).get("name")
    except InputError:
        return []
    return [each for each in name.values() if isinstance(each, str)] if isinstance(name, dict) else []


def slug_of(folder: Path) -> str:
    """The folder's name, which becomes a folder of the site and part of its addresses."""
    slug = folder.resolve().name if folder.name in ("", "..") else folder.name
    if problem := slug_problem(slug):
        raise InputError(f'{folder}: "{slug}" cannot name a province: {problem}. Rename the folder.')
    return slug


def slug_problem(slug: str) -> str | None:
    """Why the text cannot name a folder and a web address, or None if it can."""
    if slug.casefold() in _SITE_NAMES:
        return "the site uses that name itself"
    if unsafe := _UNSAFE.search(slug):
        return f"{unsafe[0]!r} is not safe in a folder's name or a web address"
    if not slug or slug != slug.strip(". "):
        return "it is empty, or starts or ends with a dot or a space"
    if _WINDOWS_DEVICE.fullmatch(slug):
        return "Windows reserves that name"
    return "it is too long" if len(slug.encode()) > _LONGEST_SLUG else None


def national_source(folder: Path, config: ProvinceConfig) -> NationalSource:
    """Where the config's national table and the files that describe it are."""
    try:
        return find_national(config.national, folder, config.national_table)
    except InputError as error:
        raise InputError(f"{folder / CONFIG_FILE}: {error}") from error


def published_files(folder: Path) -> list[Path]:
    paths = [path for path in folder.iterdir() if path.name.lower().startswith("published")]
    return sorted(path for path in paths if path.suffix.lower() in (".csv", ".xlsx", ".xls"))


def notes_files(folder: Path) -> dict[Language, Path]:
    paths = {language: folder / f"notes.{language}.md" for language in LANGUAGES}
    return {language: path for language, path in paths.items() if path.is_file()}


@cached
def input_files(folder: Path) -> dict[str, Path]:
    """Every file that can affect the province's results, under labels that do not depend on its place."""
    config = read_config(folder)
    source = national_source(folder, config)
    files = {
        CONFIG_FILE: folder / CONFIG_FILE,
        "accounts": resolve(folder, config.accounts),
        "study/accounts": resolve(folder, config.study.accounts.file) if config.study.accounts else None,
        "mix": resolve(folder, config.mix) if config.mix else None,
        **{f"picture/{name}": path for name, path in picture_files(notes_files(folder).values()).items()},
        "survey": resolve(folder, config.survey) if config.survey else None,
        "survey/layout": keys_beside(resolve(folder, config.survey)) if config.survey else None,
        PAPER_FILE: folder / PAPER_FILE,
        "national/series": resolve(source.folder, source.config.series) if source.config.series else None,
        **{f"statistics/{name}": path for name, path in statistics.files().items()},
        "national/table": source.table,
        "national/metadata": source.metadata,
        "national/names": source.names,
        "national/domestic": resolve(folder, config.national_domestic) if config.national_domestic else None,
        "national/domestic/layout": keys_beside(resolve(folder, config.national_domestic or CONFIG_FILE)),
        **{f"national/{name}": path for name, path in _scenario_files(source.folder).items()},
        **{path.name: path for path in [*published_files(folder), *notes_files(folder).values()]},
    }
    overview = source.config.overview or DEFAULT_OVERVIEW
    files["national/overview"] = find_grouping(overview, [source.folder])
    # A table given by path borrows names and groupings from a shipped one with the same activities.
    lenders = {name: find_national(name, folder) for name in shipped_tables()}
    lenders = {name: each for name, each in lenders.items() if each.table != source.table}
    for name, lender in lenders.items():
        files[f"{name}/metadata"], files[f"{name}/names"] = lender.metadata, lender.names
        files[f"{name}/overview"] = find_grouping(
            source.config.overview or lender.config.overview or overview, [lender.folder]
        )
    folders = [folder, source.folder, *(lender.folder for lender in lenders.values())]
    # Published figures may be matched to any of the table's own groupings.
    listed = [name for each in (source, *lenders.values()) for name in each.config.groupings]
    for key, name in ({name: name for name in listed} | named_groupings(config)).items():
        files[f"grouping/{key}"] = find_grouping(name, folders)
    return {label: path for label, path in sorted(files.items()) if path and is_file(path)}


def _scenario_files(national_folder: Path) -> dict[str, Path]:
    """What scenarios read beside a table of the user's own. A shipped table's are part of the program."""
    if national_folder.is_relative_to(SHIPPED_NATIONAL):
        return {}
    depends_on(national_folder / "scenarios")
    paths = [*national_folder.glob("scenarios/*"), find_grouping("known-names.csv", [national_folder])]
    return {path.relative_to(national_folder).as_posix(): path for path in paths if path}


def named_groupings(config: ProvinceConfig) -> dict[str, str]:
    """The groupings that the config names, by their keys."""
    named = {"sectors": config.sectors, "study.sectors": config.study.sectors}
    named |= {
        f"study.indicators.{key}.sectors": each.sectors for key, each in config.study.indicators.items()
    }
    return {key: name for key, name in named.items() if name}
