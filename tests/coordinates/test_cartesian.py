import re

import mpmath as mp
import numpy as np
import pytest
from pyproj import Geod, Transformer

import geoprimer as gp

rng = np.random.default_rng(1)
LAT, LON, HEIGHT = rng.uniform(-90, 90, 5000), rng.uniform(-180, 180, 5000), rng.uniform(-11e3, 9e3, 5000)


def test_cartesian_coordinates_agree_with_pyproj():
    expected = Transformer.from_crs("EPSG:4979", "EPSG:4978").transform(LAT, LON, HEIGHT)
    np.testing.assert_allclose(gp.geodetic_to_ecef(LAT, LON, HEIGHT, ellipsoid=gp.WGS84), expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(("offset", "tolerance"), [(0, 1e-8), (-6e6, 1e-8), (36e6, 1e-7)])
def test_there_and_back(offset, tolerance):
    point = gp.geodetic_to_ecef(LAT, LON, HEIGHT + offset)
    back = gp.ecef_to_geodetic(*point)
    np.testing.assert_allclose(back.height, HEIGHT + offset, rtol=0, atol=tolerance)
    np.testing.assert_allclose(gp.geodetic_to_ecef(*back), point, rtol=0, atol=tolerance)


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ((521_850, 0, 0), (0, 0, -5_856_287)),
        ((0, 0, 6_356_752.3142), (90, 0, 0)),
        ((-0.0, 0, -7_000_000), (-90, 0, 643_247.6858)),
        ((-6_378_137, -0.0, 0), (0, 180, 0)),
        ((-6_378_137, -1e-12, 0), (0, 180, 0)),
        ((0, 0, 0), (90, 0, -6_356_752.3142)),
        ((0, 0, -1e-300), (-90, 0, -6_356_752.3142)),
        ((0, 0, -1), (-90, 0, -6_356_751.3142)),
        ((0, 1, 0), (0, 90, -6_378_136)),
        ((1e-170, 0, 0), (0, 0, -6_378_137)),
    ],
)
def test_deep_inside_on_the_axis_and_in_the_equator(point, expected):
    assert gp.ecef_to_geodetic(*point, ellipsoid=gp.WGS84) == pytest.approx(expected, abs=1e-4)


def miss(point, result):
    """How far from `point` the result lies, by the forward formula in 40 digits, which has no iteration."""
    with mp.workdps(40):
        f = 1 / mp.mpf(gp.GRS80.inverse_flattening)
        phi, lam, h, e2 = mp.radians(result[0]), mp.radians(result[1]), mp.mpf(result[2]), f * (2 - f)
        N = gp.GRS80.a / mp.sqrt(1 - e2 * mp.sin(phi) ** 2)
        p, z = (N + h) * mp.cos(phi), (N * (1 - e2) + h) * mp.sin(phi)
        return float(mp.norm(mp.matrix([p * mp.cos(lam), p * mp.sin(lam), z]) - mp.matrix(point)))


def misses(lat, lon, height):
    points = np.column_stack(gp.geodetic_to_ecef(lat, lon, height))
    results = np.column_stack(gp.ecef_to_geodetic(*points.T))
    return np.array([miss(*pair) for pair in zip(points.tolist(), results.tolist(), strict=True)])


EDGES = np.outer([1, -1], np.r_[10.0 ** -np.arange(15), 90 - 10.0 ** -np.arange(15), 0, 45, 90]).ravel()


@pytest.mark.parametrize("height", [-5e6, 0, 5e6, rng.uniform(-5e6, 5e6, 2000)], ids=["low", "0", "high", "between"])
def test_within_10_nm_for_5000_km_either_side_of_the_surface(height):
    assert misses(np.r_[EDGES, LAT][:2000], LON[:2000], height).max() < 1e-8


def test_the_same_relative_accuracy_out_to_the_moon():
    height = np.geomspace(5e6, 4.1e8, 2000)
    assert (misses(np.r_[LAT[: 2000 - EDGES.size], EDGES], LON[:2000], height) / (height + 6.4e6)).max() < 1e-8 / 11.4e6


def test_near_the_centre_the_nearest_of_several_normals_is_taken():
    p, z = rng.uniform(0, 60e3, 200), rng.uniform(-60e3, 60e3, 200) * 10.0 ** rng.integers(-8, 1, 200)
    result = gp.ecef_to_geodetic(p, 0, z)
    beta = np.linspace(-np.pi / 2, np.pi / 2, 20001)[:, np.newaxis]
    nearest = np.hypot(gp.GRS80.a * np.cos(beta) - p, gp.GRS80.b * np.sin(beta) - z).min(axis=0)
    np.testing.assert_allclose(-result.height, nearest, rtol=0, atol=1e-3)
    np.testing.assert_allclose(gp.geodetic_to_ecef(*result), [p, 0 * p, z], rtol=0, atol=1e-8)


def test_gigs_5201(reference_data):
    """The file has three parts: to geodetic, to Cartesian, and a thousand round trips. Longitude comes first."""
    parts = (reference_data / "gigs/5201.gie").read_text(encoding="utf-8").split("\noperation")[1:]
    assert set(re.findall(r"tolerance\s+(\S+)\s+m", "".join(parts))) == {"0.01"}

    def numbers(word, part):
        found = np.array([line.split() for line in re.findall(rf"^{word}(.*)", parts[part], re.MULTILINE)], dtype=float)
        assert found.shape == (27, 3)
        return found.T

    def cartesian(lon, lat, height):
        return np.array(gp.geodetic_to_ecef(lat, lon, height, ellipsoid=gp.WGS84))

    lon, lat, height = numbers("expect", 0)
    ours = gp.ecef_to_geodetic(*numbers("accept", 0), ellipsoid=gp.WGS84)
    assert np.hypot(Geod(ellps="WGS84").inv(lon, lat, ours.lon, ours.lat)[2], ours.height - height).max() < 0.01
    assert np.linalg.norm(cartesian(*numbers("accept", 1)) - numbers("expect", 1), axis=0).max() < 0.01

    point = start = numbers("accept", 2)
    for _ in range(1000):
        point = gp.geodetic_to_ecef(*gp.ecef_to_geodetic(*point, ellipsoid=gp.WGS84), ellipsoid=gp.WGS84)
    assert np.linalg.norm(point - start, axis=0).max() < 0.01


def test_an_ellipsoid_is_not_a_name():
    with pytest.raises(ValueError, match=r"Ellipsoid\.named"):
        gp.geodetic_to_ecef(0, 0, 0, ellipsoid="WGS84")
