"""Lays out a downloaded file's days as the table that the weather converter takes."""

from collections import defaultdict

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.cells.values import CellValue
from sources.importing.layout import ImportTable
from sources.importing.plan import Question, word_key
from sources.importing.weather_formats.days import days_of
from sources.importing.weather_formats.observations import Observation, Reading
from sources.spreadsheets.files import Sheet
from sources.weather import READINGS, Weather

EACH = "*"


class DownloadedTable(ImportTable):
    """Its units are certain, and its gaps say nothing of the readings that are stored."""


def table_of(name: str, observations: list[Observation], is_synoptic: bool, reading: Reading) -> DownloadedTable:
    by_place: dict[tuple[str, str], list[Observation]] = defaultdict(list)
    for seen in observations:
        by_place[seen.district, seen.station].append(seen)
    has_districts = any(district for district, _station in by_place)
    if not has_districts and len(by_place) > 1:
        chosen = _chosen_station([station for _district, station in by_place], reading)
        if chosen != EACH:
            reading.note(_("Other stations left out: %(count)s.") % {"count": len(by_place) - 1})
            by_place = {("", chosen): by_place["", chosen]}
    days: list[dict[str, CellValue]] = []
    for (district, station), found in by_place.items():
        for day, values in days_of(found, is_synoptic, reading).items():
            rounded = {key: float(round(value, 3)) for key, value in values.items()}
            days.append({"district": district, "station": station, "date": day.isoformat(), **rounded})
    if not days:
        raise ValidationError(
            _("The file is from %(format)s, but has no wind, rain or temperature.") % {"format": name}
        )
    headings = {"district": _("District"), "station": _("Station"), "date": _("Date")}
    headings |= {key: str(Weather.entries()[key].heading) for key in READINGS}
    keys = [key for key in headings if any(day.get(key, "") != "" for day in days)]
    rows = [[day.get(key, "") for key in keys] for day in days]
    sheet = Sheet(_("%(format)s by day") % {"format": name}, [[headings[key] for key in keys], *rows])
    return DownloadedTable(sheet, [(headings[key],) for key in keys], dict(enumerate(rows, 2)), 1, len(keys))


def _chosen_station(stations: list[str], reading: Reading) -> str:
    options = {station: f"{station} {reading.places.get(station, '')}".strip() for station in sorted(stations)}
    options[EACH] = _("All, each for a region of its own")
    text = _("The file has %(count)s stations. Which is meant?") % {"count": len(stations)}
    question = Question("station", text, options)
    if any(word_key("district", station) in reading.settling.plan.answers for station in stations):
        return reading.assume(question, EACH)
    return reading.settling.answer(question)
