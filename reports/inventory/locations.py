"""Puts all of a site's results at one point, so that a map shows the site once."""

from django.db.models import Case, Count, F, Max, Min, OuterRef, Q, QuerySet, Subquery, When

from sources.bulk import among
from sources.periods import PARTS

LOCATED = Q(lon__isnull=False, lat__isnull=False)
# The key of a run of months ends as that of its last month does.
LAST_MONTH = Case(*(When(period__endswith=part, then=months[-1]) for part, months in PARTS.items() if part), default=12)


def with_site_points(results: QuerySet) -> QuerySet:
    """Add `site_lon` and `site_lat`, which are those of the site's latest record that has a location."""
    scattered = _scattered_sites(results)
    if not scattered:
        return results.annotate(site_lon=F("lon"), site_lat=F("lat"))
    latest = results.filter(LOCATED, site_id=OuterRef("site_id")).order_by(LAST_MONTH.desc(), "-record_id")
    points = {
        f"site_{axis}": Case(When(site_id__in=among(scattered), then=Subquery(latest.values(axis)[:1])), default=axis)
        for axis in ("lon", "lat")
    }
    return results.annotate(**points)


def _scattered_sites(results: QuerySet) -> list[int]:
    """Find the sites whose records differ in their location. Only they need the slower lookup."""
    sites = results.values("site_id").annotate(
        west=Min("lon"), east=Max("lon"), south=Min("lat"), north=Max("lat"), located=Count("lon"), all=Count("pk")
    )
    differing = Q(west__lt=F("east")) | Q(south__lt=F("north")) | Q(located__gt=0, located__lt=F("all"))
    return list(sites.filter(differing).order_by().values_list("site_id", flat=True))
