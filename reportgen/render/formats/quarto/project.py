"""Every file of the Quarto project."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.analysis.report import Report
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.summary import summarise
from reportgen.analysis.trade import load_traders, trade_between
from reportgen.inputs.province.input_dependencies import trade_partners, trade_path
from reportgen.render.formats.data_files import province_files
from reportgen.render.formats.html import Press
from reportgen.render.formats.quarto.bibliography import BIBLIOGRAPHIES, bibliography, study_keys
from reportgen.render.formats.quarto.escaping import escaped, link, yaml_text
from reportgen.render.formats.quarto.qmd import Page
from reportgen.render.formats.quarto.reference_doc import REFERENCE_DOC, reference_doc
from reportgen.render.language.references import REFERENCES
from reportgen.render.language.voice import Voice
from reportgen.render.pages.atlas import Entry
from reportgen.render.pages.methods import methods_document
from reportgen.render.pages.province import province_document
from reportgen.render.pages.study import study_document
from reportgen.render.pages.trade import trade_document
from reportgen.render.pages.validation import validation_document
from reportgen.render.sections.author import Author

ALWAYS_CITED = "rasmussen1956"  # for the linkages, which every method reports


def project_files(presses: Sequence[Press], reports: Sequence[Report]) -> dict[str, bytes]:
    """Returns the project's files by their paths. There is a press for each language."""
    templates = presses[0].templates
    files = {
        name.removeprefix("quarto/"): path.read_bytes() for name, path in templates.files("quarto").items()
    }
    files |= {
        name.removeprefix("assets/"): path.read_bytes()
        for name, path in templates.files("assets/fonts").items()
    }
    files.setdefault(REFERENCE_DOC, reference_doc())  # unless the project's templates have their own
    owners = {report.check.slug: report.province.folder for report in reports if report.check}
    studies = [Study.of(folder) for folder in owners.values()]
    for language, name in BIBLIOGRAPHIES.items():
        files[name] = bibliography(Voice(language, templates), _checks(studies))
    index = ["---", f"title: {yaml_text(' | '.join(press.site_title for press in presses))}", "---"]
    for press in presses:
        direction = "rtl" if press.voice.rtl else "ltr"
        index += ["", f'::: {{lang="{press.language}" dir="{direction}"}}']
        for page in _pages(press, reports, studies):
            files |= page.files()
            index.append(f"- {link(escaped(page.document.title), f'{press.language}/{page.name}.qmd')}")
        index.append(":::")
    for report in reports:
        files |= {
            f"data/{report.province.slug}/{name}": content for name, content in province_files(report).items()
        }
    return files | {"index.qmd": ("\n".join(index) + "\n").encode()}


def _pages(press: Press, reports: Sequence[Report], studies: Sequence[Study]) -> list[Page]:
    """Returns one language's pages: reports with their trade, studies, validation and methods."""
    voice, cited = press.voice, study_keys(_checks(studies))

    def citing(message: str, keys: Sequence[str]) -> str:
        return f"{escaped(voice.say(message))}\\ [{'; '.join(f'@{key}' for key in keys)}]."

    def source_of(check: CrossCheck | None) -> str:
        return citing("quarto.study", [cited[check.slug]]) if check and check.slug in cited else ""

    pages = []
    for report in reports:
        keys = [*(work.key for work in REFERENCES if report.estimate.method in work.methods), ALWAYS_CITED]
        endings = {"basis": citing("quarto.sources", keys), "comparison": source_of(report.check)}
        pages.append(Page(press, province_document(Author(report, voice)), endings))
        if partners := trade_partners(report.province.folder):
            folders = [report.province.folder, *partners]
            trade = trade_between(load_traders(folders))
            pages.append(Page(press, trade_document(voice, trade, trade_path(folders), report)))
    for study, check in zip(studies, _checks(studies), strict=True):
        pages.append(Page(press, study_document(voice, study, check), {"about": source_of(check)}))
    entries = [Entry(summarise(report), f"{voice.language}/", None) for report in reports]
    pages += [Page(press, validation_document(voice, entries)), Page(press, methods_document(voice))]
    paths = {page.document.path for page in pages}
    return [replace(page, neighbours=paths) for page in pages]


def _checks(studies: Sequence[Study]) -> list[CrossCheck]:
    return [study.check for study in studies if study.check]
