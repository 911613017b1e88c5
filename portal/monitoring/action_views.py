"""Whoever may see a scheme may see its actions, and rearrange any of them or mark it as done."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.monitoring import actions
from portal.monitoring.forms import RearrangeForm


def action(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    shown = get_object_or_404(found.actions, pk=pk)
    form = RearrangeForm(request.POST if "rearrange" in request.POST else None, action=shown)
    if form.is_valid():
        actions.rearrange(shown, actor=request.user, **form.cleaned_data)
        return redirect(shown)
    if request.method == "POST" and not form.is_bound:
        actions.mark_done(shown, request.user)
        messages.success(request, "The action is marked as done. Nobody will be reminded of it again.")
        return redirect(shown)
    context = {
        "scheme": found,
        "action": shown,
        "form": form,
        "is_orphaned": actions.is_orphaned(shown),
        "breaches": list(shown.breaches.order_by("company", "pk")),
    }
    return render(request, "monitoring/action.html", context)
