"""GNSS: a position from real signals."""

from __future__ import annotations

import math

import numpy as np
from numpy.linalg import norm

import geoprimer as gp
from geoprimer.assignments.bank.chapter09 import LAND
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

C, OMEGA_E, GM = 299_792_458, 7.292_115_146_7e-5, 3.986_005e14
# The Atlantic, Indian and Pacific Oceans, where the geoid is far enough from the ellipsoid to matter.
SEA = (41, 48, -35, -15), (-44, -38, 30, 60), (25, 38, -138, -126)


def _satellite(place: tuple[float, float, float], azimuth: float, elevation: float, radius: float) -> list[float]:
    """The point that is seen in this direction, and is so far from the Earth's centre."""
    x = np.array(gp.geodetic_to_ecef(*place, ellipsoid=gp.WGS84))
    e = np.array(gp.polar_to_enu(azimuth, 90 - elevation, 1)) @ gp.coordinates.enu_rotation(*place[:2])
    return (x + (np.sqrt((x @ e) ** 2 + radius**2 - x @ x) - x @ e) * e).round(2).tolist()


@problem("11a", "The time from one satellite")
def timing_receiver(dice: Dice) -> Task:
    box = dice.choice(LAND)
    lat, lon, height = place = dice.number(*box[:2], 6), dice.number(*box[2:], 6), dice.number(20, 1800, 2)
    a, e = dice.number(26_558e3, 26_562e3), dice.number(0.008, 0.02, 5)
    anomaly = round(dice.choice((0, 180)) + dice.number(30, 150, 2), 2)
    azimuth, E = dice.choice((0, 180)) + dice.number(65, 115, 2), math.radians(anomaly)
    satellite = _satellite(place, azimuth, dice.number(15, 55, 2), a * (1 - e * math.cos(E)))
    broadcast, tgd, tec = dice.number(-4e5, 4e5, 2), dice.number(-18, -4, 2), dice.number(15, 90, 1)

    x = np.array(gp.geodetic_to_ecef(*place, ellipsoid=gp.WGS84))
    unturned = float(norm(satellite - x))
    turned = gp.coordinates.frame_rotation("z", math.degrees(OMEGA_E * unturned / C)) @ satellite
    rho = float(norm(turned - x))
    sine = float(gp.coordinates.enu_rotation(lat, lon)[2] @ (turned - x)) / rho
    overhead = 2.3 * math.exp(-height / 8400) + 0.09 * math.exp(-height / 2000)
    troposphere, ionosphere = 1.001 * overhead / math.sqrt(0.002 + sine**2), 40.3e16 * tec / 1575.42e6**2
    relativity = -2e9 * math.sqrt(GM * a) / C**2 * e * math.sin(E)
    delay, ahead, metres = troposphere + ionosphere, broadcast + relativity - tgd, C / 1e9
    pseudorange = round(rho + delay + metres * (dice.number(-5e5, 5e5, 2) - ahead), 2)
    clock = (pseudorange - rho - delay) / metres + ahead
    return Task(
        r"""
            A radio observatory sets its clock by GPS. Its antenna stands on a known point, at `lat`, `lon` and `height`
            on WGS84, so one satellite is enough. But every 30 cm that it overlooks costs a nanosecond.

            It measures a simulated `pseudorange` with the C/A code on L1. `satellite` is the satellite's place when it
            sent the signal, in the Earth-fixed frame of *that* instant. The orbit has the semi-major axis `a` and the
            eccentricity `e`, and the eccentric anomaly is then `anomaly`. The polynomial of the broadcast clock has the
            value `broadcast`, and $T_{GD}$ is `tgd`. The electron content along the slant ray is `tec`.

            Follow the section "Seven corrections", and use its formula for the troposphere. Find the distance $\rho$
            that the signal travelled, the delay $I + T$, the satellite's whole $\delta^s$ for this signal, and the
            receiver's $\delta_r$. A clock that is ahead of GPS time counts as positive.
        """,
        {
            "lat": Given(lat, "latitude, degrees"),
            "lon": Given(lon, "longitude, degrees"),
            "height": Given(height, "above the ellipsoid, metres"),
            "pseudorange": Given(pseudorange, "metres"),
            "satellite": Given(satellite, "x, y, z, metres"),
            "a": Given(a, "semi-major axis, metres"),
            "e": Given(e, "eccentricity"),
            "anomaly": Given(anomaly, "eccentric anomaly, degrees"),
            "broadcast": Given(broadcast, "the clock's polynomial, nanoseconds"),
            "tgd": Given(tgd, "group delay, nanoseconds"),
            "tec": Given(tec, "along the ray, 10¹⁶ electrons per m²"),
        },
        {
            "rho": Asked(
                "distance that the signal travelled",
                rho,
                0.02,
                "m",
                {
                    "The Earth turns while the signal is on its way.": unturned,
                    "You turned the satellite the wrong way. It moves west.": 2 * unturned - rho,
                },
            ),
            "delay": Asked(
                "delay in the ionosphere and the troposphere together",
                delay,
                0.02,
                "m",
                {"That has the troposphere towards the zenith. The ray is slant.": overhead + ionosphere},
            ),
            "satellite_clock": Asked(
                "the satellite's clock, with relativity and the group delay",
                ahead,
                0.1,
                "ns",
                {
                    "Relativity is missing.": ahead - relativity,
                    "The group delay is subtracted from the clock.": ahead + 2 * tgd,
                },
            ),
            "receiver_clock": Asked(
                "the receiver's clock",
                clock,
                0.3,
                "ns",
                {"A satellite's clock that is ahead makes the pseudorange shorter.": clock - 2 * ahead},
            ),
        },
    )


@problem("11b", "Three satellites and the sea")
def three_satellites(dice: Dice) -> Task:
    box = dice.choice(SEA)
    rough_lat, rough_lon = dice.number(*box[:2], 2), dice.number(*box[2:], 2)
    true = rough_lat + dice.number(-0.02, 0.02, 7), rough_lon + dice.number(-0.02, 0.02, 7)
    above_sea, geoid = dice.number(10, 35, 1), round(float(gp.geoid_height(*true)), 1)
    height, b = above_sea + geoid, dice.number(-1e5, 1e5, 2)
    while True:  # until no satellite is farther from the equator than its inclination allows
        first = dice.number(0, 360)
        azimuths = first, first + dice.number(55, 130), first - dice.number(55, 130)
        elevations = dice.number(25, 35, 1), dice.number(50, 72, 1), dice.number(35, 60, 1)
        satellites = [_satellite((*true, height), *seen, 26_560e3) for seen in zip(azimuths, elevations, strict=True)]
        if all(abs(z) < 26_560e3 * math.sin(math.radians(55)) for _, _, z in satellites):
            break
    x = np.array(gp.geodetic_to_ecef(*true, height, ellipsoid=gp.WGS84))
    ranges = (norm(satellites - x, axis=1) + b).round(2).tolist()

    def locate(h: float) -> tuple[float, float, float, float]:
        lat, lon = true
        for _ in range(3):
            chords = np.column_stack(gp.ecef_to_enu(*np.transpose(satellites), lat, lon, h, ellipsoid=gp.WGS84))
            rho = norm(chords, axis=1)
            A = np.column_stack([-chords[:, :2] / rho[:, None], np.ones(3)])
            east, north, b = np.linalg.solve(A, ranges - rho)
            lat += math.degrees(north / gp.WGS84.meridian_radius(lat))
            lon += math.degrees(east / gp.WGS84.parallel_radius(lat))
        return lat, lon, 1e9 * float(b) / C, math.sqrt(np.trace(np.linalg.inv(A.T @ A)[:2, :2]))

    lat, lon, clock, hdop = locate(height)
    return Task(
        r"""
            A ship's receiver has been damaged in a storm, and tracks only three GPS satellites. That is one too few for
            three coordinates and a clock. But a ship knows its height: the antenna is `above_sea` over the water, which
            lies on the geoid, and the geoid is `geoid` above WGS84. The ship is within a few kilometres of `rough_lat`
            and `rough_lon`.

            The satellites are at the Earth-fixed `satellite_1`, `satellite_2` and `satellite_3`, and `ranges` has their
            simulated pseudoranges. All seven corrections have been made, the Earth's rotation too, so that
            $l = |\mathbf x^s - \mathbf x| + b$ holds as it stands.

            Hold the height, and leave three unknowns: east, north and the clock. What is the HDOP of that solution,
            with equal weights? Then find the receiver's clock, and the ship's latitude and longitude on WGS84.
        """,
        {
            **{f"satellite_{n}": Given(xyz, "x, y, z, metres") for n, xyz in enumerate(satellites, start=1)},
            "ranges": Given(ranges, "corrected, metres"),
            "above_sea": Given(above_sea, "the antenna above the water, metres"),
            "geoid": Given(geoid, "the geoid above the ellipsoid, metres"),
            "rough_lat": Given(rough_lat, "degrees"),
            "rough_lon": Given(rough_lon, "degrees"),
        },
        {
            "hdop": Asked("horizontal dilution of precision", hdop, 0.005),
            "clock": Asked(
                "the receiver's clock, positive if ahead",
                clock,
                0.5,
                "ns",
                {"The height above the ellipsoid includes the geoid's.": locate(above_sea)[2]},
            ),
            "lat": Asked("latitude", lat, 1e-6, "°"),
            "lon": Asked("longitude", lon, 1e-6, "°", period=360),
        },
    )
