"""The problems of chapters 9 to 12, solved from their given values alone, and without the library.

Also that the places of chapters 9 to 17 fit their stories.
"""

import itertools

import erfa
import numpy as np
import pytest
from numpy.linalg import inv, norm
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve

from geoprimer.assignments import bank
from geoprimer.assignments.bank import chapter09, chapter10, chapter11, chapter12
from geoprimer.assignments.dice import Dice
from geoprimer.data import coastlines
from tests.assignments.solving import hold_to_another_route

C, GM, A_E, J2, OMEGA = 299_792_458, 3.986_005e14, 6_378_137, 1.082_63e-3, 7.292_115_146_7e-5
WGS84, GRS80 = 1, 2  # ERFA's numbers for them
L1, L2 = C / 1575.42e6, C / 1227.6e6


def longitude_from_a_star(week, seconds, dut1, alpha):
    days, rest = divmod(seconds + 19, 86_400)
    utc = erfa.taiutc(2_444_244.5 + 7 * (week + 2048) + days, rest / 86_400)
    year, _, _, fraction = erfa.jd2cal(*utc)
    assert 2019 <= year <= 2022
    ut1 = erfa.utcut1(*utc, dut1)
    return 86_400 * fraction, np.degrees(erfa.gmst82(*ut1)), alpha - np.degrees(erfa.gst94(*ut1))


def laser_ranging(utc, position, velocity, lat, lon, height, x_p, y_p, dut1):
    day, fraction = erfa.dtf2d("UTC", *map(int, utc.replace("-", " ").replace(":", " ").split()))
    station = erfa.gd2gc(GRS80, *np.radians([lon, lat]), height)
    pole = erfa.pom00(*np.radians([x_p, y_p]) / 3600, 0)

    def fixed(later):
        tt, ut1 = erfa.taitt(*erfa.utctai(day, fraction)), erfa.utcut1(day, fraction, dut1)
        chain = erfa.c2teqx(erfa.pnm80(*tt), erfa.gst94(*ut1) + OMEGA * later, pole)
        return chain @ (position + later * np.array(velocity))

    x, y, _ = fixed(0)
    return (
        np.degrees(np.arctan2(y, x)),
        norm(fixed(0) - station),
        norm(fixed(0.5) - station) - norm(fixed(-0.5) - station),
    )


def transfer_orbit(r, speed, climb):
    def apogee(t, y):
        return np.dot(y[:2], y[2:])

    apogee.direction, apogee.terminal = -1, 2
    flight = solve_ivp(
        lambda t, y: [*y[2:], *(-GM * y[:2] / norm(y[:2]) ** 3)],
        (0, 1e5),
        [r, 0, climb, np.sqrt(speed**2 - climb**2)],
        "DOP853",
        events=apogee,
        rtol=1e-10,
    )
    (first, second), state = flight.t_events[0], flight.y_events[0][0]
    far = norm(state[:2])
    return second - first, far / 1000, np.sqrt(GM / far) - norm(state[2:]), first


def drifting_spare(inclination, a, e, node, perigee, a_fleet, node_fleet, deadline):
    sin, cos = np.sin(np.radians(inclination)), np.cos(np.radians(inclination))

    def K(a, e=0):
        return 86_400 * np.degrees(1.5 * np.sqrt(GM / (1000 * a) ** 3) * J2 * (A_E / (1000 * a * (1 - e**2))) ** 2)

    gap = (node - node_fleet) % 360
    wait = gap / cos / (K(a, e) - K(a_fleet))
    lat = np.degrees(np.arcsin(sin * np.sin(np.radians(perigee + K(a, e) * (2 - 2.5 * sin**2) * wait))))
    return -K(a, e) * cos, wait, lat, brentq(lambda r: (K(r) - K(a_fleet)) * cos * deadline - gap, 6678, a_fleet)


def timing_receiver(lat, lon, height, pseudorange, satellite, a, e, anomaly, broadcast, tgd, tec):
    x = erfa.gd2gc(WGS84, *np.radians([lon, lat]), height)
    rho = norm(satellite - x) + OMEGA / C * np.cross(satellite, x)[2]  # Sagnac's term
    sine = erfa.s2c(*np.radians([lon, lat])) @ (satellite - x) / rho
    delay = 1.001 * (2.3 * np.exp(-height / 8400) + 0.09 * np.exp(-height / 2000)) / np.sqrt(0.002 + sine**2)
    delay += 0.162_372 * tec
    ahead = broadcast - 0.444_280_763_3 * e * np.sqrt(a) * np.sin(np.radians(anomaly)) - tgd  # IS-GPS-200's F
    return rho, delay, ahead, 1e9 * (pseudorange - rho - delay) / C + ahead


def three_satellites(satellite_1, satellite_2, satellite_3, ranges, above_sea, geoid, rough_lat, rough_lon):
    def chords(lat, lon):
        return [satellite_1, satellite_2, satellite_3] - erfa.gd2gc(WGS84, *np.radians([lon, lat]), above_sea + geoid)

    lat, lon = fsolve(lambda place: np.diff(norm(chords(*place), axis=1) - ranges), [rough_lat, rough_lon], xtol=1e-10)
    rho = norm(chords(lat, lon), axis=1)
    level = erfa.s2c(np.radians([lon + 90, lon]), np.radians([0, lat + 90]))
    A = np.c_[chords(lat, lon) @ level.T / rho[:, None], np.ones(3)]
    return norm(inv(A)[:2]), 1e9 * (ranges[0] - rho[0]) / C, lat, lon


def wide_lane(rover_l1, base_l1, rover_l2, base_l2, code):
    """By trying every N₁ that the code allows: only one leaves a whole number on L2."""
    one, two = (np.diff(np.subtract(*pair))[0] for pair in ((rover_l1, base_l1), (rover_l2, base_l2)))
    tried = np.arange(np.ceil(one - (code + 0.35) / L1), one - (code - 0.35) / L1)
    n2 = two - L1 * (one - tried) / L2
    (best,) = np.flatnonzero(np.abs(n2 - n2.round()) < 0.1)
    return L1 * one, tried[best] - n2[best].round(), tried[best], L1 * (one - tried[best])


def pontoon(elevations, codes, phases):
    """All ten equations at once, and a search by brute force along the one long axis of the ellipsoid."""
    sine = np.sin(np.radians(elevations))
    g, variances = sine[0] - sine[1:], 2 + 2 / sine**2
    P = inv(np.kron(np.diag([0.2**2, 0.002**2]), variances[0] + np.diag(variances[1:])))
    A = np.c_[np.r_[g, g], L1 * np.eye(10, 5, -5)]
    Q = inv(A.T @ P @ A)
    estimate = Q @ A.T @ P @ np.r_[codes, phases]
    path = np.unique(np.floor((phases - np.outer(estimate[0] + np.arange(-15, 15, 0.01), g)) / L1), axis=0)
    tried = np.unique((path[:, None] + list(itertools.product((0, 1), repeat=5))).reshape(-1, 5), axis=0)
    misses = estimate[1:] - tried
    q = np.sum(misses @ inv(Q[1:, 1:]) * misses, axis=1)
    best, second = np.argsort(q)[:2]
    return estimate[0], np.sqrt(Q[0, 0]), q[second] / q[best], estimate[0] - Q[0, 1:] @ inv(Q[1:, 1:]) @ misses[best]


SOLVERS = {
    chapter09: (longitude_from_a_star, laser_ranging),
    chapter10: (transfer_orbit, drifting_spare),
    chapter11: (timing_receiver, three_satellites),
    chapter12: (wide_lane, pontoon),
}


@pytest.mark.parametrize(("chapter", "solve"), [(chapter, one) for chapter, pair in SOLVERS.items() for one in pair])
@pytest.mark.parametrize("throw", range(5))
def test_another_route_gives_the_key(chapter, solve, throw):
    hold_to_another_route(getattr(chapter, solve.__name__), solve, throw)


def givens(label):
    (problem,) = (one for one in bank.problems() if one.label == label)
    tasks = (problem.task(Dice("test", str(throw))) for throw in range(30))
    return [{name: given.value for name, given in task.given.items()} for task in tasks]


def is_land(lat, lon):
    """The way north to the Arctic Ocean crosses an odd number of coasts."""
    lats, lons = coastlines()
    (n,) = np.nonzero((np.minimum(lons[:-1], lons[1:]) <= lon) & (lon < np.maximum(lons[:-1], lons[1:])))
    crossings = lats[n] + (lats[n + 1] - lats[n]) * (lon - lons[n]) / (lons[n + 1] - lons[n])
    return np.sum(crossings > lat) % 2 == 1


@pytest.mark.parametrize("label", ["9b", "11a", "16a", "17b"])
def test_a_station_stands_on_land(label):
    assert all(is_land(given["lat"], given["lon"]) for given in givens(label))


def test_the_well_is_on_land_and_the_islets_are_at_sea():
    assert all(is_land(*given[name][:2]) for given in givens("15a") for name in ("pillar_old", "well_old"))
    assert not any(is_land(*given[name]) for given in givens("13b") for name in ("a", "b", "c", "draft"))


def test_the_ship_is_at_sea_under_satellites_that_gps_could_have():
    for given in givens("11b"):
        assert not is_land(given["rough_lat"], given["rough_lon"]) and abs(given["geoid"]) > 15
        assert all(abs(erfa.c2s(given[f"satellite_{n}"])[1]) < np.radians(55) for n in (1, 2, 3))
