"""Each estimation recovers what was planted, and scatters as much as it says."""

import numpy as np
import pyproj
import pytest
from scipy.linalg import block_diag
from scipy.optimize import least_squares

import geoprimer as gp
from geoprimer import datums

TRUE, SHIFT = gp.Ellipsoid.named("International"), np.array([87.0, 98.0, 121.0])
PLANTED = np.r_[SHIFT, TRUE.a, TRUE.f]
RNG = np.random.default_rng(16)
LAT, LON = RNG.uniform(20, 70, 50), RNG.uniform(-20, 50, 50)
TRIALS = 120
# The planted ellipsoid's surface, by PROJ, as seen from GRS80.
OLD_LON, OLD_LAT, OLD_N = pyproj.Transformer.from_pipeline(
    "+proj=pipeline +step +proj=cart +ellps=intl +step +proj=helmert +x=-87 +y=-98 +z=-121 +step +inv +proj=cart"
).transform(LON, LAT, 0 * LAT)
XI, ETA = 3600 * (LAT - OLD_LAT), 3600 * (LON - OLD_LON) * np.cos(np.radians(OLD_LAT))


def assert_scatter_is_as_stated(estimates, sigmas, planted):
    z = (np.array(estimates) - planted) / sigmas
    assert np.abs(z.mean(axis=0)).max() < 3.5 / np.sqrt(len(z))
    assert np.abs(z.std(axis=0) - 1).max() < 3.5 / np.sqrt(2 * len(z))


def assert_fits_scatter_as_stated(fits, which, planted=PLANTED):
    found = [np.r_[fit.translation, fit.ellipsoid.a, fit.ellipsoid.f][which] for fit in fits]
    assert_scatter_is_as_stated(found, [fit.sigma[which] for fit in fits], planted[which])


def test_flawless_geoid_heights_give_the_planted_ellipsoid():
    fit = datums.fit_to_geoid(OLD_LAT, OLD_LON, OLD_N)
    assert (*fit.translation, fit.ellipsoid.a, fit.ellipsoid.b) == pytest.approx((*SHIFT, TRUE.a, TRUE.b), abs=1e-5)


@pytest.mark.parametrize("sigma", [2, None])
def test_geoid_heights(sigma):
    noise = np.random.default_rng(1).normal(0, 2, (TRIALS, 50))
    assert_fits_scatter_as_stated(
        [datums.fit_to_geoid(OLD_LAT, OLD_LON, OLD_N + e, sigma=sigma) for e in noise], slice(5)
    )


def test_the_radius_and_centre_from_stations_all_over_the_earth():
    rng = np.random.default_rng(2)
    lat, lon = np.degrees(np.arcsin(rng.uniform(-1, 1, 80))), rng.uniform(-180, 180, 80)
    planted, earth = (
        np.array([0.3, -0.2, 4.5, 6378136.3, gp.GRS80.f]),
        gp.Ellipsoid(6378136.3, gp.GRS80.inverse_flattening),
    )
    lat, lon, excess = gp.ecef_to_geodetic(
        *(np.transpose(gp.geodetic_to_ecef(lat, lon, 0, ellipsoid=earth)) - planted[:3]).T
    )
    fits = [
        datums.fit_to_geoid(lat, lon, rng.normal(excess, 1.5), vary=("centre", "a"), sigma=1.5) for _ in range(TRIALS)
    ]
    assert_fits_scatter_as_stated(fits, slice(4), planted)
    assert fits[0].ellipsoid.f == pytest.approx(gp.GRS80.f, rel=1e-13) and fits[0].sigma[4] < 1e-18


def test_the_real_geoid_against_scipy():
    lat, lon = datums.Region(25, 50, -125, -65).nodes(8, 12)
    N, weights = gp.geoid_height(lat, lon), np.cos(np.radians(lat))
    xyz = np.array(gp.geodetic_to_ecef(lat, lon, N)).reshape(3, -1)

    def left(p):
        back = pyproj.Transformer.from_pipeline(f"+inv +proj=cart +a={6378137 + p[3]} +b={6356752 + p[4]}")
        return back.transform(*xyz + p[:3, np.newaxis])[2] * np.sqrt(weights.ravel())

    # SciPy's default method stops a millimetre short for four in ten roundings of the points.
    theirs = least_squares(left, np.full(5, 10.0), diff_step=0.1, jac="3-point", method="lm").x
    fit = datums.fit_to_geoid(lat, lon, N, weights=weights)
    assert (*fit.translation, fit.ellipsoid.a - 6378137, fit.ellipsoid.b - 6356752) == pytest.approx(theirs, abs=1e-3)
    assert fit.residuals * np.sqrt(weights) == pytest.approx(left(theirs).reshape(8, 12), abs=1e-4)


def origin_where_the_two_ellipsoids_meet():
    lon = np.linspace(20, 90, 70_001)
    N = gp.ecef_to_geodetic(*(np.transpose(gp.geodetic_to_ecef(45, lon, 0, ellipsoid=TRUE)) - SHIFT).T).height
    return 45, lon[np.abs(N).argmin()], N[np.abs(N).argmin()]


def test_deflections():
    # The origin keeps its geoid height, so the planted ellipsoid must be as far from the old one there as the geoid is.
    lat0, lon0, apart = origin_where_the_two_ellipsoids_meet()
    planted = PLANTED - [0, 0, 0, apart, 0]
    flawless = datums.fit_to_deflections(OLD_LAT, OLD_LON, XI, ETA, origin=(lat0, lon0))
    assert flawless.translation == pytest.approx(SHIFT, abs=0.1) and np.abs(flawless.residuals).max() < 1e-3
    assert flawless.ellipsoid.a == pytest.approx(planted[3], abs=0.1)
    noise = np.random.default_rng(3).normal(0, 2, (TRIALS, 2, 50))
    fits = [
        datums.fit_to_deflections(OLD_LAT, OLD_LON, XI + e, ETA + f, origin=(lat0, lon0), sigma=2) for e, f in noise
    ]
    assert_fits_scatter_as_stated(fits, slice(5), planted)


def test_the_residuals_are_the_deflections_in_the_new_datum():
    xi, eta, _ = datums.egm96(LAT, LON)
    fit = datums.fit_to_deflections(LAT, LON, xi, eta, vary="centre", weights=np.cos(np.radians(LAT)))
    change = datums.astrogeodetic_change(LAT, LON, 0, translation=fit.translation, source=gp.GRS80, target=gp.GRS80)
    assert fit.residuals == pytest.approx(np.c_[xi + change.xi, eta + change.eta], abs=1e-3)


def test_arcs_of_meridians_and_parallels():
    lat1, lat2, width = np.array([[-3, 8, 38, 45, 66, 52, 39], [0, 30, 51, 70, 65, 52, 39], [0, 0, 0, 0, 0, 60, -40.0]])
    meridian = pyproj.Geod(ellps="intl").inv(0 * lat1, lat1, 0 * lat1, lat2)[2]
    radius = pyproj.Transformer.from_pipeline("+proj=cart +ellps=intl").transform(0 * lat1, lat1, 0 * lat1)[0]
    lengths = meridian + radius * np.radians(abs(width))
    flawless = datums.fit_to_arcs(lat1, lat2, lengths, width=width).ellipsoid
    assert (flawless.a, flawless.b) == pytest.approx((TRUE.a, TRUE.b), abs=1e-5)
    noise = np.random.default_rng(4).normal(0, 150, (TRIALS, 7))
    assert_fits_scatter_as_stated(
        [datums.fit_to_arcs(lat1, lat2, lengths + e, width=width, sigma=150) for e in noise], slice(3, 5)
    )


def test_the_mean_earth_ellipsoid_has_the_potential_asked_for():
    earth = gp.LevelEllipsoid.from_surface_potential(62636851.7146, 3986004.418e8, 1.082629821313e-3, 7292115e-11)
    assert (earth.a, earth.inverse_flattening) == pytest.approx((6378137, 298.257223563), rel=2e-12)  # NIMA's WGS84
    with pytest.raises(ValueError, match="w0 must be positive"):
        gp.LevelEllipsoid.from_surface_potential(-1, 4e14, 1e-3, 7e-5)


# A chain of 9 stations whose first is held, and whose errors add up along it.
CHAIN = np.column_stack(gp.geodetic_to_ecef(RNG.uniform(45, 55, 9), np.linspace(0, 20, 9), 0, ellipsoid=TRUE))
COVARIANCE = np.kron(np.minimum.outer(range(9), range(9)), [[1, 0.2, 0], [0.2, 0.5, 0], [0, 0, 2]])
COMMON, SPACE_COVARIANCE = [0, 3, 8, 5, 6], 0.25 * np.eye(3)
TIE = gp.Helmert(-SHIFT, (0.3, -0.5, 0.8), 2.5, convention="position_vector")
IN_SPACE = np.column_stack(TIE.apply(*CHAIN.T))


def observed(rng):
    errors = rng.multivariate_normal(np.zeros(27), COVARIANCE).reshape(9, 3)
    return CHAIN + errors, COVARIANCE, COMMON, rng.normal(IN_SPACE[COMMON], 0.5), SPACE_COVARIANCE


def test_merging_is_one_adjustment_of_everything():
    terrestrial, _, _, space, _ = data = observed(np.random.default_rng(5))
    whiten = np.linalg.inv(np.linalg.cholesky(block_diag(COVARIANCE[3:, 3:], 0.25 * np.eye(15))))

    def in_space(p):
        tie = gp.Helmert(p[24:27], p[27:30], p[30], convention="position_vector")
        return np.column_stack(tie.apply(*(terrestrial + np.r_[0, 0, 0, p[:24]].reshape(9, 3)).T))

    def slopes(function, p):
        return np.transpose([(function(p + step) - function(p - step)).ravel() / 2 for step in np.eye(31)])

    def misfit(p):
        return whiten @ np.r_[p[:24], (in_space(p)[COMMON] - space).ravel()]

    p = np.zeros(31)
    for _ in range(4):
        A, B = slopes(misfit, p), slopes(in_space, p)
        p -= np.linalg.lstsq(A, misfit(p))[0]
    merged = datums.merge_networks(*data)
    assert merged.space == pytest.approx(in_space(p), abs=1e-4)
    assert (merged.local - terrestrial).ravel() == pytest.approx(np.r_[0, 0, 0, p[:24]], abs=1e-4)
    assert merged.transformation.parameters == pytest.approx(p[24:], abs=1e-4)
    assert merged.covariance == pytest.approx(B @ np.linalg.inv(A.T @ A) @ B.T, abs=1e-4)


def test_merging_scatters_as_stated():
    rng = np.random.default_rng(6)
    results = [datums.merge_networks(*observed(rng)) for _ in range(300)]
    assert_scatter_is_as_stated(
        [r.transformation.parameters for r in results], results[0].transformation.sigma, TIE.parameters
    )
    assert_scatter_is_as_stated(
        [r.space.ravel() for r in results], np.sqrt(np.diag(results[0].covariance)), IN_SPACE.ravel()
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: datums.fit_to_geoid(LAT, LON, OLD_N, vary=("center",)), "some of 'centre'"),
        (lambda: datums.fit_to_geoid(LAT, LON, OLD_N, vary=None), "some of 'centre'"),
        (lambda: datums.deflection(39.2, 98.5, 39.2, -98.5), "check the signs"),
        (lambda: gp.LevelEllipsoid.from_surface_potential(6263685.3, 3.986e14, 1e-3, 7.3e-5), "in m³/s² and m²/s²"),
        (lambda: gp.LevelEllipsoid.from_surface_potential(62636853, 398600, 1e-3, 7.3e-5), "in m³/s² and m²/s²"),
        (lambda: datums.fit_to_geoid(LAT[:3], LON[:3], OLD_N[:3]), "do not determine"),
        (lambda: datums.fit_to_geoid(LAT, LON, OLD_N[:3]), "one value for each point"),
        (lambda: datums.fit_to_deflections(LAT, LON, XI, ETA), "deflections cannot give a"),
        (lambda: datums.fit_to_deflections(LAT, LON, XI, ETA, vary="a", origin=(45, 0)), "nothing is left"),
        (lambda: datums.fit_to_arcs([43, 49], [44, 50], [111_300, 111_000]), "drawn out at the poles"),
        (lambda: datums.fit_to_arcs([0, 60], [1, 61], [110.6, 111.4]), "metres"),
        (lambda: datums.fit_to_arcs([0, 60], [1, 60], [1e5, 1e5]), "latitude 60° must run along"),
        (lambda: datums.fit_to_arcs([0], [1], [110_574]), "do not determine a, f"),
        (lambda: datums.merge_networks(CHAIN, COVARIANCE, [0, 3, 9], IN_SPACE[:3], np.eye(3)), "from 0 to 8"),
        (lambda: datums.merge_networks(CHAIN, -COVARIANCE, [0, 1, 2], IN_SPACE[:3], np.eye(3)), "no covariance"),
        (lambda: datums.merge_networks(CHAIN, np.eye(3), [0, 1, 2], IN_SPACE[:3], np.eye(3)), "27 × 27"),
        (lambda: datums.merge_networks(CHAIN, COVARIANCE, [0, 1], IN_SPACE[:2], np.eye(3)), "too few common"),
        (lambda: datums.merge_networks(CHAIN, COVARIANCE, [0, 1, 2, 3], IN_SPACE[3::-1], np.eye(3)), "the same"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()
