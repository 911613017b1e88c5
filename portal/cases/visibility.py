from django.db.models import Q, QuerySet

from portal.access.models import Membership, User
from portal.access.visibility import schemes_for
from portal.cases.models import Case


def cases_for(user: User) -> QuerySet[Case]:
    """A scheme's cases are hidden from its employers, and an employer's from its schemes."""
    if not user.is_active:
        return Case.objects.none()
    if user.is_staff:
        return Case.objects.all()
    own = Membership.objects.filter(user=user).values("entity")
    return Case.objects.filter(Q(scheme__in=schemes_for(user)) | Q(scheme=None, entity__in=own))
