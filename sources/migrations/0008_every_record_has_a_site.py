"""Require each record's site, now that the stored ones have theirs."""

from django.db import migrations, models

RECORD_KINDS = ("soil", "road", "construction", "stockpile", "activity", "inspection", "monitoring")


class Migration(migrations.Migration):
    dependencies = [("sources", "0007_sites_of_stored_records")]

    operations = [
        migrations.AlterField(
            model_name=kind,
            name="site",
            field=models.ForeignKey(
                db_constraint=False, editable=False, on_delete=models.PROTECT, related_name="+", to="sources.site"
            ),
        )
        for kind in RECORD_KINDS
    ]
