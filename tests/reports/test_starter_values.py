"""Starter values and the size order, in every output that works a record out again."""

import pytest
from pytest import approx

from calculations.batch import Batch
from calculations.models import Emission, LocalDistribution
from calculations.starter import adoption
from calculations.uncertainty.distributions import quantities
from calculations.worksheet import Worksheet
from reports.inventory import Selection, open_inventory
from reports.scenarios.figures import Figures
from reports.uncertainty import analysis
from reports.uncertainty.wording import of
from reports.versions.causes import Pair
from reports.versions.publishing import publish
from sources.regions import RegionTree
from tests.support.documents import text_of, written
from tests.support.edits import change, store_local_factor
from tests.support.examples import result_of, store, tonnes

pytestmark = pytest.mark.slow
PAVED = {"controls": ["paving_watering"]}
RAISED = (2.6362, 2.6362, 0.8877)  # The efficiencies leave 4 % of 26.9 t, 20 % of 13.181 t and 33 % of 2.69 t.


@pytest.fixture
def adopted(regions):
    adoption.adopt(regions.city, 2024, None)


def hold_fixed(region, but=""):
    for key in quantities().keys() - {but}:
        LocalDistribution.objects.create(quantity=key, region=region, shape="fixed", width=0, assumed=True)


def limits(pollutant="tsp", **selection):
    with open_inventory(Selection(2024, **selection), None) as inventory:
        found = of(analysis.analyse(inventory, 20_000), "classes", pollutant)[0]
    return found["low_t"], found["high_t"]


def site_trace():
    with open_inventory(Selection(2024), None) as inventory:
        return next(inventory.record_traces("construction"))


def test_the_size_order_raises_tsp_shows_the_step_and_ends_the_warning(adopted):
    site = store("construction", **PAVED)
    assert tonnes(result_of(site)) == approx(RAISED) and result_of(site).warnings == ""
    filled = [line[1] for line in Worksheet(site).steps[-1].lines]
    assert filled == ["max(1.076, 2.6362, 0.8877)", "max(2.6362, 0.8877)", "0.8877"]
    assert "the size order is kept" in text_of(written(Selection(2024)))


def test_a_district_can_turn_the_size_order_off(regions, adopted):
    store_local_factor(regions.own, "construction.size_order", "all", [0])
    off, on = store("construction", **PAVED), store("construction", district="450103", **PAVED)
    assert (result_of(off).tsp_t, result_of(on).tsp_t) == approx((1.076, 2.6362))
    assert result_of(off).warnings == "size_order"


def test_each_process_of_a_pile_is_put_in_order(adopted):
    """An enclosure leaves 10 % of handling's 1.184 t of TSP, and 25 % of its 0.56 t of PM10."""
    assert result_of(store("stockpile", controls=["enclosure"])).tsp_t == approx(0.14 + 0.996)
    assert Emission.objects.get(subcategory="handling").tsp_factor == approx(0.14e-3)


def test_scenarios_keep_the_size_order_and_do_not_take_a_surface_for_a_footprint(adopted):
    assert Figures.of(Batch.of([store("construction", **PAVED)], RegionTree())).emitted[:, 0] == approx(RAISED)
    pile = store("stockpile", surface_m2=None, footprint_m2=500)
    assert Figures.of(Batch.of([pile], RegionTree())).value_of("footprint_m2") == approx([500])


def test_a_comparison_puts_the_size_order_down_to_the_factors(regions):
    site = store("construction", **PAVED)
    before = site_trace()
    adoption.adopt(regions.city, 2024, None)
    change(site, started_area_m2=20_000)
    causes = Pair(before, site_trace(), {"started_area_m2"}).causes()
    assert (causes["factors"][0], causes["activity"][0]) == approx((1.5 * 1.5602, (1.076 + 2.6362) / 2))


def test_every_draw_keeps_the_size_order(regions, adopted):
    store("construction", **PAVED)
    store("stockpile", handled_t=0, surface_m2=0)
    hold_fixed(regions.city, but="record.construction.started_area_m2")
    assert limits("tsp") == limits("pm10") == approx((0.9 * 2.6362, 1.1 * 2.6362), rel=0.01)


def test_the_range_is_the_interval_however_many_records_and_regions_share_the_value(regions):
    """Arterial traffic is 1,000 an hour, from 400 to 2,000."""
    for region in (regions.own, regions.other):
        adoption.adopt(region, 2024, None)
        for _road in range(10):
            store("road", district=region.code, traffic_per_hour=None)
    hold_fixed(regions.city, but="factor.road.traffic")
    assert limits() == approx((20 * 46.512 * 0.4, 20 * 46.512 * 2), rel=0.03)


def test_each_class_has_its_own_range(regions, adopted):
    """The arterial road has no length, and a branch road's traffic is 100 an hour, from 30 to 300."""
    store("road", traffic_per_hour=None, length_km=0)
    store("road", traffic_per_hour=None, road_type="branch")
    hold_fixed(regions.city, but="factor.road.traffic")
    assert limits() == approx((4.6512 * 0.3, 4.6512 * 3), rel=0.04)


def test_a_bureaus_own_distribution_replaces_the_range(regions, adopted):
    store("road", traffic_per_hour=None)
    hold_fixed(regions.city)
    assert limits() == approx((46.512, 46.512))


def test_a_published_version_keeps_its_tonnes_and_ranges_when_the_values_are_removed(regions, adopted):
    store("road", traffic_per_hour=None)
    hold_fixed(regions.city, but="factor.road.traffic")
    version = publish(Selection(2024), None, "")
    adoption.withdraw(regions.city, 2024, None)
    assert limits(version=version) == approx((46.512 * 0.4, 46.512 * 2), rel=0.03)
    assert "Starter value for" in text_of(written(Selection(2024, version=version)))
