"""Checks of the reader's answers. A check prints its verdict and never raises, so that "Run all" goes on."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geoprimer._arrays import Floats, as_floats

UNTRIED, RIGHT, WRONG = "Not yet tried.", "Right.", "Not right yet."
NO_ANSWER, NO_NUMBER = "no answer yet", "not one finite number"


@dataclass(frozen=True)
class Exercise:
    """The right answer to an exercise, and the wrong ones that can be recognised.

    Parameters
    ----------
    answer
        A number, or several.
    tolerance
        How far off the reader may be, in `unit`.
    unit
        The unit that the exercise asks for.
    mistakes
        What to tell the reader, and the answer that calls for it.
    trials
        If the reader writes a function: the arguments to call it with, one tuple for each number in `answer`.
    """

    answer: Any
    tolerance: float
    unit: str = ""
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    trials: tuple[tuple[Any, ...], ...] = ()

    def check(self, attempt: Any) -> None:
        """Print whether `attempt` is untried (``None``), right, or what is probably wrong with it."""
        print(self.verdict(attempt))

    def verdict(self, attempt: Any) -> str:
        """What `check` prints."""
        if attempt is None or attempt is ...:
            return UNTRIED
        if self.trials:
            if not callable(attempt):
                return f"{WRONG} Pass the function itself, without calling it."
            try:
                attempt = [attempt(*arguments) for arguments in self.trials]
            except Exception as error:  # of any kind: it is the reader's code
                return f"{WRONG} Your function raised {type(error).__name__}: {error}"
            if all(value is None or value is ... for value in attempt):
                return UNTRIED
        return self.judge(attempt)

    def judge(self, numbers: Any) -> str:
        """The verdict on the numbers that the reader, or the reader's function, gave."""
        answer = as_floats(self.answer, "answer")
        try:
            given = as_floats(numbers, "attempt")
        except ValueError:
            return f"{WRONG} The answer must be made of real numbers, not text or anything else."
        if given.shape != answer.shape:
            wanted = "one number" if self.trials or not answer.ndim else f"{answer.size} numbers"
            return f"{WRONG} Give {wanted}."
        if not np.isfinite(given).all():
            return f"{WRONG} That is not a finite number: look for a division by zero or the root of a negative number."
        if self._near(given, answer):
            return RIGHT
        return f"{WRONG} {next(self._diagnoses(given, answer))}"

    def _near(self, given: Floats, wanted: Any) -> bool:
        return bool((np.abs(given - np.asarray(wanted)) <= self.tolerance).all())

    def _diagnoses(self, given: Floats, answer: Floats) -> Iterator[str]:
        unit = f" {self.unit}" if self.unit else ""
        yield from (hint for hint, wrong in self.mistakes.items() if self._near(given, wrong))
        if self._near(np.abs(given), np.abs(answer)):
            yield "The size is right, but not the sign."
        if self._near(given * 180 / math.pi, answer) or self._near(given * math.pi / 180, answer):
            yield "It is off by the factor 180/π: radians for degrees, or degrees for radians?"
        for power in (*range(-9, 0), *range(1, 10)):
            if self._near(given / 10.0**power, answer):
                yield f"It is {10.0**power:g} times the answer. " + (
                    f"Give it in{unit}." if unit else "Check the units."
                )
        if given.all() and self._near(1 / given, answer):
            yield "That is the reciprocal of the answer."
        wrong = np.flatnonzero(np.abs(given - answer) > self.tolerance)
        if self.trials:
            first = wrong[0]
            yield f"For {self.trials[first]} it gives {given[first]:.9g}, which should be {answer[first]:.9g}."
        if wrong.size < answer.size:
            which = f"value{'s' * (wrong.size > 1)} {' and '.join(map(str, wrong + 1))}"
            yield f"Look again at your {which}; the rest is within the {self.tolerance:g}{unit} allowed."
        # Two percent of a coordinate is a hundred kilometres, so the tolerance has a say too.
        if (
            np.abs(given - answer) <= 5 * self.tolerance + np.minimum(0.02 * np.abs(answer), 100 * self.tolerance)
        ).all():
            yield f"It is close, but must be within {self.tolerance:g}{unit}. Rounding, or a slip in a small term?"
        yield "Go through the steps again. If you use the chapter's variables, check that none was overwritten."


def hand_in(problem: str, /, **answers: Any) -> None:
    """Print the answers to a problem of a sheet, so that they are saved with the notebook for ``geoprimer mark``.

    Examples
    --------
    >>> hand_in("5a", easting=1e3 / 8, scale=None, zone="32 north")
    5a easting = 125.0
    5a scale: no answer yet
    5a zone = not one finite number
    """
    for name, answer in answers.items():
        if answer is None or answer is ...:
            print(f"{problem} {name}: {NO_ANSWER}")
            continue
        try:
            number = float(answer) if isinstance(answer, str) else as_floats(answer, name).item()
        except (ValueError, OverflowError):
            number = math.nan
        print(f"{problem} {name} = {number if math.isfinite(number) else NO_NUMBER}")
