"""Near the antipode."""

from __future__ import annotations

import math

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem
from geoprimer.geodesic import direct, half_turn, inverse

EARTH = gp.Ellipsoid.named("International 1924")


def _cos_beta(lat: float) -> float:
    return float(EARTH.parallel_radius(lat)) / EARTH.a


@problem("14a", "Two shortest ways")
def twins(dice: Dice) -> Task:
    lat = dice.choice((-1, 1)) * dice.number(20, 55, 3)
    reach = 180 * EARTH.f * _cos_beta(lat)
    lon12 = round(180 - reach * dice.number(0.3, 0.9, 4), 4)
    line = inverse(lat, 0, -lat, lon12, ellipsoid=EARTH)
    north = float(min(line.azimuth1, 180 - line.azimuth1))
    lats, lons, _ = direct(lat, 0, [north, 180 - north], line.distance / 2, ellipsoid=EARTH)
    return Task(
        r"""
            Two aircraft race from the latitude `lat` to a goal on the opposite parallel, at `-lat`, which lies `lon12`
            farther east. Each follows a shortest line, and yet they set out in different directions, and will not see
            each other before the finish. Use the ellipsoid `gp.Ellipsoid.named("International 1924")`, and ignore the
            heights. The chapter's first-order formulas are a start, but the answers must be exact.

            Beyond what difference of longitude does a goal on that parallel have two shortest lines? In what azimuth
            does the aircraft on the more northerly line leave? How much shorter is its line than the way from the start
            over a pole to the exact antipode?

            One rescue ship cannot serve both. How far apart are the aircraft when each has flown half its way?
        """,
        {
            "lat": Given(lat, "geodetic latitude of the start, degrees"),
            "lon12": Given(lon12, "difference of longitude, degrees"),
        },
        {
            "lift_off": Asked(
                "difference of longitude at which the cut locus begins",
                float(half_turn(lat, 90, ellipsoid=EARTH).lon_difference),
                1e-5,
                "°",
                {
                    "That is the first approximation. Follow the line for an exact half turn.": 180 - reach,
                    "That is lift-off for a start on the equator.": 180 * (1 - EARTH.f),
                },
            ),
            "azimuth": Asked(
                "azimuth of the northern line at the start, clockwise from north",
                north,
                0.001,
                "°",
                {
                    "That is its southern twin.": 180 - north,
                    "That is the first approximation.": math.degrees(math.asin((180 - lon12) / reach)),
                },
                period=360,
            ),
            "saving": Asked("by how much it is shorter", float(2 * EARTH.meridian_quadrant - line.distance), 0.1, "m"),
            "apart": Asked(
                "shortest distance between the two midpoints",
                float(inverse(lats[0], lons[0], lats[1], lons[1], ellipsoid=EARTH).distance) / 1000,
                0.5,
                "km",
            ),
        },
    )


@problem("14b", "A ship under the astroid")
def crossing_beams(dice: Dice) -> Task:
    lat = dice.choice((-1, 1)) * dice.number(15, 45, 3)
    size = math.pi * EARTH.f * EARTH.a * _cos_beta(lat) ** 2

    # A point well inside the astroid and off its axes, in units of Δ, and two of the lines through it.
    x, y = (dice.choice((-1, 1)) * dice.number(0.08, 0.28, 4) for _ in range(2))
    mu = np.sort(np.roots([1, -2, 1 - x**2 - y**2, 2 * y**2, -(y**2)]).real)[[1, 3]]
    azimuths = (np.degrees(np.arctan2(-x / (1 - mu), -y / mu)) % 360).round(3)

    alpha = np.radians(azimuths)
    east, north = np.linalg.solve(np.column_stack([1 / np.sin(alpha), 1 / np.cos(alpha)]), [-size, -size])
    lengths = half_turn(lat, azimuths, ellipsoid=EARTH).distance + size * mu
    for _ in range(4):  # slide along both lines until their ends meet
        lats, lons, headings = direct(lat, 0, azimuths, lengths, ellipsoid=EARTH)
        gap = gp.ecef_to_enu(
            *gp.geodetic_to_ecef(lats[1], lons[1], 0, ellipsoid=EARTH), lats[0], lons[0], 0, ellipsoid=EARTH
        )
        ahead = np.array([np.sin(np.radians(headings)), np.cos(np.radians(headings))])
        lengths = lengths + np.linalg.solve(ahead * [1, -1], gap[:2])
    line = inverse(lat, 0, lats[0], lons[0], ellipsoid=EARTH)
    return Task(
        r"""
            Suppose that a narrow radio beam follows a geodesic of `gp.Ellipsoid.named("International 1924")`. A
            transmitter at the latitude `lat` turns its beam slowly round, in search of a ship that is adrift near its
            antipode. The ship hears it four times in each turn. The log of this simulated search has kept only two of
            the beam's four azimuths at the transmitter. They are in `azimuths`, and neither is that of the shortest
            line. No answer depends on the transmitter's longitude, so take it as 0.

            First use the plane picture of the section "The astroid", with $\Delta = \pi f a\cos^2\beta_1$ and straight
            lines. Where do the two lines cross, east and north of the antipode?

            That picture is off by some 150 m. So now find where the two exact geodesics cross near the antipode.
            How long is the shortest line from the transmitter to that point, and in what azimuth does it leave?
        """,
        {
            "lat": Given(lat, "geodetic latitude of the transmitter, degrees"),
            "azimuths": Given(azimuths.tolist(), "clockwise from north, degrees"),
        },
        {
            "x": Asked("east of the antipode, in the plane picture", float(east), 1, "m"),
            "y": Asked("north of the antipode, in the plane picture", float(north), 1, "m"),
            "distance": Asked(
                "exact length of the shortest line",
                float(line.distance),
                0.5,
                "m",
                {"That is the length of a logged line. Neither is the shortest.": float(lengths[0])},
            ),
            "azimuth": Asked(
                "its exact azimuth at the transmitter, clockwise from north",
                float(line.azimuth1),
                0.001,
                "°",
                {"That is its azimuth at the ship.": float(line.azimuth2)},
                period=360,
            ),
        },
    )
