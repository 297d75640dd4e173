"""A province's report, put together from its sections."""

from dataclasses import replace

from reportgen.core.methods import SURVEY
from reportgen.render.document import AuthorText, Document, Section
from reportgen.render.formats.what_if_model import MODEL_FILE
from reportgen.render.sections.action import action_section
from reportgen.render.sections.author import Author
from reportgen.render.sections.basis import basis_section, data_warning, facts
from reportgen.render.sections.certainty import certainty_section
from reportgen.render.sections.comparison import comparison_section
from reportgen.render.sections.dependence import dependence_section
from reportgen.render.sections.downloads import downloads_section
from reportgen.render.sections.findings import opening_section
from reportgen.render.sections.jobs import jobs_section
from reportgen.render.sections.linkages import linkage_section
from reportgen.render.sections.messages import Messages
from reportgen.render.sections.partners import partners_section
from reportgen.render.sections.structure import structure_section
from reportgen.render.sections.survey import survey_section
from reportgen.render.sections.what_if import explorer_script, what_if_section

ONLY_WITH_A_STUDY = ("checks.csv", "check-values.csv", "audit.csv")
DOWNLOADS = ("tables.xlsx", "sectors.csv", *ONLY_WITH_A_STUDY, "manifest.json")


def province_document(author: Author) -> Document:
    """Returns the whole report. A section that has nothing to say is None, and is left out."""
    voice, report = author.voice, author.report
    messages = Messages(author)
    downloads = [name for name in DOWNLOADS if report.check or name not in ONLY_WITH_A_STUDY]
    sections = [
        opening_section(author, messages),
        _notes_section(author),
        structure_section(author),
        jobs_section(author),
        dependence_section(author),
        partners_section(author),
        linkage_section(author),
        survey_section(author) if report.estimate.method == SURVEY else certainty_section(author),
        action_section(author),
        what_if_section(author),
        comparison_section(voice, report.check) if report.check else None,
        basis_section(author),
        downloads_section(voice, report.province.slug, downloads),
    ]
    return replace(heading_of(author, messages), sections=[section for section in sections if section])


def heading_of(author: Author, messages: Messages) -> Document:
    """Returns the report without its sections: its title, headline, facts and caveat."""
    voice, province = author.voice, author.report.province
    return Document(
        path=province.slug,
        title=voice.say("report.title", name=province.config.name),
        subtitle=messages.headline,
        sections=[],
        facts=facts(author),
        warning=data_warning(author),
        fingerprint=author.report.fingerprint,
        scripts=[f"data/{province.slug}/{MODEL_FILE}", explorer_script(author)],
        styles=["assets/explorer.css"],
    )


def _notes_section(author: Author) -> Section | None:
    """Returns the user's own notes, if there are any in this language."""
    voice, province = author.voice, author.report.province
    notes = province.notes.get(voice.language)
    if not notes:
        return None
    return Section("notes", voice.say("report.notes"), [AuthorText(notes, province.pictures)])
