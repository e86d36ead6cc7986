"""Imports the cells of a bureau's own columns onto the sites that a file's rows found."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import bulk
from sources.fields import RawValue, Text
from sources.identity import standing_sites
from sources.importing.converters.base import ImportRow
from sources.sites import own_columns
from sources.sites.models import Site
from sources.sites.own_columns import Texts


class ColumnChange(TypedDict):
    """What an import changed on one site. Both sets of texts hold only the columns that differ."""

    site: int
    before: Texts
    after: Texts
    month_before: str
    month_after: str


class OwnCells:
    """The cells that a file has in the bureau's own columns.

    `month` is that of a ledger, or blank. A ledger that is older than a site's texts only fills its blanks.
    """

    def __init__(self, columns: Mapping[str, Text], month: str):
        self.columns = columns
        self.month = month

    def read(self, lines: Sequence[ImportRow]) -> None:
        """Check each cell, and note a fault on its row."""
        if not self.columns:
            return
        for line in lines:
            for key in self.columns.keys() & line.values.keys():
                raw: RawValue = line.values[key]
                try:
                    line.values[key] = self.columns[key].read(raw)
                except ValidationError as error:
                    line.faults.setdefault(key, error)

    def _by_site(self, rows: Iterable[tuple[ImportRow, int | None]]) -> dict[int, Texts]:
        """Of a site's several rows, the last one that has a text gives it. A new site stands under a negative id."""
        by_site: dict[int, Texts] = {}
        for index, (line, site_id) in enumerate(rows, 1):
            for key in self.columns.keys() & line.values.keys():
                texts = by_site.setdefault(site_id or -index, {})
                texts[key] = line.values[key] or texts.get(key, "")
        return by_site

    def _changes(self, site: Site, texts: Texts) -> Texts:
        changes = {key: text for key, text in texts.items() if text != site.columns.get(key, "")}
        if self.month and self.month < site.columns_month:
            return {key: text for key, text in changes.items() if key not in site.columns}
        return changes

    def remarks(self, rows: Iterable[tuple[ImportRow, int | None]]) -> list[str]:
        """Say how many texts of stored sites would change. Each row comes with its site's id."""
        by_site = self._by_site(rows)
        if not by_site:
            return []
        counts: Counter[str] = Counter()
        for site in Site.objects.filter(pk__in=bulk.among(by_site)):
            counts.update(self._changes(site, by_site[site.pk]).keys())
        if not counts:
            return []
        names = [f"{field.verbose_name} ({counts[key]})" for key, field in self.columns.items() if counts[key]]
        return [_("The bureau's own columns change on known sites: %(fields)s.") % {"fields": ", ".join(names)}]

    def store(self, rows: Iterable[tuple[ImportRow, int | None]]) -> list[ColumnChange]:
        """Store the texts once the rows' sites are stored, and return what `undo` takes."""
        by_site = self._by_site(rows)
        if not by_site:
            return []
        changed = []
        log = []
        for site in own_columns.locked(by_site).values():
            after = self._changes(site, by_site[site.pk])
            month = max(self.month, site.columns_month)
            if not after and month == site.columns_month:
                continue
            before = {key: site.columns.get(key, "") for key in after}
            log.append(
                ColumnChange(
                    site=site.pk, before=before, after=after, month_before=site.columns_month, month_after=month
                )
            )
            site.columns = own_columns.updated(site.columns, after)
            site.columns_month = month
            changed.append(site)
        own_columns.store(changed)
        return log


def undo(changes: Sequence[ColumnChange]) -> None:
    """Put back the texts that an import replaced. One that has been changed again since stays."""
    if not changes:
        return
    standing = standing_sites(change["site"] for change in changes)
    sites = own_columns.locked(standing.values())
    for change in changes:
        if change["site"] not in standing:  # The import made this site, and undoing it has removed it.
            continue
        site = sites[standing[change["site"]]]
        untouched = [key for key, text in change["after"].items() if site.columns.get(key, "") == text]
        site.columns = own_columns.updated(site.columns, {key: change["before"][key] for key in untouched})
        if site.columns_month == change["month_after"]:
            site.columns_month = change["month_before"]
    own_columns.store(sites.values())
