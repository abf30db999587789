"""Imports point down the list of layers in docs/architecture.md."""

import ast
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

import geoprimer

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


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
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
