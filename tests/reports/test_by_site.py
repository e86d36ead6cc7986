"""What ranks or counts goes by site. A construction site emits 2.69e-4 × 0.49 t of PM10 per m² and month."""

import io

import openpyxl
import pytest
from pytest import approx

from calculations import recompute
from reports import analysis
from reports.inventory import Selection, open_inventory
from reports.uncertainty.analysis import analyse
from reports.versions.models import FrozenResult
from reports.versions.publishing import is_intact, publish
from reports.writers.workbook import write_workbook
from tests.support.activities import BOILER, activity
from tests.support.examples import rows_of, store

pytestmark = pytest.mark.slow
MONTH_T = 1.3181  # Of PM10, from 10,000 m².
WORLD = "/map/sources/?bbox=100,20,110,30"


def by_month(code, **changes):
    return [store("construction", code=code, period=f"2024-{m:02}", active_months=1, **changes) for m in range(1, 13)]


@pytest.fixture
def moved(regions):
    """One site: six months as OLD in the investigator's district, and three as NEW in the other."""
    old = store("construction", code="OLD", name="Before", period="2024-01..2024-06", active_months=6, lon=108, lat=22)
    later = {"code": "NEW", "name": "After", "district": "450103", "lon": 108.5, "lat": 22.5}
    store("construction", site_id=old.site_id, period="2024Q4", active_months=3, **later)
    return old


def test_a_site_entered_by_month_ranks_first_and_counts_once(regions, web):
    large = by_month("LARGE", started_area_m2=5300)
    for number in range(6):
        store("construction", code=f"S{number}", active_months=12, started_area_m2=4700 / 6)
    key = web("manager").get("/dashboard/").context["key"]
    assert (key["rows"][0]["code"], key["rows"][0]["share"]) == ("LARGE", approx(0.53))
    assert key["rows"][0]["url"] == f"/sites/{large[0].site_id}/"
    assert key["count"] == 5  # 53 % and four of 7.83 % pass four fifths.
    with open_inventory(Selection(2024), None) as inventory:
        assert [(row["sites"], row["amount"]) for row in analysis.activity(inventory)] == [(7, approx(10_000))]


def test_a_moved_site_has_a_row_in_each_district_under_its_latest_name(moved, command):
    text = command("report", "--year", "2024", "--by", "site")
    assert text.startswith("kind,code,name,district,tsp_t,pm10_t,pm25_t")
    assert [(row["code"], row["name"], row["district"], float(row["pm10_t"])) for row in rows_of(text)] == [
        ("NEW", "After", "450102", approx(6 * MONTH_T)),
        ("NEW", "After", "450103", approx(3 * MONTH_T)),
    ]


def test_a_district_learns_no_name_that_its_site_has_elsewhere(moved, api, web):
    (row,) = api("investigator").get("/api/v1/inventory/?year=2024&by=site").json()["results"]
    assert (row["code"], row["name"], row["pm10_t"]) == ("OLD", "Before", approx(6 * MONTH_T))
    (mark,) = web("investigator").get(WORLD).json()["places"]
    assert (mark["name"], mark["at"]) == ("Before", [22, 108])


def test_the_map_shows_a_site_once_at_its_latest_point(moved, web):
    (mark,) = web("manager").get(WORLD).json()["places"]
    assert (mark["name"], mark["at"], mark["tonnes"]) == ("After", [22.5, 108.5], approx(9 * MONTH_T))
    listed = web("manager").get("/dashboard/records/?bbox=108.4,22.4,108.6,22.6")
    assert listed.context["total"] == approx(9 * MONTH_T)


@pytest.mark.parametrize(("scope", "codes"), [("dust", ["NEW", "NEW", "R"]), ("all", ["NEW", "NEW", "R", "B"])])
def test_the_api_pages_by_site(moved, api, scope, codes):
    store("road", code="R")
    activity(code="B", **BOILER)
    found, url = [], f"/api/v1/inventory/?year=2024&by=site&page_size=1&scope={scope}"
    while url:
        answer = api("manager").get(url).json()
        found, url = found + [row["code"] for row in answer["results"]], answer["next"]
    assert found == codes


def test_a_version_keeps_its_sites_and_its_checksum_covers_them(moved, command, web):
    version = publish(Selection(2024), None)
    published = command("report", "--version", version.pk, "--by", "site")
    store("construction", site_id=moved.site_id, code="NEWER", period="2024-08", active_months=1)
    assert command("report", "--version", version.pk, "--by", "site") == published
    (row,) = web("manager").get(f"/dashboard/?version={version.pk}").context["key"]["rows"]
    assert web("manager").get(row["url"]).context["total"] == approx(9 * MONTH_T)
    FrozenResult.objects.filter(code="OLD").update(site_id=99)
    assert not is_intact(version)


@pytest.mark.parametrize("url", ["/dashboard/", "/dashboard/records/", "/inventory/?by=site", WORLD])
def test_a_pile_with_no_name_shows_its_plant(regions, web, url):
    pile = store("stockpile", plant="Red Brick Works", lon=108, lat=22)
    page = web("manager").get(url).content.decode()
    assert "Red Brick Works" in page and pile.code not in page


def test_the_workbook_lists_sites_by_their_labels(regions):
    by_month("", address="1 Mill Lane", site_id=store("construction", period="2023").site_id)
    file = io.BytesIO()
    with open_inventory(Selection(2024), None) as inventory:
        write_workbook(inventory, file)
    rows = [row for sheet in openpyxl.load_workbook(file) for row in sheet.values if row[0] == "1 Mill Lane"]
    assert [(row[4], row[5], row[7]) for row in rows] == [(12, 1, approx(12 * MONTH_T))]


def test_cutting_a_site_does_not_narrow_its_interval(regions):
    whole = store("construction", code="A", period="2023", active_months=6)
    for month in range(1, 13):
        store("construction", site_id=whole.site_id, code="A", period=f"2024-{month:02}", active_months=0.5)
    recompute.run()
    widths = []
    for year in (2023, 2024):
        with open_inventory(Selection(year), None) as inventory:
            total = analyse(inventory, draws=20_000)["classes"][1]
        widths.append(total["high_t"] - total["low_t"])
    assert widths[1] == approx(widths[0], rel=0.015)
