"""Gauss's conformal map of the ellipsoid onto a sphere, the first half of a double projection (chapter 6)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoprimer._arrays import Floats, Latitudes, elementwise
from geoprimer.angles.circle import arctan2, sincos
from geoprimer.ellipsoids import GRS80, Ellipsoid
from geoprimer.geodesic.problems import longitude, longitude_difference
from geoprimer.projections import isometric
from geoprimer.projections.base import LatLon, served, store_numbers


@dataclass(frozen=True, kw_only=True)
class GaussSphere:
    r"""The sphere on which the scale is 1 at `lat0`, and departs from that only with the cube of the distance.

    .. math:: \operatorname{artanh}(\sin b) = \alpha q + K, \quad l = \alpha (\lambda - \lambda_0)

    Longitudes on the sphere count from `lon0`. Since α is a little over 1, a sliver opposite to that meridian would
    overlap itself, and is not served.

    Examples
    --------
    >>> bern = gp.projections.named("LV95").sphere
    >>> round(bern.radius, 3), round(bern.alpha, 9), round(bern.offset, 9)
    (6378815.904, 1.000729138, 0.003066732)
    """

    lat0: float
    lon0: float = 0.0
    ellipsoid: Ellipsoid = GRS80

    def __post_init__(self) -> None:
        store_numbers(self)
        if abs(self.lat0) == 90:
            raise ValueError("lat0 cannot be a pole: use PolarStereographic there")

    @cached_property
    def radius(self) -> float:
        """R = √(MN) at `lat0`, in metres."""
        return float(self.ellipsoid.gaussian_radius(self.lat0))

    @cached_property
    def alpha(self) -> float:
        """α = √(1 + e′² cos⁴φ₀), the factor on longitudes."""
        return math.sqrt(1 + self.ellipsoid.second_e2 * math.cos(math.radians(self.lat0)) ** 4)

    @cached_property
    def _tan_b0(self) -> float:
        sin, cos = sincos(np.array(self.lat0))
        return float(sin / (cos * np.sqrt(1 + self.ellipsoid.second_e2 * cos**2)))

    @property
    def b0(self) -> float:
        """The image of `lat0`, in degrees, from sin b₀ = sin φ₀ / α."""
        return math.degrees(math.atan(self._tan_b0))

    @cached_property
    def offset(self) -> float:
        """K, which takes `lat0` to `b0`."""
        # It is artanh(sin b₀) − α q₀. Those two nearly cancel, so they are taken apart into three small terms.
        (sin, cos), e = map(float, sincos(np.array(self.lat0))), math.sqrt(self.ellipsoid.e2)
        excess = self.ellipsoid.second_e2 * cos**4 / (self.alpha + 1)  # α − 1
        of_b0 = math.atanh(sin * excess / (excess + cos**2))  # artanh sin φ₀ − artanh sin b₀
        return self.alpha * e * math.atanh(e * sin) - of_b0 - excess * math.asinh(sin / cos)

    def _isometric(self, lat: Floats) -> Floats:
        return self.alpha * isometric.conformal(lat, self.ellipsoid).q + self.offset

    @elementwise
    def forward(self, lat: Latitudes, lon: Floats, *, outside: str = "raise") -> LatLon:
        """The latitude b and the longitude l on the sphere."""
        q, turned = self._isometric(lat), self.alpha * longitude_difference(np.array([self.lon0]), lon)
        results = arctan2(np.tanh(q), 1 / np.cosh(q)), np.where(np.abs(turned) <= 180, turned, np.nan)
        message = (
            f"latitude {{}}°, longitude {{}}° is over {180 / self.alpha:.3f}° from lon0, where the sphere overlaps"
        )
        return LatLon(*served(results, (lat, lon), outside, message))

    @elementwise
    def inverse(self, lat: Latitudes, lon: Floats) -> LatLon:
        """The latitude and the longitude on the ellipsoid, of a point b, l on the sphere."""
        sin, cos = sincos(lat)
        with np.errstate(divide="ignore"):
            q = (np.arcsinh(sin / cos) - self.offset) / self.alpha
        lon = longitude(math.fmod(self.lon0, 360) + longitude(lon) / self.alpha)
        return LatLon(isometric.from_isometric(q, self.ellipsoid), lon)

    @elementwise
    def scale(self, lat: Latitudes) -> Floats:
        """k = α R cos b / (N cos φ), at a latitude on the ellipsoid. At its poles that tends to 0."""
        with np.errstate(invalid="ignore"):
            k = self.alpha * self.radius / (np.cosh(self._isometric(lat)) * self.ellipsoid.parallel_radius(lat))
        return np.where(np.abs(lat) == 90, float(not self.ellipsoid.e2), k)
