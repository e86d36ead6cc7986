"""A scenario against hand calculations, and against really making its edits."""

import datetime
import itertools
import math
import random

import pytest
from django.core.exceptions import ValidationError
from pytest import approx

from calculations.models import LocalFactor
from inventory_site.demo import records as demo
from reports.inventory import Selection, open_inventory
from reports.scenarios import knapsack, matching, running
from reports.scenarios.applying import COLUMNS, emission_rows
from reports.scenarios.inputs import INPUTS
from reports.scenarios.models import Rule, Scenario
from reports.scenarios.ranking import verdict
from reports.scenarios.validation import check_rule
from reports.scenarios.writers import notes
from reports.versions.publishing import publish
from sources import saving, weather
from sources.records import Door
from sources.surveys import SURVEYS
from sources.surveys.base import EFFICIENCIES
from tests.support.examples import TONNES, store, tonnes
from tests.support.non_empty import non_empty

SITE_PM10 = TONNES["construction"][1]
WORKED = 300 / 365  # Of a yearly cost, by the example site's 10 active months.
REFINED = {"method": "refined", "moisture_pct": 3, "silt_loading_g_m2": 20, "wind_ms": 2, "dusty_area_pct": 50}
VARIANTS = {
    "soil": [
        {"erodibility": 300, "roughness": 1, "width_factor": 0.9, "controls": ["shelterbelt"]},
        {"period": "2024Q2", "erodibility": 200, "roughness": 0.6, "width_factor": 0.8},
    ],
    "road": [
        {"controls": ["sweeping"]},
        {"method": "ap42_2002", "period": "2024-summer", "wet_days": 30, "efficiency_pm10": 20},
        {"surface": "unpaved", "road_type": "rural", "silt_pct": 10, "speed_kmh": 40, "moisture_pct": 2},
    ],
    "construction": [{"controls": ["fence_240"]}, {**REFINED, "vehicles_per_hour": 9, "working_hours": 2000}],
    "stockpile": [{"controls": ["watering"]}, {"method": "handbook", "footprint_m2": 5000}],
}


def adding(measure, kind="construction", **more):
    return Rule(kind=kind, action="add_measure", measure=measure, **more)


def scaling(name, factor, kind="construction", **more):
    return Rule(kind=kind, action="scale", input=name, factor=factor, **more)


def capping(name, limit, kind="construction", **more):
    return Rule(kind=kind, action="cap", input=name, limit=limit, **more)


@pytest.fixture
def plan(regions):
    def make(*rules):
        for rule in rules:
            check_rule(rule)
        (scenario := Scenario(name="Plan", region=regions.city)).store(rules)
        return scenario

    return make


def run(scenario, **options):
    with open_inventory(Selection(2024), None) as inventory:
        return running.run(inventory, scenario, **options)


def total():
    with open_inventory(Selection(2024), None) as inventory:
        return tonnes(inventory.total)


def rows(scenario=None):
    with open_inventory(Selection(2024), None) as inventory:
        found = emission_rows(inventory, scenario) if scenario else inventory.emissions.values(*COLUMNS)
        return sorted(found, key=lambda row: [row[key] for key in COLUMNS[:4]])


def assert_now_stored(foreseen):
    for row, stored in zip(non_empty(foreseen), rows(), strict=True):
        assert [row[key] for key in COLUMNS[:4]] == [stored[key] for key in COLUMNS[:4]]
        assert [row[key] for key in COLUMNS[4:]] == approx([stored[key] for key in COLUMNS[4:]], rel=1e-9)


def really(rule, records):
    """The edit as a person would make it."""
    for record in records:
        if rule.action == "add_measure":
            record.controls = [*record.controls, rule.measure]
        elif rule.action == "set_efficiency":
            vars(record).update({name: getattr(rule, name) for name in EFFICIENCIES if getattr(rule, name) is not None})
        elif (old := getattr(record, rule.input)) is not None:
            setattr(record, rule.input, old * rule.factor if rule.action == "scale" else min(old, rule.limit))
    saving.save(records, None, Door.SCRIPT)


def remarks(result, number=1):
    return " ".join(remark["text"] for remark in result["rules"][number - 1]["remarks"])


def assert_same_as_editing(scenario, edits):
    """Each rule's tonnes are the step that its edit makes in the inventory, and the rows at the end are the same."""
    result, foreseen, before = run(scenario), rows(scenario), total()
    assert result["total"]["base_t"] == approx(before, rel=1e-12)
    for edit, row in zip(edits, result["rules"], strict=True):
        edit()
        after = total()
        assert row["avoided_t"] == approx([a - b for a, b in zip(before, after, strict=True)], rel=1e-9, abs=1e-9), row
        before = after
    assert result["total"]["scenario_t"] == approx(before, rel=1e-9)
    for table in ("rules", "classes", "districts", "sources"):
        sums = [math.fsum(row["avoided_t"][at] for row in result[table]) for at in range(3)]
        assert sums == approx(result["total"]["avoided_t"], rel=1e-12)
    return result, foreseen


@pytest.mark.slow
@pytest.mark.parametrize("kind", SURVEYS)
def test_every_action_equals_really_making_the_edit(plan, regions, kind, monkeypatch):
    monkeypatch.setattr(matching, "CHUNK_SIZE", 3)
    records = [store(kind, district=code, **more) for code in ("450102101", "450103") for more in VARIANTS[kind]]
    store(kind, district="450202"), store(kind, status="draft"), store(kind, period="2023")
    own = records[: len(VARIANTS[kind])]
    smallest = {name: min(filter(None, (getattr(record, name) for record in records))) for name in INPUTS[kind]}
    rules = [
        *(scaling(name, 0.95, kind) for name in INPUTS[kind]),
        *(capping(name, 0.9 * value, kind, region=regions.own) for name, value in smallest.items()),
        *(adding(measure, kind) for measure in reversed(SURVEYS[kind].entries()["controls"].options)),
        Rule(kind=kind, action="set_efficiency", efficiency_tsp=97, efficiency_pm25=93, region=regions.own),
        Rule(kind=kind, action="set_efficiency", efficiency_pm10=95),
    ]
    scenario, stored = plan(*rules), list(SURVEYS[kind].objects.values())
    run(scenario)
    assert list(SURVEYS[kind].objects.values()) == stored

    edits = [lambda rule=rule: really(rule, own if rule.region else records) for rule in rules]
    result, foreseen = assert_same_as_editing(scenario, edits)
    assert_now_stored(foreseen)
    acted = {rule.action for rule, row in zip(rules, result["rules"], strict=True) if any(row["avoided_t"])}
    assert acted == {"add_measure", "set_efficiency", "scale", "cap"}


def test_scaling_the_traffic_of_a_carriageway_scales_its_half(plan):
    store("road", carriageway="shared")
    (rule,) = run(plan(scaling("traffic_per_hour", 0.8, "road")))["rules"]
    assert rule["avoided_t"] == approx([0.2 * whole / 2 for whole in TONNES["road"]])


@pytest.mark.slow
def test_partial_compliance_equals_editing_that_share_of_like_sites(plan):
    sites = [store("stockpile") for _number in range(10)]
    rules = [
        adding("transfer_spray", "stockpile", compliance_pct=50),
        scaling("handled_t", 0.5, "stockpile", compliance_pct=80),
        adding("enclosure", "stockpile", compliance_pct=20),
        capping("peak_wind_ms", 8, "stockpile", compliance_pct=50),
        adding("watering", "stockpile"),
        adding("chemical", "stockpile", compliance_pct=0),
    ]
    edits = [lambda rule=rule: really(rule, sites[: round(10 * rule.compliance)]) for rule in rules]
    result, foreseen = assert_same_as_editing(plan(*rules), edits)
    assert [math.fsum(row[name] for row in foreseen) for name in COLUMNS[4:7]] == approx(total())
    assert remarks(result, 6) == "Its compliance is 0."


def test_overlapping_measures_and_costs_by_hand(plan):
    store("construction")
    store("construction", period="2024Q1", active_months=0)  # It emits nothing, so it costs nothing.
    fence = adding("fence_240", cost_yuan=1000)
    result = run(plan(fence, adding("paving_watering", compliance_pct=50, cost_yuan=2, cost_per="activity")))
    # The fence removes 15 % of PM10. Half the sites go on to 80 %.
    assert [row["avoided_t"][1] for row in result["rules"]] == approx([0.15 * SITE_PM10, 0.5 * 0.65 * SITE_PM10])
    assert [row["cost_yuan"] for row in result["rules"]] == approx([1000 * WORKED, 10_000 * WORKED])


def test_a_sites_periods_are_one_source_and_share_its_yearly_cost(plan, monkeypatch):
    monkeypatch.setattr(matching, "CHUNK_SIZE", 1)
    for quarter in "1234":
        store("stockpile", code="A", period=f"2024Q{quarter}")
    rules = (
        adding("watering", "stockpile", cost_yuan=365),
        adding("enclosure", "stockpile", cost_yuan=0.5, cost_per="activity"),
    )
    result = run(plan(*rules), target_pct=100)
    assert [row["cost_yuan"] for row in result["rules"]] == approx([365, 2_000_000])
    assert [(row["code"], row["rules"]) for row in result["sources"] + result["proposal"]["choices"]] == [
        ("A", [1, 2])
    ] * 2


@pytest.mark.slow
def test_inputs_that_are_not_typed_are_reached(plan, regions):
    weather.save(list(demo.weather(regions.city, (2024,), random.Random(1))), None)
    LocalFactor.objects.create(
        table="road.traffic", row="arterial", region=regions.city, first_year=2024, last_year=2024, values=[800]
    )
    line = {"start_lon": 0, "start_lat": 0, "end_lon": 1, "end_lat": 0}  # A degree of the equator.
    road = store("road", traffic_per_hour=None, length_km=None, wet_days=None, **line)
    soil, pile = store("soil", wind_ms=None), store("stockpile", moisture_pct=None, wind_ms=None)
    trucked = store("stockpile", method="handbook", handled_t=None, truck_trips=1000, truck_load_t=30, footprint_m2=9)
    dates = {"start_date": datetime.date(2024, 3, 1), "end_date": datetime.date(2024, 4, 29), "active_months": None}
    site = store("construction", started_area_m2=None, floor_area_m2=9000, plot_ratio=3, **dates)

    def typing(*changes):
        def edit():
            for record, values in changes:
                vars(record).update(values)
                saving.save([record], None, Door.SCRIPT)

        return edit

    pairs = [
        (scaling("traffic_per_hour", 0.5, "road"), typing((road, {"traffic_per_hour": 400}))),
        (scaling("length_km", 0.5, "road"), typing((road, {"length_km": 6378.137 * math.pi / 360}))),
        (capping("wet_days", 20, "road"), typing((road, {"wet_days": 20}))),
        (scaling("roughness", 0.5, "soil"), typing((soil, {"roughness": 0.25}))),
        (capping("wind_ms", 1, "soil"), typing((soil, {"wind_ms": 1}))),
        (capping("wind_ms", 1, "stockpile"), typing((pile, {"wind_ms": 1}))),
        (capping("moisture_pct", 1, "stockpile"), typing((pile, {"moisture_pct": 1}))),
        (scaling("handled_t", 0.5, "stockpile"), typing((pile, {"handled_t": 5e5}), (trucked, {"truck_trips": 500}))),
        (scaling("started_area_m2", 0.5), typing((site, {"started_area_m2": 1500}))),
        (scaling("active_months", 0.5), typing((site, {"active_months": 1}))),
    ]
    result, foreseen = assert_same_as_editing(plan(*(rule for rule, _edit in pairs)), [edit for _rule, edit in pairs])
    assert all(row["avoided_t"][1] for row in result["rules"])
    assert_now_stored(foreseen)


def test_what_a_rule_cannot_reach_is_reported(plan, regions):
    weather.save(list(demo.weather(regions.city, (2024,), random.Random(1))), None)
    store("stockpile", peak_wind_ms=None, code="DAILY"), store("soil", wind_ms=None, period="2024-spring")
    result = run(plan(capping("peak_wind_ms", 5, "stockpile"), scaling("wind_ms", 0.5, "soil")))
    assert "no single value" in remarks(result) and "would change how it is used" in remarks(result, 2)
    assert result["rules"][0]["remarks"][0]["examples"][0]["code"] == "DAILY"
    assert result["total"]["avoided_t"] == [0, 0, 0]


@pytest.mark.parametrize(
    ("rule", "remark", "share"),
    [
        (scaling("started_area_m2", 2), "raises emissions", -1),
        (adding("suppressant", size_from=1e6), "matches no counted record", 0),
        (adding("fence_240"), "meet it already", 0),
        (adding("fence_180"), "changes no tonne", 0),
        (scaling("active_months", 2), "impossible. The period has only 12 months", 0),
        (scaling("bare_fraction", 3, "soil"), "impossible. Must be at most 1", 0),
        (scaling("precipitation_mm", 0, "soil"), "leaves no result. The climate factor", 0),
        (scaling("working_hours", 0.5), "Not reached", 0),
    ],
)
def test_a_rule_that_does_no_good_says_why(plan, rule, remark, share):
    store("construction", controls=["fence_240"]), store("soil")
    result = run(plan(rule))
    assert remark in remarks(result)
    assert result["total"]["avoided_t"][1] == approx(share * 0.85 * SITE_PM10)


def test_filters_match_the_records_as_they_are(plan, regions):
    store("construction", code="A", district="450102101", controls=["fence_240"])
    store("construction", code="B", district="450103", started_area_m2=None, planned_area_m2=500, stage="backfill")
    filters = [
        {"region": regions.own},
        {"classes": {"stage": ["Backfill", "finishing"], "work_type": ["building"]}},
        {"size_from": 10_000},
        {"size_from": 500, "size_below": 10_000},
        {"has_measure": "fence_240"},
        {"lacks_measure": "fence_240"},
    ]
    result = run(plan(adding("fence_240"), *(scaling("started_area_m2", 0.5, **one) for one in filters)))
    assert {row["code"]: row["rules"] for row in result["sources"]} == {"A": [2, 4, 6], "B": [1, 3, 5, 7]}


def test_a_district_total_is_not_priced_as_one_site(plan):
    store("construction", code="C")
    store("construction", code="T", name="Yearbook", extent="district_total", started_area_m2=1_000_000)  # 100 sites.
    rules = adding("fence_240", cost_yuan=10), adding("paving_watering", cost_yuan=2, cost_per="activity")
    result = run(plan(*rules), target_t=5 * SITE_PM10)
    assert result["rules"][0]["avoided_t"][1] == approx(101 * 0.15 * SITE_PM10)
    assert [row["cost_yuan"] for row in result["rules"]] == [None, approx(2_020_000 * WORKED)]
    assert "cannot price a district total" in remarks(result)
    assert "whose cost is not known: 1." in notes(result)[-1 - len(result["caveats"])]
    costs = {row["name"]: row["cost_yuan"] for row in result["sources"]}
    assert (costs.pop("Yearbook (District total)"), *costs.values()) == (None, approx(20_010 * WORKED))
    # A fence on the total would reach the target, and not for 10 yuan.
    (choice,) = result["proposal"]["choices"]
    assert (choice["code"], choice["rules"], choice["cost_yuan"]) == ("T", [2], approx(2e6 * WORKED))
    assert "not considered for district totals" in verdict(result)
    assert run(plan(adding("fence_240", cost_yuan=0)))["total"]["cost_yuan"] == 0


def test_a_district_total_is_not_sized_as_one_site(plan):
    store("construction", extent="district_total", started_area_m2=1_000_000)
    rules = [
        adding("fence_240", size_from=5000),
        adding("fence_240", size_below=5000),
        capping("started_area_m2", 5000),
    ]
    result = run(plan(*rules, capping("active_months", 5)))
    assert [row["avoided_t"][1] for row in result["rules"]] == approx([0, 0, 0, 100 * SITE_PM10 / 2])
    assert all("does not give the size" in remarks(result, number) for number in (1, 2, 3))


def test_a_published_version_is_refused(plan, regions):
    store("construction")
    version = publish(Selection(2024, regions.city), None)
    with (
        open_inventory(Selection(2024, version=version), None) as frozen,
        pytest.raises(ValidationError, match="version"),
    ):
        next(emission_rows(frozen, plan()))


@pytest.mark.slow
def test_the_proposal_knows_which_measures_add_up(plan):
    site, pile = store("construction", code="C"), store("stockpile", code="P")
    rules = [
        adding("fence_240", cost_yuan=10),  # 15 % of 13.181 t
        adding("fabric_cover", cost_yuan=20),  # 27 %, with the fence too
        adding("paving_watering", cost_yuan=1000, compliance_pct=10),  # 80 %
        adding("enclosure", "stockpile", cost_yuan=30),  # 75 % of 0.56 t in handling
        adding("woven_cover", "stockpile", cost_yuan=40),  # 76 % of 0.498 t by wind
        adding("suppressant"),
    ]
    scenario = plan(*rules)

    def proposed(target_t):
        found = run(scenario, target_t=target_t)["proposal"]
        return {row["code"]: row["rules"] for row in found["choices"]}, found["cost_yuan"], found["reached"]

    assert proposed(1) == ({"C": [1]}, approx(10 * WORKED), True)
    assert proposed(4.3) == ({"C": [2], "P": [4, 5]}, approx(20 * WORKED + 70), True)
    assert proposed(5) == ({"C": [3]}, approx(1000 * WORKED), True)
    assert proposed(12) == ({"C": [3], "P": [4, 5]}, approx(1000 * WORKED + 70), False)

    proposal, before = run(scenario, target_t=4.3)["proposal"], total()
    really(rules[1], [site]), really(rules[3], [pile]), really(rules[4], [pile])
    assert proposal["avoided_t"] == approx([a - b for a, b in zip(before, total(), strict=True)])
    assert proposal["unpriced_rules"] == [6]


def test_no_proposal_without_costs_or_with_too_many_combinations(plan):
    store("construction")
    assert "No rule has a cost" in run(plan(adding("fence_240")), target_t=1)["proposal"]["refusal"]
    result = run(plan(*(scaling("active_months", 0.5, cost_yuan=1) for _number in range(9))), target_t=1)
    assert "more than 8" in result["proposal"]["refusal"]
    assert result["total"]["scenario_t"][1] == approx(SITE_PM10 / 512)


def sums(sources, picks):
    chosen = [options[pick] for options, pick in zip(sources, picks, strict=True) if pick != knapsack.NOTHING]
    return sum(option[0] for option in chosen), sum(option[1] for option in chosen)


@pytest.mark.parametrize("limits", [{}, {"MOST_STATES": 1}, {"MOST_WORK": 600}])
def test_the_knapsack_against_brute_force(limits, monkeypatch):
    for name, limit in limits.items():
        monkeypatch.setattr(knapsack, name, limit)
    chance, gaps = random.Random(7), 0
    for case in range(300):
        draw = chance.randint if case % 2 else chance.uniform  # Whole numbers make ties, and free options.
        sources = [[(draw(1, 9), draw(0, 9)) for _ in range(chance.randint(1, 3))] for _ in range(chance.randint(0, 6))]
        every = [sums(sources, picks) for picks in itertools.product(*(range(-1, len(one)) for one in sources))]
        choice = knapsack.cheapest(sources, target := draw(1, 30))
        (reached, cost), costs = sums(sources, choice.picks), [cost for done, cost in every if done >= target]
        assert choice.reached == bool(costs)
        if costs:
            assert reached >= target and cost - choice.gap - 1e-9 <= min(costs)
        else:
            assert reached == approx(max(every)[0])
        gaps += choice.gap > 0
    assert bool(gaps) == bool(limits)


@pytest.mark.slow
def test_a_large_knapsack_of_equal_prices_ends_with_a_small_gap():
    chance = random.Random(1)
    sources = [[(size, 7 * size), (2 * size, 30 * size)] for size in (chance.uniform(1, 9) for _ in range(5000))]
    choice = knapsack.cheapest(sources, 10_000)
    reached, cost = sums(sources, choice.picks)
    assert reached >= 10_000 - 1e-6 and cost - choice.gap <= 70_000 + 1e-5 and choice.gap < 1


def test_a_moved_and_halted_site_is_one_choice_and_pays_for_its_working_days(plan):
    site_id = store("construction", code="A", period="2024Q1", active_months=3).site_id
    later = {"site_id": site_id, "code": "B", "address": "1 Mill Lane", "district": "450103"}
    store("construction", period="2024-04", active_months=1, **later)
    store("construction", period="2024-05..2024-12", active_months=None, work_status="halted", **later)
    result = run(plan(scaling("started_area_m2", 0.5, cost_yuan=365)), target_t=0.1)
    (choice,) = result["proposal"]["choices"]
    assert (choice["label"], choice["cost_yuan"], choice["avoided_t"][1]) == (
        "1 Mill Lane",
        approx(120),
        approx(2.6362),
    )
    assert (result["rules"][0]["matched"], result["rules"][0]["changed"]) == (1, 1)
    assert [row["avoided_t"][1] for row in result["districts"]] == approx([1.97715, 0.65905])


def test_a_road_across_districts_pays_once_and_is_sized_whole(plan):
    store("road", code="R", district="450103", site_id=store("road", code="R").site_id)  # 2 km in each.
    (source,) = run(plan(scaling("traffic_per_hour", 0.5, "road", cost_yuan=1000, size_from=3)))["sources"]
    assert (source["cost_yuan"], source["avoided_t"][1]) == (approx(1000), approx(8.928))


def test_a_pile_entered_by_quarter_is_sized_by_its_year(plan):
    for quarter in range(1, 5):
        store("stockpile", code="P", period=f"2024Q{quarter}", handled_t=250_000)
    (source,) = run(plan(scaling("handled_t", 0.5, "stockpile", size_from=900_000)))["sources"]
    assert source["avoided_t"][1] == approx(0.28)
