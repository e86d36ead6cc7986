"""What a published version shows after regions and supporting data have changed."""

import io

import docx
import pytest
from pytest import approx

from calculations import recompute
from calculations.uncertainty.models import LocalDistribution
from reports import tasks
from reports.versions import models
from sources import saving
from sources.models import User
from sources.records import Door
from sources.surveys import SURVEYS
from tests.support.activities import BOILER, activity
from tests.support.examples import store


@pytest.fixture
def published(regions, users, command):
    """A version of the city: 13.181 t of PM10 in a district, and 8.928 t each in its township and in the zone."""
    store("construction")
    activity(**BOILER)
    store("road", district=regions.township.code)
    store("road", district=regions.zone.code, code="IN-ZONE")
    users.neighbour = User.objects.create_user("neighbour", role="manager")
    users.neighbour.regions.set([regions.other])
    return command("publish", "--year", 2024, "--region", regions.city.code).strip()


def pm10(client, query):
    return client.get(f"/api/v1/inventory/?{query}").json()["total"]["pm10_t"]


def test_a_moved_township_stays_in_the_part_that_it_was_published_in(published, regions, web):
    regions.township.parent = regions.other
    regions.township.save()
    assert pm10(web("investigator"), f"version={published}") == approx(22.109)
    assert pm10(web("investigator"), f"version={published}&region={regions.township.code}") == approx(8.928)
    assert pm10(web("neighbour"), f"version={published}") == 0
    assert "PM10 22.11 t" in web("investigator").get("/versions/").text


@pytest.mark.slow
def test_a_deleted_zone_stays_in_the_version_and_in_a_comparison_of_versions(published, regions, web, command):
    saving.delete(list(SURVEYS["road"].objects.filter(code="IN-ZONE")), None, Door.SCRIPT)
    later = command("publish", "--year", 2024).strip()
    recompute.run()
    regions.zone.delete()
    assert pm10(web("manager"), f"version={published}") == approx(31.037)
    compared = web("manager").get(f"/api/v1/compare/?before=v{published}&after=v{later}&region=GXQ").json()
    assert (compared["before"]["pm10_t"], compared["after"]["pm10_t"]) == approx((8.928, 0))


@pytest.mark.slow
def test_a_districts_part_carries_the_districts_name(published, web):
    for path in ("/versions/", f"/inventory/?version={published}", "/compare/"):
        page = web("investigator").get(path).text
        assert f"兴宁区 2024 #{published}" in page and "南宁市 2024" not in page
    assert f"南宁市 2024 #{published}" in web("manager").get("/versions/").text


@pytest.mark.slow
def test_a_later_distribution_or_grade_leaves_the_word_report_alone(published, regions, web):
    client = web("manager")

    def report():
        asked = {"product": "docx", "version": published, "scope": "all"}
        pk = client.post("/api/v1/downloads/", asked, "application/json").json()["id"]
        tasks.make_downloads()
        body = docx.Document(io.BytesIO(client.get(f"/downloads/{pk}/").getvalue())).element.body
        return body.xpath("//w:t/text()")

    before = report()
    LocalDistribution.objects.create(
        quantity="record.road.length_km", region=regions.city, shape="lognormal", width=3, basis="A guess", assumed=True
    )
    client.post("/inventory/grades/dust/?year=2024", {"activity": "C", "activity_reason": "Second thoughts"})
    assert report() == before


@pytest.mark.slow
def test_the_checksum_covers_the_supporting_data(published, web):
    models.FrozenPart.objects.update(content=b"damaged")
    assert "NOT match" in web("manager").get(f"/versions/{published}/verify/", follow=True).text


@pytest.mark.slow
def test_the_form_shows_what_a_version_counts_and_says_that_another_year_is_not_shown(regions, web, command):
    store("road", status="approved")
    number = command("publish", "--year", 2024, "--approved-only").strip()
    reply = web("manager").get(f"/inventory/?version={number}&year=2023")
    assert " checked" in str(reply.context["form"]["approved_only"])
    assert '<a href="?year=2023">Show the current records of 2023' in reply.text
    assert "Show the current records" not in web("manager").get(f"/inventory/?version={number}").text


def test_the_comparisons_form_keeps_approved_only(web):
    assert 'name="approved_only"' in web("manager").get("/compare/?approved_only=on").text
