"""Reads NOAA's Integrated Surface Database, as CSV or in fixed width: UTC, and tenths of m/s, °C and mm."""

import re
from collections.abc import Iterator

from sources.cells import plain
from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rain_totals import USUAL_HOURS
from sources.importing.weather_formats.rows import Grid, Row, header_with, mostly
from sources.spreadsheets.files import Sheet

# The condition codes of an amount that is impossible, deleted, missing, incomplete or of another period.
# Code 3 is documented as the start of an accumulation, but synoptic reports have it on their ordinary amounts.
UNUSABLE_RAIN = ("1", "4", "5", "6", "7", "8", "I", "J")
_FAILED = ("2", "3", "6", "7")  # The quality codes of suspect and wrong values.
_SUMMARIES = ("SOD", "SOM")  # These rows sum up a day or a month, by local time.
_WIND = re.compile(r"[0-9]{3},?\w,?(?P<type>\w),?(?P<value>[0-9]{4}),?(?P<quality>\w)")
_TEMPERATURE = re.compile(r"(?P<value>[-+]?[0-9]{4}),?(?P<quality>\w)")
_RAIN = re.compile(r"(?P<hours>[0-9]{2}),?(?P<value>[0-9]{4}),?(?P<condition>\w),?(?P<quality>\w)")
_RAIN_GROUPS = ("aa1", "aa2", "aa3", "aa4")
_RECORD = re.compile(
    r"[0-9]{4}(?P<station>\w{11})(?P<date>[0-9]{12}).{14}(?P<report_type>.{5}).{14}(?P<wnd>.{10}).{17}(?P<tmp>.{6}).{12}"
    r"(?:ADD(?:AA1(?P<aa1>.{8}))?(?:AA2(?P<aa2>.{8}))?(?:AA3(?P<aa3>.{8}))?(?:AA4(?P<aa4>.{8}))?)?"
)


def _group(row: Row, name: str, pattern: re.Pattern[str]) -> re.Match[str] | None:
    found = pattern.fullmatch(row.text(name))
    if row.text(name) and not found:
        raise row.unreadable(name)
    return found


def _tenths(group: re.Match[str] | None) -> float | None:
    if not group or int(group["value"]) == 9999 or group["quality"] in _FAILED:
        return None
    return int(group["value"]) / 10


def _wind(row: Row, measures_wind: bool) -> float | None:
    """A calm may come with no speed. So do the reports of some stations that have no anemometer."""
    group = _group(row, "wnd", _WIND)
    if group and group["type"] == "C" and group["value"] == "9999" and measures_wind:
        return 0
    return _tenths(group)


def _rain(row: Row) -> Iterator[RainTotal]:
    for name in _RAIN_GROUPS:
        group = _group(row, name, _RAIN)
        if not group:
            continue
        hours = int(group["hours"])
        if hours == 99:
            hours = USUAL_HOURS
        if group["condition"] in UNUSABLE_RAIN or not 0 < hours <= 24:
            yield RainTotal(0, None)
        elif group["condition"] == "2":  # A trace.
            yield RainTotal(hours, 0)
        else:
            yield RainTotal(hours, _tenths(group))


def _observations(grid: Grid) -> Iterator[Observation]:
    measuring = {row.text("station") for row in grid if _wind(row, measures_wind=False)}
    for row in grid:
        if row.text("report_type") not in _SUMMARIES:
            station = row.text("station")
            grid.reading.places[station] = row.text("name")
            wind = _wind(row, station in measuring)
            readings = {"wind_ms": wind, "temperature_c": _tenths(_group(row, "tmp", _TEMPERATURE))}
            yield Observation(station, row.moment("date") + BEIJING, readings, tuple(_rain(row)), row.district)


def _header(sheet: Sheet) -> int | None:
    return header_with(sheet, lambda names: {"date", "report_type"} <= names and names & {"wnd", "tmp", "aa1"})


def _read_csv(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    return _observations(Grid(sheet, reading, _header(sheet)))


def _read_fixed_width(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    """Cut each line into the groups that the CSV has as columns."""
    cut = Sheet(sheet.name, [[] for _row in sheet.rows])
    for row in Grid(sheet, reading, names=["line"]):
        record = _RECORD.match(plain(row.cell("line")))
        if not record:
            raise row.unreadable("line")
        cut.rows[row.number - 1] = [*record.groups("")]
    return _observations(Grid(cut, reading, names=list(_RECORD.groupindex)))


CSV = Format("ISD", lambda sheet: _header(sheet) is not None, _read_csv, is_synoptic=True)
FIXED_WIDTH = Format("ISD", lambda sheet: mostly(sheet, f"{_RECORD.pattern}.*"), _read_fixed_width, is_synoptic=True)
