"""Writes the result of an uncertainty analysis as CSV or as a workbook."""

from collections.abc import Sequence
from typing import IO, TYPE_CHECKING

from django.utils.translation import gettext as _

from reports.phrases import name_of
from reports.tables import values_of
from reports.uncertainty import wording
from reports.uncertainty.result import (
    ClassInterval,
    DistrictInterval,
    IntervalFigures,
    TableName,
    UncertaintyResult,
    UsedDistribution,
)
from sources.cells.values import OutputValue
from sources.spreadsheets.csv_files import write_csv
from sources.spreadsheets.workbooks import SHARE, TONNES_FORMAT, WHOLE, Book, Column, Total

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

INTERVAL = ("estimate_t", "low_t", "high_t")
# Each choice of rows for a CSV file has the result's table that it takes, and its columns.
TABLES: dict[str, tuple[TableName, tuple[str, ...]]] = {
    "kind": ("classes", ("kind", "pollutant", *INTERVAL)),
    "district": ("districts", ("district", "name", "pollutant", *INTERVAL)),
    "input": ("inputs", ("pollutant", "quantity", "name", "share", "advice")),
    "source": (
        "sources",
        ("pollutant", "kind", "code", "period", "district", "name", *INTERVAL, "share", "check_first"),
    ),
}


def write_table(result: UncertaintyResult, by: str, stream: "SupportsWrite[str]") -> None:
    table, columns = TABLES[by]
    if wording.is_of_all(result) and by in ("kind", "district"):
        columns = (*columns, "distributions", "fixed_t", "partial")
    write_csv(stream, columns, ([_in_csv(cell) for cell in values_of(row, columns).values()] for row in result[table]))


def _in_csv(value: OutputValue) -> OutputValue:
    if isinstance(value, bool):
        return str(value).lower()
    return value


def basis_of(row: UsedDistribution) -> str:
    if row["assumed"]:
        return _("Assumption: %(reason)s") % {"reason": row["basis"]}
    return row["basis"]


def write_workbook(result: UncertaintyResult, file: IO[bytes]) -> None:
    with Book(file) as book:
        for write_sheet in (_classes, _districts, _inputs, _sources, _distributions):
            write_sheet(book, result)


def _titles(result: UncertaintyResult) -> list[str]:
    return [f"{wording.subject(result)} · {_('Uncertainty')}", wording.method(result)]


def _pollutant_column() -> Column:
    return Column(_("Pollutant"), 10)


def _share_column() -> Column:
    return Column(_("Share of variance"), 12, SHARE)


def _quantity_columns() -> list[Column]:
    return [Column(_("Input"), 42, wrap=True), Column(_("Source class"), 14), Column(_("Type of error"), 18)]


def _figure_columns() -> list[Column]:
    limits = (_("Lower limit"), _("Upper limit"))
    masses = (_("Estimate"), *limits, _("Mean of the draws"))
    columns = [Column(f"{heading} (t)", 14, TONNES_FORMAT) for heading in masses]
    return columns + [Column(f"{heading} (%)", 11, "+0%;-0%;0%") for heading in limits]


def _figure_cells(row: IntervalFigures) -> list[OutputValue]:
    return [row["estimate_t"], row["low_t"], row["high_t"], row["mean_t"], *wording.departures(row)]


def _total_columns(result: UncertaintyResult) -> list[Column]:
    """In an analysis of all sources, a total also says how much of it has no distribution."""
    columns = _figure_columns()
    if wording.is_of_all(result):
        columns += [Column(_("Held fixed") + " (t)", 14, TONNES_FORMAT), Column(_("Notes"), 36)]
    return columns


def _total_cells(row: ClassInterval | DistrictInterval) -> list[OutputValue]:
    cells = _figure_cells(row)
    if "distributions" in row:
        notes = [wording.cover(row)]
        if row["partial"]:
            notes.append(_("Partial sums"))
        cells += [row["fixed_t"], "; ".join(filter(None, notes))]
    return cells


def _classes(book: Book, result: UncertaintyResult) -> None:
    rows: list[Sequence[OutputValue]] = []
    for key, pollutant in wording.pollutant_names(result).items():
        for row in wording.of(result, "classes", key):
            cells = [pollutant, row["name"], *_total_cells(row)]
            rows.append(Total(cells) if row["kind"] == "all" else cells)
    columns = [_pollutant_column(), Column(_("Source class"), 18), *_total_columns(result)]
    sheet = book.table(_("By source class"), columns, rows, titles=_titles(result))
    if result["records"]:
        for finding in (wording.interval(result, "pm10"), *wording.next_steps(result, "pm10")):
            sheet.paragraph(finding)
    for note in result["notes"]:
        sheet.paragraph(note)


def _districts(book: Book, result: UncertaintyResult) -> None:
    rows: list[list[OutputValue]] = [
        [pollutant, row["district"], wording.label_of(row), *_total_cells(row)]
        for key, pollutant in wording.pollutant_names(result).items()
        for row in wording.of(result, "districts", key)
    ]
    columns = [_pollutant_column(), Column(_("Division code"), 14), Column(_("District"), 18), *_total_columns(result)]
    book.table(_("By district"), columns, rows, titles=_titles(result))


def _inputs(book: Book, result: UncertaintyResult) -> None:
    rows: list[list[OutputValue]] = [
        [pollutant, row["name"], row["kind_name"], row["origin"], row["share"], row["advice"]]
        for key, pollutant in wording.pollutant_names(result).items()
        for row in wording.of(result, "inputs", key)
    ]
    columns = [_pollutant_column(), *_quantity_columns(), _share_column(), Column(_("What to do"), 70, wrap=True)]
    book.table(_("Inputs that drive it"), columns, rows, titles=_titles(result))


def _sources(book: Book, result: UncertaintyResult) -> None:
    rows: list[list[OutputValue]] = []
    for key, pollutant in wording.pollutant_names(result).items():
        for row in wording.of(result, "sources", key):
            record = [
                row["kind_name"],
                row["code"],
                name_of(row.get("label", row["name"]), row["code"]),
                row["district_name"],
                row["period"],
            ]
            rows.append([pollutant, *record, row["share"], row["check_first"], *_figure_cells(row)])
    widths = [(_("Source class"), 14), (_("Code"), 16), (_("Name"), 28), (_("District"), 14), (_("Period"), 11)]
    columns = [_pollutant_column(), *(Column(heading, width, wrap=True) for heading, width in widths)]
    columns += [_share_column(), Column(_("Check first"), 24), *_figure_columns()]
    book.table(_("Sources that drive it"), columns, rows, titles=_titles(result))


def _distributions(book: Book, result: UncertaintyResult) -> None:
    rows: list[list[OutputValue]] = [
        [row["name"], row["kind_name"], row["origin"], row["region"], row["described"], row["records"], basis_of(row)]
        for row in result["distributions"]
    ]
    columns = [*_quantity_columns(), Column(_("Region"), 14), Column(_("Distribution"), 24)]
    columns += [Column(_("Records"), 10, WHOLE), Column(_("Citation or reason"), 70, wrap=True)]
    book.table(_("Distributions"), columns, rows, titles=_titles(result))
