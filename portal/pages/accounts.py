"""Where each figure of a set of accounts came from, and the file itself."""

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.models import User
from portal.access.visibility import SignedInRequest, entities_for, may_see_all
from portal.pages.corrected_accounts import supplied_details, supplied_figures
from portal.ui.company_frame import entity_context
from portal.ui.downloads import cutting_picture, original_download, original_to_read
from schemes.models import Accounts, Original
from scoring.facts import FIGURES


def accounts(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    found = get_object_or_404(Accounts.objects.select_related("original"), entity=reference, pk=pk)
    origins, supplied = _origins(found, request.user), supplied_figures(found)
    may_download = _may_download(request.user, found.original)
    spots = found.spots if may_download else {}
    context |= {
        "accounts": found,
        "is_in_use": found.is_in_use(),
        "may_download": may_download,
        "lines": [
            (name, label, getattr(found, name), origins[name], supplied.get(name), spots.get(name))
            for name, label in FIGURES.items()
        ],
        "corrected_details": supplied_details(found),
    }
    return render(request, "pages/accounts.html", context)


def accounts_file(request: SignedInRequest, reference: str, pk: int) -> FileResponse:
    return original_download(_with_file(request.user, reference, pk)[1])


def accounts_pdf(request: SignedInRequest, reference: str, pk: int) -> FileResponse:
    return original_to_read(_with_file(request.user, reference, pk)[1])


def accounts_cutting(request: SignedInRequest, reference: str, pk: int, digest: str) -> FileResponse:
    return cutting_picture(digest, _with_file(request.user, reference, pk)[0].spots.values())


def _with_file(user: User, reference: str, pk: int) -> tuple[Accounts, Original]:
    found = get_object_or_404(Accounts, entity__in=entities_for(user), entity=reference, pk=pk)
    if found.original is None or not _may_download(user, found.original):
        raise Http404
    return found, found.original


def _origins(found: Accounts, user: User) -> dict[str, str]:
    """A file's name can say as much about others as its contents, so the two are withheld together."""
    versions = Accounts.objects.filter(entity=found.entity_id, period_end=found.period_end)
    withheld = {
        each.read_from: "A spreadsheet"
        for each in versions.exclude(original=None).select_related("original")
        if not _may_download(user, each.original)
    }
    origins = {name: found.origins.get(name, found.read_from) for name in FIGURES}
    return {name: withheld.get(origin, origin) for name, origin in origins.items()}


def _may_download(user: User, original: Original | None) -> bool:
    if original is None or (original.is_for_staff and not user.is_staff):
        return False
    return may_see_all(user, original.schemes, original.entities)
