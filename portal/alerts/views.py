from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt

from portal.access.models import User
from portal.access.visibility import SignedInRequest, schemes_for
from portal.alerts.emails import UNSUBSCRIBE
from portal.alerts.forms import SubscriptionForm
from portal.alerts.models import Subscription
from portal.alerts.subscriptions import inherited, stop_all_email
from portal.alerts.visibility import alerts_for, subscriptions_for
from portal.ui.company_frame import entity_context
from portal.ui.paging import page_of


def inbox(request: SignedInRequest) -> HttpResponse:
    alerts = alerts_for(request.user)
    if request.method == "POST":
        alerts.filter(read_at=None).update(read_at=timezone.now())
        return redirect("alerts")
    subscriptions = subscriptions_for(request.user).select_related("scheme", "entity")
    context = {
        "page": page_of(request, alerts.select_related("entity", "scheme").order_by("-pk")),
        "subscriptions": subscriptions.order_by("scheme__name", "entity__name"),
    }
    return render(request, "alerts/inbox.html", context)


def scheme_settings(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    return _settings(request, {"scheme": found, "frame": "ui/scheme_frame.html"}, scheme=found)


def entity_settings(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference) | {"frame": "ui/company_frame.html"}
    return _settings(request, context, entity=context["entity"])


def _settings(request: SignedInRequest, context: dict[str, Any], **subject: Any) -> HttpResponse:
    stored = Subscription.objects.filter(user=request.user, **subject).first()
    if stored and "remove" in request.POST:
        stored.delete()
        messages.success(request, "Those settings have been removed.")
        return redirect(request.path)
    # A company's settings replace its schemes', so a blank form would lose those unnoticed.
    initial = {} if stored else inherited(request.user, context.get("schemes", ()))
    form = SubscriptionForm(
        request.POST or None, instance=stored or Subscription(user=request.user, **subject), initial=initial
    )
    if form.is_valid():
        Subscription.objects.update_or_create(user=request.user, **subject, defaults=form.cleaned_data)
        messages.success(request, "Your alert settings have been saved.")
        return redirect(request.path)
    return render(
        request,
        "alerts/settings.html",
        context | {"form": form, "stored": stored, "is_inherited": bool(initial)},
    )


@login_not_required
@csrf_exempt  # Mail programs post here directly (RFC 8058). The signed token stands in for a session.
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    try:
        user = get_object_or_404(User, pk=UNSUBSCRIBE.unsign(token))
    except signing.BadSignature:
        raise Http404 from None
    if request.method == "POST":
        stop_all_email(user)
    return render(request, "alerts/unsubscribe.html", {"is_done": request.method == "POST"})
