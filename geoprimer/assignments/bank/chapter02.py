"""Problems on the geometry of the ellipsoid."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("2a", "A licence for two")
def licence_for_two(dice: Dice) -> Task:
    south, west = dice.number(25, 62, 4), dice.number(-170, 170, 4)
    width, length, share = 1000 * dice.number(80, 250), 1000 * dice.number(150, 300), dice.whole(30, 70)

    earth = gp.GRS80
    east = west + np.degrees(width / earth.parallel_radius(south))
    north = earth.latitude_from_meridian_arc(earth.meridian_arc(south) + length)
    wanted = share / 100 * earth.zone_area(south, north)
    border = by_degrees = south + share / 100 * (north - south)
    for _ in range(3):
        slope = 2 * np.pi * earth.parallel_radius(border) * earth.meridian_radius(border)
        border += np.degrees((wanted - earth.zone_area(south, border)) / slope)
    text = """
        A simulated licence to prospect covers a block between two meridians and two parallels, on the surface of
        GRS80. Its south-western corner is at `lat`, `lon`. Its southern side runs east along the parallel for `width`,
        and its western side runs north along the meridian for `length`. The register wants degrees, with north and
        east positive.

        1. Find the longitude of the eastern side.
        2. Find the latitude of the northern side.
        3. Two partners divide the block along a parallel. The southern one has paid for `share` per cent of its
           area. At which latitude does their border run?
        """
    return Task(
        text,
        {
            "lat": Given(south, "geodetic latitude of the corner, degrees"),
            "lon": Given(west, "its longitude, degrees"),
            "width": Given(width, "southern side, m"),
            "length": Given(length, "western side, m"),
            "share": Given(share, "southern part of the area, per cent"),
        },
        {
            "lon_east": Asked(
                "longitude of the eastern side",
                float(east),
                1e-5,
                "degrees",
                {
                    "A parallel has the radius N cos φ, not N.": float(
                        west + np.degrees(width / earth.prime_vertical_radius(south))
                    ),
                    "M belongs to the north. Towards the east, use N.": (
                        west + np.degrees(width / earth.meridian_radius(south) / np.cos(np.radians(south)))
                    ),
                },
                period=360,
            ),
            "lat_north": Asked(
                "latitude of the northern side",
                float(north),
                1e-5,
                "degrees",
                {
                    "M grows along the way. Invert the meridian arc.": float(
                        south + np.degrees(length / earth.meridian_radius(south))
                    )
                },
            ),
            "lat_border": Asked(
                "latitude of the border",
                float(border),
                1e-5,
                "degrees",
                {"That shares out the degrees. The block narrows to the north: share out its area.": float(by_degrees)},
            ),
        },
    )


def _radii(azimuths: list[float], lengths: list[float], angles: list[float]) -> tuple[float, float]:
    """M and N from two arcs, by Euler's formula."""
    alpha = np.radians(azimuths)
    shares = np.column_stack([np.cos(alpha) ** 2, np.sin(alpha) ** 2])
    M, N = 1 / np.linalg.solve(shares, np.radians(angles) / 3600 / lengths)
    return M, N


def _inverse_flattening(lat: float, M: float, N: float) -> float:
    second_e2 = (N / M - 1) / np.cos(np.radians(lat)) ** 2
    return 1 / (1 - 1 / np.sqrt(1 + second_e2))


@problem("2b", "An ellipsoid from one place")
def ellipsoid_from_one_place(dice: Dice) -> Task:
    lat = dice.number(10, 48, 2)
    azimuths = [dice.number(8, 28, 1), dice.number(100, 120, 1)]
    lengths = [dice.number(120_000, 260_000, 1) for _ in azimuths]
    angles = [
        round(float(3600 * np.degrees(s / gp.GRS80.normal_section_radius(lat, alpha))) + dice.number(-0.8, 0.8, 3), 2)
        for alpha, s in zip(azimuths, lengths, strict=True)
    ]

    M, N = _radii(azimuths, lengths, angles)
    inverse_flattening = _inverse_flattening(lat, M, N)
    spoilt = _inverse_flattening(lat, *_radii(azimuths, lengths, [angles[0] + 1, angles[1]]))
    first, second = (s / np.radians(angle / 3600) for s, angle in zip(lengths, angles, strict=True))
    text = """
        A small country wants an ellipsoid of its own, and cannot send expeditions to Peru and Lapland. So it measures
        two arcs that cross at their middles, at the latitude `lat`. For each, the simulated survey gives the azimuth
        there, the length at sea level, and the angle between the verticals at its two ends. Treat each arc as part of
        a circle, whose radius is the ellipsoid's radius of curvature at the crossing, in that azimuth.

        1. Find the radius of the first arc.
        2. Neither arc runs along the meridian. Find the meridian radius $M$ at the crossing from both together.
        3. Find $1/f$ of the ellipsoid that fits both arcs exactly. Do not expect that of GRS80.
        4. Can the country trust it? Suppose that the first angle had been read 1″ greater. By how much would $1/f$
           change? Give the new value minus the old.
        """
    return Task(
        text,
        {
            "lat": Given(lat, "geodetic latitude of the crossing, degrees"),
            "azimuths": Given(azimuths, "clockwise from north, degrees"),
            "lengths": Given(lengths, "of the two arcs, m"),
            "angles": Given(angles, "between the verticals, seconds of arc"),
        },
        {
            "radius": Asked("radius of the first arc", float(first), 1, "m"),
            "meridian_radius": Asked(
                "M at the crossing",
                float(M),
                1,
                "m",
                {"That is the first arc's radius. Solve Euler's formula for M.": first},
            ),
            "inverse_flattening": Asked(
                "1/f",
                float(inverse_flattening),
                0.1,
                mistakes={
                    "The two arcs' radii are not M and N. Solve Euler's formula for those.": (
                        _inverse_flattening(lat, first, second)
                    )
                },
            ),
            "change": Asked("change of 1/f", float(spoilt - inverse_flattening), 0.02),
        },
    )
