"""Who may see what. Pages, the API, downloads and mail all start from these querysets."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase

from portal.access.models import Membership, User
from schemes.models import Employer, Entity, Guarantee, Scheme

View = Callable[..., HttpResponseBase]


class SignedInRequest(HttpRequest):
    """What every view receives, unless it is marked `login_not_required`."""

    user: User


def schemes_for(user: User) -> QuerySet[Scheme]:
    if not user.is_active:
        return Scheme.objects.none()
    if user.is_staff:
        return Scheme.objects.all()
    return Scheme.objects.filter(pk__in=Membership.objects.filter(user=user).values("scheme"))


def entities_for(user: User) -> QuerySet[Entity]:
    """The employers and guarantors of the user's schemes, and any entity that is the user's own."""
    if not user.is_active:
        return Entity.objects.none()
    if user.is_staff:
        return Entity.objects.all()
    memberships = Membership.objects.filter(user=user)
    links = (
        each.filter(scheme__in=memberships.values("scheme")) for each in (Employer.objects, Guarantee.objects)
    )
    # One union, since an OR of subqueries would read every entity.
    return Entity.objects.filter(
        pk__in=memberships.values("entity").union(*(each.values("entity") for each in links))
    )


def may_see_all(user: User, schemes: Collection[str], entities: Collection[str]) -> bool:
    """For something that speaks of several at once, such as an email or a file."""
    if user.is_staff or not user.is_active:
        return user.is_active
    asked = ((schemes, schemes_for(user)), (entities, entities_for(user)))
    return all(not ids or set(ids) <= set(visible.values_list("pk", flat=True)) for ids, visible in asked)


def staff_only(view: View) -> View:
    """To anyone else the page does not exist."""

    @wraps(view)
    def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_staff:
            raise Http404
        return view(request, *args, **kwargs)

    return guarded
