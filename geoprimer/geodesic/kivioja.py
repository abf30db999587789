"""Kivioja's stepping (1971), after Rapp (1993), section 1.4.

There is no auxiliary sphere. The line is walked on the ellipsoid itself, in short steps of

    dφ = cos α ds / M,   dλ = sin α ds / r,   with Clairaut's sin α = c / r,

where r = N cos φ is the radius of the parallel. The inverse problem aims, walks, and corrects its aim by the miss.

We depart from the published form in three ways. Clairaut's relation cannot turn a line round at its vertex, so cos α is
carried along by its own differential. The steps are Runge and Kutta's, and shrink with r towards a pole, so that
hundreds do the work of tens of thousands. And the reduced length is carried along too, to say how far to turn the aim.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from geoprimer._arrays import Floats
from geoprimer.angles.circle import arctan2, sincos
from geoprimer.ellipsoids import Ellipsoid
from geoprimer.geodesic.iteration import NO_LOG, Log, iterate
from geoprimer.geodesic.sphere import Ends

STEP = 0.007  # of r: 45 km at the equator. The first shots of the inverse problem take ten times that.
NEAREST = 1e-4  # of a: a line that comes nearer to the axis, 640 m on the Earth, is given up


def _parallel(phi: Floats, e2: float) -> Floats:
    return np.cos(phi) / np.sqrt(1 - e2 * np.sin(phi) ** 2)


def _rates(state: Floats, c: Floats, e2: float) -> Floats:
    """The derivatives by s of φ, λ, cos α, the reduced length m and its slope. Lengths are in units of a."""
    if c.shape == (1,):  # NumPy's numbers are quicker than arrays of one, and a line takes thousands of these
        return _rates(state[:, 0], c[0], e2)[:, np.newaxis]
    phi, _, cos_alpha, m, slope = state
    sin_phi = np.sin(phi)
    w2 = 1 - e2 * sin_phi**2
    w = np.sqrt(w2)
    r, curvature = np.cos(phi) / w, w2**2 / (1 - e2)  # 1/(MN)
    eastward = c / r**2
    return np.array([cos_alpha * curvature / w, eastward, -c / r * sin_phi * eastward, slope, -curvature * m])


def _walk(
    phi1: Floats, sin1: Floats, cos1: Floats, length: Floats, e2: float, step: float, log: Log = NO_LOG
) -> Floats:
    """φ₂, λ₂ − λ₁, sin α₂, cos α₂, and m with its slope, at the end."""
    clairaut = c = _parallel(phi1, e2) * sin1
    state = np.array([phi1, 0 * c, cos1, 0 * c, 0 * c + 1])
    end, rows, left = np.full_like(state, np.nan), np.arange(c.size), length
    while rows.size:
        r = _parallel(state[0], e2)
        if not (going := (r >= NEAREST) & (np.abs(left) > 0)).all():
            arrived = (r >= NEAREST) & (left == 0)
            end[:, rows[arrived]] = state[:, arrived]
            state, c, r, left, rows = state[:, going], c[going], r[going], left[going], rows[going]
            log = log.take(going)
        ds = np.clip(left, -step * r, step * r)
        k1 = _rates(state, c, e2)
        k2 = _rates(state + ds / 2 * k1, c, e2)
        k3 = _rates(state + ds / 2 * k2, c, e2)
        change = ds / 6 * (k1 + 2 * (k2 + k3) + _rates(state + ds * k3, c, e2))
        state, left = state + change, left - ds
        log.record("φ", state[0], change[0])
    return np.array([end[0], end[1], clairaut / _parallel(end[0], e2), *end[2:]])


def direct(lat1: Floats, azimuth1: Floats, distance: Floats, ellipsoid: Ellipsoid, log: Log) -> tuple[Floats, ...]:
    length = distance / ellipsoid.a
    phi2, lam, sin2, cos2, *_ = _walk(np.radians(lat1), *sincos(azimuth1), length, ellipsoid.e2, STEP, log)
    return np.degrees(phi2), np.degrees(lam), arctan2(sin2, cos2)


def _aim_again(aim: Floats, ends: Ends, ellipsoid: Ellipsoid, step: float) -> Floats:
    """Better rows of α₁, the length and α₂."""
    f, e2, (alpha1, length, _) = ellipsoid.f, ellipsoid.e2, aim
    phi1, target = np.arctan2(ends.sin1, (1 - f) * ends.cos1), np.arctan2(ends.sin2, (1 - f) * ends.cos2)
    phi2, lam, sin2, cos2, m, slope = _walk(phi1, np.sin(alpha1), np.cos(alpha1), length, e2, step)
    north = (target - phi2) * (1 - e2) / (1 - e2 * np.sin(phi2) ** 2) ** 1.5
    dlam = (ends.lam - lam + np.pi) % (2 * np.pi) - np.pi
    ahead, aside = north * cos2 + dlam * ends.cos2 * sin2, dlam * ends.cos2 * cos2 - north * sin2
    turn = np.where(np.abs(aside) > 1e-15, aside / m, 0)  # less is the rounding of the latitude
    better = [alpha1 + turn, length + ahead, np.arctan2(sin2, cos2) + slope * turn + np.sin(phi2) * dlam]
    return np.where((m > -1e-15) & (np.abs(length + ahead) < 3.2), better, np.nan)


def inverse(lat1: Floats, lat2: Floats, lon12: Floats, ellipsoid: Ellipsoid, log: Log) -> tuple[Floats, ...]:
    ends = Ends.of(lat1, lat2, lon12, ellipsoid.f)
    alpha1, alpha2, sin = ends.azimuths(ends.omega(0 * lon12))
    sigma = np.arctan2(sin, ends.sin1 * ends.sin2 + ends.cos1 * ends.cos2 * ends.cos_lam)
    aim = np.array([np.arctan2(*alpha1), sigma, np.arctan2(*alpha2)])
    for step, tolerance in ((10 * STEP, 1e-4), (STEP, 5e-6)):  # what is left after a correction is its square
        improve = partial(_aim_again, ellipsoid=ellipsoid, step=step)
        aim = iterate(improve, aim, ends, log, "α₁", tolerance=tolerance, limit=10)
    azimuth1, length, azimuth2 = aim

    # Near the antipode the aim may have found a geodesic that is not the shortest: one that crosses the far parallel
    # before it ends. Then sin σ is negative, and this is cos²α₀ times that.
    crossing = ends.sin2 * ends.cos1 * np.cos(azimuth1) - ends.sin1 * ends.cos2 * np.cos(azimuth2)
    shortest = (length < 2) | ((crossing > -1e-15) & (np.sin(azimuth1) >= 0))
    return np.where(shortest, ellipsoid.a * np.abs(length), np.nan), np.degrees(azimuth1), np.degrees(azimuth2)
