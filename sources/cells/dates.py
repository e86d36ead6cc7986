"""Reads dates, times and periods in the many ways that files write them."""

import calendar
import datetime
import re
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import NamedTuple

from sources.cells import plain, squeezed
from sources.cells.values import CellValue
from sources.periods import parse_period
from sources.text import folded

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = re.compile(rf"({'|'.join(_MONTHS)})[a-z]*\.?", re.IGNORECASE)
_NUMERALS = {
    word: n for n, word in enumerate(("一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"), 1)
}
_SEASONS = {"春": "spring", "夏": "summer", "秋": "autumn", "冬": "winter", "fall": "autumn"}
_TIME = re.compile(
    r"(?:T|\s+|(?<=日))([0-9]{1,2})(?:[:时点]([0-9]{1,2})?分?)(?::[0-9.]+)?\s*([ap]m)?\s*(z|utc|[+-][0-9]{2}:?[0-9]{2})?$",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"([0-9]{4})\s*[-/.年 ]\s*([0-9]{1,2})\s*(?:月|(?:[-/.月 ]\s*([0-9]{1,2})\s*[日号.]?))?")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})(?:([0-9]{2})(?:([0-9]{2})([0-9]{2})?(?:[0-9]{2})?)?)?")
_RUN_END = r"(?:((?:19|20|21)[0-9]{2})(?:年度?|[-/.])?)?([0-9]{1,2}|[a-z]{3,9})(?:月份?)?"
_RUN = re.compile(rf"{_RUN_END}(?:\.\.|[-~—–−至到]+|to){_RUN_END}")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")


class ParsedDate(NamedTuple):
    year: int
    month: int
    day: int | None = None  # None for a whole month.
    minute: int | None = None  # Counted from midnight.

    def date(self, last: bool = False) -> datetime.date:
        """Return the day. A whole month gives its first day, or with `last` its last."""
        if self.day is not None:
            day = self.day
        elif last:
            day = calendar.monthrange(self.year, self.month)[1]
        else:
            day = 1
        return datetime.date(self.year, self.month, day)


def date_orders(cells: Iterable[CellValue]) -> set[str]:
    """Return the orders, `dmy` or `mdy`, that some of these cells show beyond doubt."""
    orders = set()
    for cell in cells:
        parts = isinstance(cell, str) and _YEAR_LAST.match(plain(cell))
        if parts and int(parts[1]) > 12:
            orders.add("dmy")
        elif parts and int(parts[2]) > 12:
            orders.add("mdy")
    return orders


def moment(cell: CellValue, order: Callable[[], str], system_1904: bool = False) -> ParsedDate:
    """Read a date, perhaps with a time, or raise ValueError. `order` decides a date such as 03/04/2024."""
    text = squeezed(cell)
    if re.fullmatch(r"[2-7][0-9]{4}(\.[0-9]+)?", text):  # Excel's count of days.
        epoch = datetime.datetime(1904, 1, 1) if system_1904 else datetime.datetime(1899, 12, 30)
        cell = epoch + datetime.timedelta(minutes=round(float(text) * 1440))
    if isinstance(cell, datetime.datetime):
        return ParsedDate(cell.year, cell.month, cell.day, cell.hour * 60 + cell.minute)
    if isinstance(cell, float) and not cell.is_integer():  # 2024.1 was January or October.
        raise ValueError(cell)
    minute = None
    time = _TIME.search(text)
    if time:
        hour = int(time[1])
        if time[3]:
            hour = hour % 12 + 12 * (time[3].lower() == "pm")
        minute = _minute(hour, int(time[2] or 0))
        text = text[: time.start()].strip(" ,")
    found = _calendar_date(text, order)
    found.date()  # This refuses 30 February.
    if minute is None:
        return found
    return found._replace(minute=minute)


def dotted_month(cell: CellValue) -> str:
    """Return the text of a number that stands for a month, such as 2024.3, or "". 2024.1 may also be October."""
    if isinstance(cell, float) and re.fullmatch(r"(19|20)[0-9]{2}\.(0?[1-9]|1[12])", plain(cell)):
        return plain(cell)
    return ""


def _minute(hour: int, minute: int) -> int:
    """Return the minute of the day. Monitors write the day's end as 24:00."""
    if minute > 59 or (hour, minute) > (24, 0):
        raise ValueError(f"{hour}:{minute:02}")
    return hour * 60 + minute


def _optional_int(digits: str | None) -> int | None:
    return int(digits) if digits else None


def _calendar_date(text: str, order: Callable[[], str]) -> ParsedDate:
    parts = _YEAR_FIRST.fullmatch(text)
    if parts:
        return ParsedDate(int(parts[1]), int(parts[2]), _optional_int(parts[3]))
    parts = _COMPACT.fullmatch(text)
    if parts:
        minute = None
        if parts[4]:
            minute = _minute(int(parts[4]), int(parts[5] or 0))
        return ParsedDate(int(parts[1]), int(parts[2]), _optional_int(parts[3]), minute)
    parts = _YEAR_LAST.fullmatch(text)
    if parts:
        first, second, year = map(int, parts.groups())
        day_first = first > 12 or first == second or (second <= 12 and order() == "dmy")
        if day_first:
            return ParsedDate(year, second, first)
        return ParsedDate(year, first, second)
    name = _MONTH_NAME.search(text)
    if name:
        month = _MONTHS.index(name[1].lower()) + 1
        numbers = sorted(re.findall(r"[0-9]+", text), key=len)
        if len(numbers) == 1 and len(numbers[0]) == 4:
            return ParsedDate(int(numbers[0]), month)
        if len(numbers) == 2 and len(numbers[1]) == 4:
            return ParsedDate(int(numbers[1]), month, int(numbers[0]))
    raise ValueError(text)


def period_key(cell: CellValue, year: str = "") -> str:
    """Return a period's key, or failing that the cell's text. `year` completes a period such as 第一季度."""
    if not isinstance(cell, Hashable):
        return _period_key(plain(cell), year)
    return _period_key(cell, year)


@lru_cache(maxsize=1024, typed=True)
def _period_key(cell: CellValue, year: str) -> str:
    text = folded(plain(cell)).removesuffix(".0")
    if isinstance(cell, datetime.date) or re.fullmatch(r"[0-9]{5}|[0-9]{4}[-/][0-9]{1,2}[-/]0?1", text):
        try:
            day = moment(cell, lambda: "")  # Excel made a date of 2024-03.
        except ValueError:
            return plain(cell)
        if day.day == 1:
            return f"{day.year}-{day.month:02}"
        return plain(cell)
    run = _run_key(text, year)
    if run:
        return run
    short = re.fullmatch(r"([a-z]{3})-([0-9]{2})", text)  # Excel may have saved that date as Mar-24.
    if short:
        text = f"{short[1]}20{short[2]}"
    own_year = re.search(r"^(19|20|21)[0-9]{2}|(19|20|21)[0-9]{2}$", text)
    if own_year:
        year = own_year[0]
        text = (text[: own_year.start()] + text[own_year.end() :]).removeprefix("年度").strip("年-/._")
    is_ambiguous = isinstance(cell, float) and text == "1" and own_year  # 2024.1 was January or October.
    if not year or is_ambiguous:
        return plain(cell)
    return _key_within(year, text) or plain(cell)


def _in_digits(text: str) -> str:
    return re.sub("十[一二]?|[一二三四五六七八九]", lambda word: str(_NUMERALS[word[0]]), text)


def _run_key(text: str, year: str) -> str | None:
    """Return the key of a run of months in one year, such as 2024年1-7月, 2024.1-2024.7 or Jan-Jul 2024."""
    text = _in_digits(text)
    year_last = re.fullmatch(r"([a-z].*[a-z]),?([0-9]{4})", text)
    if year_last:
        text, year = year_last.groups()
    run = _RUN.fullmatch(text)
    if not run:
        return None
    first_year, first, last_year, last = run.groups()
    looks_like_a_day = first.isdigit() and not last_year and re.fullmatch(r"[0-9]+([-/.][0-9]+)+", text)
    if looks_like_a_day or first.isdigit() != last.isdigit():  # 2024-1-7 is the seventh of January.
        return None
    year = first_year or last_year or year
    if last_year not in (None, year):
        return None
    try:
        return str(parse_period(f"{year}-{_month_number(first):02}..{_month_number(last):02}"))
    except ValueError:
        return None


def _month_number(word: str) -> int:
    if word.isdigit():
        return int(word)
    return _MONTHS.index(word[:3]) + 1


def _key_within(year: str, text: str) -> str | None:
    """Return the key of the part of a year that a text names: the whole, a quarter, a month or a season."""
    text = _in_digits(text)
    if text in ("", "全", "全年", "1-12月", "year", "wholeyear"):
        return year
    quarter = re.fullmatch(r"q([1-4])|第?([1-4])(?:季度?|q)", text)
    if quarter:
        return f"{year}Q{quarter[1] or quarter[2]}"
    month = re.fullmatch(r"([0-9]{1,2})(月份?)?", text)
    if month:
        return f"{year}-{int(month[1]):02}"
    name = _MONTH_NAME.fullmatch(text)
    if name:
        return f"{year}-{_MONTHS.index(name[1]) + 1:02}"
    season = text.rstrip("季天")
    season = _SEASONS.get(season, season)
    if season in _SEASONS.values():
        return f"{year}-{season}"
    return None
