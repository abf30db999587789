"""Problems on GRS80 and normal gravity."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

MGAL = 1e-5


@problem("1a", "Gravity on a plateau")
def gravity_on_a_plateau(dice: Dice) -> Task:
    lat, height = dice.number(30, 42, 4), dice.number(3200, 4800, 1)
    geoid = dice.choice((-1, 1)) * dice.number(15, 50, 1)
    normal = gp.GRS80.normal_gravity(lat, height + geoid)
    gravity = round(float(normal) + dice.number(-60, 120, 2) * MGAL, 7)
    budget = dice.number(0.05, 0.3, 3)

    surface, air = gp.GRS80.normal_gravity(lat), gp.gravity.atmospheric_correction(height)
    disturbance = (gravity + air - normal) / MGAL
    per_degree = (gp.GRS80.normal_gravity(lat + 0.005) - gp.GRS80.normal_gravity(lat - 0.005)) / 0.01 / MGAL
    text = """
        A survey for ore begins with a simulated measurement of `gravity` on a high plateau. It says nothing about the
        rock until normal gravity has been subtracted. Use GRS80.

        1. Find normal gravity on the ellipsoid at the latitude `lat`.
        2. The map gives the station's `height` above sea level, and sea level there is `geoid` above the ellipsoid.
           Find the gravity disturbance: the measurement with its atmospheric correction, minus normal gravity at the
           station itself. The constant free-air gradient is not good enough at this height.
        3. The other stations will be placed from a map. How far north or south may one be misplaced, before normal
           gravity on the ellipsoid is wrong by `budget`? Take a degree of latitude as 111 km.
        """
    return Task(
        text,
        {
            "lat": Given(lat, "geodetic latitude, degrees"),
            "height": Given(height, "above sea level, m"),
            "geoid": Given(geoid, "sea level above the ellipsoid, m"),
            "gravity": Given(gravity, "as measured, m/s²"),
            "budget": Given(budget, "error allowed, mGal"),
        },
        {
            "normal": Asked(
                "normal gravity on the ellipsoid",
                float(surface / MGAL),
                0.1,
                "mGal",
                {"That is WGS84's gravity. Use GRS80's.": float(gp.WGS84.normal_gravity(lat) / MGAL)},
            ),
            "disturbance": Asked(
                "the gravity disturbance",
                float(disturbance),
                0.15,
                "mGal",
                {
                    "That is the anomaly. A disturbance takes the height above the ellipsoid.": float(
                        (gravity + air - gp.GRS80.normal_gravity(lat, height)) / MGAL
                    ),
                    "Add the atmospheric correction to the measurement.": float(disturbance - air / MGAL),
                },
            ),
            "misplacement": Asked(
                "the distance allowed, as a positive number", float(111_000 * budget / per_degree), 2, "m"
            ),
        },
    )


def _through(a: float, omega: float, lat: float, equator: float, north: float, f: float) -> gp.LevelEllipsoid:
    """The level ellipsoid with these two gravities. The first-order theory corrects each guess, starting from f."""
    gm = equator * a**2
    for _ in range(14):
        planet = gp.LevelEllipsoid(a, 1 / f, gm=gm, omega=omega)
        gm += (equator - planet.equatorial_gravity) * a * planet.b
        planet = gp.LevelEllipsoid(a, 1 / f, gm=gm, omega=omega)
        step = (planet.normal_gravity(lat) / planet.equatorial_gravity - north / equator) / np.sin(np.radians(lat)) ** 2
        f, gm = f + step, gm * (1 - step)
    return planet


@problem("1b", "A planet weighed by two landers")
def two_landers(dice: Dice) -> Task:
    a, lat = 1000 * dice.number(3000, 7000), dice.number(62, 80, 2)
    gm = 6.674e-11 * dice.number(3800, 5600) * 4 / 3 * np.pi * a**3
    m = dice.number(0.01, 0.025, 5)
    period = float(round(2 * np.pi * np.sqrt(a**3 / (m * gm))))
    omega = 2 * np.pi / period
    truth = gp.LevelEllipsoid(a, 1 / (m * dice.number(0.8, 1.1, 3)), gm=gm, omega=omega)
    equator, north = round(truth.equatorial_gravity, 6), round(float(truth.normal_gravity(lat)), 6)

    gravity_flattening = (north / equator - 1) / np.sin(np.radians(lat)) ** 2
    rough = 2.5 * omega**2 * a / equator - gravity_flattening
    planet = _through(a, omega, lat, equator, north, rough)
    text = r"""
        Two landers stand on a simulated planet, one on its equator and one at the geodetic latitude `lat`. Each
        measures gravity. The planet's surface is a level ellipsoid with the equatorial radius `a`, and it turns once
        in `period` against the stars. It has no air. An orbiter is to follow, and its planners need $GM$ and $J_2$.

        1. Estimate $1/f$ from Clairaut's theorem. Take $\gamma = \gamma_e\,(1 + f^*\sin^2\varphi)$ and
           $m = \omega^2a/\gamma_e$.
        2. This planet spins too fast for a first-order theory. Find the level ellipsoid whose exact normal gravity
           matches both measurements, and give its $1/f$, its $GM$ and its $J_2$. Start from the estimate, and
           correct $f$ and $GM$ until both fit. `gp.LevelEllipsoid.from_inverse_flattening` makes a trial planet.
        """
    return Task(
        text,
        {
            "a": Given(a, "radius of the equator, m"),
            "period": Given(period, "one turn against the stars, s"),
            "lat": Given(lat, "latitude of the second lander, degrees"),
            "gravity1": Given(equator, "on the equator, m/s²"),
            "gravity2": Given(north, "at the second lander, m/s²"),
        },
        {
            "estimate": Asked("1/f by Clairaut's theorem", float(1 / rough), 0.01),
            "inverse_flattening": Asked(
                "1/f by the exact theory",
                planet.inverse_flattening,
                0.01,
                mistakes={"That is the estimate. Now match the exact formulas.": 1 / rough},
            ),
            "gm": Asked(
                "GM",
                planet.gm / 1e9,
                1,
                "km³/s²",
                {"That is for a sphere at rest. Allow for the spin and the flattening.": equator * a**2 / 1e9},
            ),
            "j2": Asked(
                "J₂, not normalised",
                planet.j2,
                1e-6,
                mistakes={"That is the size of the normalised C₂₀. J₂ is √5 times as large.": planet.j2 / 5**0.5},
            ),
        },
    )
