"""Where the pages are that other pages link to."""

from reportgen.inputs.iran import IranProvince

PAIRS_PATH = "trade"  # within a language's folder


def pair_address(language: str, first: IranProvince, second: IranProvince) -> str:
    """Returns the trade page with this pair chosen, as a path from the site's root."""
    return f"{language}/{PAIRS_PATH}/index.html?first={first.slug}&second={second.slug}"
