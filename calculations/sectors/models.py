"""This table holds the results of activity records."""

from django.db import models

from sources.activities.classes import TONNES
from sources.regions import Region


class ActivityRow(models.Model):
    """Each activity record has one row. A pollutant that is not estimated is null."""

    record_id = models.BigIntegerField()
    district = models.ForeignKey(Region, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    status = models.CharField(max_length=20)
    code = models.CharField(max_length=60)
    name = models.CharField(max_length=200)
    site_id = models.BigIntegerField(default=0)
    label = models.CharField(max_length=200, default="")  # As `sources.records.site_label` gives it.
    period = models.CharField(max_length=20)
    sector = models.CharField(max_length=40)
    process = models.CharField(max_length=100)
    lon = models.FloatField(null=True)  # Both null for a district's total.
    lat = models.FloatField(null=True)
    amount = models.FloatField(null=True)
    unit = models.CharField(max_length=40)
    revision = models.PositiveIntegerField()  # The revision of the record that was computed.
    basis = models.CharField(max_length=16, db_index=True)
    problem = models.CharField(max_length=40)  # Why nothing is estimated.
    warnings = models.TextField()  # Codes of `wording`, separated by spaces.
    terms = models.TextField()  # As `terms.packed` writes them.

    class Meta:
        abstract = True


for _name in TONNES:
    ActivityRow.add_to_class(_name, models.FloatField(null=True))


class ActivityResult(ActivityRow):
    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_id"], name="activity_result_once")]
        indexes = [models.Index(fields=["year", "district"], name="activity_result_year_district")]

    def __str__(self) -> str:
        return f"{self.code} {self.period}"
