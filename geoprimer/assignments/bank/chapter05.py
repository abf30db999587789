"""Problems on conformal maps, transverse Mercator and UTM."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("5a", "A runway on a web map")
def runway_on_a_web_map(dice: Dice) -> Task:
    earth = gp.WGS84
    lat, lon = dice.choice((-1, 1)) * dice.number(20, 42, 5), dice.number(-170, 170, 5)
    middle = earth.a * np.array([np.radians(lon), np.arctanh(np.sin(np.radians(lat)))])
    drawn = np.radians(dice.choice((0, 180)) + dice.choice((-1, 1)) * dice.number(15, 40, 2))
    half = dice.number(1200, 2200) * np.array([np.sin(drawn), np.cos(drawn)])
    start, end = (middle - half).round(2), (middle + half).round(2)

    q, step = (start[1] + end[1]) / 2 / earth.a, end - start
    lat = float(np.degrees(np.arctan(np.sinh(q))))
    on_sphere = np.cosh(q)
    along_meridian = on_sphere * earth.a / earth.meridian_radius(lat)
    east, north = step / [earth.a / earth.parallel_radius(lat), along_meridian]
    text = r"""
        The map of most web pages puts the geodetic latitude and longitude of WGS84 into the formulas of a sphere:

        $$E = a\lambda, \qquad N = a\operatorname{artanh}(\sin\varphi), \qquad a = 6\,378\,137\ \text{m}.$$

        The two ends of a simulated runway, `start` and `end`, have been read off that map. A pilot needs its true
        length and direction. The runway lies on the WGS84 ellipsoid, and is so short that the map's distortion at its
        middle holds for all of it.

        1. Find the latitude of the middle, with south negative.
        2. Find the map's scale there along the meridian: a short step on the map, over that step on the ellipsoid.
        3. Find the runway's length on the ellipsoid.
        4. Find its azimuth at the middle, towards `end`, clockwise from true north.
        """
    return Task(
        text,
        {"start": Given(start.tolist(), "E and N, m"), "end": Given(end.tolist(), "E and N, m")},
        {
            "lat": Asked(
                "latitude of the middle",
                lat,
                1e-5,
                "degrees",
                {
                    "That undoes Mercator's map of the ellipsoid. This map has no second term.": float(
                        gp.projections.latitude_from_isometric(q, ellipsoid=earth)
                    )
                },
            ),
            "scale": Asked(
                "scale along the meridian",
                float(along_meridian),
                1e-5,
                mistakes={
                    "That is the scale on a sphere. On the ellipsoid, a step north is M dφ.": on_sphere,
                    "That is the scale along the parallel, which differs here.": float(
                        earth.a / earth.parallel_radius(lat)
                    ),
                },
            ),
            "length": Asked(
                "length on the ellipsoid",
                float(np.hypot(east, north)),
                0.02,
                "m",
                {"That is for a sphere. East and north each have their own scale.": np.hypot(*step) / on_sphere},
            ),
            "azimuth": Asked(
                "azimuth at the middle",
                float(np.degrees(np.arctan2(east, north)) % 360),
                0.002,
                "degrees",
                {"That is the direction on the map, which is not conformal.": np.degrees(np.arctan2(*step)) % 360},
                period=360,
            ),
        },
    )


@problem("5b", "A sight into the next zone")
def into_the_next_zone(dice: Dice) -> Task:
    pr, earth = gp.projections, gp.WGS84
    zone, side = dice.whole(33, 46), dice.choice((-1, 1))
    grid, next_grid = pr.utm(zone, ellipsoid=earth), pr.utm(zone + side, ellipsoid=earth)
    near_border = grid.forward(dice.number(47, 54, 5), grid.lon0 + side * dice.number(2.96, 2.99, 5))
    station = np.round(near_border, 3).tolist()
    azimuth = round(side * (90 + dice.choice((-1, 1)) * dice.number(30, 60, 5)) % 360, 5)
    slant, heights = dice.number(11_000, 18_000, 3), [dice.number(400, 1500, 2) for _ in range(2)]

    first = grid.inverse(*station)
    distance = gp.coordinates.reduce_distance(slant, *heights, first.lat, azimuth, ellipsoid=earth)
    second = gp.geodesic.direct(*first, azimuth, distance, ellipsoid=earth)
    line = pr.reduce_line(grid, *first, second.lat2, second.lon2)
    gamma = grid.factors(*first).convergence
    text = r"""
        A `station` has UTM coordinates in `zone`, in the northern hemisphere and on WGS84. From it, a simulated survey
        finds the true `azimuth` of a new mast and the straight `slant` distance to it. The azimuth is that of the
        geodesic on the ellipsoid, and `heights` are above the ellipsoid. The mast stands in `next_zone`, and the
        register there accepts no other zone's coordinates.

        1. Reduce the slant distance to the ellipsoid, as in chapter 3.
        2. Stay in the station's zone. Find the length of the straight line to the mast on that grid, and its grid
           bearing. The line scale and the arc-to-chord correction need the mast's place, so find that roughly first.
           In both, take Gauss's mean radius at the station for $R$. Use the exact convergence: $\lambda\sin\varphi$
           is too rough here.
        3. Find the mast's easting in `next_zone`, with the usual false easting.
        """
    return Task(
        text,
        {
            "zone": Given(zone, "the station's UTM zone"),
            "next_zone": Given(zone + side, "the mast's UTM zone"),
            "station": Given(station, "easting and northing, m"),
            "azimuth": Given(azimuth, "clockwise from true north, degrees"),
            "slant": Given(slant, "from the station to the mast, m"),
            "heights": Given(heights, "of the station and of the mast, m"),
        },
        {
            "on_ellipsoid": Asked(
                "length on the ellipsoid",
                float(distance),
                0.01,
                "m",
                {
                    "That takes out the slope alone. Now reduce for the height.": (
                        np.sqrt(slant**2 - (heights[1] - heights[0]) ** 2)
                    )
                },
            ),
            "on_grid": Asked(
                "length on the station's grid",
                float(line.distance),
                0.01,
                "m",
                {
                    "The scale is k₀ only on the central meridian.": float(0.9996 * distance),
                    "That is with the station's scale. Take the line scale.": float(
                        grid.factors(*first).scale * distance
                    ),
                },
            ),
            "bearing": Asked(
                "grid bearing of the chord",
                float(line.bearing),
                0.0001,
                "degrees",
                {
                    "The arc-to-chord correction is missing, or still in radians.": float((azimuth - gamma) % 360),
                    "The convergence has the wrong sign.": float((line.bearing + 2 * gamma) % 360),
                },
                period=360,
            ),
            "easting": Asked(
                "the mast's easting in its own zone",
                float(next_grid.forward(second.lat2, second.lon2).easting),
                0.02,
                "m",
                {
                    "That is in the station's zone. Go on by way of latitude and longitude.": float(
                        grid.forward(second.lat2, second.lon2).easting
                    )
                },
            ),
        },
    )
