import django.core.serializers.json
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
            name="MonthEnd",
            fields=[
                ("on", models.DateField(primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="Scheme",
            fields=[
                (
                    "scheme",
                    models.CharField(
                        max_length=64, primary_key=True, serialize=False, verbose_name="scheme id"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=255)),
                (
                    "structure",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("single", "Single employer"),
                            ("segregated", "Segregated"),
                            ("associated_lms", "Last man standing, associated employers"),
                            ("non_associated_lms", "Last man standing, non-associated employers"),
                        ],
                        max_length=32,
                    ),
                ),
                ("liabilities", models.FloatField(blank=True, null=True)),
                ("underfunding", models.FloatField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="ScoringDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("on", models.DateField()),
                ("rules", models.CharField(default="", max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("preview", "Not stored yet"),
                            ("awaiting_review", "Awaiting review"),
                            ("stored", "Stored"),
                            ("rejected", "Rejected"),
                        ],
                        db_index=True,
                        default="awaiting_review",
                        max_length=16,
                    ),
                ),
                ("is_large", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("decided_at", models.DateTimeField(null=True)),
                ("rejection_reason", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Working",
            fields=[
                ("digest", models.CharField(max_length=32, primary_key=True, serialize=False)),
                ("body", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="ChangeSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("is_correction", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "reverts",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reverted_by",
                        to="schemes.changeset",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Entity",
            fields=[
                ("reference", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("name", models.CharField(blank=True, max_length=255)),
                ("country", models.CharField(default="GB", max_length=2)),
                ("sic_code", models.CharField(blank=True, max_length=255, verbose_name="SIC code")),
                ("not_for_profit", models.BooleanField(default=False)),
                ("special_category", models.BooleanField(default=False)),
                ("credit_model_grade", models.CharField(blank=True, max_length=8)),
                ("charges_known", models.BooleanField(default=False)),
                ("insolvent_on", models.DateField(blank=True, null=True)),
                ("scorecard", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("scorecard_reason", models.TextField(blank=True)),
                ("group_rating_test", models.BooleanField(default=False)),
                ("first_full_accounts_year", models.BooleanField(default=False)),
                ("due_on", models.DateField(editable=False, null=True)),
                (
                    "group_head",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="group_members",
                        to="schemes.entity",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="subsidiaries",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entities",
            },
        ),
        migrations.CreateModel(
            name="PendingRescore",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField(null=True)),
                (
                    "change_set",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pending",
                        to="schemes.changeset",
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="schemes.entity"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("table", models.CharField(max_length=32)),
                (
                    "before",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
                ),
                (
                    "after",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="schemes.changeset",
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="schemes.entity",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="schemes.scheme",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UploadPreview",
            fields=[
                (
                    "upload",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="schemes.upload",
                    ),
                ),
                ("body", models.JSONField()),
                ("latest_change_set", models.PositiveBigIntegerField()),
                ("made_on", models.DateField()),
            ],
        ),
        migrations.AddField(
            model_name="upload",
            name="change_set",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="upload",
                to="schemes.changeset",
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="decided_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="uploader",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="uploads",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.CreateModel(
            name="Original",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("size", models.PositiveBigIntegerField()),
                ("content", models.FileField(upload_to="")),
                ("entities", models.JSONField(default=list)),
                ("schemes", models.JSONField(default=list)),
                ("is_for_staff", models.BooleanField(default=False)),
                (
                    "upload",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="originals",
                        to="schemes.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_on", models.DateField()),
                ("charge_id", models.CharField(blank=True, max_length=255)),
                ("satisfied_on", models.DateField(blank=True, null=True)),
                (
                    "disregard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("pension_scheme", "Pension scheme"),
                            ("rent_deposit", "Rent deposit"),
                            ("immaterial", "Immaterial"),
                        ],
                        max_length=32,
                    ),
                ),
                ("original_created_on", models.DateField(blank=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charges",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("entity", "created_on", "charge_id"), name="one_charge")
                ],
            },
        ),
        migrations.CreateModel(
            name="HeadCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period_end", models.DateField()),
                ("employees", models.FloatField()),
                (
                    "basis",
                    models.CharField(
                        choices=[("auditor", "Auditor"), ("fte", "Fte"), ("auditor_fte", "Auditor fte")],
                        max_length=16,
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="head_counts",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("entity", "period_end"), name="one_head_count")
                ],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period_end", models.DateField()),
                ("values", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("doubts", models.JSONField()),
                ("digest", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("dismissal_reason", models.TextField(blank=True)),
                (
                    "dismissed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drafts",
                        to="schemes.entity",
                    ),
                ),
                (
                    "original",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="schemes.original",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("entity", "period_end", "digest"), name="one_draft")
                ],
            },
        ),
        migrations.CreateModel(
            name="Accounts",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period_start", models.DateField()),
                ("period_end", models.DateField()),
                ("filed_on", models.DateField()),
                ("filed_on_assumed", models.BooleanField(default=False)),
                (
                    "accounts_type",
                    models.CharField(choices=[("full", "Full"), ("small", "Small")], max_length=8),
                ),
                ("consolidated", models.BooleanField(default=False)),
                ("currency", models.CharField(default="GBP", max_length=3)),
                ("exchange_rate", models.FloatField(blank=True, null=True)),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("correction", "Correction"),
                            ("companies_house", "Companies House"),
                            ("charity_regulator", "Charity regulator"),
                            ("voluntary", "Voluntary"),
                        ],
                        max_length=32,
                    ),
                ),
                ("turnover", models.FloatField(blank=True, null=True)),
                ("other_income", models.FloatField(blank=True, null=True)),
                ("pre_tax_profit", models.FloatField(blank=True, null=True)),
                ("employee_remuneration", models.FloatField(blank=True, null=True)),
                ("employees", models.FloatField(blank=True, null=True)),
                ("cash", models.FloatField(blank=True, null=True)),
                ("debtors", models.FloatField(blank=True, null=True)),
                ("current_assets", models.FloatField(blank=True, null=True)),
                ("fixed_assets", models.FloatField(blank=True, null=True)),
                ("intangible_assets", models.FloatField(blank=True, null=True)),
                ("total_assets", models.FloatField(blank=True, null=True)),
                ("trade_creditors", models.FloatField(blank=True, null=True)),
                ("current_liabilities", models.FloatField(blank=True, null=True)),
                ("long_term_liabilities", models.FloatField(blank=True, null=True)),
                ("shareholders_funds", models.FloatField(blank=True, null=True)),
                ("retained_earnings", models.FloatField(blank=True, null=True)),
                ("capital_employed", models.FloatField(blank=True, null=True)),
                ("read_from", models.TextField(blank=True, editable=False)),
                ("origins", models.JSONField(default=dict, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("superseded_at", models.DateTimeField(editable=False, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accounts",
                        to="schemes.entity",
                    ),
                ),
                (
                    "original",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="schemes.original",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "accounts",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("superseded_at", None)),
                        fields=("entity", "period_end", "source", "filed_on", "filed_on_assumed"),
                        name="one_live_set_per_filing",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="OutsideScore",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "provider",
                    models.CharField(
                        choices=[
                            ("ppf", "PPF (official)"),
                            ("dnb_failure", "D&B Failure Score"),
                            ("creditsafe", "Creditsafe"),
                        ],
                        max_length=16,
                    ),
                ),
                ("scored_on", models.DateField()),
                ("value", models.FloatField()),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outside_scores",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("entity", "provider", "scored_on"), name="one_outside_score"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "agency",
                    models.CharField(
                        choices=[("sp", "S&P"), ("moodys", "Moody's"), ("fitch", "Fitch")], max_length=8
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("senior_unsecured", "Senior unsecured"),
                            ("insurer_strength", "Insurer strength"),
                            ("issuer", "Issuer"),
                            ("corporate_family", "Corporate family"),
                        ],
                        max_length=32,
                    ),
                ),
                ("rating", models.CharField(max_length=8)),
                ("rated_on", models.DateField(blank=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratings",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("entity", "agency", "kind", "rated_on"), name="one_rating_a_day"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("rated_on", None)),
                        fields=("entity", "agency", "kind"),
                        name="one_undated_rating",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="MemberCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("levy_year", models.CharField(max_length=7)),
                ("members", models.PositiveBigIntegerField()),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.entity"
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.scheme"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "entity", "levy_year"), name="one_count_a_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="Guarantee",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("realisable_recovery", models.FloatField(blank=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="guarantees",
                        to="schemes.entity",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="guarantees",
                        to="schemes.scheme",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "entity"), name="one_guarantee_link")
                ],
            },
        ),
        migrations.CreateModel(
            name="Funding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("levy_year", models.CharField(max_length=7)),
                (
                    "structure",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("single", "Single employer"),
                            ("segregated", "Segregated"),
                            ("associated_lms", "Last man standing, associated employers"),
                            ("non_associated_lms", "Last man standing, non-associated employers"),
                        ],
                        max_length=32,
                    ),
                ),
                ("liabilities", models.FloatField(blank=True, null=True)),
                ("underfunding", models.FloatField(blank=True, null=True)),
                ("deficit_contributions", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.scheme"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "funding",
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "levy_year"), name="one_funding_a_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="Employer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("members", models.PositiveBigIntegerField(blank=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="employments",
                        to="schemes.entity",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="employers",
                        to="schemes.scheme",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "entity"), name="one_employer_link")
                ],
            },
        ),
        migrations.CreateModel(
            name="Certification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("levy_year", models.CharField(max_length=7)),
                ("realisable_recovery", models.FloatField(blank=True, null=True)),
                ("certified_on", models.DateField(blank=True, null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.entity"
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.scheme"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("scheme", "entity", "levy_year"), name="one_certification_a_year"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="AssetBacked",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("levy_year", models.CharField(max_length=7)),
                ("arrangement", models.CharField(max_length=255)),
                ("present_value", models.FloatField(blank=True, null=True)),
                ("insolvency_value", models.FloatField(blank=True, null=True)),
                ("payments_made", models.FloatField(blank=True, null=True)),
                ("uk_property", models.BooleanField(default=False, verbose_name="UK property")),
                ("certified_on", models.DateField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="schemes.scheme"
                    ),
                ),
            ],
            options={
                "verbose_name": "asset-backed contribution",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("scheme", "levy_year", "arrangement"), name="one_arrangement_a_year"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="StandardChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period_end", models.DateField()),
                (
                    "figure",
                    models.CharField(
                        choices=[
                            ("turnover", "Turnover"),
                            ("employee_remuneration", "Staff costs"),
                            ("fixed_assets", "Fixed assets"),
                            ("total_assets", "Total assets"),
                        ],
                        max_length=32,
                    ),
                ),
                ("as_first_stated", models.FloatField()),
                ("as_restated", models.FloatField()),
                ("other_change", models.FloatField(default=0)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standard_changes",
                        to="schemes.entity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("entity", "period_end", "figure"), name="one_standard_change"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="UploadJob",
            fields=[
                (
                    "upload",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="schemes.upload",
                    ),
                ),
                ("agreed_to", models.CharField(blank=True, max_length=64)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("started_at", models.DateTimeField(null=True)),
                (
                    "store_for",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Score",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("on", models.DateField()),
                ("is_month_end", models.BooleanField()),
                ("model", models.CharField(max_length=64)),
                ("scorecard", models.PositiveSmallIntegerField(null=True)),
                ("probability", models.FloatField(null=True)),
                ("band", models.PositiveSmallIntegerField(null=True)),
                ("accounts_period_end", models.DateField(null=True)),
                ("accounts_filed_on", models.DateField(null=True)),
                ("accounts_filed_on_assumed", models.BooleanField(default=False)),
                ("replaced_variables", models.PositiveSmallIntegerField(default=0)),
                ("is_restated", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField()),
                ("superseded_at", models.DateTimeField(null=True)),
                (
                    "entity",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scores",
                        to="schemes.entity",
                    ),
                ),
                (
                    "working",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="schemes.working",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["entity"], name="scores_of_an_entity")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_month_end", True), ("superseded_at", None)),
                        fields=("on", "entity"),
                        name="one_live_score_a_month",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_month_end", False), ("superseded_at", None)),
                        fields=("entity",),
                        name="one_current_score",
                    ),
                ],
            },
        ),
    ]
