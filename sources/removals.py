"""Tracks approved records that are deleted, withdrawn or moved, so that a reviewer decides on each such removal.

`sources.saving` reports every change here, so no page, API call or import is exempt.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from sources.access import Role, User, may_see, restrict
from sources.bulk import among
from sources.records import Door, Record, Status
from sources.regions import RegionTree
from sources.review.models import Removal

COUNTED = (Status.SUBMITTED, Status.APPROVED)
JUDGED = (Status.APPROVED, Status.RETURNED)


class CountedPlace(NamedTuple):
    """The district and period in which a record counted."""

    district_id: int
    period: str


def standing_approvals(model: type[Record], ids: Iterable[int]) -> dict[int, int]:
    """Map each record's id to the history row of its last approval, whatever has been changed in it since.

    An approval ends when a reviewer returns the record, deletes it, or accepts its removal.
    """
    deletion = Q(history_type="-")
    by_reviewer = Q(history_user__role__in=[Role.REVIEWER, Role.MANAGER, Role.ADMIN])
    verdicts = (Q(status__in=JUDGED) & ~deletion) | (deletion & by_reviewer) | Q(door=Door.REMOVAL)
    last = model.history.filter(verdicts, id__in=among(ids)).order_by().values("id").annotate(last=Max("history_id"))
    approvals = model.history.filter(~deletion, history_id__in=last.values("last"), status=Status.APPROVED)
    return dict(approvals.values_list("id", "history_id"))


def follow(
    records: Sequence[Record], user: User | None, door: Door, *, deleting: bool = False, regrouping: bool = False
) -> None:
    """Open, update and close the removals of stored records. Call it under their locks, before they are changed.

    With `regrouping`, their months only pass to or from other records, which opens no removal.
    """
    if not records:
        return
    if regrouping and deleting:
        Removal.objects.filter(kind=records[0].kind, record_id__in=among(record.pk for record in records)).delete()
        return
    change = _Change(records, user, door, deleting)
    still_waiting = change.update_waiting()
    if not change.is_trusted and not regrouping:
        change.open_removals(still_waiting)


class _Change:
    """One save or deletion of records of one kind."""

    def __init__(self, records: Sequence[Record], user: User | None, door: Door, deleting: bool):
        self.model = type(records[0])
        self.user = user
        self.deleting = deleting
        self.records = {record.pk: record for record in records}
        # A command has no user, so no reviewer has seen what its import or undoing takes out.
        self.is_trusted = user.is_reviewer if user else door == Door.SCRIPT
        self.tree: RegionTree | None = None

    def way_out(self, record: Record, place: CountedPlace) -> Removal.Way | None:
        """Return how a record has left the place where it counted, or None if it still counts there."""
        if self.deleting:
            return Removal.Way.DELETED
        if record.status not in COUNTED:
            return Removal.Way.WITHDRAWN
        if self.has_moved(record, place):
            return Removal.Way.MOVED
        return None

    def has_moved(self, record: Record, place: CountedPlace) -> bool:
        if record.period != place.period and not record.span.overlaps(self.model.parse_span(place.period)):
            return True
        if record.district_id == place.district_id:
            return False
        self.tree = self.tree or RegionTree()
        return place.district_id not in self.tree.with_ancestors([record.district_id])

    def update_waiting(self) -> set[int]:
        """Close the removals whose record is back, or that a reviewer decides here. Return the others' approval ids."""
        closed = []
        kept = []
        for removal in Removal.objects.filter(kind=self.model.kind, record_id__in=among(self.records)):
            record = self.records[removal.record_id]
            place = CountedPlace(removal.district_id, removal.period)
            way = self.way_out(record, place)
            is_verdict = self.is_trusted and (self.deleting or record.status in JUDGED)
            if record.status == Status.RETURNED and not self.deleting and self.has_moved(record, place):
                # To return a moved record is to object to the move, not to accept the loss at its old place.
                way = Removal.Way.MOVED
                is_verdict = False
            if way is None or (is_verdict and may_see(self.user, removal.district_id)):
                closed.append(removal.pk)
                continue
            if way != removal.way:
                removal.way = way
                removal.removed_by = self.user
                removal.removed_at = timezone.now()
            removal.revision = record.revision
            kept.append(removal)
        if closed:
            Removal.objects.filter(pk__in=among(closed)).delete()
        Removal.objects.bulk_update(kept, ["way", "removed_by", "removed_at", "revision"], 100)
        return {removal.approval_id for removal in kept}

    def open_removals(self, already_waiting: set[int]) -> None:
        counted = self.model.objects.filter(pk__in=among(self.records), status__in=COUNTED)
        leaving = {}
        for row in counted.values("id", "district_id", "period", "year", "code", "name").iterator(2000):
            record = self.records[row.pop("id")]
            way = self.way_out(record, CountedPlace(row["district_id"], row["period"]))
            if way:
                leaving[record.pk] = row | {"way": way, "revision": record.revision}
        if not leaving:
            return
        opened = [
            Removal(kind=self.model.kind, record_id=pk, approval_id=approval_id, removed_by=self.user, **leaving[pk])
            for pk, approval_id in standing_approvals(self.model, leaving).items()
            if approval_id not in already_waiting
        ]
        Removal.objects.bulk_create(opened, 500)


def waiting(kinds: Iterable[str], user: User | None) -> QuerySet[Removal]:
    """Return the removals that await a reviewer, of records that counted in the user's regions."""
    return restrict(Removal.objects.filter(kind__in=list(kinds)), user)
