"""Tables that have a column for each class, and columns of land classes. A hectare is 10,000 m²."""

import pytest
from pytest import approx

from sources.surveys import Soil
from tests.support import layer_makers as layers
from tests.support.untidy_files import checked, read, workbook

pytestmark = pytest.mark.usefixtures("regions")

SURVEY = """地类面积（单位：公顷）
行政区,合计,耕地,水田,水浇地,旱地,林地,裸土地
南宁市,130,30,10,5,15,98,2
兴宁区,62,10,4,0,6,50,2
青秀区,68,20,6,5,9,48,"""


def table(content, answers=None, kind="soil", **values):
    return checked(kind, content, answers, period="2024", **values)


def hectares(run):
    assert not run.faults
    return {name: area / 1e4 for name, area in zip(read(run, "name"), read(run, "area_m2"), strict=True)}


def asked(run):
    return [fault.question for fault in run.faults]


def test_each_filled_cell_is_a_total_and_sums_are_left_out():
    run = table(SURVEY)
    first = {"兴宁区 水田": 4, "兴宁区 旱地": 6, "兴宁区 裸土地": 2}
    assert hectares(run) == first | {"青秀区 水田": 6, "青秀区 水浇地": 5, "青秀区 旱地": 9}
    assert read(run, "farmland_type")[:3] == ["paddy", "dry", ""]
    assert set(read(run, "extent")) == {"district_total"}
    assert "Left out as no source of dust: 林地 98.00 ha." in run.notes
    assert not any("add up" in note for note in run.notes)


def test_parts_that_miss_their_sum_are_reported():
    notes = " ".join(table(SURVEY.replace("62,10,4", "62,10,3")).notes)
    assert "Row 4: “耕地” is 10.00 ha, but its parts add up to 9.00 ha" in notes
    assert "Row 3: “水田” is 10.00 ha, but its parts add up to 9.00 ha" in notes


def test_a_sum_keeps_what_its_only_listed_part_lacks():
    run = table("区县,耕地(亩),其中：水田(亩),其中：基本农田(亩)\n兴宁区,150,60,120")
    assert hectares(run) == {"兴宁区 耕地": 6, "兴宁区 水田": 4}


@pytest.mark.parametrize("merged", [["A2:A3", "B2:D2", "E2:F2"], []])
def test_classes_are_read_under_group_headings(tmp_path, merged):
    rows = [["单位：平方公里"], ["名称", "耕地(01)", None, None, "草地(04)"]]
    rows += [
        [None, "小计", "水田(0101)", "旱地(0103)", "小计", "其它草地"],
        ["兴宁区", 3, 1, 2, 5, 4],
        [None, 3, 1, 2, 5, 4],
    ]
    run = table(workbook(tmp_path / "a.xlsx", rows, merged))
    assert hectares(run) == {"兴宁区 水田": 100, "兴宁区 旱地": 200, "兴宁区 其他草地": 400}


def test_a_missing_unit_is_asked_once_and_a_class_can_be_changed():
    text = "区县,旱地,草地\n兴宁区,1,2"
    assert asked(table(text)) == ["unit:classes"]
    run = table(text, {"unit:classes": "公顷", "class:草地": "wasteland"})
    assert hectares(run) == {"兴宁区 旱地": 1, "兴宁区 草地": 2}


def test_a_bad_amount_is_refused_at_its_cell():
    assert [fault.cell for fault in table(SURVEY.replace("6,5,9", "6,-5,9")).faults] == ["E5"]


@pytest.mark.slow
@pytest.mark.parametrize("when", [("--year", "2024"), ("--from", "2024-01")])
def test_a_table_that_comes_again_replaces_its_totals(command, tmp_path, when):
    path = tmp_path / "land.csv"
    for text in (SURVEY, SURVEY, "区县,耕地(公顷),裸土地(公顷)\n兴宁区,11,0\n青秀区,20,3"):
        path.write_text(text, encoding="utf-8")
        command("import_data", "soil", path, *when)
    assert sum(Soil.objects.values_list("area_m2", flat=True)) == 34e4


def test_kilometres_by_road_class_are_unfolded():
    run = table(
        "区县,总里程(km),主干路(km),其中：快速路(km),支路长度(m),支路面积(万㎡)\n兴宁区,12,10,3,2000,7", kind="road"
    )
    assert list(zip(read(run, "road_type"), read(run, "length_km"), strict=True)) == [("arterial", 10), ("branch", 2)]


def test_areas_by_type_of_works_ask_which_area_they_are():
    text = "单位：万平方米\n区县,房建,市政\n兴宁区,3,1"
    assert asked(table(text, kind="construction")) == ["class_area"]
    run = table(text, {"class_area": "started_area_m2"}, kind="construction")
    assert read(run, "started_area_m2") == [30_000, 10_000]


def test_a_long_table_leaves_out_its_sums_too():
    rows = "南宁市,水田,4\n兴宁区,耕地,10\n兴宁区,水田,4\n兴宁区,旱地,6\n兴宁区,果园,7"
    assert hectares(table(f"区县,地类名称,面积(公顷)\n{rows}")) == {"兴宁区 水田": 4, "兴宁区 旱地": 6}


@pytest.mark.parametrize(
    ("header", "codes"),
    [
        ("地类编码", "0103 1206 0301"),
        ("DLBM", "103 1206 301"),
        ("gridcode", "12 65 21"),
        ("CLCD", "1 7 2"),
        ("WorldCover", "40 60 10"),
        ("GlobeLand30", "10 90 20"),
    ],
)
def test_codes_give_farmland_and_bare_land_and_leave_forest_out(header, codes):
    rows = "".join(f"\n地块{number},{code},{number}" for number, code in enumerate(codes.split(), 1))
    run = table(f"名称,{header},面积(公顷){rows}", district="450102")
    assert read(run, "land_use") == ["farmland", "wasteland"]
    assert any("3.00 ha" in note for note in run.notes)


def test_codes_that_two_products_share_are_asked_about_once():
    text = "区县,gridcode,面积(公顷)\n兴宁区,10,1\n兴宁区,40,2"
    assert asked(table(text)) == ["land_codes"]
    assert hectares(table(text, {"land_codes": "worldcover"})) == {"兴宁区 耕地": 2}
    assert hectares(table(text, {"land_codes": "globeland"})) == {"兴宁区 耕地": 1}


def test_a_layer_with_names_beside_codes_keeps_only_dusty_plots():
    plots = [(108.3, "0103", "旱地"), (108.4, "1101", "河流水面")]
    features = [(layers.polygon(layers.square(x, 0.5, 0.01)), {"DLBM": code, "DLMC": name}) for x, code, name in plots]
    run = table(layers.geojson(*features), district="450102")
    assert read(run, "farmland_type") == ["dry"]
    assert read(run, "area_m2") == approx([1113.2 * 1105.7], rel=1e-3)  # A hundredth of a degree near the equator.


def test_a_first_level_row_without_a_second_level_is_a_sum():
    text = "区县,一级类,二级类,面积(公顷)\n兴宁区,耕地,,10\n兴宁区,耕地,水田,4\n兴宁区,耕地,水浇地,6\n兴宁区,林地,,9"
    assert hectares(table(text + "\n兴宁区,耕地,旱地,0")) == {"兴宁区 水田": 4, "兴宁区 水浇地": 6}


def test_a_remembered_scheme_does_not_hold_for_other_codes():
    assert asked(table("区县,gridcode,面积(公顷)\n兴宁区,12,1\n兴宁区,65,2", {"land_codes": "clcd"})) == ["land_codes"]


@pytest.mark.slow
@pytest.mark.parametrize("text", [SURVEY, "区县,地类,面积(公顷)\n兴宁区,水田,4\n兴宁区,裸土地,2"])
def test_totals_come_back_unchanged_from_an_export_and_after_a_renaming(command, regions, tmp_path, text):
    path, out = tmp_path / "land.csv", tmp_path / "out.csv"
    path.write_text(text, encoding="utf-8")
    command("import_data", "soil", path, "--year", "2024", "--save-mapping", "land")
    command("export_data", "soil", "--year", "2024", "--mapping", "land", "--output", out)
    assert command("import_data", "soil", out, "--year", "2024").startswith("0 created, 0 updated")
    regions.own.name = "兴宁县"
    regions.own.save()
    path.write_text(text.replace("兴宁区", "兴宁县"), encoding="utf-8")
    assert command("import_data", "soil", path, "--year", "2024").startswith("0 created, 0 updated")


def test_two_columns_of_one_class_are_named_and_one_can_be_dropped():
    text = "区县,耕地(公顷),耕地(亩),裸土地(公顷)\n兴宁区,10,150,1"
    (fault,) = checked("soil", text, period="2024").faults
    assert "“耕地(公顷)” and “耕地(亩)” give the same class" in fault.cause and fault.question == "class:耕地(亩)"
    assert read(checked("soil", text, {fault.question: "none"}, period="2024"), "area_m2") == [100_000, 10_000]


def test_a_unit_is_asked_for_when_only_the_first_class_has_one():
    text = "区县,耕地(公顷),裸土地\n兴宁区,10,15"
    assert asked(table(text)) == ["unit:classes"]
    assert hectares(table(text, {"unit:classes": "亩"})) == approx({"兴宁区 耕地": 10, "兴宁区 裸土地": 1})
