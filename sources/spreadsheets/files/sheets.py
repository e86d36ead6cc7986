"""The grid of cells that every file format is read into."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field

from sources.cells.values import CellValue, Unreadable


@dataclass
class Sheet:
    """`rows[0][0]` is A1 and a blank is "". Rows may differ in length, and blank ones at the end are left off."""

    name: str
    rows: list[list[CellValue]] = field(default_factory=list)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # Top, left, bottom, right; inclusive.
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()  # From 0, like `rows` and `merged`.
    delimiter: str = ""  # Of a text file; " " for runs of spaces.
    date_system_1904: bool = False
    struck: dict[tuple[int, int], str] = field(default_factory=dict)  # By row and column, the text that is not struck.

    def cell(self, row: int, column: int) -> CellValue:
        """Return a cell's value, which is "" beyond the end of its row or of the sheet."""
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def put(self, row: int, column: int, value: CellValue) -> None:
        while len(self.rows) <= row:
            self.rows.append([])
        cells = self.rows[row]
        if column > len(cells):
            cells.extend([""] * (column - len(cells)))
        cells[column : column + 1] = [value]

    def show_months(self, places: Iterable[tuple[int, int]]) -> None:
        """Write these dates, whose format hides the day, as months.

        A spreadsheet stores a typed month as its first day. A column that hides any other day holds real days.
        """
        dated = {place: self.cell(*place) for place in places}
        days = {place: cell for place, cell in dated.items() if isinstance(cell, datetime.date)}
        with_days = {column for (_row, column), day in days.items() if day.day != 1}
        for (row, column), day in days.items():
            if column not in with_days:
                self.put(row, column, f"{day.year}-{day.month:02}")

    def clip_merges(self) -> None:
        """Cut merged ranges to the used area, since a title may be merged across all 16,384 columns."""
        last_row = len(self.rows) - 1
        last_column = max(map(len, self.rows), default=0) - 1
        self.merged = [
            (top, left, min(bottom, last_row), min(right, last_column))
            for top, left, bottom, right in self.merged
            if top <= last_row and left <= last_column
        ]


_ERROR_TEXTS = "#NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #N/A #SPILL! #CALC! #FIELD! #BLOCKED! #GETTING_DATA"
ERRORS = {text: Unreadable(text, "error") for text in _ERROR_TEXTS.split()}
