"""Our own sines and arctangents, which every coordinate passes through."""

import math

import mpmath as mp
import numpy as np
import pytest

from geoprimer._series import horner, sines_as_powers
from geoprimer.angles.circle import arctan2, arctan2_radians, sincos, sincos_radians
from geoprimer.angles.tables import STEP

rng = np.random.default_rng(1)
SMALL = rng.choice([-1, 1], 600) * 10.0 ** rng.uniform(-30, 0, 600)
HALFWAY = STEP * (
    np.r_[-3:3, rng.integers(-40_000, 40_000, 300)] + 0.5
)  # between two entries, where the rest is largest


def last_places(values, function, *arguments):
    """The largest error, in units of the last place of the true value."""
    with mp.workdps(60):
        true = [function(*row) for row in zip(*(argument.tolist() for argument in arguments), strict=True)]
        return max(abs(t - value) / math.ulp(float(t)) for t, value in zip(true, values.tolist(), strict=True))


def test_sine_and_cosine_of_degrees_keep_their_digits_near_every_zero():
    degrees = np.r_[rng.uniform(-720, 720, 1500), HALFWAY, SMALL + 90 * rng.integers(-4, 5, 600), 1e15 + 1, 1e22]
    sin, cos = sincos(degrees)
    assert last_places(sin, lambda x: mp.sinpi(mp.mpf(x) / 180), degrees) < 3
    assert last_places(cos, lambda x: mp.cospi(mp.mpf(x) / 180), degrees) < 3


def test_right_angles_and_symmetries_are_exact():
    sin, cos = sincos(np.array([-0.0, 90, 180, 270, -90, -180, 360 * 2.0**80]))
    assert repr(sin.tolist()) == "[0.0, 1.0, 0.0, -1.0, -1.0, 0.0, 0.0]"
    assert repr(cos.tolist()) == "[1.0, 0.0, -1.0, 0.0, 0.0, -1.0, 1.0]"
    degrees = np.round(rng.uniform(0, 90, 2000) * 2**40) / 2**40  # so that the differences below are exact
    sin, cos = sincos(degrees)
    assert np.array_equal(sincos(-degrees), (-sin, cos))
    assert np.array_equal(sincos(90 - degrees), (cos, sin))
    assert np.array_equal(sincos(180 - degrees), (sin, -cos))


def test_sine_and_cosine_of_radians_up_to_a_million_turns():
    radians = np.r_[rng.uniform(-7, 7, 1500), np.radians(HALFWAY), rng.uniform(-1, 1, 500) * 2e6 * np.pi]
    with mp.workdps(40):
        for values, function in zip(sincos_radians(radians), (mp.sin, mp.cos), strict=True):
            errors = [abs(function(x) - value) for x, value in zip(radians.tolist(), values, strict=True)]
            assert (np.array(errors, dtype=float) < 2.3e-16 + 1e-21 * np.abs(radians)).all()
    assert last_places(sincos_radians(SMALL)[0], mp.sin, SMALL) < 3


@pytest.mark.parametrize("size", [1e-305, 1, 1e305])
def test_directions_keep_their_digits_beside_every_axis(size):
    y, x = size * np.c_[rng.normal(size=(2, 1500)), [np.abs(SMALL) ** 0.3, SMALL / abs(SMALL)], [np.ones(600), SMALL]]
    assert last_places(arctan2(y, x), lambda y, x: mp.degrees(mp.atan2(y, x)), y, x) < 3
    assert last_places(arctan2_radians(y, x), mp.atan2, y, x) < 3


def test_the_axes_the_origin_and_the_cut():
    y, x = np.array([[0, 1], [-0.0, 1], [1, 0], [-1, -0.0], [0, -1], [-0.0, -1], [-1e-300, -1], [0, 0], [-0.0, -0.0]]).T
    assert repr(arctan2(y, x).tolist()) == "[0.0, 0.0, 90.0, -90.0, 180.0, 180.0, 180.0, 0.0, 0.0]"
    assert arctan2(np.array([1.0, -1]), np.array([1.0, -1])).tolist() == [45, -135]
    assert arctan2(np.array([5e-324]), np.array([-5e-324])).tolist() == [135]


@pytest.mark.filterwarnings("error")
def test_nan_passes_quietly():
    nan, one = np.array([np.nan]), np.ones(1)
    assert np.isnan([*sincos(nan), *sincos_radians(nan), arctan2(nan, one), arctan2(one, nan)]).all()


@pytest.mark.parametrize("count", [1, 2, 7])
def test_a_series_of_sines_as_a_polynomial(count):
    terms, theta = (rng.normal(size=count) / 4 ** np.arange(count)).tolist(), np.linspace(-4, 4, 50)
    direct = sum(term * np.sin(j * theta) for j, term in enumerate(terms, start=1))
    assert np.sin(theta) * horner(sines_as_powers(terms), np.cos(theta)) == pytest.approx(direct, abs=2e-15)
