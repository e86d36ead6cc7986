"""The models of operators' links, of removals that await a reviewer, and of merges of sites."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from sources.regions import Region
from sources.sites.models import Site


class OperatorLink(models.Model):
    """Lets a site's operator answer for one record, once, without an account. Only its digest is kept."""

    kind = models.CharField(max_length=20)
    record_id = models.BigIntegerField()
    digest = models.CharField(max_length=64, unique=True)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()
    revision = models.PositiveIntegerField(default=0)  # The record had this revision when the link was made.
    answer_digest = models.CharField(max_length=64, default="")  # It is empty until the link is answered.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "record_id"], name="one_link_to_a_record")]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id}"


class Removal(models.Model):
    """An approved record that has left the place where it counted. The row lasts until a reviewer has decided."""

    class Way(models.TextChoices):
        DELETED = "deleted", _("Deleted")
        WITHDRAWN = "withdrawn", _("Set to draft")
        MOVED = "moved", _("Moved to another district or period")

    kind = models.CharField(max_length=20)
    record_id = models.BigIntegerField()
    approval_id = models.BigIntegerField()  # This row of the record's history has the approved values.
    district = models.ForeignKey(Region, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    period = models.CharField(max_length=24)
    code = models.CharField(max_length=60)
    name = models.CharField(max_length=200)
    way = models.CharField(max_length=20, choices=Way.choices)
    revision = models.PositiveIntegerField()  # This is the record's latest revision.
    removed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    removed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "record_id", "approval_id"], name="removal_once")]

    def __str__(self) -> str:
        return self.name or self.code

    @property
    def mark(self) -> str:
        """A token for this removal and its record's revision, so that a reviewer decides only on what they saw."""
        return f"{self.pk}:{self.revision}:{self.way}"


class Merge(models.Model):
    """A reviewer's word that two sites are one, with what it takes to part them again."""

    # Undoing an import removes empty sites in bulk, which a constraint would prevent.
    survivor = models.ForeignKey(Site, models.CASCADE, related_name="+", db_constraint=False)
    absorbed = models.ForeignKey(Site, models.CASCADE, related_name="+", db_constraint=False)
    name = models.CharField(max_length=300)  # What the absorbed site was called. Users of `district` may read it.
    district = models.ForeignKey(Region, models.SET_NULL, null=True, related_name="+")
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    undone_at = models.DateTimeField(null=True)
    alias_ids = models.JSONField(default=list)  # The absorbed site's.
    filled_columns = models.JSONField(default=dict)  # What the survivor gained in the bureau's own columns.
    attachments = models.JSONField(default=list)  # The id of each file of a removed record, and that record's.

    def __str__(self) -> str:
        return self.name


class MergedRecord(models.Model):
    """What a merge did with one record of either site."""

    class Fate(models.TextChoices):
        KEPT = "kept"
        HELD = "held"  # It was kept for months that the other site had too.
        TRIMMED = "trimmed"
        REMOVED = "removed"
        ADDED = "added"  # It is a further piece of a trimmed record.

    merge = models.ForeignKey(Merge, models.CASCADE, related_name="records")
    kind = models.CharField(max_length=20)
    record_id = models.BigIntegerField(db_index=True)
    revision = models.PositiveIntegerField()  # Its revision before the merge, or its first if the merge added it.
    was_absorbed = models.BooleanField()
    fate = models.CharField(max_length=20, choices=Fate.choices)

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id} {self.fate}"
