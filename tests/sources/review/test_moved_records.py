"""What a reviewer sees of an approved record that was moved or deleted."""

import pytest

from sources.models import Road
from sources.review.decisions import decide
from sources.review.models import Removal
from tests.support.examples import store


@pytest.fixture
def moved(api):
    road = store("road", status="approved")
    api("investigator").patch(f"/api/v1/road/{road.pk}/", {"period": "2025"})


@pytest.mark.slow
def test_returning_a_moved_record_leaves_its_old_year_to_be_restored(web, users, moved):
    decide(list(Road.objects.all()), "return", users.reviewer, "You have overwritten 2024")
    web("reviewer").post("/review/road/", {"removal": Removal.objects.get().mark, "decision": "restore"})
    assert Road.objects.values_list("period", "status").get() == ("2024", "approved")


@pytest.mark.slow
def test_the_new_years_queue_says_where_the_record_was_approved(web, moved):
    page = web("reviewer").get("/review/road/?year=2025").text
    assert "It was approved for 兴宁区, 2024." in page
    assert 'name="removal"' in page and "<td>2 km</td>" in page


@pytest.mark.slow
def test_an_accepted_deletion_stays_in_the_name_of_whoever_deleted(web):
    web("investigator").post(f"/road/{store('road', status='approved').pk}/delete/")
    web("reviewer").post("/review/road/", {"removal": Removal.objects.get().mark, "decision": "accept"})
    (row,) = web("manager").get("/road/deleted/").context["page"]
    assert (row.history_user.username, Removal.objects.count()) == ("investigator", 0)


@pytest.mark.slow
def test_coordinates_changed_in_bulk_replace_the_shape_and_say_so(web):
    site = store("construction", geometry={"type": "Point", "coordinates": [108.3, 22.8]}, lon=108.3, lat=22.8)
    client, path, change = web("manager"), "/construction/bulk/?field=lon", {"operation": "set", "value": "108.5"}
    preview = client.post(path, change)
    assert "so the shape is removed" in preview.text
    client.post(path, change | {"confirm": preview.context["digest"]})
    site.refresh_from_db()
    assert (site.lon, site.geometry) == (108.5, None)
