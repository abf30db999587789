"""Problems on the gravity field and the geoid."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer._arrays import Floats
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

R, GAMMA, MGAL = 6_371_000, 9.798, 1e-5


@problem("7a", "The geoid from the stars")
def geoid_from_the_stars(dice: Dice) -> Task:
    lats = [dice.number(30, 58, 6)]
    for _ in range(5):
        lats.append(round(lats[-1] + dice.number(0.04, 0.07, 6), 6))
    sizes = (-1, -1.6, -1, 0.5, 0.8, 0.4)
    size = dice.number(2, 4.5, 2)
    stars = [round(lat + size * s * dice.number(0.8, 1.2, 2) / 3600, 6) for lat, s in zip(lats, sizes, strict=True)]

    xi, steps = np.radians(np.subtract(stars, lats)), R * np.radians(np.diff(lats))
    N = np.append(0, np.cumsum(-steps * (xi[:-1] + xi[1:]) / 2))
    to_top = steps[2] * xi[2] / (xi[2] - xi[3])
    text = r"""
        A canal is to run north across a plain, and will be set out with satellite receivers. But dense rock lies
        below, and the water will follow the geoid over it. So six simulated stations along the canal's meridian have
        had their latitude found twice: `lats` are the geodetic ones, and `stars` those from the stars. Both are listed
        from south to north.

        Take the stations to be on the geoid, and distances to be on a sphere of $R$ = 6371 km. Let the deflection
        $\xi$ change linearly from each station to the next.

        1. Find $\xi$ at the first station. It is positive if the true zenith lies north of the ellipsoid's normal.
        2. By how much is the geoid's height $N$ greater at the last station than at the first?
        3. The geoid has a hump, whose top lies between two stations. By how much is $N$ greater there than at the
           first station?
        """
    return Task(
        text,
        {"lats": Given(lats, "geodetic, degrees"), "stars": Given(stars, "from the stars, degrees")},
        {
            "xi": Asked("ξ at the first station", float(3600 * np.degrees(xi[0])), 0.02, "seconds of arc"),
            "rise": Asked(
                "N at the last station, minus N at the first",
                float(1000 * N[-1]),
                1,
                "mm",
                {"Take the mean of ξ at the two ends of each section.": -1000 * steps @ xi[:-1]},
            ),
            "hump": Asked(
                "N at the top, minus N at the first station",
                float(1000 * (N[2] - to_top * xi[2] / 2)),
                1,
                "mm",
                {"That is the highest station. The top is where ξ passes through zero.": 1000 * N.max()},
            ),
        },
    )


def _rings(edges: Floats) -> tuple[Floats, Floats]:
    """The integrals of S sin ψ and of S′ sin ψ across each ring, for edges in radians. The second is done by parts."""
    places, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(edges) / 2
    psi = edges[:-1, np.newaxis] + np.outer(half, places + 1)
    S = gp.gravity.stokes_function(np.degrees(psi))
    ends = np.diff(gp.gravity.stokes_function(np.degrees(edges)) * np.sin(edges))
    return half * ((S * np.sin(psi)) @ weights), ends - half * ((S * np.cos(psi)) @ weights)


@problem("7b", "Stokes's integral, ring by ring")
def ring_by_ring(dice: Dice) -> Task:
    radii = [dice.number(2, 3.5, 1), dice.number(10, 20), dice.number(40, 70), dice.number(130, 220)]
    sign, lean = dice.choice((-1, 1)), dice.choice((-1, 1))
    disc, model = sign * dice.number(10, 40, 1), dice.number(-45, 55, 3)
    means = np.array([sign * dice.number(size / 3, size, 1) for size in (30, 18, 9)])
    halves = np.array([lean * dice.number(size / 4, size, 1) for size in (12, 9, 6)])
    north, south = (means + halves).round(1), (means - halves).round(1)

    edges, means = 1000 * np.array(radii) / R, MGAL * (north + south) / 2
    weights, slopes = _rings(edges)
    inner = R * edges[0] / GAMMA * disc * MGAL
    rings, flat = R / GAMMA * means @ weights / 2, R / GAMMA * means @ np.diff(edges)
    leans = 3600 * np.degrees(MGAL * (north - south) / (2 * np.pi * GAMMA))  # cos α sums to ±2 over a half
    xi, flat_xi = leans @ slopes, -2 * leans @ np.diff(np.log(edges))
    text = r"""
        An observatory needs the geoid and the plumb line at its site, better than a global model gives them. So the
        model's anomalies have been removed from a simulated gravity survey, and what remains has been averaged.

        Around the site lies a disc, out to the first of the `radii`, with the anomaly `disc`. Three rings follow, each
        from one radius to the next. The line from east to west through the site cuts each ring into two halves, with
        the anomalies `north` and `south`, innermost first. Take the anomaly as constant in each of these seven parts,
        and as zero beyond. The radii are along a sphere of $R$ = 6371 km, and $\gamma$ = 9.798 m/s².

        1. What does the disc add to the geoid's height? Use the formula of the inner zone.
        2. What do the three rings add together? Take the closed form of $S(\psi)$, and integrate numerically across
           each ring.
        3. The global model has the geoid height `model` at the site. Find the geoid height by remove and restore.
        4. What do these anomalies add to the deflection $\xi$, by the integral of Vening Meinesz? It is positive if
           they turn the zenith to the north. Take $dS/d\psi$ from the closed form too, by differences if you like:
           $-2/\psi^2$ is too rough for the outer rings.
        """
    return Task(
        text,
        {
            "radii": Given(radii, "from the site, km"),
            "disc": Given(disc, "anomaly of the disc, mGal"),
            "north": Given(north.tolist(), "anomalies of the northern halves, mGal"),
            "south": Given(south.tolist(), "anomalies of the southern halves, mGal"),
            "model": Given(model, "geoid height of the global model, m"),
        },
        {
            "from_disc": Asked("the disc's share of N", float(inner), 0.001, "m"),
            "from_rings": Asked(
                "the rings' share of N",
                float(rings),
                0.002,
                "m",
                {
                    "S is 2/ψ only very near the site. Use its closed form.": flat,
                    "A ring's share of the sphere is sin ψ dψ / 2, and each half has half of that.": 2 * rings,
                },
            ),
            "geoid": Asked(
                "N at the site",
                float(model + inner + rings),
                0.003,
                "m",
                {"The disc counts too.": model + rings},
            ),
            "xi": Asked(
                "the anomalies' share of ξ",
                float(xi),
                0.01,
                "seconds of arc",
                {
                    "Over half a ring, cos α has the mean 2/π, not 1.": xi * np.pi / 2,
                    "dS/dψ is −2/ψ² only very near the site. Differentiate the closed form.": flat_xi,
                },
            ),
        },
    )
