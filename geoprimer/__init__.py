"""Geodesy in NumPy: the library under the book *geoprimer*.

Latitude, longitude and height come in that order, in degrees and metres. Functions broadcast, compute in ``float64``,
leave their arguments unchanged, and return floats for scalars. NaN passes through; an impossible input raises
``ValueError``. Each part of the library is imported when it is first used.
"""

import importlib
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geoprimer import (
        adjustment,
        coordinates,
        data,
        datums,
        formats,
        geodesic,
        gnss,
        gravity,
        heights,
        helmert,
        network,
        orbits,
        projections,
        rotation,
        timescales,
    )
    from geoprimer.angles import format_angle, parse_angle, wrap_azimuth, wrap_longitude
    from geoprimer.coordinates import (
        ecef_to_enu,
        ecef_to_geodetic,
        enu_to_ecef,
        enu_to_polar,
        geodetic_to_ecef,
        polar_to_enu,
    )
    from geoprimer.datums import Datum
    from geoprimer.ellipsoids import GRS67, GRS80, WGS84, Ellipsoid, LevelEllipsoid
    from geoprimer.gravity.geoid_grid import geoid_height
    from geoprimer.helmert import Helmert, PlaneHelmert
    from geoprimer.timescales import Time

__version__ = "0.1.0"

__all__ = [
    "GRS67",
    "GRS80",
    "WGS84",
    "Datum",
    "Ellipsoid",
    "Helmert",
    "LevelEllipsoid",
    "PlaneHelmert",
    "Time",
    "adjustment",
    "coordinates",
    "data",
    "datums",
    "ecef_to_enu",
    "ecef_to_geodetic",
    "enu_to_ecef",
    "enu_to_polar",
    "format_angle",
    "formats",
    "geodesic",
    "geodetic_to_ecef",
    "geoid_height",
    "gnss",
    "gravity",
    "heights",
    "helmert",
    "network",
    "orbits",
    "parse_angle",
    "polar_to_enu",
    "projections",
    "rotation",
    "timescales",
    "wrap_azimuth",
    "wrap_longitude",
]

# The module of each name that is not itself a subpackage.
_HOMES = {
    name: home
    for home, names in {
        "angles": "format_angle parse_angle wrap_azimuth wrap_longitude",
        "coordinates": "ecef_to_enu ecef_to_geodetic enu_to_ecef enu_to_polar geodetic_to_ecef polar_to_enu",
        "datums": "Datum",
        "ellipsoids": "GRS67 GRS80 WGS84 Ellipsoid LevelEllipsoid",
        "gravity.geoid_grid": "geoid_height",
        "helmert": "Helmert PlaneHelmert",
        "timescales": "Time",
    }.items()
    for name in names.split()
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> Any:
        if name in _HOMES:
            globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
            return globals()[name]
        if name in __all__ or name in _HOMES.values():
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name, obj=sys.modules[__name__])

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
