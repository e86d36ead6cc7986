"""The sheet of one kind and method: a row for each record, with its tonnes first and then how they come about."""

import re
from collections import defaultdict

import numpy as np
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from calculations.pollutants import NAMES
from calculations.record_traces import RecordTrace
from reports.inventory import Inventory
from reports.phrases import name_of
from reports.tables import kind_name
from reports.writers.audit.cells import DIFFERENCE_FORMAT, AuditCell, LiveCell, LiveSheet, shown
from reports.writers.audit.excel_formulas import for_pollutant_in_excel
from reports.writers.audit.factor_sheet import FactorSheet
from reports.writers.audit.groups import MethodGroup
from reports.writers.audit.inputs import input_cell, is_fixed
from reports.writers.record_sheets import mass_columns
from reports.writers.workbook import title_of
from sources.regions import Region
from sources.spreadsheets.workbooks import TEXT, Book, Column, text_width
from sources.surveys import SURVEYS
from sources.units import unit_label

REGION, EMITTED, STORED, DIFFERENCE, CALCULATION = 3, 5, 8, 11, 14  # Each block of columns starts here.
WIDTH = 15


def compared_columns() -> list[Column]:
    differences = [Column(name, 11, DIFFERENCE_FORMAT, group=_("Difference (t)")) for name in NAMES]
    return [*mass_columns(_("By the formulas (t)")), *mass_columns(_("In the database (t)")), *differences]


def differences(row: int, first: int) -> list[LiveCell]:
    """Make the cells that subtract the database's tonnes from the formulas', which start in column `first`."""
    return [
        LiveCell(0, f"{xl_col_to_name(index)}{row + 1}-{xl_col_to_name(index + 3)}{row + 1}")
        for index in range(first, first + 3)
    ]


def _method_name(group: MethodGroup) -> str:
    model = SURVEYS[group.kind]
    if "method" not in model.entries():
        return _("National guideline")
    return str(model.listed_field("method").label_of(group.method))


class MethodSheet:
    def __init__(self, book: Book, inventory: Inventory, group: MethodGroup, number: int, factors: FactorSheet):
        self.inventory = inventory
        self.group = group
        self.factors = factors
        self.method_name = _method_name(group)
        self.tonnes: dict[Region, np.ndarray] = defaultdict(lambda: np.zeros(3))
        self._first_columns: dict[tuple[str, str], int] = {}
        columns = self._columns()
        self._letters = [xl_col_to_name(index) for index in range(len(columns))]
        title = f"{title_of(inventory)} · {kind_name(group.kind)} · {self.method_name}"
        self.sheet = sheet = LiveSheet(book, self._name(number), columns, title, 2, CALCULATION)
        lines = max(sum(1 + text_width(part) // (WIDTH - 2) for part in str(c.heading).split("\n")) for c in columns)
        sheet.worksheet.set_row(sheet.row - 1, 6 + 13 * lines)
        self._labels = dict(self.inventory.results.filter(kind=group.kind).values_list("record_id", "label"))
        for record_trace in group.record_traces():
            sheet.add(self._row(record_trace))

    def span(self, column: int) -> str:
        """Return the range of a column's cells, as another sheet refers to it."""
        letter = self._letters[column]
        sheet = self.sheet
        return f"{sheet.prefix}${letter}${sheet.first_data_row + 1}:${letter}${sheet.row}"

    def _name(self, number: int) -> str:
        """Name the sheet within Excel's 31 characters. The number keeps names distinct, whatever is cut from them."""
        start = f"{number} {kind_name(self.group.kind)}·"
        name = start + self.method_name
        if len(name) > 31:
            name = start + self.group.method
        return re.sub(r"[\[\]:*?/\\']", " ", name)[:31].strip()

    def _columns(self) -> list[Column]:
        columns = [Column(_("Code"), 16, TEXT), Column(_("Name"), 24, TEXT), Column(_("Period"), 13, TEXT)]
        columns += [Column(_("Division code"), 13, TEXT), Column(_("Region"), 14, TEXT), *compared_columns()]
        for symbol, unit in self.group.order:
            quantity = self.group.quantities[symbol, unit]
            self._first_columns[symbol, unit] = len(columns)
            names = [symbol]
            if quantity.width == 3:
                names = [f"{symbol} · {pollutant}" for pollutant in NAMES]
            unit_line = f"({unit_label(unit)})" if unit else "—"
            for name in names:
                heading = "\n".join([" / ".join(quantity.labels), name, unit_line])
                columns.append(Column(heading, WIDTH, group=_("Inputs and steps")))
        return [*columns, Column(_("Origin of the fixed numbers"), 80)]

    def _row(self, record_trace: RecordTrace) -> list[AuditCell]:
        tree = self.inventory.tree
        row = self.sheet.row
        region = tree.rolled_up(tree.by_code[record_trace.district].pk, self.inventory.selection.level)
        self.tonnes[region] += record_trace.emitted
        name = name_of(self._labels[record_trace.record_id], record_trace.code)
        cells: list[AuditCell] = [record_trace.code, name, record_trace.period, region.code, region.name]
        cells += [None] * 3  # The trace's last line fills in the formulas of the tonnes.
        cells += [*record_trace.emitted, *differences(row, EMITTED)]
        cells += [None] * (len(self._letters) - len(cells))
        addresses: list[dict[str, str]] = [{}, {}, {}]  # Each pollutant has the address of each symbol's cell.
        for line in record_trace.lines:
            if line is record_trace.lines[-1]:
                first, width = EMITTED, 3
            else:
                key = line.symbol, line.unit
                first, width = self._first_columns[key], self.group.quantities[key].width
            for pollutant in range(width):
                if line.formula:
                    value = shown(line.values[pollutant % len(line.values)])
                    cells[first + pollutant] = LiveCell(
                        value, for_pollutant_in_excel(line.formula, addresses, pollutant)
                    )
                else:
                    cells[first + pollutant] = input_cell(record_trace, line, pollutant, self.factors)
            for pollutant, known in enumerate(addresses):
                known[line.symbol] = f"{self._letters[first + pollutant % width]}{row + 1}"
        cells[-1] = "; ".join(f"{line.symbol}: {line.origin}" for line in record_trace.lines if is_fixed(line))
        return cells
