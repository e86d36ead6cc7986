"""Proposes changes to many records at once: to one field of each, or a copy of each in another year."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from sources.access import User
from sources.fields import FieldValue
from sources.locations import Location, settle
from sources.periods import Period, parse_period
from sources.sites import carrying
from sources.surveys import SURVEYS, Construction, Status, Survey
from sources.text import first_notes

SHOWN_NOTES = 10
WEATHER_FIELDS = tuple({name: None for model in SURVEYS.values() for name in model.weather_fields})


@dataclass
class Proposal:
    """Records as they would be stored. `changes` has, for each, the old and the new value as text."""

    records: list[Survey] = field(default_factory=list)
    changes: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _new_value(record: Survey, name: str, operation: str, value: FieldValue) -> FieldValue:
    old = getattr(record, name)
    if operation == "scale":
        if old is None:
            return None
        return float(f"{old * value:.12g}")
    if operation == "add" and isinstance(value, list | tuple):
        return record.entries()[name].read([*old, *value])
    if operation == "fill" and old not in (None, "", []):
        return old
    return value


def edited(records: Iterable[Survey], name: str, operation: str, value: FieldValue) -> Proposal:
    """Propose to change one field of each record. `operation` is "set", "fill", "add" or "scale"."""
    proposal = Proposal()
    approved = 0
    for record in records:
        shown = record.shown(name)
        new = _new_value(record, name, operation, value)
        if new != getattr(record, name):
            location = Location.of(record)
            setattr(record, name, new)
            settle(record, location)
            proposal.notes += [f"{record}: {adjustment}" for adjustment in record.adjustments]
            if record.status == Status.APPROVED:
                approved += 1
                record.status = Status.SUBMITTED
            elif record.status == Status.RETURNED:
                record.status = Status.DRAFT
            proposal.records.append(record)
            proposal.changes.append((shown, record.shown(name)))
    proposal.notes = first_notes(proposal.notes, SHOWN_NOTES)
    if approved:
        proposal.notes.append(_("Approved records that go back to review: %(count)s.") % {"count": approved})
    return proposal


def submitted(records: QuerySet) -> Proposal:
    proposal = Proposal(list(records.filter(status__in=[Status.DRAFT, Status.RETURNED])))
    for record in proposal.records:
        proposal.changes.append((record.get_status_display(), str(Status.SUBMITTED.label)))
        record.status = Status.SUBMITTED
    return proposal


def carried_forward(
    records: QuerySet, year: int, growth: float, keep_weather: bool, user: User | None = None
) -> Proposal:
    """Propose drafts for another year. A site that has finished, or has a record for those months, is left out."""
    model = records.model
    proposal = Proposal()
    finished = present = 0
    taken: dict[int, list[tuple[int, Period]]] = defaultdict(list)
    for site_id, district_id, period in model.objects.filter(year=year).values_list("site", "district", "period"):
        taken[site_id].append((district_id, parse_period(period)))
    for site in carrying.site_years(records, user):
        last = site.last
        others = [
            span
            for district_id, span in taken[last.site_id]
            if district_id == last.district_id or not model.may_cross_districts
        ]
        for old_periods, values in site.drafts(year):
            draft = model(**values, status=Status.DRAFT)
            if site.is_over_by(datetime.date(year, draft.span.months[0], 1)):
                finished += 1
            elif any(map(draft.span.overlaps, others)):
                present += 1
            else:
                _start_anew(draft, growth, keep_weather)
                proposal.records.append(draft)
                proposal.changes.append((old_periods, draft.span.label))
    if finished:
        proposal.notes.append(_("Finished, so left out: %(count)s.") % {"count": finished})
    if present:
        proposal.notes.append(_("Already in that year: %(count)s.") % {"count": present})
    return proposal


def _start_anew(draft: Survey, growth: float, keep_weather: bool) -> None:
    """Empty what was true only of the year that is carried, and apply the growth."""
    cleared = ["surveyed_on", "working_hours"]
    if not keep_weather:
        cleared += WEATHER_FIELDS
    if isinstance(draft, Construction):
        ends_in_the_year = draft.end_date and draft.end_date.year == draft.span.year
        if draft.start_date or ends_in_the_year:
            cleared.append("active_months")
    for name in draft.entries().keys() & cleared:
        setattr(draft, name, None)
    for name in draft.growing:
        if getattr(draft, name) is not None and growth != 1:
            setattr(draft, name, float(f"{getattr(draft, name) * growth:.12g}"))
