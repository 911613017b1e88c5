"""The pages that are about no one scheme or entity."""

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

import scoring
from schemes.models import PendingRescore
from schemes.selectors.stored_facts import live_model


@login_not_required
def about(request: HttpRequest) -> HttpResponse:
    context = {"model": live_model(), "bands": scoring.load_levy_year().bands}
    return render(request, "pages/about.html", context)


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        PendingRescore.objects.exists()
    except DatabaseError:
        return HttpResponse("The database is not ready.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
