from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef

_AS_FIRST_RELEASED = {
    **dict.fromkeys(("score_change", "band_change", "insolvency", "outside_score", "trigger_breach"), True),
    **dict.fromkeys(("new_accounts", "new_charge", "scorecard_or_parent", "overdue_accounts"), False),
    "move_percent": None,
    "threshold_percent": None,
    "frequency": "at_once",
}


def widen_untouched_defaults(apps: Any, schema_editor: Any) -> None:
    """Settings that differ in any way from a trustee's defaults were chosen, and stay as they are."""
    trustees = apps.get_model("access", "Membership").objects.filter(
        role="trustee", user=OuterRef("user"), scheme=OuterRef("scheme")
    )
    untouched = apps.get_model("alerts", "Subscription").objects.filter(
        Exists(trustees), **_AS_FIRST_RELEASED
    )
    untouched.update(new_charge=True, scorecard_or_parent=True, overdue_accounts=True)


class Migration(migrations.Migration):
    dependencies = [("alerts", "0002_method_and_withdrawals"), ("access", "0003_cache_table")]

    operations = [migrations.RunPython(widen_untouched_defaults, migrations.RunPython.noop)]
