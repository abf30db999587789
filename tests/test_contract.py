"""What every public function promises, whatever it is given. New functions are found by themselves."""

import inspect
import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import geoprimer as gp

BLOCK = 16

# A valid value for each parameter, by its name. Whole numbers, so that every dtype holds them exactly.
SAMPLES = {
    "lat": 47, "lat1": 10, "lat2": 47, "reduced": 47, "geocentric": 47, "lon": 11, "height": 800, "azimuth": 30,
    "distance": 5_000_000, "width": 7, "x": 4_000_000, "y": 3_000_000, "z": 3_900_000, "year": 1930,
    "j2": 1, "c22": 1, "s22": 2, "dynamical_ellipticity": 3, "source": "tide-free", "target": "mean-tide",
    "lat0": 46, "lon0": 10, "height0": 500, "east": 300, "north": 400, "up": 50, "zenith": 83, "height1": 100,
    "height2": 900, "area": 10_000, "epoch": 2026, "plate": "Eurasia", "easting": 500_000, "northing": 5_000_000,
    "lon1": 5, "lon2": 100, "azimuth1": 30, "fraction": 1, "q": 1, "projection": gp.projections.Mercator(),
    "psi": 30, "anomalies": np.fromfunction(lambda i, j: 1e-4 * np.sin(i + j), (3, 4)), "cap": 3, "rise": 40,
    "geopotential": 9000, "gravity": 10, "gravity1": 10, "gravity2": 10, "density": 2500,
    "a": 8_000_000, "e": 0, "inclination": 50, "mean_anomaly": 40, "true_anomaly": 40, "elevation": 40,
    "seconds": 45_000, "coefficients": [[2e-8, 0, 0, 0], [9e4, 0, 0, 0]],
    "geoid_height": 40, "xi": 3, "eta": 4, "astronomic_lat": 47, "astronomic_lon": 11, "shift": (100, 200, 300),
    "translation": (100, 200, 300), "origin": (46, 10), "new_origin": (46.001, 10.001),
}  # fmt: skip
# For the parameters whose name has several meanings.
BY_TYPE = {"Ellipsoid": {"source": gp.GRS67, "target": gp.GRS80}}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """So that a second block does not need 32 000 of Stokes's integrals."""
    monkeypatch.setattr("geoprimer._arrays.BLOCK", BLOCK)


def elementwise_functions():
    drifting = gp.helmert.frame_transformation("ITRF2020", "ETRF2000")
    plane = gp.PlaneHelmert((1, 2), 3, 4, convention="position_vector")
    owners = (
        gp,
        gp.coordinates,
        gp.datums,
        gp.datums.ShiftGrid(gp.datums.Region(40, 50, 0, 20), [[1, 2], [3, 5]], [[4, 3], [2, 0]]),
        gp.geodesic,
        gp.gnss,
        gp.gravity,
        gp.gravity.geoid_from_egm96_grid(3),
        gp.heights,
        gp.heights.fit_gnss_levelling([46, 47, 48, 47], [10, 12, 11, 9], [50, 51, 53, 52], [1, 2, 3, 4]),
        gp.helmert,
        gp.orbits,
        gp.projections,
        gp.projections.TransverseMercator(lon0=9),  # all projections share these methods
        gp.GRS80,
        drifting,
        drifting.inverse(),
        drifting.at(2000),
        plane,
    )
    public = (getattr(owner, name) for owner in owners for name in dir(owner) if not name.startswith("_"))
    return list(dict.fromkeys(member for member in public if hasattr(member, "__wrapped__")))


def parameters(function, *kinds):
    return [p.name for p in inspect.signature(function).parameters.values() if p.annotation in kinds]


def cases(*kinds):
    return [pytest.param(f, p, id=f"{f.__name__}-{p}") for f in elementwise_functions() for p in parameters(f, *kinds)]


def call(function, **changes):
    names = inspect.signature(function).parameters
    wanted = (name for name in names if name in SAMPLES and names[name].annotation != "float | None")
    return function(**{name: (SAMPLES | BY_TYPE.get(names[name].annotation, {}))[name] for name in wanted} | changes)


def parts(result):
    return list(result) if isinstance(result, tuple) else [result]


every_argument = pytest.mark.parametrize(("function", "name"), cases("Floats", "Latitudes"))


def test_the_functions_are_found():
    assert {"normal_gravity", "ecef_to_geodetic", "international_gravity"} < {
        f.__name__ for f in elementwise_functions()
    }


def test_int32_does_not_overflow():
    x, y, z = (np.array([value], dtype=np.int32) for value in (4_000_000, 3_000_000, 3_900_000))
    lat, _, height = gp.ecef_to_geodetic(x, y, z, ellipsoid=gp.WGS84)
    assert lat == pytest.approx([38.1418687], abs=5e-8)
    assert height == pytest.approx([-28_886.889], abs=5e-4)


def test_float32_with_a_pole_is_computed_in_float64():
    x, _, z = gp.geodetic_to_ecef(np.float32([45, 90]), np.float32(0), np.float32(0), ellipsoid=gp.WGS84)
    assert x == pytest.approx([4_517_590.8788, 0], abs=1e-4)  # pyproj
    assert z == pytest.approx([4_487_348.4089, 6_356_752.3142], abs=1e-4)


@every_argument
@pytest.mark.parametrize("container", [list, tuple, pd.Series, np.int32, np.uint32, np.float32, np.ma.array])
def test_any_container_among_scalars_gives_the_scalar_result(function, name, container):
    result = call(function, **{name: container([SAMPLES[name]] * 2)})
    for part, scalar in zip(parts(result), parts(call(function)), strict=True):
        assert type(scalar) is float
        assert type(part) is np.ndarray and part.dtype == np.float64
        assert part == pytest.approx([scalar] * 2, rel=1e-15)


@every_argument
@pytest.mark.parametrize("shape", [(0,), (2, 0), (2, 3), (BLOCK + 1,)])
def test_shape_is_kept_and_the_argument_is_left_alone(function, name, shape):
    argument = np.full(shape, float(SAMPLES[name]))
    for part, scalar in zip(parts(call(function, **{name: argument})), parts(call(function)), strict=True):
        assert part.shape == shape and not np.shares_memory(part, argument)
        np.testing.assert_allclose(part, scalar, rtol=1e-15)
    assert (argument == SAMPLES[name]).all()


@every_argument
@pytest.mark.parametrize("gap", ["nan", "masked"])
def test_one_missing_value_spoils_only_its_own_point(function, name, gap):
    value = SAMPLES[name]
    argument = [value, math.nan] if gap == "nan" else np.ma.array([value, -999], mask=[False, True])
    result = np.array(parts(call(function, **{name: argument})))
    assert result[:, 0] == pytest.approx(parts(call(function)), rel=1e-15)
    assert np.isnan(result[:, 1]).any()


@pytest.mark.parametrize(("function", "name"), cases("Latitudes"))
@pytest.mark.parametrize("lat", [91, -91, None], ids=["north", "south", "in a later block"])
def test_latitude_91_names_the_value_and_the_likely_swap(function, name, lat):
    with pytest.raises(ValueError, match=r"91°.*swapped"):
        call(function, **{name: lat or [SAMPLES[name]] * BLOCK + [91]})


@every_argument
@pytest.mark.parametrize("bad", ["47.30", None, True, 1j, math.inf, [[1], [1, 2]], [1, None]], ids=repr)
def test_what_is_not_a_number_is_refused_by_name(function, name, bad):
    with pytest.raises(ValueError, match=name):
        call(function, **{name: bad})


def test_arguments_broadcast_against_each_other():
    gravity = gp.GRS80.normal_gravity([[0], [90]], [0, 1000, 2000])
    assert gravity.shape == (2, 3)
    assert gravity[1, 2] == pytest.approx(gp.GRS80.normal_gravity(90, 2000), rel=1e-15)
    with pytest.raises(ValueError, match=r"lat \(2,\), height \(3,\)"):
        gp.GRS80.normal_gravity([0, 90], [0, 1000, 2000])


def test_blocks_of_a_broadcast_grid_and_of_a_transposed_one_keep_their_places():
    lat, lon = np.linspace(-80, 80, 7), np.linspace(-170, 170, 9)
    expected = [[gp.geodetic_to_ecef(one, other, 5).y for other in lon] for one in lat]
    assert gp.geodetic_to_ecef(lat[:, np.newaxis], lon, 5).y.tolist() == expected
    assert gp.geodetic_to_ecef(*(grid.T for grid in np.meshgrid(lat, lon)), height=5).y.tolist() == expected


@pytest.mark.parametrize("height", [0, np.zeros((500, 500), np.float32)], ids=["one height", "float32"])
def test_a_grid_needs_no_memory_beyond_its_results(monkeypatch, height):
    monkeypatch.setattr("geoprimer._arrays.BLOCK", 1000)
    lat, lon = np.linspace(-80, 80, 500)[:, np.newaxis], np.linspace(-170, 170, 500)
    gp.geodetic_to_ecef(0, 0, 0)
    tracemalloc.start()
    try:
        results = sum(part.nbytes for part in gp.geodetic_to_ecef(lat, lon, height))
        assert tracemalloc.get_traced_memory()[1] < 1.1 * results
    finally:
        tracemalloc.stop()


def test_a_wrong_call_is_a_type_error_that_names_the_argument():
    with pytest.raises(TypeError, match="height"):
        gp.geodetic_to_ecef(47, 11)
    with pytest.raises(TypeError, match="lat"):
        gp.geodetic_to_ecef(47, 11, 0, lat=47)
    with pytest.raises(TypeError, match="datum"):
        gp.geodetic_to_ecef(47, 11, 0, datum="ED50")


@pytest.mark.parametrize(("lon", "reduced"), [(180, 180), (-180, 180), (360, 0), (541, -179), (-721, -1)])
def test_any_longitude_is_the_same_as_the_reduced_one(lon, reduced):
    assert gp.wrap_longitude(lon) == reduced
    point = gp.geodetic_to_ecef(47, lon, 0)
    assert point == gp.geodetic_to_ecef(47, reduced, 0)
    assert gp.ecef_to_geodetic(*point).lon == pytest.approx(reduced, abs=1e-13)


def test_a_sphere_gives_the_spherical_results():
    R, GM = 6_371_000, 4e14
    sphere = gp.LevelEllipsoid.from_inverse_flattening(R, GM, math.inf, 0)
    assert (sphere.b, sphere.e2, sphere.j2) == (R, 0, 0)
    for actual, expected in [
        (sphere.geocentric_latitude(30), 30),
        (sphere.normal_section_radius(30, 45), R),
        (sphere.meridian_arc(30), R * math.pi / 6),
        (sphere.latitude_from_meridian_arc(R), math.degrees(1)),
        (sphere.zone_area(0, 30), math.pi * R**2),
        (sphere.authalic_radius, R),
        (sphere.normal_gravity(30, R), GM / (2 * R) ** 2),
        (sphere.normal_potential(30, R), GM / (2 * R)),
        (sphere.surface_potential, GM / R),
        (gp.ecef_to_geodetic(0, 4 * R, 3 * R, ellipsoid=sphere), (math.degrees(math.atan(3 / 4)), 90, 4 * R)),
    ]:
        assert actual == pytest.approx(expected, rel=1e-14)
