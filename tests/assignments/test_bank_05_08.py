"""The problems of chapters 5 to 8, solved from what the sheet gives, and without the library."""

from functools import partial
from itertools import pairwise

import boule
import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj, Transformer
from scipy.integrate import quad
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq

from geoprimer.assignments.bank import chapter05, chapter06, chapter07, chapter08
from geoprimer.assignments.dice import Dice
from tests.assignments.solving import hold_to_another_route

WGS84 = Geodesic.WGS84
CARTESIAN = Transformer.from_pipeline("+proj=cart +ellps=WGS84")
R, GAMMA, GAMMA45 = 6_371_000, 9.798, 9.806199203


def geodesic(grid, start, end):
    """The length of the geodesic between two points of a grid, and its azimuth at the middle."""
    line = WGS84.InverseLine(*grid(*start, inverse=True)[::-1], *grid(*end, inverse=True)[::-1])
    return line.s13, line.Position(line.s13 / 2)["azi2"]


def runway_on_a_web_map(start, end):
    grid = Proj("+proj=webmerc +ellps=WGS84")
    east, north = np.add(start, end) / 2
    length, azimuth = geodesic(grid, start, end)
    return {
        "lat": grid(east, north, inverse=True)[1],
        "scale": 200 / geodesic(grid, (east, north - 100), (east, north + 100))[0],
        "length": length,
        "azimuth": azimuth,
    }


def into_the_next_zone(zone, next_zone, station, azimuth, slant, heights):
    grid, next_grid = (Proj(proj="utm", zone=number, ellps="WGS84") for number in (zone, next_zone))
    lon, lat = grid(*station, inverse=True)

    def mast(distance):
        end = WGS84.Direct(lat, lon, azimuth, distance)
        return end["lon2"], end["lat2"]

    def too_long(distance):
        ends = CARTESIAN.transform(lon, lat, heights[0]), CARTESIAN.transform(*mast(distance), heights[1])
        return np.linalg.norm(np.subtract(*ends)) - slant

    distance = brentq(too_long, slant / 2, slant)
    assert [(x + 180) // 6 + 1 for x in (lon, mast(distance)[0])] == [zone, next_zone]
    step = np.subtract(grid(*mast(distance)), station)
    return {
        "on_ellipsoid": distance,
        "on_grid": np.hypot(*step),
        "bearing": np.degrees(np.arctan2(*step)),
        "easting": next_grid(*mast(distance))[0],
    }


def into_the_next_zone_as_taught(zone, next_zone, station, azimuth, slant, heights):
    grid, next_grid = (Proj(proj="utm", zone=number, ellps="WGS84") for number in (zone, next_zone))
    lon, lat = grid(*station, inverse=True)
    e2, alpha = WGS84.f * (2 - WGS84.f), np.radians(azimuth)
    N = WGS84.a / np.sqrt(1 - e2 * np.sin(np.radians(lat)) ** 2)
    M = N**3 * (1 - e2) / WGS84.a**2
    rho = 1 / (np.cos(alpha) ** 2 / M + np.sin(alpha) ** 2 / N)
    chord = np.sqrt((slant**2 - np.ptp(heights) ** 2) / np.prod(1 + np.divide(heights, rho)))
    distance = 2 * rho * np.arcsin(chord / (2 * rho))
    turned = alpha - np.radians(grid.get_factors(lon, lat).meridian_convergence)
    u1 = (station[0] - 500_000) / 0.9996
    u2 = u1 + distance * np.sin(turned)
    length = distance * 0.9996 * (1 + (u1**2 + u1 * u2 + u2**2) / (6 * M * N))
    t = turned - distance * np.cos(turned) * (2 * u1 + u2) / (6 * M * N)
    mast = grid(station[0] + length * np.sin(t), station[1] + length * np.cos(t), inverse=True)
    return {"on_ellipsoid": distance, "on_grid": length, "bearing": np.degrees(t), "easting": next_grid(*mast)[0]}


def iceberg(first, second, hours, outline):
    grid = Proj("+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84")
    lon, lat = grid(*np.add(first, second) / 2, inverse=True)
    length, azimuth = geodesic(grid, first, second)
    area = outline / grid.get_factors(lon, lat).areal_scale
    return {"lon": lon, "area": area, "speed": length / hours, "azimuth": azimuth}


def best_cone(south, north, lon0, town):
    def cone(lat1, k0=1):
        return Proj(proj="lcc", lat_1=lat1, k_0=k0, lat_0=south, lon_0=lon0, ellps="GRS80")

    def scale(grid, lat):
        return grid.get_factors(lon0, lat).parallel_scale

    def tilt(lat1):
        grid = cone(lat1)
        return scale(grid, north) - scale(grid, south)

    middle = brentq(tilt, south, north, xtol=1e-8)
    k0 = 2 / (1 + scale(cone(middle), north))
    grid = cone(middle, k0)
    return {
        "cone_constant": np.sin(np.radians(middle)),
        "worst": 1e6 * (1 - k0),
        "parallel": brentq(lambda lat: scale(grid, lat) - 1, middle, min(south, north, key=abs)),
        "northing": grid(*town[::-1])[1],
    }


def geoid_from_the_stars(lats, stars):
    x, xi = R * np.radians(np.subtract(lats, lats[0])), np.subtract(stars, lats)
    geoid = make_interp_spline(x, -1000 * np.radians(xi), k=1).antiderivative()
    top = geoid(np.linspace(0, x[-1], 2001)).max()
    return {"xi": 3600 * xi[0], "rise": geoid(x[-1]) - geoid(0), "hump": top - geoid(0)}


def stokes(psi):
    t = np.sin(psi / 2)
    return 1 / t - 6 * t + 1 - 5 * np.cos(psi) - 3 * np.cos(psi) * np.log(t + t**2)


def ring_by_ring(radii, disc, north, south, model):
    N = xi = 0
    for edges, upper, lower in zip(pairwise(np.multiply(radii, 1000 / R)), north, south, strict=True):
        weight = quad(lambda psi: stokes(psi) * np.sin(psi), *edges)[0]
        slope = quad(lambda psi: stokes(psi + 1e-20j).imag * 1e20 * np.sin(psi), *edges)[0]
        for anomaly, azimuths in ((upper, (-np.pi / 2, np.pi / 2)), (lower, (np.pi / 2, 3 * np.pi / 2))):
            N += R / (4 * np.pi * GAMMA) * 1e-5 * anomaly * weight * np.ptp(azimuths)
            xi += 1e-5 * anomaly / (4 * np.pi * GAMMA) * slope * quad(np.cos, *azimuths)[0]
    inner = 1000 * radii[0] * 1e-5 * disc / GAMMA
    return {"from_disc": inner, "from_rings": N, "geoid": model + inner + N, "xi": 3600 * np.degrees(xi)}


def exact_number(height, lat):
    """C for a normal height."""
    return -np.diff(boule.GRS80.normal_gravity_potential((0, np.array([lat, lat]), np.array([0, height]))))[0]


def taught_number(height, lat):
    return height * (boule.GRS80.normal_gravity((0, lat, 0)) - 0.1543 * height) / 1e5


def two_lakes(normal, lat, orthometric, gravity, offset, number=exact_number):
    first, second = number(normal, lat), orthometric * (gravity + 0.0424e-5 * orthometric)
    return {"number1": first, "number2": second, "head": (second - first) / GAMMA45 + offset}


def net_up_to_the_dam(lines, gravity, number_a, lat, sigma, number=exact_number):
    A = np.array([[(mark == end) - (mark == start) for mark in "ABDE"] for start, end, *_ in lines])
    rises, lengths = np.array([line[2:] for line in lines]).T
    steps, weighted = rises * (np.abs(A) @ gravity) / 2, A[:, 1:].T / lengths
    Q = np.linalg.inv(weighted @ A[:, 1:])
    C = number_a + (Q @ weighted @ steps)[1]
    assert [line[0] + line[1] for line in lines[:3]] == ["AB", "BD", "DA"]
    return {
        "misclosure": 1000 * rises[:3].sum(),
        "corrected": 1000 * steps[:3].sum() / GAMMA45,
        "height": brentq(lambda height: number(height, lat) - C, C / 10, C / 9.7, xtol=1e-6),
        "sigma_height": sigma * np.sqrt(Q[1, 1]),
    }


# The share of the tolerance that a solution may use. The chapters' approximate formulas get more.
SOLVED = [
    (chapter05.runway_on_a_web_map, runway_on_a_web_map, 0.2),
    (chapter05.into_the_next_zone, into_the_next_zone, 0.2),
    (chapter05.into_the_next_zone, into_the_next_zone_as_taught, 0.6),
    (chapter06.iceberg, iceberg, 0.2),
    (chapter06.best_cone, best_cone, 0.2),
    (chapter07.geoid_from_the_stars, geoid_from_the_stars, 0.2),
    (chapter07.ring_by_ring, ring_by_ring, 0.2),
    (chapter08.two_lakes, two_lakes, 0.2),
    (chapter08.two_lakes, partial(two_lakes, number=taught_number), 0.6),
    (chapter08.net_up_to_the_dam, net_up_to_the_dam, 0.2),
    (chapter08.net_up_to_the_dam, partial(net_up_to_the_dam, number=taught_number), 0.6),
]


@pytest.mark.parametrize("throw", range(6))
@pytest.mark.parametrize(("problem", "solve", "share"), SOLVED, ids=[problem.label for problem, *_ in SOLVED])
def test_the_key_agrees_with_an_independent_solution(problem, solve, share, throw):
    hold_to_another_route(problem, solve, throw, share)


@pytest.mark.parametrize("throw", range(20))
def test_the_deflections_are_those_of_a_plain(throw):
    given = chapter07.geoid_from_the_stars.task(Dice("test", str(throw))).given
    assert 3600 * np.abs(np.subtract(given["stars"].value, given["lats"].value)).max() < 9


def test_gravity_and_not_the_levelling_is_to_blame_for_the_misclosure():
    tasks = [chapter08.net_up_to_the_dam.task(Dice("test", str(throw))) for throw in range(100)]
    assert all(abs(task.asked["corrected"].answer) < abs(task.asked["misclosure"].answer) for task in tasks)
