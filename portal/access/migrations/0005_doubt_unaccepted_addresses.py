from typing import Any

from django.db import migrations


def doubt(apps: Any, schema_editor: Any) -> None:
    """Of those yet to choose a password, only the ones given a role by `grant` were vouched for."""
    changes = apps.get_model("access", "AccessChange").objects.exclude(after="")
    waiting = apps.get_model("access", "User").objects.filter(password__startswith="!")
    from_a_page = waiting.filter(pk__in=changes.exclude(actor=None).values("user"))
    from_a_page.exclude(pk__in=changes.filter(actor=None).values("user")).update(is_address_confirmed=False)


class Migration(migrations.Migration):
    dependencies = [("access", "0004_confirmed_addresses")]

    operations = [migrations.RunPython(doubt, migrations.RunPython.noop)]
