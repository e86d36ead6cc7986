"""Lists the starter values as the adoption page shows them, beside the bureau's own values that outrank them."""

from dataclasses import dataclass

from calculations.factors import FactorTable
from calculations.factors.overlay import Library, LocalValue
from calculations.library.catalogue import shown
from calculations.starter.values import Starter, starters
from sources.regions import Region, RegionTree


@dataclass
class ListedValue:
    starter: Starter
    labels: list[str]
    own: list[tuple[str, str]]  # For each row that has a value of the bureau's own in force, its label and that value.

    @property
    def value(self) -> str:
        return shown([self.starter.value])

    @property
    def range(self) -> str:
        if self.starter.low is None:
            return ""
        return f"{shown([self.starter.low])}–{shown([self.starter.high])}"


def by_kind(region: Region, year: int) -> dict[str, dict[FactorTable, list[ListedValue]]]:
    library = Library(RegionTree())
    found: dict[str, dict[FactorTable, list[ListedValue]]] = {}
    for starter in starters():
        table = starter.table
        own = []
        for row in starter.rows:
            in_force = library.find(table.key, row, region.pk, year)
            if isinstance(in_force, LocalValue) and not in_force.is_starter:
                own.append((table.row_label(row), shown(in_force.values)))
        labels = list(filter(None, map(table.row_label, starter.rows)))
        if starter.rows == table.row_keys():
            labels = []
        found.setdefault(table.kind, {}).setdefault(table, []).append(ListedValue(starter, labels, own))
    return found
