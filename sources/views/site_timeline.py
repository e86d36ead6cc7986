"""Lays out a site's life as events: what changed from each record to the next, its inspections and its sampling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.db.models import Max
from django.utils.translation import gettext as _

from sources.bulk import among
from sources.records import Door, Record, is_generated
from sources.review.history import Difference, HistoryRow, differences
from sources.sites.visible import VisibleSite, months_of
from sources.surveys.construction import RESTING

STATE = ("work_status", "controls")  # With the class fields, these describe a site when it first appears.
LENGTHY = ("geometry", "remarks")  # A change of these is only named.
UNREMARKABLE = ("period", "surveyor", "surveyed_on")
# These history rows bring no new value.
NO_ENTRY = (Door.REVIEW, Door.FILES, Door.REMOVAL, Door.CUT, Door.MERGE, Door.SPLIT)


@dataclass
class SiteEvent:
    record: Record
    title: str
    changes: list[Difference] = field(default_factory=list)
    is_start: bool = False  # Its changes are then first values.
    other_fields: list[str] = field(default_factory=list)  # The labels of the lengthy fields that differ.
    entry: HistoryRow | None = None  # It says how, when and by whom the record's values came.

    @property
    def month(self) -> str:
        return month_key(self.record)


def month_key(record: Record) -> str:
    return f"{record.year}-{months_of(record)[0]:02}"


def timeline(site: VisibleSite) -> list[SiteEvent]:
    """Return a site's events, the newest first."""
    events = list(_record_events(sorted(site.records, key=month_key)))
    entries = _entries(site)
    for event in events:
        event.entry = entries.get(event.record.pk)
    events += [SiteEvent(filing, str(filing.short_name)) for filing in site.filings]
    return sorted(events, key=lambda event: event.month)[::-1]


def _record_events(records: Sequence[Record]) -> Iterator[SiteEvent]:
    for index, record in enumerate(records):
        before = _predecessor(record, records[:index])
        if before:
            yield _change(before, record)
        else:
            yield _start(record)


def _predecessor(record: Record, earlier: Sequence[Record]) -> Record | None:
    """Return the record that this one follows. A road across districts has a line of records in each."""
    candidates = [other for other in earlier if not other.span.overlaps(record.span)]
    if record.may_cross_districts:
        candidates = [other for other in candidates if other.district_id == record.district_id] or candidates
    if not candidates:
        return None
    return candidates[-1]


def _start(record: Record) -> SiteEvent:
    names = [name for name in ("district", *record.class_fields, *STATE) if name in record.field_names()]
    labels = {"district": _("District")} | {name: entry.heading for name, entry in record.entries().items()}
    values = [Difference(name, labels[name], "", record.shown(name)) for name in names if record.shown(name)]
    return SiteEvent(record, _("First recorded"), values, is_start=True)


def _change(before: Record, record: Record) -> SiteEvent:
    found = [difference for difference in differences(before, record) if difference.name not in UNREMARKABLE]
    # A cut shares out the quantities of the period, so they differ beside any change.
    lasting = [difference for difference in found if difference.name not in record.shared_fields]
    event = SiteEvent(record, _title(record, {difference.name for difference in found}))
    for difference in lasting or found:
        if difference.name in LENGTHY:
            event.other_fields.append(difference.label)
        elif difference.name == "code" and is_generated(difference.old):
            event.changes.append(difference._replace(old=""))
        else:
            event.changes.append(difference)
    return event


def _title(record: Record, changed: set[str]) -> str:
    titles = []
    if "work_status" in changed and getattr(record, "work_status", "") in RESTING:
        titles.append(record.shown("work_status"))
    elif "work_status" in changed:
        titles.append(_("Work resumed"))
    if "district" in changed:
        titles.append(_("Moved to %(district)s") % {"district": record.district})
    if titles:
        return " · ".join(titles)
    if changed:
        return _("Values changed")
    return _("No change")


def _entries(site: VisibleSite) -> dict[int, HistoryRow]:
    """Return the history row that gave each record its values, by the record's id."""
    rows = site.model.history.filter(id__in=among(record.pk for record in site.records)).exclude(door__in=NO_ENTRY)
    last = rows.order_by().values("id").annotate(last=Max("history_id")).values("last")
    return {row.id: row for row in site.model.history.filter(history_id__in=last).select_related("history_user")}
