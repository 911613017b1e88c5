"""Quillmere's monitoring plan: the starting set, one company's own trigger, and one decision."""

from portal.access.models import Membership, Role
from portal.demo.companies import M, reference
from portal.demo.portfolio import QUILLMERE
from portal.monitoring import plans
from portal.monitoring.models import Trigger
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
    plans.adopt_starting_set(scheme, trustee)
    breach = scheme.breaches.get(entity=reference("QL"), indicator="profit")
    plans.decide(
        breach,
        trustee,
        decision="The management accounts show that the fall came from writing off one customer's debt. "
        "No further action, but the finance director will report on overdue debts each quarter.",
        decided_on=uk_today(),
        decided_by="the trustee board",
        revision=breach.revision,
    )
