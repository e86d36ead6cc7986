"""Add the field that marks a road as one of two carriageways."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("sources", "0017_shared_answers")]

    operations = [
        migrations.AddField(
            model_name="historicalroad",
            name="carriageway",
            field=models.CharField(blank=True, default="", max_length=40),
        ),
        migrations.AddField(
            model_name="road", name="carriageway", field=models.CharField(blank=True, default="", max_length=40)
        ),
    ]
