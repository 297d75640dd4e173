"""Data flows one way, so no layer may import from a later one."""

import ast

import pytest

from reportgen.resources import PACKAGE

# Those on one line may not import each other either.
LAYERS = [
    {"errors", "resources", "cache"},
    {"sheets", "core"},
    {"writer"},
    {"inputs"},
    {"analysis"},
    {"render"},
    {"build", "api"},
    {"cli"},
    {"__init__", "__main__"},
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}


def forbidden_imports(module, source):
    """`module` is its dotted path's parts. Late imports and those for type checkers count too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = [*(module[: -node.level] if node.level else ()), *filter(None, [node.module])]
            names = [".".join([*base, alias.name]) for alias in node.names]
        else:
            continue
        for name in names:
            package, layer, *_ = (*name.split("."), "")
            if package == "reportgen" and layer not in (module[1], "__version__"):
                rank = RANK.get(layer, RANK["api"])  # what the package itself offers is the API's
                if rank >= RANK[module[1]]:
                    yield f"{'.'.join(module)}:{node.lineno} imports {name}"


def test_no_layer_imports_from_a_later_one():
    found = []
    for path in sorted(PACKAGE.rglob("*.py")):
        module = ("reportgen", *path.relative_to(PACKAGE).with_suffix("").parts)
        assert module[1] in RANK, f"give {module[1]} its place in LAYERS"
        found += forbidden_imports(module, path.read_text(encoding="utf-8"))
    assert found == []


@pytest.mark.parametrize(
    "source",
    [
        "import reportgen.render.document",
        "from reportgen import compute",
        "from ..sheets import names",
        "def late():\n    from reportgen.inputs.model import Sector",
    ],
)
def test_every_way_of_importing_is_seen(source):
    assert len(list(forbidden_imports(("reportgen", "core", "ras"), source))) == 1
