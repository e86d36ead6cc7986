"""These functions store construction sites for the tests of duplicates and merging."""

from sources import saving
from sources.models import Inspection, Region, Site
from sources.periods import parse_period
from sources.records import Door
from tests.support.examples import store


def works(code, period="2024", **changes):
    """Store works that are active in every month of their period, at 2.69 t of TSP and 1.3181 t of PM10 a month."""
    months = len(parse_period(period).months)
    return store("construction", code=code, period=period, **{"active_months": months} | changes)


def inspect(code, month, district="450102", **changes):
    record = Inspection(code=code, month=month, district=Region.objects.get(code=district), **changes)
    saving.save([record], None, Door.SCRIPT)
    return record


def apart():
    """Return the id of a new site, which keeps a record apart from those with a similar code, as the migration does."""
    return Site.objects.create(kind="construction").pk
