"""Problems on heights."""

from __future__ import annotations

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

MGAL = 1e-5


def _gravity(lat: float, height: float, bouguer: float) -> float:
    """What a gravimeter reads on ground with this Bouguer anomaly in mGal."""
    return round(float(gp.GRS80.normal_gravity(lat)) + (bouguer - 0.1967 * height) * MGAL, 6)


@problem("8a", "Two lakes and a border")
def two_lakes(dice: Dice) -> Task:
    lat, normal = dice.number(40, 50, 3), dice.number(900, 2000, 3)
    offset = dice.choice((-1, 1)) * dice.number(0.1, 0.5, 3)
    orthometric = round(normal - offset + dice.number(-0.6, 0.9, 3), 3)
    gravity = _gravity(lat + dice.number(-0.1, 0.1, 3), orthometric, dice.number(-190, -80, 1))

    first = gp.heights.geopotential_from_normal(normal, lat)
    second = gp.heights.geopotential_from_orthometric(orthometric, gravity)
    head = gp.heights.dynamic_height(second - first) + offset
    text = """
        Two simulated reservoirs lie on either side of a border, and a tunnel is to join them. Which way will the water
        run? The first country uses normal heights on GRS80, and gives its lake the height `normal`, at the latitude
        `lat`. The second uses Helmert's orthometric heights, with the usual density of 2670 kg/m³. It gives its lake
        the height `orthometric`, and has measured `gravity` at the water's edge.

        1. Find the geopotential number of each lake, counted from its own country's zero.
        2. The second country's zero lies `offset` above the first's, in dynamic height; a negative value means below.
           Find the second lake's dynamic height minus the first's, from one zero. If that is positive, the water
           runs to the first lake.
        """
    return Task(
        text,
        {
            "normal": Given(normal, "normal height of the first lake, m"),
            "lat": Given(lat, "its latitude, degrees"),
            "orthometric": Given(orthometric, "Helmert's height of the second lake, m"),
            "gravity": Given(gravity, "at the second lake, m/s²"),
            "offset": Given(offset, "the second zero above the first, m"),
        },
        {
            "number1": Asked(
                "C of the first lake",
                float(first),
                0.01,
                "m²/s²",
                {"Take normal gravity halfway up, not on the ellipsoid.": float(normal * gp.GRS80.normal_gravity(lat))},
            ),
            "number2": Asked(
                "C of the second lake",
                float(second),
                0.01,
                "m²/s²",
                {"Take the mean gravity along the plumb line, not that at the surface.": orthometric * gravity},
            ),
            "head": Asked(
                "the second lake's dynamic height minus the first's",
                float(head),
                0.002,
                "m",
                {
                    "The offset has the wrong sign. A higher zero makes a country's heights too small.": float(
                        head - 2 * offset
                    ),
                    "Heights of two systems cannot be subtracted. Use the geopotential numbers.": (
                        orthometric + offset - normal
                    ),
                },
            ),
        },
    )


@problem("8b", "A net up to the dam")
def net_up_to_the_dam(dice: Dice) -> Task:
    lat, sigma = dice.number(36, 50, 3), dice.number(0.4, 0.8, 2)
    heights = [dice.number(*limits, 3) for limits in ((200, 500), (900, 1200), (1700, 2100), (700, 1300))]
    anomalies = [dice.number(*limits, 1) for limits in ((-40, -20), (-45, -15), (-180, -140), (-120, -60))]
    gravity = [_gravity(lat, height, anomaly) for height, anomaly in zip(heights, anomalies, strict=True)]
    g = dict(zip("ABDE", gravity, strict=True))
    truth = dict(zip("ABDE", gp.heights.geopotential_from_normal(heights, lat).tolist(), strict=True))
    start = round(truth["A"], 3)
    lines: list[tuple[str, str, float, float]] = []
    for one, other in ("AB", "BD", "DA", "DE", "EA"):
        length = dice.number(15, 45, 1)
        rise = (truth[other] - truth[one]) / ((g[one] + g[other]) / 2) + dice.noise(sigma * length**0.5 / 1000)
        lines.append((one, other, round(rise, 4), length))

    gamma45 = float(gp.GRS80.normal_gravity(45))
    dynamic = [(one, other, rise * (g[one] + g[other]) / 2 / gamma45, 1000 * km) for one, other, rise, km in lines]
    net = gp.heights.adjust_levelling(dynamic, {"A": start / gamma45}, sigma / 1000)
    number = net.heights["D"] * gamma45
    raw, corrected = (1000 * sum(line[2] for line in net_lines[:3]) for net_lines in (lines, dynamic))
    text = r"""
        A simulated levelling net joins a bench mark A in the valley to a mark D on a dam, by way of the marks B and E.
        Each of the `lines` has its start, its end, its levelled rise and its length. No rise has been corrected. For
        gravity along a line, take the mean of `gravity` at its two ends. Use GRS80.

        1. Add up the rises round the loop A, B, D, A. What is the misclosure?
        2. Is the levelling to blame? Find the same misclosure after the dynamic corrections.
        3. A has the geopotential number `number_a`, without error. Adjust all five corrected lines by least squares,
           each with the weight of one over its length. Find the normal height of D, which is at the latitude `lat`.
        4. A line of $d$ kilometres has the standard deviation `sigma` times $\sqrt d$. Find that of D's adjusted
           height. Do not scale it by the variance factor.
        """
    return Task(
        text,
        {
            "lines": Given([list(line) for line in lines], "start, end, rise (m), length (km)"),
            "gravity": Given(gravity, "at A, B, D and E, m/s²"),
            "number_a": Given(start, "geopotential number of A, m²/s²"),
            "lat": Given(lat, "latitude of D, degrees"),
            "sigma": Given(sigma, "over one kilometre, mm"),
        },
        {
            "misclosure": Asked("sum of the rises round the loop", raw, 0.1, "mm"),
            "corrected": Asked(
                "that sum with the dynamic corrections",
                corrected,
                0.1,
                "mm",
                {"The corrections have the wrong sign. Add them to the rises.": 2 * raw - corrected},
            ),
            "height": Asked(
                "normal height of D",
                float(gp.heights.normal_height(number, lat)),
                0.001,
                "m",
                {
                    "That is the dynamic height. Go on by way of the geopotential number.": net.heights["D"],
                    "That is Helmert's height. A normal height takes normal gravity.": float(
                        gp.heights.orthometric_height(number, g["D"])
                    ),
                    "Take normal gravity halfway up, not on the ellipsoid.": float(
                        number / gp.GRS80.normal_gravity(lat)
                    ),
                },
            ),
            "sigma_height": Asked(
                "standard deviation of that height",
                1000 * net.sigma["D"],
                0.02,
                "mm",
                {"That is the direct line alone. The other routes help.": sigma * lines[2][3] ** 0.5},
            ),
        },
    )
