"""Reads NOAA's GHCN-Daily, with a row for each day, for each day and element, or for each month and element."""

import calendar
import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from sources.cells import plain, units
from sources.importing.plan import Question
from sources.importing.weather_formats.observations import Format, Observation, Reading
from sources.importing.weather_formats.rows import Grid, Row, header_with, mostly
from sources.spreadsheets.files import Sheet

_STATION = r"(?:GHCND:)?[A-Z]{2}[A-Z0-9][A-Z0-9_-]{8}"
_MISSING = -9999
_STORED_UNITS = {"prcp": "mm", "tavg": "°C", "tmax": "°C", "tmin": "°C", "awnd": "m/s", "wsf2": "m/s"}
_SYSTEMS = {
    "metric": {"mm": "mm", "°C": "°C", "m/s": "m/s"},
    "standard": {"mm": "in", "°C": "°F", "m/s": "mph"},
    "tenths": {"mm": "0.1mm", "°C": "0.1°C", "m/s": "0.1m/s"},
}
_BY_ELEMENT = ("station", "date", "element", "value", "measurement", "quality", "source", "time")
_MONTH = re.compile(rf"({_STATION})([0-9]{{4}})(0[1-9]|1[0-2])([A-Z0-9]{{4}})(.*)")


def _day(station: str, day: datetime.date, values: dict[str, float], system: str, reading: Reading) -> Observation:
    read = {}
    for element, value in values.items():
        stored = _STORED_UNITS[element]
        convert = units.conversion(_SYSTEMS[system][stored], stored) or units.SAME
        read[element] = convert(value)
    if "tavg" not in read and {"tmax", "tmin"} <= read.keys():
        read["tavg"] = (read["tmax"] + read["tmin"]) / 2
        reading.note(_("A day without a mean temperature takes the middle of its highest and lowest."))
    reading.note(_("Days are as the station's country reported them, which need not be from midnight to midnight."))
    names = {"prcp": "precipitation_mm", "tavg": "temperature_c", "awnd": "wind_ms", "wsf2": "peak_wind_ms"}
    return Observation(station, day, {name: read.get(element) for element, name in names.items()})


def _header(sheet: Sheet) -> int | None:
    header = header_with(sheet, lambda names: {"station", "date"} <= names and names & _STORED_UNITS.keys())
    if header is None:
        return None
    cells = [plain(cell) for row in sheet.rows[header + 1 : header + 5] for cell in row]
    return header if any(re.fullmatch(_STATION, cell) and re.search("[0-9]{3}", cell) for cell in cells) else None


def _likely_system(rows: list[Row]) -> str:
    """Metric files have one decimal, standard ones whole degrees and hundredths of an inch, and the archive none."""

    def column(*names: str) -> list[float]:
        found = (row.amount(name, _MISSING) for row in rows for name in names)
        return [number for number in found if number is not None]

    degrees, rain = column("tavg", "tmax", "tmin"), column("prcp")
    if not all(map(float.is_integer, degrees)):
        return "metric"
    if any(round(mm, 1) != mm for mm in rain):
        return "standard"
    if not all(map(float.is_integer, rain)):
        if len(degrees) >= 10:
            return "standard"
        is_as_downloaded = all(re.fullmatch(r"([0-9]+\.[0-9])?", row.text("prcp")) for row in rows)
        return "metric" if is_as_downloaded and len(rain) >= 10 else ""
    is_padded = any(re.fullmatch(r" +[0-9]+", str(row.cell("prcp"))) for row in rows)
    return "tenths" if is_padded or max(degrees, default=0) > 130 else ""


def _system(rows: list[Row], reading: Reading) -> str:
    options = {"metric": "mm, °C, m/s", "standard": "in, °F, mph", "tenths": "0.1 mm, 0.1 °C, 0.1 m/s"}
    question = Question("units", _("In which units was the file ordered?"), options)
    likely = _likely_system(rows)
    system = reading.assume(question, likely) if likely else reading.settling.answer(question)
    reading.note(_("The file's units are %(units)s.") % {"units": options[system]})
    return system


def _read_days(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    rows = list(Grid(sheet, reading, _header(sheet)))
    system = _system(rows, reading)
    for row in rows:
        values = {}
        for element in _STORED_UNITS:
            value = row.amount(element, _MISSING)
            _measurement, quality, *_rest = f"{row.text(f'{element}_attributes')},".split(",")
            if value is not None and not quality.strip():
                values[element] = value
        reading.places[row.text("station")] = row.text("name")
        seen = _day(row.text("station"), row.moment("date").date(), values, system, reading)
        seen.district = row.district
        yield seen


def _joined(found: Iterable[tuple[str, datetime.date, str, float | None]], reading: Reading) -> Iterator[Observation]:
    days: dict[tuple[str, datetime.date], dict[str, float]] = defaultdict(dict)
    for station, day, element, value in found:
        if value is not None:
            days[station, day][element] = value
    for (station, day), values in days.items():
        yield _day(station, day, values, "tenths", reading)


def _elements(sheet: Sheet, reading: Reading) -> Iterator[tuple[str, datetime.date, str, float | None]]:
    for row in Grid(sheet, reading, names=_BY_ELEMENT):
        element = row.text("element").lower()
        if element in _STORED_UNITS and not row.text("quality"):
            yield row.text("station"), row.moment("date").date(), element, row.amount("value", _MISSING)


def _months(sheet: Sheet, reading: Reading) -> Iterator[tuple[str, datetime.date, str, float | None]]:
    """Each day has five places for its value, and one each for its measurement, quality and source flags."""
    for row in Grid(sheet, reading, names=["line"]):
        line = _MONTH.fullmatch(row.text("line"))
        if not line or not int(line[2]) or len(line[5]) < 30 * 8 + 5:
            raise row.unreadable("line")
        station, year, month, element, days = line.groups()
        if element.lower() not in _STORED_UNITS:
            continue
        for index in range(calendar.monthrange(int(year), int(month))[1]):
            value, quality = days[8 * index : 8 * index + 5], days[8 * index + 6 : 8 * index + 7]
            if not re.fullmatch(" *-?[0-9]+", value):
                raise row.unreadable("line")
            if int(value) != _MISSING and not quality.strip():
                yield station, datetime.date(int(year), int(month), index + 1), element.lower(), float(value)


BY_DAY = Format("GHCN-Daily", lambda sheet: _header(sheet) is not None, _read_days)
BY_ELEMENT = Format(
    "GHCN-Daily",
    lambda sheet: mostly(sheet, rf"{_STATION},[0-9]{{8}},[A-Z][A-Z0-9]{{3}},-?[0-9]+(,.*)?"),
    lambda sheet, reading: _joined(_elements(sheet, reading), reading),
)
BY_MONTH = Format(
    "GHCN-Daily",
    lambda sheet: mostly(sheet, _MONTH.pattern),
    lambda sheet, reading: _joined(_months(sheet, reading), reading),
)
