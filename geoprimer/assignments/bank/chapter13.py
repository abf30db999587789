"""Long geodesics."""

from __future__ import annotations

import math

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem
from geoprimer.geodesic import direct, inverse, vertex

# South, north, west and east, in degrees: the Atlantic and the Pacific, far from any coast.
SEA = (18, 48, -45, -35), (-50, -20, -28, -5), (-58, -35, -150, -95)


@problem("13a", "North of the limit")
def polar_flight(dice: Dice) -> Task:
    lat1, lon1, lat2 = dice.number(32, 50, 4), dice.number(-180, 180, 4), dice.number(32, 50, 4)
    side = dice.choice((-1, 1))
    lon2 = round(float(gp.wrap_longitude(lon1 + side * dice.number(130, 160, 4))), 4)
    line = inverse(lat1, lon1, lat2, lon2, ellipsoid=gp.WGS84)
    top = vertex(lat1, lon1, line.azimuth1, ellipsoid=gp.WGS84)
    limit = round(float(top.lat) - dice.number(2, 4, 1), 1)

    def heading(ratio: float) -> float:
        """By Clairaut, from the ratio of the start's distance from the axis to that of the limit."""
        return math.degrees(math.asin(ratio * math.sin(math.radians(line.azimuth1)))) % 360

    along = float(top.distance) / 2
    for _ in range(8):  # Newton's method: the latitude climbs ever more slowly, so it never passes the vertex
        entry = direct(lat1, lon1, line.azimuth1, along, ellipsoid=gp.WGS84)
        north = math.radians(limit - entry.lat2) * float(gp.WGS84.meridian_radius(limit))
        along += north / math.cos(math.radians(entry.azimuth2))
    return Task(
        r"""
            An aircraft is to follow the shortest geodesic on WGS84 from the waypoint `lat1`, `lon1` to the waypoint
            `lat2`, `lon2`. Suppose that its satellite telephone fails north of the geodetic latitude `limit`. The crew
            must report where they will lose it, and for how far. Ignore the aircraft's height.

            How long is the whole route? In what azimuth does it cross that parallel on its way north, and at what
            longitude? And how long is the part that lies north of the parallel?
        """,
        {
            "lat1": Given(lat1, "latitude of the start, degrees"),
            "lon1": Given(lon1, "its longitude, degrees"),
            "lat2": Given(lat2, "latitude of the end, degrees"),
            "lon2": Given(lon2, "its longitude, degrees"),
            "limit": Given(limit, "geodetic latitude, degrees"),
        },
        {
            "length": Asked("length of the route", float(line.distance) / 1000, 0.01, "km"),
            "azimuth": Asked(
                "azimuth of flight at the first crossing, clockwise from north",
                float(entry.azimuth2),
                0.001,
                "°",
                {
                    "Clairaut's relation needs reduced latitudes.": heading(
                        math.cos(math.radians(lat1)) / math.cos(math.radians(limit))
                    ),
                    "That is the second crossing, on the way south.": float(180 - entry.azimuth2) % 360,
                },
                period=360,
            ),
            "lon": Asked("longitude of the first crossing", float(entry.lon2), 0.001, "°", period=360),
            "silent": Asked(
                "length north of the parallel",
                float(top.distance - along) / 500,
                0.01,
                "km",
                {"That is only as far as the vertex.": float(top.distance - along) / 1000},
            ),
        },
    )


@problem("13b", "Where three seas meet")
def tripoint(dice: Dice) -> Task:
    box = dice.choice(SEA)
    lat, lon = dice.number(*box[:2], 6), dice.number(*box[2:], 6)
    first, reach = dice.number(0, 360, 2), dice.number(220e3, 360e3)
    towards = [first, first + dice.number(90, 140, 2), first - dice.number(90, 130, 2)]
    lats, lons = (values.round(4) for values in direct(lat, lon, towards, reach, ellipsoid=gp.WGS84)[:2])
    proposed = [round(float(values.mean()), 2) for values in (lats, lons)]
    away = inverse(proposed[0], proposed[1], lats, lons, ellipsoid=gp.WGS84).distance

    for _ in range(2):  # the rounding moved the point by metres
        lines = inverse(lat, lon, lats, lons, ellipsoid=gp.WGS84)
        alpha = np.radians(lines.azimuth1)
        east, north, _ = np.linalg.solve(np.column_stack([np.sin(alpha), np.cos(alpha), np.ones(3)]), lines.distance)
        lat += math.degrees(north / gp.WGS84.meridian_radius(lat))
        lon += math.degrees(east / gp.WGS84.parallel_radius(lat))
    boundary = math.degrees(math.atan2(np.sin(alpha[:2]).sum(), np.cos(alpha[:2]).sum())) % 360
    return Task(
        r"""
            Three imaginary states each own an islet: `a`, `b` and `c`. They agree that every point of the sea between
            them belongs to the nearest islet, as measured along geodesics on WGS84. The treaty must name the point
            where the three boundaries meet.

            A first draft puts it at `draft`, the mean of their coordinates, rounded. How much farther is `draft`, as it
            is printed, from the farthest islet than from the nearest? Then find the point between the islets that is
            equally far from all three. It helps to ask how a short step changes the length of a geodesic that leaves in
            a known azimuth.

            Last, in what azimuth does the boundary between the waters of `a` and `b` leave that point?
        """,
        {
            **{
                name: Given([float(lats[n]), float(lons[n])], "latitude and longitude, degrees")
                for n, name in enumerate("abc")
            },
            "draft": Given(proposed, "latitude and longitude, degrees"),
        },
        {
            "unfair": Asked("the draft's longest distance less its shortest", float(np.ptp(away)), 1, "m"),
            "lat": Asked("latitude of the equidistant point", lat, 1e-5, "°"),
            "lon": Asked("its longitude", lon, 1e-5, "°", period=360),
            "azimuth": Asked(
                "azimuth of the boundary there, clockwise from north",
                boundary,
                0.001,
                "°",
                {"That way the sea is nearest to c. The boundary leaves on the other side.": (boundary + 180) % 360},
                period=360,
            ),
        },
    )
