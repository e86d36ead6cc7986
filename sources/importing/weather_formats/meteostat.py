"""Reads Meteostat's daily and hourly files, whose wind is in km/h. Its older bulk files have no header."""

import datetime
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from sources.importing.plan import Question
from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rows import Grid, Row, header_with, mostly, sample, station_in_name
from sources.spreadsheets.files import Sheet

_DAILY = ("date", "tavg", "tmin", "tmax", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun")
_HOURLY = ("date", "hour", "temp", "dwpt", "rhum", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun", "coco")
_OWN_NAMES = {"wpgt", "tsun", "coco", "tavg", "wspd_source"}
_PRESSURE = r"(9[0-9]{2}|10[0-9]{2})(\.[0-9])?"
_OFFSET = re.compile(r":[0-9]{2}([-+][0-9]{2}):?([0-9]{2})$")


def _header(sheet: Sheet) -> int | None:
    def fits(names: set[str]) -> bool:
        is_dated = bool(names & {"date", "time", "day"})
        return is_dated and (("wspd" in names and bool(names & _OWN_NAMES)) or "temp_source" in names)

    return header_with(sheet, fits)


def _bulk_columns(sheet: Sheet) -> tuple[str, ...]:
    """Know a file with no header by its width, and by the column in which the air pressure stands."""
    if not mostly(sheet, r"[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}( 00:00:00)?(,-?[0-9.]*)+"):
        return ()
    rows = sample(sheet)
    for names in (_DAILY, _HOURLY):
        index = names.index("pres")
        pressures = [row[index] for row in rows if len(row) > index and row[index]]
        fits = pressures and all(re.fullmatch(_PRESSURE, text) for text in pressures)
        if fits and not any(any(row[len(names) :]) for row in rows):
            return names
    return ()


def _when(row: Row) -> datetime.datetime:
    columns = row.grid.columns
    if "day" in columns:
        return row.joined_moment()
    hour = row.amount("hour") or 0
    if not 0 <= hour < 24:
        raise row.unreadable("hour")
    return row.moment("date" if "date" in columns else "time") + datetime.timedelta(hours=hour)


def _to_beijing(row: Row, reading: Reading) -> datetime.timedelta:
    offset = _OFFSET.search(row.text("time") or row.text("date"))
    if offset:
        return BEIJING - datetime.timedelta(hours=int(offset[1]), minutes=int(offset[1][0] + offset[2]))
    question = Question("zone", _("In which time are the file's hours?"), {"utc": "UTC", "beijing": _("Beijing time")})
    if reading.assume(question, "utc") == "utc":
        reading.note(_("The file's hours are taken to be UTC."))
        return BEIJING
    return datetime.timedelta()


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    grid = Grid(sheet, reading, _header(sheet), _bulk_columns(sheet))
    rows = [(row, _when(row)) for row in grid]
    is_hourly = "hour" in grid.columns or len({when.hour for _row, when in rows}) > 1
    named = station_in_name(sheet, r"^[0-9A-Z]{5}(?=\.csv)")
    if not is_hourly:
        reading.note(_("Days are as the file gives them."))
    for row, when in rows:
        station = row.text("station") or named
        temperature = row.amount("tavg" if "tavg" in grid.columns else "temp")
        readings = {"wind_ms": row.amount("wspd", scale=1 / 3.6), "temperature_c": temperature}
        mm = row.amount("prcp")
        if is_hourly:
            yield Observation(station, when + _to_beijing(row, reading), readings, (RainTotal(1, mm),), row.district)
        else:
            yield Observation(station, when.date(), readings | {"precipitation_mm": mm}, (), row.district)


FORMAT = Format("Meteostat", lambda sheet: _header(sheet) is not None or _bulk_columns(sheet), _read)
