"""Reads points of ERA5 and ERA5-Land: UTC, wind in components, kelvin, and rain in metres."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.importing.plan import Question
from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rows import Grid, Row, header_with
from sources.spreadsheets.files import Sheet

_TIMES = ("valid_time", "time", "date", "datetime")
_HOUR = datetime.timedelta(hours=1)
_NOISE_MM = 0.01  # Packing makes a running total waver by less than this.


def _header(sheet: Sheet) -> int | None:
    """NASA POWER also has a T2M, so that alone marks a file only beside `valid_time`."""

    def fits(names: set[str]) -> bool:
        if "valid_time" in names:
            return bool(names & {"u10", "t2m", "tp"})
        return bool(names & set(_TIMES)) and ({"u10", "v10"} <= names or {"t2m", "tp"} <= names)

    return header_with(sheet, fits)


def _readings(row: Row) -> dict[str, float | None]:
    east, north, degrees = row.amount("u10"), row.amount("v10"), row.amount("t2m")
    if degrees is not None and degrees > 150:  # Otherwise someone has converted it.
        degrees -= 273.15
    return {"wind_ms": None if east is None or north is None else math.hypot(east, north), "temperature_c": degrees}


def _is_accumulated(rain: dict[tuple[str, datetime.datetime], float], reading: Reading) -> bool:
    """ERA5-Land's totals run from 00 UTC to the next 00 UTC, so within such a day they rise and never fall."""
    days = defaultdict(list)
    for (station, when), mm in sorted(rain.items()):
        days[station, (when - _HOUR).date()].append(mm)
    steps = [after - before for amounts in days.values() for before, after in pairwise(amounts)]
    rises = max(steps, default=0) > _NOISE_MM and min(steps) > -_NOISE_MM
    options = {"hour": _("The hour before, as in ERA5"), "running": _("The time since 00 UTC, as in ERA5-Land")}
    question = Question("tp", _("Of which time is the rain in “tp”?"), options)
    answer = reading.assume(question, "running" if rises else "hour")
    reading.note(_("The rain in “tp” is that of: %(time)s.") % {"time": options[answer]})
    return answer == "running"


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    grid = Grid(sheet, reading, _header(sheet))
    time = next(name for name in _TIMES if name in grid.columns)
    rows = []
    rain = {}
    for row in grid:
        latitude, longitude = row.amount("latitude") or row.amount("lat"), row.amount("longitude") or row.amount("lon")
        station = f"{latitude:g}N,{longitude:g}E" if latitude and longitude else ""
        when = row.moment(time)
        rows.append((row, station, when))
        mm = row.amount("tp", scale=1000)
        if mm is not None:
            rain[station, when] = max(mm, 0)
    hours = {when.hour for _row, _station, when in rows}
    if len(hours) == 1:
        raise ValidationError(
            _("This ERA5 file has one time a day, which gives no mean wind or rain. Order every hour.")
        )
    is_accumulated = bool(rain) and _is_accumulated(rain, reading)
    if rain and not is_accumulated and all((hour + 1) % 24 not in hours for hour in hours):
        reading.note(_("The rain is not used, since the file has it for only some hours of each day."))
        rain = {}
    for row, station, when in rows:
        total = RainTotal((when.hour or 24) if is_accumulated else 1, rain.get((station, when)))
        yield Observation(station, when + BEIJING, _readings(row), (total,), row.district)


FORMAT = Format("ERA5", lambda sheet: _header(sheet) is not None, _read)
