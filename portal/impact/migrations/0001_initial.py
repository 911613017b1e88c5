import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Analysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.TextField()),
                ("rules", models.TextField()),
                ("same_months", models.PositiveSmallIntegerField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting its turn"),
                            ("companies", "Scoring the companies"),
                            ("schemes", "Working out the levies"),
                            ("summing", "Adding up the results"),
                            ("finished", "Finished"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=16,
                    ),
                ),
                ("cursor", models.CharField(blank=True, max_length=255)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(default=0)),
                ("slices", models.PositiveIntegerField(default=0)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("worked_at", models.DateTimeField(null=True)),
                ("first_change", models.PositiveBigIntegerField(default=0)),
                ("last_change", models.PositiveBigIntegerField(default=0)),
                ("medians", models.JSONField(default=list)),
                ("unconfirmed", models.JSONField(default=list)),
                ("results", models.TextField(blank=True)),
                ("error", models.TextField(blank=True)),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "analyses",
            },
        ),
        migrations.CreateModel(
            name="CompanyResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=255)),
                ("name", models.TextField()),
                ("sic_code", models.TextField()),
                ("scorecard", models.PositiveSmallIntegerField(null=True)),
                ("mean_before", models.FloatField(null=True)),
                ("mean_after", models.FloatField(null=True)),
                ("band_before", models.PositiveSmallIntegerField(null=True)),
                ("band_after", models.PositiveSmallIntegerField(null=True)),
                ("readings", models.JSONField()),
                (
                    "analysis",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="companies",
                        to="impact.analysis",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("analysis", "reference"), name="one_company_result")
                ],
            },
        ),
        migrations.CreateModel(
            name="SchemeResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("scheme", models.CharField(max_length=255)),
                ("name", models.TextField()),
                ("scorecard", models.PositiveSmallIntegerField(null=True)),
                ("before", models.BigIntegerField(null=True)),
                ("after", models.BigIntegerField(null=True)),
                ("fixed", models.FloatField(default=0)),
                ("at_one", models.FloatField(default=0)),
                ("cap", models.FloatField(default=0)),
                ("needs", models.TextField(blank=True)),
                (
                    "analysis",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="schemes",
                        to="impact.analysis",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("analysis", "scheme"), name="one_scheme_result")
                ],
            },
        ),
    ]
