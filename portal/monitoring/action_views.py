"""Whoever may see a scheme may see its actions, and mark any of them as done."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.monitoring import actions


def action(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    shown = get_object_or_404(found.actions, pk=pk)
    if request.method == "POST":
        actions.mark_done(shown, request.user)
        messages.success(request, "The action is marked as done. Nobody will be reminded of it again.")
        return redirect(shown)
    context = {
        "scheme": found,
        "action": shown,
        "is_orphaned": actions.is_orphaned(shown),
        "breaches": list(shown.breaches.order_by("company", "pk")),
    }
    return render(request, "monitoring/action.html", context)
