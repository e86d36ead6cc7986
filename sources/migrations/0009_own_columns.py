"""Add the columns that a bureau keeps on its sites."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("sources", "0008_every_record_has_a_site")]

    operations = [
        migrations.AddField(model_name="importjob", name="undo_columns", field=models.JSONField(default=list)),
        migrations.AddField(model_name="site", name="columns", field=models.JSONField(default=dict, db_default={})),
        migrations.AddField(
            model_name="site", name="columns_month", field=models.CharField(db_default="", default="", max_length=7)
        ),
        migrations.CreateModel(
            name="OwnColumn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=60)),
            ],
            options={"constraints": [models.UniqueConstraint(fields=("kind", "name"), name="own_column_once")]},
        ),
    ]
