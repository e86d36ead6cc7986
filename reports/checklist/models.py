"""A bureau's statements that it has no sources of some kind."""

from django.conf import settings
from django.db import models


class Absence(models.Model):
    """A manager's word that a region has no sources of a kind, from a year on. It counts only while there are none."""

    region = models.ForeignKey("sources.Region", models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, blank=True)  # Blank stands for every kind of dust source.
    year = models.PositiveSmallIntegerField()
    stated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["region", "kind", "year"], name="absence_once")]

    def __str__(self) -> str:
        return f"{self.region} {self.kind} {self.year}"
