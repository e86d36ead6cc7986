"""Weather as people download it. The expected days are worked out by hand from each format's units."""

import gzip
import io
import zipfile

import pytest

from sources.importing.weather_formats import format_name
from sources.models import Weather
from sources.spreadsheets.files import read_sheets
from tests.support.untidy_files import checked, read

pytestmark = pytest.mark.usefixtures("regions")
NAMES = ("date", "wind_ms", "peak_wind_ms", "precipitation_mm", "temperature_c")


def run_of(content, answers=None):
    return checked("weather", content, answers, district="450100")


def days(content, answers=None):
    """Give each day of the month with its mean wind, peak wind, rain and temperature."""
    return [(date.day, *readings) for date, *readings in read(run_of(content, answers), *NAMES)]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


GHCNH = """STATION|DATE|temperature|temperature_Quality_Code|wind_speed|precipitation_6_hour|\
precipitation_6_hour_Measurement_Code|precipitation_24_hour
CHM00054511|2024-03-01T00:00:00|10|1|2|1.0||
CHM00054511|2024-03-01T06:00:00|50|s|4|2.0||
CHM00054511|2024-03-01T12:00:00|14||6|0.0|T|3.5
CHM00054511|2024-03-01T18:00:00|5||1|||
CHM00054511|2024-03-02T06:00:00|7||3|||
"""


def test_ghcnh_counts_overlapping_rain_once_in_beijing_days_and_drops_failed_values():
    assert days(GHCNH) == [(1, 4, 6, 3.5, 12), (2, 2, 3, 0, 6)]
    assert days(GHCNH, {"unreported": "gap"})[1] == (2, 2, 3, None, 6)


def test_reports_within_an_hour_give_its_rain_so_far():
    rows = [f"2024-03-01T{time}:00|{mm}|" for time, mm in (("00:10", 0), ("00:30", 0.5), ("00:53", 2), ("01:53", 1))]
    assert days("\n".join(["DATE|precipitation|precipitation_Quality_Code", *rows])) == [(1, None, None, 3, None)]


def test_a_station_that_never_reports_rain_is_not_taken_for_dry():
    text = "DATE|wind_speed|wind_speed_Quality_Code|precipitation\n2024-03-01T00:00:00|2||\n2024-03-01T06:00:00|4||"
    assert days(text) == [(1, 3, 4, None, None)]
    gsod = "STATION,DATE,WDSP,PRCP,PRCP_ATTRIBUTES\n54511099999,2024-03-01,9.0,0.00,I"
    assert days(gsod) == [(1, 4.63, None, None, None)]


def test_isd_is_read_alike_from_csv_and_from_fixed_width():
    reports = [("00", "090,1,N,0020,1", "-0050,1", "06,0012,9,1"), ("06", "999,9,C,9999,9", "+0400,3", "12,0030,3,1")]
    table = "STATION,DATE,REPORT_TYPE,WND,TMP,AA1\n"
    lines = ""
    for hour, wind, warmth, rain in reports:
        table += f'54511099999,2024-03-01T{hour}:00:00,FM-12,"{wind}","{warmth}","{rain}"\n'
        groups = f"{wind}9999999N010000199{warmth}+99999102001ADDAA1{rain}".replace(",", "")
        lines += f"00505451109999920240301{hour}004+39933+116283FM-12+005599999V020{groups}REMSYN004 a,b\n"
    assert days(table) == days(gzip.compress(lines.encode())) == [(1, 1, 2, 3, -5)]


def test_an_isd_station_with_nothing_but_calms_has_no_wind():
    text = 'DATE,REPORT_TYPE,WND,AA1\n2024-03-01T00:00:00,FM-12,"999,9,C,9999,9","99,0012,9,1"'
    assert days(text) == [(1, None, None, 1.2, None)]


ISD_LITE = """2023 12 31 03   -20   -80 10201    90    30     4 -9999    -1
2023 12 31 09    40   -80 -9999    90 -9999     4     5    25
2023 12 31 21    90   -80 10201    90    90     4 -9999 -9999
"""


def test_isd_lite_has_tenths_and_traces_and_the_hours_past_new_year_are_left_out():
    assert days(ISD_LITE) == [(31, 3, 3, 2.5, 1)]
    assert "2024-01-01 is left out, as the file has less than half of it." in run_of(ISD_LITE).notes


@pytest.mark.parametrize(
    ("cells", "expected"),
    [("5.1,10.5,4.0", (4, 5.1, 10.5)), ("0.25,50,10", (4.47, 6.35, 10)), ('"   51","  105","   40"', (4, 5.1, 10.5))],
)
def test_ghcn_daily_shows_its_units_by_its_decimals(cells, expected):
    run = run_of(f"STATION,DATE,PRCP,TAVG,AWND\nCHM00054511,2024-03-01,{cells}")
    assert read(run, "wind_ms", "precipitation_mm", "temperature_c") == [expected]


def test_ghcn_daily_asks_where_its_decimals_show_nothing():
    text = "STATION,DATE,PRCP,TMAX,TMIN\nCHM00054511,2024-03-01,1,59,41"
    assert [fault.question for fault in run_of(text).faults] == ["units"]
    assert days(text, {"units": "standard"}) == [(1, None, None, 25.4, 10)]


def test_ghcn_daily_by_element_and_by_month_drops_what_failed_a_check():
    rows = "CHM00054511,20240201,PRCP,51,,,s,\nCHM00054511,20240202,PRCP,999,,X,s,\nCHM00054511,20240203,PRCP,0,T,,s,"
    month = "CHM00054511202402PRCP   51  s  999 Xs    0T s" + "-9999   " * 28
    assert days(rows) == days(month) == [(1, None, None, 5.1, None), (3, None, None, 0, None)]


@pytest.mark.parametrize(
    "text",
    [
        "date,tavg,prcp,wspd,wpgt\n2024-03-01,5.5,1.2,18,50",
        "2024-03-01,5.5,1,9,1.2,,90,18,50,1020.1,",
        "year,month,day,temp,temp_source,prcp,wspd\n2024,3,1,5.5,isd_lite,1.2,18",
    ],
)
def test_meteostat_days_have_wind_in_kmh_and_a_gust_is_no_peak(text):
    assert days(gzip.compress(text.encode())) == [(1, 5, None, 1.2, 5.5)]


def test_meteostat_hours_are_utc_unless_the_user_says_otherwise():
    text = "2024-03-01,17,4,0,50,0.5,,90,7.2,,1020,,1\n2024-03-01,23,6,0,50,1,,90,14.4,,1020,,1"
    assert days(text) == [(2, 3, 4, 1.5, 5)]
    assert days(text, {"zone": "beijing"}) == [(1, 3, 4, 1.5, 5)]


@pytest.mark.parametrize(("offset", "day"), [(0, 2), (28800, 1)])
def test_open_meteo_hours_follow_the_files_time_zone_and_units(offset, day):
    text = f"latitude,longitude,utc_offset_seconds\n30.5,104,{offset}\n\n"
    text += "time,temperature_2m (°F),precipitation (inch),wind_speed_10m (km/h),wind_gusts_10m (km/h)\n"
    text += "2024-03-01T17:00,41,0.1,7.2,90\n2024-03-01T18:00,59,NaN,14.4,90"
    assert days(text) == [(day, 3, 4, 2.54, 10)]


def test_open_meteo_days_have_a_mean_and_a_peak():
    text = "latitude,longitude,utc_offset_seconds\n30.5,104,28800\n\n"
    text += "time,wind_speed_10m_max (km/h),wind_speed_10m_mean (km/h),temperature_2m_max (°C)\n2024-03-01,36,18,20"
    assert days(text) == [(1, 5, 10, None, None)]
    assert "Columns not used: temperature_2m_max (°C)." in run_of(text).notes


@pytest.mark.parametrize(
    ("heading", "dry"),
    [("Local time in X", "No precipitation"), ("当地时间 X", "无降水"), ("Местное время в X", "Следы осадков")],
)
def test_rp5_counts_sliding_twelve_hour_totals_once(heading, dry):
    """It rains 2 mm before 5:00 and 1 mm before 11:00."""
    totals = {"02": dry, "05": "2.0", "08": "2.0", "11": "3.0", "14": "3.0"}
    text = f'# WMO_ID=54511\n"{heading}";"T";"DD";"Ff";"ff10";"RRR";"tR"\n'
    text += "".join(
        f'"02.03.2024 {hour}:00";"5.0";"N";"2";"15";"{mm}";"12";\n' for hour, mm in reversed(totals.items())
    )
    assert days(text) == [(2, 2, 2, 3, 5)]


@pytest.mark.parametrize("metres", [(0.001, 0.002, 0), (0.001, 0.003, 0.003)])
def test_era5_has_components_and_kelvin_and_its_land_rain_builds_up(metres):
    rows = [f"2024-03-01 0{hour}:00:00,3,-4,283.15,{tp}" for hour, tp in enumerate(metres, 1)]
    assert days("\n".join(["valid_time,u10,v10,t2m,tp", *rows])) == [(1, 5, 5, 3, 10)]


def cma(*values, station=54511):
    count = len(values[0].split())
    return "".join(f"{station} 3948 11628 313 2024 3 {n} {text}{' 0' * count}\n" for n, text in enumerate(values, 1))


WIND = cma("25 60 3 98 4", "32766 1250 3 98 4")
RAIN = cma("10 31005 31015", "32700 0 32700")
WARMTH = cma("-15 30 -60", "105 150 62")


@pytest.mark.slow
def test_chinese_daily_files_are_known_by_their_numbers_and_combine(command, tmp_path):
    expected = [(1, 2.5, 6, 1.5, -1.5), (2, None, 25, 0, 10.5)]
    assert days(zipped({"a.txt": WIND, "b.txt": RAIN, "c.txt": WARMTH, "d.txt": cma("10201 10230 10180")})) == expected
    for text in (WIND, RAIN, WARMTH, cma("32766 60 3 98 4", "32766 32766 3 98 4", "20 50 1 70 1")):
        (tmp_path / "in.txt").write_text(text, encoding="utf-8")
        command("import_data", "weather", tmp_path / "in.txt", "--region", "450100")
    assert [(date.day, *rest) for date, *rest in Weather.objects.order_by("date").values_list(*NAMES)][:2] == expected


def test_ground_temperature_is_not_taken_for_the_airs():
    assert [fault.question for fault in run_of(cma("150 380 40")).faults] == ["element"]


def test_several_stations_are_one_question():
    text = WIND + cma("40 80 3 98 4", station=54527)
    assert [fault.question for fault in run_of(text).faults] == ["station"]
    assert days(text, {"station": "54527"}) == [(1, 4, 8, None, None)]
    each = {"word:district:54511": "450102", "word:district:54527": "450103"}
    assert [str(region) for region in read(run_of(text, each), "district")] == ["兴宁区", "兴宁区", "青秀区"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ISD_LITE + "2023 12 31 22    90   -8", "row 4: The row has more or fewer cells"),
        (GHCNH.replace("|14|", "|warm|"), "row 4, column “temperature” (C4), value “warm”"),
        (GHCNH.replace("03-02", "02-30"), "row 6, column “DATE”"),
        ("date,tavg,wspd\n2024-03-01,5,18\n2024-03-01,6,18", "2024-03-01 comes twice"),
        ("valid_time,t2m\n2024-03-01,280\n2024-03-02,281", "Order every hour"),
        (cma("60 30", "70 35"), "has no wind, rain or temperature"),
    ],
)
def test_a_broken_file_is_refused_by_its_cause(text, cause):
    run = run_of(text)
    assert run.blocked
    assert cause in str(run.faults[0])


def test_a_format_is_named_from_its_content_and_an_ordinary_table_has_none():
    texts = (GHCNH, ISD_LITE, WIND, "日期,平均风速\n2024-03-01,2")
    names = [format_name(read_sheets(text.encode())) for text in texts]
    assert names == ["GHCNh", "ISD-Lite", "SURF_CLI_CHN_MUL_DAY", ""]
