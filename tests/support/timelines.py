"""These functions change stored sites from a month on, and read back their months."""

import numpy as np

from calculations import recompute
from calculations.models import MONTH_SHARES, Emission
from sources.records import Door
from sources.sites import timeline
from sources.sites.statements import Statement


def planned(record, month, user=None, *, year=2024, ends=False, by_hand=False, **values):
    statements = [Statement(record.site_id, values, ends)]
    return timeline.plan(type(record), year, month, statements, user, by_hand=by_hand)


def say(record, month, user=None, **values):
    """Store what a ledger's row says of a record's site, and return what undoes it."""
    return timeline.store(planned(record, month, user, **values), Door.IMPORT)


def records_of(record):
    stored = type(record).objects.filter(site=record.site_id)
    return sorted(stored, key=lambda one: (one.year, one.span.months, one.district_id))


def pieces(record, *names):
    """Return the period and these values of each of a site's records, in the order of their months."""
    return [(one.period, *(getattr(one, name) for name in names)) for one in records_of(record)]


def monthly_tsp(**filters):
    recompute.run()
    rows = Emission.objects.filter(**filters).values_list("tsp_t", *MONTH_SHARES)
    return sum((tonnes * np.array(shares) for tonnes, *shares in rows), np.zeros(12)).tolist()
