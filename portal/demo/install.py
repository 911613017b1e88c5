"""Puts the demo into an empty database, once."""

from django.conf import settings
from django.db import connection, transaction

from portal.access.models import User
from portal.demo import casework, events, funding, levies, people, plan
from portal.demo.companies import reference
from portal.demo.outside_scores import fictional_scores
from portal.demo.portfolio import batch_of, portfolio, revised_accounts
from schemes.models import ChangeSet, Entity, Scheme
from schemes.month_ends import uk_today
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import rescore_next
from schemes.store import store

#: As the reason for a database's first change, this marks it as the demo's.
REASON = "Loaded the fictional demo portfolio"


def may_hold_demo() -> bool:
    """Whether the database is empty or already the demo. It need not have been migrated."""
    tables = set(connection.introspection.table_names())
    if ChangeSet._meta.db_table in tables and _is_demo():
        return True
    if any(model._meta.db_table in tables and model.objects.exists() for model in (User, Entity, Scheme)):
        return False
    cache_table = settings.CACHES["default"].get("LOCATION")
    return tables <= {"django_migrations", cache_table, *connection.introspection.django_table_names()}


def install(password: str) -> None:
    """Leaves everything scored. A demo that is already there keeps whatever has been done to it."""
    with transaction.atomic():
        if not _is_demo():
            today = uk_today()
            store(portfolio(today), reason=REASON)
            store(levies.figures(today), reason="Loaded Quillmere's levy figures and earlier accounts")
            store(funding.valuations(today), reason="Loaded fictional valuations")
            compared = fictional_scores([reference(code) for code in ("QC", "TB")], today)
            store(batch_of(today, outside_scores=compared), reason="Loaded fictional outside scores")
            _score()  # Before the revision, so that it restates scores as it would in life.
            store(revised_accounts(today), reason="Loaded revised accounts for Quillmere Logistics Limited")
            _score()
            people.create(password)
            plan.create()
            levies.enter_invoice()
            casework.create()
            events.create()
    open_day()
    _score()


def _is_demo() -> bool:
    return ChangeSet.objects.order_by("pk").values_list("reason", flat=True).first() == REASON


def _score() -> None:
    while rescore_next():
        pass
