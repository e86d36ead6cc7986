"""Finds the recorded sites around a point, and those that a new record may duplicate."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypedDict

from django.db.models import Q, QuerySet

from sources import likeness
from sources.access import User, restrict
from sources.geometry import Geometry
from sources.regions import RegionTree
from sources.surveys import Survey

Box = tuple[float, float, float, float]  # West, south, east, north.

MOST_TWINS = 5
SEARCH_DEG = 0.01  # This is far wider than "close", since a bent road's middle lies outside the box of its ends.


class MapSiteRow(TypedDict):
    """A site on the map. The row also has its record's `geometry` and `location_fields`."""

    pk: int
    site: int
    district: int
    code: str
    name: str
    shape: Geometry
    point: likeness.Point


class Twin(NamedTuple):
    """A recorded site that a new record may duplicate."""

    record: Survey
    distance_m: float | None  # It is None unless the site is close.
    similar_name: bool


def visible_sites(model: type[Survey], user: User) -> QuerySet:
    """Return the records of single sites that a user may see. The latest comes first, and stands for its site."""
    return restrict(model.objects.filter(extent="site"), user).order_by("-year", "-pk")


def sites_in(rows: QuerySet, box: Box) -> Iterator[MapSiteRow]:
    """Yield one row for each site that reaches into a box."""
    from sources.geography.shapes import bounds

    model = rows.model
    west, south, east, north = box
    lons = model.location_fields[::2]
    lats = model.location_fields[1::2]
    reaches = Q()
    for names, test, edge in ((lons, "gte", west), (lons, "lte", east), (lats, "gte", south), (lats, "lte", north)):
        reaches &= Q(*((f"{name}__{test}", edge) for name in names), _connector=Q.OR)
    only_drawn = Q(geometry__isnull=False, **{f"{lons[0]}__isnull": True})
    columns = ("pk", "site", "district", "code", "name", "geometry", *model.location_fields)
    seen = set()
    candidates: QuerySet = rows.filter(reaches | only_drawn).values(*columns)
    for row in candidates.iterator():
        site = (row["site"], model.may_cross_districts and row["district"])  # Each district has its piece of a road.
        if site in seen:
            continue
        point = model.point_of(row)
        if not point:
            continue
        shape: Geometry | None = model.shape_of(row)
        if not shape:
            shape = {"type": "Point", "coordinates": list(point)}
        left, bottom, right, top = bounds(shape)
        if left <= east and right >= west and bottom <= north and top >= south:
            seen.add(site)
            yield row | {"shape": shape, "point": point}


def twins(record: Survey, rows: QuerySet) -> list[Twin]:
    """Return the sites among these rows that lie close to a record or have a similar name, the likeliest first."""
    if record.code:
        own = Q(code=record.code)
        if record.district_id:
            own &= Q(district=record.district_id)
        rows = rows.exclude(site__in=rows.filter(own).values("site"))
    close = _close(record, rows)
    named = _named_alike(record, rows)
    ids = {site: pk for site, (pk, _measure) in (close | named).items()}

    def likeliest(site: int) -> tuple[bool, float, float]:
        is_both = site in close and site in named
        _pk, distance = close.get(site, (0, math.inf))
        _pk, similarity = named.get(site, (0, 0))
        return not is_both, distance, -similarity

    ranked = sorted(ids, key=likeliest)[:MOST_TWINS]
    found = rows.select_related("district").in_bulk([ids[site] for site in ranked])
    return [
        Twin(found[ids[site]], close[site][1] if site in close else None, site in named)
        for site in ranked
        if ids[site] in found
    ]


def _close(record: Survey, rows: QuerySet) -> dict[int, tuple[int, float]]:
    """Map each close site to its record's id and its distance.

    The distance is from middle to middle, or every road would be close to those that it meets.
    """
    point = record.point_of(vars(record))
    if not point:
        return {}
    lon, lat = point
    found: dict[int, tuple[int, float]] = {}
    for row in sites_in(rows, (lon - SEARCH_DEG, lat - SEARCH_DEG, lon + SEARCH_DEG, lat + SEARCH_DEG)):
        distance = likeness.distance_m(point, row["point"])
        if distance <= likeness.CLOSE_M:
            found.setdefault(row["site"], (row["pk"], distance))
    return found


def _named_alike(record: Survey, rows: QuerySet) -> dict[int, tuple[int, float]]:
    """Map each site with a similar name to its record's id and the similarity.

    Only the record's district is searched, with the regions above and below it, since every town has a People's Road.
    """
    if not record.name:
        return {}
    if record.district_id:
        tree = RegionTree()
        above = tree.with_ancestors([record.district_id])
        rows = rows.filter(district__in=above | tree.within([record.district_id]))
    found: dict[int, tuple[int, float]] = {}
    for pk, site, name in rows.exclude(name="").values_list("pk", "site", "name").iterator():
        similarity = likeness.name_similarity(record.name, name)
        if similarity >= likeness.SIMILAR:
            found.setdefault(site, (pk, similarity))
    return found
