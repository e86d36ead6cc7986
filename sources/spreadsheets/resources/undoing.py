"""Takes back what an import did to records."""

from collections.abc import Sequence
from typing import TypeAlias

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from sources import saving
from sources.access import User, may_see
from sources.records import Door, Record, Status
from sources.removals import JUDGED
from sources.sites import leftovers

# A record's id and the revision that the import gave it. A 1 follows if that gave a stored site a new alias.
RecordChange: TypeAlias = tuple[int, ...]
UNSUBMITTED = (Status.DRAFT, Status.RETURNED)


def undo(model: type[Record], changes: Sequence[RecordChange], user: User | None) -> None:
    """Delete the records that were added, and put back the others. Refuse if any has been changed since."""
    revisions = {change[0]: change[1] for change in changes}
    renamed = {change[0] for change in changes if change[2:]}
    made = []
    earlier = []
    namings = set()
    for ids in saving.in_chunks(list(revisions)):
        records = model.objects.in_bulk(ids)
        rows = {(row.id, row.revision): row for row in model.history.filter(id__in=ids)}
        previous = {pk: rows[pk, revisions[pk] - 1] for pk in ids if (pk, revisions[pk] - 1) in rows}
        overruled = _decided_since(model, {pk: revisions[pk] for pk in records}, user)
        for pk, record in records.items():  # By values, since undoing a later import is a revision too.
            then = rows[pk, revisions[pk]]
            if any(getattr(record, name) != getattr(then, name) for name in (*record.entries(), "district_id")):
                message = _("%(record)s has been changed since, so the import cannot be undone.")
                raise ValidationError(message % {"record": f"{then.code} {then.name}"})
            if not may_see(user, record.district_id):
                raise ValidationError(_("This district is outside your regions."))
            if pk in renamed:
                namings.add(leftovers.naming_of(record))
            if pk not in previous:
                made.append(record)
                continue
            for name in (*record.entries(), "district_id"):
                setattr(record, name, getattr(previous[pk], name))
            if record.status == then.status or record.status not in UNSUBMITTED:  # A later return or draft stands.
                record.status = previous[pk].status
            if record.status == Status.APPROVED and pk in overruled:
                record.status = Status.SUBMITTED
            earlier.append(record)
    saving.delete(made, user, Door.UNDO)
    try:
        saving.save(earlier, user, Door.UNDO)
    except saving.Refused as refusal:
        raise ValidationError([cause for found in refusal.faults.values() for cause in found.values()][:5]) from None
    leftovers.clean_up(model, {record.site_id for record in made}, namings)


def _decided_since(model: type[Record], revisions: dict[int, int], user: User | None) -> set[int]:
    """Return the ids of the records on which a reviewer has decided since they had these revisions.

    The approval of their earlier values has ended, so only a reviewer's undoing brings it back.
    """
    if user and user.is_reviewer:
        return set()
    verdicts = Q(status__in=JUDGED) | Q(door=Door.REMOVAL)
    rows = model.history.filter(verdicts, id__in=revisions).exclude(door__in=[Door.UNDO, Door.FILES])
    return {pk for pk, revision in rows.values_list("id", "revision") if revision >= revisions[pk]}
