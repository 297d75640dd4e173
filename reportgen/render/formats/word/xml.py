"""The few WordprocessingML elements that python-docx has no words for."""

from typing import Any

from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """Returns `<w:tag>` with these children, leaving out any None. Word insists on their order."""
    node = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    node.extend(child for child in children if child is not None)
    return node


def flag(tag: str, is_set: bool) -> Any:
    """Returns an empty `<w:tag>`, which switches a property on, or None."""
    return element(tag) if is_set else None
