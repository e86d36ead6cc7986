"""A cut leaves each month its tonnes."""

import datetime

import pytest

from calculations.methods.road import AP42_WET_DAY_LOSS
from sources import saving
from sources.models import Road
from sources.records import Door
from sources.sites import cutting
from tests.support.examples import store
from tests.support.timelines import monthly_tsp, pieces, planned, say
from tests.support.weather import store_weather

pytestmark = pytest.mark.usefixtures("regions")
DATES = {"start_date": datetime.date(2023, 3, 20), "end_date": datetime.date(2023, 10, 5)}
REFINED = {"method": "refined", "dusty_area_pct": 50, "wind_ms": 2, "moisture_pct": 2, "silt_loading_g_m2": 9}
SEASON = {"precipitation_mm": None, "temperature_c": None, "season_precipitation_mm": 90, "season_temperature_c": 20}


def rainy_summer(region):
    store_weather(region, precipitation_mm=lambda day: 9 * (day.day <= 15 - 2 * abs(day.month - 7)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("construction", {}),
        ("construction", {**DATES, "active_months": 5}),
        ("construction", {"start_date": datetime.date(2023, 3, 25), "active_months": 9.4}),
        ("construction", {**DATES, **REFINED, "vehicles_per_hour": 9, "working_hours": 900}),
        ("road", {}),
        ("road", {"method": "ap42_2002", "wet_days": 120}),
        ("stockpile", {"method": "handbook", "truck_trips": 900, "truck_load_t": 30, "footprint_m2": 500}),
        ("soil", {}),
    ],
)
def test_each_month_keeps_its_tonnes(regions, kind, values):
    rainy_summer(regions.city)
    record = store(kind, period="2023", **values)
    before = monthly_tsp()
    saving.save(cutting.pieces(record, [(1, 2, 3), (4, 5, 6, 7, 8), (9, 10, 11, 12)]), None, Door.CUT)
    assert sum(before) > 0
    assert monthly_tsp() == pytest.approx(before)


@pytest.mark.slow
def test_a_piece_of_a_season_keeps_the_climate_that_the_season_stood_in_for():
    plot = store("soil", period="2024Q2", **SEASON)
    before = monthly_tsp()
    say(plot, 5, zone="east")
    assert pieces(plot, "precipitation_mm", "temperature_c")[0] == ("2024-04", pytest.approx(90 * 365 / 91), 20)
    assert monthly_tsp()[3:6] == pytest.approx(before[3:6])


def test_what_a_month_cannot_hold_goes_to_the_months_beside_it():
    dates = {"start_date": datetime.date(2024, 3, 25), "end_date": datetime.date(2024, 5, 7)}
    site = store("construction", active_months=3, **dates)
    made = cutting.pieces(site, [(1, 2, 3), (4,), tuple(range(5, 13))])
    assert [piece.active_months for piece in made] == pytest.approx([59 / 60, 31 / 30, 59 / 60])
    assert not saving.find_faults(made, None, overlaps=False)


@pytest.mark.slow
def test_weather_that_comes_after_a_cut_does_not_make_the_same_wet_days_news(regions):
    road = store("road", period="2023")
    say(road, 6, year=2023, wet_days=65, length_km=3)
    rainy_summer(regions.city)
    assert not planned(road, 9, year=2023, wet_days=65, length_km=3).outcomes[0].changed


def test_a_figure_that_was_shared_within_bounds_is_no_news_next_month():
    site = store("construction", start_date=datetime.date(2024, 3, 25), active_months=10)
    say(site, 12, active_months=10, zone="east")
    assert [months for _period, months in pieces(site, "active_months")] == pytest.approx([10 - 31 / 30, 31 / 30])
    assert not planned(site, 9, active_months=10).outcomes[0].changed


def test_more_months_than_a_year_has_are_refused():
    assert "only 12 months" in planned(store("construction"), 9, active_months=24).faults[0]["active_months"]


def test_wet_days_are_shared_with_the_calculations_loss():
    assert Road.wet_day_loss({"method": "ap42_2002", "surface": "paved"}) == AP42_WET_DAY_LOSS


def test_a_new_period_starts_without_the_last_ones_quantities_and_weather():
    values = cutting.new_period_values(store("stockpile"))
    assert values["surface_m2"] == 1000
    assert values.keys().isdisjoint({"period", "handled_t", "truck_trips", "wind_ms", "peak_wind_ms", "surveyed_on"})
