"""A document as a PDF with a cover, contents and an appendix."""

from collections.abc import Mapping

from reportgen.render.document import Document
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import WEASYPRINT, anchor_pages, to_pdf


def report_pdf(press: Press, document: Document, assets: Mapping[str, bytes], engine: str) -> bytes:
    """Returns the document as a PDF, with its long tables in an appendix."""
    labels = document.labels(press.voice)
    printed = document.without_minor_tables().for_print(press.voice)

    def print_with(pages: Mapping[str, int]) -> bytes:
        html = press.render("print/report.html", document=printed, labels=labels, pages=pages)
        return to_pdf(html, assets, engine)

    pdf = print_with({})
    # A browser cannot look up a link's page number, so it is told them from a first printing.
    return pdf if engine == WEASYPRINT else print_with(anchor_pages(pdf))
