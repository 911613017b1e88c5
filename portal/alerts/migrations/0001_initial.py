import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("mail", "0001_initial"),
        ("schemes", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("headline", models.CharField(max_length=255)),
                ("lines", models.JSONField(default=list)),
                ("urgency", models.SmallIntegerField(default=0)),
                ("is_about_outside_scores", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("read_at", models.DateTimeField(null=True)),
                ("email_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="schemes.entity"
                    ),
                ),
                (
                    "message",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="alerts",
                        to="mail.message",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="schemes.scheme",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="alerts",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Subscription",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "score_change",
                    models.BooleanField(default=False, verbose_name="New data changes the score"),
                ),
                ("band_change", models.BooleanField(default=False, verbose_name="The band changes")),
                (
                    "move_percent",
                    models.FloatField(
                        blank=True,
                        help_text="Of what it was: from 0.4% to 0.5% is a move of 25.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="The score moves by more than this percentage",
                    ),
                ),
                (
                    "threshold_percent",
                    models.FloatField(
                        blank=True,
                        help_text="In either direction. 1 is a 1 in 100 chance.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="The score crosses this level, in per cent",
                    ),
                ),
                ("new_accounts", models.BooleanField(default=False, verbose_name="New accounts arrive")),
                (
                    "new_charge",
                    models.BooleanField(default=False, verbose_name="A new mortgage or charge is registered"),
                ),
                (
                    "scorecard_or_parent",
                    models.BooleanField(default=False, verbose_name="The scorecard or parent changes"),
                ),
                (
                    "overdue_accounts",
                    models.BooleanField(default=False, verbose_name="Accounts become overdue"),
                ),
                ("insolvency", models.BooleanField(default=False, verbose_name="An insolvency is recorded")),
                (
                    "outside_score",
                    models.BooleanField(default=False, verbose_name="A PPF, D&B or Creditsafe score changes"),
                ),
                (
                    "trigger_breach",
                    models.BooleanField(
                        default=False, verbose_name="A trigger in the monitoring plan is breached"
                    ),
                ),
                (
                    "frequency",
                    models.CharField(
                        choices=[
                            ("at_once", "Email me at once"),
                            ("daily", "Email me a digest at 7am each day"),
                            ("weekly", "Email me a digest at 7am each Monday"),
                            ("never", "No email: list them in the portal only"),
                        ],
                        default="at_once",
                        max_length=16,
                        verbose_name="How to tell me",
                    ),
                ),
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
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="schemes.scheme",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="subscriptions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "scheme"), name="one_subscription_per_scheme"),
                    models.UniqueConstraint(fields=("user", "entity"), name="one_subscription_per_entity"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("entity__isnull", False), ("scheme", None)),
                            models.Q(("entity", None), ("scheme__isnull", False)),
                            _connector="OR",
                        ),
                        name="subscription_has_one_subject",
                    ),
                ],
            },
        ),
    ]
