"""An empty Word file with our page, styles and font, and a finished one as the same bytes every time."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any
from uuid import NAMESPACE_URL, uuid5

import docx
from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn
from docx.shared import Mm

from reportgen.render.formats.word.xml import element, flag
from reportgen.render.language.voice import Voice
from reportgen.render.templates import Templates

CREATED = datetime(2000, 1, 1)  # fixed, so that the same inputs give the same bytes
FONT, FALLBACK_FONT = "Vazirmatn", "Tahoma"
PAGE, MARGIN = (Mm(210), Mm(297)), Mm(20)
SMALLEST_TYPE = 7.5  # points
TEXT_WIDTH, TALLEST_PICTURE = Mm(170), Mm(220)
TABLE_STYLE = "ReportTable"
NAVY, MUTED, ORANGE, RULE, PALE, CREAM = "12395A", "55616D", "A8520A", "DDE3E8", "F1F6FA", "FDF1E3"
EMBEDDED_FONT = "application/vnd.openxmlformats-officedocument.obfuscatedFont"


@dataclass(frozen=True)
class WordStyle:
    """A paragraph style. Sizes and spaces are in points."""

    name: str
    size: float = 10.5
    color: str = "auto"
    bold: bool = False
    before: float = 0
    after: float = 6
    keep_next: bool = False
    fill: str = ""
    level: int | None = None  # in the outline


STYLES = {
    "Normal": WordStyle("Normal"),
    "Title": WordStyle("Title", 24, NAVY, bold=True, after=2),
    "Subtitle": WordStyle("Subtitle", 13, MUTED, after=10),
    "Heading1": WordStyle("heading 1", 16, NAVY, bold=True, before=18, after=6, keep_next=True, level=0),
    "Heading2": WordStyle("heading 2", 12, NAVY, bold=True, before=12, after=3, keep_next=True, level=1),
    "Heading3": WordStyle("heading 3", 10.5, NAVY, bold=True, before=8, after=2, keep_next=True, level=2),
    "Caption": WordStyle("caption", 10.5, NAVY, bold=True, before=10, after=0, keep_next=True),
    "CaptionDetail": WordStyle("Caption Detail", 9, MUTED, after=3, keep_next=True),
    "Figure": WordStyle("Figure", after=2, keep_next=True),
    "Note": WordStyle("Note", 8.5, MUTED, before=3),
    "Callout": WordStyle("Callout", fill=CREAM),
    "Quote": WordStyle("Quote", color=MUTED),
    "ListParagraph": WordStyle("List Paragraph", after=4),
    "TableText": WordStyle("Table Text", 8, after=0),
    "TableHeading": WordStyle("Table Heading", 7.5, NAVY, bold=True, after=0, keep_next=True),
    "Footer": WordStyle("footer", 8, MUTED, after=0),
}


def blank_file(voice: Voice, templates: Templates, scale: float) -> WordFile:
    """Returns an empty report that carries its font."""
    file = styled_file(STYLES, voice.rtl, scale)
    _embed_font(file, templates)
    return file


def styled_file(
    paragraph_styles: Mapping[str, WordStyle], rtl: bool, scale: float = 1, table_style: str = TABLE_STYLE
) -> WordFile:
    """Returns an empty A4 file with these styles, by their ids. `scale` multiplies every size of type."""
    file = docx.Document()
    section = file.sections[0]
    section.page_width, section.page_height = PAGE
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = MARGIN
    if rtl:
        section._sectPr.find(qn("w:docGrid")).addprevious(element("bidi"))
    styles = file.styles.element
    styles[:] = [
        _defaults(rtl),
        *(_paragraph_style(style_id, style, scale) for style_id, style in paragraph_styles.items()),
        *_link_and_table_styles(table_style),
    ]
    file.part.numbering_part.element[:] = []
    # The template's own settings would open the file in Word 2010's compatibility mode.
    mode = element(
        "compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15
    )
    file.settings.element[:] = [element("embedTrueTypeFonts"), element("compat", mode)]
    # The template's thumbnail and its second copy of the styles would only add to the file's size.
    for part in (file.part, file.part.package):
        for name, relationship in list(part.rels.items()):
            if relationship.reltype.endswith(("WithEffects", "thumbnail")):
                del part.rels[name]
    _declare_font(file)
    return file


def file_bytes(file: WordFile) -> bytes:
    """Returns the saved file, without the dates that would differ from build to build."""
    file.core_properties.created = file.core_properties.modified = CREATED
    saved, packed = BytesIO(), BytesIO()
    file.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as archive:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, CREATED.timetuple()[:6])
            entry.create_system = 0  # or it would tell Windows from Linux
            archive.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _defaults(rtl: bool) -> Any:
    """Returns the font, languages and direction that all styles start from."""
    fonts = element("rFonts", ascii=FONT, hAnsi=FONT, eastAsia=FONT, cs=FONT)
    runs = element("rPr", fonts, element("lang", val="en-GB", bidi="fa-IR"))
    paragraphs = element("pPr", flag("bidi", rtl))
    return element("docDefaults", element("rPrDefault", runs), element("pPrDefault", paragraphs))


def _paragraph_style(style_id: str, style: WordStyle, scale: float) -> Any:
    """Returns a style's XML. Word counts spaces in twentieths of a point, and type in halves."""
    paragraph = element(
        "pPr",
        flag("keepNext", style.keep_next),
        element("widowControl"),
        element("shd", val="clear", color="auto", fill=style.fill) if style.fill else None,
        element("spacing", before=round(20 * scale * style.before), after=round(20 * scale * style.after)),
        None if style.level is None else element("outlineLvl", val=style.level),
    )
    # Persian takes its weight and size from the properties of "complex scripts".
    run = element(
        "rPr",
        *(flag(tag, style.bold) for tag in ("b", "bCs")),
        element("color", val=style.color),
        *(element(tag, val=round(2 * max(scale * style.size, SMALLEST_TYPE))) for tag in ("sz", "szCs")),
    )
    is_base = style_id == "Normal"
    return element(
        "style",
        element("name", val=style.name),
        None if is_base else element("basedOn", val="Normal"),
        element("next", val="Normal") if style.level is not None else None,
        element("qFormat"),
        paragraph,
        run,
        type="paragraph",
        default=int(is_base),
        styleId=style_id,
    )


def _link_and_table_styles(table_style: str) -> list[Any]:
    link = element("rPr", element("color", val="1B5A87"), element("u", val="single"))
    borders = (element(side, val="single", sz=4, space=0, color=RULE) for side in ("bottom", "insideH"))
    margins = (element(side, w=60, type="dxa") for side in ("left", "right"))
    table = element("tblPr", element("tblBorders", *borders), element("tblCellMar", *margins))
    return [
        element("style", element("name", val="Hyperlink"), link, type="character", styleId="Hyperlink"),
        element("style", element("name", val=table_style), table, type="table", styleId=table_style),
    ]


def _embed_font(file: WordFile, templates: Templates) -> None:
    """Puts the font in the file, as few computers have it. Word wants its first 32 bytes masked by a key."""
    table = file.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    weights = []
    for weight in ("Regular", "Bold"):
        content = templates.path(f"assets/fonts/{FONT}-{weight}.ttf").read_bytes()
        key = uuid5(NAMESPACE_URL, f"{FONT}-{weight}")
        masked = bytes(a ^ b for a, b in zip(content, 2 * key.bytes[::-1], strict=False)) + content[32:]
        part = Part(PackURI(f"/word/fonts/{weight.lower()}.odttf"), EMBEDDED_FONT, masked, file.part.package)
        embedded = element(f"embed{weight}", fontKey=f"{{{str(key).upper()}}}")
        embedded.set(qn("r:id"), table.relate_to(part, RELATIONSHIP_TYPE.FONT))
        weights.append(embedded)
    _declare_font(file, *weights)


def _declare_font(file: WordFile, *embedded: Any) -> None:
    """Names the font, and the one to use on a computer that lacks it."""
    font = element("font", element("altName", val=FALLBACK_FONT), *embedded, name=FONT)
    table = file.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    table._blob = serialize_part_xml(element("fonts", font))
