"""Add the tables of merges, and two ways in which a record can change."""

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("sources", "0012_tellings")]

    operations = [
        migrations.AlterField(
            model_name="historicalactivity",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalconstruction",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalinspection",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalmonitoring",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalroad",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalsoil",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="historicalstockpile",
            name="door",
            field=models.CharField(
                choices=[
                    ("form", "Web form"),
                    ("api", "API"),
                    ("field", "Field work"),
                    ("import", "File import"),
                    ("admin", "Admin site"),
                    ("undo", "Undoing an import"),
                    ("review", "Review"),
                    ("bulk", "Bulk change"),
                    ("cut", "Cutting or joining periods"),
                    ("merge", "Merging sites"),
                    ("split", "Splitting a site"),
                    ("restore", "Restoring"),
                    ("removal", "Accepting a removal"),
                    ("operator", "The operator's link"),
                    ("files", "Attachment"),
                    ("script", "Script"),
                ],
                default="script",
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="Merge",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=300)),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("undone_at", models.DateTimeField(null=True)),
                ("alias_ids", models.JSONField(default=list)),
                ("filled_columns", models.JSONField(default=dict)),
                ("attachments", models.JSONField(default=list)),
                (
                    "absorbed",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="sources.site",
                    ),
                ),
                (
                    "district",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="sources.region"
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "survivor",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="sources.site",
                    ),
                ),
                (
                    "undone_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MergedRecord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("record_id", models.BigIntegerField(db_index=True)),
                ("revision", models.PositiveIntegerField()),
                ("was_absorbed", models.BooleanField()),
                (
                    "fate",
                    models.CharField(
                        choices=[
                            ("kept", "Kept"),
                            ("held", "Held"),
                            ("trimmed", "Trimmed"),
                            ("removed", "Removed"),
                            ("added", "Added"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "merge",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="records", to="sources.merge"
                    ),
                ),
            ],
        ),
    ]
