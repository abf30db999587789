"""The auxiliary sphere, on which a geodesic is a great circle (chapter 13).

Latitudes there are the reduced latitudes β, and azimuths α are those of the ellipsoid. The arc σ and the longitude ω
differ from the distance s and the longitude λ by two integrals, and each method is a way to evaluate those. The
geodesic crosses the equator northwards in the azimuth α₀, and σ and ω are counted from there.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geoprimer._arrays import Floats, either
from geoprimer._series import square
from geoprimer.angles.circle import arctan2, sincos, sincos_radians
from geoprimer.angles.tables import DEGREE, RADIAN

TINY = 1e-60  # the cosine at a pole: the point then lies on the meridian of its longitude, and azimuths have a meaning


class Angle(NamedTuple):
    """An angle as its sine and cosine, which keep all their digits near 0°, 90° and 180° alike."""

    sin: Floats
    cos: Floats

    @staticmethod
    def of_degrees(degrees: Floats) -> Angle:
        return Angle(*sincos(degrees))

    @staticmethod
    def towards(y: Floats, x: Floats) -> Angle:
        """The direction of (x, y), and 0 for the origin."""
        return Angle.over(y, x, np.sqrt(square(x) + square(y)))

    @staticmethod
    def over(y: Floats, x: Floats, length: Floats) -> Angle:
        """The same, if the length of (x, y) is known."""
        if np.count_nonzero(origin := length == 0):
            x, length = x + origin, length + origin
        return Angle(y / length, x / length)

    def plus(self, radians: Floats) -> Angle:
        sin, cos = sincos_radians(radians)
        return Angle(self.sin * cos + self.cos * sin, self.cos * cos - self.sin * sin)

    def degrees(self) -> Floats:
        return arctan2(self.sin, self.cos)

    def take(self, rows: NDArray[np.bool_]) -> Angle:
        return Angle(self.sin[rows], self.cos[rows])


def reduced(lat: Floats, f: float) -> Angle:
    """β, from tan β = (1 − f) tan φ."""
    sin, cos = sincos(lat)
    return Angle.towards((1 - f) * sin, np.maximum(cos, TINY))


class Ends(NamedTuple):
    """What is known in the inverse problem: two reduced latitudes, and a longitude difference λ from 0 to π."""

    sin1: Floats
    cos1: Floats
    sin2: Floats
    cos2: Floats
    sin_sum: Floats  # sin(β₂ + β₁)
    sin_difference: Floats  # sin(β₂ − β₁)
    lam: Floats
    sin_lam: Floats
    cos_lam: Floats

    @staticmethod
    def of(lat1: Floats, lat2: Floats, lon12: Floats, f: float) -> Ends:
        beta1, beta2 = reduced(lat1, f), reduced(lat2, f)
        # The addition theorem loses the digits of one of the two sines. That one comes from the latitudes themselves.
        same, e2 = (lat1 < 0) == (lat2 < 0), f * (2 - f)
        side = 2.0 * same - 1
        scale = np.sqrt((1 - e2 * square(beta1.cos)) * (1 - e2 * square(beta2.cos))) / (1 - f)
        small = scale * sincos(lat2 - side * lat1)[0]
        large = beta2.sin * beta1.cos + side * beta2.cos * beta1.sin
        sin_sum, sin_difference = either(same, large, small), either(same, small, large)
        return Ends(*beta1, *beta2, sin_sum, sin_difference, DEGREE * lon12, *sincos(lon12))

    def take(self, rows: NDArray[np.bool_]) -> Ends:
        numbers = np.flatnonzero(rows)
        return Ends(*(values.take(numbers) for values in self))

    @property
    def shortfall(self) -> Floats:
        """π − λ, with all its digits."""
        return np.arctan2(self.sin_lam, -self.cos_lam)

    def omega(self, lag: Floats) -> Angle:
        """ω, from the lag ω − λ of the ellipsoid's longitude behind the sphere's."""
        return Angle(self.sin_lam, self.cos_lam).plus(lag)

    def heading(self, omega: Angle) -> tuple[Floats, Floats]:
        """sin σ sin α₁ and sin σ cos α₁ of the great circle, in a form that no short line and no antipode spoils."""
        far = omega.cos < 0
        small = square(omega.sin) / (omega.cos + (1 - 2.0 * far))  # 1 − cos ω, or −1 − cos ω
        return self.cos2 * omega.sin, either(far, self.sin_sum, self.sin_difference) + self.sin1 * self.cos2 * small

    def azimuths(self, omega: Angle) -> tuple[Angle, Angle, Floats]:
        """α₁, α₂ and sin σ of the great circle."""
        backwards = Ends(self.sin2, self.cos2, self.sin1, self.cos1, self.sin_sum, -self.sin_difference, *self[6:])
        (east1, north1), (east2, south2) = self.heading(omega), backwards.heading(omega)
        return Angle.towards(east1, north1), Angle.towards(east2, -south2), np.sqrt(east1**2 + north1**2)


class Arc(NamedTuple):
    """A piece of a great circle, as the classical series need it. Its middle is at σₘ."""

    sigma: Floats
    sin: Floats
    cos: Floats
    sin_alpha0: Floats
    cos2_alpha0: Floats  # the square
    cos_2m: Floats  # cos 2σₘ

    @staticmethod
    def between(ends: Ends, omega: Angle) -> Arc:
        """Between two points whose longitudes on the sphere differ by ω. Exact antipodes give NaN."""
        alpha1, _, sin = ends.azimuths(omega)
        cos = ends.sin1 * ends.sin2 + ends.cos1 * ends.cos2 * omega.cos
        sin_alpha0 = np.where(sin > 0, alpha1.sin * ends.cos1, np.nan)
        return Arc.of(ends, sin, cos, sin_alpha0, alpha1.cos**2 + (alpha1.sin * ends.sin1) ** 2)

    @staticmethod
    def of(ends: Ends, sin: Floats, cos: Floats, sin_alpha0: Floats, cos2_alpha0: Floats) -> Arc:
        # Along the equator this is 0/0, and its value does not matter: every term that has it is then zero.
        cos_2m = np.clip(cos - 2 * ends.sin1 * ends.sin2 / np.maximum(cos2_alpha0, TINY), -1, 1)
        return Arc(np.arctan2(sin, cos), sin, cos, sin_alpha0, cos2_alpha0, cos_2m)

    def series(self, *coefficients: Floats) -> Floats:
        """c₀ σ + c₁ sin σ cos 2σₘ + c₂ sin 2σ cos 4σₘ + …"""
        total = coefficients[0] * self.sigma
        sin, last_sin, cos, last_cos = self.sin, np.zeros_like(total), self.cos_2m, np.ones_like(total)
        for coefficient in coefficients[1:]:
            total = total + coefficient * sin * cos
            sin, last_sin = 2 * self.cos * sin - last_sin, sin
            cos, last_cos = 2 * self.cos_2m * cos - last_cos, cos
        return total


class Start(NamedTuple):
    """What is known in the direct problem: the great circle, and the place σ₁ of the first point on it."""

    sin_alpha0: Floats
    cos_alpha0: Floats
    sin1: Floats
    cos1: Floats

    @staticmethod
    def of(beta1: Angle, alpha1: Angle) -> Start:
        north = alpha1.cos * beta1.cos
        cos_alpha0 = np.sqrt(square(beta1.sin) + square(north))
        return Start(alpha1.sin * beta1.cos, cos_alpha0, *Angle.over(beta1.sin, north, cos_alpha0))

    @staticmethod
    def at(lat1: Floats, azimuth1: Floats, f: float) -> Start:
        return Start.of(reduced(lat1, f), Angle.of_degrees(azimuth1))

    @property
    def sigma1(self) -> Angle:
        return Angle(self.sin1, self.cos1)

    def take(self, rows: NDArray[np.bool_]) -> Start:
        return Start(*(values[rows] for values in self))

    def arc(self, sigma: Floats) -> Arc:
        """The piece of length σ that begins at the first point."""
        sin, cos = np.sin(sigma), np.cos(sigma)
        cos_2m = (self.cos1**2 - self.sin1**2) * cos - 2 * self.sin1 * self.cos1 * sin
        return Arc(sigma, sin, cos, self.sin_alpha0, self.cos_alpha0**2, cos_2m)

    def end(self, sigma2: Angle, lag: Floats, f: float) -> tuple[Floats, Floats, Floats]:
        """φ₂, λ₂ − λ₁ and α₂ in degrees, for the point at σ₂."""
        north = self.cos_alpha0 * sigma2.cos
        lat2 = arctan2(self.cos_alpha0 * sigma2.sin, (1 - f) * np.sqrt(self.sin_alpha0**2 + north**2))
        omega = arctan2(  # the difference of two angles with tan ω = sin α₀ tan σ
            self.sin_alpha0 * (sigma2.sin * self.cos1 - sigma2.cos * self.sin1),
            sigma2.cos * self.cos1 + self.sin_alpha0**2 * sigma2.sin * self.sin1,
        )
        return lat2, omega - RADIAN * lag, arctan2(self.sin_alpha0, north)
