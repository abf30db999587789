"""Orbits."""

from __future__ import annotations

import math

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("10a", "When to fire the engine")
def transfer_orbit(dice: Dice) -> Task:
    gm = gp.GRS80.gm
    near, far, E = dice.number(6700e3, 7400e3), dice.number(18_000e3, 42_000e3), dice.number(0.7, 2.2, 4)
    a, e = (near + far) / 2, (far - near) / (far + near)
    r = float(round(a * (1 - e * math.cos(E))))
    speed = round(math.sqrt(gm * (2 / r - 1 / a)), 2)
    climb = round(dice.choice((-1, 1)) * math.sqrt(gm * a) * e * math.sin(E) / r, 2)

    a = 1 / (2 / r - speed**2 / gm)
    e_cos, e_sin = 1 - r / a, r * climb / math.sqrt(gm * a)
    e, E = math.hypot(e_cos, e_sin), math.atan2(e_sin, e_cos)
    n, apogee = math.sqrt(gm / a**3), a * (1 + e)
    circular, wait = math.sqrt(gm / apogee), (math.pi - E + e_sin) / n
    hints = {"E does not grow evenly with time. The mean anomaly does.": (math.pi - E) / n}
    if climb < 0:
        hints["The satellite is falling: it must pass the perigee first."] = 2 * math.pi / n - wait
    return Task(
        r"""
            A rocket has left a satellite on a long ellipse. The satellite's own engine is to make the orbit a circle,
            by one short push along the path at the next apogee. The controllers need to know when, and how hard.

            Simulated tracking gives the satellite's distance `r` from the Earth's centre, its `speed` in the inertial
            frame, and the rate `climb` at which `r` grows. A negative rate means that it is falling. Take the Earth as
            a point mass, with $GM = 3.986\,005 \times 10^{14}$ m³/s².

            Find the period and the apogee of the present orbit, the speed that the push must add, and the time until
            it is due.
        """,
        {
            "r": Given(r, "from the Earth's centre, metres"),
            "speed": Given(speed, "inertial speed, m/s"),
            "climb": Given(climb, "rate of r, m/s"),
        },
        {
            "period": Asked("period of the ellipse", 2 * math.pi / n, 1, "s"),
            "apogee": Asked(
                "distance of the apogee from the Earth's centre",
                apogee / 1000,
                0.1,
                "km",
                {"Only the part of the velocity across r counts in h.": a * (1 + abs(e_cos)) / 1000},
            ),
            "push": Asked(
                "speed to be added",
                circular * (1 - math.sqrt(1 - e)),
                0.1,
                "m/s",
                {"That is the speed on the circle. The satellite has a part of it already.": circular},
            ),
            "wait": Asked("time until the next apogee", wait, 1, "s", hints),
        },
    )


@problem("10b", "A spare drifts into place")
def drifting_spare(dice: Dice) -> Task:
    a, e, a_fleet = dice.number(7100, 7300, 1), dice.number(0.04, 0.06, 4), dice.number(7700, 8000, 1)
    inclination, perigee = dice.number(35, 55, 2), dice.number(0, 359.9, 1)
    node, gap = dice.number(0, 359.9, 1), dice.number(60, 150, 1)

    def daily(a: float, e: float) -> tuple[float, float]:
        rates = gp.orbits.secular_rates(1000 * a, e, inclination)
        return 86_400 * float(rates.node), 86_400 * float(rates.perigee)

    (drift, swing), (fleet, _), (round_drift, _) = daily(a, e), daily(a_fleet, 0), daily(a, 0)
    wait = gap / (fleet - drift)
    deadline = round(wait * dice.number(0.7, 0.85, 2))
    sin_lat = math.sin(math.radians(inclination)) * math.sin(math.radians(perigee + swing * wait))
    return Task(
        r"""
            A satellite of an imaginary fleet has failed. A spare waits on a lower orbit with the same `inclination`,
            but in another plane. Turning a plane by rocket takes too much fuel, so the Earth's bulge must do it.

            Today the spare has the mean elements `a`, `e`, `node` and `perigee`. The failed satellite is on a circle of
            the radius `a_fleet`, whose ascending node is at `node_fleet` today. Use the secular rates of the section
            "The bulge turns the plane", with GRS80's $GM$, $a_e$ and $J_2$, and days of 86 400 s.

            How fast does the spare's node drift? After how many days do the two planes first coincide? Over what
            geocentric latitude is the spare's perigee at that moment?

            The owners want the planes to coincide sooner, after just `deadline` days. Suppose that the spare moves
            today to a circle in its present plane, still below the fleet. What radius must that circle have?
        """,
        {
            "inclination": Given(inclination, "of both orbits, degrees"),
            "a": Given(a, "the spare's semi-major axis, km"),
            "e": Given(e, "its eccentricity"),
            "node": Given(node, "right ascension of its ascending node, degrees"),
            "perigee": Given(perigee, "its argument of perigee, degrees"),
            "a_fleet": Given(a_fleet, "radius of the failed satellite's orbit, km"),
            "node_fleet": Given(round((node - gap) % 360, 1), "right ascension of its ascending node, degrees"),
            "deadline": Given(deadline, "days"),
        },
        {
            "drift": Asked(
                "drift of the spare's node, positive to the east",
                drift,
                0.001,
                "°/day",
                {"For an ellipse, K has p = a(1 − e²) in place of a.": round_drift},
            ),
            "wait": Asked(
                "time until the planes coincide",
                wait,
                0.05,
                "days",
                {"The other plane drifts too.": -gap / drift},
            ),
            "perigee_lat": Asked("geocentric latitude of the perigee then", math.degrees(math.asin(sin_lat)), 0.1, "°"),
            "radius": Asked(
                "radius of the circle that meets the deadline",
                a_fleet * (fleet / (fleet - gap / deadline)) ** (2 / 7),
                0.1,
                "km",
                {"The mean motion in K changes with a too.": a_fleet * (fleet / (fleet - gap / deadline)) ** (1 / 2)},
            ),
        },
    )
