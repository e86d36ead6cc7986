"""Let results name their site."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0005_inherited_tax_schedules")]

    operations = [
        migrations.AddField(
            model_name="frozenactivity", name="label", field=models.CharField(default="", max_length=200)
        ),
        migrations.AddField(model_name="frozenactivity", name="site_id", field=models.BigIntegerField(default=0)),
        migrations.AddField(
            model_name="frozenresult", name="label", field=models.CharField(default="", max_length=200)
        ),
        migrations.AddField(model_name="frozenresult", name="site_id", field=models.BigIntegerField(default=0)),
        migrations.AddField(model_name="version", name="sites_added", field=models.BooleanField(default=False)),
    ]
