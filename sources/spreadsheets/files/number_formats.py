"""Reads what a cell's number format says about its number: a percentage, a date, a duration or a unit."""

import datetime
import re
from typing import NamedTuple

from sources.cells.values import CellValue

_UNIT = re.compile(
    r"[0#,.]+(万?(?:亩|公顷|ha|平方米|平米|㎡|m[2²]|平方公里|km[2²]|米|m|公里|千米|km|吨|t|辆/[日天])|万|亿)"
)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_MOVED_POINT = re.compile(r'(?:[\\!]\.|"\.")([0#]+)')
_THOUSANDS = re.compile(r"(?<=[0#]),+(?![0#,])")
MONTH_FORMATS = (17, 27, 36, 50, 52, 57)  # The built-in mmm-yy, and the Chinese yyyy年m月.


class Shown(NamedTuple):
    """How a format shows a number: with its point moved left by some places, and with a unit."""

    places: int
    unit: str

    def __call__(self, number: float) -> CellValue:
        moved = float(f"{number / 10**self.places:.15g}")
        if self.unit:
            return with_unit(moved, self.unit)
        return moved


def is_percent(code: str) -> bool:
    """A quoted or escaped % is only a label: that cell holds 74, not 0.74."""
    return "%" in _LITERALS.sub("", code)


def is_duration(code: str) -> bool:
    return bool(re.search(r"(?i)\[(h+|m+|s+)\]", _LITERALS.sub("", code)))


def shown_unit(code: str) -> str:
    """Return the unit that a format such as 0.0"亩" shows after the number, which may not be the header's."""
    first = re.sub(r"_.|\[[^]]*\]", "", code).partition(";")[0]
    if re.search(r"[\\!]\.|\"\.\"|,(?![0#])", first):  # It moves the point, so its unit is not the stored number's.
        return ""
    found = _UNIT.fullmatch(re.sub(r'[\\!" ]', "", first).replace("General", "0"))
    if not found or re.search("[a-z]", _LITERALS.sub("", first.replace("General", ""))):
        return ""
    return found[1]


def shown_as(code: str) -> Shown | None:
    """Return what a format makes of a number, unless that is the number itself. One may show 15000 as 1.5万."""
    first = re.sub(r"_.|\[[^]]*\]", "", code).partition(";")[0]
    points = _MOVED_POINT.findall(first)
    if len(points) > 1:  # It writes a date or a code.
        return None
    places = sum(map(len, points)) + 3 * sum(map(len, _THOUSANDS.findall(first)))
    unmoved = _THOUSANDS.sub("", _MOVED_POINT.sub("", first))
    unit = shown_unit(unmoved)
    if places > 12 or not (unit or (places and re.fullmatch(r"[0#,. ]+", unmoved))):
        return None
    return Shown(places, unit)


def is_month(code: str) -> bool:
    """Say whether a format shows a date's year and month, and not its day."""
    letters = re.sub(r"\[[^]]*\]", "", _LITERALS.sub("", code)).partition(";")[0].lower()
    return "y" in letters and "m" in letters and not re.search("[dh]", letters)


def with_unit(number: float, unit: str) -> str:
    return f"{number:.15g} {unit}"


def plain_moment(moment: datetime.datetime) -> datetime.date:
    """Drop the time from a timestamp at midnight."""
    if moment.time() == datetime.time():
        return moment.date()
    return moment


def from_duration(seconds: float) -> datetime.time | str:
    """Return a time of day, or else text such as "36:00:00"."""
    minutes, second = divmod(round(abs(seconds)), 60)
    hour, minute = divmod(minutes, 60)
    if seconds >= 0 and hour < 24:
        return datetime.time(hour, minute, second)
    return f"{'-' * (seconds < 0)}{hour}:{minute:02}:{second:02}"


def from_serial(serial: float, date_system_1904: bool) -> CellValue:
    """Convert Excel's count of days to a date or a time. A number outside the range of dates stays as it is."""
    from xlrd.xldate import xldate_as_datetime

    if 0 <= serial < 1:
        return from_duration(serial * 86400)
    if 1 <= serial < 2_957_000:
        return plain_moment(xldate_as_datetime(serial, 1 if date_system_1904 else 0))
    return serial
