"""The flux method against its paper's case and against cases worked out on paper."""

import datetime
import io
from urllib.parse import parse_qsl, urlsplit

import openpyxl
import pytest
from pytest import approx

from calculations.flux.adoption import LIBRARY_FORM
from calculations.flux.campaigns import campaigns_of
from calculations.flux.measurement import Measurement
from calculations.flux.steps import steps
from sources.filings import Monitoring
from tests.support.non_empty import non_empty
from tests.support.worked_cases import PAPER

# J = 100 × (0.5 + 2.5)² = 900, so a day gives 86400 × 2 × 400 × 900 / 2.5 × 1e-12 t.
BY_TSP = {
    "perimeter_m": 400,
    "site_area_m2": 10000,
    "fence_height_m": 2.5,
    "sampler_height_m": 0.5,
    "wind_ms": 2,
    "tsp_ug_m3": 250,
    "background_tsp_ug_m3": 150,
}
DAILY_T = 0.0248832
ADOPT = "/monitoring/campaigns/adopt/"


def period(start="2024-04-01", days=10, inputs=BY_TSP, **changes):
    first = datetime.date.fromisoformat(start)
    dates = {"start_date": first, "end_date": first + datetime.timedelta(days - 1)}
    return Monitoring(**{"code": "M1", **dates, **inputs, **changes})


def stored(district, *args, **changes):
    record = period(*args, district=district, **changes)
    record.save()
    return record


def proposal(client, *records):
    answer = client.post(ADOPT, {"campaign": [record.pk for record in records]})
    assert urlsplit(answer.url).path == LIBRARY_FORM
    return dict(parse_qsl(urlsplit(answer.url).query))


@pytest.fixture
def campaign(regions):
    """20 days' worth of tonnes in 10000 + 10000 / 3 + 10000 / 3 m²·30 d."""
    first = stored(regions.own, "2024-01-01", name="=甲<b>", stage="excavation", floor_area_m2=20000)
    stored(regions.own, "2024-02-01", stage="excavation", tsp_ug_m3=100, status="approved")
    stored(regions.own, "2024-03-01", 60, stage="structure", site_area_m2=5000, tsp_ug_m3=150 + 100 / 6)
    stored(regions.own, "2024-06-01", status="draft")
    stored(regions.own, "2024-07-01", status="returned")
    stored(regions.own, "2024-08-01", wind_ms=None)
    return first


def test_the_papers_case():
    found = Measurement(period(days=30, inputs=PAPER))
    assert (round(found.emission_t, 2), round(found.ratio, 2)) == (2.46, 1.83)
    # The paper divides its rounded 2.46 t.
    assert (found.ground_factor, found.floor_factor) == approx((0.492, 0.246), abs=0.001)
    assert found.emission_t == approx(2.464172, rel=1e-6)
    assert found.warnings == []


def test_tsp_is_used_ahead_of_dustfall_unless_it_is_incomplete():
    both = Measurement(period(inputs=PAPER | BY_TSP))
    assert (both.emission_t, both.ground_factor) == approx((0.248832, 0.0746496))
    assert both.warnings == ["Both TSP and dustfall are given. TSP is used."]
    half = Measurement(period(inputs=PAPER, tsp_ug_m3=250))
    assert half.route == "dustfall" and "incomplete" in half.warnings[0]


@pytest.mark.parametrize("height", [None, 0])
def test_no_fence_is_two_metres(height):
    found = Measurement(period(days=30, inputs=PAPER, fence_height_m=height))
    assert round(found.emission_t, 2) == 2.46 and "2 m" in found.warnings[0]


@pytest.mark.parametrize("name", sorted(PAPER.keys() - {"fence_height_m", "site_area_m2", "floor_area_m2"}))
def test_a_missing_input_is_named_and_gives_no_result(name):
    found = Measurement(period(inputs=PAPER | {name: None}))
    assert found.emission_t is found.ground_factor is found.ratio is None
    assert found.problems == [f"Not entered: {Monitoring.entries()[name].verbose_name}."]


def test_below_background_is_flagged_and_zero():
    found = Measurement(period(tsp_ug_m3=100))
    assert found.below_background and found.emission_t == 0 and "below the background" in found.warnings[0]


def test_a_perimeter_that_cannot_hold_the_area_is_doubted():
    assert "too short" in Measurement(period(perimeter_m=100)).warnings[0]


@pytest.mark.parametrize("inputs", [PAPER, BY_TSP])
def test_each_line_of_the_worksheet_can_be_redone(inputs):
    for step in non_empty(steps(Measurement(period(inputs=inputs)))):
        typed = step.filled.replace("10⁻¹²", "1e-12").replace("²", "**2").replace("×", "*").replace("−", "-")
        assert eval(typed) == approx(float(step.value), rel=2e-6)


def test_a_campaign_pools_mass_over_area_time(campaign):
    (found,) = campaigns_of(Monitoring.objects.all())
    assert (len(found.pool.periods), found.pool.days, found.pool.below_background) == (3, 80, 1)
    assert found.pool.emission_t == approx(20 * DAILY_T)
    assert (found.pool.ground_factor, found.pool.floor_factor) == approx((0.02985984, 0.0373248))
    by_stage = {str(label): pool.ground_factor for label, pool in found.stages}
    assert by_stage == approx({"Excavation": 0.0373248, "Main structure": 0.0248832})


def test_a_period_without_its_area_adds_tonnes_but_not_to_the_factor(regions):
    stored(regions.own)
    stored(regions.own, "2024-05-01", site_area_m2=None)
    (found,) = campaigns_of(Monitoring.objects.all())
    assert (found.pool.emission_t, found.pool.ground_factor) == approx((20 * DAILY_T, 0.0746496))


@pytest.mark.slow
def test_pages_and_workbook(campaign, web):
    client, url = web("investigator"), f"/monitoring/campaigns/{campaign.pk}/"
    for page in (url, "/monitoring/campaigns/"):
        text = client.get(page).text
        assert "0.02986" in text and "=甲&lt;b&gt;" in text and "Below background" in text
    assert "Not entered: Mean wind speed." in client.get(Monitoring.objects.get(wind_ms=None).get_absolute_url()).text
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{url}workbook/").getvalue()))
    assert book["By stage"]["A1"].data_type == "s"
    assert [cell.value for cell in book["By stage"][6]][:5] == ["Overall", 3, 80, approx(0.497664), approx(0.02985984)]
    assert book["Sampling periods"].max_row == book["Readings"].max_row == 9


@pytest.mark.slow
def test_scope_and_role(regions, web):
    far, own = stored(regions.far, name="远处"), stored(regions.own)
    manager = web("manager")
    assert "远处" not in manager.get("/monitoring/campaigns/").text
    for url in (f"/monitoring/campaigns/{far.pk}/", f"/monitoring/campaigns/{far.pk}/workbook/"):
        assert manager.get(url).status_code == 404
    for ticked in (far.pk, "x"):
        assert manager.post(ADOPT, {"campaign": ticked}).status_code == 404
    assert web("reviewer").post(ADOPT, {"campaign": own.pk}).status_code == 403


def test_the_api_gives_results_and_ignores_them_in_a_write(regions, api):
    client, sent = api("investigator"), {"district": "450102", "start_date": "2024-04-01", "end_date": "2024-04-10"}
    made = client.post("/api/v1/monitoring/", sent | BY_TSP | {"flux": {"tsp_t": 9}}, format="json").json()
    assert (made["flux"]["tsp_t"], made["flux"]["floor_factor"]) == (approx(0.248832), None)
    empty = client.post("/api/v1/monitoring/", sent, format="json").json()["flux"]
    assert empty["tsp_t"] is None and len(empty["problems"]) == 4


def test_adoption_leads_to_the_library(campaign, regions, web):
    sent = proposal(web("manager"), campaign, Monitoring.objects.get(stage="structure"))
    assert float(sent.pop("value")) == approx(2.985984e-5, rel=1e-12)
    assert sent.pop("citation").endswith("periods: 3. =甲<b> M1 (兴宁区, 2024-01-01/2024-04-29)")
    assert sent == {"region": "450102", "first_year": "2024", "last_year": "2024"}
    sent = proposal(web("manager"), campaign, stored(regions.other, "2024-12-27"))
    assert float(sent["value"]) == approx(30 * DAILY_T / 20000)
    assert (sent["region"], sent["last_year"]) == ("450100", "2025")


def test_a_long_citation_counts_what_it_cannot_name(regions, web):
    records = [stored(regions.own, code=f"M{number}", name="长" * 200) for number in range(12)]
    citation = proposal(web("manager"), *records)["citation"]
    assert len(citation) <= 500 and "periods: 12." in citation and "other campaigns" in citation


@pytest.mark.slow
def test_what_cannot_be_adopted(regions, users, web):
    users.manager.regions.set([regions.own, regions.other])
    apart = [stored(regions.own).pk, stored(regions.other).pk]
    zero, draft = stored(regions.own, code="Z", tsp_ug_m3=1), stored(regions.own, code="D", status="draft")
    for ticked, words in [([], "Tick"), (draft.pk, "Tick"), (zero.pk, "factor of 0"), (apart, "region by region")]:
        assert words in web("manager").post(ADOPT, {"campaign": ticked}).text


@pytest.mark.slow
def test_the_reviewers_queue_shows_the_tonnes_and_a_reading_below_background(regions, web):
    stored(regions.own, days=30, inputs=PAPER)
    stored(regions.own, code="M2", tsp_ug_m3=100)
    page = web("reviewer").get("/review/monitoring/").text
    assert ("<b>2.46</b>" in page, "is below the background" in page) == (True, True)


@pytest.mark.slow
def test_adopting_a_stage_pools_only_its_periods(regions, web):
    first = stored(regions.own, stage="excavation")
    stored(regions.own, "2024-06-01", stage="structure", tsp_ug_m3=1)  # Below background, so it would halve the factor.
    address = web("manager").post(ADOPT, {"campaign": first.pk, "stage": "excavation"}).url
    assert address.startswith("/factors/construction.local/excavation/new/")
    assert float(web("manager").get(address).context["form"].initial["value"]) == approx(30 * DAILY_T / 10000)
    assert "for that stage" in web("manager").post(ADOPT, {"campaign": first.pk, "stage": "backfill"}).text
