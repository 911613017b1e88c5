"""The heading, notices and tabs around every page about a company."""

from typing import Any

from django.shortcuts import get_object_or_404

from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.ui.events import dissolution_of, events_for, in_a_line, is_red, pressing
from portal.ui.waiting_accounts import waiting_accounts
from schemes.models import Accounts, Entity, Score
from schemes.month_ends import uk_today
from schemes.selectors import backed_by, is_being_rescored

#: Pages about how strong a company is or could be, which have nothing to show once it is dissolved.
_ABOUT_ITS_STRENGTH = {"what_if", "scenario", "headroom", "why_changed", "compare_models", "outside_scores"}


def entity_context(request: SignedInRequest, reference: str) -> dict[str, Any]:
    """What the heading and tabs of every entity page need. A 404 for an entity that is not the viewer's."""
    entity = get_object_or_404(entities_for(request.user), pk=reference)
    cautioned = Score.objects.current().filter(entity=entity, owner_is_insolvent=True)
    cautions = cautioned.values_list("cautions", flat=True).first()
    live = events_for([entity.pk], schemes_for(request.user), uk_today(), live_only=True)[entity.pk]
    dissolution, route = dissolution_of(entity.pk, live), request.resolver_match
    waiting = waiting_accounts(Entity.objects.filter(pk=entity.pk))
    return {
        "pressing_events": pressing(live),
        "red_events": [in_a_line(each, entity.pk) for each in live if is_red(each)],
        "dissolution": dissolution,
        "has_nothing_to_show": bool(dissolution and route and route.url_name in _ABOUT_ITS_STRENGTH),
        "entity": entity,
        "insolvent_owner": cautions and cautions.splitlines()[0],
        "schemes": list(schemes_for(request.user).filter(backed_by(entity)).order_by("name")),
        "being_checked": next((each for each in waiting if not each.subsidiaries), None),
        "owners_being_checked": [each for each in waiting if each.subsidiaries],
        "outranked": Accounts.newer_than_their_correction().filter(entity=entity).order_by("pk").last(),
        "is_being_rescored": is_being_rescored(Entity.objects.filter(pk=entity.pk)),
    }
