"""The reviewer's comment is in sight where the correction is made."""

import pytest
from playwright.sync_api import expect

from tests.support.browsing import PHONE, log_in
from tests.support.examples import store, values


@pytest.mark.slow
def test_the_form_shows_the_comment_until_the_record_is_submitted_again(web, api):
    road, client = store("road", code="A"), web("investigator")
    api("reviewer").patch(f"/api/v1/road/{road.pk}/", {"status": "returned", "comment": "Measure the silt"})
    path = f"/road/{road.pk}/edit/"
    assert "Measure the silt" in client.get(path).text
    assert "Measure the silt" in client.post(path, values("road", code="A", length_km="long")).text
    client.post(path, values("road", code="A", draft=""))
    assert "Measure the silt" in client.get(path).text
    assert "Measure the silt" in client.get("/field/sites/").text
    client.post(path, values("road", code="A"))
    assert "Measure the silt" not in client.get(path).text


def test_the_field_page_finds_a_pile_by_plant_shows_its_comment_and_is_named_in_the_history(browser, installation):
    installation.set_up()
    token = installation.run("add_user", "lan", "--role", "reviewer", "--region", "450102", "--token").strip()
    password = installation.run("add_user", "wei", "--role", "investigator", "--region", "450102").strip()
    installation.serve()
    returned = values("stockpile", name="一号堆", plant="华润水泥", status="returned", comment="含水率请复核")
    installation.api(token, "POST", "stockpile/", returned)
    phone = log_in(browser, installation, "wei", password, PHONE)
    phone.goto("/field/")
    phone.locator("#site-search").fill("华润")
    phone.locator("#sites a").first.click()
    assert phone.wait_for_selector("#returned").inner_text() == "已退回: 含水率请复核"
    phone.locator("[name=moisture_pct]").fill("3")
    phone.locator("[name=submit]").click()
    phone.wait_for_selector("#entries > [data-state=sent]")
    phone.goto("/stockpile/1/history/")
    expect(phone.locator(".event").first).to_contain_text("外业调查")
