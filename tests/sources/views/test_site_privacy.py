"""A district's user learns nothing of another district's sites, or of its part of a site that moved."""

import pytest
from django.urls import reverse

from calculations import recompute
from sources import saving
from sources.filings import Inspection
from sources.models import Alias
from sources.records import Door
from tests.support.site_pages import found, months, site_page, works

THEIRS = {"district": "450103", "name": "秘密", "code": "SECRET", "address": "密巷", "started_area_m2": 70_000}
TRACES = ("秘密", "SECRET", "密巷", "青秀", "450103", "9.23", "10.54")  # Their PM10, alone and with ours.


@pytest.fixture(params=["2024-01", "2024-12"], ids=["moved in", "moved out"])
def ours(regions, request):
    record = works("2024-06", name="我们的", code="OURS")
    works(request.param, record, **THEIRS)
    saving.save([Inspection(district=regions.other, code="SECRET", month=request.param)], None, Door.SCRIPT)
    recompute.run()
    return record


@pytest.mark.slow
def test_a_moved_site_shows_only_the_users_own_part(ours, web):
    client, site = web("investigator"), ours.site_id
    paths = [f"/sites/{site}/", "/construction/", "/sites/?q=OURS", "/api/v1/sites/", f"/api/v1/sites/{site}/"]
    for path in [*paths, ours.get_absolute_url()]:
        page = client.get(path).text
        assert "我们的" in page
        assert [trace for trace in TRACES if trace in page] == []
    assert months(site_page(client, ours))["2024"] == "2.69 1.32 0.269"
    assert months(site_page(web("reviewer"), ours))["2024"] == "21.52 10.54 2.15"


@pytest.mark.slow
def test_the_other_districts_words_find_nothing(ours, web):
    client = web("investigator")
    for word in ("秘密", "secret", "密巷"):
        assert (found(client, word), len(found(web("reviewer"), word))) == ([], 1)
        assert list(client.get("/construction/", {"q": word}).context["page"]) == []
        for route in ("sites", "construction"):
            assert client.get(f"/api/v1/{route}/", {"q": word}).json()["results"] == []


def test_a_site_whose_only_record_was_moved_away_is_gone(regions, web):
    record, client = works("2024", name="我们的"), web("investigator")
    record.district = regions.other
    saving.save([record], None, Door.SCRIPT)
    assert (found(client, "我们的"), client.get("/api/v1/sites/").json()["results"]) == ([], [])
    assert [client.get(f"{root}/sites/{record.site_id}/").status_code for root in ("", "/api/v1")] == [404, 404]


def test_a_reviewer_cannot_forget_another_districts_name(ours, regions, users, web):
    users.reviewer.regions.set([regions.own])
    theirs = Alias.objects.get(name="秘密")
    assert web("reviewer").post(reverse("site-forget", args=[ours.site_id, theirs.pk])).status_code == 404
