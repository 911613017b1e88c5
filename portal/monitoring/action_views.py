"""Whoever may see a scheme may see its actions."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from portal.access.visibility import SignedInRequest, schemes_for


def action(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    return redirect(get_object_or_404(found.actions, pk=pk).breaches.earliest("pk"))
