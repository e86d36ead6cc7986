"""A published version, with its copies of the results and of the supporting data."""

import math
from collections import defaultdict
from collections.abc import Iterable

from django.conf import settings
from django.db import models

from calculations.models import EmissionRow, ResultRow
from sources.access import Role, User
from sources.regions import Region, RegionTree


def assigned_regions(user: User | None) -> list[int] | None:
    """Return the ids of the regions that were given to a user, without those below them. None stands for all."""
    if user is None or user.role == Role.ADMIN:
        return None
    return list(user.regions.values_list("pk", flat=True))


class Version(models.Model):
    """A published inventory, whose id is its number. It holds all that its reports need, so they never change."""

    year = models.PositiveSmallIntegerField()
    approved_only = models.BooleanField()
    place_name = models.CharField(max_length=400)
    note = models.CharField(max_length=500, blank=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(auto_now_add=True)
    regions = models.JSONField()  # Id, code, name, parent's id and area of those covered, and of those above them.
    region_ids = models.JSONField()  # Those covered.
    factors = models.JSONField()  # Language → key → the factor with its citation.
    outlines = models.JSONField()  # Each region's id and boundary, largest first.
    totals = models.JSONField()  # Each region's id, and the records counted and tonnes of PM10 recorded for it.
    checksum = models.CharField(max_length=64)
    publisher = models.CharField(max_length=150, blank=True)  # The user's name at the time.
    parts = models.JSONField(default=dict)  # The supporting data: each part's name → the digest of its `FrozenPart`.
    parts_checksum = models.CharField(max_length=64, blank=True)
    # Set where an upgrade added the parts. `checksum` is then older than they are, and does not cover them.
    parts_added_on = models.DateField(null=True)
    # Set where an upgrade added the results' `site_id` and `label`, which `checksum` then does not cover. A site is
    # there a kind, a district and an exact code, and has a negative id if no stored record had those.
    sites_added = models.BooleanField(default=False)

    part_name = ""  # The regions that a reader sees, if they are not the whole. `visible_versions` sets it.

    def __str__(self) -> str:
        return f"{self.part_name or self.place_name} {self.year} #{self.pk}"

    def scope_of(self, user: User | None) -> set[int] | None:
        """Return the user's regions and all that lay below them at publishing, or None for all."""
        assigned = assigned_regions(user)
        if assigned is None:
            return None
        return self.within(assigned)

    def within(self, region_ids: Iterable[int]) -> set[int]:
        """Do what `tree().within` does without building the regions, since a page asks this of every version."""
        wanted = set(region_ids)
        children = defaultdict(list)
        waiting = []
        for pk, _code, _name, parent_id, _area in self.regions:
            children[parent_id].append(pk)
            if pk in wanted:
                waiting.append(pk)
        found = set()
        while waiting:
            pk = waiting.pop()
            found.add(pk)
            waiting += children.pop(pk, [])
        return found

    def part_of(self, user: User | None) -> set[int]:
        """Return the ids of the covered regions that the user may read."""
        scope = self.scope_of(user)
        if scope is None:
            return set(self.region_ids)
        return scope.intersection(self.region_ids)

    def tree(self) -> RegionTree:
        return RegionTree(
            Region(pk=pk, code=code, name=name, parent_id=up) for pk, code, name, up, _area in self.regions
        )

    def headline(self, scope: set[int] | None) -> tuple[int, float]:
        """Return the number of counted records and the tonnes of PM10 in these regions."""
        rows = [row for row in self.totals if scope is None or row[0] in scope]
        return sum(row[1] for row in rows), math.fsum(row[2] for row in rows)


class FrozenPart(models.Model):
    """Supporting data of versions. Those that hold the same bytes, such as a large surrogate, share one row."""

    digest = models.CharField(max_length=64, unique=True)  # SHA-256 of the content.
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.digest


class Frozen(models.Model):
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    # The version has its own copy of the regions, which outlives a change to them.
    district = models.ForeignKey(Region, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")

    class Meta:
        abstract = True


class FrozenResult(Frozen, ResultRow):
    details = models.BinaryField()  # Compressed JSON: the record's values, and its trace in each language.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "kind", "record_id"], name="frozen_result_once")]
        indexes = [models.Index(fields=["version", "site_id"], name="frozen_result_site")]

    def __str__(self) -> str:
        return f"{self.kind} {self.code} {self.period}"


class FrozenEmission(Frozen, EmissionRow):
    class Meta:
        indexes = [models.Index(fields=["version", "kind", "record_id"], name="frozen_emission_record")]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id} {self.subcategory}"
