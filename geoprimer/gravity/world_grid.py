"""World grids: values in equally spaced rows from 90° S to 90° N, and columns from 180° W round to short of 180° E."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from geoprimer._arrays import Floats, as_floats, as_number, check
from geoprimer.angles.circle import within_a_turn

_LAYOUT = "rows from 90° S to 90° N, both included, and columns from 180° W eastwards, without 180° E"


def as_world_grid(values: ArrayLike, name: str) -> Floats:
    """`values` as a world grid with the same step in latitude and in longitude."""
    if hasattr(values, "on_world_grid"):
        raise ValueError(f"{name} must be values on a grid, not coefficients: call their on_world_grid(step)")
    grid = as_floats(values, name)
    if grid.ndim != 2 or len(grid) < 3 or grid.shape[1] != 2 * (len(grid) - 1):
        raise ValueError(f"{name} must be a world grid such as (181, 360), with {_LAYOUT}; its shape is {grid.shape}")
    check(grid, f"a value of {name}", is_latitude=False)
    return grid


def rows_for(step: float) -> int:
    """The number of rows of the world grid with this step in degrees."""
    step = as_number(step, "step")
    if not 0 < step <= 90 or abs(180 / step - round(180 / step)) > 1e-6:
        raise ValueError(f"step must be at most 90° and divide 180°, as 1 and 0.25 do, not {step:g}")
    return round(180 / step) + 1


def nodes(rows: int) -> tuple[Floats, Floats]:
    """The latitudes of the rows and the longitudes of the columns."""
    return np.linspace(-90, 90, rows), np.linspace(-180, 180, 2 * (rows - 1), endpoint=False)


def row_weights(rows: int) -> Floats:
    """Each row's share in a mean over the sphere, exact for polynomials in sin φ of a degree below `rows`.

    This is the rule of Clenshaw and Curtis: expand in cosines of the colatitude, and integrate each of them.
    """
    steps = rows - 1
    k = np.arange(0, steps + 1, 2)
    means = np.where((k == 0) | (k == steps), 1, 2) / (1 - k**2)
    weights = np.cos(np.outer(np.linspace(0, np.pi, rows), k)) @ means / steps
    weights[[0, -1]] /= 2
    return weights


def _line(t: Floats) -> list[Floats]:
    return [1 - t, t]


def _spline(t: Floats) -> list[Floats]:
    """The weights of four nodes in the natural cubic spline through them, between the middle two."""
    s = 1 - t
    near, far = (s * s - 1) * s / 15, (t * t - 1) * t / 15
    # Each multiplies the second difference about one of the middle nodes.
    first, second = 4 * near - far, 4 * far - near
    return [first, s - 2 * first + second, t + first - 2 * second, second]


METHODS: dict[str, Callable[[Floats], list[Floats]]] = {"bicubic": _spline, "bilinear": _line}


def interpolate(grid: Floats, lat: Floats, lon: Floats, method: str = "bicubic") -> Floats:
    """A world grid between its nodes. The columns wrap round, and the rows go on over the poles."""
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"method must be {' or '.join(map(repr, METHODS))}, not {method!r}")
    steps, columns = len(grid) - 1, grid.shape[1]
    y, x = (lat + 90) * (steps / 180), (within_a_turn(lon) + 540) * (steps / 180)
    row, column = np.fmin(y, steps - 1).astype(int), np.fmax(x, 0).astype(int)  # NaN gets some node
    up, across = METHODS[method](y - row), METHODS[method](x - column)
    first, flat = 1 - len(up) // 2, grid.ravel()

    beside = [(column + j) % columns for j in range(first, first + len(across))]
    total = np.zeros(np.broadcast(y, x).shape)
    for i, weight in enumerate(up, first):
        mirrored = steps - np.abs(steps - np.abs(row + i))
        start, there = mirrored * columns, beside
        if np.count_nonzero(over := mirrored != row + i):  # beyond a pole lies the opposite meridian
            there = [(j + steps * over) % columns for j in beside]
        total += weight * sum(w * flat.take(start + j) for j, w in zip(there, across, strict=True))
    return total
