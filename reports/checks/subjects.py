"""The records that a check looks at, and those that it may compare them with."""

from functools import cached_property
from typing import Protocol

from django.db.models import QuerySet

from calculations.models import Result
from calculations.pollutants import TONNES
from reports.inventory import Inventory
from sources.access import User, restrict
from sources.surveys import Survey

Point = tuple[float, float]


class StoredResult(Protocol):
    """The columns of a record's result that the rules read."""

    problems: str
    warnings: str
    tsp_t: float
    pm10_t: float
    pm25_t: float


class Subjects:
    """The records to check, which are of one kind and year and of any status.

    They are those of the inventory's region, or just the one whose id is `only`.
    """

    def __init__(self, inventory: Inventory, user: User | None, model: type[Survey], only: int | None = None):
        self.user = user
        self.model = model
        self.only = only
        self.tree = inventory.tree
        self.year = inventory.selection.year
        self.is_everything = only is None and inventory.selection.region is None
        rows = model.objects.all()
        if only is not None:
            rows = rows.filter(pk=only)
        self.rows = inventory.in_reach(rows)

    @cached_property
    def records(self) -> list[Survey]:
        return list(self.rows.defer("remarks").order_by("pk").iterator(2000))

    @cached_property
    def sites(self) -> list[Survey]:
        return [record for record in self.records if record.extent == "site"]

    @cached_property
    def with_siblings(self) -> list[Survey]:
        """The records, and for a single one also its site's others of the year. Some rules look at a whole site."""
        if self.only is None:
            return self.records
        return list(self.others.filter(site=self.records[0].site_id).defer("remarks").order_by("pk"))

    @property
    def others(self) -> QuerySet:
        """All the year's records that the user may see, so that choosing a region changes no finding."""
        return restrict(self.model.objects.filter(year=self.year), self.user)

    def results_in(self, year: int) -> QuerySet:
        return restrict(Result.objects.filter(kind=self.model.kind, year=year), self.user)

    @cached_property
    def results(self) -> dict[int, StoredResult]:
        rows = Result.objects.filter(kind=self.model.kind, record_id__in=self.rows.values("pk"))
        columns = ("record_id", "problems", "warnings", *TONNES)
        return {row.record_id: row for row in rows.values_list(*columns, named=True)}

    def pm10_t(self, record: Survey) -> float | None:
        result = self.results.get(record.pk)
        if result is None:
            return None
        return result.pm10_t


def corners(record: Survey) -> list[Point]:
    """Return a site's point, a road's ends or a plot's opposite corners, or nothing if the location is incomplete."""
    degrees = [getattr(record, name) for name in record.location_fields]
    if None in degrees:
        geometry = vars(record)["geometry"]
        if not geometry:
            return []
        measured = record.measured(geometry)
        degrees = [measured[name] for name in record.location_fields]
    return list(zip(degrees[::2], degrees[1::2], strict=True))


def middle(points: list[Point]) -> Point:
    return (points[0][0] + points[-1][0]) / 2, (points[0][1] + points[-1][1]) / 2
