"""Lists the formats, and tells from a sheet's content which it is in."""

import re

from django.utils.translation import gettext as _

from sources.importing.plan import Answers, Question
from sources.importing.weather_formats import cma, era5, ghcn_daily, ghcnh, isd, isd_lite, meteostat, open_meteo, rp5
from sources.importing.weather_formats.observations import Format, Reading
from sources.importing.weather_formats.tables import DownloadedTable, table_of
from sources.spreadsheets.files import Sheet
from sources.text import quoted

_CODES = re.compile("_(code|report_type|source|station_id|attributes)$")

FORMATS = (
    ghcnh.FORMAT,
    ghcn_daily.BY_DAY,
    ghcn_daily.BY_ELEMENT,
    ghcn_daily.BY_MONTH,
    isd.CSV,
    isd.FIXED_WIDTH,
    isd_lite.FORMAT,
    open_meteo.FORMAT,
    meteostat.FORMAT,
    rp5.FORMAT,
    era5.FORMAT,
    cma.FORMAT,
)


def _format_of(sheet: Sheet) -> Format | None:
    return next((one for one in FORMATS if one.recognises(sheet)), None)


def _note_unused_columns(reading: Reading) -> None:
    """GHCNh has five columns of codes beside each value, so such columns go unmentioned."""
    names = [name for name in reading.headings if name and name not in reading.used and not _CODES.search(name)]
    if names:
        listed = ", ".join(quoted(reading.headings[name]) for name in names)
        reading.note(_("Columns not used: %(columns)s.") % {"columns": listed})


def format_name(sheets: list[Sheet]) -> str:
    """Name the weather format that a file is in, or return "". It looks at a few rows of each sheet only."""
    return next((found.name for found in map(_format_of, sheets) if found), "")


def downloaded_table(sheets: list[Sheet], settling: Answers, notes: list[str]) -> DownloadedTable | None:
    """Join the sheets of the first known format into one table of days. Return None if the file is in none."""
    named = [sheet for sheet in sheets if sheet.name == settling.plan.answers.get("sheet")]
    formats = [(sheet, _format_of(sheet)) for sheet in named or sheets]
    known = next((found for _sheet, found in formats if found), None)
    if not known:
        return None
    reading = Reading(settling, notes)
    options = {"known": known.name, "table": _("An ordinary table, whose columns I match")}
    if reading.assume(Question("format", _("What kind of weather file is this?"), options), "known") == "table":
        return None
    reading.note(_("Read as a file of %(format)s, in its own units.") % {"format": known.name})
    observations = [seen for sheet, found in formats if found is known for seen in known.read(sheet, reading)]
    _note_unused_columns(reading)
    others = [sheet.name for sheet, found in formats if found is not known and sheet.rows]
    if others:
        reading.note(_("Sheets not used: %(sheets)s.") % {"sheets": ", ".join(others)})
    return table_of(known.name, observations, known.is_synoptic, reading)
