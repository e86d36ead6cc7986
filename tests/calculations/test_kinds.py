"""Every kind and method is described completely. A failure names the gap, and docs/extending.md has the recipes."""

import re
from dataclasses import replace

import numpy as np
import pytest
from django.utils.translation import override

from calculations import factors, fingerprint, notices
from calculations.batch import Batch
from calculations.estimators import CALCULATIONS, estimate
from calculations.formulas import SYMBOL, evaluate, substitute
from calculations.kinds import KINDS
from calculations.record_traces import record_traces_in
from calculations.trace import Formula
from calculations.uncertainty.assigning import Assigner
from calculations.uncertainty.distributions import Distributions, quantities
from calculations.uncertainty.trace_columns import from_record_traces
from reports.grids.daily_weather import READINGS
from reports.grids.profiles.catalogue import shipped
from reports.writers.word.methods import in_print
from sources import fields
from sources.regions import RegionTree
from sources.surveys import SURVEYS
from sources.surveys.base import EFFICIENCIES
from tests.support.edits import store_local_factor

METHODS = [(key, method) for key, kind in KINDS.items() for method in kind.calculation.methods]
each_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
each_method = pytest.mark.parametrize(
    ("key", "method"), METHODS, ids=[f"{key}-{method.key}" for key, method in METHODS]
)


@pytest.fixture
def district(regions):
    """The district has a local value in the tables that ship none, so that every method can calculate."""
    for key, table in factors.tables().items():
        if not table.rows and not table.default_for:
            store_local_factor(regions.own, key, table.row_keys()[0], [table.most / 100])
    return regions.own


def gaps_in(kind):
    """Yield a sentence for each thing that the description lacks, or names though it does not exist."""
    entries, calculation = kind.model.entries(), kind.calculation
    choices = set(entries["method"].shipped) if "method" in entries else {"guideline"}
    described = {method.key for method in calculation.methods if not method.serves_category}
    yield from (f"The method {key} has no Method in CALCULATION." for key in choices - described)
    yield from (f"The Method {key} is no choice of the survey's field `method`." for key in described - choices)

    fitted = [method.fitted_on for method in calculation.methods if method.fitted_on]
    named_fields = {
        "asked_of_operator": kind.model.asked_of_operator,
        "most_a_day": calculation.most_a_day,
        "fitted_on": [name for one in fitted for name in (*one.when, *one.ranges, one.unless_zero) if name],
        "fine_class": filter(None, [kind.fine_class]),
        "rival_methods_among": kind.rival_methods_among or (),
    }
    for attribute in vars(kind):
        if attribute.endswith(("_inputs", "_fields", "_covers")):
            named_fields[attribute] = getattr(kind, attribute)
    for attribute, names in named_fields.items():
        yield from (f"{attribute} names {name}, which is in no section." for name in names if name not in entries)
    for field in kind.model._meta.fields:
        if isinstance(field, fields.Entry) and field.name not in entries:
            yield f"The field {field.name} is in no section of the form."

    for process in kind.processes:
        if process.key not in (kind.subcategories if kind.has_several_processes else [kind.model.kind]):
            yield f"The process {process.key} has neither the kind's key nor, among several, a subcategory's."
        if kind.has_several_processes and not process.label:
            yield f"The process {process.key} has no label."
        yield from (f"No daily weather has the reading {name}." for name in process.follows if name not in READINGS)
    for medium, colour in vars(kind.colours).items():
        if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
            yield f"The colour for {medium} is not #rrggbb."
    for name, keys in calculation.distributions.items():
        for key in keys:
            if key not in quantities() or quantities()[key].entry["name"] != name:
                yield f"{key} does not get the distribution {name}. It is unknown, or the quantity has another."


def trace_of(key, method, district, controlled=True):
    """Calculate a record in which every quantity is typed and every list has its first choice."""
    model = SURVEYS[key]
    values = {}
    for index, (name, field) in enumerate(model.entries().items()):
        if isinstance(field, fields.Quantity):
            values[name] = min(2 + index / 7, 0.9 * field.most)
        elif isinstance(field, fields.Choice):
            values[name] = next(iter(field.shipped))
            if method.serves_category in field.shipped:
                values[name] = method.serves_category
    if "method" in values and not method.serves_category:
        values["method"] = method.key
    if not controlled:
        values |= dict.fromkeys(EFFICIENCIES)
    (trace,) = estimate(Batch.of([model(id=1, district=district, period="2024", **values)], RegionTree()))
    return trace


def values_in(trace):
    """Return each symbol's values."""
    (record_trace,) = record_traces_in(trace)
    return {line.symbol: np.array(line.values) for line in record_trace.lines}


def test_each_survey_has_its_own_description():
    assert {key: kind.model for key, kind in KINDS.items()} == SURVEYS
    assert {key: kind.calculation for key, kind in KINDS.items()} == CALCULATIONS


@each_kind
def test_a_description_has_no_gap(kind):
    assert list(gaps_in(kind)) == []


def test_a_gap_is_named():
    road = KINDS["road"]
    without_ap42 = replace(road.calculation, methods=road.calculation.methods[::2])
    assert list(gaps_in(replace(road, calculation=without_ap42, outlier_inputs=("width_m",)))) == [
        "The method ap42_2002 has no Method in CALCULATION.",
        "outlier_inputs names width_m, which is in no section.",
    ]


def test_kinds_share_no_colour_code_prefix_or_process():
    processes = [process.key for kind in KINDS.values() for process in kind.processes]
    assert sorted(processes) == sorted({process for _table, process in shipped()})
    assert len({model.code_prefix for model in SURVEYS.values()}) == len(KINDS)
    for medium in ("page", "word", "workbook"):
        assert len({getattr(kind.colours, medium) for kind in KINDS.values()}) == len(KINDS), medium


def test_every_factor_table_belongs_to_a_kind():
    assert [key for key, table in factors.tables().items() if table.kind not in KINDS] == []


@each_method
@pytest.mark.slow
def test_a_method_gives_what_the_reports_need(key, method, district):
    kind, trace = KINDS[key], trace_of(key, method, district)
    assert [code for code, records in trace.problems.items() if records.any()] == []
    assert trace.terms[-1].symbol == "W", "The last step must be W, the tonnes emitted."
    assert kind.calculation.activity_symbol in values_in(trace), "No input has the activity_symbol."
    assert len(trace.parts) == len(kind.processes), "It must add one ProcessEmission for each process."
    for part in trace.parts:
        assert part.category[0] in kind.categories and part.subcategory[0] in kind.subcategories
        assert part.factor.shape == part.emitted_t.shape == part.uncontrolled_t.shape == (3, 1)
    codes = {code.partition(":")[0] for code in (*trace.problems, *trace.warnings)}
    assert codes - notices.MESSAGES.keys() == set(), "These codes have no message."


@each_kind
@pytest.mark.slow
def test_the_symbols_that_a_description_names_are_in_its_traces(kind, district):
    calculation = kind.calculation
    traces = [trace_of(kind.model.kind, method, district) for method in calculation.methods]
    named = {*kind.scenario_inputs.values(), *calculation.weather_symbols, *calculation.control_symbols}
    named |= {*calculation.stands_for, *calculation.factor_copies, *calculation.hidden_inputs}
    assert named - {term.symbol for trace in traces for term in trace.terms} <= {""}


@each_method
@pytest.mark.slow
def test_each_step_has_the_value_of_its_text(key, method, district):
    trace = trace_of(key, method, district)
    (record_trace,) = record_traces_in(trace)
    steps = {line.symbol: line.formula for line in record_trace.lines if line.formula}
    values = values_in(trace)
    assert steps
    for symbol, formula in steps.items():
        assert evaluate(formula, values) == pytest.approx(values[symbol], rel=1e-12, abs=0), symbol


@each_method
def test_word_prints_formulas_that_give_the_tsp_of_the_worksheet(key, method, district):
    values = {symbol: numbers[0] for symbol, numbers in values_in(trace_of(key, method, district)).items()}
    assert method.introduction and any(formula.symbol.startswith("W") for formula in method.printed)
    for formula in method.printed:
        expected = pytest.approx(values[formula.symbol], rel=1e-12, abs=0)
        assert evaluate(formula.text, values) == expected, formula.symbol


@each_method
def test_the_legend_explains_every_printed_symbol(key, method):
    with override("en"):
        words = set(re.split(r"[ ,.;()]+", str(method.legend)))
    symbols = {symbol for formula in method.printed for symbol in SYMBOL.findall(formula.text)}
    printed = {in_print(Formula(symbol, "", "", ""), method.printed_symbols).split()[0] for symbol in symbols}
    assert {symbol.removeprefix("Σ") for symbol in printed} - words <= {"η"}


@each_method
@pytest.mark.parametrize("controlled", [True, False])
def test_every_input_has_a_distribution_or_is_exact(key, method, controlled, district):
    assigner = Assigner(Distributions(RegionTree()))
    record_traces = list(record_traces_in(trace_of(key, method, district, controlled)))
    blocks = [block for columns in from_record_traces(record_traces) for block in assigner.blocks(columns)]
    assert blocks
    assert assigner.unknown == set(), "These are in neither `distributions` nor `exact`."


def test_no_result_depends_on_the_descriptions_for_the_reports():
    feeding = fingerprint._feeding_modules(["calculations.results", "calculations.subtotals"])
    assert {f"calculations.estimators.{key}" for key in KINDS} <= feeding.keys()
    assert [name for name in feeding if name.startswith("calculations.kinds")] == []


@pytest.mark.parametrize(
    ("formula", "expression", "expected"),
    [
        ("{x} × {c}", "{a} × 10^−3 × (1 − {b})", "{a} × 10^−3 × (1 − {b}) × {c}"),
        ("{x} × {c}", "{a} − {b}", "({a} − {b}) × {c}"),
        ("{c} / {x}", "{a} × {b}", "{c} / ({a} × {b})"),
        ("{x}^2", "{a} × {b}", "({a} × {b})^2"),
    ],
)
def test_a_step_that_is_written_out_keeps_its_meaning(formula, expression, expected):
    assert substitute(formula, "x", expression) == expected


def test_a_formula_is_typeset_from_its_text():
    formula = Formula("Wh", "", "t", "{sL}^−0.5 × {u*}^{a} / {E10} × {T}")
    assert in_print(formula, {"T": "t"}) == "W_{h} = sL^{−0.5} · u^{*}^{a} / E_{10} · t"


def test_a_page_has_each_kinds_colour(web):
    page = web("manager").get("/").content.decode()
    assert ".kind-soil { --colour: #e0a100; }" in page and ".kind-stockpile { --colour: #b865a5; }" in page
