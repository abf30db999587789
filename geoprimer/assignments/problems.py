"""What a problem is: a function from dice to a task, with its numbers and its answers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from geoprimer.assignments.dice import Dice


@dataclass(frozen=True)
class Given:
    """A number, a text, or lists of them, exactly as the sheet prints it. `meaning` ends with the unit."""

    value: Any
    meaning: str


@dataclass(frozen=True)
class Asked:
    """One number to find, which is worth one point.

    Parameters
    ----------
    meaning
        What it is, without the unit.
    answer, tolerance, unit
        The right value, and how far off a student may be.
    mistakes
        What to tell a student, and the wrong answer that calls for it.
    period
        360 for a longitude or an azimuth, whose answer counts in any turn.
    """

    meaning: str
    answer: float
    tolerance: float
    unit: str = ""
    mistakes: Mapping[str, float] = field(default_factory=dict)
    period: float = 0


@dataclass(frozen=True)
class Task:
    """A problem with one student's numbers. `text` is indented Markdown; the rest goes by variables' names."""

    text: str
    given: Mapping[str, Given]
    asked: Mapping[str, Asked]


@dataclass(frozen=True)
class Problem:
    """A label such as ``5b``, which never changes, a title, and the function that sets a task."""

    label: str
    title: str
    task: Callable[[Dice], Task]

    @property
    def chapter(self) -> int:
        return int(self.label[:-1])


def problem(label: str, title: str) -> Callable[[Callable[[Dice], Task]], Problem]:
    """Make the decorated function a problem. The bank finds it in its chapter's module."""
    return lambda task: Problem(label, title, task)
