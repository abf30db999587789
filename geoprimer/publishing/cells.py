"""Which cells of a notebook a live page runs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from geoprimer.publishing import exercises


def is_hidden(cell: Any) -> bool:
    """Whether the cell is left off the page."""
    return "remove-cell" in cell.metadata.get("tags", [])


def code(cells: Iterable[Any]) -> tuple[list[str], list[str]]:
    """The code that a live page runs by itself, and that of the solutions."""
    text: list[str] = []
    solutions: list[str] = []
    in_solution = False
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            in_solution = cell.source == exercises.SOLUTION
        elif cell.cell_type == "code" and not is_hidden(cell):
            (solutions if in_solution else text).append(cell.source)
    return text, solutions
