"""Stores a planned change of sites: it cuts their records, changes or ends the pieces, and joins the equal ones."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from sources import bulk, saving
from sources.access import User
from sources.periods import Period, parse_period
from sources.records import Door, Record, Status
from sources.sites import tellings
from sources.sites.joining import Run
from sources.sites.models import Alias, Site, Telling
from sources.sites.revising import Piece
from sources.sites.statements import Outcome
from sources.sites.tellings import Word


class Held(NamedTuple):
    """A stored record, without its values."""

    pk: int
    revision: int
    district_id: int
    span: Period


@dataclass
class Part:
    """A statement's work on one site, or on one district's part of a road or plot that lies in several."""

    index: int  # The statement's place in the list.
    site_id: int  # It is negative for a site that is not stored yet.
    district_id: int | None
    held: list[Held]
    words: list[Word]  # These will be remembered.
    pieces: list[Piece] = field(default_factory=list)  # There are none if nothing changes.
    runs: list[Run] = field(default_factory=list)

    def changed_records(self) -> Iterator[Record]:
        return (piece.new for piece in self.pieces if piece.new and piece.is_changed)


@dataclass
class Plan:
    """What some statements would do. It can be stored once, while the records that it has read stay as they are."""

    model: type[Record]
    year: int
    user: User | None
    last_telling_id: int
    last_alias_id: int
    outcomes: list[Outcome] = field(default_factory=list)  # There is one for each statement.
    faults: saving.FaultsByRecord = field(default_factory=dict)
    parts: list[Part] = field(default_factory=list)
    held: dict[int, list[Held]] = field(default_factory=dict)  # All the records of the statements' sites.

    @property
    def mark(self) -> str:
        """A token for the stored records that the plan rests on. It differs once any of them has changed."""
        revisions = sorted((one.pk, one.revision) for held in self.held.values() for one in held)
        return hashlib.sha256(repr(revisions).encode()).hexdigest()[:32]

    @property
    def district_ids(self) -> set[int]:
        """The districts of the records that it changes, before and after."""
        return {record.district_id for outcome in self.outcomes for record in (*outcome.before, *outcome.after)}


class Undo(TypedDict):
    """What a stored change did, as JSON."""

    before: list[list[int]]  # The id and revision of each record that it replaced.
    after: list[list[int]]  # The same for the records that it left in their place.
    origins: list[list[int]]  # The id of each piece that it cut off, and that of the record which held its months.
    tellings: list[int]
    sites: list[int]  # It made these sites and aliases.
    aliases: list[int]


def latest_alias_id() -> int:
    return Alias.objects.aggregate(last=Max("pk"))["last"] or 0


def held_by_site(model: type[Record], site_ids: Collection[int]) -> dict[int, list[Held]]:
    """Return all the records of these sites, in anyone's regions, the earliest first."""
    found: dict[int, list[Held]] = {site_id: [] for site_id in site_ids}
    rows = model.objects.filter(site__in=bulk.among(site_ids)).values_list(
        "site", "pk", "revision", "district", "period"
    )
    for site_id, pk, revision, district_id, period in rows:
        found[site_id].append(Held(pk, revision, district_id, parse_period(period)))
    for held in found.values():
        if len(held) > 1:
            held.sort(key=lambda one: (one.span.year, one.span.months[-1], one.pk))
    return found


@transaction.atomic
def store(plan: Plan, door: Door, comment: str) -> Undo:
    if plan.faults:
        raise saving.Refused(plan.faults)
    saving.lock_regions(plan.district_ids | {one.district_id for held in plan.held.values() for one in held})
    _refuse_if_stale(plan)
    last_alias_id = latest_alias_id()
    changing = [part for part in plan.parts if part.pieces]
    before = [[record.pk, record.revision] for outcome in plan.outcomes for record in outcome.before]
    made_sites = _make_sites(plan)
    writer = _Writer(plan.user, changing)
    writer.cut()
    writer.change(door, comment)
    writer.join()
    aliases = Alias.objects.filter(pk__gt=last_alias_id, site__in=bulk.among(part.site_id for part in changing))
    return {
        "before": before,
        "after": [[record.pk, record.revision] for outcome in plan.outcomes for record in outcome.after],
        "origins": writer.origins,
        "tellings": tellings.remember(
            plan.model.kind, ((part.site_id, word) for part in plan.parts for word in part.words)
        ),
        "sites": made_sites,
        "aliases": list(aliases.values_list("pk", flat=True)),
    }


def _refuse_if_stale(plan: Plan) -> None:
    kind = plan.model.kind
    stale = {site_id for site_id, held in held_by_site(plan.model, plan.held).items() if held != plan.held[site_id]}
    told = Telling.objects.filter(kind=kind, pk__gt=plan.last_telling_id)
    stale.update(site_id for site_id, _word in tellings.about(told, plan.held))
    # A site that someone else has just made may be the one that a statement would make again.
    named = set(Alias.objects.filter(kind=kind, pk__gt=plan.last_alias_id).values_list("district", "code", "name"))
    taken = {(district_id, text) for district_id, *texts in named for text in texts if text}
    for part in plan.parts:
        if taken and part.site_id < 0:
            records = part.changed_records()
            if any((one.district_id, text) in taken for one in records for text in (one.code, one.name)):
                stale.add(part.site_id)
    if stale:
        message = _("Someone else changed this site meanwhile, so nothing was stored. Check your change again.")
        raise saving.Refused({part.index: {"revision": message} for part in plan.parts if part.site_id in stale})


def _make_sites(plan: Plan) -> list[int]:
    parts = [part for part in plan.parts if part.site_id < 0 and part.pieces]
    numbers = dict.fromkeys(part.site_id for part in parts)
    if not numbers:
        return []
    ids = bulk.new_ids(Site, len(numbers))
    bulk.insert(Site, {"id": ids, "kind": [plan.model.site_kind()] * len(ids)})
    made = dict(zip(numbers, ids, strict=True))
    for part in parts:
        part.site_id = plan.outcomes[part.index].site_id = made[part.site_id]
        for record in part.changed_records():
            record.site_id = part.site_id
    return ids


def _take_place(record: Record, stored: Record) -> None:
    """Make a record the next revision of a stored one."""
    vars(record).update({name: getattr(stored, name) for name in ("id", "revision", "created_by_id", "site_id")})
    record._state.adding = False
    record._state.db = stored._state.db


class _Writer:
    """Writes in three steps, so that history shows the cut apart from the change, and review sees only the change."""

    def __init__(self, user: User | None, parts: Sequence[Part]):
        self.user = user
        self.parts = parts
        self.origins: list[list[int]] = []

    def _save(
        self,
        records: Sequence[tuple[Part, Record]],
        door: Door,
        comment: str = "",
        *,
        regrouping: bool = False,
        approved: dict[int, Record] | None = None,
    ) -> None:
        try:
            plain = [record for _part, record in records]
            saving.save(plain, self.user, door, comment, checked=True, regrouping=regrouping, approved_as=approved)
        except saving.Refused as refusal:
            raise saving.Refused({records[at][0].index: found for at, found in refusal.faults.items()}) from None

    def cut(self) -> None:
        records: list[tuple[Part, Record]] = []
        approved = {}
        cut_off = []
        for part in self.parts:
            for piece in part.pieces:
                if piece.source and piece.old and piece.months != piece.source.span.months:
                    if piece.old.pk is None:
                        cut_off.append((piece.old, piece.source.pk))
                        if piece.approved:
                            approved[len(records)] = piece.approved
                    records.append((part, piece.old))
        self._save(records, Door.CUT, regrouping=True, approved=approved)
        self.origins = [[record.pk, source_id] for record, source_id in cut_off]

    def change(self, door: Door, comment: str) -> None:
        ended = []
        by_approval: dict[bool, list[tuple[Part, Record]]] = defaultdict(list)
        for part in self.parts:
            for piece in part.pieces:
                if piece.old and not piece.new:
                    ended.append(piece.old)
                elif piece.new and piece.is_changed:
                    if piece.source and piece.old:
                        _take_place(piece.new, piece.old)
                    by_approval[piece.new.status == Status.APPROVED].append((part, piece.new))
        saving.delete(ended, self.user, door)
        self._save(by_approval[False], door, comment)
        self._save(by_approval[True], door, comment, regrouping=True)  # They are back at their approved values.

    def join(self) -> None:
        records = []
        absorbed = []
        for part in self.parts:
            for run in part.runs:
                if len(run.pieces) > 1 and run.keeper.new:
                    _take_place(run.record, run.keeper.new)
                    records.append((part, run.record))
                    absorbed += [piece.new for piece in run.pieces if piece.new and piece is not run.keeper]
        saving.delete(absorbed, self.user, Door.CUT, regrouping=True)
        self._save(records, Door.CUT, regrouping=True)
