"""A run of months is a period like any other."""

import pytest
from django.utils import translation
from pytest import approx

from sources.cells.dates import period_key
from sources.forms import PeriodInput
from sources.periods import parse_period
from sources.review.bulk import carried_forward
from sources.surveys import Road
from tests.support.examples import SOIL_TSP, result_of, store

RUN = "2024-01..2024-07"
SPELLINGS = """2024-01..2024-07 2024-01..07 2024年1-7月 2024年1月至7月 2024.1-2024.7 2024年1月—2024年7月 202401-202407
2024/01~2024/07 2024年一月到七月 1-7月 1～7月份 Jan-Jul Jan–Jul2024 2024-01-2024-07 2024年度1-7月"""


@pytest.mark.parametrize("cell", SPELLINGS.split())
def test_a_file_may_spell_a_run_in_many_ways(cell):
    assert period_key(cell, "2024") == RUN


@pytest.mark.parametrize("cell", ["2024-1-7", "2024.1-7", "3-15", "2024年7-1月", "2023.11-2024.2", "2024年1-13月"])
def test_a_day_or_an_impossible_run_is_not_taken_for_a_run(cell):
    assert period_key(cell, "2024") == cell


@pytest.mark.parametrize(("language", "label"), [("en", "Jan–Jul"), ("zh-hans", "1–7月")])
def test_pages_name_a_run_in_words(language, label):
    with translation.override(language):
        assert label in parse_period(RUN).label


def test_the_forms_inputs_keep_a_run():
    assert '<option value="-01..07" selected>' in PeriodInput().render("period", RUN)
    sent = PeriodInput().value_from_datadict({"period_year": "2024", "period_part": "-01..07"}, None, "period")
    assert Road.entries()["period"].read(sent) == RUN


def test_a_district_total_is_told_of_sites_with_a_run(web):
    store("construction", period=RUN, active_months=1)
    query = {"district": "450102", "period": "2024Q3", "extent": "district_total"}
    assert "10,000.00" in web("manager").get("/construction/covered/", query).text


def test_a_run_is_carried_forward_and_can_be_filtered_by(api):
    store("road", period=RUN)
    assert [road.period for road in carried_forward(Road.objects.all(), 2025, 1, True).records] == ["2025-01..2025-07"]
    assert len(api("manager").get("/api/v1/road/", {"period": RUN}).json()["results"]) == 1


@pytest.mark.parametrize(
    ("kind", "tsp_t"),
    [
        ("soil", SOIL_TSP * 212 / 365),
        ("road", 46.512 * (212 - 65) / 300),
        ("stockpile", 1.184 + 0.083 * 7),  # Three disturbances a season are seven in seven months.
    ],
)
def test_a_run_has_its_own_days_and_months(regions, kind, tsp_t):
    assert result_of(store(kind, period=RUN)).tsp_t == approx(tsp_t)
