"""Geodetic and Earth-centred, Earth-fixed (ECEF) Cartesian coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from geoprimer._arrays import Floats, Latitudes, elementwise
from geoprimer.angles.circle import arctan2, sincos
from geoprimer.ellipsoids import GRS80, Ellipsoid


class Cartesian(NamedTuple):
    """In metres from the centre: x towards latitude and longitude 0, z towards the north pole."""

    x: Floats
    y: Floats
    z: Floats


class State(NamedTuple):
    """A position in m and a velocity in m/s, each with x, y and z in its last axis."""

    position: Floats
    velocity: Floats


class Geodetic(NamedTuple):
    """Latitude and longitude in degrees, and the height above the ellipsoid in metres."""

    lat: Floats
    lon: Floats
    height: Floats


def checked(ellipsoid: Ellipsoid) -> Ellipsoid:
    """The ellipsoid, if it is one."""
    if not isinstance(ellipsoid, Ellipsoid):
        raise ValueError(f"ellipsoid must be an Ellipsoid, such as Ellipsoid.named('WGS84'), not {ellipsoid!r}")
    return ellipsoid


@elementwise
def geodetic_to_ecef(lat: Latitudes, lon: Floats, height: Floats, *, ellipsoid: Ellipsoid = GRS80) -> Cartesian:
    r"""The Cartesian coordinates of a point, in metres.

    .. math:: x = (N + h) \cos\varphi \cos\lambda, \quad y = (N + h) \cos\varphi \sin\lambda, \quad
              z = (N (1 - e^2) + h) \sin\varphi

    Examples
    --------
    >>> [round(value, 3) for value in gp.geodetic_to_ecef(47, 11, 800)]  # Primer, Example 1
    [4278160.287, 831590.119, 4642349.872]
    """
    p, z = checked(ellipsoid)._meridian_point(lat, height)
    sin_lambda, cos_lambda = sincos(lon)
    return Cartesian(p * cos_lambda, p * sin_lambda, z)


def _hypot(x: Floats, y: Floats) -> Floats:
    """NumPy's own takes six times as long, so it is kept for squares that overflow. Those that vanish give 0."""
    with np.errstate(over="ignore"):
        length = np.sqrt(x**2 + y**2)
    return np.hypot(x, y) if np.count_nonzero(np.isinf(length)) else length


def nearest_root(p: Floats, bz: Floats, e2: float) -> Floats:
    """The positive s at which (p/(s + e²), bz/s) has the length L = 1. That pair is then cos β and sin β of the foot.

    `p` is the distance from the axis and `bz` is b times z, all in units of a. On a sphere 1/L = s/r, a straight line,
    and on the Earth it is nearly one. So Newton's method is applied to 1/L = 1. It starts from the root's series in e²,
    s = r − e² c (1 − 3 e² (1 − c)/2r), with c = (p/r)². Near the centre that fails, and its last term is kept small.
    """
    r = _hypot(p, bz)
    lowest, inwards = np.abs(bz), e2 * (p / r) ** 2
    s = np.maximum(lowest, r - inwards * (1 - 1.5 * (e2 - inwards) / np.maximum(r, 4 * e2)))
    going = None
    for _ in range(200):  # one step on the Earth; many only near the cusp of the evolute, 43 km from the centre
        s_plus_e2 = s + e2
        cos2_beta, sin2_beta = (p / s_plus_e2) ** 2, (bz / s) ** 2
        square = cos2_beta + sin2_beta  # L²
        step = (np.sqrt(square) - 1) * square / (cos2_beta / s_plus_e2 + sin2_beta / s)
        s = np.maximum(lowest, s + (step if going is None else step * going))
        # The error that is left, as a share of s, is less than the square of e² step / s².
        unsettled = (e2 * np.abs(step / s) > 1e-8 * s) & (np.abs(square - 1) > 1e-15)
        if not np.count_nonzero(going := unsettled if going is None else going & unsettled):
            return s
    raise ArithmeticError("the nearest point of the ellipsoid was not found")


@elementwise
def ecef_to_geodetic(x: Floats, y: Floats, z: Floats, *, ellipsoid: Ellipsoid = GRS80) -> Geodetic:
    r"""Latitude, longitude and height of a point, anywhere from the centre outwards.

    With :math:`p^2 = x^2 + y^2` and :math:`E^2 = a^2 - b^2`, the nearest point of the ellipsoid is
    :math:`(a^2 p/(s + E^2),\; b^2 z/s)` for the positive :math:`s` that puts it on the surface. Written as one over a
    length, that condition is concave, rising and nearly straight in :math:`s`, so Newton's method cannot miss. Within
    5000 km of the surface, above or below, the result is within 10 nm, and farther out within 1e-15 of the distance
    from the centre.

    A point on the axis has longitude 0, and the centre lies under the north pole. Any other point in the plane of the
    equator has latitude 0, even within 43 km of the centre, where two other points of the surface are nearer.

    Examples
    --------
    >>> [round(value, 3) for value in gp.ecef_to_geodetic(4278160.287, 831590.119, 4642349.872)]
    [47.0, 11.0, 800.0]
    """
    a, e2 = checked(ellipsoid).a, ellipsoid.e2
    b = 1 - ellipsoid.f  # lengths are in units of a from here on
    p, bz = _hypot(x, y) / a, z * (b / a)
    if any_equatorial := np.count_nonzero(equatorial := np.abs(bz) < 1e-20):
        bz[equatorial] = b  # the equation may have no positive root for these, so they are answered at the end

    s = nearest_root(p, bz, e2)
    normal_p, normal_z = p / (s + e2), bz / (b * s)
    lat, height = arctan2(normal_z, normal_p), a * (s - b**2) * np.sqrt(normal_p**2 + normal_z**2)
    if any_equatorial:
        centre = (x == 0) & (y == 0)
        lat = np.where(equatorial, np.where(z < 0, -90, 90) * centre + 0 * p, lat)
        height = np.where(equatorial, a * np.where(centre, -b, p - 1), height)
    return Geodetic(lat, arctan2(y, x), height)
