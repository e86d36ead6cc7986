"""Where and on which days the inventory's tonnes land. The examples' TSP: construction 26.9 t, road 46.512 t."""

import random
import socket

import numpy as np
import pytest
import xarray
from django.core.management import CommandError
from django.utils import translation
from pytest import approx

from reports.grids.emitters import NO_SHAPE, Emitters
from reports.grids.grid_request import GridRequest
from reports.grids.gridding import put_on_grid
from reports.grids.models import LocalProfile
from reports.grids.writers.cell_table import write_cell_table
from reports.inventory import Selection, open_inventory
from reports.scenarios.models import Rule, Scenario
from reports.versions.publishing import publish
from sources import saving
from sources.records import Door
from tests.support.examples import SOIL_TSP, TONNES, rows_of, store
from tests.support.grids import SITE, bound, box, by, march_weather

DEGREES = ("--cell-deg", 0.1, "--bounds", "108,22.5,108.5,23")
GRIDS = {
    "degrees": DEGREES,
    "kilometres": ("--cell-km", 7, "--bounds", "108,22.5,108.5,23"),
    "griddesc": ("--griddesc", "GRIDDESC", "--grid", "WINDOW"),
}
ROAD = {"start_lon": 108.05, "start_lat": 22.55, "end_lon": 108.25, "end_lat": 22.55}
MARCH = ("--step", "day", "--start", "2024-03-01", "--end", "2024-03-31")


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


def test_a_point_goes_to_its_cell_a_road_by_length_and_a_plot_by_area(grid):
    store("construction", **SITE)
    store("road", **ROAD)
    store("soil", west=108.075, south=22.92, east=108.175, north=22.96)
    rows = grid("out.csv", *DEGREES)
    assert list(rows[0]) == ["col", "row", "lon", "lat", "tsp_t", "pm10_t", "pm25_t"]
    assert (rows[0]["lon"], rows[0]["lat"]) == ("108.05", "22.55")
    road = {("1", "1"): 11.628, ("2", "1"): 23.256, ("3", "1"): 11.628}
    soil = {("1", "5"): SOIL_TSP / 4, ("2", "5"): SOIL_TSP * 3 / 4}
    assert by(rows, "col", "row") == approx({("4", "4"): 26.9, **road, **soil}, rel=1e-6)


def test_what_is_spread_outside_or_unplaced_is_reported(grid, regions):
    bound(regions.own, 108.4, 22.5, 108.6, 22.6)  # Half of it is in the grid.
    store("construction", district="450102101")  # A township without a boundary takes its district's.
    store("road", district="450103")
    with xarray.open_dataset(grid("out.nc", *DEGREES)) as found:
        parts = ("inventory", "in_grid", "outside_grid", "unplaced", "spread_over_district")
        assert [found.attrs[f"tsp_{part}_t"] for part in parts] == approx([73.412, 13.45, 13.45, 46.512, 26.9])
        assert found.tsp.sel(lon=108.45, lat=22.55, method="nearest").sum().item() == approx(13.45)
    assert "Outside the grid: TSP 13.45 t (18.3%)" in grid.notes
    assert "no boundary: TSP 46.51 t (63.4%)" in grid.notes
    assert "location: TSP 26.90 t (36.6%)" in grid.notes
    assert "have a boundary: 青秀区." in grid.notes


def test_a_citys_total_is_spread_over_its_districts_only_when_all_have_boundaries(grid, regions):
    store("construction", district="450100", extent="district_total")
    bound(regions.own, 108, 22.5, 108.1, 22.6)
    assert grid("out.csv", *DEGREES) == []
    bound(regions.other, 108.1, 22.5, 108.2, 22.6)
    assert by(grid("out.csv", *DEGREES), "col") == approx({"1": 13.45, "2": 13.45})


@pytest.mark.parametrize("kind", GRIDS)
@pytest.mark.slow
def test_the_grid_and_what_is_outside_sum_to_the_inventory(grid, regions, kind):
    chance, count = random.Random(kind), 6

    def place():  # Half of the coordinates are on the edges of the cells of 0.1°.
        return [round(chance.uniform(low, low + 1.2), chance.choice([1, 6])) for low in (107.7, 22.1)]

    bound(regions.own, 107.5, 22.3, 108.33, 22.87)
    for _ in range(count):
        (lon, lat), dates = place(), {"start_date": f"2024-0{chance.randint(1, 2)}-11"}
        edge = [[round(lon, 1), lat], [round(lon, 1), lat + 0.4]]
        store("construction", lon=lon, lat=lat, **dates)
        store("construction", district=chance.choice(["450102", "450103"]), **dates)
        store("road", geometry={"type": "LineString", "coordinates": [place(), place(), place()]})
        store("road", geometry={"type": "LineString", "coordinates": edge})
        store("soil", geometry=box(lon, lat, lon + 0.2, lat + 0.3))
        store("stockpile", geometry={"type": "MultiPoint", "coordinates": [place(), place()]})
    expected = count * (np.sum(list(TONNES.values()), axis=0) + TONNES["construction"] + TONNES["road"])
    for step in ("year", "month"):
        with xarray.open_dataset(grid("out.nc", *GRIDS[kind], "--step", step)) as found:
            two_months = found.tsp[:, :2].sum().item()
            for key, whole in zip(("tsp", "pm10", "pm25"), expected, strict=True):
                inside, outside = found[key].sum().item(), found.attrs[f"{key}_outside_grid_t"]
                assert min(inside, outside) > 0
                assert inside + outside + found.attrs[f"{key}_unplaced_t"] == approx(whole, rel=1e-9)
    days = by(grid("out.csv", *GRIDS[kind], "--step", "day", "--end", "2024-02-29"), "date")
    assert sum(days.values()) == approx(two_months, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("kind", GRIDS)
def test_the_ioos_checker_finds_nothing_and_needs_no_network(grid, kind, monkeypatch):
    from compliance_checker.cf.cf import CF1_8Check
    from compliance_checker.suite import CheckSuite

    store("construction", **SITE)
    path = grid("out.nc", *GRIDS[kind], "--step", "month")
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args, **options: pytest.fail("It asked for a host"))
    suite = CheckSuite()
    monkeypatch.setattr(suite, "checkers", {"cf:1.8": CF1_8Check})
    with suite.load_dataset(str(path)) as opened:
        results, crashes = suite.run_all(opened, ["cf:1.8"])["cf:1.8"]
    assert crashes == {}
    assert len(results) > 10
    assert [(one.name, one.msgs) for one in results if one.value[0] < one.value[1]] == []


@pytest.mark.slow
def test_two_sites_emit_only_on_their_own_days(grid):
    undated = {"active_months": None}  # 2.69 t in 30 days.
    store("construction", **SITE, **undated, start_date="2024-02-20", end_date="2024-03-05")
    store("construction", lon=108.05, lat=22.55, **undated, start_date="2024-12-02")
    with xarray.open_dataset(grid("out.nc", *DEGREES, "--step", "day")) as found:
        tonnes = found.tsp.set_xindex("class_name").sel(class_name="construction").load()
    first, second = tonnes[:, 3, 3].to_series(), tonnes[:, 0, 0].to_series()
    assert first["2024-02-20":"2024-03-05"].tolist() == approx([2.69 / 30] * 15)
    assert second["2024-12-02":].tolist() == approx([2.69 / 30] * 30)
    assert (len(first), np.count_nonzero(tonnes)) == (366, 45)
    months = by(grid("out.csv", *DEGREES, "--step", "month"), "col", "month")
    assert months == approx({("4", "2"): 2.69 / 3, ("4", "3"): 2.69 / 6, ("1", "12"): 2.69})


def test_roads_stop_on_wet_days_and_soil_follows_the_cube_of_the_wind(grid, regions):
    rain, wind = (lambda day: 5 if day <= 11 else 0.2), (lambda day: 4 if day == 20 else 2)
    march_weather(regions.city, precipitation_mm=rain, wind_ms=wind)
    store("road", **ROAD, period="2024-03", wet_days=None)
    store("soil", geometry=box(108.1, 22.6, 108.2, 22.7), period="2024-03")
    days = by(grid("out.csv", *DEGREES, *MARCH, "--by-class"), "kind", "date")
    road = {("road", f"2024-03-{day}"): 46.512 / 300 for day in range(12, 32)}
    soil = {("soil", f"2024-03-{day:02}"): SOIL_TSP * 31 / 365 * (8 if day == 20 else 1) / 38 for day in range(1, 32)}
    assert days == approx(road | soil)
    assert "weather" not in grid.notes


@pytest.mark.parametrize(("rain", "note"), [(None, "no daily readings"), (9, "leave it no day")])
def test_a_month_without_weather_or_without_a_dry_day_keeps_its_tonnes_and_says_so(grid, regions, rain, note):
    march_weather(regions.city, precipitation_mm=lambda day: rain, wind_ms=lambda day: 1)
    store("road", **ROAD, period="2024-03", wet_days=0)
    assert list(by(grid("out.csv", *DEGREES, *MARCH), "date").values()) == approx([46.512 / 300] * 31)
    assert note in grid.notes


def test_a_regions_weekly_profile_serves_the_regions_below_it_only(grid, regions, users):
    no_weekends = {"weights": [1, 1, 1, 1, 1, 0, 0], "assumed": True, "changed_by": users.manager}
    LocalProfile.objects.create(table="weekly", process="construction", region=regions.own, **no_weekends)
    store("construction", **SITE, district="450102101", period="2024-03", active_months=1)
    store("construction", lon=108.05, lat=22.55, district="450103", period="2024-03", active_months=1)
    days = by(grid("out.csv", *DEGREES, *MARCH), "col", "date")
    assert ("4", "2024-03-02") not in days  # A Saturday. March 2024 has 21 weekdays.
    assert (days["4", "2024-03-04"], days["1", "2024-03-02"]) == approx((2.69 / 21, 2.69 / 31))


def test_a_version_keeps_its_shapes_and_dates(grid):
    site = store("construction", **SITE, active_months=None, start_date="2024-03-05", end_date="2024-03-05")
    version = publish(Selection(2024), None)
    site.lon, site.end_date = 108.05, "2024-03-20"
    saving.save([site], None, Door.SCRIPT)
    found = by(grid("out.csv", *DEGREES, "--step", "day", "--version", version.pk), "col", "date")
    assert found == approx({("4", "2024-03-05"): 2.69 / 30})
    assert "today's" not in grid.notes


def test_a_scenario_is_gridded(grid, regions):
    store("construction", **SITE)
    store("road", **ROAD)
    scenario = Scenario(name="Half", region=regions.city)
    scenario.store([Rule(kind="construction", action="scale", input="started_area_m2", factor=0.5)])
    found = by(grid("out.csv", "--cell-km", 1, "--by-class", "--scenario", scenario.pk), "kind")
    assert found == approx({"construction": 13.45, "road": 46.512})


def test_other_pollutants_classes_and_ways_of_spreading(regions, tmp_path):
    one = {"source_class": [1], "process": ["boiler"], "district": [regions.own.pk], "shape": [NO_SHAPE]}
    one |= {"tonnes": [[8.0, 4.0]], "months": [[1 / 12] * 12], "dates": np.full((1, 2), "NaT", "datetime64[D]")}
    names = {"so2": "SO2", "nox": "NOx"}, {"mobile": "", "combustion": ""}
    emitters = Emitters(2024, *names, [], **{name: np.array(values) for name, values in one.items()})

    def to_two_cells(grid, inventory, wanted):
        assert wanted == [(regions.own.pk, "combustion")]
        return [(np.array([0, 1]), np.array([0.75, 0.25]), 0.0)]

    grid_request = GridRequest(cell_deg=1, bounds=(108, 22, 110, 23), step="day", by_class=True)
    with open_inventory(Selection(2024), None) as inventory, (tmp_path / "out.csv").open("wb") as file:
        write_cell_table(put_on_grid(inventory, emitters, grid_request, abs, to_two_cells), grid_request, file, abs)
    rows = rows_of((tmp_path / "out.csv").read_text(encoding="utf-8"))
    assert by(rows, "kind", "col", of="so2_t") == approx({("combustion", "1"): 6, ("combustion", "2"): 2})


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Give one of"),
        ("--cell-km 1 --cell-deg 1", "Give one of"),
        ("--cell-km nan", "above 0"),
        ("--cell-km 0", "above 0"),
        ("--cell-km 1", "nothing can be placed"),
        ("--cell-km 1 --year 2023", "No record counts"),
        ("--cell-km 1 --bounds 1,2,3", "west, south"),
        ("--cell-km 1 --start 2023-12-31", "from 2024-01-01 to 2024-12-31"),
        ("--cell-km 1 --transport-fraction 0.5", "CMAQ files only"),
        ("--cell-km 1 --format ioapi --transport-fraction 25", "at most 1"),
        ("--cell-km 1 --scenario 9", "no scenario 9"),
        ("--griddesc absent", "Cannot read"),
        ("--griddesc GRIDDESC --grid OTHER", "WINDOW"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_no_file(grid, tmp_path, words, cause):
    store("road")
    with pytest.raises(CommandError, match=cause):
        grid("out.nc", *words.split())
    assert not (tmp_path / "out.nc").exists()
