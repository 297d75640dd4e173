"""A scenario's note of one or two pages, as PDF and Word."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from reportgen.analysis.report import Report
from reportgen.core.methods import BEST, SURVEY
from reportgen.inputs.money import Denomination
from reportgen.render.document import (
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Paragraph,
    Section,
    Stat,
    Stats,
    Table,
)
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import page_count, to_pdf
from reportgen.render.language.prose import Prose, joined, sentences
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.answers import Answer
from reportgen.render.scenarios.pictures import side_by_side
from reportgen.render.scenarios.setting import Setting
from reportgen.render.sections.author import Author
from reportgen.render.sections.basis import data_warning
from reportgen.sheets.text import Text

NOTE_PAGES = 2
MOST_IN_FULL = 2  # a note with more answers keeps their words, and only the first one's picture
TYPE_SIZES = (9.5, 8.8, 8.0, 7.2)  # in points, tried in turn until the note fits
CELL_MARGIN = 3  # in letters
WORD_SCALE = 0.8  # of the reports' sizes of type


@dataclass(frozen=True)
class Note:
    title: str
    subtitle: str
    answers: Sequence[Answer]
    basis: str

    @classmethod
    def of(cls, setting: Setting, answers: Sequence[Answer], title: str, report: Report | None) -> "Note":
        """Returns the note, under the user's `title` if any. Without a report, it is on the whole country."""
        voice = setting.voice
        if title:
            heading = voice.say("scenario.note.own_title", title=Text(title, title))
        else:
            heading = voice.say("scenario.note.title", place=setting.place)
        if report:
            basis = basis_text(Author(report, voice))
        else:
            basis = str(
                sentences(voice.say("scenario.basis.nationwide"), voice.say("scenario.basis.reading"))
            )
        return cls(heading, note_subtitle(voice, setting.place, setting.figures.money), answers, basis)

    def pdf(self, press: Press, assets: Mapping[str, bytes], engine: str) -> bytes:
        """Returns it in the largest type at which it fits. Very many phases run on to further pages."""
        document = self.document(press.voice)
        for size in TYPE_SIZES:
            pdf = to_pdf(press.render("print/note.html", document=document, size=size), assets, engine)
            if page_count(pdf) <= NOTE_PAGES:
                break
        return pdf

    def word(self, press: Press) -> bytes:
        from reportgen.render.formats.word.file import word_file

        return word_file(press, self.document(press.voice), WORD_SCALE)

    def document(self, voice: Voice) -> Document:
        sections = [
            Section(f"answer-{number}", answer.heading, self._blocks(voice, answer, number))
            for number, answer in enumerate(self.answers, start=1)
        ]
        sections.append(
            Section("basis", voice.say("scenario.basis.title"), [Paragraph(Prose.of(self.basis), "note")])
        )
        return Document("", self.title, self.subtitle, sections)

    def _blocks(self, voice: Voice, answer: Answer, number: int) -> list[Block]:
        """Returns one answer's blocks. `number` counts the answers from 1."""
        in_full = len(self.answers) <= MOST_IN_FULL
        blocks: list[Block] = [Paragraph(answer.asked, "note"), Paragraph(answer.lead)]
        blocks.append(Stats(answer.stats) if in_full else _in_one_line(voice, answer.stats))
        blocks.append(Paragraph(answer.details))
        blocks += [Paragraph(voice.prose("scenario.warning", text=warning)) for warning in answer.warnings]
        if answer.panels and (in_full or number == 1):
            draw = partial(side_by_side, panels=answer.panels)
            blocks.append(Chart(f"picture-{number}", voice.say("scenario.note.picture"), "", "", draw))
        if answer.table and in_full:
            widths = [max(map(len, cells)) + CELL_MARGIN for cells in zip(*answer.table, strict=True)]
            columns = [
                Column(text, numeric=index > 0, weight=widths[index])
                for index, text in enumerate(answer.table[0])
            ]
            rows = [[Cell(text) for text in row] for row in answer.table[1:]]
            blocks.append(
                Table(f"table-{number}", voice.say("scenario.note.table"), columns, rows, by_sector=False)
            )
        return [*blocks, Paragraph(voice.prose("scenario.assumption", text=answer.assumes), "note")]


def _in_one_line(voice: Voice, stats: Sequence[Stat]) -> Paragraph:
    parts = (sentences(stat.value, stat.label, stat.interval and f"({stat.interval})") for stat in stats)
    return Paragraph(joined(voice.say("format.semicolon"), parts), "note")


def note_subtitle(voice: Voice, place: str, money: Denomination) -> str:
    return voice.say("scenario.note.subtitle", place=place, unit=voice.unit_of_year(money.unit, money.year))


def basis_text(author: Author) -> str:
    """Returns what a province's answers rest on, and how to read them."""
    voice, method = author.voice, author.report.estimate.method
    textbook = None if method in (BEST, SURVEY) else voice.say("scenario.basis.textbook")
    return str(sentences(voice.say("scenario.basis.reading"), textbook, data_warning(author)))
