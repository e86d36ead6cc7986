"""Reads NOAA's hourly Global Historical Climatology Network: UTC, m/s, °C and mm, with codes beside each value."""

from collections.abc import Iterator

from sources.importing.weather_formats.isd import UNUSABLE_RAIN
from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rows import Grid, Row, header_with
from sources.spreadsheets.files import Sheet

_MARKS = {f"{name}_quality_code" for name in ("temperature", "wind_speed", "precipitation", "precipitation_24_hour")}
_RAIN_HOURS = {"precipitation": 1} | {f"precipitation_{hours}_hour": hours for hours in range(3, 25, 3)}
# The other digits are suspect or wrong, and a small letter names a failed check. These capitals mark corrections.
_PASSED = ("", *"01459AUPIMR")


def _header(sheet: Sheet) -> int | None:
    return header_with(sheet, lambda names: names & _MARKS and names & {"date", "year"})


def _checked(row: Row, name: str) -> float | None:
    if row.text(f"{name}_quality_code") not in _PASSED:
        return None
    return row.amount(name, missing=-9999)


def _rain(row: Row) -> Iterator[RainTotal]:
    for name, hours in _RAIN_HOURS.items():
        code = row.text(f"{name}_measurement_code").partition("-")[0]  # Some files spell it out, as in 2-Trace.
        if code in ("T", "2"):
            yield RainTotal(hours, 0)
        elif code in UNUSABLE_RAIN:
            yield RainTotal(hours, None)
        elif row.text(name):
            yield RainTotal(hours, _checked(row, name))


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    grid = Grid(sheet, reading, _header(sheet))
    for row in grid:
        station = row.text("station") or row.text("station_id")
        reading.places[station] = row.text("station_name")
        when = row.joined_moment() if "hour" in grid.columns else row.moment("date")
        readings = {"wind_ms": _checked(row, "wind_speed"), "temperature_c": _checked(row, "temperature")}
        yield Observation(station, when + BEIJING, readings, tuple(_rain(row)), row.district)


FORMAT = Format("GHCNh", lambda sheet: _header(sheet) is not None, _read, is_synoptic=True)
