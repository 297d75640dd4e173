"""Users' words in Quarto's Markdown, where they must never become markup, code or a shortcode."""

import json
import re
from collections.abc import Callable, Mapping
from urllib.parse import quote

from markdown_it.tree import SyntaxTreeNode

from reportgen.render.formats.author_notes import author_tokens
from reportgen.render.formats.pictures import embedded_picture
from reportgen.render.language.prose import Prose

# What comes before a mark that would start a list, a rule or a caption.
LINE_MARKER = re.compile(r"^ ?(\(?[0-9A-Za-z]{1,9}(?=[.)]( |$))|(?=[-+=:%]))")
RULES = {"left": ":--", "center": ":-:", "right": "--:"}
EMPHASIS = {"strong": "**", "em": "*"}


def escaped(text: str, starts_line: bool = True) -> str:
    """Returns text on one line, with a backslash before all that Markdown or Quarto would act on."""
    text = re.sub(r"[\\`*_{}\[\]<>#$@~^|&]|:(?=:)", r"\\\g<0>", re.sub(r"[ \t\r\n\f\v]+", " ", text))
    return LINE_MARKER.sub(r"\g<0>\\", text) if starts_line else text


def from_prose(prose: Prose) -> str:
    """Returns prose as Markdown. Neighbouring bold spans are joined, since `****` is not read as bold."""
    stretches: list[tuple[str, bool]] = []
    for words, bold in prose.spans:
        if stretches and stretches[-1][1] == bold:
            words = stretches.pop()[0] + words
        stretches.append((words, bold))
    return "".join(
        f"**{escaped(words.strip(), False)}**" if bold else escaped(words, starts_line=place == 0)
        for place, (words, bold) in enumerate(stretches)
    )


def yaml_text(text: str) -> str:
    """Returns a quoted value for a page's header, escaped, since Quarto reads a title as Markdown too."""
    return json.dumps(escaped(text), ensure_ascii=False)


def attribute(text: str) -> str:
    """Returns a quoted attribute. Shortcodes cannot be escaped there, so their marks become look-alikes."""
    return '"' + re.sub(r"\s+", " ", text).translate(str.maketrans('{}<>"\\`|', "()‹›”/'/")) + '"'


def link(label: str, address: str) -> str:
    return f"[{label}]({quote(address, safe='/:#?=&%@+,;~')})"


def pipe_table(header: list[str], rows: list[list[str]], rule: list[str]) -> str:
    """Returns a Markdown table. `rule` is the row of dashes that sets each column's width and alignment."""
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def from_author(
    markdown: str,
    pictures: Mapping[str, bytes] | None = None,
    keep: Callable[[bytes, str], str] | None = None,
) -> str:
    """Returns an author's notes written out again, keeping only what the site would show.

    `keep` stores a picture, given its content and suffix, and returns its path.
    """
    tree = SyntaxTreeNode(author_tokens(markdown, pictures))
    for image in (node for node in tree.walk() if node.type == "image"):
        picture = embedded_picture(str(image.attrs["src"]))
        image.attrs["src"] = keep(*picture) if keep and picture else ""
    return _children(tree, "\n\n")


def _children(node: SyntaxTreeNode, separator: str = "") -> str:
    return separator.join(_node(child) for child in node.children)


def _node(node: SyntaxTreeNode) -> str:
    """Returns one node of an author's notes as Markdown, with its text escaped."""
    match node.type:
        case "heading":
            return f"{'#' * int(node.tag[1])} {_children(node)}"
        case "bullet_list" | "ordered_list":
            marker = ("-" if node.type == "bullet_list" else f"{node.attrs.get('start', 1)}. ").ljust(4)
            indent = "\n" + " " * len(marker)
            return "\n".join(marker + _children(item, "\n\n").replace("\n", indent) for item in node.children)
        case "blockquote":
            return "> " + _children(node, "\n\n").replace("\n", "\n> ")
        case "table":
            header, *rows = [
                [_children(cell) for cell in row.children] for part in node.children for row in part.children
            ]
            styles = [str(cell.attrs.get("style", "")) for cell in node.children[0].children[0].children]
            return pipe_table(header, rows, [RULES.get(style.partition(":")[2], "---") for style in styles])
        case "image" if node.attrs["src"]:
            return "!" + link(_children(node), str(node.attrs["src"]))
        case "strong" | "em":
            return EMPHASIS[node.type] + _children(node) + EMPHASIS[node.type]
        case "link":
            return link(_children(node), str(node.attrs["href"]))
        case "softbreak" | "hardbreak":
            return " "
        case "hr":
            return "* * *"
        case "text" | "code_inline" | "code_block" | "fence":
            # A closing "!" would turn a link that follows it into a picture.
            return re.sub(r"!$", r"\\!", escaped(node.content))
        case _:
            return _children(node)
