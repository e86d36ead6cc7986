import datetime
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from sources.models import Construction, OperatorLink, Road
from sources.review import history
from tests.support.examples import store, values


def statuses():
    return list(Road.objects.order_by("pk").values_list("status", flat=True))


@pytest.mark.slow
def test_the_queue_decides_only_on_what_the_reviewer_saw(web, api):
    kept, changed, far = store("road"), store("road"), store("road", district="450202")
    store("road", status="draft")
    client = web("reviewer")
    assert list(client.get("/review/", follow=True).context["page"]) == [kept, changed]
    api("investigator").patch(f"/api/v1/road/{changed.pk}/", {"length_km": 99})
    page = client.post(
        "/review/road/", {"seen": [kept.mark, changed.mark, far.mark], "decision": "approve"}, follow=True
    )
    assert statuses() == ["approved", "submitted", "submitted", "draft"]
    assert "look at again: 2" in page.text


@pytest.mark.slow
def test_returning_needs_a_reviewer_and_a_comment_which_the_investigator_sees(web):
    record = store("road")
    path, decision = f"/road/{record.pk}/decide/", {"seen": record.mark, "decision": "return"}
    assert web("investigator").post(path, decision | {"comment": "x"}).status_code == 403
    web("reviewer").post(path, decision)
    assert statuses() == ["submitted"]
    web("reviewer").post(path, decision | {"comment": "Measure the silt"})
    assert "Measure the silt" in web("investigator").get(record.get_absolute_url()).text
    assert web("investigator").get("/").context["unfinished"] == [record]


def test_history_has_who_the_entry_point_and_old_and_new_values(api):
    record = store("road")
    api("reviewer").patch(f"/api/v1/road/{record.pk}/", {"length_km": 3, "district": "450103", "comment": "remeasured"})
    latest, first = history.events(record)
    assert (latest.row.history_user.username, latest.row.door, latest.row.history_change_reason) == (
        "reviewer",
        "api",
        "remeasured",
    )
    assert [change[1:] for change in latest.differences] == [
        ("District", "兴宁区", "青秀区"),
        ("Road length (km)", "2", "3"),
    ]
    assert first.title == "Entered · Submitted"


@pytest.mark.slow
def test_a_deleted_record_comes_back_under_its_id_unless_its_place_is_taken(web):
    client, record = web("investigator"), store("road", code="A", status="approved")
    client.post(f"/road/{record.pk}/delete/")
    successor = store("road", code="A", period="2024Q1")
    assert "overlaps" in client.post(f"/road/{record.pk}/restore/", follow=True).text
    client.post(f"/road/{successor.pk}/delete/")
    client.post(f"/road/{record.pk}/restore/")
    assert list(Road.objects.values_list("pk", "status", "length_km")) == [(record.pk, "approved", 2)]
    assert [event.title for event in history.events(record)] == ["Restored · Approved", "Deleted", "Entered · Approved"]
    assert [row.id for row in client.get("/road/deleted/").context["page"]] == [successor.pk]
    assert client.post(f"/road/{record.pk}/restore/").status_code == 404


@pytest.mark.slow
def test_the_second_editor_is_told_what_changed_and_neither_loses_anything(web, api):
    client, record = web("investigator"), store("road", code="A")
    api("reviewer").patch(
        f"/api/v1/road/{record.pk}/", {"length_km": 9, "wet_days": 70, "controls": ["watering"], "period": "2023"}
    )
    page = client.post(
        f"/road/{record.pk}/edit/", values("road", code="A", name="mine", wet_days=80, opened_revision=1)
    )
    assert {change.name: both for change, both in page.context["conflict"]} == {
        "period": False,
        "length_km": False,
        "wet_days": True,
        "controls": False,
    }
    assert Road.objects.get().name == ""
    client.post(f"/road/{record.pk}/edit/", dict(page.context["form"].data.lists()))
    assert Road.objects.values_list("name", "length_km", "wet_days", "controls", "year").get() == (
        "mine",
        9,
        80,
        ["watering"],
        2023,
    )


@pytest.mark.slow
def test_the_admin_and_the_api_refuse_an_outdated_revision(web, api):
    record = store("road", code="A")
    api("reviewer").patch(f"/api/v1/road/{record.pk}/", {"length_km": 9})
    path = f"/admin/sources/road/{record.pk}/change/"
    assert 'name="opened_revision" value="2"' in web("admin").get(path).text
    assert (
        "Someone else" in web("admin").post(path, values("road", code="A", status="submitted", opened_revision=1)).text
    )
    assert api("reviewer").patch(f"/api/v1/road/{record.pk}/", {"length_km": 1, "revision": 1}).status_code == 409
    assert Road.objects.get().length_km == 9


@pytest.mark.slow
def test_an_edit_of_a_record_deleted_meanwhile_is_not_lost(web):
    client, record = web("investigator"), store("road")
    client.post(f"/road/{record.pk}/delete/")
    page = client.post(f"/road/{record.pk}/edit/", values("road", name="mine", opened_revision=1)).text
    assert 'action="/road/new/"' in page
    assert 'value="mine"' in page


def confirm(client, path, data):
    digest = client.post(path, data).context["digest"]
    return client.post(path, data | {"confirm": digest})


@pytest.mark.parametrize(("operation", "expected"), [("set", [3, 3, 1]), ("fill", [2, 3, 1]), ("scale", [6, None, 1])])
@pytest.mark.slow
def test_bulk_edit_changes_the_filtered_records(web, operation, expected):
    for silt, road_type in ((2, "arterial"), (None, "arterial"), (1, "branch")):
        store("road", silt_loading_g_m2=silt, road_type=road_type)
    outside = store("road", district="450103")
    confirm(
        web("investigator"),
        "/road/bulk/?road_type=arterial&field=silt_loading_g_m2",
        {"operation": operation, "value": 3},
    )
    assert list(Road.objects.order_by("pk").values_list("silt_loading_g_m2", flat=True)) == [
        *expected,
        outside.silt_loading_g_m2,
    ]


@pytest.mark.slow
def test_bulk_edit_stores_nothing_but_what_was_previewed_and_is_valid(web):
    client, path = web("manager"), "/road/bulk/?field=wet_days"
    store("road", status="approved")
    digest = client.post(path, {"operation": "set", "value": 100}).context["digest"]
    store("road", period="2024Q1")
    assert "has changed since" in client.post(path, {"operation": "set", "value": 100, "confirm": digest}).text
    assert "only 90 days" in confirm(client, path, {"operation": "set", "value": 100}).text
    assert statuses() == ["approved", "submitted"]
    confirm(client, path, {"operation": "set", "value": 10})
    assert statuses() == ["submitted", "submitted"]


@pytest.mark.slow
def test_a_year_is_carried_forward_as_drafts_without_finished_sites(web):
    store("construction", code="going", start_date="2024-03-01", status="approved")
    store("construction", code="done", start_date="2024-01-01", end_date="2024-12-31")
    client, choice = web("investigator"), {"source": 2024, "target": 2025, "growth": 1.1}
    confirm(client, "/construction/carry/", choice)
    carried = Construction.objects.filter(year=2025).values_list("code", "status", "started_area_m2", "active_months")
    assert list(carried) == [("going", "draft", 11_000, None)]
    assert "Already in that year: 1" in client.post("/construction/carry/", choice).text
    confirm(client, "/construction/bulk/?year=2025&field=status", {})
    assert carried.all().get()[1] == "submitted"


def link_to(client, record):
    return re.search(r"/answer/[\w-]+/", client.post(f"/{record.kind}/{record.pk}/link/", {"days": 7}).text)[0]


@pytest.mark.slow
def test_an_operator_answers_once_without_an_account_and_only_for_the_figures(web):
    record = store("construction", code="A", remarks="internal note", status="approved", efficiency_tsp=5)
    operator, path = Client(), link_to(web("investigator"), record)
    assert "internal note" not in operator.get(path).text
    answer = values(
        "construction", started_area_m2=500, district="450103", period="2020", efficiency_tsp=99, method="refined"
    )
    assert "respondent" in operator.post(path, answer).context["form"].errors
    assert "Thank you" in operator.post(path, answer | {"respondent": "site office"}).text
    stored = Construction.objects.values_list(
        "started_area_m2", "district__code", "period", "efficiency_tsp", "method", "remarks", "status"
    )
    assert stored.get() == (500, "450102", "2024", 5, "overall", "internal note", "submitted")
    assert Construction.history.values_list("door", "history_change_reason").first() == (
        "operator",
        "Answered by site office",
    )
    assert operator.get(path).status_code == 404


@pytest.mark.parametrize("end", ["expired", "revoked", "replaced", "maker left"])
def test_a_link_ends(web, users, end):
    client, record = web("investigator"), store("road")
    path = link_to(client, record)
    assert Client().get(path).status_code == 200
    {
        "expired": lambda: OperatorLink.objects.update(expires_at=timezone.now() - datetime.timedelta(seconds=1)),
        "revoked": lambda: client.post(f"/road/{record.pk}/link/", {"revoke": ""}),
        "replaced": lambda: link_to(client, record),
        "maker left": users.investigator.regions.clear,
    }[end]()
    assert Client().post(path, values("road", respondent="x")).status_code == 404


def test_the_printable_form_ticks_the_records_choices(web):
    page = web("investigator").get(f"/road/{store('road', controls=['watering']).pk}/print/").text
    assert "Form 2: Road dust survey" in page
    assert re.findall(r"☑ ([^<]+)", page) == [
        "One site",
        "Paved road",
        "Arterial road",
        "National guideline",
        "Watering twice a day",
    ]


def test_measures_in_another_order_are_no_change():
    assert Road.entries()["controls"].read("speed_limit;watering") == Road.entries()["controls"].read(
        ["watering", "speed_limit"]
    )


@pytest.mark.slow
def test_an_editor_sees_a_return_that_came_while_the_form_was_open(web):
    record = store("road", code="A")
    web("reviewer").post(
        f"/road/{record.pk}/decide/", {"seen": record.mark, "decision": "return", "comment": "Measure it"}
    )
    assert (
        "Measure it"
        in web("investigator").post(f"/road/{record.pk}/edit/", values("road", code="A", opened_revision=1)).text
    )
    assert "Returned: Measure it" in web("investigator").get("/field/sites/").text
    assert statuses() == ["returned"]


@pytest.mark.slow
def test_a_form_sent_twice_makes_one_record(web):
    client = web("investigator")
    sent = values("road", spare_code=client.get("/road/new/").context["spare_code"])
    client.post("/road/new/", sent)
    assert "saved already" in client.post("/road/new/", sent).text
    assert Road.objects.count() == 1


@pytest.mark.slow
def test_an_approved_record_leaves_the_inventory_by_no_other_way(web, api):
    client, record = web("investigator"), store("road", code="A")
    api("reviewer").patch(f"/api/v1/road/{record.pk}/", {"status": "approved"})
    client.post(f"/road/{record.pk}/delete/", {"seen": record.mark})
    client.post(f"/road/{record.pk}/edit/", values("road", code="A", draft=""))
    assert statuses() == ["submitted"]


def test_a_file_is_in_the_history(api):
    record = store("road")
    document = SimpleUploadedFile("permit.pdf", b"%PDF-1.4\n1 0 obj<<>>endobj\nstartxref\n0\n%%EOF\n")
    api("investigator").post(f"/api/v1/road/{record.pk}/attachments/", {"file": document}, format="multipart")
    assert history.events(record)[0].row.history_change_reason == "Attached: permit.pdf"


@pytest.mark.slow
def test_a_sites_last_record_says_whether_it_has_finished(web):
    for code, first, last in [("done", None, "2024-06-30"), ("delayed", "2024-12-31", "2025-08-31")]:
        store("construction", code=code, period="2024Q1", active_months=3, start_date="2024-01-01", end_date=first)
        store("construction", code=code, period="2024Q2", active_months=3, start_date="2024-01-01", end_date=last)
    store("construction", code="ending", end_date="2025-02-28")
    confirm(web("investigator"), "/construction/carry/", {"source": 2024, "target": 2025, "growth": 1})
    carried = Construction.objects.filter(year=2025).order_by("code", "period")
    assert [(site.code, site.period, str(site.end_date), site.active_months) for site in carried] == [
        ("delayed", "2025-01..2025-06", "2025-08-31", None),
        ("ending", "2025", "2025-02-28", None),
    ]


def test_the_history_shows_where_a_line_was_moved(api):
    line = [[108.3, 22.8], [108.31, 22.81], [108.32, 22.8]]
    record = store("road", geometry={"type": "LineString", "coordinates": line})
    moved = {"type": "LineString", "coordinates": [line[0], [108.31, 22.79], line[2]]}
    api("investigator").patch(f"/api/v1/road/{record.pk}/", {"geometry": moved})
    assert [(change.old, change.new) for change in history.events(record)[0].differences] == [
        ("Line (… 108.31 22.81, 108.32 22.8)", "Line (… 108.31 22.79, 108.32 22.8)")
    ]


@pytest.mark.slow
def test_history_and_restoring_outlive_a_removed_region(web, api, regions):
    moved, gone = store("road", district="GXQ"), store("road", district="GXQ")
    api("manager").patch(f"/api/v1/road/{moved.pk}/", {"district": "450102"})
    client = web("admin")
    client.post(f"/road/{gone.pk}/delete/")
    regions.zone.delete()
    assert "A region that has been removed" in client.get(f"/road/{moved.pk}/history/").text
    assert "Its region has been removed" in client.post(f"/road/{gone.pk}/restore/", follow=True).text
    assert Road.objects.count() == 1


def test_the_history_tells_the_field_page_from_the_api(web):
    client, record = web("investigator"), store("road")
    for length, page in ((3, "/field/road/?entry=1"), (4, "/api/v1/docs/")):
        sent = {"content_type": "application/json", "headers": {"Referer": f"http://testserver{page}"}}
        client.patch(f"/api/v1/road/{record.pk}/", {"length_km": length}, **sent)
    assert [event.row.get_door_display() for event in history.events(record)] == ["API", "Field work", "Script"]


@pytest.mark.slow
def test_a_return_keeps_its_reviewer_and_comment_through_an_administrators_edit(web, api):
    record = store("road", code="A")
    api("reviewer").patch(f"/api/v1/road/{record.pk}/", {"status": "returned", "comment": "Measure it"})
    web("admin").post(f"/admin/sources/road/{record.pk}/change/", values("road", code="A", name="B", status="returned"))
    assert Road.objects.get().name == "B"
    assert "Returned by reviewer:</b> Measure it" in web("investigator").get(record.get_absolute_url()).text
