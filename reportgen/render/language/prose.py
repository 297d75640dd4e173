"""Running text with emphasis. It holds no markup, so users' words stay words in every output."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Prose:
    spans: tuple[tuple[str, bool], ...] = ()  # text, and whether it is bold

    @classmethod
    def of(cls, text: "Prose | str", bold: bool = False) -> "Prose":
        """Returns the text as prose. What was bold stays bold."""
        spans = text.spans if isinstance(text, Prose) else ((text, False),)
        return cls(tuple((words, bold or was_bold) for words, was_bold in spans if words))

    def __str__(self) -> str:
        return "".join(words for words, _ in self.spans)

    def __bool__(self) -> bool:
        return bool(self.spans)

    def __add__(self, other: "Prose | str") -> "Prose":
        return Prose(self.spans + Prose.of(other).spans)


def sentences(*parts: Prose | str | None) -> Prose:
    """Returns the parts as one paragraph, without those that are empty or None."""
    return joined(" ", (part for part in parts if part))


def joined(separator: str, parts: Iterable[Prose | str]) -> Prose:
    whole = Prose()
    for part in parts:
        whole = whole + separator + part if whole else Prose.of(part)
    return whole
