from typing import Any

from django.db import migrations
from django.db.models import F, OuterRef, Q, Subquery, Value
from django.db.models.functions import Coalesce


def note_first_scores(apps: Any, schema_editor: Any) -> None:
    scores = apps.get_model("schemes", "Score").objects.filter(is_month_end=True)
    first = (
        scores.filter(entity=OuterRef("entity"), on=OuterRef("on")).exclude(probability=None).order_by("pk")
    )
    scores.filter(is_restated=True, superseded_at=None).update(
        first_probability=Subquery(first.values("probability")[:1]),
        first_band=Subquery(first.values("band")[:1]),
    )


def ask_whether_small(apps: Any, schema_editor: Any) -> None:
    """The first release took any set without both income and a profit for small, and kept no note of guessing."""
    accounts, question = apps.get_model("schemes", "Accounts"), apps.get_model("schemes", "Question")
    has_profit = Q(pre_tax_profit__isnull=False)
    was_stated = has_profit & (Q(turnover__isnull=False) | Q(other_income__isnull=False))
    rate = Coalesce("exchange_rate", Value(1.0))
    parts = Coalesce("fixed_assets", Value(0.0)) + Coalesce("current_assets", Value(0.0))
    small = accounts.objects.filter(superseded_at=None, accounts_type="small").exclude(was_stated)
    doubtful = small.alias(sales=F("turnover") * rate, assets=Coalesce("total_assets", parts) * rate).filter(
        Q(sales__gt=15_000_000)
        | (Q(assets__gt=7_500_000) & (has_profit | Q(employees__gt=50)))
        | (has_profit & ~Q(origins={}))  # A filing, which may have claimed no small-company regime.
    )
    question.objects.bulk_create(
        (
            question(entity_id=entity, period_end=end, kind="is_full", proposed={"accounts_type": "full"})
            for entity, end in doubtful.order_by("entity", "period_end")
            .values_list("entity", "period_end")
            .distinct()
        ),
        batch_size=500,
    )


class Migration(migrations.Migration):
    dependencies = [("schemes", "0002_ownership_and_cautions")]

    operations = [
        migrations.RunPython(note_first_scores, migrations.RunPython.noop),
        migrations.RunPython(ask_whether_small, migrations.RunPython.noop),
    ]
