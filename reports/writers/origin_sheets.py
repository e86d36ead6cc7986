"""The workbook's sheets on what the tonnes rest on, what to measure next, and the published cities."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from calculations.pollutants import NAMES, TONNES
from reports import measurements
from reports.inventory import Inventory
from reports.inventory.origins import MEANING, ORIGINS
from reports.inventory.rows import Tonnes
from reports.references import published
from reports.tables import BREAKDOWNS, kind_name
from reports.writers.record_sheets import mass_columns
from sources.cells.values import OutputValue
from sources.spreadsheets.workbooks import SHARE, TONNES_FORMAT, Book, Column, Total
from sources.surveys import SURVEYS
from sources.units import unit_label


def write_origins(book: Book, inventory: Inventory, title: str) -> None:
    if not inventory.counts["counted"]:
        return
    _origins(book, inventory, title)
    _measurements(book, inventory, title)
    _cities(book, inventory, title)


def _origins(book: Book, inventory: Inventory, title: str) -> None:
    def amounts(row: Tonnes) -> list[float | None]:
        return [*(row[name] for name in TONNES), *inventory.shares(row)]

    table = BREAKDOWNS["origin"]
    rows: list[Sequence[OutputValue]] = [[*table.names(row), *amounts(row)] for row in inventory.by_origin()]
    for origin, row in measurements.origin_totals(inventory).items():
        rows.append(Total([_("Subtotal"), ORIGINS[origin], *amounts(row)]))
    rows.append(Total([_("Total"), None, *amounts(inventory.total)]))
    columns = [*(Column(heading, 18) for heading in table.headings), *mass_columns(_("Emitted (t)"))]
    columns += [Column(name, 9, SHARE, group=_("Share")) for name in NAMES]
    sheet = book.table(table.title, columns, rows, titles=[f"{title} · {table.title}"])
    sheet.row += 1
    sheet.paragraph(MEANING)


def _measurements(book: Book, inventory: Inventory, title: str) -> None:
    rows: list[list[OutputValue]] = []
    for one in measurements.next_measurements(inventory):
        ends = [float(f"{end:.3g}") for end in (one.low, one.high)]
        share = one.tonnes / inventory.total["pm10_t"]
        rows.append([one.name, one.origin_name, one.tonnes, share, *ends, unit_label(one.table.unit)])
    if not rows:
        return
    resting, plausible = _("PM10 that rests on it"), _("Plausible range")
    columns = [Column(_("Input"), 56, wrap=True), Column(_("Origin of inputs"), 16)]
    columns += [Column("t", 13, TONNES_FORMAT, group=resting), Column(_("Share"), 10, SHARE, group=resting)]
    columns += [Column(heading, 10, group=plausible) for heading in (_("Lowest"), _("Highest"))]
    columns.append(Column(_("Unit"), 16, group=plausible))
    titles = [f"{title} · " + _("Measurements that would narrow it most")]
    sheet = book.table(_("What to measure"), columns, rows, titles=titles)
    sheet.row += 1
    sheet.paragraph(measurements.ranking_note())


def _cities(book: Book, inventory: Inventory, title: str) -> None:
    cities = published.beside_cities(inventory)
    if not cities:
        return
    columns = [Column(_("Region"), 22)]
    columns += [Column(kind_name(kind), 13, TONNES_FORMAT, group="PM10 (t)") for kind in SURVEYS]
    columns.append(Column(_("Total"), 13, TONNES_FORMAT, group="PM10 (t)"))
    columns += [Column(kind_name(kind), 13, SHARE, group=_("Share")) for kind in SURVEYS]
    rows: list[Sequence[OutputValue]] = []
    for city in cities:
        tonnes = [figure.tonnes_text if figure.is_doubted else figure.tonnes for figure in city.figures]
        rows.append([city.name, *tonnes, city.total, *(figure.share for figure in city.figures)])
    rows[0] = Total(rows[0])
    name = _("Beside published cities")
    sheet = book.table(name, columns, rows, titles=[f"{title} · {name}"])
    sheet.row += 1
    sheet.paragraph(published.caveat())
    for city in cities[1:]:
        sheet.paragraph(f"{city.name}: {city.source}")
