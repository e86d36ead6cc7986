"""Finds the sites that a ledger lacks."""

import datetime
from collections.abc import Collection

from django.db.models import Q, QuerySet

from sources.access import User, restrict
from sources.bulk import among, among_texts
from sources.likeness import match_key
from sources.periods import PARTS, RUNS, Period
from sources.records import Record
from sources.removals import COUNTED
from sources.sites.descriptions import sites_by_id
from sources.sites.doubts import resembling
from sources.sites.models import Alias


def periods_holding(month: Period) -> list[str]:
    """Return the key of every period that has this month."""
    periods = (Period(month.year, part) for part in (*PARTS, *RUNS))
    return [str(period) for period in periods if period.overlaps(month)]


def missing_records(
    model: type[Record],
    month: Period,
    district_ids: Collection[int],
    user: User | None,
    named_sites: Collection[int],
    unread_names: Collection[str],
) -> QuerySet[Record]:
    """Return the month's records of the sites that still go on in these districts, and that the file does not name.

    `unread_names` are the codes, names and plants in the rows that were refused or left out.
    """
    records = restrict(model.objects.all(), user).filter(
        year=month.year, district__in=among(district_ids), period__in=periods_holding(month), status__in=COUNTED
    )
    if "extent" in model.entries():
        records = records.filter(extent="site")
    if "work_status" in model.entries():
        first_day = datetime.date(month.year, month.months[0], 1)
        records = records.exclude(work_status="finished").exclude(end_date__lt=first_day)
    spared = set(named_sites)
    named_keys = {match_key(name) for name in unread_names}
    if named_keys:
        keys = among_texts(named_keys)
        aliases = restrict(Alias.objects.filter(kind=model.site_kind()), user)
        spared.update(aliases.filter(Q(code_key__in=keys) | Q(name_key__in=keys)).values_list("site", flat=True))
        if "plant" in model.entries():  # A pile may have no name but its plant's.
            plants = records.values_list("site", "plant")
            spared.update(site_id for site_id, plant in plants if match_key(plant) in named_keys)
        others = set(records.values_list("site", flat=True)) - spared
        spared |= resembling(unread_names, sites_by_id(model, user, others))  # Such a row would have been a question.
    ids = [pk for pk, site_id in records.values_list("pk", "site") if site_id not in spared]
    return model.objects.filter(pk__in=among(ids)).order_by("district__code", "code")
