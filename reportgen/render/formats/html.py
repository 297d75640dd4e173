"""Documents as HTML, for the site and for print."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from types import CodeType
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.sandbox import SandboxedEnvironment

from reportgen import __version__
from reportgen.errors import InputError
from reportgen.inputs.site import Site
from reportgen.render.charts.canvas import NARROW, WIDE, Canvas
from reportgen.render.charts.svg import Rendered, rendered
from reportgen.render.document import Chart, Document, Link
from reportgen.render.formats.author_notes import author_html
from reportgen.render.formats.formulas import formula_svg
from reportgen.render.language.statements import grade_key
from reportgen.render.language.voice import Voice
from reportgen.render.templates import Templates
from reportgen.sheets.text import Language

FIGURE = re.compile(r"[\d\u200e−٫٬٪.,%]+")  # a cell that is one number, in either language
FONT_FILE = "assets/fonts/Vazirmatn-Regular.ttf"


def address(root: str, target: str) -> str:
    """Returns a link to a path from the site's root, for a page whose way to that root is `root`."""
    if "://" in target:
        return target
    path, mark, query = target.partition("?")
    return root + quote(path, safe="/#") + mark + query


class _Compiled(BytecodeCache):
    """Keeps compiled templates, so that each is compiled once in a process unless its text changes."""

    def __init__(self) -> None:
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


@cache
def _compiled(kind: type[Environment]) -> _Compiled:
    """Returns this kind's own store: code compiled without the sandbox must never run in it."""
    return _Compiled()


@dataclass(eq=False)
class Press:
    """Renders one language's documents, drawing each chart once for each width."""

    language: Language
    templates: Templates
    site: Site
    _charts: dict[tuple[int, int], tuple[Chart, Rendered]] = field(default_factory=dict)

    @cached_property
    def voice(self) -> Voice:
        return Voice(self.language, self.templates)

    @property
    def site_title(self) -> str:
        return self.voice.text(self.site.title) if self.site.title else self.voice.say("site.title")

    def canvas(self, narrow: bool = False) -> Canvas:
        return Canvas(self.voice, NARROW if narrow else WIDE, self.templates.path(FONT_FILE))

    def chart(self, chart: Chart, narrow: bool = False) -> Rendered:
        """Returns the chart as SVG, at the wide or the narrow width."""
        canvas = self.canvas(narrow)
        key = id(chart), canvas.width
        if key not in self._charts:
            # The chart is kept too, so that its id is not given to another.
            self._charts[key] = chart, rendered(chart.draw(canvas), canvas)
        return self._charts[key][1]

    def page(self, document: Document, languages: Sequence[Language], actions: Sequence[Link] = ()) -> bytes:
        """Returns a document as a page of the site. `languages` are those in which the page exists."""
        root = document.root
        others = [Voice(language, self.templates) for language in languages if language != self.language]
        html = self.render("pages/page.html", document=document, root=root, others=others, actions=actions)
        # Added here, so that they reach pages made from a project's older templates too.
        styles = "".join(
            f'<link rel="stylesheet" href="{root}{quote(style)}">\n' for style in document.styles
        )
        return html.replace("</head>", f"{styles}</head>", 1).encode()

    def render(self, template: str, root: str = "", **values: Any) -> str:
        """Returns a filled template. `root` is the way from its page up to the site's root.

        A fault in a project's own template is raised as an InputError.
        """
        url = partial(address, root)
        try:
            return self._environment.get_template(template).render(url=url, **values)
        except TemplateSyntaxError as error:
            raise InputError(
                f"{error.filename}, line {error.lineno}: {error.message} Mend the template."
            ) from error
        except (TemplateError, UnicodeError, KeyError) as error:
            if not self.templates.has_own:
                raise
            raise InputError(
                f"{self.templates.folders[0]}: {template}, or a template that it uses, failed: {error}. "
                "Compare yours with the shipped one, and save it as UTF-8."
            ) from error

    @cached_property
    def _environment(self) -> Environment:
        # A project's own templates may come from anyone. The shipped ones need no sandbox, which is slow.
        kind = SandboxedEnvironment if self.templates.has_own else Environment
        environment = kind(
            loader=FileSystemLoader(self.templates.folders, encoding="utf-8-sig"),
            bytecode_cache=_compiled(kind),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.globals.update(
            voice=self.voice,
            say=self.voice.say,
            site=self.site,
            site_title=self.site_title,
            version=__version__,
            drawn=self.chart,
            kind=lambda block: type(block).__name__,
            css_text=lambda text: "".join(f"\\{ord(letter):06x}" for letter in text),
            author_html=author_html,
            formula_svg=formula_svg,
            grade_key=grade_key,
            is_figure=FIGURE.fullmatch,
        )
        return environment
