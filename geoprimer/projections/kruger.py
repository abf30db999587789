"""Krüger's series: their coefficients, their sums, and how far they reach (chapter 5).

tools/derive_kruger_series.py derives the coefficients. The angles of a map are complex, in radians: ζ = ξ + iη on the
ellipsoid's, and ζ′ on the sphere's.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from geoprimer._arrays import Floats
from geoprimer._series import horner, sines_as_powers
from geoprimer.angles.tables import RADIAN, STEP, sine_and_cosine
from geoprimer.ellipsoids import Ellipsoid
from geoprimer.projections.base import Complexes

KNOWN = 10  # powers of n in the file
HIGHEST = KNOWN - 2


@cache
def _table(name: str) -> Floats:
    lines = Path(__file__).with_name("kruger_series.txt").read_text(encoding="utf-8").splitlines()
    return np.array([[float(Fraction(p)) for p in line.split()[2:]] for line in lines if line.startswith(name)])


def coefficients(name: str, n: float, order: int) -> Floats:
    """The series "alpha" (χ to μ), "beta" (back) or "delta" (χ to φ), with the powers of n up to `order`."""
    return _table(name)[:order, :order] @ n ** np.arange(1, order + 1)


def radius(ellipsoid: Ellipsoid) -> float:
    """A, the radius of the circle that is as long as the meridian.

    It is summed in exact fractions, since its last bit is worth 3 nm on the far side of the Earth.
    """
    n, binomial, total = Fraction(ellipsoid.third_flattening), Fraction(1), Fraction(0)
    for k in range(KNOWN):
        total, binomial = total + (binomial * n**k) ** 2, binomial * (Fraction(1, 2) - k) / (k + 1)
    return float(Fraction(ellipsoid.a) / (1 + n) * total)


class DoubleAngle(NamedTuple):
    """sin 2ζ and cos 2ζ, which is all that a series needs to know of ζ."""

    sin: Complexes
    cos: Complexes

    @staticmethod
    def of_parts(sin: Floats, cos: Floats, sinh: Floats, cosh: Floats) -> DoubleAngle:
        """From the sine and cosine of 2ξ, and the hyperbolic ones of 2η."""
        # Written straight into their places: real + 1j * imaginary would take three times as long.
        double = DoubleAngle(np.empty(sin.shape, complex), np.empty(sin.shape, complex))
        np.multiply(sin, cosh, out=double.sin.real)
        np.multiply(cos, sinh, out=double.sin.imag)
        np.multiply(cos, cosh, out=double.cos.real)
        np.multiply(sin, -sinh, out=double.cos.imag)
        return double

    @staticmethod
    def of(xi: Floats, eta: Floats) -> DoubleAngle:
        """To 1e-15 of 2ξ, which is more than the small terms of a series need."""
        rising = 0.5 * np.exp(2 * eta)
        falling = 0.25 / rising
        nearest = np.rint(steps := xi * (2 * RADIAN / STEP))
        sin, cos = sine_and_cosine(nearest, (steps - nearest) * STEP)
        return DoubleAngle.of_parts(sin, cos, rising - falling, rising + falling)


class Series:
    """Σ cⱼ sin 2jζ, kept as sin 2ζ times a polynomial in cos 2ζ. ζ may be real."""

    def __init__(self, terms: Floats) -> None:
        self._powers = sines_as_powers(terms.tolist())

    def __call__(self, sin: Any, cos: Any) -> Any:
        return sin * horner(self._powers, cos)

    def slope(self, sin: Complexes, cos: Complexes) -> Complexes:
        """The derivative of ζ plus the series."""
        derivative = [power * value for power, value in enumerate(self._powers)][1:] or [0]
        return 1 + 2 * (cos * horner(self._powers, cos) - sin**2 * horner(derivative, cos))


def to_geodetic(n: float) -> Series:
    """φ − χ in degrees, to the order at which the terms vanish in the rounding, or to the highest that is known."""
    terms = coefficients("delta", n, KNOWN)
    return Series(np.degrees(terms[: max(np.count_nonzero(np.abs(terms) > 2e-17), 1)]))


def error_bound(ellipsoid: Ellipsoid, order: int, eta: float) -> float:
    """In metres on the map, at η′. It is 1.5 times the known terms that are left out, to allow for the unknown ones."""
    n, growth = ellipsoid.third_flattening, np.cosh(2 * eta * np.arange(1, KNOWN + 1))
    powers = n ** np.arange(order + 1, KNOWN + 1)
    left_out = (np.abs(_table(name)[:, order:] @ powers) @ growth for name in ("alpha", "beta"))
    return 1.5 * ellipsoid.a * float(max(left_out))


def reach(ellipsoid: Ellipsoid, order: int, tolerance: float) -> float:
    """The η′ at which the bound on the error is `tolerance`."""
    if not ellipsoid.e2:
        return math.inf
    # The exact map has a branch point on the equator, (1 − e) 90° from the central meridian, and the series diverge
    # beyond its η′. At 0.4 short of that, each term is still less than half of the one before.
    low, high = 0.0, min(-math.log(math.tan(math.sqrt(ellipsoid.e2) * math.pi / 4)) - 0.4, 15)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if error_bound(ellipsoid, order, middle) <= tolerance else (low, middle)
    return max(low, 0.0)
