"""A scheme's page (2014 consultation 8.3.4)."""

from dataclasses import dataclass

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.funding.indicators import funding_of
from portal.pages.worklist import about_companies, about_schemes, about_waiting, worklist
from portal.ui.paging import STANDINGS_A_PAGE, page_of
from portal.ui.standings import Standing, last_checked, standings, with_history
from portal.ui.waiting_accounts import waiting_accounts
from portal.ui.watching import gaps_in_watching
from schemes.db.lookups import Among
from schemes.models import Employer, Guarantee, Scheme
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, uk_today
from schemes.selectors import behind, is_being_rescored

MOST_COMPANIES = 10


@dataclass(frozen=True, slots=True)
class Backer:
    """An entity as one scheme sees it. It can be both employer and guarantor."""

    standing: Standing
    employer: Employer | None
    guarantee: Guarantee | None


def scheme(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    entities = behind([found])
    everyone = standings(entities, [found.pk])
    page = page_of(request, everyone, STANDINGS_A_PAGE)
    waiting = waiting_accounts(entities)
    grave = [each for each in waiting if each.is_grave]
    context = {
        "scheme": found,
        "page": page,
        "rows": _with_links(found, with_history(list(page))),
        "worklist": worklist(
            about_companies(everyone, {}),
            [*about_schemes([found]), *about_waiting(grave)],
            most_companies=MOST_COMPANIES,
        ),
        "waiting_accounts": waiting,
        "has_guarantee": found.guarantees.exclude(realisable_recovery=None).exists(),
        "funding": funding_of(found, uk_today()),
        "gaps": gaps_in_watching(entities),
        "months": last_month_ends(HISTORY_MONTHS, uk_today()),
        "scored_on": last_checked(everyone),
        "is_being_rescored": is_being_rescored(entities),
    }
    return render(request, "pages/scheme.html", context)


def backers(scheme: Scheme) -> list[Backer]:
    return _with_links(scheme, standings(behind([scheme]), [scheme.pk]))


def _with_links(scheme: Scheme, shown: list[Standing]) -> list[Backer]:
    theirs = Among("entity", (each.reference for each in shown))
    employers = {each.entity_id: each for each in scheme.employers.filter(theirs)}
    guarantees = {each.entity_id: each for each in scheme.guarantees.filter(theirs)}
    return [Backer(each, employers.get(each.reference), guarantees.get(each.reference)) for each in shown]
