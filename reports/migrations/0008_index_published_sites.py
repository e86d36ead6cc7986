"""Find a site’s results in a published version."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0007_sites_of_published_results"), ("sources", "0009_own_columns")]

    operations = [
        migrations.AddIndex(
            model_name="frozenresult", index=models.Index(fields=["version", "site_id"], name="frozen_result_site")
        )
    ]
