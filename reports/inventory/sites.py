"""Folds the rows of records into the rows of their sites."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeVar

from django.db.models import Model, QuerySet

from reports.inventory.rows import RecordKeys, SiteKeys
from sources.bulk import among
from sources.periods import parse_period

Values = TypeVar("Values", bound=RecordKeys)


class Recency(NamedTuple):
    """The greatest among a site's records of one year is that of its latest."""

    last_month: int
    record_id: int


def recency(period: str, record_id: int) -> Recency:
    return Recency(parse_period(period).months[-1], record_id)


def records_by_site(records: "QuerySet[Model, Values]", site_ids: Iterable[int] | None) -> Iterator[list[Values]]:
    """Yield the records of each of these sites, or of every site, with the latest last."""
    if site_ids is not None:
        records = records.filter(site_id__in=among(site_ids))
    for _site_id, rows in groupby(records.order_by("site_id").iterator(2000), lambda row: row["site_id"]):
        yield sorted(rows, key=lambda row: recency(row["period"], row["record_id"]))


def split_by_district(records: Sequence[Values]) -> list[list[Values]]:
    parts = defaultdict(list)
    for row in records:
        parts[row["district_id"]].append(row)
    return list(parts.values())


def site_keys(latest: RecordKeys, part: Sequence[RecordKeys]) -> SiteKeys:
    """Name some of a site's records after the site's latest record, which may lie in another district."""
    return {
        "site_id": latest["site_id"],
        "code": latest["code"],
        "name": latest["name"],
        "label": latest["label"],
        "district_id": part[-1]["district_id"],
        "record_id": part[-1]["record_id"],
        "records": len(part),
    }
