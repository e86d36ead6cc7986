"""Says which months a ledger changes, and where its rows give fewer tonnes than a reader might expect."""

import calendar
import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from django.utils.dates import MONTHS
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sources.periods import Period, run_name
from sources.records import Record
from sources.sites import cutting, tellings
from sources.sites.models import Telling
from sources.sites.statements import Outcome
from sources.surveys import Construction

SHOWN_NAMES = 3


def months_text(months: Collection[int]) -> str:
    return ", ".join(map(_run_text, cutting.runs(months)))


def _run_text(run: Sequence[int]) -> str:
    if len(run) == 12:
        return _("Whole year")
    if len(run) > 1:
        return run_name(f"-{run[0]:02}..{run[-1]:02}")
    if (get_language() or "zh").startswith("zh"):
        return f"{run[0]}月"
    return str(MONTHS[run[0]])


def on_months(model: type[Record], month: Period, outcomes: Sequence[Outcome]) -> Iterator[str]:
    changed = [outcome for outcome in outcomes if outcome.changed]
    if not changed:
        yield _("The ledger changes nothing.")
        return
    months = {number for outcome in changed for number in outcome.months}
    later = Telling.objects.filter(kind=model.kind, year=month.year, month__gt=month.months[0])
    following: dict[int, set[int]] = defaultdict(set)
    for site_id, word in tellings.about(later, {outcome.site_id for outcome in changed if outcome.site_id}):
        following[site_id].add(word.month)
    stops = [one.months[-1] + 1 for one in changed if one.months[-1] + 1 in following.get(one.site_id or 0, ())]
    words = {"months": months_text(months), "year": month.year, "later": months_text(set(stops)), "count": len(stops)}
    if len(stops) == len(changed):
        yield _("It changes %(months)s of %(year)s only, since a ledger or change of %(later)s follows.") % words
        return
    yield _("Months of %(year)s that change: %(months)s. The others keep their values and approvals.") % words
    if stops:
        yield _("Sites whose change stops earlier, since a ledger or change of %(later)s follows: %(count)s.") % words


def on_quantities(model: type[Record], stated: Collection[str]) -> Iterator[str]:
    names = [str(model.entries()[name].verbose_name) for name in model.shared_fields if name in stated]
    if names:
        message = _("Read as the whole year's, of which each month takes its share: %(fields)s.")
        yield message % {"fields": ", ".join(names)}


def on_earlier_months(month: Period, first_records: Sequence[Record]) -> Iterator[str]:
    """`first_records` are those of the sites that have no record for the year before the ledger's month."""
    first_day = datetime.date(month.year, month.months[0], 1)
    new_year = first_day.replace(month=1)
    older = []
    for record in first_records:
        start, end = (vars(record).get(name) for name in ("start_date", "end_date"))
        if (not start or start < first_day) and (not end or end >= new_year):
            older.append(record)
    if older and first_day != new_year:
        message = _(
            "Sites that may have emitted earlier in the year, but have no record and so no tonnes for %(months)s: "
            "%(sites)s. To count those months, also import an earlier ledger, or this file from an earlier month."
        )
        yield message % {"months": months_text(range(1, first_day.month)), "sites": _some(older)}


def on_last_year(month: Period, unlisted: Sequence[Record]) -> Iterator[str]:
    """`unlisted` are last December's records of the sites that the file lacks, and that have none in this year."""
    if unlisted:
        message = _(
            "Sites that still went on at the end of %(last)s, but are not in the file, and so have no record and no "
            "tonnes in %(year)s: %(sites)s."
        )
        yield message % {"last": month.year - 1, "year": month.year, "sites": _some(unlisted)}


def on_dates(month: Period, records: Sequence[Record], newly_finished: Sequence[Record]) -> Iterator[str]:
    """Point out the works whose own dates disagree with their status in the ledger's month."""
    first_day = datetime.date(month.year, month.months[0], 1)
    last_day = first_day.replace(day=calendar.monthrange(first_day.year, first_day.month)[1])
    active = [one for one in records if isinstance(one, Construction) and one.work_status == "active"]
    dated = [one for one in active if one.active_months is None and one.method != "refined"]
    finished = [one for one in newly_finished if isinstance(one, Construction)]
    found = {
        _("Under way, but their start date is after %(month)s, so they emit only from that date: %(sites)s."): [
            one for one in dated if one.start_date and one.start_date > last_day
        ],
        _(
            "Under way, but their end date is before %(month)s, so they emit nothing. If the works go on, correct "
            "or clear that date: %(sites)s."
        ): [one for one in dated if one.end_date and one.end_date < first_day],
        _(
            "Finished, so they emit nothing from the start of %(month)s, though their end date is later. To count "
            "the days up to that date, list them as under way: %(sites)s."
        ): [one for one in finished if one.end_date and one.end_date >= first_day],
    }
    for message, sites in found.items():
        if sites:
            yield message % {"month": month, "sites": _some(sites)}


def on_late_news(month: Period, outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Point out the works that have ended, by their new end date, in months that the ledger leaves alone."""
    day_before = datetime.date(month.year, month.months[0], 1) - datetime.timedelta(1)
    late = []
    for outcome in outcomes:
        old, new = outcome.old, outcome.new
        if not isinstance(old, Construction) or not isinstance(new, Construction) or outcome.added:
            continue
        emitted_until = min(day_before, old.end_date or day_before)
        if old.work_status == "active" and new.end_date and new.end_date < emitted_until:
            late.append(new)
    if late and day_before.year == month.year:
        message = _(
            "Their new end date is before %(month)s, but earlier months keep their tonnes. To correct those too, "
            "record a change on the site's page: %(sites)s."
        )
        yield message % {"month": month, "sites": _some(late)}


def _some(records: Sequence[Record]) -> str:
    names = ", ".join(map(str, records[:SHOWN_NAMES]))
    if len(records) > SHOWN_NAMES:
        names += " …"
    return f"{len(records)} ({names})"
