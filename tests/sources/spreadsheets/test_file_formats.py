"""Bytes to grids of cells, in every format that is accepted, and the refusal of the rest."""

import gzip
import io
import random
from contextlib import suppress
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt
from django.core.exceptions import ValidationError
from django.utils import translation

from sources import limits
from sources.spreadsheets.files import Percent, Unreadable, read_sheets
from tests.support import file_makers as make

TABLE = [["名称", "区县", "面积"], ["一号工地", "青秀区", "1200.5"], ["二号工地", "兴宁区", "80"]]
WRITERS = [make.xlsx, make.xls, make.ods, make.excel_xml, make.html, make.csv]
REF = Unreadable("#REF!", "error")


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


def only(content):
    (sheet,) = read_sheets(content.encode() if isinstance(content, str) else content)
    return sheet


def refusal(content):
    with pytest.raises(ValidationError) as raised:
        only(content)
    (message,) = raised.value.messages
    return message


def typed(row):
    return [(type(cell), cell) for cell in row]


@pytest.mark.parametrize("write", WRITERS)
def test_every_format_gives_the_same_grid_packed_or_not(write):
    content = write(TABLE)
    for packed in content, gzip.compress(content), make.zipped({"台账.xls": content}):
        assert only(packed).rows == TABLE


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gb18030", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", "   "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_under_a_title(encoding, delimiter, end):
    rows = [["工地台账"], [], *TABLE]
    sheet = only(make.csv(rows, delimiter, end, encoding))
    assert (sheet.name, sheet.rows, sheet.delimiter) == ("", rows, delimiter[0])


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("台账, 2024\n单位, 住建局\nname;area\na;1,5\nb;2,5\nc;3,5", ["c", "3,5"]),
        ("name,measures\na,x;y\nb,x;z", ["b", "x;z"]),
        ("name,when\na b,2024-03-05 10:00", ["a b", "2024-03-05 10:00"]),
        ("name\t,code\t\na\t,007\t", ["a\t", "007\t"]),
        ("name\nEast Road\nWest Road", ["West Road"]),
        ("  58562  2016  1\n  58562  2016 12 \n", ["58562", "2016", "12"]),
        ('name,size\n"Sun" Park,5" pipe', ["Sun Park", '5" pipe']),
        ('a,b,c,d,e\n="007","=""008""",\'=1+1,#REF!,\'x', ["007", "008", "=1+1", REF, "'x"]),
        ("a,b\n1,2" + "," * 16000 + "\n,,\n\x1a", ["1", "2"]),
    ],
    ids=range(9),
)
def test_text_cells(text, last):
    assert only(text).rows[-1] == last


def test_rows_are_numbered_as_excel_shows_them():
    assert only('sep=;\na,b;c\n"x\r\ny";1\n\nz;2').rows == [["a,b", "c"], ["x\r\ny", "1"], [], ["z", "2"]]


@pytest.mark.parametrize("rest", ["", "\n", "\nc,3\n", '\n"c",3\nd,4\n', "\nc,3" * 50_000], ids=range(5))
def test_an_unclosed_quote_is_refused_with_its_line(rest):
    assert "opened on line 4 is not closed" in refusal('name,n\n"a\na",1\n"b,2' + rest)


def test_encodings_that_pass_for_each_other():
    assert only("name,n\n平原,1".encode("gbk")).rows[1] == ["平原", "1"]
    assert only("name,m²\nCafé,1").rows == [["name", "m²"], ["Café", "1"]]
    assert "Line 3 is damaged" in refusal("名称,区县\n工地,青秀\n工地,青秀".encode()[:-1])


def test_xlsx_cells():
    plain = ["007", 1.5, True, date(2024, 3, 5), datetime(2024, 3, 5, 8, 30), time(8, 30)]
    special = [0.74, 0.5, 74, "#REF!", timedelta(hours=36), '=IF(A1<2,"a",3)']
    rows = only(make.xlsx([[], plain, special], {"A3": "0%", "B3": "0.0%", "C3": '0"%"'})).rows
    assert typed(rows[1]) == typed(plain)
    formula = Unreadable('=IF(A1<2,"a",3)', "formula")
    assert typed(rows[2]) == typed([Percent(0.74), Percent(0.5), 74.0, REF, "36:00:00", formula])


def test_xlsx_placeholders_chinese_dates_and_layout():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"date_1904": True}) as book:
        sheet = book.add_worksheet("台账")
        sheet.merge_range("A1:XFD1", "标题")
        sheet.write_formula("A2", "=1+1")
        sheet.write_formula("B2", "=1+1", None, 2)
        sheet.write_datetime("C2", date(2024, 3, 5), book.add_format({"num_format": 31}))
        sheet.set_row(1, options={"hidden": True})
        book.add_worksheet("旧").hide()
        book.add_chartsheet().set_chart(chart := book.add_chart({"type": "bar"}))
        chart.add_series({"values": "=台账!$B$2:$B$2"})
    first, second = read_sheets(stream.getvalue())
    assert first.rows[1] == [Unreadable("=1+1", "formula"), 2, date(2024, 3, 5)]
    assert (first.name, first.merged, first.hidden_rows, first.date_system_1904) == ("台账", [(0, 0, 0, 2)], {1}, True)
    assert (first.hidden, second.hidden, second.rows) == (False, True, [])


def test_xlsx_formulas_that_excel_calculated():
    cells = (
        '<c r="A1"><f>1-1</f><v>0</v></c><c r="B1" t="str"><f>""</f><v></v></c>'
        '<c r="C1" t="e"><f t="shared" si="0"/><v>#REF!</v></c><c r="D1" t="e"><f>X()</f><v>#SPILL!</v></c>'
    )
    content = make.xlsx_of_xml(f'<row r="1">{cells}</row>')
    content = make.edited(content, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert only(content).rows == [[0, "", REF, Unreadable("#SPILL!", "error")]]


@pytest.mark.slow
def test_xlsx_with_prefixes_and_no_references():
    row = "<x:row><x:c/><x:c s='1'><x:v>0.5</x:v></x:c><x:c t='e'><x:v>#REF!</x:v></x:c></x:row>"
    rows = only(make.xlsx_of_xml(row * 9000, "x")).rows  # Long enough to be scanned in several pieces.
    assert list(map(typed, rows)) == [typed(["", Percent(0.5), REF])] * 9000


def test_xls_cells_and_layout():
    book = xlwt.Workbook()
    sheet = book.add_sheet("台账")
    sheet.write_merge(0, 0, 0, 2, "标题")
    sheet.write(1, 0, 0.74, xlwt.easyxf(num_format_str="0%"))
    sheet.write(1, 1, date(2024, 3, 5), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    sheet.write(1, 2, True)
    sheet.row(1).set_cell_error(3, "#REF!")
    sheet.row(1).hidden = True
    book.add_sheet("旧").visibility = 1
    first, second = read_sheets(make.saved(book))
    assert typed(first.rows[1]) == typed([Percent(0.74), date(2024, 3, 5), True, REF])
    assert (first.merged, first.hidden_rows, first.hidden, second.hidden) == ([(0, 0, 0, 2)], {1}, False, True)


def test_ods_cells_and_layout():
    title = (
        '<table:table-cell table:number-columns-spanned="2" office:value-type="string"><office:annotation>'
        '<text:p>note</text:p></office:annotation><text:p>a<text:s text:c="2"/>b</text:p><text:p>c</text:p>'
        "</table:table-cell><table:covered-table-cell/>"
    )
    cells = (
        '<table:table-cell office:value-type="percentage" office:value="0.74"/>'
        '<table:table-cell office:value-type="date" office:date-value="2024-03-05"/>'
        '<table:table-cell office:value-type="time" office:time-value="PT08H30M00S"/>'
        '<table:table-cell table:formula="of:=1+1"/>'
        '<table:table-cell table:formula="of:=X" office:value-type="string" calcext:value-type="error">'
        "<text:p>Err:502</text:p></table:table-cell>"
    )
    padding = make.ods_row(make.ods_cell(repeated=16384), 1_048_000)
    sheet = only(make.ods_of_xml(make.ods_row(title) + make.ods_row(cells, 2) + padding))
    row = [Percent(0.74), date(2024, 3, 5), time(8, 30), Unreadable("=1+1", "formula"), Unreadable("Err:502", "error")]
    assert list(map(typed, sheet.rows)) == [typed(["a  b\nc"]), typed(row), typed(row)]
    assert (sheet.name, sheet.merged) == ("台账", [(0, 0, 0, 1)])


def test_excel_xml_cells_and_layout():
    sheet = only(
        make.excel_xml_of(
            '<Row><Cell ss:MergeAcross="1" ss:MergeDown="1"><Data ss:Type="String">区县</Data></Cell>'
            '<Cell ss:StyleID="p"><Data ss:Type="Number">0.74</Data></Cell></Row>'
            '<Row ss:Index="3" ss:Hidden="1"><Cell ss:Index="2"><Data ss:Type="DateTime">2024-03-05T00:00:00.000</Data>'
            '</Cell><Cell><Data ss:Type="Error">#REF!</Data></Cell><Cell ss:Formula="=RC[-1]"/></Row>'
        )
    )
    assert typed(sheet.rows[0]) == typed(["区县", "", Percent(0.74)])
    assert sheet.rows[1:] == [[], ["", date(2024, 3, 5), REF, Unreadable("=RC[-1]", "formula")]]
    assert (sheet.merged, sheet.hidden_rows) == ([(0, 0, 1, 1)], {2})


def test_html_spans_and_exact_numbers():
    sheet = only(
        "<html><style>td {}</style><TABLE><tr><th rowspan=2>区县<th colspan='2'>面积<br>(m&sup2;)</tr>"
        '<tr><td>&nbsp;<td x:num="1200.456">1,200</tr><tr><td> A &amp;\n <b>B</b><td>#REF!</TABLE>'
    )
    assert sheet.rows == [["区县", "面积\n(m²)"], ["", "", 1200.456], ["A & B", REF]]
    assert sheet.merged == [(0, 0, 1, 0), (0, 1, 0, 2)]


def test_a_zip_gives_its_tables_and_passes_over_clutter():
    clutter = {
        "__MACOSX/._a.csv": b"x",
        "README.txt": b"Hello",
        "数据说明.txt": b"x",
        "scan.pdf": b"%PDF-1.4",
        "d/": b"",
    }
    content = make.zipped({"XXXX.csv": make.csv(TABLE), "d/b.xlsx": make.xlsx(TABLE), **clutter})
    sheets = read_sheets(content.replace(b"XXXX", "南宁".encode("gbk")))
    assert [(sheet.name, sheet.rows) for sheet in sheets] == [("南宁.csv", TABLE), ("d/b.xlsx", TABLE)]


def test_a_bad_member_is_named():
    assert refusal(make.zipped({"a.csv": "a,b", "b.csv": 'a,"b'})).startswith("In “b.csv”: A quotation mark")


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    ("limit", "size", "word"), [("ROWS", 3, "rows"), ("COLUMNS", 3, "columns"), ("CELLS", 9, "cells")]
)
def test_limits_are_exact(monkeypatch, write, limit, size, word):
    monkeypatch.setattr(limits, limit, size)
    assert only(write(TABLE)).rows == TABLE
    monkeypatch.setattr(limits, limit, size - 1)
    assert f"more than {size - 1} {word}" in refusal(write(TABLE))


def test_limits_on_bytes_and_across_members(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 17)
    assert "17 cells" in refusal(make.zipped({"a.csv": make.csv(TABLE), "b.csv": make.csv(TABLE)}))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    large = b"a" * (2**20 + 1)
    assert "unpacks to more than 1 MB" in refusal(make.zipped({"a.csv": large}))
    assert "unpacks to more than 1 MB" in refusal(gzip.compress(large))
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    assert "larger than 1 MB" in refusal(large)


def test_far_cells_are_refused_before_calamine_makes_room(monkeypatch):
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    assert "500 columns" in refusal(make.xlsx(TABLE, XFD1048576=1))
    assert "60,000,000 cells" in refusal(make.xlsx(TABLE, SF1048576=1))
    assert "rows" in refusal(make.xlsx_of_xml('<row><c t="n" r="A99999999"><v>1</v></c></row>'))
    assert "rows" in refusal(make.ods_of_xml(make.ods_row(make.ods_cell("x"), 10**9)))
    assert "columns" in refusal(make.ods_of_xml(make.ods_row(make.ods_cell("x", 10**9))))


def test_a_far_cell_that_is_only_formatted_is_no_obstacle():
    assert only(make.xlsx(TABLE, {"XFD1048576": "0%"})).rows == TABLE


REFUSED = {
    "nothing": (b"", "empty"),
    "commas": (b"\xef\xbb\xbf,,\r\n\r\n", "empty"),
    "blank workbook": (make.saved(openpyxl.Workbook()), "empty"),
    "pdf": (b"%PDF-1.7\n", "PDF"),
    "png": (b"\x89PNG\r\n\x1a\n", "image"),
    "docx": (make.zipped({"word/document.xml": "<a/>"}), "text document"),
    "json": (b'{"type": "FeatureCollection"}', "JSON"),
    "rar": (b"Rar!\x1a\x07\x00", "Unpack it"),
    "7z": (b"7z\xbc\xaf\x27\x1c", "Unpack it"),
    "junk": (random.Random(1).randbytes(5000), "not a spreadsheet"),
    "page": (b"<html><p>Please log in</p></html>", "web page"),
    "no table": (make.zipped({"a.pdf": b"%PDF-1.7"}), "holds no table"),
    "shapefile": (make.zipped({"a.shp": b"", "a.prj": b"GEOGCS"}), "Shapefile"),
    "locked ods": (make.zipped({"content.xml": "", "META-INF/manifest.xml": "<encryption-data/>"}), "password"),
    "locked xlsx": (
        make.xls(TABLE).replace(
            "Workbook".encode("utf-16-le").ljust(64, b"\0") + b"\x12",
            "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22",
        ),
        "password",
    ),
    "entities": (make.ods_of_xml(make.ods_row(make.ods_cell("&a;")), '<!DOCTYPE d [<!ENTITY a "b">]>'), "damaged"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_other_files_are_refused_with_the_cause(name):
    content, cause = REFUSED[name]
    assert cause in refusal(content)


@pytest.mark.parametrize("write", [*WRITERS[:-1], lambda rows: gzip.compress(make.csv(rows))])
def test_a_file_cut_short_never_loses_rows_in_silence(write):
    content = write(TABLE * 30)
    for size in range(10, len(content), len(content) // 40):
        with suppress(ValidationError):
            assert only(content[:size]).rows == TABLE * 30
    assert "cut short" in refusal(content[: len(content) // 2])


def test_a_panic_in_calamine_is_a_refusal(monkeypatch):
    class PanicException(BaseException):
        pass

    class Panicking:
        def from_filelike(self, stream):
            raise PanicException

    monkeypatch.setattr("python_calamine.CalamineWorkbook", Panicking())
    assert "damaged" in refusal(make.xlsx(TABLE))
