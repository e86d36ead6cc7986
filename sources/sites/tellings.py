"""Remembers which fields of which sites were spoken of from which month, so that an earlier word stops there."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from django.db.models import Max, QuerySet

from sources import identity
from sources.sites.models import Site, Telling


class Word(NamedTuple):
    """What one telling holds for each of its sites."""

    year: int
    month: int
    fields: frozenset[str]
    ends: bool = False
    district_id: int | None = None


def latest_id() -> int:
    return Telling.objects.aggregate(last=Max("pk"))["last"] or 0


def about(tellings: QuerySet[Telling], site_ids: Collection[int]) -> Iterator[tuple[int, Word]]:
    """Yield what these tellings say of these sites, or of those merged into them, the oldest first."""
    stored = list(tellings.order_by("pk")) if site_ids else []
    if not stored:
        return
    merged = identity.standing_sites(Site.objects.filter(merged_into__isnull=False).values_list("pk", flat=True))
    for telling in stored:
        word = Word(telling.year, telling.month, frozenset(telling.fields), telling.ends, telling.district_id)
        for told_id in telling.site_ids:
            site_id = merged.get(told_id, told_id)
            if site_id in site_ids:
                yield site_id, word


def remember(kind: str, words: Iterable[tuple[int, Word]]) -> list[int]:
    """Store one row for all the sites of which the same was said, and return the rows' ids."""
    sites: dict[Word, list[int]] = defaultdict(list)
    for site_id, word in words:
        sites[word].append(site_id)
    rows = [
        Telling(kind=kind, site_ids=site_ids, **word._asdict() | {"fields": sorted(word.fields)})
        for word, site_ids in sites.items()
    ]
    return [row.pk for row in Telling.objects.bulk_create(rows, 100)]
