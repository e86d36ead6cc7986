"""Groups the records that have no result by what they lack, and finds the remedies for each cause."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from calculations import factors, notices
from calculations.starter.adoption import is_adopted
from reports.inventory import Inventory
from sources.access import User
from sources.fields import Listed
from sources.regions import Region
from sources.surveys import SURVEYS
from sources.text import Label
from sources.weather import MEASURED

# The fields in which a problem lies, where its code does not name them.
FIELDS_OF_PROBLEM = {"no_precipitation": ["precipitation_mm"], "not_in_handbook": ["material"]}


class Button(NamedTuple):
    label: Label
    url: str


@dataclass
class Cause:
    """One problem of one kind's records. A record that has several is counted under each."""

    kind: str
    code: str
    districts: Counter[Region] = field(default_factory=Counter)
    remedies: list[Button] = field(default_factory=list)

    @property
    def records(self) -> int:
        return self.districts.total()

    @property
    def largest_districts(self) -> list[tuple[Region, int]]:
        return sorted(self.districts.items(), key=lambda item: (-item[1], item[0].code))

    @property
    def message(self) -> str:
        return notices.describe(self.kind, self.code)[0]

    @property
    def kind_name(self) -> Label:
        return SURVEYS[self.kind].short_name

    @property
    def fields(self) -> list[str]:
        problem, _colon, names = self.code.partition(":")
        if problem == "missing":
            return names.split("|")
        return FIELDS_OF_PROBLEM.get(problem, [])

    @property
    def is_weather(self) -> bool:
        return any(name in MEASURED for name in self.fields)

    @property
    def default_tables(self) -> list[factors.FactorTable]:
        tables = factors.tables().values()
        return [table for table in tables if table.kind == self.kind and table.default_for in self.fields]

    @property
    def has_starter_value(self) -> bool:
        """Starter values stand in for classes and for local defaults, but never for a size or for the weather."""
        entries = SURVEYS[self.kind].entries()
        return bool(self.default_tables) or any(isinstance(entries[name], Listed) for name in self.fields)


def causes_of(inventory: Inventory) -> list[Cause]:
    """Return the causes among the records whose status counts, with the most frequent first."""
    causes: dict[tuple[str, str], Cause] = {}
    for row in inventory.result_counts:
        for code in row.problems.split():
            cause = causes.setdefault((row.kind, code), Cause(row.kind, code))
            cause.districts[inventory.tree.rolled_up(row.district_id, "district")] += row.records
    return sorted(causes.values(), key=lambda cause: (-cause.records, cause.kind, cause.code))


def starter_button(inventory: Inventory, user: User) -> Button | None:
    """Lead a manager to the starter values, unless every region of the inventory has them."""
    if not user.is_manager:
        return None
    year = inventory.selection.year
    for region in inventory.top_regions:
        if not is_adopted(region.pk, year):
            return Button(
                _("Adopt starter values"), reverse("starter-values", query={"region": region.code, "year": year})
            )
    return None


def add_remedies(causes: list[Cause], inventory: Inventory, user: User) -> None:
    """Give each cause the remedies that this user may apply, with the quickest first."""
    if not causes or inventory.selection.version:
        return
    starter = starter_button(inventory, user)
    for cause in causes:
        if user.is_manager and cause.is_weather:
            cause.remedies.append(Button(_("Import weather"), reverse("imports", query={"kind": "weather"})))
        if starter and cause.has_starter_value:
            cause.remedies.append(starter)
        if user.is_manager and cause.default_tables:
            url = reverse("factors", query={"kind": cause.kind}, fragment=cause.default_tables[0].key)
            cause.remedies.append(Button(_("Set a local default"), url))
        if user.is_manager and cause.code == "no_local_factor":
            cause.remedies.append(Button(_("Adopt a measured factor"), reverse("campaigns")))
        cause.remedies.append(_bulk_edit(cause, inventory))


def _bulk_edit(cause: Cause, inventory: Inventory) -> Button:
    query: dict[str, str | int] = {"year": inventory.selection.year, "problem": cause.code}
    if inventory.selection.region:
        query["region"] = inventory.selection.region.code
    if cause.fields:
        query["field"] = cause.fields[0]
    return Button(_("Change these records"), reverse("records-bulk", args=[cause.kind], query=query))
