import io
import json

import openpyxl
import pytest
from pytest import approx

from calculations import recompute
from calculations.models import LocalFactor, Pending
from calculations.worksheet import Worksheet
from sources.models import AddedChoice, Road
from tests.support.examples import TONNES, result_of, rows_of, store, tonnes, values
from tests.support.weather import store_weather
from tests.support.worked_cases import HANDBOOK, HANDBOOK_T


@pytest.fixture
def set_local(web):
    """A manager previews a local value and saves it. Gives the preview."""

    def run(table, row="all", **given):
        client, path = web("manager"), f"/factors/{table}/{row}/new/"
        data = {"region": "450102", "first_year": 2023, "last_year": 2024, "citation": "Survey of 2024", **given}
        page = client.post(path, data)
        if "digest" in page.context:
            assert client.post(path, data | {"confirm": page.context["digest"]}).status_code == 302
        return page.context

    return run


@pytest.mark.slow
def test_a_local_multiplier_changes_one_figure_in_one_district_until_it_is_removed(set_local, web):
    inside = store("road", district="450102101")
    unpaved = {"surface": "unpaved", "silt_pct": 12, "speed_kmh": 30, "moisture_pct": 0.5}
    others = [store("road", district="450103"), store("road", period="2025"), store("road", **unpaved), store("soil")]
    before = [tonnes(result_of(record)) for record in others]

    effect = set_local("road.paved_size", pm25=0.21)["effect"]
    assert (effect.changed, effect.rows[2]) == (1, approx((2.16, 3.024, 0.864)))
    assert Pending.objects.count() == 2  # That district's roads of those years.
    assert tonnes(result_of(inside)) == approx((46.512, 8.928, 2.16 * 1.4))
    assert [tonnes(result_of(record)) for record in others] == before
    cited = "TSP, PM10: Dust guideline, table 5; PM2.5: Local value for 兴宁区 2023–2024: Survey of 2024"
    assert Worksheet(inside).inputs[0].origin == cited
    book = openpyxl.load_workbook(io.BytesIO(web("manager").get("/inventory.xlsx?year=2024").getvalue()))
    assert (3.23, 0.62, 0.21, "g/km", cited, 1) in [row[3:] for row in book["Factors used"].values]

    path = f"/factors/local/{LocalFactor.objects.get().pk}/remove/"
    assert web("manager").get(path).context["effect"].changed == 1
    web("manager").post(path)
    assert tonnes(result_of(inside)) == approx(TONNES["road"])


@pytest.mark.slow
def test_the_nearest_regions_value_counts_for_each_pollutant(set_local):
    record = store("road")
    set_local("road.paved_size", region="450100", tsp=6.46, pm25=0.3)
    set_local("road.paved_size", pm25=0.45)
    assert tonnes(result_of(record)) == approx((46.512 * 2, 8.928, 2.16 * 3))


@pytest.mark.slow
def test_names_classes_and_lines_compute_from_local_defaults_and_the_weather(set_local, regions, command, tmp_path):
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 0]]}  # 111.319491 km
    features = [{"type": "Feature", "geometry": line, "properties": {"名称": "朝阳路", "道路类型": "主干道"}}]
    (tmp_path / "roads.json").write_text(
        json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8"
    )
    command("import_data", "road", tmp_path / "roads.json", "--year", "2023", "--region", "450102")
    store_weather(regions.city, precipitation_mm=lambda day: float(day.timetuple().tm_yday <= 65))
    assert result_of(Road.objects.get()).problems == "missing:surface"
    set_local("road.silt_loading", "arterial", value=1)
    set_local("road.vehicle_weight", "arterial", value=1)
    assert set_local("road.traffic", "arterial", value=1000)["effect"].gained == 1
    result = result_of(Road.objects.get())
    assert (result.tsp_t, result.warnings) == (approx(46.512 * 111.319491 / 2), "assumed_paved")


@pytest.mark.slow
def test_a_typed_input_comes_before_a_local_default(set_local):
    typed, blank = (store("construction", started_area_m2=None, floor_area_m2=20_000, plot_ratio=r) for r in (2, None))
    set_local("construction.plot_ratio", value=4)
    assert (result_of(typed).tsp_t, result_of(blank).tsp_t) == approx((26.9, 13.45))


@pytest.mark.slow
def test_an_adopted_factor_serves_local_sites_without_their_controls(set_local):
    site, other = store("construction", method="local", controls=["fence_240"]), store("construction")
    assert result_of(site).problems == "no_local_factor"
    set_local("construction.local", value=5e-4)
    assert (tonnes(result_of(site)), result_of(site).warnings) == (approx((50, 24.5, 5)), "controls_in_factor")
    assert result_of(other).tsp_t == approx(26.9)


@pytest.mark.slow
def test_an_added_measure_is_a_choice_at_every_entry_point_and_counts_in_its_region(
    set_local, api, web, command, tmp_path
):
    set_local("construction.control", "added", name="雾炮", english_name="Fog cannon", tsp=50, pm10=40, pm25=30)
    key = AddedChoice.objects.get().key
    assert "Fog cannon" in web("investigator").get("/construction/new/").text
    assert api("manager").post("/api/v1/construction/", values("construction", controls=["雾炮"])).json()[
        "controls"
    ] == [key]
    elsewhere = store("construction", district="450103", controls=[key])
    assert result_of(elsewhere).warnings == f"measure_ignored:{key}"
    assert [float(row["tsp_t"]) for row in rows_of(command("report", "--year", "2024"))] == approx([13.45, 26.9])
    command("export_data", "construction", "--output", tmp_path / "out.xlsx")
    assert "2 unchanged" in command("import_data", "construction", tmp_path / "out.xlsx")
    assert "name" in set_local("construction.control", "added", name="雾炮", tsp=1, pm10=1, pm25=1)["form"].errors


@pytest.mark.slow
def test_an_added_material_gives_its_values(set_local, web):
    set_local("stockpile.moisture", "added", name="河砂", value=2)
    record = store("stockpile", material="河砂", moisture_pct=None)
    assert tonnes(result_of(record)) == approx(TONNES["stockpile"])
    assert list(web("manager").get(f"/stockpile/?material={record.material}").context["page"]) == [record]


@pytest.mark.parametrize(
    ("table", "row", "given", "field"),
    [
        ("road.paved_size", "all", {"tsp": 1, "citation": " "}, "citation"),
        ("road.paved_size", "all", {}, "tsp"),
        ("road.paved_size", "all", {"tsp": 1, "region": "450202"}, "region"),
        ("road.paved_size", "all", {"tsp": 1, "last_year": 2020}, "last_year"),
        ("road.paved_size", "all", {"pm25": 21}, "pm10"),
        ("construction.factor", "all", {"value": 0.492}, "value"),
        ("stockpile.handling_size", "all", {"tsp": 0}, "tsp"),
        ("road.paved_control", "watering", {"tsp": 101}, "tsp"),
        ("road.paved_control", "speed_limit", {"tsp": 10}, "pm10"),
        ("stockpile.moisture", "coal", {"value": 0}, "value"),
        ("road.vehicle_weight", "arterial", {"value": 1500}, "value"),
        ("road.vehicle_weight", "arterial", {"value": 0}, "value"),
        ("construction.plot_ratio", "all", {"value": 250}, "value"),
        ("road.speed_exponent", "all", {"tsp": 30}, "tsp"),
        ("soil.roughness", "all", {"value": 1, "first_year": 2024}, "__all__"),
    ],
)
def test_a_bad_local_value_is_refused_at_its_field(set_local, table, row, given, field):
    set_local("soil.roughness", value=0.9)
    assert field in set_local(table, row, **given)["form"].errors
    assert LocalFactor.objects.count() == 1


@pytest.mark.slow
def test_the_library_lists_every_value_with_its_source(set_local, web, api):
    set_local("soil.erodibility", "silt", value=80, region="450100")
    assert "Survey of 2024" in web("investigator").get("/factors/").text
    rows = [row for row in api("investigator").get("/api/v1/factors/").json()["results"] if row["row"] == "silt"]
    assert [(row["values"], row["region"], row["citation"]) for row in rows] == [
        ([75], None, "Dust guideline, table 4"),
        ([80], "450100", "Survey of 2024"),
    ]
    book = openpyxl.load_workbook(io.BytesIO(web("investigator").get("/factors.xlsx").getvalue()))
    assert sum(row[0] == "Wind coefficient" for row in book.active.values) == 31


@pytest.mark.slow
def test_a_pile_shows_both_methods_and_counts_the_chosen_one_by_plant(web, command):
    both = store("stockpile", **HANDBOOK | {"handled_t": 27_000}, plant="甲厂", yard_type="semi_open")
    store("stockpile", **HANDBOOK, plant="甲厂")
    recompute.run()
    table = web("investigator").get(both.get_absolute_url()).text.partition('id="methods"')[2]
    assert "not counted" in table
    assert f"{1.184 * 0.027 + 0.996:.2f}" in table
    (row,) = rows_of(command("report", "--year", "2024", "--by", "plant"))
    masses = [float(row[name]) for name in ("tsp_generated_t", "tsp_removed_t", "tsp_t")]
    assert (row["plant"], masses) == ("甲厂", approx([HANDBOOK_T[0] * share for share in (2, 0.6, 1.4)]))


def test_a_local_size_multiplier_leaves_the_handbooks_total_as_declared(set_local):
    declared = store("stockpile", **HANDBOOK)
    set_local("stockpile.erosion_size", tsp=0.5, pm10=0.25, pm25=0.1)
    assert tonnes(result_of(declared)) == approx(HANDBOOK_T)
