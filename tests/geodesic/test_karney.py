import math

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

import geoprimer as gp
from geoprimer.geodesic import count_iterations, direct, inverse, reduced_length
from tests.geodesic.lines import any_pairs, apart, exact_line, hard_pairs, turn
from tools import derive_karney_series, derive_sodano_series

NANOMETRES_20 = 2e-8
WGS84 = {"ellipsoid": gp.WGS84}


@pytest.fixture(scope="module")
def published(reference_data):
    return np.loadtxt(reference_data / "geodesics.dat").T


@pytest.mark.parametrize("tool", [derive_karney_series, derive_sodano_series])
def test_the_series_are_what_the_tools_derive(tool):
    assert tool.TARGET.read_text(encoding="utf-8") == tool.text()


def test_the_inverse_problem_on_karneys_test_set(published):
    lat1, lon1, azimuth1, lat2, lon2, azimuth2, distance, _, m, _ = published
    line = inverse(lat1, lon1, lat2, lon2, **WGS84)
    assert np.abs(line.distance - distance).max() < NANOMETRES_20
    assert np.abs(turn(line.azimuth1, azimuth1) * m).max() < NANOMETRES_20
    assert np.abs(turn(line.azimuth2, azimuth2) * m).max() < NANOMETRES_20


def test_the_direct_problem_on_karneys_test_set_from_both_ends(published):
    lat1, lon1, azimuth1, lat2, lon2, azimuth2, distance, _, m, _ = published
    for start, length, (lat, lon, azimuth) in (
        ((lat1, lon1, azimuth1), distance, (lat2, lon2, azimuth2)),
        ((lat2, lon2, azimuth2), -distance, (lat1, lon1, azimuth1)),
    ):
        end = direct(*start, length, **WGS84)
        assert apart(end.lat2, end.lon2, lat, lon, gp.WGS84).max() < NANOMETRES_20
        assert (turn(end.azimuth2, azimuth) * gp.WGS84.a * np.cos(np.radians(lat))).max() < NANOMETRES_20
    assert np.abs(reduced_length(lat1, azimuth1, distance, **WGS84) - m).max() < NANOMETRES_20


# The bounds are ours, 20 nm, and that which GeographicLib states for its series: 15 nm on the Earth, 30 nm at 1/50.
@pytest.mark.parametrize(("inverse_flattening", "bound"), [(math.inf, 35e-9), (297, 35e-9), (100, 45e-9), (50, 50e-9)])
def test_against_geographiclib(inverse_flattening, bound):
    ellipsoid = gp.Ellipsoid(6_378_137, inverse_flattening)
    theirs = Geodesic(ellipsoid.a, ellipsoid.f)
    lat1, lat2, lon2 = np.hstack([any_pairs(600), hard_pairs(600, ellipsoid.f)])
    solved = [theirs.Inverse(a, 0, b, c, Geodesic.ALL) for a, b, c in zip(lat1, lat2, lon2, strict=True)]
    distance, azimuth1, m = (np.array([line[key] for line in solved]) for key in ("s12", "azi1", "m12"))
    line = inverse(lat1, 0, lat2, lon2, ellipsoid=ellipsoid)
    assert np.abs(line.distance - distance).max() < bound
    unique = np.abs(lat1 + lat2) > 1e-15  # else there may be two shortest lines
    assert np.abs(turn(line.azimuth1, azimuth1) * m)[unique].max() < bound
    end = direct(lat1, 0, azimuth1, distance, ellipsoid=ellipsoid)
    assert apart(end.lat2, end.lon2, lat2, lon2, ellipsoid).max() < bound


@pytest.mark.parametrize(("inverse_flattening", "bound"), [(50, 2e-8), (10, 3e-8), (5, 5e-4), (4, 1e-2)])
def test_flat_ellipsoids_against_quadrature(inverse_flattening, bound):
    ellipsoid, rng = gp.Ellipsoid(6_378_137, inverse_flattening), np.random.default_rng(3)
    for lat1, azimuth1, arc in rng.uniform([-89, 0, 0.01], [89, 360, 3.1], (12, 3)):
        lat2, lon2, _, distance = exact_line(lat1, azimuth1, arc, ellipsoid)
        end = direct(lat1, 0, azimuth1, distance, ellipsoid=ellipsoid)
        assert apart(end.lat2, end.lon2, lat2, lon2, ellipsoid) < bound
        assert inverse(lat1, 0, lat2, lon2, ellipsoid=ellipsoid).distance == pytest.approx(distance, abs=bound)


@pytest.mark.parametrize(("inverse_flattening", "bound"), [(math.inf, 2e-8), (298.257, 2e-8), (50, 2e-8), (4, 1e-2)])
def test_every_pair_converges_on_a_line_that_joins_it(inverse_flattening, bound):
    ellipsoid = gp.Ellipsoid(6_378_137, inverse_flattening)
    lat1, lat2, lon2 = hard_pairs(50_000, ellipsoid.f)
    line = inverse(lat1, 0, lat2, lon2, ellipsoid=ellipsoid)
    there = direct(lat1, 0, line.azimuth1, line.distance, ellipsoid=ellipsoid)
    back = direct(lat2, lon2, line.azimuth2, -line.distance, ellipsoid=ellipsoid)
    assert apart(there.lat2, there.lon2, lat2, lon2, ellipsoid).max() < bound
    assert apart(back.lat2, back.lon2, lat1, 0, ellipsoid).max() < bound


def test_ordinary_lines_take_at_most_four_steps():
    lat1, lat2, lon2 = any_pairs(50_000)
    assert count_iterations(lat1, 0, lat2, lon2).max() <= 4


def test_a_line_of_ten_turns():
    lat2, lon2, _, distance = exact_line(20, 50, 63, gp.GRS80)
    assert apart(*direct(20, 0, 50, distance)[:2], lat2, lon2, gp.GRS80) < 20 * NANOMETRES_20


@pytest.mark.parametrize("size", [1e-6, 1e-9, 1e-12])
def test_a_very_short_line_keeps_the_digits_of_its_azimuth(size):
    lat2 = 47 + size
    middle, rise = (47 + lat2) / 2, math.radians(lat2 - 47)
    east = gp.GRS80.prime_vertical_radius(middle) * math.cos(math.radians(middle)) * math.radians(size)
    line = inverse(47, 0, lat2, size)
    expected = math.degrees(math.atan2(east, gp.GRS80.meridian_radius(middle) * rise))
    # Where the iteration stops: at 8 units of the last place of a term of the size f² a, 1e-13 m to the side.
    assert turn((line.azimuth1 + line.azimuth2) / 2, expected) * line.distance < 1e-13


@pytest.mark.parametrize("method", ["karney", "vincenty"])
@pytest.mark.parametrize(
    ("points", "distance"),
    [
        ((-5.5, 106.5, 5.5, -73.5), 20_003_931.4586),
        ((-22.6559, -58.9053, 23.0917, 121.348), 19_952_484.4070),
        ((0, 0, 0, 180), 20_003_931.4586),
        ((47, 11, 47, 11), 0),
        ((47, 180, 47, -180), 0),
        ((90, 0, 90, 77), 0),
        ((90, 0, -90, 0), 20_003_931.4586),
        ((-90, 10, 90, 150), 20_003_931.4586),
    ],
)
def test_lines_on_which_other_programs_fail(points, distance, method):
    line = inverse(*points, method, **WGS84)
    assert line.distance == pytest.approx(distance, abs=5e-5 + gp.geodesic.METHODS[method].error)
    assert apart(*direct(*points[:2], line.azimuth1, line.distance, **WGS84)[:2], *points[2:], gp.WGS84) < 1e-4


@pytest.mark.parametrize(
    ("points", "azimuths"),
    [
        ((0, 0, 0, 180), (0, 180)),  # over a pole, and not along the equator
        ((0, 0, 0, -10), (270, 270)),
        ((10, 0, -20, 0), (180, 180)),
        ((90, 30, 0, 70), (140, 180)),
        ((0, 70, 90, 30), (0, 320)),
        ((-90, 30, 0, 70), (40, 0)),
        ((5, 5, 5, 5), (0, 0)),
    ],
)
def test_azimuths_on_meridians_and_the_equator(points, azimuths):
    assert inverse(*points)[1:] == pytest.approx(azimuths, abs=1e-12)


@pytest.mark.parametrize("method", ["karney", "vincenty"])
@pytest.mark.parametrize("lat", [-30, 0, 30])
def test_of_two_equal_lines_that_towards_the_own_pole_is_given(lat, method):
    assert (inverse(lat, 0, -lat, 179.8, method).azimuth1 < 90) == (lat >= 0)


def test_any_longitude_is_the_same_as_the_reduced_one():
    assert inverse(10, 541, 20, -360) == inverse(10, -179, 20, 0)
    assert direct(10, 541, 400, 1e6) == direct(10, -179, 40, 1e6)
    assert direct(0, 180, 0, 1000).lon2 == 180


@pytest.mark.parametrize("inverse_flattening", [1e9, 298.257, 4])
def test_at_the_astroids_cusp_a_line_closes_in_few_steps_and_alone_as_among_others(inverse_flattening):
    """There the reduced length vanishes, so a rough slope and a step that is not checked would both show."""
    ellipsoid, random = gp.Ellipsoid(6_378_137, inverse_flattening), np.random.default_rng(5)
    lat1, (off_lat, off_lon) = random.uniform(-89, 89, 20_000), 10.0 ** random.uniform(-16, -1, (2, 20_000))
    lat2 = off_lat * random.choice([-1, 0, 1], lat1.size) - lat1
    lon2 = gp.geodesic.half_turn(lat1, 90, ellipsoid=ellipsoid).lon_difference
    lon2 += (180 - lon2) * off_lon * random.choice([-1, 1], lat1.size)
    line = gp.geodesic.inverse(lat1, 0, lat2, lon2, ellipsoid=ellipsoid)
    end = gp.geodesic.direct(lat1, 0, line.azimuth1, line.distance, ellipsoid=ellipsoid)
    gap = np.hypot(end.lat2 - lat2, gp.wrap_longitude(end.lon2 - lon2) * np.cos(np.radians(lat2)))
    assert np.radians(gap.max()) * ellipsoid.a < (2e-8 if inverse_flattening > 50 else 1e-2)
    assert gp.geodesic.count_iterations(lat1, 0, lat2, lon2, ellipsoid=ellipsoid).max() < 60
    alone = [gp.geodesic.inverse(lat1[i], 0, lat2[i], lon2[i], ellipsoid=ellipsoid) for i in range(200)]
    assert np.array_equal(np.transpose(alone), np.array(line)[:, :200])
