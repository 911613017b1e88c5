import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("schemes", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Breach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("company", models.CharField(max_length=255)),
                ("indicator", models.CharField(max_length=64)),
                ("opened_on", models.DateField()),
                (
                    "level",
                    models.PositiveSmallIntegerField(choices=[(0, "Within"), (1, "Amber"), (2, "Red")]),
                ),
                ("finding", models.TextField()),
                ("action", models.TextField()),
                ("update", models.TextField(blank=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "last_level",
                    models.PositiveSmallIntegerField(choices=[(0, "Within"), (1, "Amber"), (2, "Red")]),
                ),
                ("last_period_end", models.DateField(null=True)),
                ("is_latest", models.BooleanField(default=True)),
                ("decision", models.TextField(blank=True)),
                ("decided_on", models.DateField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=255)),
                ("recorded_by", models.CharField(blank=True, max_length=255)),
                ("recorded_on", models.DateField(null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.entity"
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="breaches",
                        to="schemes.scheme",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "breaches",
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("actor", models.CharField(blank=True, max_length=512)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "breach",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="log",
                        to="monitoring.breach",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="monitoring_log",
                        to="schemes.scheme",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "log entries",
            },
        ),
        migrations.CreateModel(
            name="Trigger",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("indicator", models.CharField(max_length=64)),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("fall", "A fall since the previous accounts, in per cent"),
                            ("level", "An amount, in pounds"),
                        ],
                        default="level",
                        max_length=8,
                        verbose_name="What to measure",
                    ),
                ),
                ("amber", models.FloatField(verbose_name="Amber level")),
                ("amber_action", models.TextField(max_length=4000, verbose_name="Agreed action at amber")),
                ("red", models.FloatField(verbose_name="Red level")),
                ("red_action", models.TextField(max_length=4000, verbose_name="Agreed action at red")),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="schemes.entity",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="triggers",
                        to="schemes.scheme",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="breach",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_latest", True)),
                fields=("scheme", "entity", "indicator"),
                name="one_latest_breach",
            ),
        ),
        migrations.AddConstraint(
            model_name="trigger",
            constraint=models.UniqueConstraint(
                fields=("scheme", "indicator", "entity"), name="one_company_trigger"
            ),
        ),
        migrations.AddConstraint(
            model_name="trigger",
            constraint=models.UniqueConstraint(
                condition=models.Q(("entity", None)),
                fields=("scheme", "indicator"),
                name="one_scheme_trigger",
            ),
        ),
    ]
