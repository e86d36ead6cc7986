"""The cheapest plan: its costs, its page and its grid. A site emits 1.3181 t of PM10 in an active month."""

import html
import json
import re

import pytest
from pytest import approx

from reports import tasks
from reports.inventory import Selection
from reports.scenarios.models import Rule, Scenario
from reports.versions.publishing import publish
from tests.support.examples import rows_of, store
from tests.support.grids import SITE, by

FENCE = {"kind": "construction", "action": "add_measure", "measure": "fence_240", "cost_yuan": 365}  # 15 %
PAVING = FENCE | {"measure": "paving_watering", "cost_yuan": 3650, "compliance_pct": 50}  # 80 %
JUNE = {"start_date": "2024-06-01", "end_date": "2024-06-30", "active_months": None}
REFINED = {"method": "refined", "moisture_pct": 3, "silt_loading_g_m2": 20, "wind_ms": 2, "dusty_area_pct": 50}
REFINED |= {"vehicles_per_hour": 9, "working_hours": 200}


@pytest.fixture
def scenario(api):
    def make(*rules, region="450100"):
        return (
            api("manager").post("/api/v1/scenarios/", {"name": "Plan", "region": region, "rules": rules}).json()["id"]
        )

    return make


def result_page(client, pk, **query):
    url = client.post(f"/scenarios/{pk}/", {"year": 2024} | query).url
    tasks.make_downloads()
    return client.get(url).text


@pytest.mark.parametrize(
    ("site", "days"),
    [
        (JUNE, 30),
        (JUNE | {"period": "2024-06"}, 30),
        (JUNE | {"period": "2024Q2", "active_months": 1}, 30),
        (JUNE | REFINED, 30),
        ({"active_months": 1}, 30),
        ({"active_months": 12}, 365),
        ({"active_months": 1, "period": "2024-07"}, 31),
        ({"active_months": 0.5, "period": "2024-07"}, 15),
        ({"active_months": None, "start_date": "2023-05-01"}, 365),
        ({"active_months": None, "start_date": "2024-12-22"}, 10),
        ({"active_months": 2, "start_date": "2024-06-21", "end_date": "2024-07-10"}, 20),
        ({"active_months": 2, "end_date": "2023-12-31"}, 60),  # The tonnes follow the months, whatever the dates.
        (REFINED | {"period": "2024-06", "active_months": None, "end_date": "2024-01-31"}, 30),
    ],
)
def test_a_site_pays_for_the_days_that_it_works(scenario, command, site, days):
    store("construction", **site)
    pk = scenario(FENCE, PAVING | {"cost_per": "activity", "cost_yuan": 365, "compliance_pct": 100})
    costs = {row["number"]: float(row["cost_yuan"]) for row in rows_of(command("scenario", pk, "--year", 2024))}
    assert costs == approx({"1": days, "2": 10_000 * days})


def test_the_cheapest_site_is_chosen_however_its_period_is_cut(scenario, command):
    store("construction", code="BIG", **JUNE, started_area_m2=20_000)
    store("construction", code="A", **JUNE, period="2024-06"), store("construction", code="B", **JUNE, period="2024-06")
    (chosen,) = rows_of(command("scenario", scenario(FENCE), "--year", 2024, "--target", 0.39))  # 15 % of BIG is 0.395.
    assert (chosen["code"], float(chosen["cost_yuan"])) == ("BIG", approx(30))


@pytest.mark.parametrize("target", [{"target_pct": 10}, {"target_t": 10}])
def test_an_empty_year_has_no_plan(web, scenario, target):
    store("construction")
    page = result_page(web("manager"), scenario(FENCE), year=2023, **target)
    assert ("nothing to avoid" in page, "cheapest set" in page, "Grid this plan" in page) == (True, False, False)


@pytest.fixture
def two_sites(scenario):
    """In the scenario's district, A emits 13.181 t in two quarters and B 1.3181 t. C lies outside it."""
    store("construction", code="A", period="2024Q1", active_months=3, **SITE)
    store("construction", code="A", period="2024Q3", active_months=3, started_area_m2=70_000 / 3, **SITE)
    store("construction", code="B", active_months=1, lon=109.5, lat=22.5)
    store("construction", code="C", district="450103", lon=110.5, lat=22.5)
    return scenario(FENCE, PAVING, region="450102")


@pytest.mark.slow
def test_the_plan_heads_its_page_and_its_link_grids_only_the_plan(web, two_sites):
    client = web("manager")
    page = result_page(client, two_sites, target_pct=50)  # Only paving A reaches it, and then in full.
    assert page.index('id="proposal"') < page.index('id="avoided"')
    link = html.unescape(re.search('id="grid-plan" href="([^"]+)"', page)[1])
    shown = client.get(link).context["form"]
    posted = {field.name: field.value() for field in shown if field.value()}
    url = client.post("/grid/", posted | {"grid_type": "cell_deg", "cell_deg": 1}).url
    tasks.make_downloads()
    assert "plan to avoid 50% of PM10" in client.get(url).text
    blocks = client.get(f"{url}cells/?pollutant=pm10").json()["blocks"]
    assert [block["tonnes"] for block in blocks] == approx([0.2 * 13.181, 1.3181, 13.181])


@pytest.mark.parametrize("scope", ["dust", "all"])
def test_the_api_grids_a_plan(api, two_sites, scope):
    asked_for = {"year": 2024, "cell_deg": 1, "format": "summary", "scenario": two_sites, "scope": scope}
    url = api("manager").post("/api/v1/grid/", asked_for | {"target_t": 0.1}).json()["url"]
    tasks.make_downloads()
    summary = json.loads(api("manager").get(f"{url}file/").getvalue())
    assert summary["tonnes"]["in_grid"]["pm10"] == approx(2 * 13.181 + 0.85 * 1.3181)  # A fence around B.
    assert any("for 30 yuan" in warning for warning in summary["warnings"])


@pytest.mark.parametrize(
    ("asked_for", "cause"),
    [
        ({"scenario": True, "version": True}, "published version"),
        ({"cell_km": 5000}, "0.001 to 1,000 km"),
        ({"cell_km": None, "cell_deg": 100}, "to 90 degrees"),
        ({"cell_km": 0.01, "bounds": "100,20,110,30"}, "Use larger cells"),
        ({"grid_type": "cell_km", "cell_deg": 1}, "grid type"),
        ({"by_class": "perhaps"}, "true or false"),
        ({"start": "03/04/2024"}, "valid date"),
        ({"target_t": 1}, "needs a scenario"),
        ({"scenario": True, "target_t": 1, "target_pct": 1}, "not both"),
    ],
)
def test_the_api_refuses_at_once_what_the_command_refuses(api, regions, scenario, asked_for, cause):
    store("construction", **SITE)
    asked_for = {"year": 2024, "cell_km": 1} | asked_for
    if "scenario" in asked_for:
        asked_for["scenario"] = scenario(FENCE)
    if "version" in asked_for:
        asked_for["version"] = publish(Selection(2024, regions.city), None).pk
    reply = api("manager").post("/api/v1/grid/", asked_for)
    assert (reply.status_code, cause in reply.text) == (400, True)


def test_deleting_a_rule_or_a_scenario_asks_first(web, scenario):
    pk = scenario(FENCE)
    rule = Scenario.objects.get().ordered_rules()[0].pk
    for page, action in [(f"rules/{rule}/", f"rules/{rule}/move/"), ("edit/", "delete/")]:
        text = web("manager").get(f"/scenarios/{pk}/{page}").text
        assert re.search(f'<form[^>]* action="/scenarios/{pk}/{action}"[^>]* data-confirm=', text)


def test_a_target_changes_only_the_chosen_site(grid, regions):
    store("construction", **SITE), store("construction", active_months=1, lon=109.5, lat=22.5)  # 13.181 and 1.3181 t
    scenario = Scenario(name="Plan", region=regions.city)
    scenario.store([Rule(kind="construction", action="add_measure", measure="fence_240", cost_yuan=365)])
    rows = grid("out.csv", "--cell-deg", 1, "--scenario", scenario.pk, "--target", "1%")
    assert by(rows, "col", of="pm10_t") == approx({"1": 13.181, "2": 0.85 * 1.3181})
    assert "for 30 yuan" in grid.notes
