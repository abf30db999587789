"""The transverse Mercator projection by Krüger's series (chapter 5)."""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoprimer._arrays import Floats
from geoprimer.angles.circle import arctan2, arctan2_radians, sincos, sincos_radians
from geoprimer.projections import isometric, kruger
from geoprimer.projections.base import SLACK, Pair, Projection

_ROUGH = {1: 100.0, 2: 1.0}  # metres: these orders miss a millimetre even on the central meridian


def _sinh(x: Floats) -> Floats:
    """Twice as fast as NumPy's own, for the small η of a strip."""
    growth = np.expm1(x)
    return 0.5 * (growth + growth / (growth + 1))


@dataclass(frozen=True, kw_only=True)
class TransverseMercator(Projection):
    r"""The conformal map on which the central meridian has the same scale throughout: Gauss-Krüger, and UTM.

    .. math:: N + iE = k_0 A \Big(\zeta' + \sum_j \alpha_j \sin 2j\zeta'\Big), \quad \sin\zeta' = \tanh(q + i\lambda)

    At the default order it is within 10 nm up to 3900 km from the central meridian, which runs on over the poles.

    Parameters
    ----------
    lat0
        The latitude of the origin.
    order
        The highest power of the third flattening in the series, from 1 to 8.
    tolerance
        Points are refused from where the series may be wrong by this many metres. By default it is 1 mm, but 100 m
        for the order 1 and 1 m for the order 2.

    Examples
    --------
    >>> strip = gp.projections.TransverseMercator(lon0=0, ellipsoid=gp.Ellipsoid.named("Bessel 1841"))
    >>> [round(value, 3) for value in strip.forward(48, 8)]  # Krüger's own example
    [596724.11, 5348940.146]
    """

    lat0: float = 0.0
    order: int = 6
    tolerance: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if (
            isinstance(self.order, bool)
            or not hasattr(self.order, "__index__")
            or not 1 <= self.order <= kruger.HIGHEST
        ):
            raise ValueError(f"order must be a whole number from 1 to {kruger.HIGHEST}, not {self.order!r}")
        object.__setattr__(self, "order", operator.index(self.order))
        if not self._tolerance > 0:
            raise ValueError(f"tolerance must be a positive number of metres, not {self._tolerance:g}")
        if not self._last_eta:
            raise ValueError(
                f"with 1/f = {self.ellipsoid.inverse_flattening:g}, the series of order {self.order} may be wrong by "
                f"more than {self._tolerance:g} m even on the central meridian: raise order or tolerance"
            )

    @property
    def reach(self) -> float:
        """About how far from the central meridian points are served, in metres on the ground."""
        return self._radius * math.atan(math.sinh(self._last_eta))

    @property
    def _tolerance(self) -> float:
        return _ROUGH.get(self.order, 1e-3) if self.tolerance is None else self.tolerance

    @property
    def _limits(self) -> str:
        if not self.ellipsoid.e2:
            return "two points of the equator lie at infinity"
        return (
            f"the series of order {self.order} is good to {self._tolerance:g} m only within {self.reach / 1000:.0f} km "
            f"of the central meridian, {self.lon0:g}°"
        )

    @property
    def _edges(self) -> str:
        return f"the map goes only once round the Earth, and {self._limits}"

    @cached_property
    def _last_eta(self) -> float:
        return kruger.reach(self.ellipsoid, self.order, self._tolerance / self.scale)

    @cached_property
    def _radius(self) -> float:
        return kruger.radius(self.ellipsoid)

    @cached_property
    def _alpha(self) -> kruger.Series:
        return kruger.Series(kruger.coefficients("alpha", self.ellipsoid.third_flattening, self.order))

    @cached_property
    def _beta(self) -> kruger.Series:
        return kruger.Series(kruger.coefficients("beta", self.ellipsoid.third_flattening, self.order))

    @cached_property
    def _delta(self) -> kruger.Series:
        return kruger.to_geodetic(self.ellipsoid.third_flattening)

    @cached_property
    def _xi0(self) -> float:
        xi, _, double = self._on_sphere(np.array([self.lat0]), np.zeros(1))
        return float((xi + self._alpha(*double).real)[0])

    def _on_sphere(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats, kruger.DoubleAngle]:
        """The map of the conformal sphere: ξ′, η′, and the sine and cosine of 2ζ′. η′ is NaN beyond the reach."""
        (sin_lat, cos_lat), (sin_lon, cos_lon) = sincos(lat), sincos(lon)
        # The direction from the centre, with x towards the origin. ξ′ turns it about the y-axis, and η′ lifts it.
        x, y, z = cos_lat * cos_lon, cos_lat * sin_lon, isometric.conformal_rise(sin_lat, self.ellipsoid.e2)
        x2, y2, z2 = x**2, y**2, z**2
        length, doubling = np.sqrt(x2 + y2 + z2), 2 / (x2 + z2)  # so sin 2ξ′ = 2 sin ξ′ cos ξ′ = x z · doubling
        sinh, excess = y * length * doubling, y2 * doubling  # sinh 2η′ and cosh 2η′ − 1
        double = kruger.DoubleAngle.of_parts(x * z * doubling, x2 * doubling - 1, sinh, 1 + excess)
        eta = 0.5 * np.log1p(np.abs(sinh) + excess)  # sinh + cosh is the exponential
        eta[eta > self._last_eta] = np.nan
        return arctan2_radians(z, x), np.copysign(eta, y), double

    def _forward(self, lat: Floats, lon: Floats) -> Pair:
        xi, eta, double = self._on_sphere(lat, lon)
        series = self._alpha(*double)
        return self._radius * (eta + series.imag), self._radius * (xi + series.real - self._xi0)

    def _inverse(self, east: Floats, north: Floats) -> Pair:
        xi, eta = north / self._radius + self._xi0, east / self._radius
        slack = (SLACK + self._tolerance) / self._radius
        # Far out the series diverges, and could land anywhere. Within the reach, η and η′ differ by less than 0.2.
        off_map = (np.abs(xi) > math.pi + slack) | (np.abs(eta) > min(self._last_eta + 0.2, 36))
        series = self._beta(*kruger.DoubleAngle.of(xi, eta))
        xi, eta = xi - series.real, eta - series.imag
        eta[off_map | (np.abs(eta) > self._last_eta + slack)] = np.nan

        (z, x), y = sincos_radians(xi), _sinh(eta)  # the direction from the centre, as in `_on_sphere`
        across2, z2 = x**2 + y**2, z**2
        across, doubling = np.sqrt(across2), 2 / (across2 + z2)
        lat = arctan2(z, across) + self._delta(z * across * doubling, 1 - z2 * doubling)  # χ; sin 2χ and cos 2χ
        return lat, arctan2(y, x)

    def _factors(self, lat: Floats, lon: Floats) -> Pair:
        """Scales multiply and rotations add along the three steps: to the sphere, to its map, and by the series."""
        chi = isometric.conformal(lat, self.ellipsoid)
        _, eta, double = self._on_sphere(lat, lon)
        slope = self._alpha.slope(*double)
        sin_lon, cos_lon = sincos(lon)
        k = chi.scale * np.cosh(eta) * self._radius * np.abs(slope)
        return k, arctan2(chi.sin * sin_lon, cos_lon) - np.degrees(np.angle(slope))
