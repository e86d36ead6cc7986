"""A site's tonnes by month and year. Where a figure is missing or partial, it says why."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.dates import MONTHS_3
from django.utils.translation import gettext_lazy as _

from calculations import lookup
from calculations.models import MONTH_SHARES, Emission
from calculations.pollutants import TONNES
from calculations.sectors import lookup as sectors
from sources.activities import Activity
from sources.bulk import among
from sources.periods import MONTH_DAYS
from sources.records import Record
from sources.removals import COUNTED
from sources.surveys.construction import WORK_STATUSES, Construction
from sources.text import Label

Outcome = lookup.RecordOutcome | sectors.ActivityOutcome
Amounts = Mapping[str, float | None]  # Tonnes by column, such as `pm10_t`. None is not estimated.

PENDING = "pending"
# Each of these leaves a record's tonnes out of a sum.
GAPS: dict[str, Label] = {
    PENDING: _("Computing…"),
    "no_result": _("No result"),
    "draft": _("Draft"),
    "returned": _("Returned"),
}


def outcomes_of(records: Iterable[Record]) -> dict[int, Outcome]:
    """Return each record's outcome by its id. The records are all of one kind."""
    records = list(records)
    return {
        **lookup.outcomes(record for record in records if not isinstance(record, Activity)),
        **sectors.outcomes(record for record in records if isinstance(record, Activity)),
    }


@dataclass
class Sum:
    """The tonnes of some records that count in the inventory, and the reasons why others are left out."""

    tonnes: dict[str, float] = field(default_factory=dict)
    gaps: dict[str, int] = field(default_factory=dict)  # The number of records by key of `GAPS`.
    unestimated: set[str] = field(default_factory=set)  # The columns that a counted record lacks.

    def add(self, record: Record, state: str, amounts: Amounts | None) -> None:
        if record.status not in COUNTED:
            state = record.status
        if state in GAPS:
            self.gaps[state] = self.gaps.get(state, 0) + 1
            return
        for name, amount in (amounts or {}).items():
            if amount is None:
                self.unestimated.add(name)
            else:
                self.tonnes[name] = self.tonnes.get(name, 0) + amount

    @property
    def is_pending(self) -> bool:
        return PENDING in self.gaps

    @property
    def left_out(self) -> list[tuple[str, Label, int]]:
        return [(key, label, self.gaps[key]) for key, label in GAPS.items() if key in self.gaps]


def sum_of(records: Iterable[Record], outcomes: Mapping[int, Outcome]) -> Sum:
    total = Sum()
    for record in records:
        total.add(record, outcomes[record.pk].state, outcomes[record.pk].emissions)
    return total


@dataclass
class Month:
    number: int
    records: list[Record] = field(default_factory=list)
    total: Sum = field(default_factory=Sum)

    @property
    def name(self) -> Label:
        return MONTHS_3[self.number]

    @property
    def stoppage(self) -> Label:
        """Why works stand still in this month: their status, or their dates."""
        if not self.records or not isinstance(self.records[0], Construction):
            return ""
        works = self.records[0]
        if works.work_status in ("halted", "finished"):
            return WORK_STATUSES[works.work_status]
        if self.total.gaps or any(self.total.tonnes.values()):
            return ""
        month = (works.year, self.number)
        if works.start_date and month < (works.start_date.year, works.start_date.month):
            return _("Not begun")
        if works.end_date and month > (works.end_date.year, works.end_date.month):
            return WORK_STATUSES["finished"]
        return ""


@dataclass
class Year:
    number: int
    months: list[Month]
    total: Sum


def years_of(records: Sequence[Record], outcomes: Mapping[int, Outcome]) -> list[Year]:
    """Return each year in which these records of one site lie, the latest first."""
    shared = _by_month(records, outcomes)
    years = []
    for number in sorted({record.year for record in records}, reverse=True):
        of_year = [record for record in records if record.year == number]
        months = [Month(month) for month in range(1, 13)]
        for record in of_year:
            state = outcomes[record.pk].state
            if state == "computed" and record.pk not in shared:  # A worker has replaced the result meanwhile.
                state = PENDING
            for month in record.span.months:
                months[month - 1].records.append(record)
                months[month - 1].total.add(record, state, shared.get(record.pk, {}).get(month))
        years.append(Year(number, months, sum_of(of_year, outcomes)))
    return years


def _by_month(records: Sequence[Record], outcomes: Mapping[int, Outcome]) -> Mapping[int, Mapping[int, Amounts]]:
    """Share each computed record's tonnes among its months as the inventory does, by the record's id and the month."""
    computed = [record for record in records if outcomes[record.pk].state == "computed"]
    if not computed:
        return {}
    if isinstance(computed[0], Activity):
        return {record.pk: _by_days(record, outcomes[record.pk].emissions or {}) for record in computed}
    shared: dict[int, dict[int, dict[str, float]]] = defaultdict(dict)
    ids = among(record.pk for record in computed)
    for emission in Emission.objects.filter(kind=computed[0].kind, record_id__in=ids):
        for month, share in enumerate(MONTH_SHARES, 1):
            amounts = shared[emission.record_id].setdefault(month, dict.fromkeys(TONNES, 0.0))
            for name in TONNES:
                amounts[name] += getattr(emission, name) * getattr(emission, share)
    return shared


def _by_days(record: Record, amounts: Amounts) -> dict[int, Amounts]:
    span = record.span
    shares = {month: MONTH_DAYS[month - 1] / span.days for month in span.months}
    return {
        month: {name: amount and amount * share for name, amount in amounts.items()} for month, share in shares.items()
    }
