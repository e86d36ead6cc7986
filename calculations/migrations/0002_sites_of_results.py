"""Let results name their site."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("calculations", "0001_initial"), ("sources", "0008_every_record_has_a_site")]

    operations = [
        migrations.AddField(
            model_name="activityresult", name="label", field=models.CharField(default="", max_length=200)
        ),
        migrations.AddField(model_name="activityresult", name="site_id", field=models.BigIntegerField(default=0)),
        migrations.AddField(model_name="result", name="label", field=models.CharField(default="", max_length=200)),
        migrations.AddField(model_name="result", name="site_id", field=models.BigIntegerField(default=0)),
        migrations.AddIndex(model_name="result", index=models.Index(fields=["site_id"], name="result_site")),
    ]
