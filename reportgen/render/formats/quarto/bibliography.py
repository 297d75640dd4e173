"""The project's BibTeX files, in which each work stands once."""

import re
from collections.abc import Sequence

from reportgen.analysis.studies.model import CrossCheck
from reportgen.render.language.references import REFERENCES, Reference
from reportgen.render.language.voice import Voice
from reportgen.sheets.text import Language

# The keys are the same in both. The Persian one has Persian works by their own titles and Solar years.
BIBLIOGRAPHIES: dict[Language, str] = {"en": "references.bib", "fa": "references-fa.bib"}
PUBLISHED_IN_FIELDS = {"article": "journal", "book": "publisher"}
LATEX_NAMES = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "{": "textbraceleft",
    "}": "textbraceright",
}


def study_keys(checks: Sequence[CrossCheck]) -> dict[str, str]:
    """Returns the BibTeX key of each study that can be cited, by its slug."""
    keys: dict[str, str] = {}
    for number, check in enumerate(checks, start=1):
        known = next((work.key for work in REFERENCES if work.is_study(check.label, check.doi)), None)
        if known or check.citation:
            keys.setdefault(check.slug, known or f"study{number}")
    return keys


def bibliography(voice: Voice, checks: Sequence[CrossCheck]) -> bytes:
    """Returns one language's BibTeX file: the shipped references, then any other study that is cited."""
    entries, keys = {work.key: _work_entry(voice, work) for work in REFERENCES}, study_keys(checks)
    for check in checks:
        if check.citation and (key := keys[check.slug]) not in entries:
            doi = re.sub(r"[^\w./()-]", "", check.doi or "")
            label = voice.text(check.label or check.citation)
            fields = {"title": f"{{{_latex(label)}}}", "howpublished": _latex(voice.text(check.citation))}
            entries[key] = _entry("misc", key, fields | {"doi": doi})
    return "\n".join(entries.values()).encode()


def _work_entry(voice: Voice, work: Reference) -> str:
    """Returns a reference's entry. Braces keep a title's capitals, and an organisation's name whole."""
    cited = work.as_cited_in(voice)
    year = str(cited.year or "")
    fields = {
        "author": " and ".join(author if "," in author else f"{{{author}}}" for author in cited.authors),
        "year": year if cited is work else voice.digits(year),
        "title": f"{{{cited.title}}}",
        PUBLISHED_IN_FIELDS[work.kind]: cited.published_in,
        "note": voice.say("reference.in_persian") if cited is work and work.persian else "",
    }
    return _entry(work.kind, work.key, fields | {"doi": work.doi, "url": work.address})


def _entry(kind: str, key: str, fields: dict[str, str]) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{kind}{{{key},\n{lines}}}\n"


def _latex(text: str) -> str:
    """Returns the text with LaTeX's special characters escaped."""

    def spelled_out(match: re.Match[str]) -> str:
        return f"\\{LATEX_NAMES[match[0]]}{{}}" if match[0] in LATEX_NAMES else f"\\{match[0]}"

    return re.sub(r"[\\~^{}&%$#_]", spelled_out, text)
