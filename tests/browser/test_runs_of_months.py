"""A record for a run of months opens and saves on the field page."""

from playwright.sync_api import expect

from tests.support.browsing import fill_in
from tests.support.phone import logged_in_phone


def test_a_run_can_be_chosen_on_the_phone_and_outlives_a_reload(browser, installation):
    with logged_in_phone(browser, installation) as phone:
        phone.prepare()
        phone.open("[data-new=construction]")
        fill_in(phone.page, {"period_year": 2024, "period_part": "-01..07", "work_status": "halted", "name": "A"})
        phone.page.wait_for_url("**/?entry=*")
        phone.page.reload()
        expect(phone.page.locator("[name=period_part]")).to_have_value("-01..07")
        phone.press("[name=submit]")
        phone.shows("sent")
        (record,) = phone.records("construction")
        assert (record["period"], record["work_status"]) == ("2024-01..2024-07", "halted")
