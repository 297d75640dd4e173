"""Data flows one way, so no layer may import from a later one, and no modules from each other."""

import ast
from collections import Counter
from graphlib import CycleError, TopologicalSorter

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


def imported_names(module, tree):
    """Yields the line and dotted name of all that is imported. `module` is its dotted path's parts."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = [*(module[: -node.level] if node.level else ()), *filter(None, [node.module])]
            yield from ((node.lineno, ".".join([*base, alias.name])) for alias in node.names)


def forbidden_imports(module, source):
    """Late imports and those for type checkers count too."""
    for line, name in imported_names(module, ast.parse(source)):
        package, layer, *_ = (*name.split("."), "")
        if package == "reportgen" and layer not in (module[1], "__version__"):
            rank = RANK.get(layer, RANK["api"])  # what the package itself offers is the API's
            if rank >= RANK[module[1]]:
                yield f"{'.'.join(module)}:{line} imports {name}"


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


def modules():
    """Returns each source file's syntax tree, by its dotted name. A package goes by its own name."""
    trees = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        parts = ("reportgen", *path.relative_to(PACKAGE).with_suffix("").parts)
        if "shipped" not in parts:
            trees[".".join(parts).removesuffix(".__init__")] = ast.parse(path.read_text(encoding="utf-8"))
    return trees


def circle_in(trees):
    """Returns one circle of imports among the modules, or None. Late imports and those for types count."""
    needs = {}
    for module, tree in trees.items():
        names = {name for _, name in imported_names(module.split("."), tree)}
        needs[module] = {name if name in trees else name.rpartition(".")[0] for name in names} & trees.keys()
        needs[module] -= {module, "reportgen"}  # the package gives only its version to its own modules
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_no_modules_import_each_other_in_a_circle():
    assert circle_in(modules()) is None


def test_a_circle_is_seen_even_behind_type_checking():
    sources = {
        "reportgen.a": "from reportgen import b",
        "reportgen.b": "if False:\n    from reportgen.a import A",
    }
    assert circle_in({name: ast.parse(source) for name, source in sources.items()})


def test_no_public_class_name_is_used_twice():
    names = Counter(
        node.name for tree in modules().values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_every_package_says_how_its_modules_fit_together():
    for path in PACKAGE.rglob("__init__.py"):
        said = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8"))) or ""
        assert len(said.splitlines()) > 2, f"{path} says too little"
