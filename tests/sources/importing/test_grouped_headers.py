"""Headers under a group's heading, columns that come in pairs, and words that only resemble a measure or class."""

import pytest

from tests.support.untidy_files import checked, read, workbook

pytestmark = pytest.mark.usefixtures("regions")


def ledger(kind, content, answers=None):
    return checked(kind, content, answers, district="450102", period="2024")


def sizes(folder, area, length):
    rows = [["项目名称", "建设规模", None], [None, area, length], ["甲", 900, None], ["乙", None, 1.2]]
    return workbook(folder / "sizes.xlsx", rows, merged=("A1:A2", "B1:C1"))


def test_a_header_under_a_group_keeps_its_own_meaning_and_unit(tmp_path):
    run = ledger("construction", sizes(tmp_path, "总建面\n（㎡）", "管线全长\n（km）"))
    assert read(run, "floor_area_m2", "length_m") == [(900, None), (None, 1200)]


def test_an_unknown_header_under_a_group_keeps_its_unit(tmp_path):
    answers = {"column:建设规模房建(m2)": "floor_area_m2", "column:建设规模线状(km)": "length_m"}
    run = ledger("construction", sizes(tmp_path, "房建（㎡）", "线状（km）"), answers)
    assert read(run, "floor_area_m2", "length_m") == [(900, None), (None, 1200)]


def test_a_length_in_an_unknown_unit_may_be_kilometres():
    run = ledger("construction", "名称,长度(千公尺)\n甲,3", {"column:长度(千公尺)": "length_m"})
    assert list(run.settling.questions[run.faults[0].question].options) == ["m", "km"]


def test_a_stations_number_beside_its_name_is_no_question():
    run = checked("weather", "区站号,站名,日期,降水量(mm)\n59431,南宁,2024-01-01,2.5", district="450100")
    assert read(run, "precipitation_mm") == [2.5]


def test_an_enclosed_conveyor_does_not_enclose_the_pile():
    run = ledger("stockpile", "名称,控制措施\n甲,皮带廊密闭\n乙,输送带全封闭\n丙,料棚封闭")
    assert read(run, "controls") == [[], [], ["enclosure"]]


def test_a_highway_of_the_fourth_grade_is_a_rural_road():
    assert read(ledger("road", "名称,技术等级\n甲,二级公路\n乙,四级公路"), "road_type") == ["highway", "rural"]


@pytest.mark.parametrize(
    ("kind", "header", "name"), [("stockpile", "单位详细名称", "plant"), ("construction", "单位工程名称", "name")]
)
def test_the_names_of_statistical_forms_are_read(kind, header, name):
    assert read(ledger(kind, f"编号,{header}\nA,甲"), name) == ["甲"]


def test_a_supervisors_status_is_the_status_of_the_works():
    run = ledger("construction", "名称,监督状态\n甲,中止施工\n乙,正常施工")
    assert "halted: 1" in " ".join(run.notes)
