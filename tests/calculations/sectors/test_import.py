"""Activity records and their factors from files, with units wherever a file puts them."""

import pytest
from django.core.management import CommandError
from pytest import approx

from sources.activities import Activity, OwnFactor
from sources.models import ImportJob, Mapping
from tests.support.activities import BOILER, BOILER_LIST, BOILER_T, activity, estimated


@pytest.fixture
def load(regions, command, tmp_path):
    def run(text, *words, kind="activity"):
        (path := tmp_path / "in.csv").write_text(text, encoding="utf-8")
        command("import_data", kind, path, "--year", "2024", "--region", "450100", *words)
        return command.out.getvalue() + command.err.getvalue()

    return run


@pytest.mark.slow
def test_a_boiler_list(load):
    assert "SO2 102.00 t" in load(BOILER_LIST)
    first = Activity.objects.get(name="甲纸业")
    assert (first.sector, first.unit, first.lon) == ("combustion", "10k_t", 108.35)
    assert estimated(first) == approx(BOILER_T)


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("name,amount\na,5", 5, "t"),
        ("name,amount,unit\na,5,万立方米", 5, "10k_m3"),
        ("名称,用气量(万m³)\na,5", 5, "10k_m3"),
        ("名称,存栏量(万头)\na,1.5", 15_000, "head"),
        ("名称,消耗量\na,12 千克", 12, "kg"),
        ("锅炉清单 单位：万吨\n名称,区县,耗煤量\na,兴宁区,5", 5, "10k_t"),
    ],
)
@pytest.mark.slow
def test_the_amounts_unit(load, text, amount, unit):
    load(text)
    assert Activity.objects.values_list("amount", "unit").get() == (amount, unit)


@pytest.mark.parametrize(
    "text",
    [
        "名称,耗煤量\na,5",
        "名称,耗煤量(桶)\na,5",
        "名称,耗煤量(万吨),单位\na,5,吨",
        "名称,产量(吨),NOx排放因子(g/m3),出处\na,5,1,x",
        "名称,产量(吨),NOx排放因子(g/kg),CO排放因子(g/t),citation\na,5,1,1,x",
        "名称,产量(吨),灰分\na,5,0.25",
    ],
)
def test_an_unsaid_unknown_or_conflicting_unit_stores_nothing(load, text):
    with pytest.raises(CommandError):
        load(text)
    assert not Activity.objects.exists()


def test_a_fuel_and_furnace_are_matched_to_a_process(load):
    text = "名称,燃料类型,锅炉类型,耗煤量(吨),除尘效率\na,烟煤,链条炉,1000,90"
    load(text, "--answer", "word:process:烟煤链条炉=industry_coal_stoker")
    found = estimated(Activity.objects.get())
    assert (found["pm10"], found["pm25"]) == approx((0.54, 0.189))


@pytest.mark.parametrize("ending", ["xlsx", "csv"])
def test_an_export_imports_unchanged(regions, command, tmp_path, ending):
    activity(**BOILER, low_nox="no", collector="bag", capacity_mw=50, lon=108.3, lat=22.8)
    activity(sector="mobile", process="客车", amount=9, unit="vehicle", ef_co=1, ef_unit="g/km", citation="x")
    command("export_data", "activity", "--year", "2024", "--output", path := tmp_path / f"out.{ending}")
    command("import_data", "activity", path)
    assert list(Activity.objects.values_list("revision", flat=True)) == [1, 1]


@pytest.mark.slow
def test_an_export_in_a_files_layout_keeps_another_unit(load, web):
    load(BOILER_LIST, "--save-mapping", "boilers")
    activity(name="丙", process="industry_gas", amount=7, unit="m3")
    client = web("manager")
    text = client.get(f"/activity/export/?format=csv&mapping={Mapping.objects.get().pk}").getvalue().decode()
    assert ",7 m³," in text and ",2,1,15," in text


@pytest.mark.slow
def test_factors_are_imported_replaced_and_undone(load, command):
    record = activity(sector="cooking", process="餐饮", amount=1000)
    table = "源类,工艺,PM2.5(g/kg),FOC,因子来源\n餐饮油烟,餐饮,{},0.5,某研究"
    load(table.format(10), kind="activity_factors")
    assert estimated(record) == approx({"pm25": 10, "oc": 5})
    load(table.format(20), kind="activity_factors")
    assert estimated(record) == approx({"pm25": 20, "oc": 10}) and OwnFactor.objects.count() == 1
    for job, left in zip(ImportJob.objects.order_by("-pk"), ({"pm25": 10, "oc": 5}, {}), strict=True):
        command("undo_import", job.pk)
        assert estimated(record) == approx(left)
    with pytest.raises(CommandError):
        load(table.format(10).replace("某研究", ""), kind="activity_factors")
