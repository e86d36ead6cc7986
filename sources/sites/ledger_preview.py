"""Sorts what a ledger does to its sites into groups, with the tonnes that each adds or takes away."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypedDict

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from sources.periods import Period
from sources.records import Record, is_generated
from sources.regions import RegionTree
from sources.removals import COUNTED
from sources.sites import ledger_notes
from sources.sites.statements import Outcome
from sources.sites.weighing import weigh
from sources.text import amount_text, quoted, signed_text

GROUPS = {
    "new": gettext_lazy("New sites"),
    "continued": gettext_lazy("Known sites that had no record for this month"),
    "changed": gettext_lazy("Changed sites"),
    "halted": gettext_lazy("Halted sites"),
    "resumed": gettext_lazy("Resumed sites"),
    "finished": gettext_lazy("Finished sites"),
    "moved": gettext_lazy("Moved to another district"),
    "missing": gettext_lazy("Missing from the file"),
    "unchanged": gettext_lazy("Unchanged sites"),
}
GROUP_OF_STATUS = {"active": "resumed", "halted": "halted", "finished": "finished"}
NOISE_T = 1e-9  # A smaller difference comes from rounding.


class LedgerSite(NamedTuple):
    """A site that a ledger names or lacks."""

    outcome: Outcome
    record: Record  # It holds the ledger's month afterwards. For a site that is closed, it held that month.
    is_missing: bool = False


class Line(NamedTuple):
    """A site in a group's list. A stored report has it as a plain list."""

    site_id: int | None
    label: str
    code: str
    district: str
    months: str
    changes: list[str]
    tonnes: list[float] | None  # What it adds to the year, or None if it has no result.


class Group(TypedDict):
    key: str
    label: str
    count: int
    no_result: int
    tonnes: list[float]
    lines: list[Line]  # Unchanged sites are not listed.


class LedgerPreview(TypedDict):
    pollutants: list[str]
    groups: list[Group]
    total: list[float]
    notes: list[str]


def preview(model: type[Record], month: Period, sites: Sequence[LedgerSite], tree: RegionTree) -> LedgerPreview:
    """Put each site in one group only, so that the groups add up to the change of the year's inventory."""
    balance = _Balance(model, month, sites)
    members: dict[str, list[int]] = defaultdict(list)
    for index, site in enumerate(sites):
        members[_group_of(site, month)].append(index)
    by_site = _without_noise(balance.added.sum(axis=1))
    sizes = np.abs(by_site).sum(axis=1).tolist()
    groups: list[Group] = []
    for key in (key for key in GROUPS if key in members):
        indexes = members[key]
        lines = []
        for index in sorted(indexes, key=lambda index: -sizes[index]) if key != "unchanged" else ():
            has_figure = sizes[index] or not balance.problems[index]
            line = _line(sites[index], by_site[index].tolist() if has_figure else None, tree)
            if not sites[index].outcome.changed:
                line.changes.append(balance.going_on(index))
            lines.append(line)
        groups.append(
            {
                "key": key,
                "label": str(GROUPS[key]),
                "count": len(indexes),
                "no_result": sum(bool(balance.problems[index]) for index in indexes),
                "tonnes": by_site[indexes].sum(axis=0).tolist(),
                "lines": lines,
            }
        )
    total = _without_noise(by_site.sum(axis=0)).tolist()
    return {"pollutants": balance.pollutants, "groups": groups, "total": total, "notes": list(balance.notes())}


def _without_noise(tonnes: np.ndarray) -> np.ndarray:
    return np.where(np.abs(tonnes) < NOISE_T, 0.0, tonnes)


class _Balance:
    """Weighs the sites' records before and after. Drafts and returned records weigh nothing, as in the inventory."""

    def __init__(self, model: type[Record], month: Period, sites: Sequence[LedgerSite]):
        self.month = month
        self.sites = sites
        records = [site.record for site in sites]
        owners = []
        signs = []
        for index, site in enumerate(sites):
            for sign, side in ((-1, site.outcome.before), (1, site.outcome.after)):
                counted = [record for record in side if record.status in COUNTED]
                records += counted
                owners += [index] * len(counted)
                signs += [sign] * len(counted)
        weights = weigh(model, records)
        shown = np.asarray(weights.tonnes.any(axis=(0, 1))) | model.is_survey
        tonnes = weights.tonnes[:, :, shown]
        self.pollutants = [name for name, is_shown in zip(weights.pollutants, shown, strict=True) if is_shown]
        self.problems = weights.problems[: len(sites)]
        self.own = tonnes[: len(sites)]  # Those of each site's record for the ledger's month.
        self.added = np.zeros_like(self.own)  # As site × month × pollutant.
        np.add.at(self.added, np.array(owners, int), tonnes[len(sites) :] * np.array(signs)[:, None, None])

    def notes(self) -> Iterator[str]:
        untouched = np.ones(self.added.shape[:2], bool)
        for index, site in enumerate(self.sites):
            for month in site.outcome.months:
                untouched[index, month - 1] = False
        moved = _without_noise((self.added * untouched[:, :, None]).sum(axis=1))
        if moved.any():
            message = _(
                "The formula is not linear in time, so cutting records moves the other months too, by %(tonnes)s "
                "(sites: %(count)s). The figures above include that."
            )
            yield message % {"tonnes": self._text(moved.sum(axis=0), signed=True), "count": moved.any(axis=1).sum()}
        left = [index for index, site in enumerate(self.sites) if site.is_missing and not site.outcome.changed]
        if left:
            message = _(
                "The sites that the file lacks go on as they are unless you close them. Their present records give "
                "%(tonnes)s from %(month)s on."
            )
            tonnes = self.own[left, self.month.months[0] - 1 :].sum(axis=(0, 1))
            yield message % {"tonnes": self._text(tonnes, signed=False), "month": self.month}
        for problem, count in Counter(problem for problems in self.problems for problem in problems).most_common():
            yield _("No result for now. %(problem)s (records: %(count)s)") % {"problem": problem, "count": count}

    def going_on(self, index: int) -> str:
        """Say what a missing site emits if it is not closed."""
        if self.problems[index]:
            return _("No result")
        tonnes = self.own[index, self.month.months[0] - 1 :].sum(axis=0)
        return _("Unless it is closed, it goes on with %(tonnes)s.") % {"tonnes": self._text(tonnes, signed=False)}

    def _text(self, tonnes: np.ndarray, signed: bool) -> str:
        return tonnes_text(self.pollutants, tonnes.tolist(), signed)


def tonnes_text(pollutants: Sequence[str], tonnes: Sequence[float], signed: bool = True) -> str:
    write = signed_text if signed else amount_text
    return ", ".join(f"{name} {write(amount)} t" for name, amount in zip(pollutants, tonnes, strict=True)) or "—"


def _group_of(site: LedgerSite, month: Period) -> str:
    outcome = site.outcome
    if site.is_missing:
        return "missing"
    if not outcome.changed:
        return "unchanged"
    if outcome.is_new:
        return "new"
    if month.months[0] in outcome.added:
        return "continued"
    if "work_status" in outcome.fields:
        return GROUP_OF_STATUS[str(outcome.fields["work_status"][1])]
    if "district_id" in outcome.fields:
        return "moved"
    return "changed"


def _line(site: LedgerSite, tonnes: list[float] | None, tree: RegionTree) -> Line:
    record = site.record
    code = record.code
    if is_generated(code) or code == str(record):
        code = ""
    months = ledger_notes.months_text(site.outcome.months)
    district = tree.by_id[record.district_id].name
    return Line(site.outcome.site_id, str(record), code, district, months, list(_changes(site, tree)), tonnes)


def _changes(site: LedgerSite, tree: RegionTree) -> Iterator[str]:
    outcome = site.outcome
    old, new = outcome.old, outcome.new
    if outcome.ended:
        yield _("Its records end.")
    if not new:
        return
    if not old:
        if getattr(new, "work_status", "active") != "active":
            yield new.shown("work_status")
        return
    for name in outcome.fields:
        if name == "district_id":
            yield f"{_('District')}: {tree.by_id[old.district_id].name} → {tree.by_id[new.district_id].name}"
        elif name == "geometry":
            yield _("The shape changes.")
        else:
            field = new.entries()[name]
            was, now = (quoted(field.display(getattr(record, name))) or "—" for record in (old, new))
            yield f"{field.heading}: {was} → {now}"
    if (old.status in COUNTED) != (new.status in COUNTED) and old.pk:
        yield f"{_('Status')}: {old.get_status_display()} → {new.get_status_display()}"
