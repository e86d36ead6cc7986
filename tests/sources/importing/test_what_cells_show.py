"""A cell means what the sheet shows: struck out, a month, a scaled number, or a district's heading."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.support import file_makers as make
from tests.support.untidy_files import checked, read

pytestmark = pytest.mark.usefixtures("regions")

HEADER = ["名称", "开工面积(m²)", "施工月数"]
ROWS = [HEADER, ["甲", 100, 3], ["乙", 200, 4], ["丙", 300, 5]]
STRUCK = [(2, 0), (2, 1), (2, 2), (3, 2)]
ODS_STYLES = """<office:automatic-styles xmlns:s="urn:s" xmlns:n="urn:n">
<n:number-style s:name="N1"><n:number/><n:text>亩</n:text></n:number-style>
<n:number-style s:name="N2"><n:number n:display-factor="1000"><n:embedded-text n:position="1">.</n:embedded-text>
</n:number><n:text>万</n:text></n:number-style><n:date-style s:name="N3"><n:year/><n:month/></n:date-style>
<s:style s:name="mu" s:data-style-name="N1"/><s:style s:name="wan" s:data-style-name="N2"/>
<s:style s:name="month" s:data-style-name="N3"/>
<s:style s:name="struck"><s:text-properties s:text-line-through-style="solid"/></s:style></office:automatic-styles>"""


def ledger(content, answers=None):
    return checked("construction", content, answers, district="450102", period="2024")


def styled_ods(rows, styles):
    def cell(value, style):
        kind = f'office:value-type="float" office:value="{value}"'
        if isinstance(value, str):
            kind = 'office:value-type="string"'
        elif isinstance(value, datetime.date):
            kind = f'office:value-type="date" office:date-value="{value}"'
        return f'<table:table-cell table:style-name="{style}" {kind}><text:p>{value}</text:p></table:table-cell>'

    cells = ["".join(cell(one, styles.get((r, c), "")) for c, one in enumerate(row)) for r, row in enumerate(rows)]
    content = make.ods_of_xml("".join(map(make.ods_row, cells)))
    return make.edited(
        content, "content.xml", lambda xml: xml.decode().replace("<office:body>", f"{ODS_STYLES}<office:body>")
    )


def styled_xls(rows, styles):
    book = xlwt.Workbook()
    sheet = book.add_sheet("台账")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            sheet.write(r, c, value, styles.get((r, c), xlwt.Style.default_style))
    return make.saved(book)


def struck_xlsx():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for row, column in STRUCK:
        book.active.cell(row + 1, column + 1).font = Font(strike=True)
    return make.saved(book)


@pytest.mark.parametrize(
    "content",
    [
        struck_xlsx(),
        styled_xls(ROWS, dict.fromkeys(STRUCK, xlwt.easyxf("font: struck_out on"))),
        styled_ods(ROWS, dict.fromkeys(STRUCK, "struck")),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_struck_out_rows_and_cells_are_asked_about(content):
    (fault,) = ledger(content).faults
    assert fault.question == "struck" and "3–4" in fault.cause
    assert read(ledger(content, {"struck": "skip"}), "name", "active_months") == [("甲", 3), ("丙", None)]
    assert read(ledger(content, {"struck": "keep"}), "active_months") == [3, 4, 5]


def test_a_struck_out_part_of_a_cell_is_left_out():
    corrected = CellRichText(TextBlock(InlineFont(strike=True), "50"), "600")
    assert read(ledger(make.xlsx([HEADER, ["甲", corrected, 3]]), {"struck": "skip"}), "started_area_m2") == [600]


JUNE = [["名称", "竣工日期"], ["甲", datetime.date(2024, 6, 1)]]


@pytest.mark.parametrize(
    "content",
    [
        make.xlsx(JUNE, {"B2": 'yyyy"年"m"月"'}),
        make.xlsx(JUNE, {"B2": "mmm-yy"}),
        styled_xls(JUNE, {(1, 1): xlwt.easyxf(num_format_str="yyyy-mm")}),
        styled_ods(JUNE, {(1, 1): "month"}),
        make.xlsx([JUNE[0], ["甲", 2024.6]]),
    ],
    ids=["xlsx", "built in", "xls", "ods", "number"],
)
def test_a_date_that_shows_only_a_month_ends_with_that_month(content):
    assert ledger(content).faults[0].question == "months"
    assert read(ledger(content, {"months": "whole"}), "end_date") == [datetime.date(2024, 6, 30)]


def test_a_column_that_hides_real_days_keeps_them():
    content = make.xlsx([*JUNE, ["乙", datetime.date(2024, 6, 15)]], {"B2": "yyyy-mm", "B3": "yyyy-mm"})
    assert [day.day for day in read(ledger(content), "end_date")] == [1, 15]


def test_a_number_that_may_be_january_or_october_is_asked_about():
    content, key = make.xlsx([JUNE[0], ["甲", 2024.1]]), "month:end_date:2024.1"
    assert ledger(content, {"months": "whole"}).faults[0].question == key
    assert read(ledger(content, {"months": "whole", key: "october"}), "end_date") == [datetime.date(2024, 10, 31)]


@pytest.mark.parametrize("header", ["开工面积(m²)", "开工面积(万m²)"])
@pytest.mark.slow
def test_a_format_that_moves_the_point_gives_the_number_shown(header):
    rows = [["名称", header], ["甲", 15_000]]
    files = [make.xlsx(rows, {"B2": code}) for code in (r'0\.0,"万"', '0"."0000"万"')]
    files += [styled_ods(rows, {(1, 1): "wan"}), styled_xls(rows, {(1, 1): xlwt.easyxf(num_format_str='0!.0,"万"')})]
    assert [read(ledger(content), "started_area_m2") for content in files] == [[15_000]] * 4


def test_an_ods_format_may_stand_among_the_named_styles():
    content = zipfile.ZipFile(io.BytesIO(styled_ods([HEADER, ["甲", 15, 3]], {(1, 1): "mu"}))).read("content.xml")
    named = '<styles><number-style name="N9"><number/><text>公顷</text></number-style></styles>'
    parts = {"content.xml": content.replace(b'data-style-name="N1"', b'data-style-name="N9"'), "styles.xml": named}
    assert read(ledger(make.zipped(parts)), "started_area_m2") == [150_000]


def test_a_unit_in_an_ods_format_converts():
    assert read(ledger(styled_ods([HEADER, ["甲", 15, 3]], {(1, 1): "mu"})), "started_area_m2") == [10_000]


@pytest.mark.parametrize("cell", ["22.5 108.25 80.0 5.0", "22.5 108.25 0", '"108.25,22.5,80"'])
def test_a_point_with_a_height_is_read(cell):
    assert read(ledger(f"名称,坐标\n甲,{cell}"), "lon", "lat") == [(108.25, 22.5)]


def test_a_unit_of_the_wrong_kind_is_named():
    assert "“吨” is no unit of area" in ledger("名称,开工面积\n甲,300吨").faults[0].cause


@pytest.mark.parametrize("heading", ["{},,", ",{},", "一、{}（1个）,,"])
def test_a_districts_name_heads_the_rows_below_it(heading):
    text = f"序号,名称,开工面积\n{heading.format('兴宁区')}\n1,甲,100\n{heading.format('青秀区')}\n2,乙,200"
    run = checked("construction", text, period="2024")
    assert [(name, region.code) for name, region in read(run, "name", "district")] == [
        ("甲", "450102"),
        ("乙", "450103"),
    ]


def test_a_repeated_key_names_both_rows():
    (fault,) = ledger("编号,名称\nA,甲\nB,乙\nA,丙").faults
    assert "row 2 and row 4" in fault.cause


@pytest.mark.slow
def test_a_placeholder_for_a_permit_is_no_code(command, tmp_path):
    for name in "甲丙":
        (tmp_path / "a.csv").write_text(f"施工许可证号,名称,区县\n办理中,{name},450102", encoding="utf-8")
        assert "1 created" in command("import_data", "construction", tmp_path / "a.csv", "--year", "2024")


@pytest.mark.parametrize("name", ["老旧小区改造（3个）", "一、二期安置房"])
def test_a_row_with_an_area_is_a_site_though_named_like_a_heading(name):
    assert read(ledger(f"名称,开工面积,开工日期\n{name},500,2024-03-01\n乙,600,2024-03-01"), "name") == [name, "乙"]
