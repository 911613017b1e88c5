"""What staff see of the outbox: who a message is for and what went wrong, but never its body."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from portal.access.visibility import SignedInRequest, staff_only
from portal.mail.models import FAILING, Message
from portal.mail.tasks import send_mail
from portal.ui.paging import page_of
from schemes.db.after_commit import wake


@staff_only
def outbox(request: SignedInRequest) -> HttpResponse:
    failing = Message.objects.filter(FAILING)
    if request.method == "POST":
        count = failing.update(status=Message.Status.WAITING, next_attempt_at=timezone.now())
        wake(send_mail)
        messages.success(request, f"Trying {count} again.")
        return redirect("outbox")
    shown = failing if "failing" in request.GET else Message.objects.all()
    context = {
        "page": page_of(request, shown.select_related("user").defer("text", "html").order_by("-pk")),
        "failing": failing.count(),
        "has_server": bool(settings.EMAIL_URL),
    }
    return render(request, "status/outbox.html", context)
