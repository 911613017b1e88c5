import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("schemes", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Allowance",
            fields=[
                (
                    "host",
                    models.CharField(
                        choices=[("api", "Api"), ("documents", "Documents")],
                        max_length=16,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("limit", models.PositiveIntegerField(default=600)),
                ("remaining", models.PositiveIntegerField(default=0)),
                ("resets_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("key_refused", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Check",
            fields=[
                (
                    "entity",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="register_check",
                        serialize=False,
                        to="schemes.entity",
                    ),
                ),
                ("due_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                ("is_requested", models.BooleanField(default=False)),
                ("claimed_until", models.DateTimeField(default=django.utils.timezone.now)),
                ("checked_at", models.DateTimeField(null=True)),
                ("failures", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("notes", models.JSONField(default=list)),
                ("is_confirmed", models.BooleanField(default=False)),
                ("other_name", models.TextField(blank=True)),
                ("status", models.TextField(blank=True)),
                ("accounts_overdue", models.BooleanField(default=False)),
                ("accounts_due_on", models.DateField(null=True)),
                ("filings_seen", models.JSONField(default=list)),
                ("charge_keys", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("request", models.TextField()),
                ("content", models.BinaryField(null=True)),
                ("is_document", models.BooleanField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="answers",
                        to="companies_house.check",
                    ),
                ),
            ],
        ),
    ]
