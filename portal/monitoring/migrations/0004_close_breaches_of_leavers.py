from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef
from django.utils import timezone

OF_A_WHOLE_SCHEME = (
    "deficit_to_profit",
    "deficit_to_net_worth",
    "contributions_to_profit",
    "contributions_to_cash",
    "dividends_to_contributions",
)
CLOSED = "The board made no decision: this closed because the company had been removed from the scheme."


def close(apps: Any, schema_editor: Any) -> None:
    link = {"scheme": OuterRef("scheme"), "entity": OuterRef("entity")}
    gone = [
        ~Exists(apps.get_model("schemes", name).objects.filter(**link)) for name in ("Employer", "Guarantee")
    ]
    waiting = apps.get_model("monitoring", "Breach").objects.filter(*gone, decided_on=None, withdrawn_on=None)
    for breach in waiting.exclude(indicator__in=OF_A_WHOLE_SCHEME):
        breach.decision, breach.last_level = CLOSED, 0
        breach.decided_on = breach.recorded_on = timezone.localdate()
        breach.decided_by = breach.recorded_by = "the portal"
        breach.save()
        breach.log.create(scheme_id=breach.scheme_id, text=CLOSED)


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0003_actions_and_agreement")]

    operations = [migrations.RunPython(close, migrations.RunPython.noop)]
