"""The pages that merge sites, and what they keep from a reviewer of other regions."""

import pytest
from pytest import approx

from sources.review.merging import merge
from sources.review.models import Merge
from sources.review.splitting import mark_of
from tests.support.edits import change
from tests.support.merging import by_site, everything, works

SECRET = "机密"

pytestmark = pytest.mark.slow


def address(one, other, query=""):
    return f"/sites/{one.site_id}/merge/{other.site_id}/{query}"


def confirm(client, page):
    return client.post(page.wsgi_request.get_full_path(), {"seen": page.context["plan"].mark}, follow=True)


def test_a_finding_offers_the_merge_to_reviewers_only(web):
    one, other = works("A", name="甲"), works("B", name="甲")
    assert address(one, other) in web("reviewer").get("/checks/?year=2024").text
    assert address(one, other) not in web("investigator").get("/checks/?year=2024").text
    assert web("investigator").post(address(one, other)).status_code == 403


def test_the_page_shows_the_tonnes_before_and_after_by_year_and_month(web):
    one, other = works("A"), works("B", "2024-12")
    ((total, months),) = web("reviewer").get(address(one, other, "?holds=survivor")).context["years"]
    assert total.amounts[0] == approx((13 * 2.69, 12 * 2.69))
    assert [line.label for line in months if line.differs] == ["2024-12"]


def test_only_what_was_shown_is_merged_and_only_once(web):
    client = web("reviewer")
    one, other = works("A"), works("B")
    page = client.get(address(one, other, "?holds=survivor"))
    change(other, started_area_m2=1)
    page = confirm(client, page)
    assert page.context["refusal"] and not Merge.objects.exists()
    assert confirm(client, page).status_code == confirm(client, page).status_code == 200
    assert (by_site(), Merge.objects.count()) == ([["A 2024"]], 1)


def test_the_search_offers_other_sites_of_the_kind_in_the_reviewers_regions(web):
    one = works("A", name="望江")
    works("B", name="望江大厦")
    works(SECRET, name="望江", district="450202")
    page = web("reviewer").get(f"/sites/{one.site_id}/merge/")
    assert [site.latest.code for site in page.context["others"]] == ["B"]


def test_another_regions_site_is_not_found(web):
    one, far = works("A"), works(SECRET, district="450202")
    for path in (address(one, far), address(far, one)):
        assert web("reviewer").get(path).status_code == web("reviewer").post(path).status_code == 404


def test_a_site_that_reaches_beyond_the_reviewers_regions_is_refused_without_a_word_of_the_rest(web):
    one, other = works("A", "2024Q1"), works("B", "2024Q2")
    works(SECRET, "2024Q1", name=SECRET, district="450202", site_id=other.site_id)
    before = everything()
    client = web("reviewer")
    replies = [send(address(one, other, "?holds=survivor"), follow=True) for send in (client.get, client.post)]
    replies.append(client.post(f"/sites/{other.site_id}/split/", {"seen": mark_of(other)}))
    assert not [word for reply in replies for word in (SECRET, "城中区") if word in reply.text]
    assert everything() == before


def test_a_merge_with_another_regions_site_is_neither_listed_nor_taken_back(web, users):
    one, far = works("A"), works(SECRET, name=SECRET, district="450202")
    made = merge(one.site_id, far.site_id, users.admin, "survivor")
    assert SECRET in web("admin").get(f"/sites/{one.site_id}/").text
    assert SECRET not in web("reviewer").get(f"/sites/{one.site_id}/").text
    assert web("reviewer").post(f"/sites/{one.site_id}/merges/{made.pk}/undo/").status_code == 404


def test_taking_a_merge_back_restores_nothing_outside_the_reviewers_regions(web, users):
    one, other = works("A", "2024Q1"), works("B", "2024Q2")
    works(SECRET, "2024Q1", district="450202", site_id=other.site_id)
    made = merge(one.site_id, other.site_id, users.admin, "survivor")
    reply = web("reviewer").post(f"/sites/{one.site_id}/merges/{made.pk}/undo/", follow=True)
    assert (by_site(), SECRET in reply.text) == ([["A 2024Q1", "B 2024Q2"]], False)


def test_a_record_is_split_off_on_the_page(web):
    one, wrong = works("A", "2024Q1"), works("A", "2024Q2")
    client = web("reviewer")
    assert client.post(f"/sites/{one.site_id}/split/", {"seen": mark_of(wrong), "code": "x" * 61}).context["refusal"]
    client.post(f"/sites/{one.site_id}/split/", {"seen": mark_of(wrong), "code": "N"})
    assert by_site() == [["A 2024Q1"], ["N 2024Q2"]]
