"""The breakdowns of all sources: those of dust with seven more columns, and the Sichuan paper's table 4."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy as _

from reports import tables as dust
from reports.sectors.inventory import AllSources
from reports.sectors.rows import Masses
from reports.sectors.sums import MASSES, is_partial
from sources.activities import Activity
from sources.activities.classes import CLASSES, DUST
from sources.activities.processes import process_name
from sources.spreadsheets.csv_files import write_csv
from sources.text import Label

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

BY_CLASS = "class"
TITLES = {BY_CLASS: _("By class"), **{key: table.title for key, table in dust.BREAKDOWNS.items()}}
TITLES["category"] = _("By category and process")
LEGEND = _("— is not estimated, which is not zero. * is a partial sum: some of its records have no estimate.")


def rows(sources: AllSources, by: str) -> Iterable[Masses]:
    return getattr(sources, f"by_{by}")()


def columns(by: str) -> tuple[str, ...]:
    if by == BY_CLASS:
        return BY_CLASS, *MASSES, "records"
    return *dust.BREAKDOWNS[by].keys, *MASSES, *dust.BREAKDOWNS[by].further_keys


def headings(by: str) -> tuple[Label, ...]:
    if by == BY_CLASS:
        return (_("Source class"),)
    if by == "category":
        return _("Source class"), _("Category")
    if by in ("site", "record"):
        return _("Name"), _("Source class")
    return dust.BREAKDOWNS[by].headings


def names(by: str, row: Mapping[str, Any]) -> list[Label]:
    """Return the cells under `headings` for a row of that breakdown."""
    is_activity = row.get("kind") == Activity.kind
    if by == BY_CLASS:
        return [CLASSES[row["class"]]]
    if by in ("site", "record"):
        source_class = CLASSES[row["sector"]] if is_activity else dust.kind_name(row["kind"])
        return [row["label"], source_class]
    if by == "category" and is_activity:
        return [CLASSES[row["category"]], process_name(row["subcategory"]) or _("Not specified")]
    if by == "origin" and is_activity:
        return [_("Other sources"), _("Not assessed")]
    dust_names = dust.BREAKDOWNS[by].names(row)
    if by == "category":
        return [CLASSES[DUST], " / ".join(map(str, dust_names))]
    return dust_names


def write_table(sources: AllSources, by: str, stream: "SupportsWrite[str]") -> None:
    """Write CSV. What is not estimated is empty, and the last column names the masses that are partial."""
    keys = columns(by)
    lines = ([*dust.values_of(row, keys).values(), " ".join(partial(row))] for row in rows(sources, by))
    write_csv(stream, (*keys, "partial"), lines)


def partial(row: Masses) -> list[str]:
    return [name for name in MASSES if is_partial(row, name)]
