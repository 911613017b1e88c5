from typing import Any

from django.db import migrations


def follow_events(apps: Any, schema_editor: Any) -> None:
    """Whoever wanted to hear of an insolvency wants to hear of the petition before it."""
    apps.get_model("alerts", "Subscription").objects.filter(insolvency=True).update(events=True)


class Migration(migrations.Migration):
    dependencies = [("alerts", "0004_events")]

    operations = [migrations.RunPython(follow_events, migrations.RunPython.noop)]
