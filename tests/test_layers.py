"""Imports point down the list of layers in docs/architecture.md."""

import ast
import importlib
import json
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import geoprimer
from geoprimer.publishing import sources

PACKAGE = Path(geoprimer.__file__).parent
LAYERS = [
    {
        "_arrays",
        "_files",
        "_names",
        "_series",
        "adjustment",
        "angles",
        "coordinates",
        "data",
        "ellipsoids",
        "helmert",
        "timescales",
    },
    {"datums", "geodesic", "gravity", "heights", "network", "orbits", "projections", "rotation"},
    {"formats"},
    {"gnss", "__init__"},
    {"published"},
    {"teaching"},
    {"assignments", "publishing"},
    {"cli", "__main__"},
]
BESIDE_NUMPY = {"formats": "openpyxl", "data": "astropy_iers_data"}
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}


def code_of(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return text
    if path.suffix == ".md":
        return "\n".join(re.findall(r"(?m)^(?:import [\w.]+|from [\w.]+ import \w+)", text))
    return "\n".join("".join(cell["source"]) for cell in json.loads(text)["cells"] if cell["cell_type"] == "code")


def imports(path):
    for node in ast.walk(ast.parse(code_of(path))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "write imports in full"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", sorted(PACKAGE.rglob("*.py")), ids=lambda path: str(path.relative_to(PACKAGE)))
def test_imports_point_down(path):
    rank = RANK[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
    for package, *rest in imports(path):
        if package == "geoprimer":
            assert RANK.get(rest[0] if rest else "", RANK["__init__"]) <= rank, rest
        elif rank < RANK["teaching"]:
            assert package in {"numpy", BESIDE_NUMPY.get(path.parent.name)} or package in sys.stdlib_module_names


def test_the_book_and_the_package_import_only_what_a_reader_has_installed():
    """The tests' own environment has SciPy and the other references, so running the chapters there would not tell."""
    installed, waiting = set(), ["geoprimer"]
    while waiting:
        if (name := canonicalize_name(waiting.pop())) not in installed:
            installed.add(name)
            needs = map(Requirement, metadata.requires(name) or [])
            waiting += [need.name for need in needs if not need.marker or need.marker.evaluate({"extra": ""})]
    assert "scipy" not in installed
    homes = metadata.packages_distributions()
    for path in (*PACKAGE.rglob("*.py"), *sources.pages()):
        for package in {name[0] for name in imports(path)} - sys.stdlib_module_names - {"geoprimer"}:
            for_a_hub = package == "jupyterhub" and path.stem.startswith("hub")
            assert for_a_hub or installed & set(map(canonicalize_name, homes[package])), (path.name, package)


def loaded_by(statement):
    script = f"import sys, numpy; before = set(sys.modules); {statement}; print(*set(sys.modules) - before)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_the_whole_library_loads_numpy_alone():
    loaded = loaded_by("from geoprimer import *")
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names - {"numpy"} == {"geoprimer"}


def test_a_part_is_loaded_only_when_it_is_used():
    assert {name for name in loaded_by("import geoprimer") if name.startswith("geoprimer")} == {"geoprimer"}
    loaded = loaded_by("import geoprimer; geoprimer.geodesic.inverse(0, 0, 1, 1)")
    assert "geoprimer.geodesic" in loaded and not {"geoprimer.gnss", "geoprimer.formats"} & loaded


@pytest.mark.parametrize("part", sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py")))
def test_any_part_can_be_the_first(part):
    assert f"geoprimer.{part}" in loaded_by(f"import geoprimer.{part}")


def test_type_checkers_and_readers_see_the_same_names():
    promised = {name[-1]: name[1:-1] for name in imports(PACKAGE / "__init__.py") if name[0] == "geoprimer"}
    assert sorted(promised) == sorted(geoprimer.__all__) == [name for name in dir(geoprimer) if name[0] != "_"]
    for name, home in promised.items():
        assert getattr(geoprimer, name) is getattr(importlib.import_module(".".join(["geoprimer", *home])), name)
    with pytest.raises(AttributeError, match="no attribute 'geodesics'"):
        _ = geoprimer.geodesics
