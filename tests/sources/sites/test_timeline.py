"""A change from a month on reaches the right months, and leaves few records."""

import datetime

import pytest

from sources import saving
from sources.models import Activity, Construction, Road, Site, Stockpile, Telling
from sources.records import Door
from sources.sites import timeline
from sources.sites.statements import Statement
from tests.support.edits import change
from tests.support.examples import store
from tests.support.timelines import pieces, planned, records_of, say

pytestmark = pytest.mark.usefixtures("regions")


def test_a_change_cuts_the_record_and_the_earlier_piece_keeps_its_id():
    site = store("construction")
    say(site, 8, stage="finishing")
    assert pieces(site, "stage") == [("2024-01..2024-07", "structure"), ("2024-08..2024-12", "finishing")]
    assert records_of(site)[0].pk == site.pk


def test_a_plan_describes_the_change_and_stores_nothing():
    site = store("construction")
    (outcome,) = planned(site, 8, stage="finishing", work_type="building").outcomes
    assert (outcome.months, outcome.fields) == ((8, 9, 10, 11, 12), {"stage": ("structure", "finishing")})
    assert pieces(site) == [("2024",)]
    assert not Telling.objects.exists()


def test_june_after_an_unchanged_october_changes_june_to_september():
    site = store("construction")
    say(site, 10, stage="structure")
    assert pieces(site, "revision") == [("2024", 1)]
    say(site, 6, stage="finishing", zone="east")
    assert pieces(site, "stage", "zone") == [
        ("2024-01..2024-05", "structure", ""),
        ("2024-06..2024-09", "finishing", "east"),
        ("2024-10..2024-12", "structure", "east"),
    ]


def test_a_difference_between_stored_records_stops_a_change_even_once_it_is_levelled():
    site = store("construction", code="A", period="2024-01..2024-09", active_months=None)
    store("construction", code="A", period="2024Q4", stage="finishing", active_months=None)
    say(site, 6, stage="finishing")
    say(site, 8, stage="backfill")
    assert pieces(site, "stage")[-2:] == [("2024-08..2024-09", "backfill"), ("2024-10..2024-12", "finishing")]


def test_a_corrected_ledger_leaves_the_one_record():
    site = store("stockpile")
    say(site, 6, handled_t=5, controls=["watering"])
    say(site, 6, handled_t=1_000_000, controls=[])
    assert pieces(site, "id", "handled_t") == [("2024", site.pk, pytest.approx(1_000_000))]


def test_an_earlier_ledger_that_equals_the_later_one_moves_the_cut():
    site = store("construction")
    say(site, 10, stage="finishing")
    say(site, 6, stage="finishing")
    assert pieces(site, "stage") == [("2024-01..2024-05", "structure"), ("2024-06..2024-12", "finishing")]


def test_a_repeated_quantity_changes_nothing():
    site = store("stockpile")
    say(site, 8, handled_t=730_000)
    assert pieces(site, "handled_t") == [
        ("2024-01..2024-07", pytest.approx(212e6 / 365)),
        ("2024-08..2024-12", 306_000),
    ]
    assert not any(planned(site, month, handled_t=730_000).outcomes[0].changed for month in (8, 11))


def test_a_quantity_typed_for_some_months_is_theirs():
    site = store("stockpile", handled_t=365)
    statement = Statement(site.site_id, {"handled_t": 7}, quantity_months=(11, 12))
    timeline.store(timeline.plan(type(site), 2024, 11, [statement], None, by_hand=True), Door.FORM)
    assert pieces(site, "handled_t") == [("2024-01..2024-10", 304), ("2024-11..2024-12", 7)]


def test_active_months_shrink_with_an_earlier_end_and_grow_again():
    site = store("construction", start_date=datetime.date(2023, 5, 1), active_months=3.66)
    say(site, 10, end_date=datetime.date(2024, 9, 30))
    say(site, 12, end_date=None)
    assert pieces(site, "active_months") == [("2024-01..2024-09", 2.74), ("2024-10..2024-11", 0), ("2024-12", 0.31)]


def test_winter_is_cut_around_the_other_seasons():
    winter = store("stockpile", code="P", period="2024-winter", handled_t=90)
    for season in ("spring", "summer", "autumn"):
        store("stockpile", code="P", period=f"2024-{season}", handled_t=1)
    say(winter, 12, moisture_pct=3)
    found = pieces(winter, "handled_t", "moisture_pct")
    assert (found[0], found[1], found[-1]) == (("2024-01..2024-02", 59, 2), ("2024-spring", 1, 2), ("2024-12", 31, 3))


def test_a_gap_gets_what_lasts_of_last_years_record():
    site = store("stockpile", period="2023", surveyed_on=datetime.date(2023, 3, 1))
    say(site, 3, moisture_pct=3)
    names = ("code", "surface_m2", "moisture_pct", "handled_t", "wind_ms", "surveyed_on")
    assert pieces(site, *names)[1] == ("2024-03..2024-12", site.code, 1000, 3, None, None, None)


@pytest.mark.slow
def test_a_closed_site_has_no_records_until_it_is_listed_again():
    for order in ((6, 10), (10, 6)):
        site = store("stockpile", handled_t=365)
        for month in order:
            say(site, month, ends=month == 6, moisture_pct=2)
        say(site, 4, moisture_pct=2)
        assert pieces(site, "handled_t") == [("2024-01..2024-05", 151), ("2024-10..2024-12", 92)]


def test_closed_works_are_finished():
    site = store("construction")
    say(site, 12, ends=True)
    assert pieces(site, "work_status") == [("2024-01..2024-11", "active"), ("2024-12", "finished")]


@pytest.mark.slow
def test_a_road_in_two_districts_changes_in_both_or_in_the_one_named(regions):
    road = store("road", code="R")
    store("road", code="R", district="450103", site_id=road.site_id)
    say(road, 7, controls=["watering"])
    say(road, 10, district_id=regions.other.pk, length_km=5)
    assert [row[1:] for row in pieces(road, "length_km", "controls")] == [(2, [])] * 2 + [
        (length, ["watering"]) for length in (2, 2, 5)
    ]
    assert "several districts" in planned(road, 11, length_km=1).faults[0]["length_km"]


def test_new_parts_with_one_number_are_one_site(regions):
    statements = [Statement(-1, {"district_id": region.pk}) for region in (regions.own, regions.other)]
    timeline.store(timeline.plan(Road, 2024, 3, statements, None), Door.IMPORT)
    assert Road.objects.count() == 2
    assert Road.objects.values("site", "code", "period").distinct().count() == Site.objects.count() == 1


@pytest.mark.parametrize(("unit", "amounts"), [("t", [334, 31]), ("vehicle", [365, 365])])
def test_an_activitys_flow_is_shared_and_its_stock_is_not(regions, unit, amounts):
    record = Activity(district=regions.own, period="2024", process="boiler", sector="combustion", amount=365, unit=unit)
    saving.save([record], None, Door.SCRIPT)
    say(record, 12, amount=365, efficiency_so2=90)
    assert [amount for _period, amount in pieces(record, "amount")] == amounts


@pytest.mark.parametrize(
    ("values", "month", "words"),
    [
        ({"period": "2024Q3"}, 2, "2024-02 is before the first record of Mill, which is for 2024Q3"),
        ({"start_date": datetime.date(2024, 5, 9)}, 4, "2024-04 is before the start of Mill on 2024-05-09"),
        ({"end_date": datetime.date(2024, 5, 9)}, 6, "2024-06 is after the end of Mill on 2024-05-09"),
    ],
)
def test_a_month_outside_the_sites_life_is_refused_by_hand_but_not_in_a_ledger(values, month, words):
    site = store("construction", name="Mill", active_months=None, **values)
    assert words in planned(site, month, by_hand=True, zone="east").faults[0]["period"]
    assert not planned(site, month, zone="east").faults


def test_a_change_by_hand_after_a_closing_is_refused():
    site = store("soil", name="Lot")
    say(site, 6, ends=True)
    assert "2024-08 is after the end of Lot" in planned(site, 8, by_hand=True, zone="east").faults[0]["period"]


def test_two_statements_of_one_site_are_refused_and_nothing_is_stored():
    site = store("construction")
    statements = [Statement(site.site_id, {"name": name}) for name in ("Mill", "Old mill")]
    with pytest.raises(saving.Refused, match="“Mill” and “Old mill” are the same site"):
        timeline.store(timeline.plan(Construction, 2024, 5, statements, None), Door.IMPORT)
    assert pieces(site) == [("2024",)]


def test_another_sites_code_is_refused():
    store("construction", code="A", name="Mill")
    site = store("construction", code="B", name="School")
    assert "“School” cannot have the code A, which “Mill” has" in planned(site, 5, code="A").faults[0]["code"]


def test_an_investigator_leaves_the_months_in_another_district_alone(regions, users):
    site = store("construction")
    say(site, 10, district_id=regions.other.pk)
    say(site, 6, users.investigator, zone="east")
    assert [zone for _period, zone in pieces(site, "zone")] == ["", "east", ""]
    assert "outside your regions" in planned(site, 11, users.investigator, zone="west").faults[0]["district"]


@pytest.mark.parametrize("meanwhile", [lambda site: change(site, zone="east"), lambda site: say(site, 9, zone="")])
def test_a_plan_is_refused_once_someone_else_has_spoken(meanwhile):
    site = store("construction")
    plan = planned(site, 6, zone="west")
    meanwhile(site)
    with pytest.raises(saving.Refused, match="changed this site meanwhile"):
        timeline.store(plan, Door.IMPORT)


def test_a_new_site_is_not_made_by_two_plans_at_once(regions):
    statement = Statement(None, {"district_id": regions.own.pk, "name": "Mill"})
    first, second = (timeline.plan(Construction, 2024, 5, [statement], None) for _ in range(2))
    timeline.store(first, Door.IMPORT)
    with pytest.raises(saving.Refused):
        timeline.store(second, Door.IMPORT)


@pytest.mark.slow
def test_twelve_ledgers_in_which_a_tenth_change_leave_about_two_records_a_site():
    sites = [store("stockpile").site_id for _ in range(10)]
    moisture = dict.fromkeys(sites, 2)
    for month in range(1, 13):
        moisture[sites[month % 10]] += 1
        statements = [Statement(site, {"moisture_pct": moisture[site], "handled_t": 1e6}) for site in sites]
        timeline.store(timeline.plan(Stockpile, 2024, month, statements, None), Door.IMPORT)
    assert Stockpile.objects.count() == 10 + 11  # January's change cuts nothing.
