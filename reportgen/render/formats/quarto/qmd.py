"""One document as a `.qmd` page, with its figures as pictures that Word can show too."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from reportgen.render import document as blocks
from reportgen.render.charts.svg import picture
from reportgen.render.document import Block, Document
from reportgen.render.formats.html import Press
from reportgen.render.formats.quarto.bibliography import BIBLIOGRAPHIES
from reportgen.render.formats.quarto.escaping import (
    attribute,
    escaped,
    from_author,
    from_prose,
    link,
    pipe_table,
    yaml_text,
)

LANGUAGE_FILE = "_language-fa.yml"


@dataclass(eq=False)
class Page:
    """One `.qmd` file. Its pictures gather in `figures` as it is written."""

    press: Press
    document: Document
    endings: dict[str, str] = field(default_factory=dict)  # Markdown to close a section with, by its id
    neighbours: Collection[str] = ()  # the paths of the project's other pages
    figures: dict[str, bytes] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return page_name(self.document.path)

    def files(self) -> dict[str, bytes]:
        """Returns the page and its pictures, by their paths in the project."""
        text = "\n\n".join(part for part in self._parts() if part) + "\n"
        files = {f"{self.name}.qmd": text.encode(), **self.figures}
        return {f"{self.press.language}/{name}": content for name, content in files.items()}

    def _header(self) -> str:
        """Returns the YAML block that opens the page."""
        voice, document, publisher = self.press.voice, self.document, self.press.site.publisher
        lines = [f"title: {yaml_text(document.title)}", f"subtitle: {yaml_text(document.subtitle)}"]
        if publisher:
            lines.append(f"author: {yaml_text(voice.text(publisher))}")
        lines.append(f"lang: {voice.language}")
        if voice.rtl:
            lines += ["dir: rtl", f"language: ../{LANGUAGE_FILE}"]
        lines += ["engine: markdown", f"bibliography: ../{BIBLIOGRAPHIES[voice.language]}"]
        lines.append(f"reference-section-title: {yaml_text(voice.say('quarto.references'))}")
        return "\n".join(["---", *lines, "---"])

    def _parts(self) -> Iterator[str]:
        """Yields the page's Markdown, a block at a time. Some blocks are empty."""
        voice, document = self.press.voice, self.document
        yield self._header()
        yield "\n".join(f"- **{escaped(fact.label)}:** {escaped(fact.value)}" for fact in document.facts)
        if document.warning:
            yield f'::: {{.callout-warning appearance="simple"}}\n{escaped(document.warning)}\n:::'
        for section in document.sections:
            if not section.site_only:
                yield f"## {escaped(section.title)} {{#sec-{section.id}}}"
                yield from map(self._block, section.blocks)
                yield self.endings.get(section.id, "")
        if document.fingerprint:
            yield f"{escaped(voice.say('site.fingerprint'))}: `{document.fingerprint}`"

    def _block(self, block: Block) -> str:
        """Returns a block as Markdown; "" for one that only the site has."""
        match block:
            case blocks.Paragraph():
                return from_prose(block.text)
            case blocks.Heading():
                return f"### {escaped(block.text)}"
            case blocks.Bullets():
                return "\n".join(f"- {from_prose(item)}" for item in block.items)
            case blocks.Callout():
                body = "\n\n".join([f"### {escaped(block.title)}", *map(from_prose, block.paragraphs)])
                return f'::: {{.callout-note appearance="simple"}}\n{body}\n:::'
            case blocks.Stats():
                return "\n".join(
                    f"- **{stat.value}** {escaped(stat.label)}. {escaped(stat.interval)}".strip()
                    for stat in block.items
                )
            case blocks.FindingList():
                parts = [
                    (
                        f"### {escaped(finding.heading)}",
                        from_prose(finding.text),
                        from_prose(finding.sureness),
                    )
                    for finding in block.items
                ]
                return "\n\n".join(text for texts in parts for text in texts if text)
            case blocks.Chart():
                return self._figure(block)
            case blocks.Table() if not block.folded:
                return self._table(block)
            case blocks.Formula():
                return f"$$\n{block.latex}\n$$"
            case blocks.AuthorText():
                return from_author(block.markdown, block.pictures, self._keep_picture)
            case blocks.Links():
                return "\n".join(
                    f"- {self._link(item)} {escaped(item.detail)}"
                    for item in block.items
                    if item.detail or "://" in item.target
                )
            case _:
                return ""

    def _link(self, item: blocks.Link) -> str:
        """Returns a link out, or to another page of the project. Any other becomes its label in bold."""
        label = escaped(item.label)
        if "://" in item.target:
            return link(label, item.target)
        path = item.target.partition("/")[2].partition("/index.html")[0]  # without the language's folder
        return link(label, f"{page_name(path)}.qmd") if path in self.neighbours else f"**{label}**"

    def _keep_picture(self, content: bytes, suffix: str) -> str:
        path = f"figures/{self.name}/picture-{len(self.figures) + 1}.{suffix}"
        self.figures[path] = content
        return path

    def _figure(self, chart: blocks.Chart) -> str:
        canvas, path = self.press.canvas(), f"figures/{self.name}/{chart.id}.png"
        drawing = chart.draw(canvas)
        self.figures[path] = picture(drawing, canvas)
        image = link(escaped(f"{chart.title}. {chart.subtitle}"), path)
        described = f'#fig-{chart.id} fig-alt={attribute(drawing.description)} width="100%"'
        return f"!{image}{{{described}}}\n\n@fig-{chart.id}: {escaped(chart.reading)}"

    def _table(self, table: blocks.Table) -> str:
        semicolon = self.press.voice.say("format.semicolon")
        header = [escaped(column.header) for column in table.columns]
        rows = [
            [escaped(cell.text.replace(".\n", ". ").replace("\n", semicolon)) for cell in row]
            for row in table.rows
        ]
        grid = pipe_table(header, rows, ["--:" if column.numeric else "------" for column in table.columns])
        subtitle = table.subtitle.rstrip(".") + "." if table.subtitle else ""
        notes = " ".join(note for note in (subtitle, *table.notes) if note)
        after = f"\n\n@tbl-{table.id}: {escaped(notes)}" if notes else ""
        return f"{grid}\n\n: {escaped(table.title)} {{#tbl-{table.id}}}{after}"


def page_name(path: str) -> str:
    """Returns the name of a document's file. Quarto would pass over one that starts with an underscore."""
    return ("province" if path.startswith("_") else "") + path.replace("/", "-")
