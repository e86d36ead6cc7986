"""Headers and words that no list has: read by their parts, suggested, and settled together."""

import pytest
from pytest import approx

from sources.importing.engine import vocabulary_of
from sources.importing.parts import header_parts, word_parts
from sources.importing.report import report_of
from sources.importing.word_reading import FENCE, NOTHING, reader_of, reading
from tests.support.untidy_files import checked, read

pytestmark = pytest.mark.usefixtures("regions")


def ledger(kind, content, answers=None):
    return checked(kind, content, answers, district="450102", period="2024")


def test_every_part_names_a_field_or_a_choice():
    for table in ("heads", "clues"):
        for kind, lists in header_parts()[table].items():
            assert lists.keys() <= vocabulary_of(kind.replace("survey", "construction")).labels.keys()
    for kind, by_field in word_parts()["parts"].items():
        for name, lists in by_field.items():
            entry = vocabulary_of(kind).fields[name]
            assert {key for key in lists if not reader_of(entry).whole_of(key)} <= {*entry.options, NOTHING, FENCE}


@pytest.mark.parametrize(
    ("kind", "header", "cell", "name", "value"),
    [
        ("construction", "工程总建筑面积(万㎡)", "1.5", "floor_area_m2", 15_000),
        ("construction", "项目红线面积/亩", "3", "planned_area_m2", 2000),
        ("construction", "线路总长（公里）", "1.2", "length_m", 1200),
        ("construction", "建设单位名称", "某置业", "operator", ""),
        ("construction", "地下建筑面积(m²)", "900", "floor_area_m2", None),
        ("construction", "建筑面积合计(地下)", "900", "floor_area_m2", None),
        ("construction", "建设性质", "新建", "work_type", ""),
        ("stockpile", "2024年货物吞吐量(万吨)", "2", "handled_t", 20_000),
        ("stockpile", "设计吞吐量(万吨)", "2", "handled_t", None),
        ("road", "年平均日交通量", "2400", "traffic_per_hour", 100),
        ("road", "高峰小时交通量", "2400", "traffic_per_hour", None),
    ],
)
def test_a_header_is_read_only_if_all_its_parts_are_known(kind, header, cell, name, value):
    assert read(ledger(kind, f"编号,{header}\nA,{cell}"), name) == [value]


def test_a_header_read_by_parts_is_shown_and_yields_to_a_listed_one():
    run = ledger("construction", "名称,合同完工日期\n甲,2024-05-31")
    assert str(read(run, "end_date")[0]) == "2024-05-31" and "合同完工日期 → End date" in " ".join(run.notes)
    run = ledger("construction", "名称,合同完工日期,竣工日期\n甲,2024-05-31,2024-07-31")
    assert str(read(run, "end_date")[0]) == "2024-07-31"


def test_a_mileage_without_a_unit_is_asked_about():
    assert [fault.question for fault in ledger("construction", "名称,建设里程\n甲,3").faults] == ["unit:建设里程"]


@pytest.mark.parametrize(
    ("kind", "name", "word", "value"),
    [
        ("construction", "stage", "主体施工(12层)", "structure"),
        ("construction", "work_type", "城市轨道交通", "municipal"),
        ("construction", "work_type", "厂房设备安装", "installation"),
        ("construction", "controls", "场地硬化+雾炮", ["paving_watering"]),
        ("construction", "controls", "雾炮；车辆冲洗", []),
        ("construction", "controls", "2.5米高围挡，裸土未苫盖", ["fence_240"]),
        ("stockpile", "controls", "全封闭料棚+雾炮", ["enclosure", "watering"]),
        ("stockpile", "controls", "未苫盖，有喷淋", ["watering"]),
        ("stockpile", "controls", "无喷淋及苫盖", []),
        ("stockpile", "yard_type", "半封闭料棚", "semi_open"),
        ("stockpile", "yard_type", "未封闭", "open"),
        ("stockpile", "material", "无烟煤", "coal"),
        ("stockpile", "material", "砂石料", "gravel"),
        ("road", "surface", "未硬化路面", "unpaved"),
        ("road", "road_type", "二级公路", "highway"),
    ],
)
def test_a_word_is_read_by_its_parts(kind, name, word, value):
    assert read(ledger(kind, f"名称,{name}\n甲,{word}"), name) == [value]


@pytest.mark.parametrize(
    ("name", "word"),
    [("controls", "部分苫盖"), ("controls", "未洒水、覆盖"), ("material", "煤和铁矿石"), ("yard_type", "拟封闭")],
)
def test_a_word_with_two_readings_is_asked_about(name, word):
    assert [fault.question for fault in ledger("stockpile", f"名称,{name}\n甲,{word}").faults] == [
        f"word:{name}:{word}"
    ]


def test_a_reading_is_shown_and_can_be_changed():
    text = "名称,物料,措施\n甲,页岩,道路硬化"
    run = ledger("stockpile", text)
    assert "页岩 → Quarry stone" in " ".join(run.notes) and "no efficiency of their own: 道路硬化" in " ".join(
        run.notes
    )
    assert report_of(run, "")["questions"][0]["default"] == "parts"
    assert read(ledger("stockpile", text, {"word:material:页岩": "gangue"}), "material") == ["gangue"]


def test_fences_without_a_height_are_one_question():
    text = "名称,措施\n甲,硬质围挡\n乙,全封闭围挡"
    assert {fault.question for fault in ledger("construction", text).faults} == {"word:controls:围挡"}
    assert read(ledger("construction", text, {"word:controls:围挡": "fence_180"}), "controls") == [["fence_180"]] * 2


def test_an_unknown_word_or_header_gets_the_likeliest_first():
    run = ledger("stockpile", "名称,物料,设计吞吐量(吨)\n甲,烧结料,5")
    assert next(iter(run.settling.questions["word:material:烧结料"].options)) == "sinter"
    assert run.faults[0].cause.startswith("Likeliest: Sinter (sinter)")
    assert run.converters[0].matches[2].suggested[0] == "handled_t"


def test_a_columns_unknown_words_are_settled_together():
    text = "名称,物料,装卸量(t)\n甲,玉米,1\n乙,大豆,2\n丙,黑料,3\n丁,原煤,4"
    assert report_of(ledger("stockpile", text), "")["questions"][0]["key"] == "word:material:*"
    run = ledger("stockpile", text, {"word:material:*": "other", "word:material:黑料": "coal"})
    assert read(run, "material") == ["other", "other", "coal", "coal"] and read(run, "handled_t") == approx(
        [1, 2, 3, 4]
    )


@pytest.mark.parametrize("word", ["fence", "边界围挡"])
def test_an_inspection_s_fence_needs_no_height(word):
    run = checked("inspection", f"code,district,month,site_type,area_m2,measures\nA,450102,2024-03,building,100,{word}")
    assert not run.faults and read(run, "measures") == [["fence"]]


@pytest.mark.parametrize(
    ("kind", "header", "cell", "name", "value"),
    [
        ("stockpile", "厂区占地面积(m²)", "50000", "footprint_m2", None),
        ("stockpile", "企业用地面积(m²)", "50000", "footprint_m2", None),
        ("stockpile", "企业堆场占地面积(m²)", "500", "footprint_m2", 500),
        ("construction", "建筑占地面积(m²)", "900", "planned_area_m2", None),
        ("construction", "建筑长度(m)", "90", "length_m", None),
        ("construction", "拟采取措施", "防尘网", "controls", []),
        ("construction", "合同状态", "已完成", "work_status", "active"),
        ("road", "双向里程(km)", "4", "length_km", None),
    ],
)
def test_a_header_about_something_else_is_not_read(kind, header, cell, name, value):
    assert read(ledger(kind, f"编号,{header}\nA,{cell}"), name) == [value]


def test_neither_the_ground_s_temperature_nor_a_mean_day_s_rain_is_read():
    weather = vocabulary_of("weather")
    assert not weather.meaning(("平均地面温度",)) and not weather.meaning(("日均降水量(mm)",))


def test_an_actual_date_does_not_yield_to_a_listed_one_unasked():
    run = ledger("construction", "名称,竣工日期,实际完工日期\n甲,2024-05-31,2024-09-30")
    assert "column:实际完工日期" in {fault.question for fault in run.faults}


@pytest.mark.parametrize(
    ("kind", "name", "words", "keys"),
    [
        ("construction", "work_status", "主体完工 基础完成 完成80% 预计6月完工 解除停工 施工许可办理中", None),
        ("construction", "work_status", "已全部完工 2024年5月竣工 完工(2024.5) 竣工验收合格 终止施工", ["finished"]),
        ("construction", "controls", "需覆盖 应覆盖未覆盖 责令覆盖 覆盖率30% 喷淋闲置 洒水0次 围挡倒塌", None),
        ("construction", "controls", "渣土车覆盖 视频监控全覆盖 车辆密闭覆盖", []),
        ("construction", "controls", "100%覆盖 无死角覆盖 按要求覆盖", ["mesh_cover"]),
        ("construction", "controls", "围挡不低于2.5米", ["fence_240"]),
        ("construction", "controls", "围挡长度356米 围挡1200米", [FENCE]),
        ("construction", "work_type", "道路维修 燃气管道安装", ["municipal"]),
        ("construction", "stage", "地下室结构 桩基验收", ["foundation"]),
        ("stockpile", "yard_type", "封闭改造中 两面封闭 库房外堆放", None),
        ("stockpile", "controls", "运输车辆苫盖 车辆密闭 厂区道路洒水", []),
        ("stockpile", "material", "沥青混凝土", ["other"]),
        ("road", "controls", "每月洒水1次 限速80", None),
    ],
)
def test_a_word_is_not_read_against_its_sense(kind, name, words, keys):
    entry = vocabulary_of(kind).fields[name]
    assert {word: reading(entry, word) for word in words.split()} == dict.fromkeys(words.split(), keys)
