"""A local factor is a bureau's own value for one row of a factor table, in a region and some years."""

from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from sources.regions import Region

if TYPE_CHECKING:
    from sources.access import User


class LocalFactor(models.Model):
    table = models.CharField(max_length=60)
    row = models.CharField(max_length=40)
    region = models.ForeignKey(Region, models.PROTECT, related_name="+")
    first_year = models.PositiveSmallIntegerField()
    last_year = models.PositiveSmallIntegerField()
    values = models.JSONField()  # One, or one for each pollutant. Null leaves that pollutant as it was.
    citation = models.CharField(max_length=500)
    # A starter value was adopted with the shipped set, and gives way to any value of the bureau's own.
    is_starter = models.BooleanField(default=False, db_default=False)
    low = models.FloatField(null=True)  # The ends of a starter value's plausible range.
    high = models.FloatField(null=True)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)

    history = HistoricalRecords(app="calculations")
    _history_user: "User | None"  # django-simple-history names this user in the next history row.

    def __str__(self) -> str:
        return f"{self.region} {self.years}: {self.citation}"

    @property
    def years(self) -> str:
        if self.first_year == self.last_year:
            return str(self.first_year)
        return f"{self.first_year}–{self.last_year}"
