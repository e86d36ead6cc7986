"""Merges two sites of one kind, when a reviewer finds that they are one. `unmerging` takes that back."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _

from sources import saving
from sources.access import User, may_see
from sources.field.models import Attachment
from sources.filings import RECORDS
from sources.periods import Period
from sources.records import Door, Record
from sources.review.models import Merge, MergedRecord
from sources.sites import cutting
from sources.sites.models import Alias, Site
from sources.sites.visible import VisibleSite, visible_sites

Fate = MergedRecord.Fate


class Holder(models.TextChoices):
    """Whose records hold in the months for which both sites have one."""

    SURVIVOR = "survivor"
    ABSORBED = "absorbed"
    BOTH = "both"  # They are the parts of one road or plot in different districts.


class Overlap(NamedTuple):
    survivors: Record
    absorbeds: Record

    @property
    def shared(self) -> str:
        """The months that both records cover, or the days of two sampling periods."""
        one = self.survivors.span
        other = self.absorbeds.span
        if not isinstance(one, Period):
            return f"{max(one.start, other.start)}/{min(one.end, other.end)}"
        runs = cutting.runs(sorted(set(one.months) & set(other.months)))
        return ", ".join(str(Period.of_run(one.year, run[0], run[-1])) for run in runs)


class Loss(NamedTuple):
    """A record that gives way to the other site's."""

    record: Record
    pieces: list[Record]  # What is left of it. The first has its id.
    holders: list[Record]


@dataclass
class MergePlan:
    survivor: VisibleSite
    absorbed: VisibleSite
    holder: str = ""
    overlaps: list[Overlap] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)

    @property
    def before(self) -> list[Record]:
        return records_of(self.survivor) + records_of(self.absorbed)

    @property
    def after(self) -> list[Record]:
        losing = {loss.record for loss in self.losses}
        pieces = [piece for loss in self.losses for piece in loss.pieces]
        return [record for record in self.before if record not in losing] + pieces

    @property
    def both_may_hold(self) -> bool:
        return all(_lie_apart(*overlap) for overlap in self.overlaps)

    @property
    def is_settled(self) -> bool:
        return bool(self.losses) or not self.overlaps or (self.holder == Holder.BOTH and self.both_may_hold)

    @property
    def objection(self) -> str:
        message = _("%(one)s and %(other)s both have records for %(months)s. Choose whose records hold then.")
        months = ", ".join(dict.fromkeys(overlap.shared for overlap in self.overlaps))
        return message % {"one": named(self.survivor.latest), "other": named(self.absorbed.latest), "months": months}

    @property
    def mark(self) -> str:
        """A digest of what the reviewer is shown, so that nothing else is merged."""
        seen = [(record.kind, record.mark) for record in self.before]
        return hashlib.sha256(repr([self.survivor.pk, self.holder, seen]).encode()).hexdigest()


def named(record: Record) -> str:
    """Return a record's name with its code, since two sites that are merged often have one name."""
    if str(record) == record.code:
        return record.code
    return f"{record} ({record.code})"


def records_of(site: VisibleSite) -> list[Record]:
    return site.records + site.filings


def whole_site(pk: int, user: User) -> VisibleSite:
    """Return a site with all its records, or refuse without saying what lies outside the reviewer's regions."""
    if not user.is_reviewer:
        raise PermissionDenied
    found = visible_sites(None, Site.objects.filter(pk=pk, merged_into=None))
    if not found:
        raise ValidationError(_("One of these sites has been merged or removed meanwhile. Look at it again."))
    check_reach(records_of(found[0]), user)
    return found[0]


def check_reach(records: Iterable[Record], user: User) -> None:
    if not all(may_see(user, record.district_id) for record in records):
        raise ValidationError(_("This takes a reviewer with wider regions than yours."))


def lock(site_ids: Sequence[int], more_regions: Iterable[int] = ()) -> None:
    """Make other saves and merges of these sites wait. Regions come first, as in every save."""
    sites = Site.objects.filter(pk__in=site_ids)
    regions = {record.district_id for site in visible_sites(None, sites) for record in records_of(site)}
    saving.lock_regions(regions.union(more_regions))
    list(sites.order_by("pk").select_for_update(no_key=True))


def plan(survivor_id: int, absorbed_id: int, user: User, holder: str = "") -> MergePlan:
    """Work out what a merge would do. It stores nothing."""
    survivor = whole_site(survivor_id, user)
    absorbed = whole_site(absorbed_id, user)
    if survivor.pk == absorbed.pk or survivor.kind != absorbed.kind:
        raise ValidationError(_("Only two different sites of one kind can be merged."))
    overlaps = _overlaps(survivor, absorbed)
    contests: list[tuple[Record, Record]] = []
    if holder == Holder.SURVIVOR:
        contests = [(overlap.absorbeds, overlap.survivors) for overlap in overlaps]
    elif holder == Holder.ABSORBED:
        contests = [(overlap.survivors, overlap.absorbeds) for overlap in overlaps]
    holders: dict[Record, list[Record]] = {}
    for loser, winner in contests:
        holders.setdefault(loser, []).append(winner)
    losses = [Loss(loser, _remainder(loser, winners), winners) for loser, winners in holders.items()]
    return MergePlan(survivor, absorbed, holder, overlaps, losses)


def _lie_apart(one: Record, other: Record) -> bool:
    return one.may_cross_districts and one.district_id != other.district_id


def _overlaps(survivor: VisibleSite, absorbed: VisibleSite) -> list[Overlap]:
    pairs = product(records_of(survivor), records_of(absorbed))
    found = [Overlap(one, other) for one, other in pairs if one.kind == other.kind and one.span.overlaps(other.span)]
    # Where two roads meet in one district, their parts in other districts do not repeat each other.
    return [overlap for overlap in found if not _lie_apart(*overlap)] or found


def _remainder(record: Record, holders: list[Record]) -> list[Record]:
    if not isinstance(record.span, Period):  # The means of a sampling period say nothing of some of its days.
        return []
    taken = {month for holder in holders for month in holder.span.months}
    left = [month for month in record.span.months if month not in taken]
    if not left:
        return []
    return cutting.pieces(record, cutting.runs(left))


@transaction.atomic
def merge(survivor_id: int, absorbed_id: int, user: User, holder: str = "", seen: str | None = None) -> Merge:
    """Merge two sites, or raise ValidationError and change nothing. `seen` is the mark of the plan that was shown."""
    lock([survivor_id, absorbed_id])
    planned = plan(survivor_id, absorbed_id, user, holder)
    if not planned.is_settled:
        raise ValidationError(planned.objection)
    if seen is not None and seen != planned.mark:
        raise ValidationError(_("Something has changed since the preview. Look at it again."))
    latest = planned.absorbed.latest
    made = Merge(
        survivor_id=survivor_id, absorbed_id=absorbed_id, name=named(latest), district=latest.district, made_by=user
    )
    made.filled_columns = _fill_columns(survivor_id, absorbed_id)
    made.attachments = _hand_over_attachments(planned.losses)
    aliases = Alias.objects.filter(site=absorbed_id)
    made.alias_ids = list(aliases.values_list("pk", flat=True))
    aliases.update(site=survivor_id)
    Site.objects.filter(pk=absorbed_id).update(merged_into=survivor_id)
    made.save()
    MergedRecord.objects.bulk_create(_move_records(planned, made, user))
    return made


def _fill_columns(survivor_id: int, absorbed_id: int) -> dict[str, str]:
    """Fill the survivor's blanks in the bureau's own columns, and return what was filled in."""
    own = Site.objects.get(pk=survivor_id).columns
    filled = {key: text for key, text in Site.objects.get(pk=absorbed_id).columns.items() if key not in own}
    Site.objects.filter(pk=survivor_id).update(columns=own | filled)
    return filled


def _hand_over_attachments(losses: list[Loss]) -> list[tuple[int, int]]:
    """Give a removed record's files to the one that holds its months. Return each file's id and its former record's."""
    moved = []
    for record, pieces, holders in losses:
        if not pieces:
            files = Attachment.of(record).exclude(digest__in=Attachment.of(holders[0]).values("digest"))
            ids = list(files.values_list("pk", flat=True))
            Attachment.objects.filter(pk__in=ids).update(record_id=holders[0].pk)
            moved += [(pk, record.pk) for pk in ids]
    return moved


def _move_records(planned: MergePlan, made: Merge, user: User) -> list[MergedRecord]:
    fates = {holder: Fate.HELD for loss in planned.losses for holder in loss.holders}
    fates |= {loss.record: Fate.TRIMMED if loss.pieces else Fate.REMOVED for loss in planned.losses}
    notes = [_note(made, record, record.site_id, fates.get(record, Fate.KEPT)) for record in planned.before]
    pieces = [piece for loss in planned.losses for piece in loss.pieces]
    added = [(piece, piece.site_id) for piece in pieces if piece.pk is None]
    losing = {loss.record for loss in planned.losses}
    moving = [record for record in records_of(planned.absorbed) if record not in losing] + pieces
    for record in moving:
        record.site_id = made.survivor_id
    for group in by_kind(loss.record for loss in planned.losses if not loss.pieces):
        saving.delete(group, user, Door.MERGE)
    store(moving, user, Door.MERGE)
    return notes + [_note(made, piece, site_id, Fate.ADDED) for piece, site_id in added]


def _note(made: Merge, record: Record, site_id: int, fate: str) -> MergedRecord:
    which = {"kind": record.kind, "record_id": record.pk, "revision": record.revision}
    return MergedRecord(merge=made, was_absorbed=site_id == made.absorbed_id, fate=fate, **which)


def by_kind(records: Iterable[Record]) -> list[list[Record]]:
    listed = list(records)
    groups = [[record for record in listed if record.kind == kind] for kind in RECORDS]
    return [group for group in groups if group]


def store(records: Iterable[Record], user: User, door: Door) -> None:
    """Store records of several kinds, each in the site that it names. Call it in a transaction."""
    for group in by_kind(records):
        meant = [record.site_id for record in group]
        try:
            saving.save(group, user, door)
        except saving.Refused as refusal:
            raise ValidationError(refusal.lines(group)[:5]) from None
        for record, site_id in zip(group, meant, strict=True):
            if record.site_id != site_id:
                message = _("Both sites would have the code %(code)s. Change it on one side first.")
                raise ValidationError(message % {"code": record.code})
