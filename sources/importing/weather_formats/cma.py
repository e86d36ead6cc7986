"""Reads the raw files of China's daily set, SURF_CLI_CHN_MUL_DAY V3.0: one element a file, in tenths, no header."""

import re
from collections.abc import Iterator
from statistics import fmean

from django.utils.translation import gettext as _

from sources.importing.converters import station_codes
from sources.importing.plan import Question
from sources.importing.weather_formats.observations import Format, Observation, Reading
from sources.importing.weather_formats.rows import Grid, Row, mostly
from sources.spreadsheets.files import Sheet

_LEADING = ("station", "latitude", "longitude", "height", "year", "month", "day")
_ROW = r"5\d{4},\d{3,4},\d{4,5},-?\d+,(19|20)\d\d,\d\d?,\d\d?(,-?\d+){2,}"
# The values follow the date, and then a quality code for each. This gives their number, and the places of those used.
_ELEMENTS = {
    "WIN": (5, {"wind_ms": 0, "peak_wind_ms": 1}),
    "PRE": (3, {"precipitation_mm": 2}),
    "TEM": (3, {"temperature_c": 0}),
}
_WRONG = "2"
_JUDGED_ROWS = 2000


def _value(row: Row, place: int, name: str) -> float | None:
    number = row.amount(str(place))
    return None if number is None else station_codes.decoded(name, number)


def _triples(rows: list[Row], name: str) -> list[tuple[float, float, float]]:
    found = ([_value(row, place, name) for place in range(3)] for row in rows[:: len(rows) // _JUDGED_ROWS + 1])
    return [(a, b, c) for a, b, c in found if a is not None and b is not None and c is not None]


def _element(sheet: Sheet, rows: list[Row], reading: Reading) -> str:
    """Tell the element from the file's name if it came in a zip, and else from its numbers. Others give ""."""
    named = re.search(r"DAY-([A-Z]{3})-", sheet.name.upper())
    if named:
        return named[1]
    count = sum(bool(rows[0].text(str(place))) for place in range(10)) // 2
    if count != 3:
        return "WIN" if count == 5 else ""
    halves = _triples(rows, "precipitation_mm")
    if sum(night + day == whole and night >= 0 for night, day, whole in halves) >= 0.8 * len(halves):
        return "PRE"
    days = _triples(rows, "temperature_c")
    if sum(low <= mean <= high < 900 for mean, high, low in days) < 0.8 * len(days) or not days:
        return ""
    # The ground's temperature has the same layout, but it climbs far above its mean at noon.
    above = fmean(high - mean for mean, high, _low in days)
    below = fmean(mean - low for mean, _high, low in days)
    options = {"TEM": _("The air's (TEM)"), "GST": _("The ground's (GST)")}
    question = Question("element", _("Whose temperature does the file hold?"), options)
    if above > 1.5 * below or above + below > 200:
        return reading.settling.answer(question)
    return reading.assume(question, "TEM")


def _degrees(row: Row, name: str) -> str:
    degrees, minutes = divmod(int(row.amount(name) or 0), 100)
    return f"{degrees}°{minutes:02}′"


def _read(sheet: Sheet, reading: Reading) -> Iterator[Observation]:
    rows = list(Grid(sheet, reading, names=[*_LEADING, *map(str, range(10))]))
    element = _element(sheet, rows, reading)
    if element not in _ELEMENTS:
        reading.note(_("Of this set, only the files WIN, PRE and TEM are used."))
        return
    count, places = _ELEMENTS[element]
    reading.note(_("A day runs from 20:00 to 20:00, Beijing time."))
    for row in rows:
        if not row.text(str(2 * count - 1)):
            raise row.fault(_("The row has more or fewer cells than the others. The file may be cut off."))
        station = row.text("station")
        if station not in reading.places:
            reading.places[station] = f"{_degrees(row, 'latitude')}N {_degrees(row, 'longitude')}E"
        readings = {}
        for name, place in places.items():
            tenths = _value(row, place, name)
            if tenths is not None and row.text(str(count + place)) != _WRONG:
                readings[name] = tenths / 10
        yield Observation(station, row.joined_moment().date(), readings)


FORMAT = Format("SURF_CLI_CHN_MUL_DAY", lambda sheet: mostly(sheet, _ROW), _read)
