from playwright.sync_api import expect
from pytest import approx

from tests.support.browsing import PHONE, fits, log_in, serious
from tests.support.examples import rows_of
from tests.support.ledger_files import FENCED, by_month, ledger, monthly_tsp

HEADINGS = ("施工许可证号", "项目名称", "所属区县", "started_area_m2", "开工日期", "工程状态", "防尘措施")
LEDGERS = {
    1: [
        ("办理中", "江南花园（一期）", "兴宁区", 10_000, "2023-03-01", "在建", ""),
        ("P-2", "江南花园（二期）", "兴宁区", 20_000, "2023-03-01", "在建", "fence_240"),
        ("P-3", "东站枢纽", "兴宁区", 40_000, "2023-03-01", "在建", ""),
        ("", "青山 学校", "青秀区", 80_000, "2023-03-01", "在建", ""),
    ],
    4: [
        ("P-1", "江南花园（一期）", "兴宁区", 10_000, "2023-03-01", "在建", ""),
        ("P-2", "江南花园(二期)", "兴宁区", 20_000, "2023-03-01", "停工", "fence_240"),
        ("P-3", "东站枢纽", "青秀区", 40_000, "2023-03-01", "在建", ""),
        ("", "青山学校", "青秀区", 80_000, "2023-03-01", "在建", ""),
    ],
    10: [
        ("p-1", "江南花园一期", "兴宁区", 10_000, "2023-03-01", "完工", ""),
        ("P-2", "江南花园(二期)", "兴宁区", 20_000, "2023-03-01", "在建", ""),
        ("P-3", "东站枢纽", "青秀区", 40_000, "2023-03-01", "在建", ""),
    ],
    7: [
        ("P-1", "江南花园（一期）", "兴宁区", 10_000, "2023-03-01", "在建", ""),
        ("P-2", "江南花园(二期)", "兴宁区", 20_000, "2023-03-01", "在建", "fence_240"),
        ("P-3", "东站枢纽", "青秀区", 40_000, "2023-03-01", "停工", ""),
        ("", "青山学校", "青秀区", 80_000, "2023-03-01", "在建", ""),
    ],
}
# The hectares that emit in each quarter. October's ledger lacks the school, which is closed.
QUARTERS = (1 + 2 * FENCED + 4 + 8, 1 + 4 + 8, 1 + 2 * FENCED + 8, 2 + 4)


def test_four_ledgers_give_each_month_its_tonnes_and_no_site_twice(browser, installation):
    installation.set_up()
    password = installation.run("add_user", "clerk", "--role", "investigator", "--region", "450100").strip()
    installation.serve()
    page = log_in(browser, installation, "clerk", password, PHONE)
    for month, rows in LEDGERS.items():
        rows = [dict(zip(HEADINGS, row, strict=True)) for row in rows]
        page.goto("/imports/?kind=construction")
        path = ledger(installation.folder, *rows, name=f"2024年{month}月台账.csv")
        page.get_by_label("文件", exact=True).set_input_files(path)
        page.get_by_role("button", name="上传并检查").click()
        page.get_by_role("button", name=f"2024-{month:02}").click()
        if month == 10:
            expect(page.locator("[data-group=missing]")).to_contain_text("青山学校")
            assert (fits(page), serious(page)) == (True, [])
            page.locator("[name=close_missing]").check()
            page.get_by_role("button", name="重新检查").click()
        page.get_by_role("button", name="确认导入").dblclick()
        expect(page.get_by_role("heading", name="导入结果")).to_be_visible()
    assert monthly_tsp(installation.run) == approx(by_month(*(share for share in QUARTERS for _month in range(3))))
    sites = rows_of(installation.run("report", "--year", "2024", "--by", "site"))
    assert len({row["code"] for row in sites}) == 4
    assert page.faults == []
