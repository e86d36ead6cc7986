"""Starter values give a result to records that ledgers leave incomplete, and give way to every better value."""

import pytest
from django.core.management import CommandError
from pytest import approx

from calculations import estimators, factors
from calculations.batch import Batch
from calculations.factors import keys
from calculations.library import changes
from calculations.models import LocalFactor
from calculations.starter import adoption
from calculations.starter.values import starters
from calculations.worksheet import Worksheet
from sources.regions import RegionTree
from sources.surveys import SURVEYS
from tests.support.edits import store_local_factor
from tests.support.examples import INPUTS, SOIL_TSP, TONNES, result_of, store, tonnes

pytestmark = pytest.mark.slow
ADOPT = ("starter_values", "--region", "450100", "--year")
PAGE = "/factors/starter/?region=450100&year=2024"
BARE_ROAD = {"surface": "", "silt_loading_g_m2": None, "vehicle_weight_t": None, "traffic_per_hour": None}
BARE_LAND = {"texture": "", "bare_fraction": None, "open_width_m": None}
BARE_PILE = {"moisture_pct": None, "threshold_ms": None, "surface_m2": None, "disturbances_per_season": None}
ARTERIAL = 46.512 * 1.7**0.91 * 2.1**1.02  # The example has 1 g/m² and 1 t, and the starter traffic of 1,000 an hour.
SOIL = SOIL_TSP / (490 * 0.5 * 0.5)  # The example without its I, f and V. Its L is 1.
# Sand is as limestone products. With u* = 2, P = 58 × 0.16² + 25 × 0.16 g/m², 260 times a year.
HANDLING = 1.184 / 1.05**1.4
EROSION_PER_M2 = 5.4848 * 260e-6


@pytest.fixture
def adopted(regions):
    adoption.adopt(regions.own.parent, 2024, None)


def test_each_value_lies_in_its_range_and_within_its_tables_bounds(db):
    for starter in starters():
        assert set(starter.rows) <= set(starter.table.row_keys()) and len(starter.citation) <= 500
        assert not any(factors.shipped(starter.table.key, row) for row in starter.rows)
        if not starter.table.is_switch:
            assert 0 < starter.low <= starter.value <= starter.high <= starter.table.most and starter.low < starter.high
            assert starter.citation.startswith("Our assumption.") or "(abstract only)" in starter.citation


@pytest.mark.parametrize(
    ("kind", "given", "tsp"),
    [
        ("road", BARE_ROAD, ARTERIAL),
        ("road", BARE_ROAD | {"road_type": ""}, 46.512 * 2.1**0.91 * 2.1**1.02 * 0.3),
        ("road", BARE_ROAD | {"surface": "unpaved"}, 0.144 * 1691.4 * (10 / 12) * (25 / 30) ** 0.3 / 4**0.3),
        ("construction", {"started_area_m2": None, "floor_area_m2": 20_000}, 26.9),
        ("construction", {"started_area_m2": None, "length_m": 500}, 26.9),
        ("construction", {"active_months": None}, 2.69 * 366 / 30 * 0.8),
        ("construction", {"active_months": None, "end_date": "2024-01-30"}, 2.69 * 0.8),
        ("soil", BARE_LAND | {"farmland_type": "paddy"}, SOIL * 290 * 0.5 * 0.85 * 0.15),
        ("soil", BARE_LAND | {"farmland_type": "dry"}, SOIL * 290 * 0.5 * 0.85 * 0.63),
        ("soil", BARE_LAND | {"land_use": "tidal_flat"}, SOIL * 490 * 1 * 1 * 0.5),
        ("stockpile", BARE_PILE | {"material": "sand", "footprint_m2": 1000}, HANDLING + 800 * EROSION_PER_M2),
        ("stockpile", BARE_PILE | {"material": ""}, HANDLING + 1e6 / 30 * 0.8 * EROSION_PER_M2),
        ("stockpile", {"handled_t": None, "footprint_m2": 1000}, 1.184 * 0.03 + 0.996),
        ("stockpile", {"method": "handbook", "material": "", "footprint_m2": 1000}, 1000 * 8 / 17 + 2 * 3.6062),
        ("stockpile", {"method": "handbook", "handled_t": None, "footprint_m2": 1000}, 30 * 8 / 54 + 2 * 31.1418),
        ("stockpile", {"method": "handbook", "handled_t": 30_000}, 30 * 8 / 54 + 2 * 31.1418),
    ],
)
def test_a_record_gains_the_result_worked_out_by_hand(regions, kind, given, tsp):
    record = store(kind, **{name: SURVEYS[kind]._meta.get_field(name).to_python(one) for name, one in given.items()})
    assert result_of(record).problems
    adoption.adopt(regions.own.parent, 2024, None)
    assert result_of(record).tsp_t == approx(tsp) and keys.is_starter(result_of(record).factors)


@pytest.mark.parametrize(
    ("kind", "bare", "field", "other", "choices"),
    [
        ("road", BARE_ROAD, "road_type", "surface", ["", "paved", "unpaved"]),
        ("soil", BARE_LAND, "land_use", "farmland_type", ["", "paddy", "irrigated", "dry"]),
        ("stockpile", BARE_PILE | {"wind_height_m": None}, "material", "method", ["guideline", "handbook"]),
    ],
)
def test_every_class_and_a_blank_one_gets_a_result(regions, adopted, kind, bare, field, other, choices):
    model = SURVEYS[kind]
    cases = [{field: key, other: choice} for key in ("", *model.entries()[field].shipped) for choice in choices]
    records = [model(district=regions.own, period="2024", **INPUTS[kind] | bare | case) for case in cases]
    traces = list(estimators.estimate(Batch.of(records, RegionTree())))
    assert sum(trace.size for trace in traces) == len(cases)
    assert [code for trace in traces for code, refused in trace.problems.items() if refused.any()] == []


def test_a_surveyed_record_is_untouched_and_weather_is_never_filled_in(adopted):
    for kind, expected in TONNES.items():
        result = result_of(store(kind))
        assert tonnes(result) == approx(expected) and not keys.is_starter(result.factors)
    assert result_of(store("road", wet_days=None)).problems == "missing:wet_days"


def test_an_own_value_of_a_region_above_wins_and_outlives_the_removal(regions):
    road = store("road", **BARE_ROAD)
    adoption.adopt(regions.own, 2024, None)
    store_local_factor(regions.own.parent, "road.traffic", "arterial", [500])
    assert result_of(road).tsp_t == approx(ARTERIAL / 2)
    adoption.withdraw(regions.own, 2024, None)
    assert LocalFactor.objects.get().values == [500] and result_of(road).problems


def test_a_starter_value_returns_when_the_own_one_is_removed(regions, command):
    store_local_factor(regions.own.parent, "road.traffic", "arterial", [500])
    command(*ADOPT, 2024)
    road = store("road", **BARE_ROAD)
    assert result_of(road).tsp_t == approx(ARTERIAL / 2)
    changes.remove(LocalFactor.objects.get(is_starter=False), None)
    assert result_of(road).tsp_t == approx(ARTERIAL)


def test_a_broader_own_value_wins_over_a_narrower_starter_value(regions, adopted):
    store_local_factor(regions.own, "soil.bare_share", "farmland", [0.5])
    store_local_factor(regions.own, "soil.roughness", "all", [0.25])
    assert result_of(store("soil", bare_fraction=None, farmland_type="paddy")).tsp_t == approx(SOIL_TSP / 2)
    assert result_of(store("soil", land_use="tidal_flat")).tsp_t == approx(SOIL_TSP / 2)


def test_a_typed_length_and_width_win_over_the_starter_plot_ratio(adopted):
    site = store("construction", started_area_m2=None, floor_area_m2=90_000, length_m=1000, width_m=10)
    assert result_of(site).tsp_t == approx(26.9)


def test_a_surface_that_was_assumed_marks_the_result(adopted):
    assert keys.is_starter(result_of(store("road", surface="")).factors)


def test_the_worksheet_names_the_value_with_its_range_and_source(adopted):
    origins = {line.symbol: line.origin for line in Worksheet(store("road", **BARE_ROAD)).inputs}
    assert origins["sL"].startswith("Starter value for") and "range 0.5–3.5" in origins["sL"]
    assert "10.3390/su16114771" in origins["sL"] and "Our assumption." in origins["N"]


def test_the_command_adopts_once_for_each_year_and_removes_one(regions, command):
    roads = [store("road", **BARE_ROAD, period=year) for year in ("2024", "2025")]
    assert "gain a result: 1" in command(*ADOPT, 2024) and "adopted: 0" in command(*ADOPT, 2024)
    assert [result_of(road).tsp_t for road in roads] == [approx(ARTERIAL), None]
    command(*ADOPT, 2025)
    assert "lose their result: 1" in command(*ADOPT, 2024, "--remove")
    assert [result_of(road).tsp_t for road in roads] == [None, approx(ARTERIAL)]
    assert adoption.is_adopted(regions.own.pk, 2025) and not adoption.is_adopted(regions.own.pk, 2024)


def test_the_command_refuses_an_unknown_region(regions, command):
    with pytest.raises(CommandError, match="999999"):
        command("starter_values", "--region", "999999", "--year", "2024")


def test_the_page_previews_and_only_its_button_adopts(web, regions):
    road, manager = store("road", **BARE_ROAD), web("manager")
    store_local_factor(regions.own.parent, "road.traffic", "branch", [77])
    page = manager.get(PAGE + "&fleet=1000").text
    assert "for the first time: 1" in page and "Branch road <b>77</b>" in page and "17,520 km for each" in page
    assert result_of(road).problems
    manager.post(PAGE, {"action": "adopt"})
    assert result_of(road).tsp_t == approx(ARTERIAL)
    assert "lose their result: 1" in manager.get(PAGE + "&removing=1").text
    manager.post(PAGE, {"action": "remove"})
    assert result_of(road).problems
