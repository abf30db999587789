"""Sines and arctangents as from a book of tables: the nearest entry, and a short series for the small rest.

NumPy multiplies several values at once, but on most processors it takes its sines and arctangents one by one, each for
the price of 25 to 50 multiplications. Here there is only plain arithmetic, and looking up.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from geoprimer._arrays import Floats
from geoprimer._series import horner

DEGREE, RADIAN = math.pi / 180, 180 / math.pi  # each in the other unit

STEPS = 2**15  # in a turn; the rest is then so small that its fourth power is lost in the rounding
STEP = 360 / STEPS  # degrees; it has few binary digits, so its multiples are exact


def _sines() -> Floats:
    """Made from an eighth of a turn, so that the zeros, the ones and the symmetries are exact."""
    eighth = np.arange(STEPS // 8 + 1) * STEP * DEGREE
    quarter = np.r_[np.sin(eighth[:-1]), np.cos(eighth[::-1])]
    return np.r_[quarter, quarter[-2::-1], -quarter[1:], -quarter[-2:0:-1]]


_SINES = _sines()
_COSINES = np.roll(_SINES, -STEPS // 4)


def _rows(whole: Floats) -> NDArray[np.intp]:
    with np.errstate(invalid="ignore"):  # NaN may take any row, since its rest is NaN too
        return whole.astype(np.intp)


def sine_and_cosine(steps: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """Of a whole number of steps and a rest in degrees, which is at most half a step. By the addition theorem."""
    row = _rows(steps) & (STEPS - 1)  # the remainder, for a power of two
    sin, cos, square = _SINES.take(row, mode="clip"), _COSINES.take(row, mode="clip"), rest * rest
    sin_rest, versine = rest * (DEGREE - DEGREE**3 / 6 * square), DEGREE**2 / 2 * square  # the versine is 1 − cos
    rise, fall = cos * sin_rest - sin * versine, sin * sin_rest + cos * versine
    sin += rise
    cos -= fall
    return sin, cos


_SIDE = 2**12  # directions in a quarter turn; the fourth power of the rest is lost in the rounding here too


class Directions:
    """The directions of evenly spaced points on the diamond |x| + y = 1, in a unit of which `half_turn` make 180°.

    One division puts a point on the diamond, where a circle would need a square root. Its x then gives the row.
    """

    def __init__(self, half_turn: float) -> None:
        x, unit = np.arange(-_SIDE, _SIDE + 1.0), half_turn / math.pi
        along, across = np.abs(x), _SIDE - np.abs(x)
        # Only an angle up to 45° is ever in radians. Rounding π and then converting it would cost a digit.
        small = np.copysign(unit * np.arctan2(np.minimum(along, across), np.maximum(along, across)), x)
        self.half_turn, self._unit = half_turn, unit
        self._angles = np.where(across > along, half_turn / 2 - small, half_turn * (x < 0) + small)

    def of(self, y: Floats, x: Floats) -> Floats:
        """The direction of (x, y): above minus half a turn and up to half a turn, and 0 for the origin."""
        up = abs(y)
        size = abs(x) + up
        if np.count_nonzero(tiny := size < 1e-290):  # products of such numbers would lose their digits
            lift = np.where(tiny, 2.0**600, 1)
            x, up = x * lift + (size == 0), up * lift
            size = abs(x) + up
        steps = np.rint(x / size * _SIDE)
        near_x = steps * (1 / _SIDE)
        near_y = 1 - abs(near_x)
        tan = up * near_x - x * near_y
        tan /= x * near_x + up * near_y  # of the rest: cross product over dot product
        angle = horner((self._unit, -self._unit / 3), tan * tan)
        angle *= tan  # arctan t = t − t³/3 + …
        angle += self._angles.take(_rows(steps + _SIDE), mode="clip")
        angle = np.copysign(angle, y) + 0.0  # no −0.0
        behind = angle == -self.half_turn
        return np.where(behind, self.half_turn, angle) if np.count_nonzero(behind) else angle
