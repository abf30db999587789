"""The direct and the inverse problem, by any method."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from geoprimer._arrays import Floats, Latitudes, all_finite, elementwise, refuse
from geoprimer.angles import wrap_azimuth, wrap_longitude
from geoprimer.coordinates.cartesian import checked
from geoprimer.ellipsoids import GRS80, Ellipsoid
from geoprimer.geodesic import methods
from geoprimer.geodesic.iteration import NO_LOG, Log
from geoprimer.geodesic.results import Direct, Inverse, MethodError

Three: TypeAlias = tuple[Floats, Floats, Floats]

# Without the contract's checks, which the arguments have passed already.
longitude, azimuth = wrap_longitude.__wrapped__, wrap_azimuth.__wrapped__  # type: ignore[attr-defined]


def snap(degrees: Floats) -> Floats:
    """Zero for less than 1e-20°, a femtometre: products of such numbers would vanish."""
    tiny = np.abs(degrees) < 1e-20
    return np.where(tiny, 0.0, degrees) if np.count_nonzero(tiny) else degrees


def longitude_difference(lon1: Floats, lon2: Floats) -> Floats:
    """lon2 − lon1 in (−180°, 180°]. It is exact for neighbours, also across 180°."""
    if not np.count_nonzero(np.abs(lon1) + np.abs(lon2) >= 180):
        return snap(lon2 - lon1)
    first, second = longitude(lon1), longitude(lon2)
    half = (np.abs(second - first) > 180) * np.copysign(180, second)
    return snap(longitude((second - half) - (first + half)))


def _solve(name: str, problem: str, given: Three, wanted: Any, ellipsoid: Ellipsoid, log: Log) -> tuple[Floats, ...]:
    """Three results for the lines wanted. A line that is not wanted, or that fails, is NaN in all."""
    solve = methods.solver(methods.find(name), problem, ellipsoid)
    with np.errstate(all="ignore"):  # a line that is failing may overflow first
        if wanted.size and wanted.all():
            results = solve(*given, ellipsoid, log)
        else:
            rows = np.full((3, wanted.size), np.nan)
            if wanted.any():
                rows[:, wanted] = solve(
                    given[0][wanted], given[1][wanted], given[2][wanted], ellipsoid, log.take(wanted)
                )
            results = tuple(rows)
    good = all_finite(results)
    return results if good.all() else tuple(np.where(good, results, np.nan))


def solve_inverse(given: tuple[Floats, ...], method: str, ellipsoid: Ellipsoid, log: Log) -> Inverse:
    """For checked blocks of lat1, lon1, lat2 and lon2."""
    lat1, lat2, lon12 = snap(given[0]), snap(given[2]), longitude_difference(given[1], given[3])
    known = np.isfinite(lat1 + lat2 + lon12)
    same = known & (lat1 == lat2) & ((lon12 == 0) | (np.abs(lat1) == 90))
    results = _solve(method, "inverse", (lat1, lat2, np.abs(lon12)), known & ~same, ellipsoid, log)
    distance, azimuth1, azimuth2 = np.where(same, 0.0, results) if same.any() else results
    side = 1 - 2.0 * (lon12 < 0)
    return Inverse(distance, azimuth(side * azimuth1), azimuth(side * azimuth2))


def check_distance(distance: Floats, method: str, ellipsoid: Ellipsoid) -> None:
    """Refuse a line that is too long for the method."""
    found = methods.find(method)
    longest = found.turns * 2 * np.pi * checked(ellipsoid).a
    refuse(np.abs(distance) > longest, distance, f"distance is {{}} m, and {found.name} takes at most {longest:.3g} m")


def solve_direct(given: tuple[Floats, ...], method: str, ellipsoid: Ellipsoid, log: Log) -> Direct:
    """For checked blocks of lat1, lon1, azimuth1 and distance."""
    lat1, lon1, azimuth1, distance = given
    check_distance(distance, method, ellipsoid)
    lat2, lon12, azimuth2 = _solve(method, "direct", (lat1, azimuth1, distance), all_finite(given), ellipsoid, log)
    return Direct(lat2, longitude(longitude(lon1) + lon12), azimuth(snap(azimuth2)))


def failure(method: str, given: tuple[Floats, ...], result: Inverse | Direct) -> str:
    """What to say of the first line that the method failed on, or nothing."""
    failed = np.isnan(result[0])
    if not failed.any() or not (failed := failed & all_finite(given)).any():
        return ""
    found = methods.find(method)
    lat, lon, third, fourth = (f"{values[failed][0]:.12g}" for values in given)
    rest = f"to ({third}, {fourth})" if isinstance(result, Inverse) else f"in azimuth {third} for {fourth} m"
    reason = f": it cannot solve {found.fails}" if found.fails else ""
    return f"{found.name} fails from ({lat}, {lon}) {rest}{reason}" + "; karney can" * (found.name != "karney")


def _report(method: str, given: tuple[Floats, ...], result: Inverse | Direct, on_failure: str) -> None:
    if on_failure not in ("raise", "nan"):
        raise ValueError(f"on_failure must be 'raise' or 'nan', not {on_failure!r}")
    if on_failure == "raise" and (message := failure(method, given, result)):
        raise MethodError(message)


@elementwise
def inverse(
    lat1: Latitudes,
    lon1: Floats,
    lat2: Latitudes,
    lon2: Floats,
    method: str = "karney",
    *,
    ellipsoid: Ellipsoid = GRS80,
    on_failure: str = "raise",
) -> Inverse:
    """The shortest line between two points: its length in metres, and its azimuth at each end.

    `azimuth2` points on beyond the second point; the way back is 180° from it. At a pole, azimuths are those of a
    point just beside it on the meridian of its longitude. Two equal points give zeros. Where two lines are equally
    short, the one that passes nearer to the first point's own pole is given, and from the equator the northern one.

    Parameters
    ----------
    method
        A name in `METHODS`. The default solves every line, within 20 nm on the Earth.
    on_failure
        Where another method fails, ``"raise"`` raises `MethodError`, and ``"nan"`` gives NaN for that line.

    Examples
    --------
    >>> line = gp.geodesic.inverse(-5.5, 106.5, 5.5, -73.5, ellipsoid=gp.WGS84)
    >>> round(line.distance, 4), line.azimuth1, line.azimuth2
    (20003931.4586, 180.0, 0.0)
    >>> gp.geodesic.inverse(-5.5, 106.5, 5.5, -73.5, "vincenty-plain", on_failure="nan").distance
    nan
    """
    given = lat1, lon1, lat2, lon2
    result = solve_inverse(given, method, ellipsoid, NO_LOG)
    _report(method, given, result, on_failure)
    return result


@elementwise
def direct(
    lat1: Latitudes,
    lon1: Floats,
    azimuth1: Floats,
    distance: Floats,
    method: str = "karney",
    *,
    ellipsoid: Ellipsoid = GRS80,
    on_failure: str = "raise",
) -> Direct:
    """Where a geodesic ends, and its azimuth there.

    The distance, in metres, may be negative, or go round the Earth many times. An array of distances gives points along
    one line. The options are those of `inverse`.

    Examples
    --------
    >>> end = gp.geodesic.direct(40, 0, 30, 10_000_000, ellipsoid=gp.WGS84)
    >>> [round(value, 8) for value in end]
    [41.79331021, 137.84490004, 149.09016932]
    """
    given = lat1, lon1, azimuth1, distance
    result = solve_direct(given, method, ellipsoid, NO_LOG)
    _report(method, given, result, on_failure)
    return result
