"""Quillmere's plan: the starting set, one company's own trigger, and a decision with a late action."""

from datetime import timedelta

from portal.access.models import Membership, Role
from portal.demo.companies import M, reference
from portal.demo.portfolio import QUILLMERE
from portal.monitoring import plans
from portal.monitoring.models import Action, Trigger
from schemes.models import Scheme
from schemes.month_ends import uk_today


def create() -> None:
    scheme = Scheme.objects.get(pk=QUILLMERE)
    trustee = Membership.objects.get(scheme=scheme, role=Role.TRUSTEE).user
    guarantor = Trigger(
        scheme=scheme,
        entity_id=reference("QH"),
        indicator="net_worth",
        amber=135 * M,
        amber_action="Ask the group to confirm that it could pay the guarantee in full.",
        red=90 * M,
        red_action="Take covenant advice on replacing the guarantee with security over assets.",
    )
    plans.save_trigger(guarantor, trustee)
    met_on = uk_today() - timedelta(weeks=3)
    plans.agree(scheme, trustee, met_on)
    breach = scheme.breaches.get(entity=reference("QL"), indicator="profit")
    breach.opened_on = met_on - timedelta(days=2)  # The demo has no past, so this one is given one.
    breach.save()
    action = Action(
        text="Ask the finance director for the first report on overdue debts.",
        owner=trustee,
        due_on=met_on + timedelta(weeks=2),
    )
    plans.decide(
        breach,
        trustee,
        decision="The management accounts show that the fall came from writing off one customer's debt. "
        "The finance director will report on overdue debts each quarter.",
        decided_on=met_on,
        decided_by="the trustee board",
        revision=breach.revision,
        actions=[action],
    )
