"""A site as one user sees it, which is through its records in that user's regions."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.http import Http404
from django.urls import reverse

from sources import bulk
from sources.access import User, restrict
from sources.filings import RECORDS, SOURCES
from sources.identity import standing_sites
from sources.periods import Period
from sources.records import Record
from sources.sites.models import Site


def months_of(record: Record) -> tuple[int, ...]:
    """Return the months of a record's year that it covers. A sampling period counts in the month in which it starts."""
    span = record.span
    if isinstance(span, Period):
        return span.months
    return (span.start.month,)


def time_order(record: Record) -> tuple[int, int, int]:
    """Return the key that sorts a site's records by their last month."""
    return record.year, months_of(record)[-1], record.pk


@dataclass
class VisibleSite:
    pk: int
    kind: str
    records: list[Record]  # Those of the site's own kind, in time order. A site may have only filings.
    filings: list[Record]  # Its inspections and sampling periods, in time order.

    def __str__(self) -> str:
        return str(self.latest)

    def get_absolute_url(self) -> str:
        return reverse("site", args=[self.pk])

    @property
    def model(self) -> type[Record]:
        return SOURCES[self.kind]

    @property
    def latest(self) -> Record:
        """The record that gives the site its code, name and district."""
        return (self.records or self.filings)[-1]


def visible_sites(user: User | None, sites: Iterable[Site]) -> list[VisibleSite]:
    """Return these sites in the same order, without those in which the user can see no record."""
    sites = list(sites)
    found: dict[int, list[Record]] = defaultdict(list)
    for model in RECORDS.values():
        ids = [site.pk for site in sites if site.kind == model.site_kind()]
        if ids:
            for record in restrict(model.objects.filter(site__in=bulk.among(ids)), user).select_related("district"):
                found[record.site_id].append(record)
    visible = []
    for site in sites:
        ordered = sorted(found[site.pk], key=time_order)
        if ordered:
            records = [record for record in ordered if record.kind == site.kind]
            filings = [record for record in ordered if record.kind != site.kind]
            visible.append(VisibleSite(site.pk, site.kind, records, filings))
    return visible


def visible_site(user: User | None, pk: int) -> VisibleSite:
    """Return a site, or the one into which it was merged. It is a 404 if the user can see none of its records."""
    sites = list(Site.objects.filter(pk=pk))
    if sites and sites[0].merged_into_id:
        sites = list(Site.objects.filter(pk=standing_sites([pk])[pk]))
    visible = visible_sites(user, sites)
    if not visible:
        raise Http404
    return visible[0]
