"""Weather tables whose plainest reading is wrong, and those that must pass without a question."""

import pytest
from pytest import approx

from reports.grids.monitors.reading import read_series
from tests.support.untidy_files import checked, read
from tests.support.weather import DAYS

pytestmark = pytest.mark.usefixtures("regions")


def daily(headings, cells, answers=None, days=DAYS[:31]):
    rows = "".join(f"{day},{cells(day) if callable(cells) else cells}\n" for day in days)
    return checked("weather", f"日期,{headings}\n{rows}", answers, district="450100")


def asked(run):
    return [fault.question for fault in run.faults]


@pytest.mark.parametrize(
    ("heading", "cell", "unit", "name", "expected"),
    [
        ("风速", "12.6", "km/h", "wind_ms", 3.5),
        ("wind", "9.9", "knots", "wind_ms", 5.093),
        ("风速(m/s)", "75", "0.1m/s", "wind_ms", 7.5),
        ("气温", "33.8", "°F", "temperature_c", 1),
        ("气温", "275.15", "K", "temperature_c", 2),
        ("气温(℃)", "125", "0.1°C", "temperature_c", 12.5),
        ("降水量(mm)", "65", "0.1mm", "precipitation_mm", 6.5),
    ],
)
def test_an_implausible_january_is_one_question_that_offers_the_unit(heading, cell, unit, name, expected):
    run = daily(heading, cell)
    (key,) = asked(run)
    assert run.blocked
    assert unit in run.settling.questions[key].options
    assert read(daily(heading, cell, {key: unit}), name)[0] == approx(expected)


def test_the_peak_follows_the_mean_winds_unit_and_a_wind_may_be_right():
    assert read(daily("风速,最大风速", "12.6,25.2", {"unit:风速": "km/h"}), "wind_ms", "peak_wind_ms")[0] == (3.5, 7)
    run = daily("风速", "12.6", {"unit:风速": "m/s"})
    assert read(run, "wind_ms")[0] == 12.6
    assert any("implausible" in note for note in run.notes)


def test_one_impossible_value_is_a_fault_of_its_cell():
    run = daily("风速", lambda day: 888.8 if day.day == 2 else 2.5)
    assert [(fault.cell, fault.question) for fault in run.faults] == [("B3", "")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        lambda day: f"6.9,12.5,{5.5 * (day.day % 4 == 0)},12.5",  # A windy cape.
        lambda day: f"1.1,3.3,{0.6 * (day.day == 9)},{34.5 if day.month == 7 else 13.5}",  # A desert oasis.
        lambda day: f"2.1,5.5,{18.5 * (day.day % 2)},23.5",  # The wettest coast.
        lambda day: f"1.9,5.5,{4.5 * (day.day % 3 == 0)},{-30.5 if day.month == 1 else -2.5}",  # The far north.
    ],
)
def test_extreme_but_real_climates_raise_no_question(cells):
    assert asked(daily("平均风速,最大风速,降水量,平均气温", cells, days=DAYS)) == []


@pytest.mark.slow
def test_a_year_of_rain_in_inches_is_asked_about():
    def inches(day):
        return 0.4 * (day.day % 3 == 0)

    assert asked(daily("降水量", inches, days=DAYS)) == ["unit:降水量"]
    assert read(daily("降水量", inches, {"unit:降水量": "in"}, DAYS), "precipitation_mm")[2] == 10.16


@pytest.mark.parametrize(
    ("cells", "answer", "expected"), [("5.5,2.5", "swap", (2.5, 5.5)), ("1.5,7.5", "none", (1.5, None))]
)
def test_a_peak_below_the_mean_or_as_high_as_a_gust_is_asked_about(cells, answer, expected):
    assert asked(daily("平均风速,最大风速", cells)) == ["peak"]
    assert read(daily("平均风速,最大风速", cells, {"peak": answer}), "wind_ms", "peak_wind_ms")[0] == expected


def six_hourly(heading, amounts, answers=None):
    rows = [f"2024-03-0{1 + index // 4} {2 + index % 4 * 6}:00,{mm}" for index, mm in enumerate(amounts)]
    return checked("weather", "\n".join([f"时间,{heading}(mm)", *rows]), answers, district="450100")


@pytest.mark.parametrize(
    ("heading", "amounts", "answer", "expected"),
    [
        ("日降水量", [2.5] * 4, "day", [2.5]),
        ("降水量", [2] * 4 + [0] * 4 + [5] * 4 + [1] * 4, "day", [2, 0, 5, 1]),
        ("降水量", [0, 1, 3, 3, 0, 0, 2, 2, 4, 4, 4, 5, 1, 1, 1, 1], "running", [3, 2, 5, 1]),
    ],
)
def test_a_days_rain_on_each_reading_is_asked_about(heading, amounts, answer, expected):
    assert asked(six_hourly(heading, amounts)) == ["rain"]
    assert read(six_hourly(heading, amounts, {"rain": answer}), "precipitation_mm") == expected


def test_rain_that_comes_and_goes_is_summed():
    assert read(six_hourly("降水量", [1, 2, 0, 0, 0, 3, 1, 0, 2, 1, 1, 4]), "precipitation_mm") == [3, 4, 8]


def test_days_before_1980_are_left_out_in_one_note_but_a_slip_is_refused():
    run = daily("降水量", "1.5", days=["1978-01-01", "1979-12-31", "1980-01-01"])
    assert read(run, "precipitation_mm") == [1.5]
    assert "Left out as days before 1980: 2 (rows 2–3)." in run.notes
    assert [fault.cell for fault in daily("降水量", "1.5", days=["1024-01-01"]).faults] == ["A2"]


@pytest.mark.slow
def test_dates_may_stand_under_the_heading_time():
    text = "time,precipitation (mm)\n13/01/2024 01:00,0.5\n13/01/2024 02:00,1"
    (found,) = read(checked("weather", text, district="450100"), "date", "precipitation_mm")
    assert (str(found[0]), found[1]) == ("2024-01-13", 1.5)


@pytest.mark.slow
def test_one_station_serves_the_users_only_city_and_is_asked_about_among_several(regions):
    text = "区站号,日期,降水量\n59431,2024-01-01,1.5"
    assert asked(checked("weather", text)) == ["word:district:59431"]
    regions.far.delete()
    regions.far_city.delete()
    run = checked("weather", text)
    assert (read(run, "district"), run.settling.questions) == ([regions.city], {})
    assert "The file names no region, so it is taken as the weather of 南宁市." in run.notes
    assert read(checked("weather", text.replace("59431", "青秀区")), "district") == [regions.other]


def test_a_monitors_exact_repeat_counts_once():
    series = read_series(b"date,PM10\n2024-03-01,70\n2024-03-01,70\n2024-03-02,50")
    assert (series.daily_ug_m3, series.repeated) == ({"2024-03-01": 70, "2024-03-02": 50}, 1)
