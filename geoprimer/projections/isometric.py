"""The isometric and the conformal latitude, on which every conformal map rests (chapter 5).

They are one quantity in two forms: tan χ = sinh q. The pair sin χ, cos χ stays finite at the poles, where q does not.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from geoprimer._arrays import Floats, Latitudes, elementwise
from geoprimer._series import horner
from geoprimer.angles.circle import arctan2, sincos
from geoprimer.coordinates.cartesian import checked
from geoprimer.ellipsoids import GRS80, Ellipsoid

_ARTANH = [1 / power for power in range(1, 14, 2)]  # Taylor's series, over x and in x²
_SINH = [1, 1 / 6, 1 / 120]


class Conformal(NamedTuple):
    """sin χ, cos χ, and the scale from the ellipsoid to the unit sphere, cos χ / (N cos φ), in 1/m."""

    sin: Floats
    cos: Floats
    scale: Floats

    @property
    def q(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.arcsinh(self.sin / self.cos)

    def one_plus_sin(self, side: float) -> Floats:
        """1 + sin χ, with χ counted towards the pole `side` (±1). It keeps its digits near the other pole."""
        return np.where(side * self.sin >= 0, 1 + np.abs(self.sin), self.cos**2 / (1 + np.abs(self.sin)))


def _sinh_delta(sin: Floats, e2: float) -> Floats:
    """For δ = e artanh(e sin φ). On an ellipsoid like the Earth both arguments are small, and a few terms are exact."""
    if e2 > 0.01:
        return np.sinh(math.sqrt(e2) * np.arctanh(math.sqrt(e2) * sin))
    delta = e2 * sin
    delta *= horner(_ARTANH, delta * sin)
    return delta * horner(_SINH, delta**2)


def conformal_rise(sin: Floats, e2: float) -> Floats:
    """tan χ cos φ for a sin φ: from q = artanh sin φ − δ, by the addition theorem of sinh."""
    sinh_delta = _sinh_delta(sin, e2)
    return sin * np.sqrt(1 + sinh_delta**2) - sinh_delta


def conformal(lat: Floats | float, ellipsoid: Ellipsoid) -> Conformal:
    """For a latitude in degrees."""
    sin, cos = sincos(np.asarray(lat))
    rise = conformal_rise(sin, ellipsoid.e2)
    length = np.sqrt(rise**2 + cos**2)
    return Conformal(rise / length, cos / length, np.sqrt(1 - ellipsoid.e2 * sin**2) / (ellipsoid.a * length))


def geodetic(sin_chi: Floats, cos_chi: Floats, ellipsoid: Ellipsoid) -> Floats:
    """The latitude in degrees, by Newton's method for δ, which is small and smooth up to the poles."""
    e2, e = ellipsoid.e2, math.sqrt(ellipsoid.e2)
    delta = e2 / (1 - e2) * sin_chi if e2 < 0.1 else e * np.arctanh(e * sin_chi)
    for _ in range(40):
        tanh_delta = np.tanh(delta)
        sin = (sin_chi + tanh_delta) / (1 + sin_chi * tanh_delta)  # tanh(q + δ)
        step = (e * np.arctanh(e * sin) - delta) * (1 - e2 * sin**2) / (1 - e2)
        delta = delta + step
        if not (np.abs(step) > 1e-9).any():  # the error left is less than the square of the step
            return arctan2(sin_chi * np.cosh(delta) + np.sinh(delta), cos_chi)
    raise ArithmeticError("the latitude of an isometric latitude did not converge")


def from_isometric(q: Floats, ellipsoid: Ellipsoid) -> Floats:
    """The latitude in degrees. An infinite q is a pole."""
    with np.errstate(over="ignore"):
        return geodetic(np.tanh(q), 1 / np.cosh(q), ellipsoid)


@elementwise
def isometric_latitude(lat: Latitudes, *, ellipsoid: Ellipsoid = GRS80) -> Floats:
    r"""The isometric latitude q, a pure number like a longitude in radians. It is infinite at the poles.

    .. math:: q = \operatorname{artanh}(\sin\varphi) - e \operatorname{artanh}(e \sin\varphi)

    Examples
    --------
    >>> round(gp.projections.isometric_latitude(47, ellipsoid=gp.WGS84), 9)  # the Primer's Example 7
    0.926729799
    """
    return conformal(lat, checked(ellipsoid)).q


@elementwise
def latitude_from_isometric(q: Floats, *, ellipsoid: Ellipsoid = GRS80) -> Floats:
    """The geodetic latitude of a finite isometric one, in degrees."""
    return from_isometric(q, checked(ellipsoid))


@elementwise
def conformal_latitude(lat: Latitudes, *, ellipsoid: Ellipsoid = GRS80) -> Floats:
    r"""The latitude χ on a sphere that has the same isometric latitude, in degrees.

    .. math:: \tan\chi = \sinh q
    """
    chi = conformal(lat, checked(ellipsoid))
    return arctan2(chi.sin, chi.cos)
