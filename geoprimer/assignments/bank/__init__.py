"""The problems, in a module for each chapter."""

from __future__ import annotations

import importlib
import pkgutil

from geoprimer.assignments.problems import Problem


def problems() -> list[Problem]:
    """Every problem, in the order of the book."""
    modules = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    found = [value for module in modules for value in vars(module).values() if isinstance(value, Problem)]
    return sorted(found, key=lambda problem: (problem.chapter, problem.label))
