"""What trustees and staff do to scheme ALPHA, whose employer MILL starts with £2m of cash."""

from portal.access.models import User
from portal.monitoring import plans
from portal.monitoring.models import Breach, LogEntry, Trigger
from schemes.month_ends import uk_today
from tests.records import HEALTHY, accounts, load, workers

ACTIONS = {"amber_action": "Ask for a forecast.", "red_action": "Call the adviser."}


def trustee():
    return User.objects.get(email="trustee@example.com")


def watch(indicator="cash", amber=1_000_000, red=500_000, **columns):
    trigger = Trigger(scheme_id="ALPHA", indicator=indicator, amber=amber, red=red, **ACTIONS, **columns)
    with workers():
        plans.save_trigger(trigger, trustee())
    return trigger


def file_accounts(ended=200, *, columns=None, **figures):
    """For MILL. The same `ended` again revises the set."""
    load(accounts=[accounts("MILL", HEALTHY | figures, ended=ended, filed=ended - 20, **(columns or {}))])


def decide(decision="Noted."):
    breach = Breach.objects.open().get()
    plans.decide(
        breach,
        trustee(),
        decision=decision,
        decided_on=uk_today(),
        decided_by="Board",
        revision=breach.revision,
    )


def log():
    return list(LogEntry.objects.order_by("pk").values_list("text", flat=True))
