"""What the daily rounds of Companies House and The Gazette have in common."""

from datetime import timedelta
from typing import Any

from schemes.companies_house.register import COMPANY_NUMBER
from schemes.db.bulk import SIZE
from schemes.models import Entity

DAY = timedelta(days=1)
FIRST_RETRY, LONGEST_RETRY = timedelta(minutes=1), timedelta(hours=6)


def enrol_in(table: type[Any]) -> None:
    """Gives a row of the round's table to each entity whose reference is a company number."""
    related_name = table._meta.get_field("entity").related_query_name()
    new = Entity.objects.filter(reference__regex=COMPANY_NUMBER, **{related_name: None})
    rows = [table(entity_id=number) for number in new.values_list("pk", flat=True)]
    table.objects.bulk_create(rows, batch_size=SIZE, ignore_conflicts=True)


def backed_off(failures: int) -> timedelta:
    return min(FIRST_RETRY * (1 << min(failures, 10)), LONGEST_RETRY)
