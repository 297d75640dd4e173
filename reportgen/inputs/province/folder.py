"""A province folder, loaded and checked."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reportgen.cache import cached
from reportgen.core.methods import needs_national_imports
from reportgen.errors import InputError
from reportgen.inputs import statistics
from reportgen.inputs.grouping import deltas_by_sector, grouping_path, load_grouping
from reportgen.inputs.iran import province_named
from reportgen.inputs.model import NationalTable, Province, Unit
from reportgen.inputs.province.accounts import read_accounts
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.province.locate import (
    named_groupings,
    national_source,
    notes_files,
    published_files,
    slug_of,
)
from reportgen.inputs.province.mix import read_mix
from reportgen.inputs.province.pictures import read_pictures
from reportgen.inputs.province.published import read_published
from reportgen.inputs.province.study import StudyConfig
from reportgen.inputs.series import Series, read_series
from reportgen.inputs.tables.config import NationalSource
from reportgen.inputs.tables.survey import read_survey
from reportgen.inputs.tables.table import read_national
from reportgen.inputs.units import parse_unit
from reportgen.sheets.files import read_text, resolve


def load_province(folder: Path, as_published: bool = False, with_printed: bool = True) -> Province:
    """Reads and checks a province's folder.

    `as_published` gives it on its study's accounts and settings. Without `with_printed` the study's figures,
    which are slow to read, are left out.
    """
    config = read_config(folder)
    config = config.as_published() if as_published else config
    slug = slug_of(folder)
    with _blaming_config(folder):
        unit = parse_unit(config.unit)
    domestic = resolve(folder, config.national_domestic) if config.national_domestic else None
    source = national_source(folder, config)
    # What the table states replaces the province's own, so that all provinces ask for it in the same way.
    table_unit = None if source.config.unit else unit
    national = _national(source, source.config.year or config.year, table_unit, domestic)
    if national.imported_inputs is not None and needs_national_imports(config.method):
        raise InputError(
            f'{folder / CONFIG_FILE}: method "{config.method}" needs imports by product, and the national '
            'table has only a row of imported inputs. Use "auto" or a location quotient.'
        )
    series = national_series(source, national)
    accounts = resolve(folder, config.accounts)
    lines, warnings = read_accounts(accounts, config, unit, national, series)
    of_iran = province_named(config.name, national.country)

    with _blaming_config(folder):
        for name in named_groupings(config).values():
            grouping_path(name, folder, national)
    sectors = tuple(line.sector for line in lines)
    if config.sectors:
        sectors = load_grouping(config.sectors, folder, national)
    if isinstance(config.delta, list | dict):
        with _blaming_config(folder):
            deltas_by_sector(config.delta, sectors)

    survey = None
    if config.survey:
        survey = read_survey(
            resolve(folder, config.survey),
            accounts,
            lines,
            unit,
            config.year,
            accounts_sheet=config.accounts_sheet,
            made_by=config.made_by,
        )
        warnings += survey.warnings

    printed, printed_policy = read_published(published_files(folder) if with_printed else [])
    return Province(
        slug=slug,
        folder=folder,
        config=config,
        national=national,
        lines=lines,
        sectors=sectors,
        printed=printed,
        printed_policy=printed_policy,
        notes={language: read_text(path) for language, path in notes_files(folder).items()},
        warnings=(*national.warnings, *warnings),
        mix=read_mix(resolve(folder, config.mix), national, lines) if config.mix else None,
        pictures=read_pictures(notes_files(folder).values()),
        survey=survey,
        series=series,
        profile=statistics.profiles()[of_iran.slug] if of_iran else None,
        as_published=as_published and config.study != StudyConfig(),
    )


@cached(keep=4)
def _national(source: NationalSource, year: int, unit: Unit | None, domestic: Path | None) -> NationalTable:
    """Returns the table, which a country's provinces share. `year` and `unit` serve if it states none."""
    return read_national(source, year=year, unit=unit, domestic=domestic)


def national_series(source: NationalSource, national: NationalTable) -> Series | None:
    """Returns the national accounts by year: those that the table names, or else Iran's for Iran."""
    if source.config.series is None:
        return read_series(statistics.series_file(), national.year) if national.country == "iran" else None
    path = resolve(source.folder, source.config.series)
    if series := read_series(path, national.year):
        return series
    raise InputError(f"{path} has no row for {national.year}, the year of the national table. Add it.")


@contextmanager
def _blaming_config(folder: Path) -> Iterator[None]:
    """Puts the config's path before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{folder / CONFIG_FILE}: {error}") from error
