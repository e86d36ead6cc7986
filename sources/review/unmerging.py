"""Takes a merge back, so that each site has its own records, codes and names again."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from sources import saving
from sources.access import User, restrict
from sources.field.models import Attachment
from sources.filings import RECORDS
from sources.records import Door, Record, Status
from sources.review import merging
from sources.review.history import as_it_was, check_region_exists, differences
from sources.review.models import Merge, MergedRecord
from sources.sites.models import Alias, Site
from sources.sites.visible import time_order, visible_sites

Fate = MergedRecord.Fate
Notes = dict[tuple[str, int], MergedRecord]  # By the record's kind and id.


def merges_of(site_id: int, user: User) -> QuerySet[Merge]:
    """Return the merges that made a site, the latest first, with those of the sites that it absorbed."""
    site_ids = [site_id]
    for known in site_ids:
        site_ids += Merge.objects.filter(survivor=known, undone_at=None).values_list("absorbed", flat=True)
    merges = restrict(Merge.objects.filter(survivor__in=site_ids), user)
    return merges.select_related("made_by", "undone_by").order_by("-pk")


@transaction.atomic
def take_back(merge_id: int, user: User) -> Merge:
    """Part the two sites again, or raise ValidationError and change nothing."""
    if not user.is_reviewer:
        raise PermissionDenied
    merge = Merge.objects.get(pk=merge_id)
    notes = {(note.kind, note.record_id): note for note in merge.records.all()}
    regions = [record.district_id for record in _removed(merge, notes.values())]
    merging.lock([merge.survivor_id, merge.absorbed_id], regions)
    merge.refresh_from_db()
    _check_is_latest(merge)
    sites = visible_sites(None, Site.objects.filter(pk=merge.survivor_id))
    present = [record for site in sites for record in merging.records_of(site)]
    removed = _removed(merge, notes.values())
    merging.check_reach(present + removed, user)
    leaving = _leaving(present, notes)
    Site.objects.filter(pk=merge.absorbed_id).update(merged_into=None)
    _return_aliases(merge, present, leaving)
    try:
        _return_records(merge, present, leaving, notes, user)
        _restore(removed, user)
    except ValidationError as error:
        raise ValidationError([_("The merge cannot be taken back as the records stand."), *error.messages]) from None
    _return_deleted(merge, notes)
    _return_attachments(merge)
    columns = Site.objects.get(pk=merge.survivor_id).columns
    own = {key: text for key, text in columns.items() if merge.filled_columns.get(key) != text}
    Site.objects.filter(pk=merge.survivor_id).update(columns=own)
    merge.undone_by = user
    merge.undone_at = timezone.now()
    merge.save()
    return merge


def _check_is_latest(merge: Merge) -> None:
    if merge.undone_at:
        raise ValidationError(_("This merge has been taken back already."))
    later = Merge.objects.filter(pk__gt=merge.pk, undone_at=None)
    if later.filter(Q(survivor=merge.survivor_id) | Q(absorbed=merge.survivor_id)).exists():
        raise ValidationError(_("The site has been merged again since. Take the later merge back first."))


def _at_revision(note: MergedRecord, revision: int) -> Record:
    model = RECORDS[note.kind]
    return as_it_was(model, model.history.filter(id=note.record_id, revision=revision).latest("history_id"))


def _removed(merge: Merge, notes: Iterable[MergedRecord]) -> list[Record]:
    """Return the records that the merge removed, as they were. One that somebody has restored since is left out."""
    records = []
    for note in notes:
        later = RECORDS[note.kind].history.filter(id=note.record_id, revision__gt=note.revision)
        if note.fate == Fate.REMOVED and not later.exists():
            record = _at_revision(note, note.revision)
            record.site_id = merge.absorbed_id if note.was_absorbed else merge.survivor_id
            records.append(record)
    return records


def _leaving(present: list[Record], notes: Notes) -> set[Record]:
    """Return the records that go to the absorbed site.

    One that was added since goes by its code. With a new code, it follows the record before it.
    """
    goes: dict[Record, bool] = {}
    by_code: dict[tuple[int, str], bool] = {}
    for record in present:
        note = notes.get((record.kind, record.pk))
        if note:
            goes[record] = note.was_absorbed
            by_code[record.district_id, record.code] = note.was_absorbed
    for (kind, _pk), note in notes.items():
        then = RECORDS[kind].history.filter(id=note.record_id, revision__lte=note.revision)
        for code in then.values_list("district", "code"):
            by_code.setdefault(code, note.was_absorbed)
    last: dict[str, bool] = {}
    for record in sorted(present, key=time_order):
        if record not in goes:
            goes[record] = by_code.setdefault((record.district_id, record.code), last.get(record.kind, False))
        last[record.kind] = goes[record]
    return {record for record in present if goes[record]}


def _return_aliases(merge: Merge, present: list[Record], leaving: set[Record]) -> None:
    """Give back the absorbed site's aliases, and those that its codes have gained since."""
    aliases = Alias.objects.filter(site=merge.survivor_id)
    codes = {(record.district_id, record.code) for record in leaving}
    codes -= {(record.district_id, record.code) for record in present if record not in leaving}
    gained = [alias.pk for alias in aliases if (alias.district_id, alias.code) in codes]
    aliases.filter(pk__in=merge.alias_ids + gained).update(site=merge.absorbed_id)


def _check_unchanged(note: MergedRecord, record: Record | None) -> Record:
    """A trimmed record is made whole again, which would undo whatever has been done to its pieces since."""
    left = _at_revision(note, note.revision + (note.fate == Fate.TRIMMED))
    if record is None or differences(left, record):
        message = _("%(record)s, which the merge cut to %(period)s, has been changed or deleted since.")
        raise ValidationError(message % {"record": merging.named(left), "period": left.period})
    return record


def _return_records(merge: Merge, present: list[Record], leaving: set[Record], notes: Notes, user: User) -> None:
    stored = {(record.kind, record.pk): record for record in present}
    changed = {key: record for key, record in stored.items() if record in leaving}
    added = []
    for key, note in notes.items():
        if note.fate == Fate.ADDED:
            added.append(_check_unchanged(note, stored.get(key)))
            changed.pop(key, None)
        elif note.fate == Fate.TRIMMED:
            piece = _check_unchanged(note, stored.get(key))
            changed[key] = whole = _at_revision(note, note.revision)
            whole.revision = piece.revision
            if piece.status in (Status.DRAFT, Status.RETURNED):  # An approval since was not of the other months.
                whole.status = piece.status
    for record in changed.values():
        record.site_id = merge.absorbed_id if record in leaving else merge.survivor_id
    for group in merging.by_kind(added):
        saving.delete(group, user, Door.MERGE)
    merging.store(changed.values(), user, Door.MERGE)


def _restore(removed: list[Record], user: User) -> None:
    for record in removed:
        try:
            check_region_exists(record)
        except saving.Refused as refusal:
            raise ValidationError(refusal.lines([record])) from None
    merging.store(removed, user, Door.RESTORE)


def _return_deleted(merge: Merge, notes: Notes) -> None:
    """A record that was deleted since stays so, but restoring it must bring it to its own site."""
    for kind in {note.kind for note in notes.values()}:
        model = RECORDS[kind]
        ids = [note.record_id for note in notes.values() if note.kind == kind and note.was_absorbed]
        rows = model.history.filter(id__in=ids, site=merge.survivor_id)
        rows.exclude(id__in=model.objects.filter(pk__in=ids).values("pk")).update(site=merge.absorbed_id)


def _return_attachments(merge: Merge) -> None:
    owners = dict(merge.attachments)
    for file in Attachment.objects.filter(pk__in=owners):
        if not Attachment.objects.filter(kind=file.kind, record_id=owners[file.pk], digest=file.digest).exists():
            file.record_id = owners[file.pk]
            file.save()
