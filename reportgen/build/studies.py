"""The parts of a site that hold the published studies' pages."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from reportgen.build.parts import PAGE, Made, press_of, printed, under
from reportgen.build.plan import DATA, Plan, SitePart
from reportgen.build.project import Project, key_of
from reportgen.inputs.province.input_dependencies import input_hashes, study_owner
from reportgen.inputs.province.locate import published_files, slug_of
from reportgen.inputs.province.paper import study_path
from reportgen.sheets.text import Language

PDF, WORD = "study.pdf", "study.docx"


def studies_of(plan: Plan) -> dict[str, Path]:
    """Returns each study's folder by its path in the site. One is built with any province that it covers."""
    owners = (study_owner(source.folder) for source in plan.sources)
    return {study_path(slug_of(owner)): owner for owner in owners if published_files(owner)}


def study_data_parts(plan: Plan) -> Iterator[SitePart]:
    for path, folder in studies_of(plan).items():
        key = key_of(plan.project_key, input_hashes(folder))
        yield SitePart(f"{DATA}/{path}", key, partial(study_data, folder), declared_by=slug_of(folder))


def study_page_parts(plan: Plan, engine: str | None) -> Iterator[SitePart]:
    for path, folder in studies_of(plan).items():
        languages, word = plan.languages_of(path), plan.has_word_files(path)
        key = key_of(plan.project_key, input_hashes(folder), languages, engine and Path(engine).name, word)
        for language in languages:
            make = partial(study_pages, plan.project, folder, language, languages, engine, word)
            yield SitePart(f"{language}/{path}", key, make)


def study_data(folder: Path) -> Made:
    """Makes a study's downloads."""
    from reportgen.analysis.studies.compare import Study
    from reportgen.render.formats.study_files import study_files

    study = Study.of(folder)
    files = study_files(study, study.check) if study.check else {}
    return Made(under(f"{DATA}/{study_path(study.province.slug)}", files))


def study_pages(
    project: Project,
    folder: Path,
    language: Language,
    languages: Sequence[Language],
    engine: str | None,
    word: bool,
) -> Made:
    """Makes a study's page, PDF and Word file in one language."""
    from reportgen.analysis.studies.compare import Study
    from reportgen.render.document import Link
    from reportgen.render.formats.printing import report_pdf
    from reportgen.render.pages.study import study_document

    study, press = Study.of(folder), press_of(project, language)
    if study.check is None:
        return Made({})
    document = study_document(press.voice, study, study.check)
    place = f"{language}/{document.path}"
    files, warnings = printed(engine, {PDF: partial(report_pdf, press, document, project.assets)})
    actions = [Link(press.voice.say("study.pdf"), f"{place}/{name}") for name in files]
    if word:
        from reportgen.render.formats.word.file import word_file

        files[WORD] = word_file(press, document)
        actions.append(Link(press.voice.say("word_file.study"), f"{place}/{WORD}"))
    files[PAGE] = press.page(document, languages, actions)
    return Made(under(place, files), warnings, whole=not warnings)
