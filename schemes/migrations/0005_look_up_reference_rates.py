from datetime import timedelta
from typing import Any

from currency_converter import CurrencyConverter, RateNotFoundError
from django.db import migrations


def look_up_rates(apps: Any, schema_editor: Any) -> None:
    """So that a rate that was typed upside down is questioned. No rate in use changes."""
    foreign = apps.get_model("schemes", "Accounts").objects.filter(superseded_at=None).exclude(currency="GBP")
    wanted = list(foreign.order_by().values_list("currency", "period_end").distinct())
    if not wanted:
        return
    converter = CurrencyConverter()
    for currency, period_end in (each for each in wanted if each[0] in converter.currencies):
        for days in range(8):
            try:
                rate = converter.convert(1, currency, "GBP", date=period_end - timedelta(days=days))
            except RateNotFoundError:
                continue
            foreign.filter(currency=currency, period_end=period_end).update(reference_rate=rate)
            break


class Migration(migrations.Migration):
    dependencies = [("schemes", "0004_pensions_and_reference_rates")]

    operations = [migrations.RunPython(look_up_rates, migrations.RunPython.noop)]
