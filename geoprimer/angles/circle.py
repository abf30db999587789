"""Arithmetic on the circle, mostly in degrees, where whole turns and right angles are exact."""

from __future__ import annotations

import math

import numpy as np

from geoprimer._arrays import Floats, elementwise
from geoprimer.angles.tables import RADIAN, STEP, STEPS, Directions, sine_and_cosine

ARCSECOND = math.radians(1 / 3600)

# π in two parts. The first is short enough to have exact multiples, and the second includes
# what math.pi lacks: that is its sine, since sin(π − δ) ≈ δ.
_HEAD = round(math.pi * 2**15) / 2**15
_TAIL = math.pi - _HEAD + math.sin(math.pi)

arctan2 = Directions(180.0).of  # of y and x, in (−180°, 180°]
arctan2_radians = Directions(math.pi).of


def within_a_turn(degrees: Floats) -> Floats:
    """Between −360° and 360°. Most angles are so already, and ``fmod`` is slow."""
    return np.fmod(degrees, 360) if np.count_nonzero(abs(degrees) >= 360) else degrees


def sincos(degrees: Floats) -> tuple[Floats, Floats]:
    """Sine and cosine, exact at multiples of 90°: a pole has a cosine of 0, where ``cos(pi / 2)`` is 6e-17."""
    turn = within_a_turn(degrees)
    steps = np.rint(turn * (1 / STEP))
    return sine_and_cosine(steps, turn - steps * STEP)


def sincos_radians(radians: Floats) -> tuple[Floats, Floats]:
    """Sine and cosine, of up to a million turns. The two parts of π leave an error of 1e-21 of the angle."""
    steps = np.rint(radians * (RADIAN / STEP))
    return sine_and_cosine(steps, (radians - steps * (2 * _HEAD / STEPS) - steps * (2 * _TAIL / STEPS)) * RADIAN)


@elementwise
def wrap_longitude(lon: Floats) -> Floats:
    """The same longitude in (−180°, 180°].

    Examples
    --------
    >>> gp.wrap_longitude([-180, 360, 541]).tolist()
    [180.0, 0.0, -179.0]
    """
    if not np.count_nonzero(abs(lon) >= 180):
        return lon + 0.0
    turn = within_a_turn(lon)
    return turn - 360.0 * (turn > 180) + 360.0 * (turn <= -180)


@elementwise
def wrap_azimuth(azimuth: Floats) -> Floats:
    """The same azimuth in [0°, 360°).

    Examples
    --------
    >>> gp.wrap_azimuth(-90)
    270.0
    """
    turn = within_a_turn(azimuth)
    turn = turn + 360.0 * (turn < 0)
    return np.where(turn == 360, 0.0, turn)  # a tiny negative azimuth rounds up to a whole turn
