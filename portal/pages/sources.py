"""Where each figure of a set of accounts came from, and the file itself."""

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.visibility import SignedInRequest, entities_for, may_see_all
from portal.pages.downloads import original_download
from portal.pages.entities import entity_context
from schemes.models import Accounts
from scoring.facts import FIGURES


def accounts(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    found = get_object_or_404(Accounts.objects.select_related("original"), entity=reference, pk=pk)
    original = found.original
    context |= {
        "accounts": found,
        "is_in_use": found.is_in_use(),
        "may_download": original and may_see_all(request.user, original.schemes, original.entities),
        "lines": [
            (name, label, getattr(found, name), found.origins.get(name, found.read_from))
            for name, label in FIGURES.items()
        ],
    }
    return render(request, "pages/accounts.html", context)


def accounts_file(request: SignedInRequest, reference: str, pk: int) -> FileResponse:
    found = get_object_or_404(Accounts, entity__in=entities_for(request.user), entity=reference, pk=pk)
    original = found.original
    if original is None or not may_see_all(request.user, original.schemes, original.entities):
        raise Http404
    return original_download(original)
