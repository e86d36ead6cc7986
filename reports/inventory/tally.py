"""How many records an inventory counts and leaves out, and the caveats that say so.

The dust inventory and the inventory of all sources both count their records here.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from reports.inventory.rows import Counts
from sources.records import Status

TALLIED = ("kind", "status", "problems", "warnings")


class TallyRow(NamedTuple):
    """The number of results that are alike in the columns of `TALLIED`."""

    kind: str  # A kind of survey, or the class of an activity record.
    status: str
    problems: str
    warnings: str
    records: int


class LeftOutMessages(NamedTuple):
    """The translated templates of the caveats on records that the totals do not hold."""

    no_result: str
    other_status: str
    removed: str


class RecordTally:
    """Counts the records of a year and region, of which only those with a result and one of `statuses` are summed."""

    def __init__(self, rows: Iterable[tuple[str, str, str, str, int]], statuses: Container[str]):
        self._rows = [TallyRow(*row) for row in rows]
        self._statuses = statuses

    def counts(self) -> Counts:
        counts: Counts = {"counted": 0, "unapproved": 0, "no_result": 0, "other_status": 0}
        for row in self._rows:
            if row.status not in self._statuses:
                counts["other_status"] += row.records
            elif row.problems:
                counts["no_result"] += row.records
            else:
                counts["counted"] += row.records
                if row.status != Status.APPROVED:
                    counts["unapproved"] += row.records
        return counts

    def counted_by_kind(self) -> Counter[str]:
        counted = Counter[str]()
        for row in self._rows:
            if row.status in self._statuses and not row.problems:
                counted[row.kind] += row.records
        return counted

    def lacking_by_kind(self) -> Counter[str]:
        """Count the records that would count if they had a result."""
        lacking = Counter[str]()
        for row in self._rows:
            if row.status in self._statuses and row.problems:
                lacking[row.kind] += row.records
        return lacking

    def has_warning(self, warnings: str) -> bool:
        return any(row.warnings == warnings and row.status in self._statuses for row in self._rows)

    def left_out_caveats(self, messages: LeftOutMessages, removed: int) -> list[str]:
        """Say how many records are left out for each reason. `removed` counts the removals that await a reviewer."""
        counts = self.counts()
        lines = []
        if counts["no_result"]:
            lines.append(messages.no_result % counts)
        if counts["other_status"]:
            lines.append(messages.other_status % counts)
        if removed:
            lines.append(messages.removed % {"count": removed})
        return lines

    def warning_caveats(self, describe: Callable[[TallyRow], Iterable[str]]) -> list[str]:
        """Give each warning once, with its number of records. `describe` words the warnings of a row."""
        warned = Counter[str]()
        for row in self._rows:
            if row.status in self._statuses:
                for message in describe(row):
                    warned[message] += row.records
        template = _("%(warning)s (records: %(count)s)")
        return [template % {"warning": message, "count": count} for message, count in sorted(warned.items())]


def status_reasons(status: str, counted_statuses: Container[str]) -> list[str]:
    """Say that a record is left out for its status, if it is."""
    if status in counted_statuses:
        return []
    return [_("Not counted while its status is “%(status)s”.") % {"status": Status(status).label}]
