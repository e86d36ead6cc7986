"""Proposes changes to many records at once: to one field of each, or a copy of each in another year."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from sources.fields import FieldValue
from sources.locations import Location, settle
from sources.periods import Period, parse_period
from sources.surveys import Construction, Status, Survey
from sources.text import first_notes

SHOWN_NOTES = 10
WEATHER_FIELDS = (
    *("precipitation_mm", "temperature_c", "wind_ms", "peak_wind_ms", "wet_days"),
    *("season_precipitation_mm", "season_evaporation_mm", "season_temperature_c"),
)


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


def _last_states(records: QuerySet) -> dict[int, tuple[datetime.date | None, str]]:
    """Map each site to the end date and status in its last record of the year. Earlier records could not know them."""
    rows = Construction.objects.filter(year__in=records.values("year"), district__in=records.values("district"))
    known = rows.values_list("period", "site", "end_date", "work_status")
    in_order = sorted(known, key=lambda row: max(parse_period(row[0]).months))
    return {site_id: (end, work_status) for _period, site_id, end, work_status in in_order}


def carried_forward(records: QuerySet, year: int, growth: float, keep_weather: bool) -> Proposal:
    """Propose drafts for another year. A site that has finished, or has a record for those months, is left out."""
    model = records.model
    proposal = Proposal()
    finished = present = 0
    taken: dict[tuple[int, str], list[Period]] = {}
    for district_id, code, period in model.objects.filter(year=year).values_list("district", "code", "period"):
        taken.setdefault((district_id, code), []).append(parse_period(period))
    states = _last_states(records) if model is Construction else {}
    for old in records:
        span = Period(year, parse_period(old.period).part)
        end, work_status = states.get(old.site_id, (None, ""))
        is_later = year > old.year
        if (end and end < datetime.date(year, span.months[0], 1)) or (is_later and work_status == "finished"):
            finished += 1
            continue
        if any(map(span.overlaps, taken.get((old.district_id, old.code), ()))):
            present += 1
            continue
        values = {name: getattr(old, name) for name in model.field_names()}
        values["period"] = str(span)
        if states:
            values["end_date"] = end
        if states and is_later:
            values["work_status"] = work_status
        cleared = ["surveyed_on", "working_hours"]
        if not keep_weather:
            cleared += WEATHER_FIELDS
        if values.get("start_date") or (end and end.year == year):
            cleared.append("active_months")  # They were last year's.
        values |= {name: None for name in cleared if name in values}
        for name in model.growing:
            if values[name] is not None and growth != 1:
                values[name] = float(f"{values[name] * growth:.12g}")
        proposal.records.append(model(**values, status=Status.DRAFT))
        proposal.changes.append((old.period, str(span)))
    if finished:
        proposal.notes.append(_("Finished, so left out: %(count)s.") % {"count": finished})
    if present:
        proposal.notes.append(_("Already in that year: %(count)s.") % {"count": present})
    return proposal
