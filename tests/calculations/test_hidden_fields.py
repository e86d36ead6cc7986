"""A field that the form hides has no say in the result, and is not printed as an answer."""

import pytest
from pytest import approx

from sources.activities import Activity
from sources.activities.classes import SECTORS
from sources.fields import Choice
from sources.surveys import SURVEYS
from tests.support.activities import activity, estimated, own_factor
from tests.support.examples import result_of, store, tonnes

REFINED = {"moisture_pct": 2, "silt_loading_g_m2": 1, "wind_ms": 2, "dusty_area_pct": 50, "vehicles_per_hour": 3}


def source_of(sector):
    """1,000 t of a process whose factors are 2 and 1 g/kg."""
    own_factor(sector=sector, process="Our own", ef_pm10=2, ef_pm25=1)
    return {"sector": sector, "process": "Our own", "amount": 1000}


def hidden_values(kind, choices):
    """A value other than the default for each field that the form hides under these choices."""
    hidden = [
        kind.entries()[name]
        for name, conditions in kind.used_when.items()
        if any(choices[choice] not in keys.split() for choice, keys in conditions.items())
    ]
    return {entry.name: list(entry.options)[-1] if isinstance(entry, Choice) else 7 for entry in hidden}


@pytest.mark.slow
def test_a_dust_collector_does_not_stop_a_mobile_sources_particles(web):
    web("investigator").post(
        "/activity/new/", {"district": "450102", "period": "2024", "collector": "bag", **source_of("mobile")}
    )
    record = Activity.objects.get()
    assert estimated(record) == approx({"pm10": 2, "pm25": 1})
    assert "The dust collector is not used" in web("investigator").get(record.get_absolute_url()).text


def test_a_kilns_collector_still_asks_for_its_efficiency(regions):
    assert estimated(activity(collector="bag", efficiency_pm10=90, **source_of("process"))) == approx({"pm10": 0.2})


@pytest.mark.parametrize("sector", SECTORS)
def test_no_hidden_field_changes_an_activitys_result(regions, sector):
    hidden = hidden_values(Activity, {"sector": sector, "unit": "t"})
    assert estimated(activity(**source_of(sector), **hidden)) == approx({"pm10": 2, "pm25": 1})


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("soil", {"land_use": "wasteland"}),
        ("road", {"surface": "paved"}),
        ("road", {"surface": "unpaved", "speed_kmh": 30, "silt_pct": 12, "moisture_pct": 0.5}),
        ("construction", {"method": "overall"}),
        ("construction", {"method": "refined", "working_hours": 100, **REFINED}),
        ("stockpile", {"method": "guideline"}),
        ("stockpile", {"method": "handbook", "footprint_m2": 1000}),
    ],
)
@pytest.mark.slow
def test_no_hidden_field_changes_a_surveys_result(regions, kind, given):
    plain, filled = store(kind, **given), store(kind, **given, **hidden_values(SURVEYS[kind], given))
    assert tonnes(result_of(filled)) == tonnes(result_of(plain)) != (None, None, None)


@pytest.mark.parametrize(
    ("given", "ticked", "unasked"),
    [
        ({"method": "guideline"}, "☑ Urban", "Open yard"),
        ({"method": "handbook"}, "☑ Open yard", "Urban"),
        ({"method": "guideline", "yard_type": "closed"}, "☑ Closed yard", "☑ Open yard"),
    ],
)
@pytest.mark.slow
def test_a_piles_pages_give_only_the_choices_that_were_asked(web, regions, given, ticked, unasked):
    url = store("stockpile", **given).get_absolute_url()
    printed = web("investigator").get(url + "print/").text
    assert ticked in printed and unasked not in printed
    assert f"<dd>{unasked}" not in web("investigator").get(url).text
