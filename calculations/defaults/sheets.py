"""Writes the tables of defaults as a workbook, and reads such tables back.

Only a plain number is the region's own value. Any other value is written in square brackets and is not read, so that
a starter value never comes back as a measurement.
"""

import re
from collections.abc import Sequence
from typing import IO

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_rowcol_to_cell

from calculations.defaults.grids import Cell, Grid, Scope, row_label
from calculations.factors import FactorTable
from sources.cells import is_empty, plain
from sources.cells.values import CellValue, OutputValue
from sources.spreadsheets.files import Percent, Sheet, read_sheets
from sources.spreadsheets.workbooks import Book, Column
from sources.surveys import SURVEYS
from sources.text import folded, number_text, quoted

BRACKETED = re.compile(r"\[([^\]]*)\]")
MOST_LISTED = 20


def title_of(scope: Scope) -> str:
    return " ".join([_("Local defaults"), str(SURVEYS[scope.kind]._meta.verbose_name), scope.region.name, scope.years])


def heading_of(table: FactorTable) -> str:
    if not table.unit:
        return table.name
    return f"{table.name} ({table.unit_label})"


def write_defaults(scope: Scope, grids: Sequence[Grid], file: IO[bytes]) -> None:
    advice = _(
        "A plain number is this region's own value. A value in square brackets is not, and is not imported: "
        "type a number over the whole cell to set your own. A blank cell changes nothing."
    )
    with Book(file) as book:
        for grid in grids:
            columns = [Column(grid.heading, 26), *(Column(heading_of(table), 22, wrap=True) for table in grid.tables)]
            rows = [[row.label, *map(_written, row.cells)] for row in grid.rows]
            sheet = book.table(grid.heading, columns, rows, titles=[title_of(scope), advice])
            sheet.row += 1
            for cell in grid.cells():
                if cell.stored:
                    sheet.paragraph(f"{cell.title}: {cell.source}")


def _written(cell: Cell | None) -> OutputValue:
    if not cell or cell.state == "none":
        return None
    if cell.value is not None:
        return cell.value
    return f"[{cell.fallback_text}] {cell.state_name}"


def _first(lines: list[str]) -> list[str]:
    if len(lines) <= MOST_LISTED:
        return lines
    return [*lines[:MOST_LISTED], _("Further cells: %(count)s.") % {"count": len(lines) - MOST_LISTED}]


class DefaultsReader:
    """Reads a file's numbers into `typed`, by the names of their cells. It takes either language, and the keys."""

    def __init__(self, grids: Sequence[Grid]):
        self.typed: dict[str, str] = {}
        self.notes: list[str] = []
        self._faults: list[str] = []
        self._places: dict[str, str] = {}
        self._tables: dict[str, FactorTable] = {}
        self._cells: dict[tuple[FactorTable, str], Cell] = {}
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                for grid in grids:
                    self._learn_names(grid)

    def _learn_names(self, grid: Grid) -> None:
        for table in grid.tables:
            self._tables |= {folded(name): table for name in (table.key, table.name, heading_of(table))}
        for cell in grid.cells():
            self._cells |= {(cell.table, folded(name)): cell for name in (cell.row, row_label(cell.table, cell.row))}

    def read(self, content: bytes) -> None:
        """Raise a ValidationError that names each faulty cell, if there is any."""
        sheets = read_sheets(content)
        unread = [sheet for sheet in sheets if sheet.hidden or not self._read_sheet(sheet)]
        if len(unread) == len(sheets):
            raise ValidationError(
                _("No column is headed by one of this source class's inputs. Export the sheet, and fill that in.")
            )
        if self._faults:
            raise ValidationError(_first(self._faults))
        skipped = [_("The sheet “%(name)s” is not read.") % {"name": sheet.name} for sheet in unread if sheet.rows]
        self.notes = _first(skipped + self.notes)

    def _read_sheet(self, sheet: Sheet) -> bool:
        """Read every table of a sheet, and tell whether it has any."""
        columns: dict[int, FactorTable] = {}
        for row, cells in enumerate(sheet.rows):
            names = {column: folded(plain(raw)) for column, raw in enumerate(cells) if column}
            headed = {column: self._tables[name] for column, name in names.items() if name in self._tables}
            if headed:
                columns = headed
            elif columns:
                for column in range(1, max(len(cells), max(columns) + 1)):
                    self._read_cell(sheet, row, column, columns.get(column))
        return bool(columns)

    def _read_cell(self, sheet: Sheet, row: int, column: int, table: FactorTable | None) -> None:
        raw = sheet.cell(row, column)
        label = plain(sheet.cell(row, 0))
        place = " ".join(filter(None, (sheet.name, xl_rowcol_to_cell(row, column))))
        cell = self._cells.get((table, folded(label))) if table else None
        bracketed = BRACKETED.match(plain(raw))
        if is_empty(raw):
            if cell and cell.stored:
                self.notes.append(f"{place}: " + _("It is blank, so the own value stays. Clear that in the table."))
        elif bracketed:
            if cell and bracketed[1] != cell.fallback_text:
                message = _("%(value)s is in brackets, so it is not taken. Write a plain number to set your own.")
                self.notes.append(f"{place}: " + message % {"value": quoted(bracketed[0])})
        elif not table:
            self._faults.append(f"{place}: " + _("This column's heading is none of the inputs, or has another unit."))
        elif not cell:
            message = _("“%(name)s” in column A is not a class of “%(input)s”.")
            self._faults.append(f"{place}: " + message % {"name": quoted(label), "input": table.name})
        else:
            self._take(cell, raw, place)

    def _take(self, cell: Cell, raw: CellValue, place: str) -> None:
        if cell.name in self._places:
            message = _("This value is also given in %(place)s.")
            self._faults.append(f"{place}: " + message % {"place": self._places[cell.name]})
            return
        self._places[cell.name] = place
        text = plain(raw)
        if isinstance(raw, Percent):
            text = f"{raw * 100:.12g}%"
        elif isinstance(raw, float):
            text = number_text(raw)
        try:
            value = cell.read(text)
        except ValidationError as error:
            self._faults.append(f"{place}: " + " ".join(error.messages))
            return
        if value is not None:
            self.typed[cell.name] = number_text(value)
