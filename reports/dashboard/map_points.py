"""The sources in a view of the map, summed in the database so that a reply stays small."""

import math
from collections.abc import Callable
from typing import TypedDict

from django.db.models import Avg, Count, F, Max, Min, Q, QuerySet, Sum
from django.db.models.functions import Floor

from calculations.pollutants import TonnesColumn
from reports.dashboard.forms import Box

MOST_SOURCES = 300
CELLS_ACROSS = 24  # At most, along the longer side of the view.
FINEST_CELL_DEG = 2**-20  # About 0.1 m.
LOCATED = Q(site_lon__isnull=False, site_lat__isnull=False)


class MapPoint(TypedDict):
    """The sites that the map shows as one mark. Where `count` is 1, `site_id` is that site's."""

    kind: str
    site_id: int
    last_kind: str  # It differs from `kind` where the sites are of several kinds.
    count: int
    amount: float
    mean_lon: float
    mean_lat: float
    x: float  # The longitude and latitude, or the number of the cell along each.
    y: float
    box: Box  # It holds just these sites.


def inside(box: Box) -> Q:
    """Match what lies in a box, without its east and north edges, so that no source is in two cells."""
    west, south, east, north = box
    return Q(site_lon__gte=west, site_lon__lt=east, site_lat__gte=south, site_lat__lt=north)


def places_in(results: QuerySet, view: Box, tonnes: TonnesColumn) -> list[MapPoint]:
    """Return the marks in a view, largest first.

    The results have their sites' points. Sites at one point share a mark. In a crowded view, so do those of one cell.
    """
    in_view = results.filter(inside(view))
    if in_view.values("site_id").distinct()[: MOST_SOURCES + 1].count() <= MOST_SOURCES:
        return _summed(in_view.values(x=F("site_lon"), y=F("site_lat")), tonnes, _box_of_point)
    west, south, east, north = view
    # A power of two divides exactly, and whole cells keep their sums while the view is dragged.
    size = 2.0 ** math.ceil(math.log2(max(max(east - west, north - south) / CELLS_ACROSS, FINEST_CELL_DEG)))
    whole_cells = (
        math.floor(west / size) * size,
        math.floor(south / size) * size,
        math.ceil(east / size) * size,
        math.ceil(north / size) * size,
    )
    cells = results.filter(inside(whole_cells)).values(x=Floor(F("site_lon") / size), y=Floor(F("site_lat") / size))
    return _summed(cells, tonnes, lambda x, y: (x * size, y * size, (x + 1) * size, (y + 1) * size))


def _box_of_point(lon: float, lat: float) -> Box:
    return lon, lat, math.nextafter(lon, math.inf), math.nextafter(lat, math.inf)


def _summed(groups: QuerySet, tonnes: TonnesColumn, box_of: Callable[[float, float], Box]) -> list[MapPoint]:
    """Sum each group of `x` and `y`. In a group of one site, the least of each column is that site's own."""
    least = {f"least_{name}": Min(name) for name in ("kind", "site_id")}
    rows = groups.annotate(
        count=Count("site_id", distinct=True),
        amount=Sum(tonnes),
        mean_lon=Avg("site_lon"),
        mean_lat=Avg("site_lat"),
        last_kind=Max("kind"),
        **least,
    )
    return [
        {
            "kind": row["least_kind"],
            "site_id": row["least_site_id"],
            "last_kind": row["last_kind"],
            "count": row["count"],
            "amount": row["amount"],
            "mean_lon": row["mean_lon"],
            "mean_lat": row["mean_lat"],
            "x": row["x"],
            "y": row["y"],
            "box": box_of(row["x"], row["y"]),
        }
        for row in rows.order_by("-amount", "x", "y")
    ]
