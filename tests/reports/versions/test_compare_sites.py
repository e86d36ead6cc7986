"""A comparison follows a site through its changes. 10,000 m² emit 1.3181 t of PM10 a month."""

import pytest
from pytest import approx

from reports.inventory import Selection, open_inventory
from reports.versions.comparing import compare
from reports.versions.coverage import coverage_of
from reports.versions.publishing import publish
from sources import saving
from sources.records import Door
from sources.sites.models import Site
from tests.support.examples import store
from tests.support.timelines import say

pytestmark = pytest.mark.slow
MONTH_T = 1.3181
HALVED = {"efficiency_tsp": 50, "efficiency_pm10": 50, "efficiency_pm25": 50}
YEARS = (Selection(2023), Selection(2024))


def pm10_by_cause(first, second):
    with open_inventory(first, None) as before, open_inventory(second, None) as after:
        return {cause: tonnes[1] for cause, tonnes in compare(before, after).by_cause().items() if any(tonnes)}


def works(period, months, **changes):
    return store("construction", period=period, active_months=months, **{"code": "A", **changes})


def test_measures_taken_in_july_are_controls(regions):
    works("2023", 12)
    works("2024-01..2024-06", 6)
    works("2024-07..2024-12", 6, **HALVED)
    assert pm10_by_cause(*YEARS) == {"controls": approx(-3 * MONTH_T)}
    assert pm10_by_cause(*reversed(YEARS)) == {"controls": approx(3 * MONTH_T)}


def test_a_ledger_that_adds_a_measure_differs_from_the_version_by_controls(regions):
    site = works("2024", 12)
    published = Selection(2024, version=publish(Selection(2024), None))
    say(site, 12, code="PERMIT-1", **HALVED)
    assert pm10_by_cause(published, Selection(2024)) == {"controls": approx(-6 * MONTH_T * 31 / 365)}


def test_a_road_swept_in_quarters_differs_from_its_year_by_controls(regions):
    store("road", code="A", period="2023")  # 8.928 t on 300 dry days.
    for quarter, wet_days in enumerate((5, 25, 25, 10), 1):
        store("road", code="A", period=f"2024Q{quarter}", wet_days=wet_days, **HALVED)
    assert pm10_by_cause(*YEARS) == {"controls": approx(-4.464)}


def test_more_rain_is_weather_however_the_year_is_cut(regions):
    store("road", code="A", period="2023")
    for quarter in range(1, 5):
        store("road", code="A", period=f"2024Q{quarter}", wet_days=23.75)  # 270 dry days.
    assert pm10_by_cause(*YEARS) == {"weather": approx(-0.8928)}


def test_area_and_measures_share_the_change_of_a_cut_site(regions):
    works("2023", 12)
    for quarter in range(1, 5):
        works(f"2024Q{quarter}", 3, started_area_m2=20_000, **HALVED)
    # Doubling adds 12 or 6 months' tonnes, by whether it comes first, and halving takes away 12 or 6.
    assert pm10_by_cause(*YEARS) == {"activity": approx(9 * MONTH_T), "controls": approx(-9 * MONTH_T)}


def test_halted_months_are_activity_and_cutting_alone_is_nothing(regions):
    works("2023", 12)
    works("2024-01..2024-06", 6)
    later = works("2024-07..2024-12", 6)
    assert pm10_by_cause(*YEARS) == {}
    later.work_status, later.efficiency_pm10 = "halted", 50
    saving.save([later], None, Door.SCRIPT)
    assert pm10_by_cause(*YEARS) == {"activity": approx(-6 * MONTH_T)}


def test_a_site_with_another_code_name_and_district_is_the_same(regions):
    site_id = works("2023", 12).site_id
    works("2024", 12, site_id=site_id, code="B", name="Renamed", district="450103", **HALVED)
    assert pm10_by_cause(*YEARS) == {"controls": approx(-6 * MONTH_T)}
    with open_inventory(YEARS[0], None) as before, open_inventory(YEARS[1], None) as after:
        assert coverage_of(before, after).is_equal


def test_a_merge_joins_a_published_site_but_moves_no_earlier_version(regions):
    old, new = works("2023", 12), works("2024", 10, code="B")
    first, second = (Selection(year, version=publish(Selection(year), None)) for year in (2023, 2024))
    Site.objects.filter(pk=old.site_id).update(merged_into=new.site_id)
    assert pm10_by_cause(first, Selection(2024)) == {"activity": approx(-2 * MONTH_T)}
    assert pm10_by_cause(first, second).keys() == {"added", "gone"}
    assert pm10_by_cause(first, Selection(2024, version=publish(Selection(2024), None))).keys() == {"activity"}
