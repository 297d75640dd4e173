"""Which letters a PDF should name for each glyph, so that Persian can be searched for and copied.

A PDF holds glyphs from left to right, and a table, `ToUnicode`, of the letters behind each. A viewer looks
them up and reverses each Persian run letter by letter. So a glyph for two letters, such as «لا», must name
them backwards, or «کالا» comes out as «کاال». Both PDF engines name them forwards.
"""

import unicodedata

NON_JOINER = "\u200c"
PRESENTATION_FORMS = range(0xFB00, 0xFF00)  # ligatures, and the joined shapes of Arabic letters
HEH_WITH_YEH, HEH_AND_HAMZA = "\u06c0", "\u0647\u0654"  # one shape; Persian is typed in the second way


def as_typed(letters: str) -> str:
    """Returns the plain letters that a reader would type to find these."""
    plain = (
        unicodedata.normalize("NFKC", letter) if ord(letter) in PRESENTATION_FORMS else letter
        for letter in letters
    )
    return "".join(plain).replace(HEH_WITH_YEH, HEH_AND_HAMZA)


def from_the_left(letters: str) -> str:
    """Returns one glyph's letters in the order in which they stand on the page."""
    is_persian = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in letters)
    return letters[::-1] if is_persian else letters
