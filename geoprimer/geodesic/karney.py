"""Karney's method (2013): series in ε, and Newton's method on the azimuth (chapters 13 and 14).

The inverse problem is turned and mirrored until the first point is in the south and no nearer to the equator than the
second, which lies to its east. Follow the geodesic that leaves in the azimuth α₁ until it first crosses the second
latitude northwards. The longitude λ there rises steadily from 0 to π as α₁ does, so there is one root, and it is always
between two azimuths already tried. A Newton step that would leave that bracket gives way to halving it.

We depart from the paper in these: the order of the series follows the flattening; the first guess is one step of
Helmert's iteration; the astroid's quartic is solved by Newton's method; and the unknown is cot α₁.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from geoprimer._arrays import Floats, either
from geoprimer._series import square
from geoprimer.angles.circle import arctan2, arctan2_radians
from geoprimer.coordinates.cartesian import nearest_root
from geoprimer.ellipsoids import Ellipsoid
from geoprimer.geodesic.integrals import EXACT, Integrals
from geoprimer.geodesic.iteration import Log
from geoprimer.geodesic.sphere import TINY, Angle, Ends, Start

_EPSILON = 2.0**-52
_ROUGH = 3e-6  # times f: the slope of Newton's first steps does without the terms that are smaller
_LIMIT = 400  # halving alone would need fewer than 200 steps


def direct(lat1: Floats, azimuth1: Floats, distance: Floats, ellipsoid: Ellipsoid, log: Log) -> tuple[Floats, ...]:
    start = Start.at(lat1, azimuth1, ellipsoid.f)
    along = Integrals(start, ellipsoid)
    sigma12, sigma2 = along.arc(distance)
    return start.end(sigma2, along.lag(sigma12, sigma2), ellipsoid.f)


class Crossing(NamedTuple):
    """Where a geodesic first crosses the second latitude northwards."""

    along: Integrals
    sigma12: Floats
    sigma2: Angle
    sin_omega: Floats  # this and the next are both times cos β₁ cos β₂ cos²α₀
    cos_omega: Floats
    north: Floats  # cos α₂ cos β₂

    @staticmethod
    def of(ends: Ends, alpha1: Angle, ellipsoid: Ellipsoid) -> Crossing:
        start = Start.of(Angle(ends.sin1, ends.cos1), alpha1)
        gap = -ends.sin_sum * ends.sin_difference  # cos²β₂ − cos²β₁
        north1 = alpha1.cos * ends.cos1
        north2 = np.sqrt(square(north1) + gap)  # Clairaut

        # sin σ₁₂ cos²α₀ is p − q, and q is never positive. Where that cancels, (p² − q²)/(p + q) does not.
        p, q = ends.sin2 * north1, ends.sin1 * north2
        total = np.abs(p) - q
        y = either(p < 0, np.abs(gap) * square(start.cos_alpha0) / (total + 1e-300), total)  # no 0/0
        norths, sines = north1 * north2, ends.sin1 * ends.sin2
        sigma12, sigma2 = arctan2_radians(y, norths + sines), Angle.over(ends.sin2, north2, start.cos_alpha0)
        omega = start.sin_alpha0 * y, norths + square(start.sin_alpha0) * sines
        return Crossing(Integrals(start, ellipsoid), sigma12, sigma2, *omega, north2)

    def miss(self, ends: Ends) -> Floats:
        """How far east of the second point that is, in radians."""
        sin = self.sin_omega * ends.cos_lam - self.cos_omega * ends.sin_lam
        cos = self.cos_omega * ends.cos_lam + self.sin_omega * ends.sin_lam
        return arctan2_radians(sin, cos) - self.along.lag(self.sigma12, self.sigma2)


def _cotangent(east: Floats, north: Floats) -> Floats:
    return np.where(east > 0, north / east, 0)


def _first_guess(ends: Ends, f: float) -> Floats:
    """cot α₁."""
    east, north = ends.heading(Angle(ends.sin_lam, ends.cos_lam))
    sin, cos = np.sqrt(square(east) + square(north)), ends.sin1 * ends.sin2 + ends.cos1 * ends.cos2 * ends.cos_lam
    cot = _cotangent(*ends.heading(ends.omega(f * (east / sin) * ends.cos1 * arctan2_radians(sin, cos))))

    if np.count_nonzero(near := (cos < 0) & (sin < 4 * f * np.pi * square(ends.cos1))):
        # Around the antipode the geodesics are straight lines in a plane, with the astroid's radius as its unit.
        ends = ends.take(near)
        unit = f * np.pi * ends.cos1 * (1 - f * square(ends.sin1) / 4)  # in longitude
        x, y = ends.shortfall / unit, np.minimum(ends.sin_sum / (unit * ends.cos1), -TINY)
        mu = nearest_root(x, y, 1)  # of x²/(1 + μ)² + y²/μ² = 1, as for the foot of a point inside the ellipsoid
        shortfall = unit * x * mu / (1 + mu)  # π − ω
        omega = Angle(np.sin(shortfall), -np.cos(shortfall))
        cot[near] = _cotangent(*ends._replace(sin_sum=y * unit * ends.cos1).heading(omega))
    return cot


def _with_cotangent(cot: Floats) -> Angle:
    sin = 1 / np.sqrt(1 + square(cot))
    return Angle(sin, cot * sin)


def _newton(crossing: Crossing, miss: Floats, rough: bool) -> tuple[Floats, Floats]:
    """The turn of α₁ that cancels the miss, and a bound on what it leaves. The turn is NaN where the slope is wrong."""
    ellipsoid, size = crossing.along.ellipsoid, np.abs(miss)
    negligible = _ROUGH * ellipsoid.f if rough else EXACT
    m = crossing.along.reduced_length(crossing.sigma12, crossing.sigma2, negligible) / ellipsoid.a
    turn = -miss * crossing.north / np.where(m > 0, m, np.nan)
    # What is left is the miss, times the share by which the slope m/north is wrong on average along the step. On a
    # sphere that is at most turn/north, which is miss/m. The flattening and the neglected terms add to the error of m.
    return turn, size * (size + 2 * (ellipsoid.f * np.abs(turn) + negligible) * crossing.sigma12) / m


def _aim(ends: Ends, ellipsoid: Ellipsoid, log: Log) -> Angle:
    """α₁. Its cotangent has all its digits near 0°, 90° and 180°, and falls from one end to the other."""
    cot = _first_guess(ends, ellipsoid.f)
    found, rows = np.empty(cot.shape), np.arange(cot.size)
    west, east = np.full_like(cot, 1 / TINY), np.full_like(cot, -1 / TINY)  # lines that pass on either side
    for step in range(_LIMIT):
        crossing = Crossing.of(ends, _with_cotangent(cot), ellipsoid)
        miss = crossing.miss(ends)
        west, east = either(miss < 0, cot, west), either(miss > 0, cot, east)

        # The miss has a rounding error of its own, so a line that is slow to settle is allowed a little more.
        noise = _EPSILON * min(2 + step, 8) * np.minimum(1, ends.lam + ellipsoid.f**2 * crossing.along.start.sin_alpha0)
        turn, left = _newton(crossing, miss, rough=step < 2)
        better = (cot - turn) / (1 + cot * turn)
        trusted = (cot * turn > -1) & (east < better) & (better < west) & (step < 20 or step % 2 == 0)
        # A line moves while it misses. Its step is the last, and is not tried, if it must leave far less than noise.
        moves, is_last = np.abs(miss) > noise, trusted & (left < noise / 16)
        if np.count_nonzero(stays := ~(moves | is_last)):
            better = np.where(stays, cot + 0 * miss, better)  # a miss that is NaN spoils the result
        if np.count_nonzero(halved := moves & ~trusted):
            one, other = _with_cotangent(west), _with_cotangent(east)
            better = np.where(halved, (one.cos + other.cos) / (one.sin + other.sin), better)
            moves &= (east < better) & (better < west)
        if log.is_kept:
            change = np.arctan2(cot - better, 1 + cot * better)
            log.take(moves).record("α₁", np.arctan2(1, better)[moves], change[moves])

        cot, going = better, moves & ~is_last
        if np.count_nonzero(~going):
            found.flat[rows] = cot  # for all: those that go on are written again
            if not np.count_nonzero(going):
                return _with_cotangent(found)
            ends, log, kept = ends.take(going), log.take(going), np.flatnonzero(going)
            cot, west, east, rows = cot[kept], west[kept], east[kept], rows[kept]
    found.flat[rows] = np.nan
    return _with_cotangent(found)


def inverse(lat1: Floats, lat2: Floats, lon12: Floats, ellipsoid: Ellipsoid, log: Log) -> tuple[Floats, ...]:
    if np.shape(lat1) == (1,) and not log.is_kept:  # NumPy's numbers are three times as quick as arrays of one
        return tuple(value.reshape(1) for value in inverse(lat1[0], lat2[0], lon12[0], ellipsoid, log))
    swapped = np.abs(lat1) < np.abs(lat2)
    lat1, lat2 = either(swapped, lat2, lat1), either(swapped, lat1, lat2)
    flip = 2.0 * (lat1 < 0) - 1
    ends = Ends.of(flip * lat1, flip * lat2, lon12, ellipsoid.f)

    meridian = (ends.sin_lam == 0) | (np.abs(lat1) == 90)
    equator = (lat1 == 0) & (lon12 <= 180 * (1 - ellipsoid.f)) & ~meridian
    rest = ~(meridian | equator)
    if rest.all():
        alpha1 = _aim(ends, ellipsoid, log)
    else:
        alpha1 = Angle(np.where(equator, 1, ends.sin_lam), np.where(equator, 0, ends.cos_lam))
        if rest.any():
            alpha1.sin[rest], alpha1.cos[rest] = _aim(ends.take(rest), ellipsoid, log.take(rest))

    crossing = Crossing.of(ends, alpha1, ellipsoid)
    distance = np.where(equator, ellipsoid.a * ends.lam, crossing.along.length(crossing.sigma12, crossing.sigma2))
    east2, north2 = np.where(meridian, 0, crossing.along.start.sin_alpha0), np.where(meridian, 1, crossing.north)

    # Back again. Swapping the ends reverses the line, and mirroring east and west makes it run eastwards once more.
    flip = flip * (1 - 2.0 * swapped)
    first, second = arctan2(alpha1.sin, flip * alpha1.cos), arctan2(east2, flip * north2)
    return distance, either(swapped, second, first), either(swapped, first, second)
