"""An inventory's notes count the removals that await a reviewer."""

import pytest

from reports.tax.statement import Statement
from reports.versions.models import Version
from tests.support.activities import BOILER, activity
from tests.support.examples import store

NOTE = "Approved records that were deleted, set to draft or moved, and await a reviewer: %s."


def removal_notes(client, query="year=2024"):
    return [note for note in client.get(f"/api/v1/inventory/?{query}").json()["caveats"] if "await a reviewer" in note]


def remove(api, **changes):
    road = store("road", status="approved", **changes)
    api("investigator").delete(f"/api/v1/road/{road.pk}/")
    return road


@pytest.mark.slow
def test_the_notes_count_the_removals_of_their_year_and_regions_until_they_are_decided(web, api):
    store("road")
    deleted, withdrawn = remove(api), store("soil", status="approved", district="450102101")
    api("investigator").patch(f"/api/v1/soil/{withdrawn.pk}/", {"status": "draft"})
    remove(api, period="2023")
    assert removal_notes(api("manager")) == [NOTE % 2]
    assert removal_notes(api("manager"), "year=2024&region=450102101") == [NOTE % 1]
    assert removal_notes(api("manager"), "year=2024&region=450103") == []
    assert NOTE % 2 in web("manager").get("/inventory/?year=2024").text
    assert web("reviewer").get("/").context["awaiting"] == 4  # One record, and three removals.
    web("investigator").post(f"/road/{deleted.pk}/restore/")
    assert removal_notes(api("manager")) == [NOTE % 1]


@pytest.mark.slow
def test_a_version_keeps_the_count_that_it_was_published_with(web, api, command):
    store("road")
    road = remove(api)
    command("publish", "--year", 2024)
    web("investigator").post(f"/road/{road.pk}/restore/")
    query = f"year=2024&version={Version.objects.get().pk}"
    assert (removal_notes(api("manager"), query), removal_notes(api("manager"))) == ([NOTE % 1], [])
    remove(api), remove(api)
    assert removal_notes(api("manager"), query) == [NOTE % 1]


@pytest.mark.slow
def test_the_notes_of_all_sources_count_a_removed_activity(web, api):
    api("investigator").delete(f"/api/v1/activity/{activity(**BOILER, status='approved').pk}/")
    activity(**BOILER)
    assert "removed, and await a reviewer: 1." in web("manager").get("/inventory/?year=2024&scope=all").text
    assert "await a reviewer" not in web("manager").get("/inventory/?year=2024").text


def test_a_statement_counts_the_removed_inspections_of_its_quarter(api):
    site = {"code": "A", "district": "450102", "site_type": "building", "area_m2": 10000, "status": "approved"}
    for month in ("2024-03", "2024-04"):
        made = api("reviewer").post("/api/v1/inspection/", site | {"month": month}).json()
        api("investigator").delete(f"/api/v1/inspection/{made['id']}/")
    assert "Approved inspections that were removed, and await a reviewer: 1." in Statement(2024, 1, None, None).caveats
