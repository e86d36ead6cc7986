"""Stored weather that is implausible is a finding on the records whose results rest on it."""

import pytest

from reports.checks.search import find
from reports.inventory import Selection
from tests.support.examples import store
from tests.support.weather import store_weather


@pytest.mark.slow
def test_only_the_records_that_take_an_implausible_wind_are_named(regions):
    store_weather(regions.city, wind_ms=12.6)
    store_weather(regions.other, wind_ms=2.5)
    store("soil", code="city", period="2023", wind_ms=None)
    store("soil", code="typed", period="2023")
    store("soil", code="nearer", period="2023", wind_ms=None, district="450103")
    (found,) = [one for one in find(Selection(2023), None) if one.rule == "implausible_weather"]
    assert found.record.code == "city"
    assert "The mean wind is 12.6 m/s over 365 days." in found.message
