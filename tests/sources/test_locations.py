"""A record's shape, its coordinates and its measured size stay in step, or the record says that they are not."""

import json

import pytest
from pytest import approx

from sources.surveys import SURVEYS, Construction, Road, Soil
from tests.support.examples import result_of, store, values

# At 22.8° N a degree is 102.67 km of longitude, and 110.74 km of latitude.
LINE = {"type": "LineString", "coordinates": [[108.3, 22.8], [108.4, 22.8], [108.4, 22.9]]}
ENDS = {"start_lon": 108.3, "start_lat": 22.8, "end_lon": 108.4, "end_lat": 22.9}
LINE_KM = 21.341
NEW_ENDS = {"start_lon": 108.5, "start_lat": 22.8, "end_lon": 108.51, "end_lat": 22.8}
NEW_LINE = {"type": "LineString", "coordinates": [[108.5, 22.8], [108.51, 22.8]]}
NEW_KM = 1.027
PM10_T_PER_KM = 8.928 / 2
SQUARE = {
    "type": "Polygon",
    "coordinates": [[[108.3, 22.8], [108.31, 22.8], [108.31, 22.81], [108.3, 22.81], [108.3, 22.8]]],
}
BOW_TIE = {
    "type": "Polygon",
    "coordinates": [[[108.3, 22.8], [108.32, 22.82], [108.32, 22.8], [108.3, 22.82], [108.3, 22.8]]],
}


@pytest.fixture
def road(regions):
    return store("road", geometry=LINE, length_km=LINE_KM, **ENDS)


def posted(kind, geometry, **changes):
    return values(kind, geometry=json.dumps(geometry), **changes)


@pytest.mark.parametrize("page", ["edit", "copy"])
@pytest.mark.parametrize("length", ["", LINE_KM])
def test_typed_ends_replace_the_line_in_the_form(web, road, page, length):
    web("investigator").post(f"/road/{road.pk}/{page}/", posted("road", LINE, length_km=length, **NEW_ENDS))
    saved = Road.objects.latest("pk")
    assert saved.geometry is None
    assert result_of(saved).pm10_t == approx(NEW_KM * PM10_T_PER_KM, rel=1e-3)


def test_ends_that_are_only_rounded_keep_the_line(web, road):
    web("investigator").post(
        f"/road/{road.pk}/edit/", posted("road", LINE, length_km="", **ENDS | {"end_lat": 22.9002})
    )
    road.refresh_from_db()
    assert (road.geometry, road.end_lat) == (LINE, 22.9002)


def test_a_typed_point_replaces_a_far_outline_and_the_area_stays(web, regions):
    site = store("construction", geometry=SQUARE, lon=108.305, lat=22.805, planned_area_m2=5000)
    moved = posted("construction", SQUARE, lon=108.5, lat=22.805, planned_area_m2=5000)
    web("investigator").post(f"/construction/{site.pk}/edit/", moved)
    assert Construction.objects.values_list("geometry", "lon", "planned_area_m2").get() == (None, 108.5, 5000)


def test_typed_bounds_replace_a_plots_outline(web, regions):
    bounds = {"west": 108.3, "south": 22.8, "east": 108.31, "north": 22.81}
    plot = store("soil", geometry=SQUARE, **bounds)
    web("investigator").post(f"/soil/{plot.pk}/edit/", posted("soil", SQUARE, **bounds | {"east": 108.32}))
    assert Soil.objects.values_list("geometry", "east").get() == (None, 108.32)


@pytest.mark.slow
def test_a_new_record_whose_line_and_ends_disagree_says_so_everywhere(web, api):
    reply = api("investigator").post("/api/v1/road/", values("road", geometry=LINE, **NEW_ENDS)).json()
    (warning,) = reply["warnings"]
    assert "do not match the shape" in warning
    for page in (f"/road/{reply['id']}/", "/review/road/"):
        assert warning in web("reviewer").get(page).text


@pytest.mark.parametrize("kind", ["soil", "construction", "stockpile"])
def test_an_outline_that_crosses_itself_is_refused_with_the_place(web, api, kind):
    message = "The outline crosses itself at longitude 108.31000, latitude 22.81000."
    assert message in web("investigator").post(f"/{kind}/new/", posted(kind, BOW_TIE)).text
    assert message in web("investigator").post(f"/{kind}/measure/", posted(kind, BOW_TIE)).json()["error"]
    assert message in api("investigator").post(f"/api/v1/{kind}/", values(kind, geometry=BOW_TIE)).json()["geometry"][0]
    assert not SURVEYS[kind].objects.exists()


@pytest.mark.parametrize("repaired", [True, False])
def test_a_stored_outline_that_crossed_itself_opens_and_is_approved(web, api, repaired):
    site = store("construction", geometry=BOW_TIE)
    if not repaired:
        Construction.objects.update(geometry=BOW_TIE)
    assert web("reviewer").get(site.get_absolute_url()).status_code == 200
    url = f"/api/v1/construction/{site.pk}/"
    assert api("reviewer").patch(url, {"status": "approved"}).json()["status"] == "approved"
    stored = api("reviewer").get(url).json()["geometry"]
    assert api("reviewer").patch(url, {"geometry": stored}).status_code == 200


def test_the_form_says_what_followed_from_the_typed_ends(web, road):
    page = web("investigator").post(
        f"/road/{road.pk}/edit/", posted("road", LINE, length_km=LINE_KM, **NEW_ENDS), follow=True
    )
    assert "so the shape is removed" in page.text
    assert "1.027 km, from the new location. It was 21.341 km." in page.text


def test_typed_ends_replace_the_line_through_the_api(api, road):
    reply = api("investigator").patch(f"/api/v1/road/{road.pk}/", NEW_ENDS).json()
    assert (reply["geometry"], reply["length_km"]) == (None, NEW_KM)
    assert "so the shape is removed" in reply["warnings"][0]


def test_sending_the_old_line_with_the_new_ends_again_changes_nothing(api, road):
    whole = values("road", geometry=LINE, length_km=LINE_KM, **NEW_ENDS)
    for _again in range(3):
        reply = api("investigator").put(f"/api/v1/road/{road.pk}/", whole).json()
        assert (reply["geometry"], reply["start_lon"], reply["length_km"]) == (None, 108.5, NEW_KM)


@pytest.mark.parametrize("ends", [{}, NEW_ENDS])
def test_the_ends_and_a_measured_length_follow_a_redrawn_line(api, road, ends):
    reply = api("investigator").patch(f"/api/v1/road/{road.pk}/", {"geometry": NEW_LINE, **ends}).json()
    assert (reply["geometry"], reply["end_lon"], reply["length_km"]) == (NEW_LINE, 108.51, NEW_KM)


def test_a_typed_length_outlasts_a_redrawn_line_with_a_warning(api, regions):
    road = store("road", geometry=LINE, length_km=30, **ENDS)
    reply = api("investigator").patch(f"/api/v1/road/{road.pk}/", {"geometry": NEW_LINE, **NEW_ENDS}).json()
    assert reply["length_km"] == 30
    assert reply["warnings"] == ["Road length: 30 km is kept as typed, though the new location gives 1.027 km."]
