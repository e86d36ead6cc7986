"""Finds the kinds and districts that an inventory lacks, so that no total is taken for the whole."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from sources.regions import Region, RegionTree
from sources.surveys import SURVEYS

NAMED = 12  # A sentence names at most this many districts.


class ResultCount(NamedTuple):
    """The number of results of one kind and region that have the same problems, or none."""

    kind: str
    district_id: int
    problems: str
    records: int


@dataclass
class Shortfall:
    """What is missing from an inventory. Something is thin if most of its records have no result."""

    empty_kinds: list[str] = field(default_factory=list)
    thin_kinds: dict[str, tuple[int, int]] = field(default_factory=dict)  # Those without a result, and all records.
    empty_districts: list[Region] = field(default_factory=list)
    thin_districts: list[Region] = field(default_factory=list)
    absent_kinds: list[str] = field(default_factory=list)  # The bureau has stated that it has no such sources.
    absent_districts: list[Region] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.empty_kinds or self.thin_kinds or self.empty_districts or self.thin_districts)

    def warnings(self) -> list[str]:
        """Say that the totals are incomplete, and what they lack."""
        if not self:
            return []
        lines = [_("This inventory is incomplete, so its totals are too low and its shares may mislead.")]
        if self.empty_kinds:
            lines.append(_("No record counts for: %(names)s.") % {"names": _kind_names(self.empty_kinds)})
        for kind, (lacking, records) in self.thin_kinds.items():
            words = {"kind": _kind_names([kind]), "lacking": lacking, "records": records}
            lines.append(_("%(kind)s: %(lacking)s of %(records)s records have no result.") % words)
        if self.empty_districts:
            message = _("These regions have no record that counts, so their emissions are unknown: %(names)s.")
            lines.append(message % {"names": _region_names(self.empty_districts)})
        if self.thin_districts:
            message = _("Most records have no result in: %(names)s.")
            lines.append(message % {"names": _region_names(self.thin_districts)})
        return lines

    def statements(self) -> list[str]:
        """Say what is empty because the bureau has no such sources."""
        lines = []
        if self.absent_kinds:
            message = _("The bureau states that it has no sources of: %(names)s.")
            lines.append(message % {"names": _kind_names(self.absent_kinds)})
        if self.absent_districts:
            message = _("The bureau states that there are no dust sources in: %(names)s.")
            lines.append(message % {"names": _region_names(self.absent_districts)})
        return lines


def _kind_names(kinds: Iterable[str]) -> str:
    return "、".join(str(SURVEYS[kind]._meta.verbose_name) for kind in kinds)


def _region_names(regions: Sequence[Region]) -> str:
    names = "、".join(region.name for region in regions[:NAMED])
    if len(regions) > NAMED:
        return _("%(names)s and others, %(count)s in all") % {"names": names, "count": len(regions)}
    return names


class Absences:
    """Answers whether the bureau has stated that some regions have no sources of a kind, or of any."""

    def __init__(self, stated: Iterable[tuple[int, str]], tree: RegionTree):
        self._stated = set(stated)
        self._tree = tree

    def cover(self, region_ids: Iterable[int], kind: str = "") -> bool:
        """A statement for a region holds for those below it. Only the regions with none below need one."""
        if not self._stated:
            return False
        regions = [self._tree.by_id[pk] for pk in region_ids]
        parents = {region.parent_id for region in regions}
        return all(self._holds(region.pk, kind) for region in regions if region.pk not in parents)

    def _holds(self, region_id: int, kind: str) -> bool:
        return any((above.pk, key) in self._stated for above in self._tree.lineage(region_id) for key in (kind, ""))


def thin_districts(counts: Iterable[ResultCount], tree: RegionTree) -> list[Region]:
    """Return the districts in which more records lack a result than have one."""
    balance = Counter[Region]()
    for row in counts:
        balance[tree.rolled_up(row.district_id, "district")] += row.records if row.problems else -row.records
    thin = [region for region in balance if balance[region] > 0 and tree.level(region) in ("district", "township")]
    return sorted(thin, key=lambda region: region.code)
