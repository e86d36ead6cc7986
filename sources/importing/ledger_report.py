"""Writes a ledger's preview as lines of text and as a table."""

from collections.abc import Iterator, Sequence
from typing import IO

from django.utils.translation import gettext as _

from sources.sites.ledger_preview import LedgerPreview, Line, tonnes_text
from sources.spreadsheets.csv_files import for_excel, write_csv

SHOWN_SITES = 20  # Of each group, on the page and by the command.


def as_lines(preview: LedgerPreview) -> Iterator[str]:
    pollutants = preview["pollutants"]
    for group in preview["groups"]:
        heading = f"{group['label']}: {group['count']}. {tonnes_text(pollutants, group['tonnes'])}"
        if group["no_result"]:
            heading += " · " + _("%(count)s without a result") % {"count": group["no_result"]}
        yield heading
        for line in group["lines"][:SHOWN_SITES]:
            tonnes = _("No result") if line.tonnes is None else tonnes_text(pollutants[:1], line.tonnes[:1])
            if not line.months:
                tonnes = ""
            parts = [f"{line.code} {line.label}".strip(), line.district, line.months, "; ".join(line.changes), tonnes]
            yield "  " + " · ".join(filter(None, parts))
        if len(group["lines"]) > SHOWN_SITES:
            yield "  " + _("And %(count)s more. --changes FILE lists them all.") % {
                "count": group["count"] - SHOWN_SITES
            }
    yield _("Change of the year's inventory") + f": {tonnes_text(pollutants, preview['total'])}"
    yield from preview["notes"]


def write_changes(preview: LedgerPreview, file: IO[bytes]) -> None:
    """Write a CSV row for each site that the preview lists."""
    pollutants = preview["pollutants"]
    header = [_("Group"), _("Code"), _("Name"), _("District"), _("Months that change"), _("Changes")]
    rows = []
    for group in preview["groups"]:
        for line in map(Line._make, group["lines"]):
            texts = (group["label"], line.code, line.label, line.district, line.months, "; ".join(line.changes))
            tonnes: Sequence[float | None] = line.tonnes or [None for _name in pollutants]
            rows.append((*texts, *tonnes))
    with for_excel(file) as text:
        write_csv(text, [*header, *(f"{name} (t)" for name in pollutants)], rows)


def missing_site_ids(preview: LedgerPreview | None) -> set[int | None]:
    groups = preview["groups"] if preview else []
    return {Line._make(line).site_id for group in groups if group["key"] == "missing" for line in group["lines"]}
