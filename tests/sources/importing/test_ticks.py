"""Columns of ticks become control measures. A hectare emits 2.69 t of TSP in 30 days, less table 9's efficiency."""

import pytest
from pytest import approx

from sources.importing.patterns.ticks import meaning_of
from sources.surveys import Construction
from tests.support.examples import rows_of
from tests.support.importing import imported
from tests.support.ledger_files import by_month, monthly_tsp
from tests.support.untidy_files import checked, read, workbook

pytestmark = pytest.mark.usefixtures("regions")

SIX = "围挡100%,物料覆盖100%,路面硬化100%,车辆冲洗100%,湿法作业100%,密闭运输100%"


def sites(content, answers=None, kind="construction", **values):
    return checked(kind, content, answers, district="450102", period="2024", **values)


def measures(run):
    assert not run.faults
    return [set(controls) for controls in read(run, "controls")]


def ledger(path, ticks):
    path.write_text(f"编号,名称,区县,开工面积,开始时间,{SIX}\nA,甲,兴宁区,10000,2023-03-01,{ticks}", encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("yes", "no"),
    [("是", "否"), ("√", "×"), ("√", ""), ("有", "无"), ("Y", "N"), (1, 0), ("已落实", "部分落实"), ("达标", "不达标")],
)
def test_paving_and_watering_count_only_together(yes, no):
    run = sites(f"名称,场地硬化,洒水降尘\n甲,{yes},{yes}\n乙,{yes},{no}\n丙,{no},{yes}")
    assert measures(run) == [{"paving_watering"}, set(), set()]


def test_the_preview_names_the_ticks_that_earn_nothing():
    run = sites(f"名称,{SIX}\n甲,是,是,否,是,是,是")
    assert measures(run) == [{"fence_180", "mesh_cover"}]
    assert any("no efficiency" in note and "车辆冲洗100%, 密闭运输100%" in note for note in run.notes)
    assert not any("not used" in note for note in run.notes)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("围挡不低于2.5米", {"fence_240"}),
        ("是否设置围挡(已落实/未落实)", {"fence_180"}),
        ("围挡喷淋", set()),
        ("渣土车覆盖", set()),
        ("裸土未覆盖", set()),
        ("现场无围挡", set()),
        ("有无围挡", {"fence_180"}),
        ("非作业面覆盖(有√无×)", {"mesh_cover"}),
        ("是否没有覆盖", set()),
        ("是否需覆盖", set()),
        ("围挡是否倒塌", set()),
        ("围挡低于2.5米", set()),
        ("围挡1.5米", set()),
        ("围挡1.8米", {"fence_180"}),
        ("围挡(未落实/打√)", set()),
        ("uncovered", set()),
        ("是否重点工程", set()),
    ],
)
def test_a_header_is_read_by_its_key_words(header, expected):
    assert measures(sites(f"名称,{header}\n甲,是")) == [expected]


@pytest.mark.parametrize("merged", [["A1:A2", "B1:B2", "C1:D1"], []])
def test_ticks_are_found_under_a_group_heading(tmp_path, merged):
    rows = [["名称", "开工面积", "扬尘防治措施", None], [None, None, "周边围挡", "裸土苫盖"], ["甲", 100, "√", None]]
    assert measures(sites(workbook(tmp_path / "a.xlsx", rows, merged))) == [{"fence_180"}]


def test_ticks_add_to_measures_in_words_and_crosses_keep_out_the_file_s_own():
    run = sites("名称,控制措施,围挡\n甲,化学抑尘剂,是\n乙,,否\n丙,,", controls="fine_net")
    assert measures(run) == [{"suppressant", "fence_180"}, set(), {"fine_net"}]


def test_an_unknown_word_among_ticks_is_asked_about_at_its_cell():
    text = "名称,围挡,覆盖\n甲,是,否\n乙,大致,否"
    assert [(fault.cell, fault.question) for fault in sites(text).faults] == [("B3", "ticked:大致")]
    assert measures(sites(text, {"ticked:大致": "yes"})) == [{"fence_180"}, {"fence_180"}]


def test_piles_and_roads_have_their_own_measures():
    assert measures(sites("名称,防风抑尘网,喷淋,地面硬化\n甲,有,有,有", kind="stockpile")) == [
        {"enclosure", "watering"}
    ]
    assert measures(sites("名称,是否洒水,机械化清扫,人工保洁\n甲,否,是,是", kind="road")) == [{"sweeping"}]


@pytest.mark.slow
def test_a_dropped_tick_counts_from_its_ledger_s_month(command, tmp_path):
    command("import_data", "construction", ledger(tmp_path / "1.csv", "是,否,是,是,是,是"), "--from", "2024-01")
    command("import_data", "construction", ledger(tmp_path / "8.csv", "是,否,是,是,否,是"), "--from", "2024-08")
    assert monthly_tsp(command) == approx(by_month(*[1 - 0.96] * 7, *[1 - 0.12] * 5))


@pytest.mark.slow
def test_a_changed_meaning_is_remembered_for_the_next_file(web, tmp_path):
    client = web("manager")
    changes = {"tick:围挡100%": "fence_240", "value:period": "2024"}
    imported(client, "construction", ledger(tmp_path / "1.csv", "是,否,否,否,否,否"), changes)
    imported(client, "construction", ledger(tmp_path / "2.csv", "是,是,否,否,否,否"), {"value:period": "2024"})
    assert set(Construction.objects.get().controls) == {"fence_240", "mesh_cover"}


@pytest.mark.slow
def test_an_export_writes_the_ticks_back_and_loses_no_measure(command, tmp_path):
    out = tmp_path / "out.csv"
    source = ledger(tmp_path / "1.csv", "是,否,是,是,否,是")
    command("import_data", "construction", source, "--year", "2024", "--save-mapping", "ours")
    Construction.objects.update(controls=["suppressant", "fence_180"])
    command("export_data", "construction", "--year", "2024", "--mapping", "ours", "--output", out)
    (row,) = rows_of(out.read_text(encoding="utf-8-sig"))
    assert list(row.values())[5:] == ["Yes", "No", *["Not recorded"] * 4, "Chemical suppressant"]
    assert "1 unchanged" in command("import_data", "construction", out, "--year", "2024")


def test_a_tick_among_faults_or_under_a_reversed_legend_is_no_measure():
    assert not meaning_of("construction", ("存在问题", "围挡")) and not meaning_of("construction", ("围挡(1=否 2=是)",))
    assert meaning_of("construction", ("扬尘问题整治情况", "围挡(1是0否)")) == "fence_180"
