"""Three-dimensional geodesy."""

from __future__ import annotations

import math

import numpy as np
from numpy.linalg import inv

import geoprimer as gp
from geoprimer._arrays import Floats
from geoprimer.angles.circle import ARCSECOND
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

R = 6_371_000
# South, north, west and east, in degrees: the Alps, and the mountains of British Columbia and New Zealand.
MOUNTAINS = (46.2, 47.2, 8, 13), (49.5, 52, -120, -117), (-45, -44.3, 168.8, 170)


@problem("17a", "Calibrating the air")
def calibrated_sight(dice: Dice) -> Task:
    size, towards = dice.number(10, 22, 2), dice.number(0, 360, 1)
    xi, eta = (round(size * part(math.radians(towards)), 1) for part in (math.cos, math.sin))
    height, instrument, target = dice.number(300, 1200, 3), dice.number(1.4, 1.7, 3), dice.number(1.9, 2.4, 3)
    # Neither sight is at right angles to the deflection, which would hide it.
    azimuths = [round((towards + dice.choice((0, 180)) + dice.number(-55, 55, 1)) % 360, 1) for _ in range(2)]
    known, spring = ([A, dice.number(85, 89, 5), dice.number(3500, 5500, 3)] for A in azimuths)

    def terms(A: float, zeta: float, s: float) -> tuple[float, float, float]:
        """The height without the two small terms, the curvature S²/2R, and the deflection's Sε."""
        S, lean = s * math.sin(math.radians(zeta)), xi * math.cos(math.radians(A)) + eta * math.sin(math.radians(A))
        return height + s * math.cos(math.radians(zeta)) + instrument - target, S**2 / (2 * R), S * lean * ARCSECOND

    plain, curvature, tipped = terms(*known)
    true = 0.13 + dice.choice((-1, 1)) * dice.number(0.03, 0.22, 3)
    known_height = round(plain + (1 - true) * curvature - tipped, 3)
    k = 1 - (known_height - plain + tipped) / curvature
    untipped = k + tipped / curvature
    plain, curvature, tipped = terms(*spring)
    found = plain + (1 - k) * curvature - tipped
    return Task(
        r"""
            A village wants to pipe water from a spring across the valley, and needs to know the fall. The spring can be
            sighted from one end only, so the refraction must come from elsewhere. From a mark at the ellipsoidal
            `height`, a total station also sights a pillar whose ellipsoidal height is `pillar_height`.

            The simulated sights `to_pillar` and `to_spring` each hold an azimuth, the zenith angle as seen, and the
            slope distance. The instrument stands `i` above its mark, and both targets `t` above theirs. The deflection
            of the vertical is `xi` and `eta` all over the valley, and both rays have the same coefficient $k$. Take the
            ellipsoid as a sphere of $R$ = 6371 km, and use the section "Refraction".

            Find $k$ from the pillar, and then the spring's ellipsoidal height. Water follows the geoid: what rise would
            a level find from the instrument's mark to the spring? For that, see the section "The observation
            equations".
        """,
        {
            "height": Given(height, "of the instrument's mark, metres"),
            "pillar_height": Given(known_height, "metres"),
            "to_pillar": Given(known, "A, ζ, s: degrees, metres"),
            "to_spring": Given(spring, "A, ζ, s: degrees, metres"),
            "i": Given(instrument, "height of the instrument, metres"),
            "t": Given(target, "height of each target, metres"),
            "xi": Given(xi, "the zenith's lean to the north, seconds of arc"),
            "eta": Given(eta, "the zenith's lean to the east, seconds of arc"),
        },
        {
            "k": Asked(
                "coefficient of refraction",
                k,
                0.002,
                "",
                {"The plumb line leans, and you have blamed the air for it.": untipped},
            ),
            "spring_height": Asked(
                "the spring's ellipsoidal height",
                found,
                0.005,
                "m",
                {
                    "Use the k that you found, and not 0.13.": found + (k - 0.13) * curvature,
                    "The deflection tips this sight too.": found + tipped,
                },
            ),
            "rise": Asked(
                "levelled rise from the mark to the spring",
                found - height + tipped,
                0.005,
                "m",
                {"That is the rise above the ellipsoid. The geoid slopes.": found - height},
            ),
        },
    )


@problem("17b", "A sight and a receiver disagree")
def sliding_slope(dice: Dice) -> Task:
    box = dice.choice(MOUNTAINS)
    lat, lon, height = dice.number(*box[:2], 6), dice.number(*box[2:], 6), dice.number(400, 1200, 3)
    A, zeta, s = dice.number(1, 359, 5), dice.number(62, 78, 5), dice.number(1200, 2400, 4)
    size, towards = dice.number(8, 20, 2), math.radians(A + dice.choice((0, 180)) + dice.number(-55, 55))
    xi, eta = round(size * math.cos(towards), 1), round(size * math.sin(towards), 1)
    i, k = dice.number(0.2, 0.4, 3), dice.number(0.1, 0.2, 2)
    sigmas = [dice.number(1.5, 3, 1), dice.number(0.7, 1.6, 1), dice.number(1, 3, 1)]
    sigma_level, sigma_up = dice.number(3, 6, 1), dice.number(7, 14, 1)

    def sighted(xi: float, eta: float, k: float) -> tuple[Floats, Floats]:
        """The prism's x, y, z, and their derivatives by A and ζ in seconds, and by s in millimetres."""
        frame = gp.coordinates.enu_rotation(lat + xi / 3600, lon + eta / 3600 / math.cos(math.radians(lat)))
        z = zeta + math.degrees(k * s * math.sin(math.radians(zeta)) / (2 * R))
        a, r, b = (
            np.array(gp.polar_to_enu(*angles, 1)) @ frame for angles in ((A, z), (A + 90, 90), (A + 180, 90 - z))
        )
        J = np.column_stack([r * s * math.sin(math.radians(z)) * ARCSECOND, -b * s * ARCSECOND, a / 1000])
        return np.array(gp.geodetic_to_ecef(lat, lon, height)) + i * frame[2] + s * a, J

    def height_of(x: Floats) -> float:
        return float(gp.ecef_to_geodetic(x[0], x[1], x[2]).height)

    x, J = sighted(xi, eta, k)
    local = gp.coordinates.enu_rotation(*gp.ecef_to_geodetic(*x)[:2])
    C_sight = J * np.square(sigmas) @ J.T
    C_gnss = local.T * np.square([sigma_level, sigma_level, sigma_up]) @ local / 1e6
    # Between one and two sigmas in height, so that the adjustment has something to share out, and nothing to reject.
    up = dice.choice((-1, 1)) * dice.number(1, 2, 2) * math.sqrt(local[2] @ (C_sight + C_gnss) @ local[2])
    gnss = (x + np.array([dice.noise(sigma_level / 1000), dice.noise(sigma_level / 1000), up]) @ local).round(4)

    Q = inv(inv(C_sight) + inv(C_gnss))
    by_zenith = inv(J)[1] / sigmas[1]
    return Task(
        r"""
            A slope above a railway may be sliding. A prism on it is watched by a total station on a pillar, and also
            carries a GNSS antenna. Their simulated results differ a little, and the alarm needs one height, with its
            uncertainty.

            The pillar is held at `lat`, `lon` and `height` on GRS80, and its deflection of the vertical, `xi` and
            `eta`, is known. The instrument stands `i` above it. `sight` holds the *astronomic* azimuth, the zenith
            angle as seen, and the straight slope distance to the prism, and `sigmas` their standard deviations. The
            coefficient of refraction is `k`, with $R$ = 6371 km. What is the prism's ellipsoidal height from this sight
            alone? Use the exact model of the section "What the instrument sees", and bend the ray as in "Refraction".

            `gnss` is the Earth-centred position of the prism itself. Its errors to the east and to the north each have
            the standard deviation `sigma_level`, and that upwards `sigma_up`. These three errors and the three of the
            sight are all independent.

            Adjust the prism's three coordinates to all six observations. Give its height, the standard deviation of
            that height without the variance factor, and the redundancy number of the zenith angle.
        """,
        {
            "lat": Given(lat, "geodetic latitude, degrees"),
            "lon": Given(lon, "geodetic longitude, degrees"),
            "height": Given(height, "above the ellipsoid, metres"),
            "xi": Given(xi, "the zenith's lean to the north, seconds of arc"),
            "eta": Given(eta, "the zenith's lean to the east, seconds of arc"),
            "i": Given(i, "height of the instrument, metres"),
            "k": Given(k, "coefficient of refraction"),
            "sight": Given([A, zeta, s], "A, ζ, s: degrees, metres"),
            "sigmas": Given(sigmas, "seconds of arc, seconds of arc, millimetres"),
            "gnss": Given(gnss.tolist(), "x, y, z, metres"),
            "sigma_level": Given(sigma_level, "millimetres"),
            "sigma_up": Given(sigma_up, "millimetres"),
        },
        {
            "by_sight": Asked(
                "the prism's height from the sight alone",
                height_of(x),
                0.001,
                "m",
                {
                    "The instrument is levelled by the plumb line, not by the normal.": height_of(sighted(0, 0, k)[0]),
                    "The ray is bent: the chord's zenith angle is larger than the one seen.": height_of(
                        sighted(xi, eta, 0)[0]
                    ),
                },
            ),
            "adjusted": Asked("its adjusted height", height_of(x + Q @ inv(C_gnss) @ (gnss - x)), 0.0002, "m"),
            "sigma_height": Asked("standard deviation of that", 1000 * math.sqrt(local[2] @ Q @ local[2]), 0.02, "mm"),
            "redundancy": Asked("redundancy number of the zenith angle", float(1 - by_zenith @ Q @ by_zenith), 0.002),
        },
    )
