"""A report as neutral blocks. The site, the PDFs and the Quarto project all draw from these."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from reportgen.render.language.prose import Prose

if TYPE_CHECKING:
    from reportgen.render.charts.canvas import Canvas, Drawing
    from reportgen.render.language.voice import Voice

MOST_ROWS_IN_PLACE = 12
APPENDIX = "appendix"


@dataclass(frozen=True)
class Paragraph:
    text: Prose
    style: Literal["", "note"] = ""
    points_to: str = ""  # the id of a block that it leads to


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Prose]


@dataclass(frozen=True)
class Callout:
    title: str
    paragraphs: Sequence[Prose]


@dataclass(frozen=True)
class Stat:
    """A headline figure."""

    value: str
    label: str
    interval: str = ""  # its range, or another remark, in words


@dataclass(frozen=True)
class Stats:
    items: Sequence[Stat]


@dataclass(frozen=True)
class Finding:
    heading: str
    text: Prose
    sureness: Prose = field(default_factory=Prose)


@dataclass(frozen=True)
class FindingList:
    items: Sequence[Finding]


@dataclass(frozen=True)
class Chart:
    """A figure. It is drawn only when an output asks, at that output's width."""

    id: str
    title: str  # states the point
    subtitle: str  # what is measured, and in what unit
    reading: str  # how to read it
    draw: "Callable[[Canvas], Drawing]"


@dataclass(frozen=True)
class Cell:
    text: str
    sort: float | None = None  # what the site sorts its column by
    badge: str = ""  # a grade, verdict or class, which styles the cell
    link: str = ""  # a path from the site's root
    shade: int | None = None  # the step of its colour, from 0 for the palest


@dataclass(frozen=True)
class Column:
    header: str
    numeric: bool = True
    weight: float = 1.0  # its part of the width in print


@dataclass(frozen=True)
class Table:
    id: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    subtitle: str = ""
    notes: Sequence[str] = ()
    by_sector: bool = True  # only such a table is long by the number of its rows
    folded: bool = False  # detail that the site keeps behind a click, and print leaves to the downloads
    appendix: bool | None = None  # whether it is long; None leaves that to its rows
    minor: bool = False  # if it is long, PDFs leave it out: every cell takes time to set

    @property
    def is_long(self) -> bool:
        """Whether it folds away on the site, and goes to the appendix in print."""
        if self.folded:
            return False
        if self.appendix is not None:
            return self.appendix
        return self.by_sector and len(self.rows) > MOST_ROWS_IN_PLACE


@dataclass(frozen=True)
class Formula:
    latex: str


@dataclass(frozen=True)
class AuthorText:
    markdown: str
    pictures: Mapping[str, bytes] = field(default_factory=dict)  # by the names that it uses


@dataclass(frozen=True)
class Link:
    label: str
    target: str  # a path from the site's root, or a full address
    detail: str = ""
    download: bool = False


@dataclass(frozen=True)
class Links:
    items: Sequence[Link]


@dataclass(frozen=True)
class Widget:
    """A block that only the site has, drawn by the template of this name."""

    template: str
    values: Mapping[str, object]


Block = (
    Paragraph
    | Heading
    | Bullets
    | Callout
    | Stats
    | FindingList
    | Chart
    | Table
    | Formula
    | AuthorText
    | Links
    | Widget
)


@dataclass(frozen=True)
class Section:
    id: str
    title: str
    blocks: Sequence[Block]
    site_only: bool = False
    short: str = ""  # its name in a phone's bar, instead of the message nav.<id> or the title


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    badge: str = ""


@dataclass(frozen=True)
class Document:
    path: str  # its folder within a language, "" for the home page
    title: str
    subtitle: str
    sections: Sequence[Section]
    facts: Sequence[Fact] = ()
    warning: str = ""  # how good the data is; shown on the first screen and the first page
    fingerprint: str = ""
    scripts: Sequence[str] = ()
    styles: Sequence[str] = ()
    printed_labels: Mapping[str, str] | None = None  # set by `for_print`, whose pointers quote them

    @property
    def root(self) -> str:
        """The way from its folder up to the site's."""
        return "../" * (1 + len([part for part in self.path.split("/") if part]))

    def blocks(self) -> Iterator[Block]:
        for section in self.sections:
            yield from section.blocks

    def numbers(self) -> Mapping[str, int | str]:
        """Returns each chart's and table's number by its id. After `for_print`, these are its `labels`.

        Before it, tables are one series, as the page templates of 0.1.0 show them.
        """
        if self.printed_labels is not None:
            return self.printed_labels
        charts = [block.id for block in self.blocks() if isinstance(block, Chart)]
        tables = [block.id for block in self.blocks() if isinstance(block, Table) and not block.folded]
        return {name: number for ids in (charts, tables) for number, name in enumerate(ids, start=1)}

    def labels(self, voice: "Voice") -> dict[str, str]:
        """Returns each chart's and table's number as written, by its id, the same in every output.

        Charts, tables and the appendix's tables are three series.
        """
        tables = [block for block in self.blocks() if isinstance(block, Table) and not block.folded]
        charts = [block.id for block in self.blocks() if isinstance(block, Chart)]
        # Minor ones come last, so that leaving them out leaves no gap.
        tables.sort(key=lambda table: table.minor and table.is_long)
        short = [table.id for table in tables if not table.is_long]
        long = [table.id for table in tables if table.is_long]
        labels = {name: voice.number(number) for ids in (charts, short) for number, name in enumerate(ids, 1)}
        for number, name in enumerate(long, start=1):
            labels[name] = voice.say("appendix.number", number=number)
        return labels

    def without_minor_tables(self) -> "Document":
        """Returns it without the long tables that PDFs leave out."""

        def kept(block: Block) -> bool:
            return not (isinstance(block, Table) and block.minor and block.is_long)

        sections = [replace(section, blocks=list(filter(kept, section.blocks))) for section in self.sections]
        return replace(self, sections=sections)

    def for_print(self, voice: "Voice") -> "Document":
        """Returns it without what only the site has, and with its long tables in an appendix.

        Each of those leaves a pointer in its place.
        """
        labels, moved = self.labels(voice), []

        def in_place(block: Block) -> Block:
            if not (isinstance(block, Table) and block.is_long):
                return block
            moved.append(block)
            table = voice.say("word.table", number=labels[block.id])
            return Paragraph(
                voice.prose("appendix.pointer", table=table, title=block.title), "note", block.id
            )

        sections = [
            replace(section, blocks=[in_place(block) for block in section.blocks])
            for section in self.sections
            if not section.site_only
        ]
        moved.sort(key=lambda table: table.minor)
        if moved:
            sections.append(Section(APPENDIX, voice.say("appendix.title"), moved))
        return replace(self, sections=sections, printed_labels=labels)
