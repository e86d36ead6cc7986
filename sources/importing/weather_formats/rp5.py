"""Reads rp5's archives, in local time. In every language, only the first heading and the words differ."""

import re
from collections.abc import Iterator

from sources.cells import plain
from sources.importing.weather_formats.observations import Format, Observation, RainTotal, Reading
from sources.importing.weather_formats.rain_totals import USUAL_HOURS
from sources.importing.weather_formats.rows import Grid, Row, header_with
from sources.spreadsheets.files import Sheet
from sources.text import folded

_DRY = re.compile("noprecipitation|trace.*|осадковнет|следы.*|无降水|.*(微量|痕迹|迹象|踪迹).*")


def _header(sheet: Sheet) -> int | None:
    return header_with(sheet, lambda names: {"t", "dd", "ff"} <= names and names & {"rrr", "ff10", "po", "p0"})


def _rain(row: Row) -> tuple[RainTotal, ...]:
    if not row.text("rrr"):
        return ()
    is_dry = _DRY.fullmatch(folded(row.text("rrr")))
    mm = 0 if is_dry else row.amount("rrr")
    hours = row.amount("tr") or USUAL_HOURS
    if not 1 <= hours <= 24:
        raise row.unreadable("tr")
    return (RainTotal(int(hours), mm),)


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    header = _header(sheet) or 0
    grid = Grid(sheet, reading, header)
    time = min(grid.columns, key=lambda name: (name == grid.district_column, grid.columns[name]))
    comments = " ".join(plain(cell) for row in sheet.rows[:header] for cell in row)
    number = re.search(r"(?i)(?:wmo_id|metar)=(\w+)", comments)
    station = number[1] if number else plain(sheet.rows[header][grid.columns[time]])
    for row in grid:
        # rp5 writes 31.01.2023. With other marks a spreadsheet has saved it, in an order of its own.
        order = (lambda: "dmy") if "." in row.text(time)[:3] else None
        readings = {"wind_ms": row.amount("ff"), "temperature_c": row.amount("t")}
        yield Observation(station, row.moment(time, order), readings, _rain(row), row.district)


FORMAT = Format("rp5", lambda sheet: _header(sheet) is not None, _read, is_synoptic=True)
