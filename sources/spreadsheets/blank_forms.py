"""Writes the Excel template of a kind: a sheet to fill in, with drop-downs, and a sheet of help."""

from typing import IO

from django.db import models
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_range_abs

from sources import fields
from sources.access import scope_of
from sources.spreadsheets.exporting import column_for
from sources.spreadsheets.resources import TableResource
from sources.spreadsheets.workbooks import Book, Column
from sources.text import number_text
from sources.units import unit_label

ROWS = 5000  # How far down the drop-downs and checks reach.


def write_template(resource: TableResource, file: IO[bytes]) -> None:
    columns = {key: field for key, field in resource.all_columns.items() if key not in ("draft", "geometry")}
    with Book(file, streaming=False) as book:
        form = book.table(
            str(resource.title), [column_for(field) for field in columns.values()], [], printed_columns=12
        )
        headings = [Column(_("Column"), 28), Column(_("Unit"), 14), Column(_("What to enter"), 100, wrap=True)]
        rows = [
            [field.verbose_name, unit_label(getattr(field, "unit", "")), _help(key, field, resource)]
            for key, field in columns.items()
        ]
        book.table(
            _("How to fill in"),
            headings,
            rows,
            titles=[_("One row for each record. Leave blank what you do not know.")],
        )
        lists = book.workbook.add_worksheet(_("Lists"))
        lists.hide()
        for index, (key, field) in enumerate(columns.items()):
            rule: dict[str, str | float] = {}
            choices = _choices(key, field, resource)
            if choices:
                for row, choice in enumerate(choices):
                    lists.write_string(row, index, choice)
                source = f"='{lists.name}'!{xl_range_abs(0, index, len(choices) - 1, index)}"
                # Several measures may be typed, and a district's code serves as well as its name.
                rule = {"validate": "list", "source": source, "show_error": isinstance(field, fields.Choice)}
            elif isinstance(field, fields.Quantity) and field.unit != "°":
                rule = {"validate": "decimal", "criteria": "between", "minimum": field.least, "maximum": field.most}
            if field.help_text:
                rule = {"validate": "any", **rule, "input_message": str(field.help_text)[:255]}
            if rule:
                form.worksheet.data_validation(1, index, ROWS, index, rule)


def _choices(key: str, field: models.Field, resource: TableResource) -> list[str]:
    if key != "district":
        return [str(label) for label in getattr(field, "options", {}).values()]
    regions = [region for _depth, region in resource.tree.outline(scope_of(resource.user))]
    choices = []
    for region in regions:
        is_unique = len(resource.tree.named(region.name)) == 1
        choices.append(region.name if is_unique else f"{region.code} {region.name}")
    return choices


def _help(key: str, field: models.Field, resource: TableResource) -> str:
    lines = [str(field.help_text)]
    if key in resource.required:
        lines.insert(0, _("This is required."))
    if key in ("district", "parent"):
        lines.append(_("A region's code or name."))
    elif key == "period":
        lines.append(_("Such as 2024, 2024Q2, 2024-spring, 2024-03 or 2024-01..2024-07."))
    elif isinstance(field, fields.Day):
        lines.append(_("Such as 2024-03-05."))
    elif isinstance(field, fields.Listed):
        lead = _("One or more, separated by “;”:") if isinstance(field, fields.Choices) else _("One of:")
        lines.append(f"{lead} {'; '.join(map(str, field.options.values()))}")
    elif isinstance(field, fields.Quantity):
        words = {"least": number_text(field.least), "most": f"{field.most:,.0f}"}
        lines.append(_("A number from %(least)s to %(most)s.") % words)
    return " ".join(filter(None, lines))
