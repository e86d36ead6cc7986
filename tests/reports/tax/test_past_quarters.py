"""Past statements stand when schedules change. A site of 10,000 m² pays 5,000 yuan times the entered rate."""

import io
import re
from decimal import Decimal

import pytest
from django.utils import timezone
from python_calamine import CalamineWorkbook

from reports.models import TaxSchedule
from reports.tax.forms import KEYS
from sources.models import Inspection, Region
from tests.support.examples import rows_of

NEW, CORRECTIONS = "/tax/schedules/new/", "/tax/corrections/"
SHIPPED_YUAN = 4545  # 1.01 · 10,000 / 4 · 1.8


def inspect(district, month="2024-03", code="A"):
    return Inspection.objects.create(district=district, code=code, month=month, site_type="building", area_m2=10000)


def schedule(**changes):
    values = {f"{site}_{key}": "2" if key == "generation" else "0.1" for site in KEYS for key in KEYS[site]}
    return values | {"region": "450100", "citation": "某文", "first_day": "2024-01-01", "rate": "3"} | changes


def offered(client):
    return re.findall('name="quarters" value="([^"]+)"', client.get(CORRECTIONS).text)


@pytest.fixture
def tax(command):
    def of(year=2024, quarter=1):
        return sum(Decimal(row["tax_yuan"]) for row in rows_of(command("tax", "--year", year, "--quarter", quarter)))

    return of


@pytest.fixture
def url(regions, web):
    """The page of the city's schedule, by which March 2024 was taxed 15,000 yuan."""
    web("manager").post(NEW, schedule())
    inspect(regions.own)
    return f"/tax/schedules/{TaxSchedule.objects.get().pk}/"


@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("{url}", schedule(rate="6")),
        ("{url}", schedule(building_generation="3", building_fence="0.2")),
        ("{url}", schedule(citation="另文", last_day="2024-12-31")),
        ("{url}", schedule(first_day="2025-01-01")),
        ("{url}", schedule(region="450103")),
        ("{url}delete/", {}),
        (NEW, schedule(region="450102", rate="6")),
    ],
)
@pytest.mark.slow
def test_a_past_statement_stays_when_a_schedule_changes(web, api, url, tax, path, values):
    client = web("manager")

    def statement():
        book = CalamineWorkbook.from_filelike(
            io.BytesIO(client.get("/tax/statement.xlsx?year=2024&quarter=1").getvalue())
        )
        sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
        return sheets, api("manager").get("/api/v1/inspection/").json()

    before = statement()
    assert client.post(path.format(url=url), values).status_code == 302
    assert (tax(), statement()) == (15000, before)


def test_a_quarter_taxed_by_the_shipped_schedule_stays_when_one_is_entered(regions, web, tax):
    inspect(regions.own)
    assert "2024Q1" in web("manager").post(NEW, schedule(), follow=True).text
    assert tax() == SHIPPED_YUAN


def test_the_running_quarter_and_quarters_not_yet_inspected_follow_a_change(regions, web, url, tax):
    today = timezone.localdate()
    inspect(regions.own, f"{today:%Y-%m}")
    web("manager").post(url, schedule(rate="6"))
    inspect(regions.own, "2024-04")
    assert (tax(), tax(2024, 2), tax(today.year, (today.month + 2) // 3)) == (15000, 30000, 30000)
    web("manager").post(url, schedule(rate="9"))
    assert (tax(), tax(2024, 2)) == (15000, 30000)


def test_a_late_inspection_is_taxed_like_the_rest_of_its_quarter(regions, web, url, tax):
    web("manager").post(url, schedule(rate="6"))
    inspect(regions.other, "2024-01", "B")
    assert tax() == 2 * 15000


def test_a_first_schedule_taxes_what_had_none_and_then_stands(web, tax):
    inspect(Region.objects.create(code="510104", name="锦江区"))
    web("admin").post(NEW, schedule(region="510104"))
    web("admin").post(f"/tax/schedules/{TaxSchedule.objects.get().pk}/delete/")
    assert tax() == 15000


@pytest.mark.slow
def test_a_mistake_is_corrected_for_the_ticked_quarter_and_the_statement_says_so(regions, web, url, tax, command):
    client = web("manager")
    inspect(regions.own, "2024-04")
    client.post(url, schedule(rate="6"))
    assert all(words in client.get(CORRECTIONS).text for words in ("15,000.00", "30,000.00"))
    _second, first = offered(client)
    client.post(CORRECTIONS, {"quarters": first, "reason": " "})
    assert tax() == 15000
    for _click in range(2):
        client.post(CORRECTIONS, {"quarters": first, "reason": "<b>Mistyped"})
    assert (tax(2024, 2), tax()) == (15000, 30000)
    assert command.err.getvalue().count("by manager: <b>Mistyped") == 1
    assert "&lt;b&gt;Mistyped" in web("investigator").get("/tax/?year=2024&quarter=1").text
    assert "Mistyped" not in web("admin").get("/tax/?year=2024&quarter=1&region=450200").text
    client.post(url, schedule(rate="9"))
    assert tax() == 30000


def test_a_deleted_schedule_leaves_its_quarter_only_by_a_correction(web, url, tax):
    client = web("manager")
    client.post(f"{url}delete/")
    assert tax() == 15000
    client.post(CORRECTIONS, {"quarters": offered(client), "reason": "Entered for the wrong city"})
    assert (tax(), offered(client)) == (SHIPPED_YUAN, [])


@pytest.mark.slow
def test_a_correction_needs_the_region_and_the_amounts_that_were_shown(regions, users, web, url, tax):
    web("manager").post(url, schedule(rate="6"))
    seen = {"quarters": offered(web("manager")), "reason": "Mistyped"}
    web("manager").post(url, schedule(rate="9"))
    assert "Look at it again" in web("manager").post(CORRECTIONS, seen).text
    seen["quarters"] = offered(web("manager"))
    assert web("reviewer").post(CORRECTIONS, seen).status_code == 403
    users.manager.regions.set([regions.own])
    web("manager").post(CORRECTIONS, seen)
    assert (tax(), offered(web("manager"))) == (15000, [])
