"""Writes the sheets that the workbook gains when it covers all sources."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from calculations.sectors import printed_factors, wording
from reports.inventory import Inventory
from reports.phrases import name_of
from reports.sectors.grades import grade_note, grade_rows
from reports.sectors.inventory import AllSources
from reports.sectors.rows import Masses
from reports.sectors.sums import MASS_OF, is_partial, share_of
from sources.activities.classes import CLASSES, EMITS, POLLUTANT_LABELS
from sources.activities.measures import FACTOR_UNITS, UNITS
from sources.activities.processes import process_name
from sources.cells.values import OutputValue
from sources.spreadsheets.workbooks import SHARE, TEXT, TONNES_FORMAT, WHOLE, Book, Column, Total
from sources.text import Label


def title_of(inventory: Inventory) -> str:
    words = {"place": inventory.place_name, "year": inventory.selection.year}
    title = _("%(place)s %(year)s emission inventory of all sources") % words
    return " · ".join([title, *inventory.selection.narrowing])


def write_sheets(book: Book, inventory: Inventory) -> None:
    for write in (_classes, _shares, _districts, _grades, _calculations, _left_out):
        write(book, AllSources(inventory))


def _mass_columns() -> list[Column]:
    masses = [Column(name, 11, TONNES_FORMAT, group=_("Emitted (t)")) for name in POLLUTANT_LABELS.values()]
    return [*masses, Column(_("Partial sums"), 40)]


def _masses(row: Masses) -> list[OutputValue]:
    partial = [name for key, name in POLLUTANT_LABELS.items() if is_partial(row, MASS_OF[key])]
    return [*(row[MASS_OF[key]] for key in POLLUTANT_LABELS), ", ".join(partial)]


def _titles(sources: AllSources, subject: Label) -> list[str]:
    return [f"{title_of(sources.dust)} · {subject}"]


def _classes(book: Book, sources: AllSources) -> None:
    rows: list[Sequence[OutputValue]] = [
        [CLASSES[row["class"]], row["records"], *_masses(row)] for row in sources.by_class()
    ]
    rows.append(Total([_("Total"), sources.counts["counted"], *_masses(sources.total)]))
    columns = [Column(_("Source class"), 30), Column(_("Records"), 9, WHOLE), *_mass_columns()]
    sheet = book.table(_("All sources"), columns, rows, titles=[title_of(sources.dust)])
    sheet.row += 1
    share = sources.dust_share()
    if share is not None:
        sheet.paragraph(_("Dust is %(share)s of the PM10 of all sources.") % {"share": f"{share:.1%}"}, size=11)
    for note in (_("An empty cell is not estimated, which is not zero."), *sources.caveats()):
        sheet.paragraph(note)


def _shares(book: Book, sources: AllSources) -> None:
    masses = [MASS_OF[key] for key in POLLUTANT_LABELS]
    rows: list[list[OutputValue]] = [
        [CLASSES[row["class"]], *(share_of(row[name], sources.total[name]) for name in masses)]
        for row in sources.by_class()
    ]
    columns = [Column(_("Source class"), 30), *(Column(name, 9, SHARE) for name in POLLUTANT_LABELS.values())]
    book.table(_("Shares of all sources"), columns, rows, titles=_titles(sources, _("Share")))


def _districts(book: Book, sources: AllSources) -> None:
    rows: list[Sequence[OutputValue]] = []
    for row in sources.by_district():
        region = (row["district"], row["label"])
        for key, name in CLASSES.items():
            cell = sources.by_district_and_class.get((row["district"], key))
            if cell:
                rows.append([*region, name, None, *_masses(cell)])
        rows.append(Total([*region, _("Subtotal"), sources.dust_share(district=row["district"]), *_masses(row)]))
    rows.append(Total([None, _("Total"), None, sources.dust_share(), *_masses(sources.total)]))
    columns = [Column(_("Division code"), 13, TEXT), Column(_("Region"), 16), Column(_("Source class"), 30)]
    columns += [Column(_("Dust's share of PM10"), 12, SHARE), *_mass_columns()]
    titles = _titles(sources, _("By district"))
    book.table(_("All sources by district"), columns, rows, titles=titles, frozen_columns=3)


def _grades(book: Book, sources: AllSources) -> None:
    columns = [Column(_("Source class"), 30), Column(_("Input"), 18), Column(_("Quality grade"), 22)]
    columns += [Column(_("Region"), 16), Column(_("Reason"), 60, wrap=True)]
    sheet = book.table(_("Quality grades"), columns, grade_rows(sources), titles=_titles(sources, _("Quality grades")))
    sheet.paragraph(grade_note(sources))


def _calculations(book: Book, sources: AllSources) -> None:
    """Write a row for each record and pollutant, so that each figure stands beside its factor and source."""

    def rows() -> Iterator[list[OutputValue]]:
        for row in sources.activities():
            record: list[OutputValue] = [
                row["code"],
                name_of(row["label"], row["code"]),
                row["district_name"],
                row["period"],
            ]
            record += [CLASSES[row["sector"]], process_name(row["process"]), row["amount"], UNITS[row["unit"]].label]
            for key, term in row["terms"].items():
                if term.tonnes is not None:
                    unit = FACTOR_UNITS[term.unit]
                    numbers = (term.activity, UNITS[unit.per].label, term.factor, unit.label, term.efficiency_pct)
                    yield [*record, POLLUTANT_LABELS[key], *numbers, term.tonnes, wording.source_of(term)]
                elif key in EMITS[row["sector"]]:
                    cause = _("Not estimated. %(gap)s") % {"gap": wording.gap_of(term)}
                    yield [*record, POLLUTANT_LABELS[key], *[None] * 6, cause]

    columns = [Column(_("Code"), 14, TEXT), Column(_("Name"), 26, TEXT), Column(_("District"), 14)]
    columns += [Column(_("Period"), 10, TEXT), Column(_("Source class"), 20), Column(_("Process"), 22)]
    columns += [Column(_("Activity amount"), 11), Column(_("Unit"), 8), Column(_("Pollutant"), 9)]
    columns += [Column("A", 12), Column(_("Unit"), 9), Column("EF", 9), Column(_("Unit"), 12), Column("η (%)", 7)]
    columns += [Column(_("Emitted (t)"), 12, TONNES_FORMAT), Column(_("Cited from"), 60)]
    titles = [*_titles(sources, _("Activity of other sources")), f"E = A × EF × (1 − η). {printed_factors.DOCUMENT}"]
    if sources.dust.selection.period:
        titles.append(_("These calculations are of each record's whole period."))
    book.table(_("Other sources"), columns, rows(), titles=titles, frozen_columns=2)


def _left_out(book: Book, sources: AllSources) -> None:
    def rows() -> Iterator[list[OutputValue]]:
        for result in sources.left_out().iterator(2000):
            district = sources.tree.by_id[result.district_id].name
            yield [
                result.code,
                name_of(result.label, result.code),
                district,
                result.period,
                "\n".join(sources.reasons(result)),
            ]

    columns = [Column(_("Code"), 16, TEXT), Column(_("Name"), 32, TEXT, wrap=True), Column(_("District"), 14)]
    columns += [Column(_("Period"), 13, TEXT), Column(_("Reason"), 60, wrap=True)]
    titles = _titles(sources, _("Records left out"))
    sheet = book.table(_("Other sources left out"), columns, rows(), titles=titles, frozen_columns=0)
    if sheet.row == sheet.first_data_row:
        sheet.paragraph(_("No record is left out."))
