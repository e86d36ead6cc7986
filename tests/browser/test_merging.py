from playwright.sync_api import expect

from tests.support.browsing import PHONE, fits, log_in, serious
from tests.support.examples import csv_file, rows_of, values


def test_a_duplicate_finding_leads_to_a_merge_that_can_be_taken_back(browser, installation, tmp_path):
    installation.set_up()
    rows = [values("construction", code=code, name="望江大厦") for code in ("GD-1", "GD-2")]
    installation.run("import_data", "construction", str(csv_file(tmp_path / "sites.csv", *rows)))
    password = installation.run("add_user", "reviewer", "--role", "reviewer", "--region", "450102").strip()
    installation.serve()
    page = log_in(browser, installation, "reviewer", password, PHONE)

    def tonnes_by_site():
        report = rows_of(installation.run("report", "--year", "2024", "--by", "site"))
        return {row["code"]: round(float(row["tsp_t"]), 6) for row in report}

    page.goto("/checks/?year=2024")
    page.get_by_role("link", name="比较并合并").click()
    expect(page.locator("#overlap .alert")).to_contain_text("望江大厦 (GD-2)")
    page.locator("#overlap").get_by_role("link", name="GD-1").click()
    expect(page.locator("#merge td.number").first).to_have_text("53.80→ 26.90")
    assert fits(page) and serious(page) == []
    page.get_by_role("button", name="合并", exact=True).dblclick()
    expect(page.locator("#merges")).to_contain_text("GD-2")
    assert tonnes_by_site() == {"GD-1": 26.9}

    page.locator("#merges summary").click()
    page.locator("#merges form button").click()
    expect(page.locator("#merges")).to_contain_text("已撤销")
    assert tonnes_by_site() == {"GD-1": 26.9, "GD-2": 26.9}
    assert page.faults == []
