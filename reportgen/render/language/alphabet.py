"""Alphabetical order in either language."""

PERSIAN_ALPHABET = "آابپتثجچحخدذرزژسشصضطظعغفقکگلمنوهی"
FIRST_ARABIC_CODE = 0x600


def alphabetical(name: str) -> list[int]:
    """Returns a key to sort names by. Unicode puts four Persian letters out of their order."""
    return [
        FIRST_ARABIC_CODE + PERSIAN_ALPHABET.index(letter) if letter in PERSIAN_ALPHABET else ord(letter)
        for letter in name.casefold()
    ]
