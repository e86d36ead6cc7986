"""Adds up how much of a district's activity the sites that were surveyed one by one stand for."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from sources.periods import Period
from sources.sites.visible import time_order
from sources.surveys import Survey


class Covered(NamedTuple):
    period: str
    amount: float
    sites: int
    unknown: int  # This many of the sites are of unknown size.


def covered_by(records: Iterable[Survey]) -> list[Covered]:
    """Return a row for each period. The records are of one year, and a site that has several counts once."""
    by_site = defaultdict(list)
    for record in records:
        by_site[record.site_id, record.may_cross_districts and record.district_id].append(record)
    amounts = defaultdict(list)
    for own in by_site.values():
        own.sort(key=time_order)
        amounts[_period_of(own)].append(_size_of(own))
    return [
        Covered(period, sum(filter(None, found)), len(found), found.count(None))
        for period, found in sorted(amounts.items())
    ]


def _period_of(records: list[Survey]) -> str:
    if len(records) == 1:
        return records[0].period
    months = [month for record in records for month in record.span.months]
    return str(Period.of_run(records[0].year, min(months), max(months)))


def _size_of(records: list[Survey]) -> float | None:
    """Tonnes handled add up over the months. An area or a length is the last one known."""
    known = [size for size in (record.activity for record in records) if size is not None]
    if not known:
        return None
    if records[0].activity_field in records[0].shared_fields:
        return sum(known)
    return known[-1]
