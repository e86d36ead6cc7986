"""Writes the quarterly statement as CSV and as a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING

from django.utils.translation import gettext as _

from calculations.methods.tax import plain
from reports.phrases import name_of
from reports.tax.schedules import without_repeats
from reports.tax.statement import Statement, Sum
from sources.cells.values import OutputValue
from sources.filings.checklist import MEASURES
from sources.filings.inspection import SITE_TYPES
from sources.records import Record
from sources.spreadsheets.csv_files import write_csv
from sources.spreadsheets.workbooks import TEXT, WHOLE, Book, Column, SheetWriter, Total

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

MONEY = "#,##0.00"


def write_statement_csv(statement: Statement, stream: "SupportsWrite[str]") -> None:
    rows = []
    for line in statement.lines:
        due = line.amount
        rows.append((line.record.code, line.record.month, plain(due.dust_kg), plain(due.equivalents), due.tax_yuan))
    write_csv(stream, ("code", "month", "dust_kg", "equivalents", "tax_yuan"), rows)


def write_statement_workbook(statement: Statement, file: IO[bytes]) -> None:
    site = [Column(_("Code"), 14, TEXT), Column(_("Name"), 28, wrap=True), Column(_("District"), 16, wrap=True)]
    month = Column(_("Month"), 9, TEXT)
    due = [Column(heading, 15, MONEY) for heading in (_("Dust (kg)"), _("Pollution equivalents"), _("Tax (yuan)"))]
    costs = [Column(name, 12, MONEY, group=_("What failed measures cost (yuan)")) for name in MEASURES.values()]
    with Book(file) as book:

        def table(name: str, columns: list[Column], rows: Iterable[Sequence[OutputValue]]) -> SheetWriter:
            return book.table(name, columns, rows, titles=[statement.title, name])

        def exceptions(name: str, columns: list[Column], rows: Sequence[Sequence[OutputValue]]) -> None:
            sheet = table(name, columns, rows)
            if not rows:
                sheet.paragraph(_("None"))

        columns = [Column(_("District"), 16, wrap=True), Column(_("Sites taxed"), 9, WHOLE), *due, *costs]
        sheet = table(_("Tax by district"), columns, _districts(statement))
        for note in (*statement.caveats, "", _("Prepared by:　　　　　　Checked by:　　　　　　Date:")):
            sheet.paragraph(note)
        table(_("Tax by site"), [*site, Column(_("Months taxed"), 9, WHOLE), *due, *costs], _sites(statement))
        inputs = [Column(_("Type of site"), 16, wrap=True), Column(_("Taxed area") + " (m²)", 13, MONEY)]
        inputs += [Column(name, 12) for name in (_("Share of the month"), _("Net coefficient"), _("Tax rate"))]
        table(_("Tax by month"), [*site, month, *inputs, *due, *costs], _months(statement))
        left_out = [(*_names(record), record.month, why) for record, why in statement.left_out]
        exceptions(_("Inspections left out"), [*site, month, Column(_("Why it is left out"), 60, wrap=True)], left_out)
        exceptions(_("Building with no inspection"), [*site, month], [(*_names(s), m) for s, m in statement.gaps])
        columns = [Column(_("Coefficient") + " (kg/m²)", 34), *(Column(name, 26) for name in SITE_TYPES.values())]
        for number, schedule in enumerate(without_repeats(line.schedule for line in statement.lines), 1):
            rows = ((name, *(value and float(value) for value in values)) for name, values in schedule.table())
            rate = _("%(rate)s yuan per equivalent") % {"rate": plain(schedule.rate)}
            titles = [schedule.citation, f"{schedule.region_name} · {schedule.dates} · {rate}"]
            sheet = book.table(_("Tax schedule") + f" {number}", columns, rows, titles=titles)
            for remark in schedule.notes.values():
                sheet.paragraph(remark)


def _names(record: Record) -> tuple[str, str, str]:
    return record.code, name_of(str(record), record.code), record.district.name


def _figures(part: Sum) -> list[float | None]:
    due = part.amount
    numbers = (due.dust_kg, due.equivalents, due.tax_yuan, *map(part.costs.get, MEASURES))
    return [None if number is None or not part.lines else float(number) for number in numbers]


def _districts(statement: Statement) -> Iterator[Sequence[OutputValue]]:
    for region, part in statement.districts:
        yield region.name, part.site_count, *_figures(part)
    yield Total((_("Total"), statement.total.site_count, *_figures(statement.total)))


def _sites(statement: Statement) -> Iterator[Sequence[OutputValue]]:
    for part in statement.sites:
        yield *_names(part.latest), len(part.lines), *_figures(part)
    yield Total((_("Total"), "", "", len(statement.lines), *_figures(statement.total)))


def _months(statement: Statement) -> Iterator[Sequence[OutputValue]]:
    for line in statement.lines:
        inputs = map(float, (line.area_m2, line.month_share, line.net, line.schedule.rate))
        yield *_names(line.record), line.record.month, line.record.shown("site_type"), *inputs, *_figures(Sum([line]))
    yield Total((_("Total"), *[""] * 8, *_figures(statement.total)))
