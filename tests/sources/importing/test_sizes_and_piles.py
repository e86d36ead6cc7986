"""Sizes in mixed units, development zones, and the method of piles whose file names none."""

import math

import pytest
from pytest import approx

from calculations.factors import tables
from sources.boundaries import Boundary
from sources.importing.patterns.piles import NOT_ERODING
from sources.surveys import Stockpile
from tests.support import layer_makers as layers
from tests.support.untidy_files import checked, read

pytestmark = pytest.mark.usefixtures("regions")

YARD = "企业名称,物料名称,堆场占地面积(㎡),堆高(m),年装卸量(万吨)\n甲厂,煤炭,1000,5,10"


def rows(kind, content, answers=None, **values):
    return checked(kind, content, answers, **{"district": "450102", "period": "2024"} | values)


def test_one_column_gives_areas_and_lengths():
    text = "名称,工程类别,建设规模\n甲,房建,1.2万㎡\n乙,市政,道路全长1.5km，宽30米"
    text += "\n丙,市政,800平方米\n丁,房建,建筑面积900m2，高54m"
    found = read(rows("construction", text), "floor_area_m2", "started_area_m2", "length_m", "width_m")
    assert found == [(12_000, None, None, None), (None, None, 1500, 30), (None, 800, None, None), (900, *[None] * 3)]


def test_a_column_of_units_tells_an_area_from_a_length():
    run = rows("construction", "名称,建设规模,单位\n甲,5000,平方米\n乙,2,公里")
    assert read(run, "floor_area_m2", "length_m") == [(5000, None), (None, 2000)]


def test_bare_numbers_under_two_units_are_asked_about():
    text = "名称,工程类别,建设规模(㎡/m)\n甲,房建,5000\n乙,市政,700"
    assert {fault.question for fault in rows("construction", text).faults} == {"size_unit"}
    run = rows("construction", text, {"size_unit": "by_type_m"})
    assert read(run, "floor_area_m2", "length_m") == [(5000, None), (None, 700)]


def test_an_area_of_zero_does_not_hide_a_length():
    run = rows("construction", "名称,建筑面积,市政长度\n甲,5000,0\n乙,0,700")
    assert read(run, "floor_area_m2", "length_m") == [(5000, 0), (None, 700)]


def test_lengths_of_a_few_metres_may_be_kilometres():
    assert [fault.question for fault in rows("construction", "名称,市政长度\n甲,1.5").faults] == ["unit:市政长度"]


def test_unknown_zones_go_by_their_coordinates(regions):
    Boundary.objects.create(region=regions.other, geometry=layers.polygon(layers.square(108, 22, 1)))
    text = "名称,区县,经度,纬度\n甲,五象新区,108.5,22.5\n乙,高新区,108.5,22.5\n丙,经开区,110,25"
    run = checked("construction", text, period="2024")
    assert [record.district for record in run.resource.objects.values()] == [regions.other, regions.zone]
    assert [fault.question for fault in run.faults] == ["word:district:经开区"]


def test_a_footprint_without_a_surface_takes_the_handbook():
    assert read(rows("stockpile", YARD), "method") == ["handbook"]


def test_the_preview_gives_the_tonnes_under_each_method():
    run = rows("stockpile", YARD, wind_ms="2.2", disturbances_per_season="0")
    notes = " ".join(run.notes)
    assert "625" in notes
    assert f"Stockpile handbook: TSP {(1e5 * 0.0008 / 0.0054 + 2 * 31.1418 * 1000) / 1000:.2f} t" in notes
    assert f"National guideline: TSP {0.74 * 0.0016 / 2.4**1.4 * 1e5 / 1000:.4f} t" in notes


def test_the_guideline_takes_a_cone_s_surface_from_the_height():
    run = rows("stockpile", YARD, {"pile_method": "guideline"})
    assert read(run, "surface_m2") == approx([math.sqrt(1000**2 + math.pi * 1000 * 25)], abs=0.1)


@pytest.mark.parametrize(
    "text", ["名称,占地面积,含水率(%)\n甲,100,5", "名称,物料,占地面积,物料装卸量\n甲,铁矿石,100,5000"]
)
def test_a_file_that_suits_the_guideline_keeps_it(text):
    assert read(rows("stockpile", text), "method") == ["guideline"]


def test_the_materials_that_need_no_surface_are_the_handbook_s():
    thresholds = tables()["handbook.threshold"].rows
    assert {material for material, threshold in thresholds.items() if threshold == math.inf} == NOT_ERODING


def test_a_closed_shed_among_the_measures_is_a_closed_yard():
    run = rows("stockpile", "名称,占地面积,全封闭料棚,雾炮\n甲,100,是,是\n乙,100,否,是")
    assert read(run, "yard_type") == ["closed", "open"]


@pytest.mark.slow
def test_a_stored_pile_keeps_its_method_until_one_is_chosen(command, tmp_path):
    path = tmp_path / "yards.csv"
    path.write_text(YARD, encoding="utf-8")
    methods = []
    for answer in (["--answer", "pile_method=guideline"], [], ["--answer", "pile_method=handbook"]):
        command("import_data", "stockpile", path, "--year", "2024", "--region", "450102", *answer)
        methods.append(Stockpile.objects.get().method)
    assert methods == ["guideline", "guideline", "handbook"]


@pytest.mark.parametrize(("words", "yard"), [("无筒仓", "open"), ("皮带全封闭", "open"), ("筒仓；未苫盖", "closed")])
def test_a_shed_that_is_lacking_or_covers_a_belt_closes_no_yard(words, yard):
    assert read(rows("stockpile", f"名称,占地面积,措施\n甲,100,{words}"), "yard_type") == [yard]
