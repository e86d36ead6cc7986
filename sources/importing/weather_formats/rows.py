"""Reads the cells of a downloaded file, and refuses a broken one by its row and column."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from sources.cells import FOOTER, TOTAL, dates, is_empty, numbers, plain
from sources.cells.values import CellValue
from sources.importing.plan import Fault, Question
from sources.importing.weather_formats.observations import Reading
from sources.spreadsheets.files import Sheet
from sources.spreadsheets.headers import find_header
from sources.text import folded, quoted

SAMPLED_ROWS = 20
_DISTRICT = ("district", "区县", "区县代码", "区县名称", "行政区划代码", "地区", "城市", "region", "city")


def header_with(sheet: Sheet, fits: Callable[[set[str]], object]) -> int | None:
    """Return the index of the first row whose folded headings fit."""
    header = find_header(sheet, lambda index: fits(set(map(folded, sheet.rows[index]))))
    return header.row if header else None


def sample(sheet: Sheet) -> list[list[str]]:
    """Return the first and last rows that hold anything, as texts."""
    rows = sheet.rows[:SAMPLED_ROWS] + sheet.rows[SAMPLED_ROWS:][-SAMPLED_ROWS:]
    return [list(map(plain, row)) for row in rows if not all(map(is_empty, row))]


def mostly(sheet: Sheet, pattern: str) -> bool:
    """Say whether most sampled rows fit the pattern, with their cells joined by commas. A broken row is told later."""
    rows = sample(sheet)
    return 2 * sum(bool(re.fullmatch(pattern, ",".join(row).rstrip(","))) for row in rows) > len(rows)


def station_in_name(sheet: Sheet, pattern: str) -> str:
    """Some formats name their station only in the file's name, which is known for the members of a zip."""
    found = re.search(pattern, sheet.name.rpartition("/")[2])
    return found[0] if found else ""


class Grid:
    """The rows under a header, or from the top of a sheet whose columns have the given `names`."""

    def __init__(self, sheet: Sheet, reading: Reading, header: int | None = None, names: Sequence[str] = ()):
        self.sheet = sheet
        self.reading = reading
        self.header = header
        self.start = 0
        self.stop = len(sheet.rows)
        if header is not None:
            names = list(map(folded, sheet.rows[header]))
            reading.headings.update(zip(names, map(plain, sheet.rows[header]), strict=True))
            self.start = header + 1
        self.columns = {name: index for index, name in reversed(list(enumerate(names))) if name}
        self.district_column = next((name for name in _DISTRICT if name in self.columns), "")

    def __iter__(self) -> Iterator["Row"]:
        width = max(self.columns.values(), default=0) + 1
        for index in range(self.start, self.stop):
            cells = self.sheet.rows[index]
            first = next((cell for cell in cells if not is_empty(cell)), None)
            if first is None or self._is_no_observation(first, cells):
                continue
            row = Row(self, index + 1, cells)
            if not all(map(is_empty, cells[width:])) or (self._has_whole_rows and len(cells) < width):
                raise row.fault(_("The row has more or fewer cells than the others. The file may be cut off."))
            yield row

    def _is_no_observation(self, first: CellValue, cells: list[CellValue]) -> bool:
        if not isinstance(first, str) or first[0].isdigit():
            return False
        if self.header is not None and cells == self.sheet.rows[self.header]:
            return True
        return bool(first.startswith("#") or FOOTER.fullmatch(folded(first)) or TOTAL.fullmatch(folded(first)))

    @cached_property
    def _has_whole_rows(self) -> bool:
        """Some programs drop every trailing blank, so a short row counts as damaged only if few others are short."""
        if self.header is None or not self.sheet.delimiter:
            return False
        rows = [row for row in self.sheet.rows[self.start : self.stop] if row]
        whole = sum(len(row) > max(self.columns.values()) for row in rows)
        return whole >= max(0.9 * len(rows), 1) or whole == len(rows) - 1 > 0

    @cached_property
    def _orders(self) -> set[str]:
        return dates.date_orders(cell for row in self.sheet.rows for cell in row[:4])

    def date_order(self) -> str:
        if len(self._orders) == 1:
            return next(iter(self._orders))
        options = {"dmy": _("Day, month, year"), "mdy": _("Month, day, year")}
        return self.reading.settling.answer(
            Question("dates", _("In which order is a date such as 03/04/2024?"), options)
        )

    def decimal_mark(self, digits: str) -> str:
        """No reading is written with thousands, so a lone mark is the decimal one."""
        return "," if "," in digits else "."


@dataclass(slots=True)
class Row:
    grid: Grid
    number: int
    cells: list[CellValue]

    def cell(self, name: str) -> CellValue:
        self.grid.reading.used.add(name)
        index = self.grid.columns.get(name, len(self.cells))
        return self.cells[index] if index < len(self.cells) else ""

    def text(self, name: str) -> str:
        cell = self.cell(name)
        return "" if is_empty(cell) else plain(cell)

    @property
    def district(self) -> str:
        return self.text(self.grid.district_column)

    def fault(self, cause: str, name: str = "") -> ValidationError:
        grid = self.grid
        index = grid.columns.get(name)
        if index is None:
            return ValidationError(str(Fault(cause, grid.sheet.name, self.number)))
        heading = xl_col_to_name(index) if grid.header is None else plain(grid.sheet.rows[grid.header][index])
        return ValidationError(str(Fault(cause, grid.sheet.name, self.number, index, heading, quoted(self.cell(name)))))

    def unreadable(self, name: str) -> ValidationError:
        return self.fault(_("“%(value)s” cannot be read here.") % {"value": quoted(self.cell(name))}, name)

    def amount(self, name: str, missing: float | None = None, scale: float = 1) -> float | None:
        """Return a cell's number times `scale`, or None if it is blank or the format's code for a gap."""
        cell = self.cell(name)
        if is_empty(cell) or cell in ("nan", "NaN"):
            return None
        try:
            number, rest = numbers.amount(cell, self.grid.decimal_mark)
        except ValueError:
            raise self.unreadable(name) from None
        if rest:
            raise self.unreadable(name)
        return None if number == missing else number * scale

    def moment(self, name: str, order: Callable[[], str] | None = None) -> datetime.datetime:
        try:
            found = dates.moment(self.cell(name), order or self.grid.date_order, self.grid.sheet.date_system_1904)
            midnight = datetime.datetime.combine(found.date(), datetime.time())
        except (ValueError, OverflowError):
            raise self._no_date(self.text(name), name) from None
        return self._in_range(midnight, name) + datetime.timedelta(minutes=found.minute or 0)

    def joined_moment(self) -> datetime.datetime:
        """Join the columns year, month, day and, where the format has them, hour and minute."""
        parts = [self.amount(name) or 0 for name in ("year", "month", "day", "hour", "minute")]
        year, month, day, hour, minute = map(int, parts)
        try:
            return self._in_range(datetime.datetime(year, month, day, hour, minute), "year")
        except (ValueError, OverflowError):
            raise self._no_date(f"{year}-{month}-{day} {hour}:{minute:02}", "") from None

    def _in_range(self, moment: datetime.datetime, name: str) -> datetime.datetime:
        """Keep clear of the calendar's ends, beyond which no time zone can be added."""
        if not 1000 < moment.year < 9000:
            raise self._no_date(str(moment), name)
        return moment

    def _no_date(self, text: str, name: str) -> ValidationError:
        return self.fault(_("“%(value)s” is not a date. Write it as 2024-03-05.") % {"value": quoted(text)}, name)
