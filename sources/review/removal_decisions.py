"""A reviewer accepts the removal of an approved record, or restores the record as it was approved."""

from collections.abc import Collection
from typing import NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from sources import saving
from sources.access import User, may_see, restrict
from sources.bulk import among
from sources.records import Door, Record
from sources.regions import Region
from sources.review.history import Difference, as_it_was, differences
from sources.review.models import Removal
from sources.surveys import Survey
from sources.units import unit_label

DECISIONS = ("accept", "restore")


class Case(NamedTuple):
    """A removal as the queue shows it."""

    removal: Removal
    record: Record | None  # It is None if the record is deleted, or outside the reviewer's regions.
    changes: list[Difference]  # These were made since the approval.
    size: str  # How large the source was when it was approved.
    approved: Record  # The record as it was then.


def cases(model: type[Record], chosen: QuerySet[Removal], user: User) -> list[Case]:
    removals = list(chosen.select_related("district", "removed_by"))
    stored = restrict(model.objects.select_related("district"), user).in_bulk([one.record_id for one in removals])
    approvals = model.history.in_bulk([one.approval_id for one in removals])
    found = []
    for removal in removals:
        approved = as_it_was(model, approvals[removal.approval_id])
        record = stored.get(removal.record_id)
        changes = differences(approved, record) if record else []
        found.append(Case(removal, record, changes, _size_of(approved), approved))
    return found


def _size_of(record: Record) -> str:
    if not isinstance(record, Survey) or record.activity is None:
        return ""
    field = record.entries()[record.activity_field]
    return f"{field.display(record.activity)} {unit_label(field.unit)}"


@transaction.atomic
def decide(
    model: type[Record], chosen: QuerySet[Removal], seen: Collection[str], decision: str, user: User, comment: str = ""
) -> int:
    """Decide on those of the removals whose marks are in `seen`, all or none, and count them."""
    if decision not in DECISIONS or not user.is_reviewer:
        raise PermissionDenied
    # The locks are taken in the order in which a save takes them.
    saving.lock_regions(set(chosen.values_list("district", flat=True)))
    records = model.objects.filter(pk__in=among(chosen.values_list("record_id", flat=True)))
    list(records.order_by("pk").select_for_update().values_list("pk"))
    removals = [one for one in chosen.order_by("pk").select_for_update() if one.mark in seen]
    act = _accept if decision == "accept" else _restore
    # Newest first, so that a record that was moved twice ends where it was first approved.
    for removal in reversed(removals):
        act(model, removal, user, comment)
    return len(removals)


def _latest(model: type[Record], removal: Removal) -> tuple[Record, bool]:
    """Return the record with its last values, and whether it is deleted."""
    row = model.history.filter(id=removal.record_id).latest("history_id")
    return as_it_was(model, row), row.history_type == "-"


def _accept(model: type[Record], removal: Removal, user: User, comment: str) -> None:
    record, is_deleted = _latest(model, removal)
    saving.note_accepted_removal(record, user, comment, deleted=is_deleted)
    removal.delete()


def _restore(model: type[Record], removal: Removal, user: User, comment: str) -> None:
    latest, is_deleted = _latest(model, removal)
    if not is_deleted and not may_see(user, latest.district_id):
        message = _("%(record)s now lies outside your regions. A reviewer of both places can restore it.")
        raise ValidationError(message % {"record": removal})
    record = as_it_was(model, model.history.get(history_id=removal.approval_id))
    record.revision = latest.revision
    if not Region.objects.filter(pk=record.district_id).exists():
        record.district_id = removal.district_id
    try:
        saving.save([record], user, Door.RESTORE if is_deleted else Door.REVIEW, comment)
    except saving.Refused as refusal:
        raise ValidationError(refusal.lines([record])) from None
    Removal.objects.filter(pk=removal.pk).delete()
