"""These functions store construction sites, and read them back, for the tests of duplicates and merging."""

from collections import defaultdict

from calculations import recompute
from calculations.models import Result
from sources import saving
from sources.field.models import Attachment
from sources.filings import RECORDS
from sources.models import Alias, Construction, Inspection, Region, Site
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


def by_site(model=Construction):
    """Return the codes and periods of each site's records, in order."""
    sites = defaultdict(list)
    for record in model.objects.order_by("code", "period"):
        sites[record.site_id].append(f"{record.code} {record.period}")
    return sorted(sites.values())


def tsp_t():
    recompute.run()
    return sum(Result.objects.filter(status__in=["submitted", "approved"]).values_list("tsp_t", flat=True))


def everything():
    """Return all that taking a merge back must restore."""
    records = [row for model in RECORDS.values() for row in model.objects.order_by("pk").values()]
    return {
        "records": [{name: row[name] for name in row.keys() - {"revision", "updated_at"}} for row in records],
        "aliases": list(Alias.objects.order_by("pk").values()),
        "sites": list(Site.objects.order_by("pk").values()),
        "files": list(Attachment.objects.order_by("pk").values()),
        "tonnes": round(tsp_t(), 9),
    }
