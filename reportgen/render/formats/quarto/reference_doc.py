"""The Word file from which Quarto takes the page, fonts, language and styles of its own Word files."""

from dataclasses import replace

from docx.enum.style import WD_STYLE_TYPE

from reportgen.render.formats.word.package import STYLES, WordStyle, file_bytes, styled_file

REFERENCE_DOC = "reference.docx"  # as in _quarto.yml
TABLE_STYLE = "Table"
CODE_FONT = "Consolas"
# Under the names that Pandoc uses.
PANDOC_STYLES = {
    "BodyText": WordStyle("Body Text"),
    "FirstParagraph": WordStyle("First Paragraph"),
    "Compact": WordStyle("Compact", 9.5, before=1, after=1),
    "Author": WordStyle("Author"),
    "BlockText": replace(STYLES["Quote"], name="Block Text"),
    "Bibliography": WordStyle("Bibliography", 9.5),
    "ImageCaption": replace(STYLES["Caption"], name="Image Caption", after=4, keep_next=False),
    "TableCaption": replace(STYLES["Caption"], name="Table Caption", after=4),
    "CaptionedFigure": replace(STYLES["Figure"], name="Captioned Figure"),
    "TOCHeading": replace(STYLES["Heading1"], name="TOC Heading", level=None),
    # A page's sections are second-level headings.
    "Heading2": replace(STYLES["Heading1"], name="heading 2", level=1),
    "Heading3": replace(STYLES["Heading2"], name="heading 3", level=2),
}


def reference_doc() -> bytes:
    """Returns one file for both languages, since Pandoc sets each paragraph's direction.

    The font is named and not embedded: older versions of Pandoc would copy the reference to it, but not it.
    """
    file = styled_file(STYLES | PANDOC_STYLES, rtl=False, table_style=TABLE_STYLE)
    file.styles.add_style("Verbatim Char", WD_STYLE_TYPE.CHARACTER).font.name = CODE_FONT
    return file_bytes(file)
