"""The geoid from its grid and from coefficients, and the closed loops through the two integrals."""

import math

import mpmath as mp
import numpy as np
import pytest

import geoprimer as gp
from geoprimer.data import egm96_grid
from geoprimer.gravity import (
    Geoid,
    Harmonics,
    geoid_from_egm96_grid,
    stokes,
    stokes_function,
    truncation_coefficients,
    vening_meinesz,
)
from geoprimer.gravity.world_grid import interpolate
from geoprimer.published.heights import NGA_POINTS
from geoprimer.published.potential_models import EGM96, SMITHSONIAN_1966

R, GAMMA = gp.GRS80.mean_radius, gp.GRS80.mean_gravity
# Evenly over the sphere and between the nodes; then the poles, the seam and a node.
LAT = np.append(np.degrees(np.arcsin(np.linspace(-0.98, 0.98, 36))), [90, -90, 10, 30])
LON = np.append(137.508 * np.arange(36), [0, 40, 180, 80])
methods = pytest.mark.parametrize("method", ["bicubic", "bilinear"])


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def rms_apart(one, other, lowest):
    one, other = (geoid.truncated(8, lowest=lowest) for geoid in (one, other))
    return np.sqrt(Harmonics(one.cosine - other.cosine, one.sine - other.sine).degree_variances().sum())


@pytest.fixture(scope="module")
def loop():
    geoid = geoid_from_egm96_grid(60).truncated(60, lowest=2)
    return geoid, geoid.anomalies().on_world_grid(1)


@pytest.mark.parametrize(("lat", "lon", "printed"), NGA_POINTS)
def test_ngas_points(lat, lon, printed):
    assert gp.geoid_height(lat, lon) == pytest.approx(float(printed), abs=0.001)
    assert gp.geoid_height(lat, lon, "bilinear") == pytest.approx(float(printed), abs=0.06)
    assert geoid_from_egm96_grid().at(lat, lon) == pytest.approx(float(printed), abs=0.03)


def test_the_last_cell_before_180_degrees_has_a_value():
    assert gp.geoid_height(9.995833, 179.754167, "bilinear") == pytest.approx(12.917, abs=0.001)


@methods
def test_nodes_keep_their_values(method):
    lat, lon = np.meshgrid(np.arange(-90, 91, 7.5), np.arange(-180, 180, 7.5), indexing="ij")
    np.testing.assert_allclose(gp.geoid_height(lat, lon, method), egm96_grid()[::30, ::30], atol=1e-12, rtol=0)


@methods
@pytest.mark.parametrize("seam", [180, -180, 0, 360])
def test_the_seams_are_continuous(method, seam):
    lat = np.linspace(-90, 90, 1001)
    west, on, east = (gp.geoid_height(lat, seam + step, method) for step in (-1e-8, 0, 1e-8))
    assert np.abs([west - on, east - on]).max() < 1e-6
    assert gp.geoid_height(10, -1e-20, method) == pytest.approx(gp.geoid_height(10, 0, method), abs=1e-12)


@methods
@pytest.mark.parametrize(("pole", "height"), [(90, 13.606), (-90, -29.534)])
def test_a_pole_has_one_height_from_every_side(method, pole, height):
    for lat in (pole, pole * (1 - 1e-10)):
        assert gp.geoid_height(lat, np.arange(0, 360, 0.7), method) == pytest.approx(height, abs=1e-6)


def test_the_rows_go_on_over_the_poles():
    """A slope across a pole, which rows that stopped or turned back there would miss by 4e-3."""
    tilt, (lat, lon) = Harmonics.from_rows([(1, 1, 1, 0)]), np.meshgrid([89.6, -89.6], np.arange(0.3, 360, 15))
    assert interpolate(tilt.on_world_grid(1), lat, lon) == pytest.approx(tilt.at(lat, lon), abs=1e-6)


def test_the_grids_coefficients_return_the_grid():
    squares = (geoid_from_egm96_grid().on_world_grid(0.25) - egm96_grid()) ** 2
    by_area = np.average(squares.mean(axis=1), weights=np.cos(np.radians(np.linspace(-90, 90, 721))))
    assert round(100 * math.sqrt(by_area), 1) == 1.2  # as the docstring says


def test_egm96s_potential_coefficients_give_the_long_waves_of_its_grid():
    """What remains is NGA's correction for the rock above the geoid."""
    from_potential = Geoid.from_potential(*EGM96, ellipsoid=gp.WGS84)
    assert rms_apart(from_potential, geoid_from_egm96_grid(), lowest=1) < 0.2
    assert 1 < rms_apart(from_potential, Geoid.from_potential(*SMITHSONIAN_1966), lowest=2) < 5


def test_an_ellipsoids_own_potential_gives_no_geoid():
    gm, radius, shape = 3.99e14, 6_371_000, gp.GRS80
    rows = [
        (n, 0, -shape.zonal_coefficient(n) / math.sqrt(2 * n + 1) * shape.gm / gm * (shape.a / radius) ** n, 0)
        for n in (2, 4, 6, 8)
    ]
    assert np.abs(Geoid.from_potential(Harmonics.from_rows(rows), gm, radius).at(LAT, LON)).max() < 1e-9


def test_bruns_formula_is_applied_on_the_ellipsoid():
    """For C22 alone, whose potential is a multiple of (x² − y²)/r⁵."""
    shape = gp.GRS80
    rows = [(2, 0, -shape.j2 / math.sqrt(5), 0), (2, 2, 2e-6, 0)]
    x, y, z = gp.geodetic_to_ecef(LAT, LON, 0)
    T = shape.gm * shape.a**2 * 2e-6 * math.sqrt(15) / 2 * (x**2 - y**2) / (x**2 + y**2 + z**2) ** 2.5
    ours = Geoid.from_potential(Harmonics.from_rows(rows), shape.gm, shape.a).at(LAT, LON)
    assert ours == pytest.approx(T / shape.normal_gravity(LAT), abs=1e-8)


def test_a_buried_mass_has_the_anomaly_that_newtons_law_gives():
    depth, gm, n = 0.3 * R, 1e8, np.arange(121)
    heights = gm / R / GAMMA * (1 - depth / R) ** n / np.sqrt(2 * n + 1)
    geoid = Geoid.from_rows(np.column_stack([n, 0 * n, heights, 0 * n]))
    assert geoid.at(90, 0) == pytest.approx(gm / depth / GAMMA, rel=1e-12)
    without_degree_0 = gm / depth**2 - 2 * gm / depth / R + gm / R**2
    assert geoid.anomalies().at(90, 0) == pytest.approx(without_degree_0, rel=1e-12)


def test_the_deflection_is_the_slope_downhill():
    geoid, step = geoid_from_egm96_grid(), 1e-5
    lat, lon, per_step = LAT[:36], LON[:36], 3600 / (2 * step * R) * (180 / math.pi) ** 2
    xi, eta = geoid.deflection(lat, lon)
    assert xi == pytest.approx(per_step * (geoid.at(lat - step, lon) - geoid.at(lat + step, lon)), abs=1e-6)
    westward = geoid.at(lat, lon - step) - geoid.at(lat, lon + step)
    assert eta == pytest.approx(per_step * westward / np.cos(np.radians(lat)), abs=1e-6)


@pytest.mark.parametrize("pole", [90, -90])
def test_the_deflection_at_a_pole_is_its_limit_along_the_meridian(pole):
    at, near = (np.array(geoid_from_egm96_grid().deflection(lat, [0, 77])) for lat in (pole, pole * (1 - 1e-9)))
    assert np.hypot(*at).min() > 0.5 and at == pytest.approx(near, abs=1e-4)


def test_stokes_returns_the_geoid(loop):
    geoid, anomalies = loop
    truth = geoid.at(LAT, LON)
    assert rms(stokes(anomalies, LAT, LON) - truth) < 0.001 * rms(truth)


def test_vening_meinesz_returns_its_slope(loop):
    geoid, anomalies = loop
    truth = np.array(geoid.deflection(LAT, LON))
    assert rms(np.array(vening_meinesz(anomalies, LAT, LON)) - truth) < 0.005 * rms(truth)


@pytest.mark.parametrize("cap", [0.3, 5, 40, 179])
def test_a_cap_misses_what_the_truncation_coefficients_say(loop, cap):
    geoid, anomalies = loop
    missed = geoid.anomalies().scaled(R / (2 * GAMMA) * truncation_coefficients(60, cap)).at(LAT[::5], LON[::5])
    assert stokes(anomalies, LAT[::5], LON[::5], cap=cap) + missed == pytest.approx(geoid.at(LAT, LON)[::5], abs=0.03)


def test_the_inner_zone_tends_to_its_textbook_formulas():
    cap, lat = 0.001, np.linspace(-90, 90, 181)[:, np.newaxis] + np.zeros(360)
    s0, anomalies = R * math.radians(cap), 1e-3 + 1e-5 * lat
    assert stokes(anomalies, 0.3, 7.7, cap=cap) == pytest.approx(s0 * 1.003e-3 / GAMMA, rel=1e-3)
    xi = -s0 / (2 * GAMMA) * 1e-5 / (R * math.radians(1))
    assert vening_meinesz(anomalies, 0.3, 7.7, cap=cap) == pytest.approx(
        (3600 * math.degrees(xi), 0), rel=1e-3, abs=1e-9
    )


def test_a_regional_survey_serves_a_cap(loop):
    survey = np.full_like(loop[1], np.nan)
    survey[130:145, 180:202] = loop[1][130:145, 180:202]
    assert stokes(survey, 47, 11, cap=4) == stokes(loop[1], 47, 11, cap=4)
    assert math.isnan(stokes(survey, 47, 11, cap=10))


@pytest.mark.parametrize("n", [2, 3, 17])
def test_stokes_function_has_the_spectrum_2_over_n_minus_1(n):
    spectrum = mp.quad(
        lambda psi: stokes_function(math.degrees(psi)) * mp.legendre(n, mp.cos(psi)) * mp.sin(psi),
        np.linspace(0, math.pi, 7),
    )
    assert float(spectrum) == pytest.approx(2 / (n - 1), abs=1e-12)
    assert truncation_coefficients(360, 0)[n] == pytest.approx(2 / (n - 1), abs=1e-8)
    assert not truncation_coefficients(n, 180).any() and stokes_function(0) == math.inf


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        (lambda: gp.geoid_height(0, 0, "cubic"), "'bicubic' or 'bilinear'"),
        (lambda: geoid_from_egm96_grid(361), "0 to 360"),
        (lambda: stokes(np.full((19, 36), 25.0), 0, 0), "mGal"),
        (lambda: stokes(np.zeros((10, 10)), 0, 0), "world grid"),
        (lambda: stokes(np.zeros((19, 36)), 0, 0, cap=500), "degrees"),
        (lambda: stokes(geoid_from_egm96_grid(2).anomalies(), 0, 0), "on_world_grid"),
        (lambda: Geoid.from_potential(Harmonics.from_rows([(2, 0, -484e-6, 0), (2, 2, 0, -1.4)]), *EGM96[1:]), "2, 2"),
        (lambda: stokes_function(181), "between 0° and 180°"),
        (lambda: Geoid.from_potential(EGM96.coefficients, 398_600.4415, EGM96.radius), "m³/s²"),
        (lambda: Geoid.from_potential(EGM96.coefficients.scaled(1e6), *EGM96[1:]), "unscaled"),
        (lambda: Geoid.from_potential(EGM96.coefficients.truncated(8, lowest=3), *EGM96[1:]), "C20"),
        (lambda: Geoid.from_potential(geoid_from_egm96_grid(8), *EGM96[1:]), "potential coefficients"),
        (lambda: geoid_from_egm96_grid(2).anomalies(ellipsoid=gp.Ellipsoid.named("Bessel 1841")), "gravity field"),
    ],
)
def test_bad_input_names_its_cause(attempt, reason):
    with pytest.raises(ValueError, match=reason):
        attempt()


def test_several_caps_give_the_rows_of_each_alone():
    caps = np.array([[30, 0, 180], [0.01, 30, 7]])
    alone = [[gp.gravity.truncation_coefficients(40, cap) for cap in row] for row in caps.tolist()]
    np.testing.assert_allclose(gp.gravity.truncation_coefficients(40, caps), alone, rtol=0, atol=1e-7)
    assert not gp.gravity.truncation_coefficients(40, 180).any()
    assert gp.gravity.truncation_coefficients(40, []).shape == (0, 41)
    with pytest.raises(ValueError, match="not 181"):
        gp.gravity.truncation_coefficients(40, [5, 181])
