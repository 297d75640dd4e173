"""Draws formulas, for pages, PDFs and Word."""

from functools import cache

from markupsafe import Markup

TYPE_SIZE = 19


@cache
def formula_svg(latex: str) -> Markup:
    """Returns a LaTeX formula as SVG."""
    from ziamath.config import config
    from ziamath.zmath import Latex

    config.svg2 = False  # plain paths, without ids that would clash on a page
    config.precision = 2
    return Markup(Latex(latex, size=TYPE_SIZE).svg())
