"""Makes the pieces of a Word file's text: runs, paragraphs, links, fields, pictures and lists."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from io import BytesIO
from typing import Any
from urllib.parse import unquote

from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Inches, Length

from reportgen.render.formats.word.direction import ISOLATES, mark_directions
from reportgen.render.formats.word.package import TALLEST_PICTURE, TEXT_WIDTH
from reportgen.render.formats.word.xml import element, flag
from reportgen.render.language.prose import Prose
from reportgen.render.language.voice import Voice

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
INDENT = 360  # twentieths of a point
LIST_LEVELS = 9
SCREEN_PIXEL = Inches(1 / 96)
LONGEST_PROPERTY = 255  # letters in a file's or a table's title


def clean(text: str) -> str:
    """Returns the text without the characters that Word cannot hold or show."""
    return re.sub(f"[{ISOLATES}]", "", NOT_IN_XML.sub("", text))


def as_property(text: str) -> str:
    """Returns the text as Word can hold it in a file's or a table's title."""
    return clean(text)[:LONGEST_PROPERTY]


@dataclass(frozen=True, eq=False)
class Pen:
    """Writes in one file and one language. `anchors` are the ids of the places that a link may lead to."""

    file: WordFile
    voice: Voice
    anchors: Collection[str] = ()

    def runs(self, text: Prose | str, italic: bool = False, style: str = "", color: str = "") -> list[Any]:
        """Returns a run for each stretch of plain or bold text. `paragraph` gives them their direction."""
        runs = []
        for words, bold in Prose.of(text).spans:
            properties = element(
                "rPr",
                element("rStyle", val=style) if style else None,
                *(flag(tag, bold) for tag in ("b", "bCs")),
                *(flag(tag, italic) for tag in ("i", "iCs")),
                element("color", val=color) if color else None,
            )
            run = element("r", properties)
            run.text = NOT_IN_XML.sub("", words)
            runs.append(run)
        return runs

    def paragraph(
        self,
        *content: Any,
        style: str = "Normal",
        align: str = "",
        item: tuple[int, int] | None = None,
        keep: bool = False,
        rtl: bool | None = None,
    ) -> Any:
        """Returns a paragraph of these runs, in the page's direction unless `rtl` says otherwise.

        `item` is a list's number and the depth in it. `keep` holds it on one page with the next.
        """
        rtl = self.voice.rtl if rtl is None else rtl
        properties = element(
            "pPr",
            element("pStyle", val=style),
            flag("keepNext", keep),
            element("numPr", element("ilvl", val=item[1]), element("numId", val=item[0])) if item else None,
            element("bidi", val=0) if self.voice.rtl and not rtl else flag("bidi", rtl),
            element("jc", val=align) if align else None,
        )
        paragraph = element("p", properties, *content)
        mark_directions(paragraph, rtl)
        return paragraph

    def paragraphs(self, text: Prose | str, style: str = "Normal") -> list[Any]:
        """Returns one paragraph, or none if the text is empty."""
        return [self.paragraph(*self.runs(text), style=style)] if text else []

    def can_follow(self, address: str) -> bool:
        """Whether a link to this address would lead anywhere from the file."""
        return unquote(address[1:]) in self.anchors if address.startswith("#") else bool(address)

    def link(self, runs: list[Any], address: str) -> Any:
        """Returns a link out of the file, or to the bookmark that `#id` names."""
        if address.startswith("#"):
            return element("hyperlink", *runs, anchor=self._bookmark_name(unquote(address[1:])))
        link = element("hyperlink", *runs)
        link.set(qn("r:id"), self.file.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
        return link

    def bookmark(self, anchor: str) -> list[Any]:
        """Returns the marks that make a paragraph the target of links to `#anchor`."""
        number = list(self.anchors).index(anchor)
        start = element("bookmarkStart", id=number, name=self._bookmark_name(anchor))
        return [start, element("bookmarkEnd", id=number)]

    def field(self, code: str, shown: str) -> Any:
        """Returns a number that Word keeps up to date."""
        return element("fldSimple", *self.runs(shown), instr=code)

    def hidden_field(self, code: str) -> list[Any]:
        """Returns the runs of a field that Word counts but does not show."""
        instruction = element("instrText")
        instruction.text = f"{code} \\h"
        parts = element("fldChar", fldCharType="begin"), instruction, element("fldChar", fldCharType="end")
        return [element("r", element("rPr", element("vanish")), part) for part in parts]

    def picture(self, content: bytes, description: str, scale: float = 1) -> Any:
        """Returns a run with the picture, made smaller if a page would not hold it.

        `scale` is the number of its pixels to a pixel of the screen.
        """
        image = self.file.part.get_or_add_image(BytesIO(content))[1]
        across, down = max(image.px_width, 1), max(image.px_height, 1)
        pixel = min(SCREEN_PIXEL / scale, TEXT_WIDTH / across, TALLEST_PICTURE / down)
        size = Length(round(pixel * across)), Length(round(pixel * down))
        inline = self.file.part.new_pic_inline(BytesIO(content), *size)
        inline.docPr.set("descr", clean(description))
        return element("r", element("drawing", inline))

    def new_list(self, start: int | None = None) -> int:
        """Returns the number of a new list: of bullets, or of numbers from `start`."""
        numbering = self.file.part.numbering_part.element
        number = len(numbering) // 2 + 1  # each list has two entries: its look, and its use
        levels = [
            element(
                "lvl",
                element("start", val=1 if start is None else start),
                element("numFmt", val="bullet" if start is None else "decimal"),
                element("lvlText", val="•" if start is None else f"%{depth + 1}."),
                element("pPr", element("ind", left=INDENT * (depth + 1), hanging=INDENT)),
                ilvl=depth,
            )
            for depth in range(LIST_LEVELS)
        ]
        numbering.insert(number - 1, element("abstractNum", *levels, abstractNumId=number))
        numbering.append(element("num", element("abstractNumId", val=number), numId=number))
        return number

    def _bookmark_name(self, anchor: str) -> str:
        """Returns a name that Word allows: short and plain. The underscore hides it from Word's list."""
        return f"_place{list(self.anchors).index(anchor)}"
