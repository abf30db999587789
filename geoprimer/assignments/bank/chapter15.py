"""Datum transformations."""

from __future__ import annotations

import math

import numpy as np

import geoprimer as gp
from geoprimer._arrays import Floats
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

# South, north, west and east, in degrees: the plains of Asia, North America and Australia, far from any coast.
LAND = (50, 55, 65, 80), (35, 50, -102, -96), (-28, -25, 122, 143)


@problem("15a", "A tie from one pillar")
def one_pillar(dice: Dice) -> Task:
    name = dice.choice(("Bessel 1841", "Clarke 1866", "International 1924"))
    old = gp.Ellipsoid.named(name)

    def shifted(point: list[float], t: Floats) -> list[float]:
        x, y, z = np.array(gp.geodetic_to_ecef(point[0], point[1], point[2], ellipsoid=old)) + t
        return [float(value) for value in gp.ecef_to_geodetic(x, y, z, ellipsoid=gp.WGS84)]

    while True:  # until adding the pillar's differences of latitude and longitude is metres wrong in both
        box = dice.choice(LAND)
        pillar = [dice.number(*box[:2], 6), dice.number(*box[2:], 6), dice.number(100, 900, 2)]
        well = [round(value + dice.choice((-1, 1)) * dice.number(1.5, 3, 6), 6) for value in pillar[:2]]
        well.append(dice.number(100, 900))
        # The old ellipsoid lies near the ground, as a classical datum's does.
        lat, lon = (round(value + dice.choice((-1, 1)) * dice.number(1e-3, 4e-3, 7), 7) for value in pillar[:2])
        measured = [lat, lon, round(pillar[2] + dice.number(-50, 50, 2), 2)]
        new = np.array(gp.geodetic_to_ecef(lat, lon, measured[2], ellipsoid=gp.WGS84))
        t = new - gp.geodetic_to_ecef(pillar[0], pillar[1], pillar[2], ellipsoid=old)
        found, copied = shifted(well, t), np.add(well, measured) - pillar
        unreshaped = np.linalg.norm(new - gp.geodetic_to_ecef(pillar[0], pillar[1], pillar[2], ellipsoid=gp.WGS84))
        if np.abs(copied - found)[:2].min() > 2e-5 and abs(np.linalg.norm(t) - unreshaped) > 2:
            break
    hint = "The translation is the same everywhere, but the changes of latitude and longitude are not."
    return Task(
        r"""
            A capped well lies buried, and must be found before a pipeline is dug past it. Its coordinates `well_old`
            are in an imaginary old datum that no catalogue lists. We know only its `ellipsoid`, that its axes are
            parallel to those of WGS84, and that its scale is right.

            One pillar of the old survey still stands, a few hundred kilometres away. It has the coordinates
            `pillar_old`, and a simulated GNSS survey gives `pillar_new` in WGS84. Every height is above its own datum's
            ellipsoid.

            Find the translation $\mathbf t$ from the old datum to WGS84, and give its length. What are the well's
            latitude and longitude in WGS84? The old plan also gives the geodetic azimuths of level lines from the well
            to some marks. What must be added to those azimuths, to bring them into WGS84?
        """,
        {
            "ellipsoid": Given(name, "a name for gp.Ellipsoid.named"),
            "pillar_old": Given(pillar, "lat, lon, h: degrees, metres"),
            "pillar_new": Given(measured, "lat, lon, h: degrees, metres"),
            "well_old": Given(well, "lat, lon, h: degrees, metres"),
        },
        {
            "length": Asked(
                "length of the translation",
                float(np.linalg.norm(t)),
                0.5,
                "m",
                {"The old coordinates belong on the old ellipsoid.": float(unreshaped)},
            ),
            "lat": Asked("the well's latitude in WGS84", found[0], 5e-6, "°", {hint: float(copied[0])}),
            "lon": Asked("its longitude", found[1], 5e-6, "°", {hint: float(copied[1])}, period=360),
            "turn": Asked(
                "azimuth in WGS84 less azimuth in the old datum",
                3600 * (found[1] - well[1]) * math.sin(math.radians(well[0])),
                0.02,
                "″",
                {"Only the part sin φ of the change of longitude turns the meridian.": 3600 * (found[1] - well[1])},
            ),
        },
    )


def _plane(points: Floats, shifts: Floats, at: Floats) -> float:
    return float(np.r_[1, at] @ np.linalg.lstsq(np.c_[np.ones(len(points)), points], shifts, rcond=None)[0])


def _plate(points: Floats, shifts: Floats, at: Floats) -> float:
    places = np.vstack([points, at]) / 100  # the unit makes no difference to the plate
    r = np.linalg.norm(places[:, None] - places[:-1], axis=-1)
    terms = np.c_[r**2 * np.log(np.where(r > 0, r, 1)), np.ones(len(places)), places]
    balance = np.c_[terms[:-1, -3:].T, np.zeros((3, 3))]
    return float(terms[-1] @ np.linalg.solve(np.r_[terms[:-1], balance], np.r_[shifts, 0, 0, 0]))


@problem("15b", "A plane or a plate?")
def plane_or_plate(dice: Dice) -> Task:
    while True:  # until the two surfaces differ at the mark
        cells = [(east, north) for east in (20, 60, 100) for north in (20, 60, 100)]
        points = np.array([[middle + dice.number(-14, 14) for middle in cell] for cell in cells])
        mark = np.array([dice.choice((40, 80)) + dice.number(-4, 4, 1) for _ in range(2)])
        u, v = (points.T - 60) / 50
        field = np.dot([dice.number(-0.9, 0.9, 3) for _ in range(6)], [u**0, u, v, u * u, u * v, v * v])
        shifts = (field + [dice.noise(0.03) for _ in cells]).round(2)
        plane, plate = _plane(points, shifts, mark), _plate(points, shifts, mark)
        if abs(plane - plate) > 0.02:
            break
    left_out = [
        math.hypot(*(fit(np.delete(points, n, 0), np.delete(shifts, n), points[n]) - shifts[n] for n in range(9))) / 3
        for fit in (_plane, _plate)
    ]
    residuals = math.hypot(*(_plane(points, shifts, points[n]) - shifts[n] for n in range(9))) / 3
    return Task(
        r"""
            Two neighbours dispute a boundary that runs north and south, and was surveyed in an old, bent network. Seven
            parameters have been applied already. At nine simulated common points, with the map coordinates `x` and `y`,
            the eastings still need the corrections `shifts`. What does the boundary stone at `mark` need?

            One surveyor fits a plane, $c_0 + c_1x + c_2y$, by least squares with equal weights. The other passes a
            thin-plate spline through all nine, as in the section "Minimum curvature", with no smoothing. Both work in
            the plane of the map. Find the correction that each gives to the stone.

            Then judge them. Leave out each common point in turn, fit to the other eight, and predict its shift. Give
            the root mean square of the nine errors, for each method.
        """,
        {
            "x": Given(points[:, 0].astype(int).tolist(), "east, km"),
            "y": Given(points[:, 1].astype(int).tolist(), "north, km"),
            "shifts": Given(shifts.tolist(), "metres"),
            "mark": Given(mark.tolist(), "x and y of the stone, km"),
        },
        {
            "by_plane": Asked("the stone's correction by the plane", plane, 0.001, "m"),
            "by_plate": Asked("the stone's correction by the plate", plate, 0.001, "m"),
            "rms_plane": Asked(
                "rms error of the plane at points left out",
                left_out[0],
                0.001,
                "m",
                {"Those are the residuals of one fit. Each point must be predicted without its own help.": residuals},
            ),
            "rms_plate": Asked("rms error of the plate at points left out", left_out[1], 0.001, "m"),
        },
    )
