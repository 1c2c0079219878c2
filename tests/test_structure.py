"""The rules of CONTRIBUTING.md that no linter holds."""

import ast
import re
import tomllib
from collections import defaultdict
from pathlib import Path

import vecmech
from vecmech.messages import catalogues

ROOT = Path(vecmech.__file__).parent
MODULES = {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")}


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def foreign_private_names(tree):
    """Those that a module imports or reads, and does not itself define. A class may read what it inherits."""
    own, read = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.Name(name, ast.Store()) | ast.Attribute(_, name, ast.Store()):
                own.add(name)
            case ast.Attribute(ast.Name("self")):
                pass
            case ast.Attribute(_, name):
                read.add(name)
            case ast.ImportFrom(module, names) if module.startswith("vecmech"):
                read |= {alias.name for alias in names}
    return sorted(filter(is_private, read - own))


def test_no_class_name_is_used_twice():
    homes = defaultdict(list)
    for module, tree in MODULES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(module)
    assert {name: modules for name, modules in homes.items() if modules[1:]} == {}


# Python's own, and those of pint and python-docx for which they have no public name.
LIBRARIES = {"_exit", "_getframe", "_replace", "_REGISTRY", "_is_multiplicative", "_inline", "_p", "_r", "_tbl", "_tr"}


def test_no_module_reads_the_private_names_of_another():
    read = {module: set(foreign_private_names(tree)) - LIBRARIES for module, tree in MODULES.items()}
    assert {module: names for module, names in read.items() if names} == {}


def test_no_package_says_a_sentence_of_a_layer_above_it():
    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    depth = {package: index for index, layer in enumerate(layers) for package in layer.split(" : ")}
    homes = {topic: depth.get(folder.parent.name, len(layers)) for topic, folder in catalogues().items()}
    upward = [
        (module, node.value)
        for module, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and (key := re.fullmatch(r"(\w+)\.\w+", str(node.value)))
        if homes.get(key[1], len(layers)) < depth.get(re.split("[/.]", module)[0], 0)
    ]
    assert upward == []
