"""The history of one entity or scheme, for the people concerned with it."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.models import AccessChange
from portal.access.powers import Powers
from portal.access.visibility import SignedInRequest, schemes_for
from portal.audit import log, timeline
from portal.audit.change_meanings import heading, told
from portal.audit.visibility import own_people, reasons_for
from portal.ui.company_frame import entity_context
from portal.ui.paging import page_of


def entity_timeline(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    page = page_of(request, timeline.events(context["entity"], request.user))
    timeline.fill_in(page, context["entity"], request.user)
    people = own_people(timeline.schemes_in(page))
    return render(request, "audit/timeline.html", context | {"page": page, "own_people": people})


def scheme_history(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    if not Powers.of(request.user, found).over_everyone:
        raise Http404
    access = AccessChange.objects.filter(scheme=found)
    page = page_of(request, log.newest_first(found.changes.all(), "change_set__created_at", access))
    changes = list(log.with_subjects(found.changes.filter(pk__in=log.data_ids(page))))
    reasons = reasons_for(request.user, {each.change_set_id for each in changes})
    data = {
        each.change.pk: {
            **each._asdict(),
            "heading": heading(each.change.change_set, [each.change]),
            "reason": reasons.get(each.change.change_set_id),
        }
        for each in told(changes)
    }
    context = {
        "scheme": found,
        "page": page,
        "entries": log.entries(page, data),
        "own_people": own_people([found.pk]),
    }
    return render(request, "audit/scheme_history.html", context)
