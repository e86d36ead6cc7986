"""A construction factor may differ by stage, and works may be given by their length."""

import pytest
from pytest import approx

from calculations.library import changes
from calculations.library.models import LocalFactor
from calculations.worksheet import Worksheet
from reports.inventory import Selection
from reports.versions.publishing import publish
from sources.surveys import Construction
from tests.support.examples import csv_file, result_of, rows_of, store

pytestmark = pytest.mark.usefixtures("regions")
LINEAR = {"started_area_m2": None, "length_m": 500}


def local(table, row, region, value):
    made = LocalFactor(table=f"construction.{table}", row=row, region=region, values=[value], citation="Study")
    made.first_year = made.last_year = 2024
    changes.store(made, None)
    return made


@pytest.mark.parametrize(("table", "method"), [("factor", "overall"), ("local", "local")])
def test_a_stage_takes_its_own_factor_and_the_others_that_for_all(regions, table, method):
    sites = [store("construction", method=method, stage=stage) for stage in ("excavation", "structure", "")]
    local(table, "all", regions.city, 1e-4)
    local(table, "excavation", regions.city, 5e-4)
    assert [result_of(site).tsp_t for site in sites] == approx([50, 10, 10])  # Each has 100,000 m²·months.
    assert Worksheet(sites[0]).inputs[0].origin.endswith("Study · Excavation")


def test_a_nearer_regions_factor_for_all_stages_wins(regions):
    local("factor", "structure", regions.city, 5e-4)
    local("factor", "all", regions.own, 1e-4)
    assert [result_of(store("construction", district=code)).tsp_t for code in ("450102", "450103")] == approx([10, 50])


def test_removing_a_stages_factor_brings_back_the_guidelines(regions):
    site, factor = store("construction"), local("factor", "structure", regions.city, 5e-4)
    assert result_of(site).tsp_t == approx(50)
    changes.remove(factor, None)
    assert result_of(site).tsp_t == approx(26.9)


def test_a_measured_factor_of_one_stage_serves_no_other(regions):
    local("local", "excavation", regions.city, 5e-4)
    assert result_of(store("construction", method="local")).problems == "no_local_factor"


@pytest.mark.parametrize(
    ("given", "area_m2"),
    [
        ({"width_m": 8}, 4000),
        ({}, 6000),  # The local default is 12 m.
        ({"width_m": 8, "planned_area_m2": 100}, 100),
        ({"width_m": 8, "floor_area_m2": 600, "plot_ratio": 3}, 200),
        ({"width_m": 8, "floor_area_m2": 600}, 4000),
    ],
)
def test_length_by_width_comes_after_the_areas(regions, given, area_m2):
    local("width", "all", regions.city, 12)
    assert result_of(store("construction", **LINEAR | given)).tsp_t == approx(2.69e-4 * area_m2 * 10)


def test_a_length_with_no_width_has_no_result():
    assert result_of(store("construction", **LINEAR)).problems == "missing:width_m"


def test_a_file_may_give_the_length_in_kilometres(command, tmp_path):
    row = {"区县": "450102", "市政长度（km）": 0.5, "施工宽度": 8, "active_months": 10}
    command("import_data", "construction", str(csv_file(tmp_path / "a.csv", row)), "--year", "2024")
    assert result_of(Construction.objects.get()).tsp_t == approx(10.76)


@pytest.mark.slow
def test_a_version_keeps_the_stages_factor_and_the_default_width_for_monte_carlo(command, regions):
    factors = [local("factor", "structure", regions.city, 5e-4), local("width", "all", regions.city, 12)]
    store("construction", **LINEAR)
    version = publish(Selection(2024, regions.city), None)
    for factor in factors:
        changes.remove(factor, None)
    row = next(
        row for row in rows_of(command("uncertainty", "--version", str(version.pk))) if row["pollutant"] == "tsp"
    )
    assert float(row["low_t"]) < float(row["estimate_t"]) == approx(30)  # 5e-4 × 500 m × 12 m × 10 months.
