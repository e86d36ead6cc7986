import io

import openpyxl
import pytest
from django.core.management import CommandError
from pytest import approx

from calculations import factors
from calculations.models import Emission, Result
from reports import analysis
from reports.inventory import Selection, open_inventory
from reports.tables import BREAKDOWNS
from reports.versions.comparing import compare
from reports.versions.models import FrozenResult, Version
from sources import saving, weather
from sources.models import Boundary, Region
from sources.records import Door
from tests.support.edits import change, store_local_factor
from tests.support.examples import INPUTS, SOIL_TSP, TOTAL, rows_of, store, tonnes
from tests.support.weather import store_weather


def causes(api, before, after):
    answer = api("manager").get(f"/api/v1/compare/?before={before}&after={after}").json()
    for name in ("tsp_t", "pm10_t", "pm25_t"):
        assert sum(row[name] for row in answer["results"]) == approx(
            answer["after"][name] - answer["before"][name], abs=1e-11
        )
    return {row["cause"]: row["tsp_t"] for row in answer["results"] if row["tsp_t"]}


@pytest.mark.slow
def test_a_version_never_moves_and_the_comparison_puts_each_change_under_its_cause(
    regions, command, api, web, monkeypatch
):
    days = store_weather(regions.city, precipitation_mm=lambda day: float(day.timetuple().tm_yday <= 65))
    rained_on = store("road", period="2023", wet_days=None, name="朝阳路")
    grown, fenced = (store("construction", period="2023") for _site in range(2))
    store("soil", period="2023")
    closed = store("stockpile", period="2023", district="GXQ")
    store("road", period="2023", length_km=None)
    number = command("publish", "--year", "2023", "--region", "450100").strip()

    def reports():
        texts = [command("report", "--year", "2023", "--version", number, "--by", by) for by in BREAKDOWNS]
        book = openpyxl.load_workbook(io.BytesIO(web("manager").get(f"/inventory.xlsx?version={number}").getvalue()))
        page = web("manager").get(f"/versions/{number}/road/{rained_on.pk}/").context["sheet"]
        return texts, [list(sheet.values) for sheet in book.worksheets[1:]], page.inputs, page.steps

    frozen = reports()
    assert rows_of(frozen[0][-1]) == rows_of(command("report", "--year", "2023", "--by", "record"))

    change(grown, started_area_m2=20_000)
    change(fenced, controls=["fence_240"])
    saving.delete([closed], None, Door.SCRIPT)
    store("road", period="2023")
    for day in days[65:95]:
        day.precipitation_mm = 1
    weather.save(days[65:95], None)
    store_local_factor(regions.city, "soil.erodibility", "sand", [980])
    assert causes(api, f"v{number}", 2023) == approx(
        {
            "added": 46.512,
            "gone": -2.18,
            "activity": 26.9,
            "controls": -26.9 * 0.18,
            "weather": -4.6512,
            "factors": SOIL_TSP,
        }
    )

    regions.zone.delete()
    Region.objects.filter(code="450102").update(name="改名区", parent=regions.far_city)
    monkeypatch.setattr(factors, "shipped", lambda table, row: None)  # As an upgrade might.
    for model in (Emission, Result):
        model.objects.all().delete()
    assert [command("report", "--version", number, "--by", by) for by in BREAKDOWNS] == frozen[0]
    Region.objects.filter(code="450102").update(parent=regions.city)
    assert reports()[2:] == frozen[2:]


@pytest.mark.slow
def test_a_versions_workbook_keeps_inputs_and_factors(regions, command, web):
    record = store("construction", code="A", start_date="2024-01-01")
    path = f"/inventory.xlsx?version={command('publish', '--year', '2024').strip()}"

    def sheets(address):
        return [
            list(sheet.values)
            for sheet in openpyxl.load_workbook(io.BytesIO(web("admin").get(address).getvalue())).worksheets[1:]
        ]

    live = sheets("/inventory.xlsx?year=2024")
    change(record, started_area_m2=1)
    store_local_factor(regions.city, "construction.factor", "all", [1])
    assert sheets(path)[4:] == live[4:]


def test_changes_to_one_site_at_once_share_their_interaction_evenly(regions, api):
    store("construction", code="A", period="2023")
    store("construction", code="A", started_area_m2=20_000, efficiency_tsp=50)
    assert causes(api, 2023, 2024) == approx({"activity": 26.9 * 0.75, "controls": -26.9 * 0.75})


@pytest.mark.slow
def test_another_method_or_a_local_efficiency_is_a_change_of_factors(regions, api, command):
    store("construction", controls=["fence_240"])
    road = store("road", silt_loading_g_m2=2, vehicle_weight_t=3)
    number = command("publish", "--year", "2024").strip()
    store_local_factor(regions.own, "construction.control", "fence_240", [28, None, None])
    change(road, method="ap42_2002")
    assert causes(api, f"v{number}", 2024) == approx({"factors": -2.69 + 24 * 16.74 - 46.512 * 2**0.91 * 3**1.02})


def test_the_page_sums_each_class_and_names_each_sites_district(web):
    store("road", period="2023")
    store("construction", district="450103")
    reply = web("manager").get("/compare/?before=2023&after=2024")
    assert reply.context["kinds_before"] == [None, approx(8.928), None, None]
    assert reply.context["kinds_change"] == approx([0, -8.928, 13.181, 0])
    assert "Construction dust · 青秀区" in reply.text


@pytest.mark.slow
def test_a_year_with_no_predecessor_is_all_added(regions, web):
    for kind in INPUTS:
        store(kind)
    with open_inventory(Selection(2023), None) as before, open_inventory(Selection(2024), None) as after:
        assert compare(before, after).by_cause()["added"] == approx(TOTAL)
    assert "2023: No record counts" in web("manager").get("/compare/").text
    assert {row["cause"] for row in rows_of(web("manager").get("/compare.csv").getvalue().decode())} == {"added"}


def test_a_manager_publishes_what_was_previewed_and_others_read_their_part(web, api):
    store("road", status="approved")
    store("road", district="450103", status="approved")
    store("road")
    client, choice = web("manager"), {"year": 2024, "approved_only": "on"}
    seen = client.post("/versions/", choice).context["preview"]["seen"]
    client.post("/versions/", choice | {"confirm": seen + "?"})
    assert not Version.objects.exists()
    client.post("/versions/", choice | {"confirm": seen})
    number = Version.objects.get().pk
    totals = {
        role: api(role).get(f"/api/v1/inventory/?version={number}").json()["total"]["tsp_t"]
        for role in ("investigator", "manager")
    }
    assert totals == approx({"investigator": 46.512, "manager": 93.024})
    assert api("manager").get("/api/v1/inventory/?year=2024&version=999").status_code == 400


def test_the_checksum_shows_a_change_made_in_the_database(web, command):
    store("stockpile", material="sinter", threshold_ms=None)
    path = f"/versions/{command('publish', '--year', '2024').strip()}/verify/"
    assert "matches its checksum" in web("manager").get(path, follow=True).text
    FrozenResult.objects.update(tsp_t=1)
    assert "NOT match" in web("manager").get(path, follow=True).text


def test_an_empty_year_is_not_published_and_an_unknown_version_is_refused(regions, command):
    with pytest.raises(CommandError, match="No record counts"):
        command("publish", "--year", "2024")
    with pytest.raises(CommandError, match="no version 7"):
        command("report", "--version", "7")


def test_key_sources_ranking_measures_and_activity(regions):
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}  # 12,308.8 km²
    Boundary(region=regions.own, geometry=square).save()
    for code, area in (("A", 5000), ("B", 3100), ("C", 900)):
        store("construction", code=code, started_area_m2=area, lon=108, lat=22)
    store("construction", district="450103", extent="district_total", started_area_m2=2000, efficiency_pm10=50)
    with open_inventory(Selection(2024), None) as inventory:
        assert [(row["code"], row["running_share"]) for row in analysis.key_sources(inventory)] == [
            ("A", approx(0.5)),
            ("B", approx(0.81)),
        ]
        assert [row["per_km2"] for row in analysis.district_ranking(inventory)] == [
            approx(13.181 * 0.9 / 12_308.8, rel=1e-4),
            None,
        ]
        assert [(row["measure"], row["pm10_removed_t"]) for row in analysis.by_measure(inventory)] == [
            ("typed", approx(1.3181)),
            ("", 0),
        ]
        assert [(row["extent"], row["amount"]) for row in analysis.activity(inventory)] == [
            ("site", 9000),
            ("district_total", 2000),
        ]
        assert tonnes(inventory.total)[0] == approx(26.9 * 1.1)
    assert Result.objects.filter(lon=108, lat=22).count() == 3


@pytest.mark.parametrize(
    ("kind", "changes", "local"),
    [
        ("road", {"controls": ["watering", "suppressant"]}, ("road.paved_control", "suppressant", [95, 95, 95])),
        ("road", {"controls": ["speed_limit"]}, ("road.paved_control", "speed_limit", [20, 20, 20])),
        ("road", {"silt_loading_g_m2": None}, ("road.silt_loading", "arterial", [1])),
        ("stockpile", {"material": "gangue", "moisture_pct": None}, ("stockpile.moisture", "gangue", [5])),
        (
            "stockpile",
            {"material": "petroleum_coke", "threshold_ms": None},
            ("stockpile.threshold", "petroleum_coke", [1]),
        ),
    ],
)
@pytest.mark.slow
def test_a_change_in_the_library_alone_is_one_of_factors(regions, api, command, kind, changes, local):
    store("soil")
    store(kind, **changes)
    number = command("publish", "--year", "2024").strip()
    store_local_factor(regions.city, *local)
    assert set(causes(api, f"v{number}", 2024)) == {"factors"}


def test_a_new_method_does_not_take_the_change_in_activity(regions, api):
    store_local_factor(regions.city, "construction.local", "all", [2.69e-4])  # The guideline's own value.
    store("construction", code="A", period="2023")
    store("construction", code="A", method="local", started_area_m2=30_000)
    assert {"factors": 0} | causes(api, 2023, 2024) == approx({"activity": 53.8, "factors": 0}, abs=1e-12)


def test_now_is_compared_in_the_versions_regions_and_statuses(regions, api, command):
    store("road", status="approved")
    store("road")
    store("road", district="450103", status="approved")
    number = command("publish", "--year", "2024", "--region", "450102", "--approved-only").strip()
    assert causes(api, f"v{number}", 2024) == {}


def test_a_version_keeps_its_codes_and_boundaries(regions, api, web, command):
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}
    Boundary(region=regions.own, geometry=square).save()
    store("road")
    number = command("publish", "--year", "2024").strip()
    Boundary.objects.all().delete()
    Region.objects.filter(code="450102").update(code="450199")
    assert api("manager").get(f"/api/v1/inventory/?version={number}&region=450102").json()["total"]["tsp_t"] == approx(
        46.512
    )
    assert len(web("manager").get(f"/map/districts/?version={number}").json()["boundaries"]) == 1
    assert web("manager").get(f"/versions/{number}/road/{10**22}/").status_code == 404


def test_a_version_is_refused_for_another_year_or_region_and_a_part_is_named_as_such(regions, api, command):
    store("road")
    store("road", district="450103")
    city, own = (command("publish", "--year", "2024", "--region", code).strip() for code in ("450100", "450102"))
    client = api("manager")
    assert "no version" in client.get(f"/api/v1/inventory/?year=2023&version={city}").json()["version"][0]
    assert "region" in client.get(f"/api/v1/compare/?before=v{own}&after=2024&region=450103").json()
    asked = client.post("/api/v1/downloads/", {"product": "xlsx", "version": city, "region": "450103"}).json()
    assert asked["name"] == f"青秀区 2024 #{city} · Workbook.xlsx"
