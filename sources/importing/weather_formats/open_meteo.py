"""Reads Open-Meteo's files: a block about the places and their time zone, then blocks of hours or days."""

import datetime
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from sources.cells import units
from sources.importing.weather_formats.observations import BEIJING, Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rows import Grid, Row, header_with
from sources.spreadsheets.files import Sheet
from sources.text import folded
from sources.weather import Weather

# A heading is a name and a unit. With several models it has the model's name between them.
_HOURLY = {"wind_ms": "wind_?speed_10m", "precipitation_mm": "precipitation", "temperature_c": "temperature_2m"}
_DAILY = {
    "wind_ms": "wind_?speed_10m_mean",
    "peak_wind_ms": "wind_?speed_10m_max",
    "precipitation_mm": "precipitation_sum",
    "temperature_c": "temperature_2m_mean",
}
_MODEL = "(?:_(?!mean|max|min|sum|hours|probability)[a-z0-9_]+)?"


def _places_header(sheet: Sheet) -> int | None:
    return header_with(sheet, lambda names: "utc_offset_seconds" in names)


def _blocks(sheet: Sheet, reading: Reading, first: int) -> list[Grid]:
    headers = [first]
    headers += [index for index, row in enumerate(sheet.rows) if index > first and "time" in map(folded, row)]
    blocks = [Grid(sheet, reading, header) for header in headers]
    for block, following in zip(blocks, headers[1:], strict=False):
        block.stop = following
    return blocks


def _columns(block: Grid, patterns: dict[str, str]) -> dict[str, tuple[str, str]]:
    """Give the heading and the unit of each reading that the block has."""
    columns: dict[str, tuple[str, str]] = {}
    for heading in sorted(block.columns, key=block.columns.__getitem__):
        for name, pattern in patterns.items():
            found = re.fullmatch(rf"{pattern}{_MODEL}\((.+)\)", heading)
            if found:
                columns.setdefault(name, (heading, found[1].replace("â", "")))  # Excel shows ° as Â°.
    return columns


def _value(row: Row, name: str, heading: str, unit: str) -> float | None:
    number = row.amount(heading)
    convert = units.conversion(unit, getattr(Weather.entries()[name], "unit", ""))
    if not convert:
        raise row.fault(_("The unit “%(unit)s” is not known.") % {"unit": unit}, heading)
    return None if number is None else convert(number)


def _local_time(row: Row, offset: datetime.timedelta) -> datetime.datetime:
    if re.fullmatch("-?[0-9]{9,10}", row.text("time")):  # Seconds since 1970, in UTC.
        return datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=int(row.text("time"))) + offset
    return row.moment("time")


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    places, *blocks = _blocks(sheet, reading, _places_header(sheet) or 0)
    stations = {}
    for row in places:
        seconds = row.amount("utc_offset_seconds")
        if seconds is None or abs(seconds) > 86_400:
            raise row.unreadable("utc_offset_seconds")
        name = f"{row.text('latitude')}N,{row.text('longitude')}E"
        stations[row.text("location_id")] = name, datetime.timedelta(seconds=seconds)
    for block in blocks:
        daily = _columns(block, _DAILY)
        columns = daily or _columns(block, _HOURLY)
        found = []
        for row in block:
            if row.text("location_id") not in stations:
                raise row.unreadable("location_id")
            station, offset = stations[row.text("location_id")]
            values = {name: _value(row, name, *column) for name, column in columns.items()}
            when = _local_time(row, offset)
            if daily:
                hours = f"{offset.total_seconds() / 3600:+g}"
                reading.note(_("Days are those of UTC%(hours)s, as the file was ordered.") % {"hours": hours})
                found.append(Observation(station, when.date(), values, (), row.district))
            else:
                rain = RainTotal(1, values.pop("precipitation_mm", None))
                found.append(Observation(station, when - offset + BEIJING, values, (rain,), row.district))
        if daily or (columns and _is_hourly(found)):
            yield from found


def _is_hourly(found: list[Observation]) -> bool:
    """The present moment and quarters of an hour come in blocks with the same headings."""
    moments = {seen.when for seen in found if isinstance(seen.when, datetime.datetime)}
    return len(moments) > 1 and len({moment.minute for moment in moments}) == 1


FORMAT = Format("Open-Meteo", lambda sheet: _places_header(sheet) is not None, _read)
