"""Makes one part of the site, as files in memory. Each runs in a worker, and imports what it needs."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.build.project import Project
from reportgen.cache import cached
from reportgen.errors import OutputError, ReportgenError
from reportgen.inputs.money import MoneyChoice
from reportgen.render.formats.browser import PrintError
from reportgen.render.formats.pdf import HOW_TO_MEND_PRINTING, WEASYPRINT, find_engine
from reportgen.sheets.text import LANGUAGES, Language, Text

if TYPE_CHECKING:
    from reportgen.analysis.report import Report
    from reportgen.analysis.summary import Summary
    from reportgen.analysis.trade import Trade
    from reportgen.render.formats.html import Press

SUMMARY = "summary.json"
PDFS = ("brief.pdf", "report.pdf")
PAGE = "index.html"
SCENARIOS = f"scenarios/{PAGE}"  # within a province's folder, and within a language's
WORKBOOK = "data/provinces.xlsx"


@dataclass(frozen=True)
class Made:
    """The files of one part, by their names from the site's root."""

    files: dict[str, bytes]
    warnings: Sequence[str] = ()
    whole: bool = True  # if not, the next build tries again


@dataclass(frozen=True)
class Listed:
    """A province or a trade page, as the shared pages of one language link to it."""

    summary: bytes
    page: str
    brief: str | None = None
    scenarios: str | None = None


@dataclass(frozen=True)
class TradeLink:
    names: tuple[Text, ...]
    path: str


@dataclass(frozen=True)
class ProvinceToBuild:
    """A province to report on."""

    folder: Path
    stamp: str  # of its inputs, so that changed files are never answered from memory
    as_published: bool
    money: MoneyChoice


def province_data(province: ProvinceToBuild) -> Made:
    """Makes a province's downloads and its pages' numbers, with the file of those that provinces share."""
    from reportgen.analysis.summary import SUMMARY_JSON, summarise
    from reportgen.render.formats.data_files import province_files
    from reportgen.render.formats.what_if_model import MODEL_FILE, model_script
    from reportgen.render.scenarios.model_files import model_files

    report = _report(province)
    files = province_files(report)
    files |= {MODEL_FILE: model_script(report.estimate), SUMMARY: SUMMARY_JSON.dump_json(summarise(report))}
    files = under(f"data/{report.province.slug}", files) | model_files(report.estimate)
    return Made(files, report.province.warnings)


def province_pages(
    project: Project,
    province: ProvinceToBuild,
    language: Language,
    languages: Sequence[Language],
    engine: str | None,
    trades: Sequence[TradeLink],
    word: bool,
) -> Made:
    """Makes a province's page, PDFs, Word files and scenario page in one language."""
    from reportgen.render.document import Link
    from reportgen.render.formats.brief_pdf import brief_pdf
    from reportgen.render.formats.printing import report_pdf
    from reportgen.render.pages.province import province_document
    from reportgen.render.pages.trade import trade_title
    from reportgen.render.scenarios.page import scenario_document
    from reportgen.render.sections.author import Author

    press = press_of(project, language)
    author, voice = Author(_report(province), press.voice), press.voice
    document = province_document(author)
    place = f"{language}/{document.path}"
    files, warnings = printed(
        engine,
        {
            PDFS[0]: partial(brief_pdf, press, author, project.assets),
            PDFS[1]: partial(report_pdf, press, document, project.assets),
        },
    )
    actions = [Link(voice.say(f"report.{name.partition('.')[0]}_pdf"), f"{place}/{name}") for name in files]
    if word:
        from reportgen.render.formats.word.reports import province_word_files

        for name, content in province_word_files(press, author, document).items():
            files[name] = content
            actions.append(Link(voice.say(f"word_file.{name.partition('.')[0]}"), f"{place}/{name}"))
    actions += [Link(trade_title(voice, trade.names), f"{language}/{trade.path}/{PAGE}") for trade in trades]
    files[PAGE] = press.page(document, languages, actions)
    back = Link(voice.say("scenario.page.report"), f"{place}/{PAGE}")
    files[SCENARIOS] = press.page(scenario_document(author), languages, [back])
    return Made(under(place, files), warnings, whole=not warnings)


def trade_data(folders: Sequence[Path], path: str) -> Made:
    """Makes the downloads of a trade page that a province's config declares."""
    from pydantic import TypeAdapter

    from reportgen.render.formats.data_files import trade_files

    trade = _trade(folders)
    link = TradeLink(tuple(province.config.name for province in trade.provinces), path)
    return Made(under(f"data/{path}", trade_files(trade) | {SUMMARY: TypeAdapter(TradeLink).dump_json(link)}))


def trade_page(
    project: Project,
    folders: Sequence[Path],
    path: str,
    province: ProvinceToBuild,
    language: Language,
    languages: Sequence[Language],
) -> Made:
    """Makes such a page in one language. `province` is the one that declares it."""
    from reportgen.render.pages.trade import trade_document

    press = press_of(project, language)
    document = trade_document(press.voice, _trade(folders), path, _report(province))
    return Made({f"{language}/{path}/{PAGE}": press.page(document, languages)})


def methods_page(project: Project, language: Language, languages: Sequence[Language]) -> Made:
    from reportgen.render.pages.methods import methods_document

    press = press_of(project, language)
    return Made({f"{language}/methods/{PAGE}": press.page(methods_document(press.voice), languages)})


def overview_pages(
    project: Project,
    language: Language,
    languages: Sequence[Language],
    provinces: Sequence[Listed],
    trades: Sequence[Listed],
) -> Made:
    """Makes the pages that list the provinces: the home page, validation, and the way to scenarios."""
    from pydantic import TypeAdapter

    from reportgen.render.document import Link
    from reportgen.render.pages.atlas import Entry
    from reportgen.render.pages.home import home_document
    from reportgen.render.pages.trade import trade_title
    from reportgen.render.pages.validation import validation_document
    from reportgen.render.scenarios.page import chooser_document

    press = press_of(project, language)
    voice = press.voice
    entries = [Entry(_summary(one), one.page, one.brief) for one in provinces]
    more = [
        Link(
            trade_title(voice, TypeAdapter(TradeLink).validate_json(one.summary).names),
            one.page,
            voice.say("trade.subtitle"),
        )
        for one in trades
    ]
    more.insert(0, Link(voice.say("pairs.title"), f"{language}/trade/{PAGE}", voice.say("pairs.subtitle")))
    more += [
        Link(voice.say(f"{name}.title"), f"{language}/{name}/{PAGE}", voice.say(f"{name}.subtitle"))
        for name in ("validation", "methods")
    ]
    home = home_document(voice, press.site_title, entries, more, project.templates, WORKBOOK)
    pages = {PAGE: home, f"validation/{PAGE}": validation_document(voice, entries)}
    with_scenarios = [(_summary(one).name, one.scenarios) for one in provinces if one.scenarios]
    pages[SCENARIOS] = chooser_document(
        voice, [Link(voice.text(name), page) for name, page in with_scenarios]
    )
    return Made(under(language, {name: press.page(document, languages) for name, document in pages.items()}))


def workbook(provinces: Sequence[Listed]) -> Made:
    from reportgen.render.formats.atlas_workbook import provinces_workbook

    return Made({WORKBOOK: provinces_workbook([_summary(one) for one in provinces])})


def front_door(project: Project, languages: Sequence[Language]) -> Made:
    """Makes the page that chooses a language, and the assets."""
    presses = [press_of(project, language) for language in languages]
    return Made(project.assets | {PAGE: presses[0].render("pages/choose.html", presses=presses).encode()})


@cached(keep=2)
def _report(province: ProvinceToBuild) -> "Report":
    from reportgen.analysis.report import Report

    return Report.of(province.folder, as_published=province.as_published, money=province.money)


def _summary(listed: Listed) -> "Summary":
    from reportgen.analysis.summary import SUMMARY_JSON

    try:
        return SUMMARY_JSON.validate_json(listed.summary)
    except ValueError as error:
        raise OutputError(
            f"{listed.page} was built by another version of reportgen. Build it too."
        ) from error


def _trade(folders: Sequence[Path]) -> "Trade":
    from reportgen.analysis.trade import load_traders, trade_between

    return trade_between(load_traders(folders))


def press_of(project: Project, language: Language) -> "Press":
    from reportgen.render.formats.html import Press

    return Press(language, project.templates, project.site)


def printed(
    engine: str | None, pdfs: Mapping[str, Callable[[str], bytes]]
) -> tuple[dict[str, bytes], list[str]]:
    """Returns a page's PDFs, or none of them and why."""
    try:
        return {name: make(engine) for name, make in pdfs.items() if engine}, []
    except PrintError as error:
        return {}, [f"The site lacks PDFs, because {error}. {HOW_TO_MEND_PRINTING}"]


def prepare_for_workers(project: Project, province: ProvinceToBuild | None, pdf: bool) -> None:
    """Does once, before workers are forked, what each of them would otherwise do for itself.

    That is the heavy imports, and one province's findings, which need the model of the whole country.
    """
    from reportgen.render.pages.province import province_document
    from reportgen.render.sections.author import Author

    for name in ("formats.data_files", "formats.brief_pdf", "scenarios.model_files", "scenarios.page"):
        import_module(f"reportgen.render.{name}")
    if pdf:
        import_module("pypdf")
        if find_engine() == WEASYPRINT:
            import_module("reportgen.render.formats.weasy")
    if province:
        with suppress(ReportgenError):  # its own job will meet the fault again, and report it
            province_document(Author(_report(province), press_of(project, LANGUAGES[0]).voice))


def under(folder: str, files: dict[str, bytes]) -> dict[str, bytes]:
    """Returns the files with this folder before each name."""
    return {f"{folder}/{name}": content for name, content in files.items()}
