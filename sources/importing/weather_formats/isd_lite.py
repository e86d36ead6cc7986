"""Reads NOAA's ISD-Lite: twelve whole numbers with no header, in UTC and in tenths."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rows import Grid, mostly, station_in_name
from sources.spreadsheets.files import Sheet

_COLUMNS = ("year", "month", "day", "hour", "air", "dew", "pressure", "direction", "speed", "sky", "rain_1", "rain_6")
_ROW = r"(19|20)\d\d(,\d\d?){3}(,-?\d+){2},(-9999|\d{4,5})(,-?\d+){5}"
_MISSING = -9999
_TRACE = -1


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    station = station_in_name(sheet, r"\w{6}-\d{5}")
    reading.note(_("ISD-Lite lacks the 12- and 24-hour totals, so its rain may be too low."))
    for row in Grid(sheet, reading, names=_COLUMNS):
        if not row.text("rain_6"):
            raise row.fault(_("The row has more or fewer cells than the others. The file may be cut off."))
        rain = []
        for hours in (1, 6):
            tenths = row.amount(f"rain_{hours}", _MISSING)
            if tenths is not None:
                rain.append(RainTotal(hours, 0 if tenths == _TRACE else tenths / 10))
        readings = {"wind_ms": row.amount("speed", _MISSING, 0.1), "temperature_c": row.amount("air", _MISSING, 0.1)}
        yield Observation(station, row.joined_moment() + BEIJING, readings, tuple(rain))


FORMAT = Format("ISD-Lite", lambda sheet: mostly(sheet, _ROW), _read, is_synoptic=True)
