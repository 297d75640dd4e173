"""A document as a PDF with a cover, contents and an appendix."""

from collections.abc import Mapping

from reportgen.render.document import Document
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import WEASYPRINT, anchor_pages, to_pdf


def report_pdf(press: Press, document: Document, assets: Mapping[str, bytes], engine: str) -> bytes:
    """Returns the document as a PDF, with its long tables in an appendix."""
    labels, document = document.labels(press.voice), document.without_minor_tables().for_print(press.voice)
    pdf = to_pdf(
        press.render("print/report.html", document=document, labels=labels, pages={}), assets, engine
    )
    if engine == WEASYPRINT:
        return pdf
    # A browser cannot look up a link's page number, so it is told them from a first printing.
    return to_pdf(
        press.render("print/report.html", document=document, labels=labels, pages=anchor_pages(pdf)),
        assets,
        engine,
    )
