"""Prints HTML as a PDF through WeasyPrint.

Importing this package changes WeasyPrint in three ways: `svg_text` joins the Persian in charts, `searchable`
lets it be searched for, and `shortcuts` saves repeated work. All reach past its public interface, which is
why pyproject.toml holds it to one major version. `printer` then makes the PDF.
"""

from reportgen.render.formats.weasy import searchable, shortcuts, svg_text
from reportgen.render.formats.weasy.printer import laid_out, print_pdf

__all__ = ["laid_out", "print_pdf"]

svg_text.install()
searchable.install()
shortcuts.install()
