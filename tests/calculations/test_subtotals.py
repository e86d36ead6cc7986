"""The kept sums, and the number of queries that pages take."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from calculations import recompute
from calculations.models import Subtotal, Tally
from reports.inventory import Selection, open_inventory
from sources import saving
from sources.records import Door
from tests.support.edits import change
from tests.support.examples import INPUTS, store


def districts(year=2024):
    with open_inventory(Selection(year), None) as inventory:
        return {row["district"]: row["tsp_t"] for row in inventory.by_district()}


def test_sums_follow_a_record_that_moves_and_goes(regions):
    road = store("road")
    assert districts() == approx({"450102": 46.512})
    change(road, district_id=regions.other.pk, period="2023")
    assert (districts(), districts(2023)) == ({}, approx({"450103": 46.512}))
    saving.delete([road], None, Door.SCRIPT)
    assert districts(2023) == {}
    assert not Subtotal.objects.exists() and not Tally.objects.exists()


def test_a_huge_mistake_leaves_no_trace_once_corrected(regions):
    store("construction", started_area_m2=1)
    before = districts()
    slip = store("construction", started_area_m2=1e9)
    assert districts()["450102"] == approx(2.69e6)
    saving.delete([slip], None, Door.SCRIPT)
    assert districts() == before


@pytest.mark.parametrize(("path", "most"), [("/api/v1/inventory/?year=2024", 20), ("/dashboard/", 30), ("/", 40)])
@pytest.mark.slow
def test_queries_do_not_grow_with_the_records(web, path, most):
    client, counts = web("manager"), []
    for district in ("450102", "450103", "GXQ"):
        for kind in INPUTS:
            store(kind, district=district)
        recompute.run()
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1] == counts[2] <= most


def test_the_district_inventory_reads_no_single_result(api):
    store("road")
    recompute.run()
    with CaptureQueriesContext(connection) as queries:
        assert api("manager").get("/api/v1/inventory/?year=2024").json()["total"]["tsp_t"] == approx(46.512)
    assert any("calculations_subtotal" in q["sql"] for q in queries)
    assert not [
        q
        for q in queries
        if any(t in q["sql"] for t in ("calculations_result", "calculations_emission", "sources_road"))
    ]


def test_a_large_dashboard_loads_its_key_sources_afterwards(web, monkeypatch):
    monkeypatch.setattr("reports.dashboard.figures.AT_ONCE_UP_TO", 0)
    store("road", name="朝阳路")
    page = web("manager").get("/dashboard/").text
    assert "朝阳路" not in page and "/dashboard/key/?year=2024" in page
    assert "朝阳路" in web("manager").get("/dashboard/key/?year=2024").text
