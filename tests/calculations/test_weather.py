import math
import zipfile

import pytest
from pytest import approx

from calculations import recompute
from calculations.models import Emission, Pending
from calculations.worksheet import Worksheet
from sources.models import ImportJob, Weather
from tests.support.examples import SOIL_TSP, result_of, store
from tests.support.untidy_files import checked, read
from tests.support.weather import DAYS, store_weather

pytestmark = pytest.mark.usefixtures("regions")
READINGS = ("wind_ms", "peak_wind_ms", "precipitation_mm", "temperature_c")


def series(text, answers=None):
    return checked("weather", text, answers, district="450100")


def test_hours_become_days_and_gaps_are_skipped():
    text = "year,month,day,hour,TEMP,RAIN,WSPM,极大风速\n2023,1,1,0,-2,0.2,1,20\n"
    text += "2023,1,1,1,NA,0.1,5,20\n2023,1,1,2,4,-9999,3,20\n2023,1,2,0,1,0,2,20\n"
    assert read(series(text), *READINGS)[0] == (3, 5, 0.3, 1)


def test_a_time_in_the_date_and_a_time_twice():
    assert read(series("时间,降水量\n2023/1/1 0:30,1.5\n2023/1/1 1:00,2\n"), "precipitation_mm") == [3.5]
    assert "twice" in series("日期,降水量\n2023-01-01,1.5\n2023-01-01,2\n").faults[0].cause


def test_gsod_is_converted_from_knots_inches_and_fahrenheit():
    text = """STATION,DATE,TEMP,WDSP,MXSPD,GUST,PRCP,PRCP_ATTRIBUTES
59431099999,2023-01-01,  50.0,  9.0, 18.0,30.0, 0.50,G
59431099999,2023-01-02,9999.9,999.9,  9.0,999.9,99.99,
59431099999,2023-01-03,  32.0,  0.0,999.9,999.9, 0.00,I
"""
    assert read(series(text), *READINGS) == [(4.63, 9.26, 12.7, 10), (None, 4.63, None, None), (0, None, 0, 0)]


def test_chinese_station_codes_and_tenths():
    rain = [125, 32700, 32766, 30012, 31005, 32003, 32744]
    text = "区站号,年,月,日,20-20时累计降水量,平均风速,平均气温\n"
    text += "".join(f"59431,2023,1,{day},{code},{1250 if day == 2 else 25},-15\n" for day, code in enumerate(rain, 1))
    run = series(text)
    assert [fault.cell for fault in run.faults] == []
    assert read(run, "precipitation_mm") == [12.5, 0, None, 1.2, 0.5, 0.3, None]
    assert read(run, "wind_ms", "temperature_c")[:2] == [(2.5, -1.5), (25, -1.5)]
    newer = "Year,Mon,Day,PRE_Time_2020,TEM_Avg\n2023,1,1,999990,1.5\n2023,1,2,999999,1\n2023,1,3,999701.2,999998\n"
    assert read(series(newer), "precipitation_mm", "temperature_c") == [(0, 1.5), (None, 1), (1.2, None)]


def test_whole_numbers_without_a_unit_are_asked_about():
    text = "日期,风速\n" + "".join(f"{day},25\n" for day in DAYS[:30])
    assert series(text).faults[0].question == "tenths"
    assert (
        read(series(text, {"tenths": "yes"}), "wind_ms")[0]
        == read(series(text.replace("风速", "风速(0.1m/s)")), "wind_ms")[0]
        == 2.5
    )


@pytest.mark.slow
def test_zipped_files_merge_by_reading_report_gaps_export_and_undo(command, tmp_path):
    with zipfile.ZipFile(tmp_path / "rain.zip", "w") as archive:
        archive.writestr("rain.csv", "date,precipitation_mm\n" + "".join(f"{day},0.5\n" for day in DAYS[:340]))
    (tmp_path / "wind.csv").write_text("年月,平均风速\n2023年1月,2.5\n2023年2月,3\n", encoding="utf-8")
    (tmp_path / "warm.csv").write_text("date,temperature_c\n2023-01-01,5.5\n", encoding="utf-8")
    command("import_data", "weather", tmp_path / "rain.zip", "--region", "450100")
    assert "170, from 340 of 365 days. Too few readings to use in months 12." in command.err.getvalue()
    for name in ("wind.csv", "warm.csv"):
        command("import_data", "weather", tmp_path / name, "--region", "450100")
    first = (
        Weather.objects.filter(date=DAYS[0])
        .order_by("span")
        .values_list("span", "precipitation_mm", "temperature_c", "wind_ms")
    )
    assert list(first) == [("day", 0.5, 5.5, None), ("month", None, None, 2.5)]
    for ending in ("csv", "xlsx"):
        command("export_data", "weather", "--year", "2023", "--output", tmp_path / f"out.{ending}")
        assert checked("weather", tmp_path / f"out.{ending}").counts()["unchanged"] == 342
    for job in ImportJob.objects.order_by("-pk")[:2]:
        command("undo_import", job.pk)
    assert list(first.all()) == [("day", 0.5, None, None)]


def test_soil_takes_the_years_climate_and_its_months_weights(regions):
    store_weather(
        regions.city, precipitation_mm=59.49 / 365, temperature_c=0, wind_ms=lambda day: 4 if day.month == 3 else 2
    )
    blank = {"precipitation_mm": None, "temperature_c": None, "wind_ms": None}
    year, march = (store("soil", period=period, **blank) for period in ("2023", "2023-03"))
    total = SOIL_TSP * ((334 * 2 + 31 * 4) / 365 / 2) ** 3
    share = 31 * 64 / (31 * 64 + 334 * 8)
    assert (result_of(year).tsp_t, result_of(march).tsp_t) == approx((total, total * share))
    assert Emission.objects.get(record_id=year.pk).month_03 == approx(share)
    assert "Weather of 南宁市, 2023: readings on 365 of 365 days" in [given.origin for given in Worksheet(march).inputs]


@pytest.mark.slow
def test_roads_count_wet_days_from_the_nearest_weather_that_covers_the_period(regions):
    store_weather(regions.city, precipitation_mm=lambda day: 0.3 if day.day <= 5 else 0.254)
    store_weather(regions.own, DAYS[:25], precipitation_mm=9)  # 25 of January's 31 days are enough for January alone.
    year, january = (store("road", period=period, wet_days=None) for period in ("2023", "2023-01"))
    assert (result_of(year).tsp_t, result_of(january).tsp_t) == approx((46.512 * 305 / 300, 46.512 * 6 / 300))
    assert Emission.objects.get(record_id=year.pk).month_02 == approx(23 / 305)


def test_a_year_with_a_thin_month_gives_no_result(regions):
    store_weather(regions.city, DAYS[7:], precipitation_mm=0)
    assert result_of(store("road", period="2023", wet_days=None)).problems == "missing:wet_days"


def test_a_monthly_series_serves_too(regions):
    store_weather(regions.city, [day for day in DAYS if day.day == 1], span="month", wet_days=5, wind_ms=2.2)
    assert result_of(store("road", period="2023", wet_days=None)).tsp_t == approx(46.512 * 305 / 300)
    pile = result_of(store("stockpile", period="2023", wind_ms=None, peak_wind_ms=None))
    assert (pile.tsp_t, pile.warnings) == (approx(1.184), "mean_wind")


def test_piles_take_the_highest_wind_of_each_slice_at_the_stations_height(regions):
    gusty = {DAYS[0]: 10, DAYS[1]: 9, DAYS[200]: 15}  # u* is 2, hidden by the day before, and 3: P is 83 and 282.
    store_weather(regions.city, wind_ms=2.2, peak_wind_ms=lambda day: gusty.get(day, 3), height_m=0.6 * math.e**2)
    record = store("stockpile", period="2023", wind_ms=None, peak_wind_ms=None, wind_height_m=None)
    assert result_of(record).tsp_t == approx(1.184 + 0.365)
    assert any(
        given.origin.endswith("12 equal slices. Those that erode, in m/s: 10, 15") for given in Worksheet(record).inputs
    )


def test_construction_brings_the_stations_wind_down(regions):
    store_weather(regions.city, wind_ms=math.log(10 / 0.6) / math.log(2.5 / 0.6))
    ones = dict.fromkeys(("moisture_pct", "silt_loading_g_m2", "vehicles_per_hour"), 1)
    record = store("construction", period="2023", method="refined", dusty_area_pct=50, working_hours=100, **ones)
    assert result_of(record).pm10_t == approx(1.267)


@pytest.mark.slow
def test_a_change_recomputes_just_the_records_that_use_it(regions, api):
    (day, *_rest) = store_weather(regions.city, precipitation_mm=0)
    using = store("road", period="2023", wet_days=None)
    store("road", period="2023-05", wet_days=3)
    store("road", period="2024", wet_days=None)
    store("road", period="2023", wet_days=None, district="450202")
    store("construction", period="2023")
    store("stockpile", period="2023", wind_ms=None)
    recompute.run()
    assert api("reviewer").patch(f"/api/v1/weather/{day.pk}/", {"precipitation_mm": 5}).status_code == 403
    api("manager").patch(f"/api/v1/weather/{day.pk}/", {"precipitation_mm": 5})
    assert list(Pending.objects.values_list("kind", "record_id")) == [("road", using.pk)]
    assert result_of(using).tsp_t == approx(46.512 * 364 / 300)


@pytest.mark.slow
def test_moving_a_region_recomputes_its_records(regions):
    store_weather(regions.far_city, precipitation_mm=0)
    record = store("road", period="2023", wet_days=None, district="GXQ")
    assert result_of(record).tsp_t is None
    regions.zone.parent = regions.far_city
    regions.zone.save()
    assert result_of(record).tsp_t == approx(46.512 * 365 / 300)


@pytest.mark.slow
def test_the_page_shows_a_district_its_citys_weather_and_gaps(regions, web):
    store_weather(regions.city, DAYS[:340], precipitation_mm=1)
    store_weather(regions.far, precipitation_mm=1)
    page = web("investigator").get("/weather/").text
    assert "340 / 365" in page
    assert "城中区" not in page


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("STATION,DATE,MIN,PRCP\n59431099999,2023-01-01,51.8,0.5\n59431099999,2023-01-02,50,99.99", [("day", 12.7)]),
        ("月份,降水量\n1月,1.5\n全年,1.5", [("month", 1.5)]),
        ("月份,降水量\n2023年1月,1.5", [("month", 1.5)]),
        ("年月,降水量\n2023-01-01,1.5\n2023-02-01,2.5", [("month", 1.5), ("month", 2.5)]),
        ("日期,时间,降水量\n2023-01-01,01:00,1.5\n2023-01-01,02:00,1", [("day", 2.5)]),
        ("年份,月份,日期,降水量(mm)\n2023,1,1,31025\n2023,1,2,3270.0\n2023,1,3,3276.6", [("day", 2.5), ("day", 0)]),
        ("单位：0.1mm,\n日期,降水量\n2023-01-01,125", [("day", 12.5)]),
    ],
)
def test_usual_layouts_of_rain(text, expected):
    assert read(checked("weather", text, district="450100", year="2023"), "span", "precipitation_mm") == expected


def test_a_gust_under_a_group_heading_is_not_the_mean_wind():
    assert read(series("日期,降水量,极大风,\n,,风速,风向\n2023-01-01,0.5,15.5,N"), "wind_ms", "peak_wind_ms") == [
        (None, None)
    ]
