"""Iteration on arrays, in which each line stops as soon as it has converged, and the log of its steps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from geoprimer._arrays import Floats
from geoprimer.geodesic.sphere import Ends, Start

TOLERANCE = 0.5e-14  # radians, or 0.03 µm: that of Rapp's test lines
LIMIT = 1000

Equation: TypeAlias = Callable[[Floats, Ends], Floats]


class Step(NamedTuple):
    """One step of a method: the quantity that it improves, its new value and the change, both in degrees."""

    quantity: str
    value: float
    change: float


class Log:
    """Counts the steps of each line. If `steps` is a list, there is one line, and its steps are added to it."""

    is_kept = True

    def __init__(self, counts: Floats, steps: list[Step] | None = None, rows: NDArray[np.intp] | None = None) -> None:
        self.counts, self.steps = counts, steps
        self.rows = np.arange(counts.size) if rows is None else rows

    def take(self, rows: NDArray[np.bool_]) -> Log:
        return Log(self.counts, self.steps, self.rows[rows])

    def record(self, quantity: str, radians: Floats, change: Floats) -> None:
        self.counts[self.rows] += 1
        if self.steps is not None and self.rows.size:
            self.steps.append(Step(quantity, float(np.degrees(radians[0])), float(np.degrees(change[0]))))


class _NoLog(Log):
    is_kept = False

    def take(self, rows: NDArray[np.bool_]) -> Log:
        return self

    def record(self, quantity: str, radians: Floats, change: Floats) -> None:
        pass


NO_LOG = _NoLog(np.zeros(0))


class _Lines(Protocol):
    def take(self, rows: NDArray[np.bool_]) -> Self: ...


Lines = TypeVar("Lines", bound=_Lines)


def iterate(
    improve: Callable[[Floats, Lines], Floats],
    value: Floats,
    lines: Lines,
    log: Log,
    quantity: str,
    *,
    at_most: Callable[[Lines], Any] = lambda _: np.inf,
    tolerance: float = TOLERANCE,
    limit: int = LIMIT,
) -> Floats:
    """Repeat ``value = improve(value, lines)`` until nothing changes by more than the tolerance.

    `value` has an entry for each line, or several rows of them, of which the first is logged. A line gets NaN if it has
    not converged within the limit, or if its first row passes `at_most`.
    """
    result, rows = np.full_like(value, np.nan), np.arange(value.shape[-1])
    for _ in range(limit):
        if not rows.size:
            break
        previous, value = value, improve(value, lines)
        first, changes = np.atleast_2d(value)[0], np.atleast_2d(value - previous)
        log.record(quantity, first, changes[0])
        largest, in_bounds = np.abs(changes).max(axis=0), first <= at_most(lines)
        done, going = in_bounds & (largest <= tolerance), in_bounds & (largest > tolerance)
        if not going.all():
            result[..., rows[done]] = value[..., done]
            value, lines, log, rows = value[..., going], lines.take(going), log.take(going), rows[going]
    return result


def find_lag(equation: Equation, ends: Ends, log: Log, improve: Equation | None = None) -> Floats:
    """Solve ω − λ = equation(ω − λ), from ω = λ, by simple iteration or else by `improve`.

    It fails if ω passes π: no shortest line is that long.
    """
    lag = iterate(
        improve or equation, 0 * ends.lam, ends, log, "ω − λ", at_most=lambda ends: ends.shortfall + TOLERANCE
    )
    # A small step is no proof: at the antipode the right side leaps as ω passes π.
    return np.where(np.abs(equation(lag, ends) - lag) <= 10 * TOLERANCE, lag, np.nan)


class _Journey(NamedTuple):
    start: Start
    length: Floats

    def take(self, rows: NDArray[np.bool_]) -> _Journey:
        return _Journey(self.start.take(rows), self.length[rows])


def find_arc(improve: Callable[[Floats, Start, Floats], Floats], start: Start, length: Floats, log: Log) -> Floats:
    """The iteration of the direct problem, from σ = `length`, which is the distance in some unit near b."""
    return iterate(lambda sigma, journey: improve(sigma, *journey), length, _Journey(start, length), log, "σ")
