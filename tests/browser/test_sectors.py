from playwright.sync_api import expect

from tests.support.activities import BOILER_LIST
from tests.support.browsing import PHONE, fill_in, fits, log_in, serious
from tests.support.examples import csv_file, rows_of, values

REFERENCE = "单位：万吨\n部门,SO2,NOx,PM10\n工业,0.02,0.01,0.001\n交通,0.001,0.3,0.002\n"


def test_a_boiler_list_and_a_reference_give_dusts_share_and_ratios_and_sulphur_moves_only_so2(browser, installation):
    installation.set_up()
    installation.run("import_data", "road", csv_file(installation.folder / "roads.csv", values("road")))
    (road,) = rows_of(installation.run("report", "--year", "2024"))
    password = installation.run("add_user", "manager", "--role", "manager", "--region", "450100").strip()
    installation.serve()
    page = log_in(browser, installation, "manager", password)
    (path := installation.folder / "锅炉.csv").write_text(BOILER_LIST, encoding="gbk")

    page.goto("/activity/")
    page.get_by_role("main").get_by_role("link", name="导入").click()
    page.get_by_label("文件", exact=True).set_input_files(path)
    page.get_by_role("button", name="上传并检查").click()
    page.get_by_label("统计时段").fill("2024")
    page.get_by_role("button", name="重新检查").click()
    expect(page.locator("[data-count=created]")).to_have_text("2")
    page.get_by_role("button", name="确认导入").click()
    expect(page.get_by_role("heading", name="导入结果")).to_be_visible()

    page.goto("/inventory/")
    page.get_by_role("link", name="全部排放源").click()
    dust_t = float(road["pm10_t"])  # The boilers burn 30,000 t at 5.4 g/kg, of which 90 % is removed.
    expect(page.locator("[data-dust-share=pm10]")).to_have_text(f"{dust_t / (dust_t + 16.2):.1%}")
    page.set_viewport_size(PHONE)
    assert fits(page) and serious(page) == []

    (path := installation.folder / "参照.csv").write_text(REFERENCE, encoding="gbk")
    page.get_by_role("link", name="与其他清单对比").click()
    page.get_by_role("link", name="导入参照清单").click()
    page.get_by_label("文件", exact=True).set_input_files(path)
    fill_in(page, {"name": "五部门", "citation": "虚构", "region": "450100"})
    page.get_by_role("button", name="导入", exact=True).click()
    expect(page.get_by_label("工业燃煤层燃炉")).to_have_value("工业")
    assert fits(page) and serious(page) == []
    page.get_by_role("button", name="保存并对比").click()
    # The boilers' 102 t of SO2, 120 t of NOx and 16.2 t of PM10, against 200, 100 and 10. Processes have no record.
    ratios = page.locator("[data-class=工业] [data-ratio]")
    expect(ratios).to_have_text(["0.51*", "1.20*", "—", "1.62*", *["—"] * 5])
    expect(page.locator("[data-class=扬尘源]")).to_contain_text("未对应")
    assert fits(page) and serious(page) == []

    page.goto("/activity/")
    page.get_by_role("link", name="甲纸业").click()
    page.get_by_role("link", name="SO2").click()
    expect(page.locator("[data-year]")).to_have_text("34.00")
    assert fits(page) and serious(page) == []
    page.locator("#records").get_by_role("link", name="2024").click()
    others = ["40.00", "235.30", "5.40", "3.78", "0.756", "0.151", "1.80", "未估算"]
    expect(page.locator("[data-tonnes]")).to_have_text(["34.00", *others])
    page.get_by_role("link", name="编辑").click()
    fill_in(page, {"sulphur_pct": 2})
    page.locator("[name=submit]").click()
    expect(page.locator("[data-tonnes]")).to_have_text(["68.00", *others])
    page.goto("/references/")
    expect(ratios).to_have_text(["0.68*", "1.20*", "—", "1.62*", *["—"] * 5])
    assert page.faults == []
