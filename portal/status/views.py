from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from portal.access.visibility import SignedInRequest, staff_only
from portal.status import processes, queues, work
from portal.status.findings import Level


@staff_only
@never_cache
def status(request: SignedInRequest) -> HttpResponse:
    sections = {
        "Processes": processes.findings(),
        "Background work": work.findings(),
        "Waiting for staff": queues.findings(),
    }
    found = [each for section in sections.values() for each in section]
    context = {
        "sections": sections,
        "faults": [each for each in found if each.level == Level.FAULT],
        "concerns": [each for each in found if each.level == Level.ATTENTION],
        "is_starting": any(each.level == Level.UNKNOWN for each in found),
    }
    return render(request, "status/page.html", context)
