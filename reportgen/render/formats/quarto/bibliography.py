"""The project's BibTeX files, in which each work stands once."""

import re
from collections.abc import Sequence

from reportgen.analysis.studies.model import CrossCheck
from reportgen.render.language.references import REFERENCES, Reference
from reportgen.render.language.voice import Voice
from reportgen.sheets.text import Language

# The keys are the same in both. The Persian one has Persian works by their own titles and Solar years.
BIBLIOGRAPHIES: dict[Language, str] = {"en": "references.bib", "fa": "references-fa.bib"}
PLACES = {"article": "journal", "book": "publisher"}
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
    entries, keys = {work.key: _work(voice, work) for work in REFERENCES}, study_keys(checks)
    for check in checks:
        if check.citation and (key := keys[check.slug]) not in entries:
            doi = re.sub(r"[^\w./()-]", "", check.doi or "")
            label = voice.text(check.label or check.citation)
            fields = {"title": f"{{{_latex(label)}}}", "howpublished": _latex(voice.text(check.citation))}
            entries[key] = _entry("misc", key, fields | {"doi": doi})
    return "\n".join(entries.values()).encode()


def _work(voice: Voice, work: Reference) -> str:
    cited = work.persian if voice.rtl and work.persian else work
    year = str(cited.year or "")
    fields = {
        "author": " and ".join(author if "," in author else f"{{{author}}}" for author in cited.authors),
        "year": year if cited is work else voice.digits(year),
        "title": f"{{{cited.title}}}",
        PLACES[work.kind]: cited.published_in,
        "note": voice.say("reference.in_persian") if cited is work and work.persian else "",
    }
    return _entry(work.kind, work.key, fields | {"doi": work.doi, "url": work.address})


def _entry(kind: str, key: str, fields: dict[str, str]) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{kind}{{{key},\n{lines}}}\n"


def _latex(text: str) -> str:
    def spelled_out(found: re.Match[str]) -> str:
        return f"\\{LATEX_NAMES[found[0]]}{{}}" if found[0] in LATEX_NAMES else f"\\{found[0]}"

    return re.sub(r"[\\~^{}&%$#_]", spelled_out, text)
