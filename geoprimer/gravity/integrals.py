"""The integrals of Stokes and Vening Meinesz: the geoid and its slope from gravity anomalies (chapter 7).

Both are taken on rings about the point. A ring's length, which goes with sin ψ, cancels the pole of Stokes's function.
That of its derivative is one order higher, but opposite sides of a small ring then nearly cancel too. So the inner
zone needs no formula of its own, and the point need not be a node of the grid.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from geoprimer._arrays import BLOCK, Floats, Latitudes, as_floats, as_number, elementwise, refuse
from geoprimer.angles.circle import ARCSECOND, arctan2
from geoprimer.coordinates import enu_rotation
from geoprimer.ellipsoids import GRS80, LevelEllipsoid
from geoprimer.ellipsoids.level import as_level
from geoprimer.gravity import world_grid
from geoprimer.gravity.geoid import Deflection
from geoprimer.gravity.recursion import as_degree

_LARGEST = 0.02  # m/s²: 2000 mGal, twice any anomaly on Earth
_GAUSS = np.polynomial.legendre.leggauss(8)


def _kernel(psi: Floats) -> Floats:
    s, cos = np.sin(psi / 2), np.cos(psi)
    return 1 / s - 6 * s + 1 - 5 * cos - 3 * cos * np.log(s + s**2)


def _kernel_slope(psi: Floats) -> Floats:
    s, c, sin, cos = np.sin(psi / 2), np.cos(psi / 2), np.sin(psi), np.cos(psi)
    by_s = -1 / s**2 - 6 - 3 * cos * (1 + 2 * s) / (s + s**2)
    return by_s * c / 2 + sin * (5 + 3 * np.log(s + s**2))


@elementwise
def stokes_function(psi: Floats) -> Floats:
    r"""Stokes's function of a spherical distance from 0° to 180°. It is infinite at 0°.

    .. math:: S = 1/s - 6s + 1 - 5\cos\psi - 3\cos\psi\,\ln(s + s^2), \qquad s = \sin(\psi/2)

    Examples
    --------
    >>> round(gp.gravity.stokes_function(180), 4)  # 1 + 3 ln 2
    3.0794
    """
    refuse((psi < 0) | (psi > 180), psi, "psi is {}°, but a spherical distance lies between 0° and 180°")
    with np.errstate(divide="ignore"):
        return _kernel(np.radians(np.abs(psi)))


def _as_cap(cap: float, *, may_be_zero: bool = False) -> float:
    cap = as_number(cap, "cap")
    if not 0 <= cap <= 180 or not (cap or may_be_zero):
        raise ValueError(f"cap is a radius in degrees, {'from' if may_be_zero else 'above'} 0 to 180, not {cap:g}")
    return math.radians(cap)


def _radii(start: float, end: float, step: float) -> tuple[Floats, Floats]:
    """Distances about `step` apart and their weights, by Gauss's rule. They crowd at the start, for the logarithm."""
    edges = np.linspace(start, end, math.ceil((end - start) / (8 * step)) + 1)
    edges = np.concatenate([edges[:1], start + (edges[1:2] - start) / 16, start + (edges[1:2] - start) / 4, edges[1:]])
    half = np.diff(edges)[:, np.newaxis] / 2
    return (edges[:-1, np.newaxis] + half * (1 + _GAUSS[0])).ravel(), (half * _GAUSS[1]).ravel()


def _integrate(anomalies: ArrayLike, lat: Floats, lon: Floats, cap: float, *, slope: bool) -> Floats:
    """For each point, the integrals of Δg S over the unit sphere, or of Δg S′ cos α and Δg S′ sin α, over 4π."""
    grid = np.ascontiguousarray(world_grid.as_world_grid(anomalies, "anomalies"))
    refuse(np.abs(grid) > _LARGEST, grid, "an anomaly of {} m/s² is too large: is it in mGal, or gravity itself?")
    step = math.pi / (len(grid) - 1)
    psi, width = _radii(0, _as_cap(cap), step)
    weight = (_kernel_slope if slope else _kernel)(psi) * np.sin(psi) * width / 2

    points = np.flatnonzero(~np.isnan(lat + lon))
    frames = enu_rotation(lat[points], lon[points])
    result = np.full((1 + slope, len(lat)), np.nan)
    result[:, points] = 0
    for directions, shares in _rings(psi, weight, step, slope):
        for point, frame in zip(points, frames, strict=True):
            x, y, z = frame.T @ directions
            there = arctan2(z, np.sqrt(x**2 + y**2)), arctan2(y, x)
            result[:, point] += shares @ world_grid.interpolate(grid, *there)
    return result


def _rings(psi: Floats, weight: Floats, step: float, slope: bool) -> Iterator[tuple[Floats, Floats]]:
    """Blocks of places on the rings, about `step` apart, as east, north and up, and their shares of the weights."""
    counts = 4 * np.ceil(np.pi / 2 * np.sin(psi) / step + 2).astype(int)
    for rings in np.array_split(np.arange(len(psi)), min(math.ceil(counts.sum() / BLOCK), len(psi))):
        alpha = np.concatenate([np.linspace(0, 2 * np.pi, count, endpoint=False) for count in counts[rings]])
        ring = np.repeat(rings, counts[rings])
        east, north, sin = np.sin(alpha), np.cos(alpha), np.sin(psi[ring])
        share = weight[ring] / counts[ring]
        yield np.stack([sin * east, sin * north, np.cos(psi[ring])]), share * ([north, east] if slope else [[1]])


@elementwise
def stokes(
    anomalies: ArrayLike, lat: Latitudes, lon: Floats, *, cap: float = 180, ellipsoid: LevelEllipsoid = GRS80
) -> Floats:
    r"""The geoid's height in metres from gravity anomalies in m/s², in spherical approximation.

    .. math:: N = \frac{R}{4\pi\gamma} \iint \Delta g \, S(\psi) \, d\sigma

    `anomalies` is a world grid of point values, as for `Harmonics.from_grid`, and is interpolated by splines. Only
    those within `cap` degrees of a point are used; three steps further out they may be NaN. Over the whole sphere the
    result has no degrees 0 and 1. Each point costs about as much as interpolating every node in its cap.

    Examples
    --------
    >>> geoid = gp.gravity.Geoid.from_rows([(3, 0, 6, 0)])
    >>> round(gp.gravity.stokes(geoid.anomalies().on_world_grid(1), 90, 0), 1), round(geoid.at(90, 0), 1)
    (15.9, 15.9)
    """
    scale = as_level(ellipsoid).mean_radius / ellipsoid.mean_gravity
    return scale * _integrate(anomalies, lat, lon, cap, slope=False)[0]


@elementwise
def vening_meinesz(
    anomalies: ArrayLike, lat: Latitudes, lon: Floats, *, cap: float = 180, ellipsoid: LevelEllipsoid = GRS80
) -> Deflection:
    r"""The deflection of the vertical from gravity anomalies. The arguments are those of `stokes`; α is the azimuth.

    .. math:: (\xi, \eta) = \frac{1}{4\pi\gamma} \iint \Delta g \, \frac{dS}{d\psi} (\cos\alpha, \sin\alpha) \, d\sigma
    """
    scale = 1 / (as_level(ellipsoid).mean_gravity * ARCSECOND)
    return Deflection(*(scale * _integrate(anomalies, lat, lon, cap, slope=True)))


def truncation_coefficients(degree: int, cap: ArrayLike) -> Floats:
    r"""Molodensky's :math:`Q_n` from degree 0. `stokes` over a cap misses :math:`(R/2\gamma)\sum Q_n\Delta g_n`.

    .. math:: Q_n = \int_\text{cap}^{180°} S(\psi)\,P_n(\cos\psi)\sin\psi\,d\psi

    Several caps give a row each, in little more time than one. They share their nodes, which moves the ninth decimal.

    Examples
    --------
    >>> gp.gravity.truncation_coefficients(5, 0)[2:].round(5).tolist()  # all is missed: 2/(n − 1)
    [2.0, 1.0, 0.66667, 0.5]
    """
    degree, caps = as_degree(degree), as_floats(cap, "cap")
    edges, rows = np.unique([*(_as_cap(one, may_be_zero=True) for one in caps.flat), math.pi], return_inverse=True)
    zones = [_radii(start, end, 1 / (degree + 30)) for start, end in pairwise([*edges, math.pi])]
    psi, width = np.concatenate(zones, axis=1)
    terms = np.polynomial.legendre.legvander(np.cos(psi), degree).T * (_kernel(psi) * np.sin(psi) * width)
    of_zones = [part.sum(axis=1) for part in np.split(terms, np.cumsum([len(zone[0]) for zone in zones[:-1]]), axis=1)]
    outside = np.cumsum(of_zones[::-1], axis=0)[::-1]
    return outside[rows[:-1]].reshape(*caps.shape, degree + 1)
