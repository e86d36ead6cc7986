"""A site's next period, inspection and sampling period, and its next year."""

import datetime

import pytest
from pytest import approx

from sources import saving
from sources.filings import Inspection, Monitoring
from sources.models import Construction, Road, Stockpile
from sources.periods import parse_period
from sources.records import Door
from sources.review.bulk import carried_forward
from sources.sites import timeline
from sources.sites.following import free_period
from sources.sites.statements import Statement
from tests.support.examples import result_of, store
from tests.support.forms import send_form

slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("taken", "free"),
    [
        ("2024", "2025"),
        ("2024-03", "2024-04"),
        ("2024Q1 2024Q3", "2024Q2"),
        ("2024Q4", "2025Q1"),
        ("2024-autumn", "2024-winter"),
        ("2024-01..2024-07", "2024-08..2024-12"),
        ("2024-01..2024-11 2024-12", "2025"),
        ("2023 2024-03..2024-12", "2024-01..2024-02"),
    ],
)
def test_the_first_free_period_is_proposed(taken, free):
    assert str(free_period([parse_period(key) for key in taken.split()])) == free


@slow
def test_a_new_period_keeps_the_site_and_empties_what_belonged_to_the_last(web):
    pile = store("stockpile", plant="电厂", surveyed_on="2024-05-01")
    send_form(web("investigator"), f"/sites/{pile.site_id}/period/")
    new = Stockpile.objects.get(period="2025")
    assert (new.site_id, new.code, new.plant, new.surface_m2) == (pile.site_id, pile.code, "电厂", 1000)
    assert (new.handled_t, new.wind_ms, new.peak_wind_ms, new.surveyed_on) == (None,) * 4


@slow
def test_a_new_period_under_a_new_code_is_the_same_site(web):
    road = store("road")
    send_form(web("investigator"), f"/sites/{road.site_id}/period/", code="S101", wet_days=215)
    new = Road.objects.get(code="S101", site=road.site_id)
    assert result_of(new).tsp_t == approx(46.512 / 2)  # 150 dry days in place of 300.


@slow
@pytest.mark.parametrize(("typed", "sites", "wet_days"), [({}, 1, None), ({"name": "民族大道"}, 2, 65)])
def test_a_copy_for_another_period_is_another_site_only_if_something_tells_them_apart(web, typed, sites, wet_days):
    road = store("road", name="朝阳路")
    send_form(web("investigator"), f"/road/{road.pk}/copy/", period="2025", **typed)
    assert (Road.objects.values("site").distinct().count(), Road.objects.get(year=2025).wet_days) == (sites, wet_days)


def test_a_code_retyped_in_lower_case_is_the_same_site(regions):
    assert store("road", code="R-9UNPR64C").site_id == store("road", code="r-9unpr64c", period="2025").site_id


@slow
def test_an_edited_code_keeps_the_site_and_is_no_twin_of_it(web):
    first, client = store("road", code="A", name="朝阳路", period="2023"), web("investigator")
    second = store("road", code="A", name="朝阳路")
    send_form(client, f"/road/{second.pk}/edit/", code="B")
    assert Road.objects.get(code="B").site_id == first.site_id
    assert client.post("/road/nearby/", {"district": "450102", "name": "朝阳路", "code": "B"}).text == ""


def test_the_api_adds_a_period_under_the_sites_present_code_and_measures_a_moved_road(api):
    line = {"type": "LineString", "coordinates": [[108, 0], [108.02, 0]]}
    road = store("road", geometry=line, length_km=2.226, start_lon=108, start_lat=0, end_lon=108.02, end_lat=0)
    tell(road, 8, code="S101")
    moved = {"geometry": None, "start_lon": 108.01}
    new = api("investigator").post(f"/api/v1/road/{road.pk}/period/", moved, format="json").json()
    assert (new["period"], new["code"], new["wet_days"], new["length_km"]) == ("2025", "S101", None, 1.113)


@slow
def test_an_inspection_starts_from_the_works_and_then_from_the_last_one(web):
    works, client = store("construction", floor_area_m2=30_000), web("investigator")
    path = f"/sites/{works.site_id}/inspection/"
    send_form(client, f"{path}?month=2024-12", measures=["fence"], month_share=0.5, remarks="rain")
    assert "inspection of 2024-12" in client.get(path).text
    send_form(client, path)
    new = Inspection.objects.get(month="2025-01", site=works.site_id, code=works.code)
    assert (new.area_m2, new.measures, new.month_share, new.remarks) == (30_000, ["fence"], None, "")


@slow
@pytest.mark.parametrize("name", ["江南工地", ""])
def test_a_copy_of_last_months_inspection_is_of_the_same_site(web, regions, name):
    works = store("construction", name=name)
    march = Inspection(district=regions.own, code=works.code, name=name, month="2024-03", area_m2=1000)
    saving.save([march], None, Door.SCRIPT)
    send_form(web("investigator"), f"/inspection/{march.pk}/copy/", month="2024-04")
    assert list(Inspection.objects.values_list("site", "code")) == [(works.site_id, works.code)] * 2


@slow
def test_a_sampling_period_follows_the_last_without_its_readings(web):
    works, client = store("construction"), web("investigator")
    path = f"/sites/{works.site_id}/monitoring/"
    send_form(client, path, start_date="2024-03-01", end_date="2024-03-30", perimeter_m=400, tsp_ug_m3=500)
    send_form(client, path, end_date="2024-04-29")
    new = Monitoring.objects.get(start_date=datetime.date(2024, 3, 31), site=works.site_id)
    assert (new.perimeter_m, new.site_area_m2, new.tsp_ug_m3) == (400, 10_000, None)


def tell(record, month, ends=False, **values):
    """Say something of a record's site as a ledger does."""
    statement = Statement(record.site_id, values, ends=ends)
    timeline.store(timeline.plan(type(record), 2024, month, [statement], None), Door.IMPORT)


def carried(model, *names):
    drafts = carried_forward(model.objects.filter(year=2024), 2025, 1, True).records
    return [tuple(getattr(draft, name) for name in ("period", *names)) for draft in drafts]


@pytest.mark.slow
def test_works_go_into_next_year_as_they_last_stood(regions):
    works = store("construction", stage="excavation")
    tell(works, 4, stage="foundation")
    tell(works, 12, stage="finishing", code="施1")
    assert carried(Construction, "stage", "code", "site_id", "active_months") == [
        ("2025", "finishing", "施1", works.site_id, 10)
    ]


@pytest.mark.slow
def test_a_piles_tonnes_are_added_up_for_next_year(regions):
    tell(store("stockpile", handled_t=365_000), 12, handled_t=730_000)
    store("stockpile", period="2024-11..2024-12", handled_t=61_000)
    assert sorted(carried(Stockpile, "handled_t")) == [("2025", 365_000), ("2025", 334_000 + 62_000)]


@pytest.mark.parametrize("kind", ["construction", "stockpile"])
def test_a_site_that_was_closed_is_not_carried(regions, kind):
    record = store(kind)
    tell(record, 2, ends=True)
    assert carried(type(record)) == []


def test_seasons_come_round_again_with_their_own_values(regions):
    for period, wet_days in (("2024Q1", 10), ("2024Q3", 40)):
        store("road", code="A", period=period, wet_days=wet_days)
    assert carried(Road, "wet_days") == [("2025Q1", 10), ("2025Q3", 40)]


def test_a_site_that_is_in_next_year_under_another_code_is_not_carried(regions):
    store("road", code="B", period="2025", site_id=store("road", code="A").site_id)
    assert carried(Road) == []


@pytest.mark.parametrize(("kind", "size"), [("construction", 10_000), ("stockpile", 1_000_000)])
def test_a_district_total_is_told_of_a_cut_site_once(web, kind, size):
    tell(store(kind), 8, address="长堽路")
    page = web("investigator").get(f"/{kind}/covered/?extent=district_total&district=450102&period=2024")
    assert page.context["rows"] == [("2024", approx(size), 1, 0)]


def test_a_phone_gets_a_cut_site_once_with_its_earlier_records(web):
    tell(store("construction"), 8, stage="finishing")
    listed = web("investigator").get("/field/sites/").json()
    (site,) = listed["sites"]
    assert (listed["total"], site["record"]["stage"], site["next_period"]) == (1, "finishing", "2025")
    assert [one["differences"]["stage"] for one in site["earlier"]] == ["structure"]
