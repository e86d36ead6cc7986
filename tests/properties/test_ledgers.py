"""Any ledgers, in any order, give each month what twelve monthly records of each site would."""

import calendar
import datetime
from dataclasses import dataclass
from functools import partial

import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from calculations import estimators
from calculations.batch import Batch
from sources.models import Alias, ImportJob, Region, Site, Telling
from sources.regions import RegionTree
from sources.sites.undoing import undo
from sources.surveys import SURVEYS
from tests.support.examples import INPUTS, csv_file
from tests.support.seeding import seeded
from tests.support.timelines import monthly_tsp, say

DISTRICTS = ("450102", "450103")
DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
# A ledger has some of these columns, with one of these values in each cell, and all the example's other columns.
VARYING = {
    "construction": {
        "controls": [["fence_180"], ["paving_watering"]],
        "started_area_m2": [4000, 10_000],
        "active_months": [2, 5],
        "work_status": ["active", "active", "halted", "finished"],
    },
    "road": {"controls": [["watering"], ["sweeping"]], "traffic_per_hour": [300, 1000], "wet_days": [65, 140]},
    "stockpile": {"controls": [["enclosure"], ["watering"]], "handled_t": [0, 70_000, 1e6], "footprint_m2": [9, 900]},
    "soil": {"controls": [["crop_cover"], ["shelterbelt"]], "area_m2": [2e5, 1e6], "wind_ms": [2, 3]},
}
YEARLY = ("active_months", "wet_days", "handled_t")
START = datetime.date(2023, 4, 11)  # The works of site 0 begin then.


@dataclass
class Ledger:
    month: int
    rows: dict  # By the site's code.
    closing: tuple = ()  # This month and code are of a site that is closed just after the ledger is loaded.


def fixed_values(kind, site):
    values = {name: value for name, value in INPUTS[kind].items() if name not in VARYING[kind]}
    if kind == "construction" and site == 0:
        values["start_date"] = START
    if kind == "stockpile":  # The guideline's wind erosion goes by months and not by days, so a cut moves it a little.
        values["method"] = "handbook"
    lon = 108 + site / 10
    values |= zip(SURVEYS[kind].location_fields, (lon, 22.8, lon + 0.01, 22.81), strict=False)
    return values | {"code": f"K{site}", "name": f"Site {site}"}


def draw_ledgers(kind, random):
    """A month that comes twice is corrected. A site's first month gives all its columns, so that it has a result."""
    months = [random.choice([1, 1, 2, 4, 6, 6, 7, 10, 12]) for _ in range(random.randint(3, 6))]
    ledgers = []
    first_months = {}
    for month in sorted(months):
        sites = [site for site in range(4) if random.random() < 0.8] or [0]
        names = [name for name in VARYING[kind] if random.random() < 0.7]
        if any(first_months.setdefault(site, month) == month for site in sites):
            names = list(VARYING[kind])
        rows = {}
        for site in sites:
            first_months.setdefault(site, month)
            cells = {name: random.choice(VARYING[kind][name]) for name in names}
            district = DISTRICTS[random.random() < 0.2]
            rows[f"K{site}"] = fixed_values(kind, site) | cells | {"district": district}
        closing = (random.choice([3, 5, 9]), random.choice(list(rows))) if random.random() < 0.4 else ()
        if kind == "construction" and closing and closing[0] < first_months[int(closing[1][1:])]:
            closing = ()  # Finished works have a record, which would be the site's first and lack its columns.
        ledgers.append(Ledger(month, rows, closing))
    random.shuffle(ledgers)
    return ledgers


def share_of_year(values, month):
    if "start_date" not in values:
        return DAYS[month - 1] / 365
    days = [datetime.date(2023, month, day + 1) for day in range(calendar.monthrange(2023, month)[1])]
    return sum(day >= START for day in days) / (datetime.date(2024, 1, 1) - START).days


def expected_tsp(kind, ledgers):
    """Make a record of each site for each month, from the last word on each field, and calculate it alone."""
    tonnes = {(district, f"K{site}"): [0.0] * 12 for district in DISTRICTS for site in range(4)}
    regions = {region.code: region for region in Region.objects.all()}
    tree = RegionTree()
    sites = {}
    closed = set()
    for month in range(1, 13):
        for ledger in ledgers:
            if ledger.month == month:
                sites |= {code: sites.get(code, {}) | row for code, row in ledger.rows.items()}
                closed -= ledger.rows.keys()
            if ledger.closing[:1] == (month,):
                closed.add(ledger.closing[1])
        records = []
        for values in (values for code, values in sites.items() if code not in closed):
            shares = {name: values[name] * share_of_year(values, month) for name in YEARLY if name in values}
            place = {"district": regions[values["district"]], "period": f"2023-{month:02}"}
            records.append(SURVEYS[kind](**values | shares | place))
        for trace in estimators.estimate(Batch.of(records, tree)) if records else ():
            for code, tsp in zip(trace.batch["code"], estimators.emitted(trace)[0], strict=True):
                tonnes[sites[code]["district"], code][month - 1] = tsp
    return tonnes


def stored_tsp(kind, district, code):
    ids = SURVEYS[kind].objects.filter(code=code, district__code=district).values("pk")
    return monthly_tsp(kind=kind, record_id__in=ids)


def stored(kind, *left_out):
    rows = SURVEYS[kind].objects.order_by("pk").values()
    return [{name: value for name, value in row.items() if name not in left_out} for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("kind", VARYING)
@seeded(5)
@given(random=st.randoms(use_true_random=True))
def test_any_ledgers_in_any_order_equal_monthly_records(regions, command, tmp_path, kind, random):
    def load(ledger):
        path = csv_file(tmp_path / "ledger.csv", *ledger.rows.values())
        command("import_data", kind, path, "--from", f"2023-{ledger.month:02}")
        return partial(command, "undo_import", ImportJob.objects.latest("pk").pk)

    def close(month, code):
        record = SURVEYS[kind].objects.filter(code=code).first()
        return partial(undo, SURVEYS[kind], say(record, month, year=2023, ends=True), None)

    ledgers = draw_ledgers(kind, random)
    with transaction.atomic():
        undoing = []
        for ledger in ledgers:
            before = stored(kind, "revision", "updated_at")
            undoing.append((load(ledger), before))
            if ledger.closing:
                before = stored(kind, "revision", "updated_at")
                undoing.append((close(*ledger.closing), before))
        for (district, code), tonnes in expected_tsp(kind, ledgers).items():
            assert stored_tsp(kind, district, code) == pytest.approx(tonnes, abs=1e-9), (district, code, ledgers)
        assert Site.objects.count() == len({code for ledger in ledgers for code in ledger.rows})

        before = stored(kind)
        repeated = random.choice(list({ledger.month: ledger for ledger in ledgers}.values()))
        undoing.append((load(repeated), stored(kind, "revision", "updated_at")))
        assert stored(kind) == before

        for take_back, before in reversed(undoing):
            take_back()
            assert stored(kind, "revision", "updated_at") == before
        assert not any(model.objects.exists() for model in (SURVEYS[kind], Site, Alias, Telling))
        assert not any(monthly_tsp())
        transaction.set_rollback(True)
