"""Problems on polar and conic projections."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("6a", "An iceberg adrift")
def iceberg(dice: Dice) -> Task:
    grid = gp.projections.PolarStereographic(lat1=-71, ellipsoid=gp.WGS84)
    middle = np.array(grid.forward(dice.number(-62, -56, 4), dice.choice((-1, 1)) * dice.number(15, 165, 4)))
    half = np.array(gp.polar_to_enu(dice.number(0, 359.9, 1), 90, dice.number(2000, 7000))[:2])
    first, second = (middle - half).round(), (middle + half).round()
    hours, outline = dice.number(20, 50, 1), dice.number(150, 1500, 1)

    lat, lon = grid.inverse(*(first + second) / 2)
    k, gamma = grid.factors(lat, lon)
    bearing, on_grid = np.degrees(np.arctan2(*(second - first))), np.hypot(*(second - first)) / hours
    text = """
        Two simulated radar pictures, taken `hours` apart, show an iceberg at `first` and then at `second`. On them it
        covers the area `outline`. Ships need a warning in their own terms, but the pictures are on the Antarctic grid.

        That is the polar stereographic map of WGS84 around the south pole, with true scale at 71° S. The pole is at
        (0, 0). The northing grows along the meridian of Greenwich, and the easting along 90° E. Take the scale and the
        convergence at the middle of the track for everything.

        1. Find the longitude of that middle, with east positive.
        2. Find the iceberg's true area, and its true speed.
        3. Find the azimuth towards which it drifts, clockwise from true north.
        """
    return Task(
        text,
        {
            "first": Given(first.tolist(), "easting and northing, m"),
            "second": Given(second.tolist(), "easting and northing, m"),
            "hours": Given(hours, "between the pictures, hours"),
            "outline": Given(outline, "area on the grid, km²"),
        },
        {
            "lon": Asked(
                "longitude of the middle of the track",
                float(lon),
                0.001,
                "degrees",
                {"That is in the wrong quadrant. Use arctan2.": float(gp.wrap_longitude(lon + 180))},
                period=360,
            ),
            "area": Asked(
                "true area",
                float(outline / k**2),
                0.1,
                "km²",
                {
                    "An area is scaled by k², not by k.": float(outline / k),
                    "From the grid to the ground, divide by k².": float(outline * k**2),
                },
            ),
            "speed": Asked(
                "true speed",
                float(on_grid / k),
                0.1,
                "m an hour",
                {"That is the speed on the grid. Divide it by the scale.": on_grid},
            ),
            "azimuth": Asked(
                "azimuth of the drift",
                float((bearing + gamma) % 360),
                0.01,
                "degrees",
                {
                    "That is the grid bearing. Around the south pole, the convergence is −λ.": bearing % 360,
                    "The convergence has the wrong sign. Here the azimuth is the bearing minus λ.": (
                        float((bearing - gamma) % 360)
                    ),
                },
                period=360,
            ),
        },
    )


@problem("6b", "The best cone for a country")
def best_cone(dice: Dice) -> Task:
    pr, earth = gp.projections, gp.GRS80
    side, near, span = dice.choice((-1, 1)), dice.number(22, 48, 2), dice.number(8, 16, 2)
    far = round(near + span, 2)
    south, north = sorted((side * near, side * far))
    lon0 = dice.whole(-160, 160)
    town = [round(south + span * dice.number(0.3, 0.9, 5), 5), round(lon0 + dice.number(-8, 8, 5), 5)]

    # The scale is to be the same at both limits, so the cone has the shape of the one that is true there.
    at_limits = pr.LambertConformalConic(lat1=south, lat2=north, lat0=south, lon0=lon0, ellipsoid=earth)
    n = at_limits.cone_constant
    k0 = 2 / (1 + at_limits.factors(np.degrees(np.arcsin(n)), lon0).scale)
    parallel = rule_of_thumb = side * (near + span / 7)
    for _ in range(4):
        slope = (np.sin(np.radians(parallel)) - n) * earth.meridian_radius(parallel) / earth.parallel_radius(parallel)
        parallel -= np.degrees(np.log(k0 * at_limits.factors(parallel, lon0).scale) / slope)
    northing = at_limits.forward(*town).northing
    text = """
        A simulated country reaches from the latitude `south` to the latitude `north`. It wants one map for all of it:
        Lambert's conformal conic on GRS80, with the worst error of scale, $|k - 1|$, as small as it can be. So the
        scale must be the same at both limits, and as far above 1 there as it is below 1 at its least. Southern
        latitudes are negative, and so is the constant of a southern cone.

        1. Find the cone constant $n$.
        2. Find that worst error.
        3. The law that defines the grid will name two standard parallels, on which $k = 1$. Find the one that is nearer
           to the equator. A seventh of the span in from the limit is only a first guess.
        4. The grid's origin is at the latitude `south` on the central meridian `lon0`, with no false northing. Find the
           northing of the `town`.
        """
    return Task(
        text,
        {
            "south": Given(south, "southern limit, degrees"),
            "north": Given(north, "northern limit, degrees"),
            "lon0": Given(lon0, "central meridian, degrees"),
            "town": Given(town, "latitude and longitude, degrees"),
        },
        {
            "cone_constant": Asked(
                "n",
                n,
                1e-6,
                mistakes={
                    "That is the sine of the middle latitude. Make the scale equal at the two limits.": (
                        np.sin(np.radians((south + north) / 2))
                    )
                },
            ),
            "worst": Asked(
                "the largest size of k − 1",
                float(1e6 * (k0 - 1)),
                0.5,
                "ppm",
                {"That cone is true at the limits. Enlarge it, to share the error out.": float(1e6 * (2 - 2 / k0))},
            ),
            "parallel": Asked(
                "the standard parallel nearer to the equator",
                float(parallel),
                0.001,
                "degrees",
                {"That is a seventh of the span in from the limit. Now solve k = 1.": rule_of_thumb},
            ),
            "northing": Asked(
                "the town's northing",
                float(k0 * northing),
                1,
                "m",
                {"That is on the cone that is true at the limits. Use the balanced one.": float(northing)},
            ),
        },
    )
