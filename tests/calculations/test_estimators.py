"""Each formula and each settled trap, against a hand calculation."""

import math
import re

import pytest
from pytest import approx

from calculations import factors
from calculations.models import Emission
from calculations.worksheet import Worksheet
from sources.surveys import SURVEYS, stockpile
from tests.support.examples import SOIL_TSP, result_of, store, tonnes
from tests.support.non_empty import non_empty
from tests.support.worked_cases import CASES, HANDBOOK, REFINED

pytestmark = pytest.mark.usefixtures("regions")


@pytest.mark.parametrize(("kind", "changes", "expected", "warnings"), CASES)
def test_result_and_worksheet_agree_with_the_hand_calculation(kind, changes, expected, warnings):
    record = store(kind, **changes)
    result = result_of(record)
    assert (result.problems, result.warnings) == ("", warnings)
    assert tonnes(result) == approx(expected, rel=1e-8)

    # A reviewer's calculator: every printed line gives its printed result, and the last is the tonnes.
    steps = Worksheet(record).steps
    for _pollutant, formula, printed in [line for step in steps for line in step.lines]:
        python = formula.translate(str.maketrans({"×": "*", "−": "-", "^": "**"}))
        assert not re.search(r"[^\d\s.e+\-*/(),]", re.sub("ln|max", "", python))
        assert eval(python, {"ln": math.log}) == approx(float(printed.replace("−", "-")), rel=1e-5)
    assert [float(line[2].replace("−", "-")) for line in steps[-1].lines] == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "changes", "problem"),
    [
        ("soil", {"area_m2": None}, "missing:area_m2"),
        ("soil", {"texture": ""}, "missing:erodibility|texture"),
        ("soil", {"precipitation_mm": 0}, "no_precipitation"),
        ("soil", {"precipitation_mm": None, "season_precipitation_mm": 100}, "missing:precipitation_mm"),
        ("road", {"surface": ""}, "missing:surface"),
        ("road", {"wet_days": None, "length_km": None}, "missing:length_km missing:wet_days"),
        ("construction", {"started_area_m2": None, "floor_area_m2": 9000}, "missing:plot_ratio"),
        ("construction", {"active_months": None}, "missing:active_months|start_date"),
        ("construction", REFINED | {"moisture_pct": 1e-300}, "not_finite"),
        ("stockpile", {"material": "gravel", "threshold_ms": None}, "missing:threshold_ms"),
        ("stockpile", HANDBOOK | {"material": "gravel"}, "not_in_handbook"),
    ],
)
def test_a_record_that_cannot_be_computed_says_why_and_is_never_zero(kind, changes, problem):
    record = store(kind, **changes)
    result = result_of(record)
    assert (result.problems, tonnes(result)) == (problem, (None, None, None))
    assert not Emission.objects.exists()
    assert len(Worksheet(record).problems) == len(problem.split())


@pytest.mark.slow
def test_factor_uncontrolled_mass_and_months_are_stored():
    result_of(store("soil", controls=["crop_cover"], period="2024Q1"))
    part = Emission.objects.get()
    assert (part.tsp_factor, part.factor_unit) == (approx(SOIL_TSP * 1e-7), "t/(m²·a)")
    assert (part.tsp_uncontrolled_t, part.tsp_t) == approx((SOIL_TSP * 90 / 365, SOIL_TSP * 9 / 365))
    assert (part.month_01, part.month_02, part.month_04) == approx((31 / 90, 28 / 90, 0))


def test_construction_emits_in_the_months_it_builds():
    result_of(store("construction", active_months=None, start_date="2024-03-22", end_date="2024-04-30"))
    part = Emission.objects.get()
    assert (part.month_02, part.month_03, part.month_04, part.month_05) == approx((0, 0.25, 0.75, 0))


def test_worksheet_names_each_origin_and_the_measure_that_counted():
    record = store("road", controls=["sweeping", "watering"], efficiency_pm25=10)
    origins = {given.symbol: given.origin for given in Worksheet(record).inputs}
    assert origins["k"] == "Dust guideline, table 5"
    assert origins["sL"] == "Record: Silt loading"
    assert origins["η"] == (
        "Dust guideline, table 6 · Watering twice a day (TSP 66%, PM10 55%); Typed in the record (PM2.5 10%)"
    )


def test_every_choice_has_a_factor_or_an_explicit_none():
    rows = {}
    for table in non_empty(factors.tables().values()):
        if table.rows_by and table.rows:  # The others are only for local values.
            kind, name = table.rows_by.split(".")
            options = set(SURVEYS[kind].entries()[name].options)
            assert set(table.rows) <= options, table.key
            assert name == "controls" or set(table.rows) == options, table.key
            rows.setdefault(table.rows_by, set()).update(table.rows)
    for kind, model in SURVEYS.items():
        assert rows[f"{kind}.controls"] == set(model.entries()["controls"].options)
    assert factors.tables()["stockpile.roughness_length"].rows == stockpile.ROUGHNESS_LENGTH_M
