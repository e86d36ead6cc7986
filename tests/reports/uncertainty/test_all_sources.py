"""Monte Carlo over all sources, against closed forms."""

import math

import pytest
from pytest import approx

from calculations.uncertainty.models import LocalDistribution
from reports.downloads import jobs
from reports.downloads.models import Download
from reports.inventory import Selection
from reports.versions.publishing import publish
from sources.models import Region
from tests.support.activities import BOILER, activity
from tests.support.examples import rows_of, store


def give(quantity, shape, width, region="450100"):
    place = Region.objects.get(code=region)
    LocalDistribution.objects.create(quantity=quantity, region=place, shape=shape, width=width, assumed=True)


@pytest.fixture
def run(regions, command):
    def rows(*words, scope="all"):
        found = rows_of(command("uncertainty", "--year", 2024, "--scope", scope, "--draws", 20_000, *words))
        return {(row.get("kind") or row["district"], row["pollutant"]): row for row in found}

    return rows


def limits(row):
    return [float(row[end]) / float(row["estimate_t"]) for end in ("low_t", "high_t")]


@pytest.mark.slow
def test_factors_are_shared_sulphur_is_not_and_carbon_takes_two_draws(run):
    for _boiler in range(4):
        activity(**BOILER)
    give("factor.combustion.factors", "normal", 20)
    rows = run()
    assert limits(rows["combustion", "nox"]) == approx([0.8, 1.2], abs=0.006)
    assert limits(rows["combustion", "so2"]) == approx([0.9, 1.1], abs=0.004)
    LocalDistribution.objects.update(shape="lognormal", width=2)
    median, factor = math.exp(-((math.log(2) / 1.96) ** 2)), 2 ** math.sqrt(2)  # Of a product of two lognormals.
    assert limits(run()["combustion", "bc"]) == approx([median / factor, median * factor], rel=0.03)


def test_activity_is_each_records_own(run):
    for _boiler in range(4):
        activity(**BOILER)
    give("record.combustion.activity", "normal", 20)
    rows = run()
    assert limits(rows["all", "co"]) == approx([0.9, 1.1], abs=0.004) and rows["all", "co"]["distributions"] == "some"
    assert limits(rows["all", "co"]) == approx(limits(rows["all", "bc"]))


@pytest.mark.slow
def test_no_distribution_is_no_interval_and_dust_is_as_alone(run):
    store("road")
    activity(**BOILER)
    activity("450103", process="brick", amount=100_000)  # 13 t of PM10
    rows = run()
    assert [rows["all", "so2"][name] for name in ("low_t", "high_t", "distributions")] == ["", "", "none"]
    assert (rows["all", "nh3"]["estimate_t"], rows["all", "nh3"]["distributions"]) == ("", "not_estimated")
    assert run(scope="dust")["road", "pm10"].items() < rows["road", "pm10"].items()
    give("record.combustion.activity", "normal", 10)
    give("factor.combustion.factors", "lognormal", 2)
    rows = run()
    assert [rows[kind, "pm10"]["distributions"] for kind in ("all", "combustion", "process")] == [
        "some",
        "given",
        "none",
    ]
    assert float(rows["all", "pm10"]["fixed_t"]) == approx(13) and rows["process", "pm10"]["low_t"] == ""
    districts = run("--by", "district")
    assert [districts[code, "pm10"]["distributions"] for code in ("450102", "450103")] == ["given", "none"]
    version = publish(Selection(2024), None)
    activity(**BOILER)
    assert limits(run("--version", version.pk)["all", "nox"]) == approx(limits(rows["all", "nox"]))


@pytest.mark.slow
def test_a_manager_gives_a_distribution_and_reads_the_page(regions, web, settings):
    settings.LANGUAGE_CODE = "en"
    boiler, manager = activity(**BOILER), web("manager")
    activity(process="beer", amount=90_000)  # 36 t of VOCs
    assert "No distribution given" in manager.get("/uncertainty/distributions/?kind=activity").text
    given = {"region": "450100", "shape": "normal", "width": 10, "basis": "Ledgers"}
    path = "/uncertainty/distributions/record.combustion.activity/"
    assert [manager.post(path, given | {"shape": shape}).status_code for shape in ("fixed", "normal")] == [200, 302]
    assert 'name="scope" value="all"' in manager.get("/uncertainty/?scope=all").text
    url = manager.post("/uncertainty/", {"year": 2024, "scope": "all", "draws": 200}).url
    jobs.make(pk := Download.objects.get().pk)
    page = manager.get(f"{url}?pollutant=vocs").text
    assert "36.00 t have none at all" in page and f"/activity/{boiler.pk}/worksheet/" in page
    assert "NH3 is not estimated" in manager.get(f"{url}?pollutant=nh3").text
    assert manager.get(f"/uncertainty/{pk}.xlsx").getvalue().startswith(b"PK")
