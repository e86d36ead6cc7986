"""Finds the works that were closed only because a ledger lacked them, so that listing them again reopens them."""

from collections.abc import Collection

from sources.bulk import among
from sources.periods import parse_period
from sources.sites import tellings
from sources.sites.models import Telling
from sources.surveys import Construction


def statuses_before_closing(site_ids: Collection[int], year: int, month: int) -> dict[int, str]:
    """Return the former status of each of these sites whose last word, up to this month, was its closing."""
    told = Telling.objects.filter(kind=Construction.kind, year__lte=year).exclude(year=year, month__gt=month)
    once_closed = {site_id for site_id, _word in tellings.about(told.filter(ends=True), site_ids)}
    words = sorted(tellings.about(told, once_closed), key=lambda pair: (pair[1].year, pair[1].month))
    closings = {site_id: (word.year, word.month) for site_id, word in dict(words).items() if word.ends}
    if not closings:
        return {}
    statuses = dict.fromkeys(closings, "active")
    records = Construction.objects.filter(site__in=among(closings)).values_list("site", "period", "work_status")
    present = {}
    for site_id, period, status in sorted(records, key=lambda record: _start(record[1])):
        if _start(period) < closings[site_id]:
            statuses[site_id] = status
        if _start(period) <= (year, month):
            present[site_id] = status
    # An edit or a merge may have replaced what the closing stored.
    return {site_id: status for site_id, status in statuses.items() if present.get(site_id) == "finished"}


def _start(period: str) -> tuple[int, int]:
    span = parse_period(period)
    return span.year, span.months[0]
