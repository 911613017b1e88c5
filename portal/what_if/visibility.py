from django.db.models import Exists, OuterRef, Q, QuerySet

from portal.access.models import User
from portal.access.visibility import entities_for, schemes_for
from portal.what_if.models import Scenario
from schemes.models import Employer, Guarantee


def scenarios_for(user: User) -> QuerySet[Scenario]:
    """The user's private scenarios, and those shared in their schemes while the entity still backs them."""
    link = {"scheme": OuterRef("scheme"), "entity": OuterRef("entity")}
    backs = Exists(Employer.objects.filter(**link)) | Exists(Guarantee.objects.filter(**link))
    private = Q(scheme=None, author=user, entity__in=entities_for(user))
    visible = Scenario.objects.filter(private | Q(backs, scheme__in=schemes_for(user)))
    return visible.select_related("entity", "scheme", "author").order_by("-pk")


def deletable_by(user: User) -> QuerySet[Scenario]:
    return scenarios_for(user) if user.is_staff else scenarios_for(user).filter(author=user)
