"""What every projection has in common: its interface, its false origin, and how it refuses a point."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from geoprimer._arrays import Floats, Latitudes, all_finite, elementwise, one_line
from geoprimer.coordinates.cartesian import checked
from geoprimer.ellipsoids import GRS80, Ellipsoid
from geoprimer.geodesic.problems import longitude, longitude_difference

Pair: TypeAlias = tuple[Floats, Floats]
Complexes: TypeAlias = NDArray[np.complex128]

SLACK = 1e-3  # metres beyond the edge of a map that are still on it, so that a rounded point of the edge is accepted


class OutsideError(ValueError):
    """A projection cannot serve a point: it lies at infinity, off the map, or beyond the reach of a series."""


class GridPoint(NamedTuple):
    """In metres."""

    easting: Floats
    northing: Floats


class LatLon(NamedTuple):
    """In degrees."""

    lat: Floats
    lon: Floats


class Factors(NamedTuple):
    """The scale, grid over ellipsoid, and the convergence: degrees from true north clockwise to grid north."""

    scale: Floats
    convergence: Floats


def served(results: tuple[Floats, ...], given: tuple[Floats, ...], outside: str, message: str) -> list[Floats]:
    """The results, NaN in all where any is not finite. A `message` with a ``{}`` for each given value says why not."""
    if outside not in ("raise", "nan"):
        raise ValueError(f'outside must be "raise" or "nan", not {outside!r}')
    known = all_finite(given)
    good = known & all_finite(results)
    if good.all():
        return list(results)
    if outside == "raise" and (failed := known & ~good).any():
        raise OutsideError(message.format(*(f"{values[failed][0]:.12g}" for values in given)))
    return [np.where(good, values, np.nan) for values in results]


def store_numbers(owner: Any) -> None:
    """Check a frozen dataclass's ellipsoid and its fields of the type ``float``, and make those Python floats."""
    checked(owner.ellipsoid)
    for field in fields(owner):
        value = getattr(owner, field.name)
        if field.type == "float" or (field.type == "float | None" and value is not None):
            object.__setattr__(owner, field.name, float(one_line(**{field.name: value})[0][0]))


@dataclass(frozen=True, kw_only=True)
class Projection(ABC):
    """The interface of every projection. All parameters are keywords.

    A point that a projection cannot serve raises `OutsideError`. With ``outside="nan"`` it gives NaN instead, and the
    other points are computed. No projection changes the datum: latitude and longitude must be the grid's own.

    Parameters
    ----------
    lon0
        The central meridian, in degrees east of Greenwich.
    scale
        k₀, the factor on the whole map: the scale on the line, or at the point, that would otherwise be true.
    false_easting, false_northing
        The coordinates given to the origin, in metres.
    ellipsoid
        GRS80 by default.
    """

    lon0: float = 0.0
    scale: float = 1.0
    false_easting: float = 0.0
    false_northing: float = 0.0
    ellipsoid: Ellipsoid = GRS80

    conformal: ClassVar[bool] = True

    def __post_init__(self) -> None:
        store_numbers(self)
        if not 0 < self.scale < math.inf:
            raise ValueError(f"scale must be a positive factor such as 0.9996, not {self.scale:g}")

    # A subclass works with k₀ = 1, no false origin, and the longitude from the central meridian. It gives NaN or
    # infinity for what it cannot serve.

    @abstractmethod
    def _forward(self, lat: Floats, lon: Floats) -> Pair: ...

    @abstractmethod
    def _inverse(self, east: Floats, north: Floats) -> Pair: ...

    @abstractmethod
    def _factors(self, lat: Floats, lon: Floats) -> Pair: ...

    @property
    @abstractmethod
    def _limits(self) -> str:
        """Which points are not served, as the end of a message."""

    @property
    def _edges(self) -> str:
        """Likewise, for points of the grid."""
        return self._limits

    def _from_centre(self, lon: Floats) -> Floats:
        return longitude_difference(np.array([self.lon0]), lon)

    @elementwise
    def forward(self, lat: Latitudes, lon: Floats, *, outside: str = "raise") -> GridPoint:
        """The easting and the northing of a point."""
        with np.errstate(all="ignore"):
            east, north = self._forward(lat, self._from_centre(lon))
            results = self.false_easting + self.scale * east, self.false_northing + self.scale * north
        message = f"latitude {{}}°, longitude {{}}° cannot be mapped: {self._limits}"
        return GridPoint(*served(results, (lat, lon), outside, message))

    @elementwise
    def inverse(self, easting: Floats, northing: Floats, *, outside: str = "raise") -> LatLon:
        """The latitude and the longitude of a point of the grid."""
        with np.errstate(all="ignore"):
            east, north = (easting - self.false_easting) / self.scale, (northing - self.false_northing) / self.scale
            lat, lon = self._inverse(east, north)
            results = lat, longitude(math.fmod(self.lon0, 360) + lon)
        message = (
            f"easting {{}} m, northing {{}} m is not on the map: {self._edges}. "
            "Are the two swapped, in another unit, or from another grid?"
        )
        return LatLon(*served(results, (easting, northing), outside, message))

    @elementwise
    def factors(self, lat: Latitudes, lon: Floats, *, outside: str = "raise") -> Factors:
        """The scale k and the meridian convergence γ at a point. A grid bearing is the azimuth minus γ."""
        with np.errstate(all="ignore"):
            k, gamma = self._factors(lat, self._from_centre(lon))
            results = self.scale * k, longitude(gamma)
        message = f"latitude {{}}°, longitude {{}}° has no scale: {self._limits}"
        return Factors(*served(results, (lat, lon), outside, message))
