"""The six computations that are timed beside pyproj, on simulated points spread evenly over the Earth."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyproj

import geoprimer as gp


class Problem(NamedTuple):
    """Our call and pyproj's, and how many metres their results are apart."""

    name: str
    ours: Callable[[], Sequence[Any]]
    theirs: Callable[[], Sequence[Any]]
    apart: Callable[[Sequence[Any], Sequence[Any]], Any]


def _straight(one: Sequence[Any], other: Sequence[Any]) -> Any:
    return np.sqrt(sum((a - b) ** 2 for a, b in zip(one, other, strict=True)))


def _on_the_ground(ours: Sequence[Any], theirs: Sequence[Any]) -> Any:
    """We give the latitude first, and pyproj the longitude."""
    east = gp.wrap_longitude(ours[1] - theirs[0]) * np.cos(np.radians(ours[0]))
    return gp.GRS80.a * np.radians(np.hypot(ours[0] - theirs[1], east))


def problems(count: int) -> Iterator[Problem]:
    """For so many points. One point is given as Python floats. pyproj gets bare pipelines, its quickest form."""
    random = np.random.default_rng(0)

    def uniform(low: float, high: float) -> Any:
        return random.uniform(low, high, count if count > 1 else None)

    def latitudes(south: float = -90, north: float = 90) -> Any:
        lat = np.degrees(np.arcsin(uniform(*np.sin(np.radians([south, north])))))
        return lat if count > 1 else float(lat)

    # PROJ's own GRS80 has its flattening rounded, which moves a pole by 8 nm.
    shape = f"+a={gp.GRS80.a} +rf={gp.GRS80.inverse_flattening!r}"
    geod = pyproj.Geod(shape)
    lat, lon, lat2, lon2 = latitudes(), uniform(-180, 180), latitudes(), uniform(-180, 180)

    def lines_apart(ours: Sequence[Any], theirs: Sequence[Any]) -> Any:
        """An azimuth counts by how far it moves the other end."""
        turn = np.maximum(*(np.abs(gp.wrap_longitude(ours[end + 1] - theirs[end])) for end in (0, 1)))
        sideways = np.radians(turn) * gp.geodesic.reduced_length(lat, theirs[0], theirs[2])
        return np.maximum(np.abs(ours[0] - theirs[2]), sideways)

    yield Problem(
        "geodesic inverse",
        lambda: gp.geodesic.inverse(lat, lon, lat2, lon2),
        lambda: geod.inv(lon, lat, lon2, lat2, return_back_azimuth=False),
        lines_apart,
    )
    azimuth, distance = uniform(0, 360), uniform(0, 20e6)
    yield Problem(
        "geodesic direct",
        lambda: gp.geodesic.direct(lat, lon, azimuth, distance),
        lambda: geod.fwd(lon, lat, azimuth, distance, return_back_azimuth=False),
        _on_the_ground,
    )

    cartesian, height = pyproj.Transformer.from_pipeline(f"+proj=cart {shape}"), uniform(-400, 9000)
    xyz = cartesian.transform(lon, lat, height)
    yield Problem(
        "to Cartesian",
        lambda: gp.geodetic_to_ecef(lat, lon, height),
        lambda: cartesian.transform(lon, lat, height),
        _straight,
    )
    yield Problem(
        "from Cartesian",
        lambda: gp.ecef_to_geodetic(*xyz),
        lambda: cartesian.transform(*xyz, direction="INVERSE"),
        lambda ours, theirs: np.hypot(_on_the_ground(ours, theirs), ours[2] - theirs[2]),
    )

    zone = gp.projections.TransverseMercator(lon0=9, scale=0.9996, false_easting=500_000)
    tmerc = pyproj.Transformer.from_pipeline(f"+proj=tmerc {shape} +lon_0=9 +k=0.9996 +x_0=500000")
    zone_lat, zone_lon = latitudes(-80, 84), uniform(6, 12)
    grid = tmerc.transform(zone_lon, zone_lat)
    yield Problem(
        "transverse Mercator",
        lambda: zone.forward(zone_lat, zone_lon),
        lambda: tmerc.transform(zone_lon, zone_lat),
        _straight,
    )
    yield Problem(
        "its inverse",
        lambda: zone.inverse(*grid),
        lambda: tmerc.transform(*grid, direction="INVERSE"),
        _on_the_ground,
    )
