"""The problems of chapters 1 to 4, solved from what the sheet gives, and without the library."""

from functools import cache

import boule
import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj, Transformer
from scipy.optimize import brentq, fsolve

from geoprimer.assignments.bank import chapter01, chapter02, chapter03, chapter04
from geoprimer.assignments.dice import Dice
from tests.assignments.solving import hold_to_another_route

GRS80 = Geodesic(6_378_137, 1 / 298.257222101)
CARTESIAN = Transformer.from_pipeline("+proj=cart +ellps=GRS80")


def cartesian(lat, lon, height):
    return np.array(CARTESIAN.transform(lon, lat, height))


def geodetic(point):
    lon, lat, height = CARTESIAN.transform(*point, direction="INVERSE")
    return lat, lon, height


def local_frame(lat, lon, height):
    """PROJ's step from x, y, z to east, north and up."""
    return Transformer.from_pipeline(f"+proj=topocentric +ellps=GRS80 +lat_0={lat} +lon_0={lon} +h_0={height}")


def normal_gravity(ellipsoid, lat, height=0):
    return ellipsoid.normal_gravity((0, lat, height))


def gravity_on_a_plateau(lat, height, geoid, gravity, budget):
    air = 0.87 * (1 - 2.25577e-5 * height) ** 5.25588  # by the pressure of the standard atmosphere
    normal = normal_gravity(boule.GRS80, lat)
    return {
        "normal": normal,
        "disturbance": 1e5 * gravity + air - normal_gravity(boule.GRS80, lat, height + geoid),
        "misplacement": brentq(lambda d: normal_gravity(boule.GRS80, lat + d / 111e3) - normal - budget, 0, 1e3),
    }


def two_landers(a, period, lat, gravity1, gravity2):
    omega = 2 * np.pi / period

    def misfit(unknowns):
        f, attraction = unknowns
        planet = boule.Ellipsoid("planet", a, f, attraction * a**2, omega)
        return normal_gravity(planet, np.array([0, lat])) / 1e5 - [gravity1, gravity2]

    rough = 2.5 * omega**2 * a / gravity1 - (gravity2 - gravity1) / gravity1 / np.sin(np.radians(lat)) ** 2
    f, attraction = fsolve(misfit, [rough, gravity1])
    e2 = f * (2 - f)
    x = np.sqrt(e2 / (1 - e2))
    q0 = ((1 + 3 / x**2) * np.arctan(x) - 3 / x) / 2
    j2 = (e2 - 2 / 15 * omega**2 * a / attraction * e2**1.5 / q0) / 3
    return {"estimate": 1 / rough, "inverse_flattening": 1 / f, "gm": attraction * a**2 / 1e9, "j2": j2}


def licence_for_two(lat, lon, width, length, share):
    equal_area = Proj(f"+proj=cea +ellps=GRS80 +lat_ts={lat}")
    north = GRS80.Direct(lat, lon, 0, length)["lat2"]
    low, high = equal_area(0, lat)[1], equal_area(0, north)[1]
    return {
        "lon_east": lon + width / equal_area(1, lat)[0],
        "lat_north": north,
        "lat_border": brentq(lambda x: (equal_area(0, x)[1] - low) / (high - low) - share / 100, lat, north),
    }


def ellipsoid_from_one_place(lat, azimuths, lengths, angles):
    alpha, sin2 = np.radians(azimuths), np.sin(np.radians(lat)) ** 2

    def fit(angles):
        """With N for the one unknown, the ratio of the two curvatures leaves e² alone."""
        curvatures = np.radians(angles) / 3600 / lengths

        def times_n(e2):
            return np.cos(alpha) ** 2 * (1 - e2 * sin2) / (1 - e2) + np.sin(alpha) ** 2

        e2 = brentq(lambda e2: np.divide(*times_n(e2)) - np.divide(*curvatures), 0, 0.02, xtol=1e-15)
        return times_n(e2)[0] / curvatures[0] * (1 - e2) / (1 - e2 * sin2), 1 / (1 - np.sqrt(1 - e2))

    M, inverse_flattening = fit(angles)
    return {
        "radius": lengths[0] * 648_000 / np.pi / angles[0],
        "meridian_radius": M,
        "inverse_flattening": inverse_flattening,
        "change": fit(np.add(angles, [1, 0]))[1] - inverse_flattening,
    }


def mast_under_the_approach(runway, azimuth, slope, mast):
    east, north, up = local_frame(*runway).transform(*mast)
    turned = complex(north, east) * np.exp(-1j * np.radians(azimuth))
    clearance = turned.real * np.tan(np.radians(slope)) - up
    assert clearance > 0
    return {"height": geodetic(mast)[2], "ahead": turned.real, "right": turned.imag, "clearance": clearance}


def fireball(camera1, camera2, sight1, sight2, sigma):
    frames, places = [local_frame(*camera1), local_frame(*camera2)], [cartesian(*camera1), cartesian(*camera2)]

    def locate(angles):
        """The point with the least sum of squared distances from the lines, and its range along the first."""
        sights = []
        for frame, place, (alpha, zeta) in zip(frames, places, np.radians(angles).reshape(2, 2), strict=True):
            far = 1e5 * np.array([np.sin(zeta) * np.sin(alpha), np.sin(zeta) * np.cos(alpha), np.cos(zeta)])
            sights.append((frame.transform(*far, direction="INVERSE") - place) / 1e5)
        across = [np.eye(3) - np.outer(sight, sight) for sight in sights]
        point = np.linalg.solve(sum(across), across[0] @ places[0] + across[1] @ places[1])
        return geodetic(point)[2], (point - places[0]) @ sights[0]

    angles = np.array([*sight1, *sight2])
    height, distance = locate(angles)
    shares = [(locate(angles + nudge)[0] - locate(angles - nudge)[0]) / 2 for nudge in sigma * np.eye(4)]
    return {
        "baseline": np.linalg.norm(places[1] - places[0]),
        "distance": distance,
        "height": height,
        "sigma_height": np.linalg.norm(shares),
    }


@cache
def etrf2000_to_itrf2020():
    return Transformer.from_crs("EPSG:7930", "EPSG:9988")


def sliding_slope(first, epoch1, second, epoch2):
    frame, years = local_frame(*geodetic(first)), epoch2 - epoch1
    start = etrf2000_to_itrf2020().transform(*first, epoch1)[:3]
    plate = Transformer.from_pipeline(f"+init=ITRF2020:EURA +t_epoch={epoch1}")
    before, firm, after = (
        1000 * np.array(frame.transform(*point)) for point in (start, plate.transform(*start, epoch2)[:3], second)
    )
    east, north, _ = (after - firm) / years
    return {
        "apparent_east": after[0],
        "moved_east": after[0] - before[0],
        "speed": np.hypot(east, north),
        "azimuth": np.degrees(np.arctan2(east, north)),
    }


def moved_pillar(old, new, site):
    centre, old, new = np.mean(old, axis=0), np.array(old), np.array(new)

    def design(point):
        x, y, z = (point - centre) / 1e6
        return np.array([[1, 0, 0, 0, -z, y, x], [0, 1, 0, z, 0, -x, y], [0, 0, 1, -y, x, 0, z]])

    def fit(keep):
        A = np.vstack([design(point) for point in old[keep]])
        return np.linalg.lstsq(A, (new - old)[keep].ravel(), rcond=None)[:2]

    everyone = np.arange(len(old))
    (parameters, S), others = fit(everyone), [fit(everyone != i) for i in everyone]
    misfits = [np.sqrt((S - rest) / 3 / (rest / (3 * len(old) - 10)))[0] for _, rest in others]
    bad = np.argmax(misfits)
    assert sorted(misfits)[-2] < misfits[bad] / 3
    return {
        "scale": parameters[6],
        "misfit": misfits[bad],
        "moved": np.linalg.norm(old[bad] + design(old[bad]) @ others[bad][0] - new[bad]),
        "cost": np.linalg.norm(design(site) @ (parameters - others[bad][0])),
    }


SOLVED = [
    (chapter01.gravity_on_a_plateau, gravity_on_a_plateau),
    (chapter01.two_landers, two_landers),
    (chapter02.licence_for_two, licence_for_two),
    (chapter02.ellipsoid_from_one_place, ellipsoid_from_one_place),
    (chapter03.mast_under_the_approach, mast_under_the_approach),
    (chapter03.fireball, fireball),
    (chapter04.sliding_slope, sliding_slope),
    (chapter04.moved_pillar, moved_pillar),
]


@pytest.mark.parametrize("throw", range(6))
@pytest.mark.parametrize(("problem", "solve"), SOLVED, ids=[problem.label for problem, _ in SOLVED])
def test_the_key_agrees_with_an_independent_solution(problem, solve, throw):
    hold_to_another_route(problem, solve, throw)


@pytest.mark.parametrize("throw", range(20))
def test_the_series_for_normal_gravity_pass(throw):
    task = chapter01.gravity_on_a_plateau.task(Dice("test", str(throw)))
    lat, height, geoid = (task.given[name].value for name in ("lat", "height", "geoid"))
    sin2, x = np.sin(np.radians(lat)) ** 2, (height + geoid) / GRS80.a
    surface = 978_032.7 * (1 + 0.0053024 * sin2 - 0.0000058 * np.sin(np.radians(2 * lat)) ** 2)
    aloft = surface * (1 - 2 * (1 + GRS80.f + 0.00344979 - 2 * GRS80.f * sin2) * x + 3 * x**2)
    assert abs(surface - task.asked["normal"].answer) < task.asked["normal"].tolerance
    assert abs(aloft - normal_gravity(boule.GRS80, lat, height + geoid)) < 0.8 * task.asked["disturbance"].tolerance
