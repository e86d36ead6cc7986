"""An approved record never leaves the inventory without a reviewer being told."""

import re

import pytest

from sources import saving
from sources.models import Activity, ImportJob, Road, User
from sources.records import Door
from sources.review import history
from tests.support.activities import BOILER, activity
from tests.support.examples import csv_file, store, values


def approved(**changes):
    return store("road", **{"code": "R1", "name": "Ring road", "status": "approved"} | changes)


def marks(client, path="/review/road/"):
    return re.findall(r'name="removal" value="([^"]+)"', client.get(path).text)


def decide(client, decision, kind="road"):
    path = f"/review/{kind}/"
    return client.post(path, {"removal": marks(client, path), "decision": decision}, follow=True)


def roads():
    return list(Road.objects.order_by("pk").values_list("pk", "status", "period", "length_km"))


def withdraw_in_two_steps(page, record):
    page.post(f"/road/{record.pk}/edit/", values("road", code="R1", length_km=9))
    page.post(f"/road/{record.pk}/edit/", values("road", code="R1", length_km=9, draft=""))


WAYS_OUT = {
    "deleted on its page": lambda page, api, road: page.post(f"/road/{road.pk}/delete/"),
    "deleted by API": lambda page, api, road: api.delete(f"/api/v1/road/{road.pk}/"),
    "set to draft": lambda page, api, road: api.patch(f"/api/v1/road/{road.pk}/", {"status": "draft"}),
    "moved to another year": lambda page, api, road: api.patch(f"/api/v1/road/{road.pk}/", {"period": "2023"}),
    "edited, then set to draft": lambda page, api, road: withdraw_in_two_steps(page, road),
}


@pytest.mark.parametrize("way", WAYS_OUT)
@pytest.mark.slow
def test_a_removal_waits_in_the_queue_and_restoring_brings_the_approval_back(web, api, way):
    road, reviewer = approved(), web("reviewer")
    WAYS_OUT[way](web("investigator"), api("investigator"), road)
    assert not Road.objects.filter(year=2024).exclude(status="draft").exists()
    assert len(marks(reviewer)) == 1
    assert reviewer.get("/review/").url == "/review/road/"
    assert "Restored as approved: 1" in decide(reviewer, "restore").text
    assert roads() == [(road.pk, "approved", "2024", 2)]
    assert marks(reviewer) == []


@pytest.mark.slow
def test_an_imported_draft_waits_too(web, command, tmp_path):
    approved()
    command("import_data", "road", csv_file(tmp_path / "roads.csv", values("road", code="R1", draft="yes")))
    assert Road.objects.get().status == "draft"
    assert len(marks(web("reviewer"))) == 1


@pytest.mark.slow
def test_undoing_the_import_of_an_approved_record_waits_too(web, api, command, tmp_path):
    command("import_data", "road", csv_file(tmp_path / "roads.csv", values("road", code="R1")))
    path = f"/api/v1/road/{Road.objects.get().pk}/"
    api("reviewer").patch(path, {"status": "approved"})
    api("investigator").patch(path, {"status": "submitted"})
    command("undo_import", ImportJob.objects.get().pk)
    assert roads() == []
    assert len(marks(web("reviewer"))) == 1


@pytest.mark.slow
def test_an_activity_waits_too(web):
    boiler = activity(**BOILER, status="approved")
    web("investigator").post(f"/activity/{boiler.pk}/delete/")
    assert web("reviewer").get("/review/").url == "/review/activity/"
    decide(web("reviewer"), "restore", "activity")
    assert Activity.objects.get().status == "approved"


@pytest.mark.slow
def test_whoever_deleted_a_record_can_put_it_back_approved(web):
    road, investigator = approved(), web("investigator")
    assert "a reviewer will accept" in investigator.get(f"/road/{road.pk}/delete/").text
    investigator.post(f"/road/{road.pk}/delete/")
    investigator.post(f"/road/{road.pk}/restore/")
    assert roads() == [(road.pk, "approved", "2024", 2)]
    assert marks(web("reviewer")) == []


@pytest.mark.slow
def test_restoring_approves_nothing_that_a_reviewer_has_not(web, api):
    investigator = web("investigator")
    edited, dropped, accepted = (approved(code=code) for code in "ABC")
    api("investigator").patch(f"/api/v1/road/{edited.pk}/", {"length_km": 9})
    investigator.post(f"/road/{accepted.pk}/delete/")
    decide(web("reviewer"), "accept")
    investigator.post(f"/road/{edited.pk}/delete/")
    web("reviewer").post(f"/road/{dropped.pk}/delete/")
    for road in (edited, dropped, accepted):
        investigator.post(f"/road/{road.pk}/restore/")
    assert [row[1] for row in roads()] == ["submitted"] * 3


@pytest.mark.slow
def test_an_accepted_removal_is_in_the_history_and_is_not_asked_about_again(web, api):
    road, reviewer = approved(), web("reviewer")
    path = f"/api/v1/road/{road.pk}/"
    api("investigator").patch(path, {"status": "draft"})
    assert "Removals accepted: 1" in decide(reviewer, "accept").text
    latest = history.events(road)[0]
    assert (latest.title, latest.row.history_user.username) == ("Removal accepted", "reviewer")
    api("investigator").patch(path, {"status": "submitted"})
    api("investigator").delete(path)
    assert marks(reviewer) == []


@pytest.mark.slow
def test_nothing_waits_without_an_approval_or_after_a_reviewers_own_deletion(web, api):
    api("investigator").delete(f"/api/v1/road/{store('road').pk}/")
    api("reviewer").delete(f"/api/v1/road/{approved().pk}/")
    api("investigator").patch(f"/api/v1/road/{approved().pk}/", {"district": "450102101", "period": "2024Q3"})
    assert Road.objects.get().period == "2024Q3"
    assert marks(web("reviewer")) == []


@pytest.mark.slow
def test_a_reviewer_decides_only_on_the_removal_that_they_saw(web, api):
    road, reviewer = approved(), web("reviewer")
    api("investigator").patch(f"/api/v1/road/{road.pk}/", {"status": "draft"})
    seen = {"removal": marks(reviewer), "decision": "restore"}
    api("investigator").patch(f"/api/v1/road/{road.pk}/", {"length_km": 7})
    page = reviewer.post("/review/road/", seen, follow=True).text
    assert "look at again: 1" in page
    assert "Road length (km): 2 → 7" in page
    assert web("investigator").post("/review/road/", seen).status_code == 403
    assert roads() == [(road.pk, "draft", "2024", 7)]


@pytest.mark.slow
def test_a_removal_stays_with_the_reviewer_of_the_place_that_it_left(web, api, users, regions):
    road = approved()
    users.investigator.regions.add(regions.far)
    api("investigator").patch(f"/api/v1/road/{road.pk}/", {"district": "450202", "length_km": 777.5})
    assert "777.5" not in web("reviewer").get("/review/road/").text
    assert "outside your regions" in decide(web("reviewer"), "restore").text
    ticked = {"removal": marks(web("reviewer")), "decision": "accept"}
    users.reviewer.regions.set([regions.far])
    assert marks(web("reviewer")) == []
    web("reviewer").post("/review/road/", ticked)
    decide(web("admin"), "restore")
    assert Road.objects.values_list("district__code", "status").get() == ("450102", "approved")


@pytest.mark.slow
def test_restoring_never_doubles_a_site(web, api):
    for code in "AB":
        api("investigator").delete(f"/api/v1/road/{approved(code=code).pk}/")
    successor = store("road", code="A", period="2024Q3")
    assert "overlaps" in decide(web("reviewer"), "restore").text
    assert [row[0] for row in roads()] == [successor.pk]
    assert len(marks(web("reviewer"))) == 2


@pytest.mark.slow
def test_the_queues_filters_apply_to_removals(web, api):
    for code, period in (("A", "2023"), ("B", "2024")):
        api("investigator").delete(f"/api/v1/road/{approved(code=code, name='', period=period).pk}/")
    queries = ("", "year=2023", "q=B", "region=450103", "year=x")
    assert [len(marks(web("reviewer"), f"/review/road/?{query}")) for query in queries] == [2, 1, 1, 0, 0]


@pytest.mark.slow
def test_an_approval_that_came_just_before_the_deletion_is_not_lost(web, api):
    as_read, investigator = store("road"), User.objects.get(username="investigator")
    api("reviewer").patch(f"/api/v1/road/{as_read.pk}/", {"status": "approved"})
    for _click in range(2):
        saving.delete([as_read], investigator, Door.FORM)
    assert list(Road.history.filter(history_type="-").values_list("status", flat=True)) == ["approved"]
    assert len(marks(web("reviewer"))) == 1
