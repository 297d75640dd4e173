"""A drawing as SVG for pages and for print, or as a picture."""

import json
import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from reportgen.render.charts.canvas import FONT, POP_DIRECTION, RIGHT_TO_LEFT, Canvas, Drawing, Framed
from reportgen.render.language.voice import PERSIAN_DIGITS
from reportgen.render.older_releases.chart_labels import PlacedText, take_texts

NAMESPACE = "{http://www.w3.org/2000/svg}"
PERSIAN_NUMBERS = {
    "decimal": "٫",
    "thousands": "٬",
    "grouping": [3],
    "currency": ["", ""],
    "numerals": list(PERSIAN_DIGITS),
}
UNNEEDED = {
    *("class", "role", "aria-roledescription", "aria-hidden", "aria-label"),
    *("pointer-events", "font-family", "version"),
}
LONG_DECIMALS = re.compile(r"(\.\d\d)\d+(?![\de])")
CIRCLE = re.compile(r"M([\d.]+),0A\1,\1,0,1,1,-\1,0A\1,\1,0,1,1,\1,0")
MOVE = re.compile(r"translate\(([^, ]+)[, ]+([^)]+)\)")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
ANCHOR_OF = {"left": "start", "center": "middle", "right": "end"}
BASELINE_BELOW_MIDDLE = 0.3  # ems
PICTURE_SCALE = 3


@dataclass(frozen=True)
class Rendered:
    """A drawing as SVG, of a known size."""

    width: float
    height: float
    svg: str  # with tooltips
    description: str
    canvas: Canvas

    def printed(self, title: str) -> str:
        """Returns the SVG without tooltips or links, and with alt text where each PDF engine looks."""
        root, alt = self._tree(), NOT_IN_XML.sub("", f"{title}. {self.description}")
        for element in list(root.iter()):
            element[:] = [child for child in element if child.tag != "title"]
            if element.tag == "a":
                element.tag = "g"
        root.attrib = {name: value for name, value in root.items() if name not in ("role", "aria-label")}
        root.attrib |= {"role": "img", "aria-label": alt, "font-family": FONT}
        SubElement(root, "title").text = alt
        return _markup(root)

    @property
    def shapes(self) -> str:
        """The SVG without its labels, for the print templates of 0.1.0, which lay `texts` over it."""
        return self._apart[0]

    @property
    def texts(self) -> list[PlacedText]:
        return self._apart[1]

    @cached_property
    def _apart(self) -> tuple[str, list[PlacedText]]:
        root = self._tree()
        scale = self.width / float(root.attrib["viewBox"].split()[2])
        texts = list(take_texts(root, {}, 0, 0, scale, self.canvas))
        return _markup(root), texts

    def _tree(self) -> Element:
        return _parsed(self.svg)


def rendered(drawing: Drawing, canvas: Canvas) -> Rendered:
    chart = drawing.chart
    root = _ready(chart, canvas) if isinstance(chart, str) else _plotted(chart, canvas)
    width, height = float(root.attrib["width"]), float(root.attrib["height"])
    return Rendered(width, height, _markup(root), drawing.description, canvas)


def picture(drawing: Drawing, canvas: Canvas) -> bytes:
    """Returns a drawing as a PNG on white, for Word and Quarto."""
    import vl_convert

    _register_fonts(canvas.font_file.parent)
    root = _parsed(rendered(drawing, canvas).svg)
    root.set("font-family", FONT)
    x, y, width, height = root.attrib["viewBox"].replace(",", " ").split()
    root.insert(0, Element("rect", x=x, y=y, width=width, height=height, fill="white"))
    return vl_convert.svg_to_png(_markup(root), scale=PICTURE_SCALE)


def _plotted(chart: Framed, canvas: Canvas) -> Element:
    """Returns the SVG of an Altair chart. Vega draws only marks and axes, as it is slow to measure labels."""
    marks = _marks(json.dumps(chart.spec()), canvas.voice.rtl, canvas.font_file.parent)
    root = _parsed(NOT_IN_XML.sub("", marks))
    _tidy(root)
    for label in chart.labels:
        if label.text:
            x = label.x + chart.padding["left"]
            y = label.y + chart.padding["top"] + round(BASELINE_BELOW_MIDDLE * label.size)
            style = {"x": f"{x:.2f}", "y": f"{y:.2f}", "font-size": f"{label.size:g}px", "fill": label.color}
            style |= {} if label.align == "left" else {"text-anchor": ANCHOR_OF[label.align]}
            style |= {} if label.weight == "normal" else {"font-weight": label.weight}
            SubElement(root, "text", style).text = _embedded(NOT_IN_XML.sub("", label.text), canvas)
    return root


@lru_cache(maxsize=64)
def _marks(spec: str, persian: bool, fonts: Path) -> str:
    """Returns Vega's SVG. A page, its PDFs and its Word files often ask for the same one."""
    import vl_convert

    _register_fonts(fonts)
    locale = PERSIAN_NUMBERS if persian else None
    return vl_convert.vegalite_to_svg(spec, format_locale=locale, allowed_base_urls=[])


def _ready(svg: str, canvas: Canvas) -> Element:
    """Returns a ready SVG, fitted to the canvas and with its labels in the page's direction."""
    root = _parsed(NOT_IN_XML.sub("", svg))
    box = root.get("viewBox") or f"0 0 {root.attrib['width']} {root.attrib['height']}"
    _, _, across, down = map(float, box.replace(",", " ").split())
    width = min(float(root.get("width", canvas.width)), canvas.width)
    root.attrib |= {"viewBox": box, "width": f"{width:g}", "height": f"{width * down / across:.2f}"}
    for text in root.iter("text"):
        text.text = _embedded((text.text or "").strip(RIGHT_TO_LEFT + POP_DIRECTION), canvas)
    return root


def _embedded(text: str, canvas: Canvas) -> str:
    return f"{RIGHT_TO_LEFT}{text}{POP_DIRECTION}" if canvas.voice.rtl else text


@cache
def _register_fonts(folder: Path) -> None:
    import vl_convert

    vl_convert.register_font_directory(str(folder))


def _tidy(element: Element) -> None:
    """Turns each mark's description into a tooltip, and drops what draws nothing."""
    kept: list[Element] = []
    for child in element:
        _tidy(child)
        if child.tag == "g" and (not len(child) or child.attrib in ({}, {"transform": "translate(0,0)"})):
            kept += child
        elif child.get("d") != "" and child.get("opacity") != "0" and child.get("display") != "none":
            kept.append(child)
    element[:] = kept
    if element.tag == "path" and (tip := element.get("aria-label")):
        SubElement(element, "title").text = tip
    element.attrib = {name: value for name, value in element.items() if name not in UNNEEDED}
    for name in {"d", "transform", "x2", "y2"} & element.attrib.keys():
        element.set(name, LONG_DECIMALS.sub(r"\1", element.attrib[name]))
    if element.tag == "path":
        _simplify(element)


def _simplify(path: Element) -> None:
    """Rewrites a mark in the way that a PDF draws fastest: without `opacity`, and a circle as a circle."""
    if "opacity" in path.attrib and (path.get("opacity") == "1" or "stroke" not in path.attrib):
        opacity = float(path.attrib.pop("opacity")) * float(path.get("fill-opacity", 1))
        path.attrib |= {} if opacity == 1 else {"fill-opacity": f"{opacity:g}"}
    circle, place = CIRCLE.fullmatch(path.get("d", "")), MOVE.fullmatch(path.get("transform", ""))
    if circle and place:
        del path.attrib["d"], path.attrib["transform"]
        path.tag, path.attrib = "circle", {"cx": place[1], "cy": place[2], "r": circle[1]} | path.attrib


def _parsed(svg: str) -> Element:
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.removeprefix(NAMESPACE)
    return root


def _markup(root: Element) -> str:
    root.set("xmlns", NAMESPACE.strip("{}"))
    return ElementTree.tostring(root, encoding="unicode")
