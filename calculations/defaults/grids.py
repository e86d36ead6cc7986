"""Lays out one kind's defaults for a region and years: a row for each class, and a column for each input."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations import factors
from calculations.factors import Factor, FactorTable
from calculations.factors.overlay import Library, LocalValue
from calculations.library.models import LocalFactor
from calculations.starter.values import starters
from sources import fields
from sources.regions import Region, RegionTree
from sources.text import Label, number_text


@dataclass(frozen=True)
class Scope:
    kind: str
    region: Region
    first_year: int
    last_year: int

    @property
    def years(self) -> str:
        return LocalFactor(first_year=self.first_year, last_year=self.last_year).years


@dataclass
class Cell:
    table: FactorTable
    row: str
    stored: list[LocalFactor]  # The region's own values in any of the years.
    value: float | None  # The region's own value, if it has the same one in all of them.
    fallback: Factor | None  # What counts in the last year without one.

    @property
    def name(self) -> str:
        return f"{self.table.key}-{self.row}"

    @property
    def title(self) -> str:
        return " · ".join(filter(None, (self.table.name, self.table.row_label(self.row))))

    @property
    def text(self) -> str:
        if self.value is None:
            return ""
        return number_text(self.value)

    @property
    def stamp(self) -> str:
        """A text that changes when the cell's own values do, since a stored value is replaced and never edited."""
        return " ".join(str(local.pk) for local in self.stored)

    @property
    def fallback_text(self) -> str:
        if not self.fallback:
            return ""
        if self.fallback.values[0] == math.inf:
            return "∞"
        return number_text(self.fallback.values[0])

    @property
    def state(self) -> str:
        if self.value is not None:
            return "own"
        if self.stored:
            return "mixed"
        if not self.fallback:
            return "none"
        if self.fallback.is_starter:
            return "starter"
        if isinstance(self.fallback, LocalValue):
            return "inherited"
        return "national"

    @property
    def state_name(self) -> str:
        if self.state == "mixed":
            by_years = "; ".join(f"{local.years}: {number_text(local.values[0])}" for local in self.stored)
            return _("Own in some years: %(values)s") % {"values": by_years}
        names = {
            "own": _("Own value"),
            "none": _("No value"),
            "starter": _("Starter value"),
            "inherited": _("Inherited"),
            "national": _("National table"),
        }
        return names[self.state]

    @property
    def source(self) -> str:
        if self.stored:
            return "; ".join(dict.fromkeys(local.citation for local in self.stored))
        if self.fallback:
            return self.fallback.source
        return ""

    @property
    def shown(self) -> str:
        """The value in force with its origin, as a preview words it."""
        if self.state in ("mixed", "none"):
            return self.state_name
        return f"{self.text or self.fallback_text} ({self.state_name})"

    def read(self, raw: fields.RawValue) -> float | None:
        table = self.table
        return fields.Quantity(table.name, table.unit, most=table.most, positive=table.positive).read(raw)


@dataclass
class GridRow:
    key: str
    label: str
    cells: list[Cell | None]  # None where that input has no such class.


@dataclass
class Grid:
    """The inputs that go by the same classes."""

    heading: Label
    tables: list[FactorTable]
    rows: list[GridRow]

    def cells(self) -> Iterator[Cell]:
        return (cell for row in self.rows for cell in row.cells if cell)


def default_tables() -> list[FactorTable]:
    """Return the inputs that no standard gives, and those in which starter values fill a standard's gaps."""
    with_starters = {starter.table.key for starter in starters()}
    tables = [table for table in factors.tables().values() if not table.rows or table.key in with_starters]
    return [table for table in tables if not table.is_switch and not table.by_pollutant]


def row_label(table: FactorTable, row: str) -> str:
    return table.row_label(row) or _("All")


def grids(scope: Scope) -> list[Grid]:
    by_classes = defaultdict(list)
    for table in default_tables():
        if table.kind == scope.kind:
            by_classes[table.rows_by or table.may_differ_by].append(table)
    finder = _CellFinder(scope)
    found = []
    for classes, tables in sorted(by_classes.items(), key=lambda pair: -len(pair[1])):
        keys_of = {table: table.row_keys() for table in tables}
        labels = {row: row_label(table, row) for table in tables for row in keys_of[table]}
        rows = []
        for row, label in labels.items():
            cells = [finder.cell(table, row) if row in keys_of[table] else None for table in tables]
            rows.append(GridRow(row, label, cells))
        heading = tables[0].entry.verbose_name if classes else _("Applies to")
        found.append(Grid(heading, tables, rows))
    return found


class _CellFinder:
    def __init__(self, scope: Scope):
        self.scope = scope
        tree = RegionTree()
        every = list(LocalFactor.objects.filter(region__in=tree.lineage(scope.region.pk)).select_related("region"))
        self.library = Library(tree, every)
        self.without_own = Library(tree, [local for local in every if not self._is_own(local)])
        self.own = defaultdict(list)
        for local in sorted(filter(self._is_own, every), key=lambda local: local.first_year):
            self.own[local.table, local.row].append(local)

    def _is_own(self, local: LocalFactor) -> bool:
        scope = self.scope
        overlaps = local.first_year <= scope.last_year and local.last_year >= scope.first_year
        return overlaps and local.region_id == scope.region.pk and not local.is_starter

    def cell(self, table: FactorTable, row: str) -> Cell:
        scope = self.scope
        stored = self.own[table.key, row]
        library = self.without_own if stored else self.library
        fallback = library.find(table.key, row, scope.region.pk, scope.last_year)
        covered = {year for local in stored for year in range(local.first_year, local.last_year + 1)}
        values = {local.values[0] for local in stored}
        value = None
        if len(values) == 1 and covered.issuperset(range(scope.first_year, scope.last_year + 1)):
            value = values.pop()
        return Cell(table, row, stored, value, fallback)
