"""Gauss-Krüger plane coordinates as China's surveyors write them: metres, with or without a zone before the easting."""

from functools import cache
from typing import NamedTuple

import pyproj

MERIDIANS = range(75, 136, 3)  # Of the 3° zones 25 to 45. Every second one is also that of a 6° zone, 13 to 23.
_NORTHINGS_M = (1_700_000, 6_000_000)  # From south of Hainan to north of Heilongjiang.
_EASTINGS_M = (100_000, 900_000)  # The central meridian has 500,000.


class PlanePoint(NamedTuple):
    zone: int  # 0 if the easting has no prefix.
    easting_m: float
    northing_m: float


def meridian_of(zone: int) -> int | None:
    """Return a zone's central meridian. In China the numbers of 3° and of 6° zones do not overlap."""
    if 25 <= zone <= 45:
        return 3 * zone
    if 13 <= zone <= 23:
        return 6 * zone - 3
    return None


def is_northing(metres: float) -> bool:
    return _NORTHINGS_M[0] <= metres <= _NORTHINGS_M[1]


def plane_point(first: float, second: float) -> PlanePoint | None:
    """Return the point that two numbers make in either order, or None if they are no such point in China."""
    easting, northing = first, second
    if is_northing(first):
        easting, northing = second, first
    zone, easting = divmod(easting, 1_000_000)
    if is_northing(northing) and _EASTINGS_M[0] <= easting <= _EASTINGS_M[1] and (not zone or meridian_of(int(zone))):
        return PlanePoint(int(zone), easting, northing)
    return None


@cache
def _projection() -> pyproj.Proj:
    return pyproj.Proj(proj="tmerc", lon_0=0, k=1, x_0=500_000, ellps="GRS80")  # CGCS2000's differs by 0.1 mm.


def offset_and_latitude(point: PlanePoint) -> tuple[float, float]:
    """Return the degrees east of the central meridian, which are the same in every zone, and the latitude."""
    return _projection()(point.easting_m, point.northing_m, inverse=True)
