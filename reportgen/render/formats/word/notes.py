"""Turns an author's Markdown into Word's own headings, lists and tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from docx.image.exceptions import InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError
from markdown_it.tree import SyntaxTreeNode

from reportgen.render.formats.author_notes import FIRST_HEADING_LEVEL, author_tokens
from reportgen.render.formats.pictures import embedded_picture
from reportgen.render.formats.word.direction import is_right_to_left
from reportgen.render.formats.word.tables import WordCell, word_table
from reportgen.render.formats.word.text import LIST_LEVELS, Pen
from reportgen.render.language.prose import Prose

OTHER_SIDE = {"left": "right", "right": "left"}


@dataclass(frozen=True)
class _Emphasis:
    bold: bool = False
    italic: bool = False
    style: str = ""


PLAIN = _Emphasis()


def author_blocks(pen: Pen, markdown: str, pictures: Mapping[str, bytes]) -> Iterator[Any]:
    """Yields the notes' paragraphs and tables."""
    for node in SyntaxTreeNode(author_tokens(markdown, pictures)).children:
        yield from _block(pen, node, "Normal", 0)


def _block(pen: Pen, node: SyntaxTreeNode, style: str, depth: int) -> Iterator[Any]:
    """Yields one node's paragraphs and tables. `depth` counts the lists around it."""
    match node.type:
        case "heading":
            yield _paragraph(pen, node, "Heading2" if node.tag == f"h{FIRST_HEADING_LEVEL}" else "Heading3")
        case "bullet_list" | "ordered_list":
            yield from _list(pen, node, depth)
        case "blockquote":
            for child in node.children:
                yield from _block(pen, child, "Quote", depth)
        case "table":
            rows = [row for part in node.children for row in part.children]
            cells = [[_cell(pen, cell) for cell in row.children] for row in rows]
            yield word_table(pen, cells, [1] * len(cells[0]))
            yield pen.paragraph(style="Note")  # keeps it from joining a table that follows
        case "code_block" | "fence":
            rtl = is_right_to_left(node.content, pen.voice.rtl)
            yield pen.paragraph(*pen.runs(node.content.rstrip("\n")), style=style, rtl=rtl)
        case _:
            yield _paragraph(pen, node, style)


def _paragraph(pen: Pen, node: SyntaxTreeNode, style: str) -> Any:
    """Returns a paragraph. As on the site, one wholly in the other script runs the other way."""
    runs = list(_runs(pen, node))
    words = "".join(part.content for part in node.walk() if part.type in ("text", "code_inline"))
    return pen.paragraph(*runs, style=style, rtl=is_right_to_left(words, pen.voice.rtl))


def _list(pen: Pen, node: SyntaxTreeNode, depth: int) -> Iterator[Any]:
    number = pen.new_list(int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None)
    for item in node.children:
        rest = list(item.children)
        runs = list(_runs(pen, rest.pop(0))) if rest and rest[0].type == "paragraph" else []
        yield pen.paragraph(*runs, style="ListParagraph", item=(number, min(depth, LIST_LEVELS - 1)))
        for child in rest:
            yield from _block(pen, child, "ListParagraph", depth + 1)


def _cell(pen: Pen, cell: SyntaxTreeNode) -> WordCell:
    """Returns a table's cell. `--:` means the page's right, which in a Persian paragraph Word calls left."""
    side = str(cell.attrs.get("style", "")).removeprefix("text-align:")
    return WordCell(list(_runs(pen, cell)), OTHER_SIDE.get(side, side) if pen.voice.rtl else side)


def _runs(pen: Pen, node: SyntaxTreeNode, emphasis: _Emphasis = PLAIN) -> Iterator[Any]:
    """Yields the runs, links and pictures within a paragraph's node."""

    def inside(emphasis: _Emphasis) -> list[Any]:
        return [run for child in node.children for run in _runs(pen, child, emphasis)]

    match node.type:
        case "text" | "code_inline" | "softbreak" | "hardbreak":
            words = {"softbreak": " ", "hardbreak": "\n"}.get(node.type, node.content)
            yield from pen.runs(Prose.of(words, emphasis.bold), emphasis.italic, emphasis.style)
        case "strong":
            yield from inside(replace(emphasis, bold=True))
        case "em":
            yield from inside(replace(emphasis, italic=True))
        case "link" if pen.can_follow(str(node.attrs["href"])):
            yield pen.link(inside(replace(emphasis, style="Hyperlink")), str(node.attrs["href"]))
        case "image":
            content, _ = embedded_picture(str(node.attrs["src"])) or (b"", "")
            try:
                yield pen.picture(content, node.content)
            except (UnrecognizedImageError, InvalidImageStreamError, UnexpectedEndOfFileError):
                yield from inside(emphasis)  # its description, in place of what Word cannot show
        case _:
            yield from inside(emphasis)
