"""Problems on Earth-centred coordinates and local frames."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer._arrays import Floats
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("3a", "A mast under the approach")
def mast_under_the_approach(dice: Dice) -> Task:
    runway = [dice.choice((-1, 1)) * dice.number(15, 55, 6), dice.number(-175, 175, 6), dice.number(50, 900, 2)]
    azimuth, slope = dice.number(0, 359.99, 2), dice.number(2.8, 3.5, 2)
    reach = dice.number(3000, 7000)
    east, north, _ = gp.polar_to_enu(azimuth + dice.choice((-1, 1)) * dice.number(0.5, 3, 3), 90, reach)
    up = reach * np.tan(np.radians(slope)) - dice.number(30, 120, 2)
    mast = np.round(gp.enu_to_ecef(east, north, up, *runway), 3).tolist()

    east, north, up = gp.ecef_to_enu(*mast, *runway)
    sin, cos = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    along, right = east * sin + north * cos, east * cos - north * sin
    path, height = along * np.tan(np.radians(slope)), gp.ecef_to_geodetic(*mast).height
    text = """
        Aircraft come down to a simulated runway along a straight line in space, which ends at the point `runway`. Seen
        from that point, the line has the `azimuth` and rises by the angle `slope` above the horizontal plane. A new
        mast stands on a hill near the line, and its top has the Earth-centred coordinates `mast`.

        Use GRS80. Work in the local frame of `runway`: "horizontal" and "up" mean those of that point.

        1. Find the ellipsoidal height of the mast's top.
        2. Stand at `runway` and face the `azimuth`. How far ahead is the top, and how far to your right? Both
           distances are horizontal, and one to the left is negative.
        3. An aircraft on the line is just as far ahead as the top. By how much is its $U$ greater than the top's?
        """
    return Task(
        text,
        {
            "runway": Given(runway, "lat, lon (degrees), ellipsoidal h (m)"),
            "azimuth": Given(azimuth, "clockwise from north, degrees"),
            "slope": Given(slope, "above the horizontal, degrees"),
            "mast": Given(mast, "x, y, z of the top, m"),
        },
        {
            "height": Asked(
                "ellipsoidal height of the top",
                float(height),
                0.01,
                "m",
                {"U is not a difference of heights: the ellipsoid curves away.": float(runway[2] + up)},
            ),
            "ahead": Asked(
                "distance ahead",
                float(along),
                0.01,
                "m",
                {
                    "That is the whole horizontal distance. Take its part along the azimuth.": float(
                        np.hypot(east, north)
                    )
                },
            ),
            "right": Asked("distance to the right", float(right), 0.01, "m"),
            "clearance": Asked(
                "the aircraft's U minus the top's",
                float(path - up),
                0.01,
                "m",
                {"Take the top's U, and not its height above the runway.": path - (height - runway[2])},
            ),
        },
    )


def _closest(stations: Floats, frames: Floats, angles: Floats) -> tuple[float, Floats]:
    """The range along the first sight to where it is nearest the second, and the point halfway between the two."""
    local = np.column_stack(gp.polar_to_enu(*angles.T, 1))
    one, other = np.einsum("nij,ni->nj", frames, local)
    ranges = np.linalg.lstsq(np.column_stack([one, -other]), stations[1] - stations[0], rcond=None)[0]
    return ranges[0], (stations[0] + ranges[0] * one + stations[1] + ranges[1] * other) / 2


@problem("3b", "A fireball on two cameras")
def fireball(dice: Dice) -> Task:
    first = [dice.choice((-1, 1)) * dice.number(20, 55, 5), dice.number(-170, 170, 5), dice.number(100, 900, 1)]
    heading, apart = dice.number(0, 359), dice.number(60_000, 110_000)
    lat, lon, _ = gp.ecef_to_geodetic(*gp.enu_to_ecef(*gp.polar_to_enu(heading, 90, apart), *first))
    second = [round(float(lat), 5), round(float(lon), 5), dice.number(100, 900, 1)]
    aside = heading + dice.choice((-1, 1)) * dice.number(35, 65, 1)
    east, north, _ = gp.polar_to_enu(aside, 90, apart * dice.number(0.6, 1, 3))
    truth = gp.enu_to_ecef(east, north, dice.number(22_000, 40_000), *first)
    sigma = dice.number(0.02, 0.08, 3)
    sights = []
    for camera in (first, second):
        azimuth, zenith, _ = gp.enu_to_polar(*gp.ecef_to_enu(*truth, *camera))
        sights.append(np.round([(azimuth + dice.noise(sigma)) % 360, zenith + dice.noise(sigma)], 3).tolist())

    places, angles = np.array([first, second]), np.array(sights)
    stations = np.column_stack(gp.geodetic_to_ecef(*places.T))
    frames = gp.coordinates.enu_rotation(places[:, 0], places[:, 1])
    distance, point = _closest(stations, frames, angles)
    end = gp.ecef_to_geodetic(*point)
    nudges = 0.001 * np.eye(4).reshape(4, 2, 2)
    moves = [_closest(stations, frames, angles + d)[1] - _closest(stations, frames, angles - d)[1] for d in nudges]
    slopes = np.array(moves) @ gp.coordinates.enu_rotation(end.lat, end.lon)[2] / 0.002
    text = """
        Two cameras record the point at which a simulated fireball goes dark. A meteorite may have fallen from there,
        and the searchers need that point's height to allow for the wind. Each camera gives an azimuth and a zenith
        angle in its own local frame, on GRS80. The angles are already corrected for the air and the plumb line.

        1. Find the straight distance between the cameras.
        2. The two lines of sight do not quite meet. The shortest link between them is at right angles to both, which
           gives two linear equations for the distances along them. How far from the first camera does the link leave
           that camera's line?
        3. Take the middle of that link for the fireball, and find its ellipsoidal height.
        4. Each of the four angles has the standard deviation `sigma`, and they are independent. The cameras' places
           have no error. Find the standard deviation of that height, by the law of propagation.
        """
    return Task(
        text,
        {
            "camera1": Given(first, "lat, lon (degrees), ellipsoidal h (m)"),
            "camera2": Given(second, "lat, lon (degrees), ellipsoidal h (m)"),
            "sight1": Given(sights[0], "azimuth and zenith angle, degrees"),
            "sight2": Given(sights[1], "azimuth and zenith angle, degrees"),
            "sigma": Given(sigma, "of each angle, degrees"),
        },
        {
            "baseline": Asked(
                "distance between the cameras", float(np.linalg.norm(np.diff(stations, axis=0))), 0.01, "m"
            ),
            "distance": Asked("distance along the first sight", float(distance), 0.1, "m"),
            "height": Asked(
                "ellipsoidal height of the fireball",
                float(end.height),
                0.1,
                "m",
                {
                    "U is not a difference of heights. Convert the point's x, y, z.": float(
                        first[2] + gp.ecef_to_enu(*point, *first).up
                    )
                },
            ),
            "sigma_height": Asked(
                "standard deviation of that height",
                sigma * float(np.linalg.norm(slopes)),
                0.2,
                "m",
                {"Add the four shares as variances, and then take the root.": sigma * np.abs(slopes).sum()},
            ),
        },
    )
