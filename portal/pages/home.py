"""What needs the viewer across their schemes, and then the list of those schemes."""

from collections import defaultdict
from dataclasses import dataclass, replace

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.pages import worklist
from portal.ui.paging import page_of
from portal.ui.standings import Standing, last_checked, standings
from portal.ui.waiting_accounts import waiting_accounts
from portal.ui.watching import gaps_in_watching
from schemes.db.lookups import Among
from schemes.models import Scheme
from schemes.selectors import behind, is_being_rescored, links

MOST_COMPANIES = 25


@dataclass(frozen=True, slots=True)
class SchemeSummary:
    scheme: Scheme
    standings: list[Standing]

    @property
    def needing_attention(self) -> int:
        return sum(each.needs_attention for each in self.standings)

    @property
    def weakest_band(self) -> int | None:
        return max(
            (each.shown.band for each in self.standings if each.shown and each.shown.band), default=None
        )

    @property
    def is_in_doubt(self) -> bool:
        """A company with a caution, or with no score, may be weaker than the weakest band."""
        return any(each.cautions or each.probability is None for each in self.standings)

    @property
    def has_insolvency(self) -> bool:
        return any(each.is_insolvent for each in self.standings)

    @property
    def has_red_event(self) -> bool:
        return any(each.red_events for each in self.standings)

    @property
    def has_insolvent_owner(self) -> bool:
        return any(each.owner_is_insolvent for each in self.standings)


def home(request: SignedInRequest) -> HttpResponse:
    user = request.user
    schemes = schemes_for(user).order_by("name", "pk")
    own = list(entities_for(user).filter(memberships__user=user))
    only = [] if user.is_staff else [*schemes[:2], *own]
    if len(only) == 1:  # A scheme's page opens with the same list.
        return redirect("scheme" if isinstance(only[0], Scheme) else "entity", only[0].pk)
    search = request.GET.get("q", "").strip()
    matching = Q(name__icontains=search) | Q(scheme__icontains=search) if search else Q()
    page = page_of(request, schemes.filter(matching))
    # Staff may have thousands of schemes, so their list keeps to those on the page.
    covered = list(page if user.is_staff else schemes)
    entities = behind(covered) if user.is_staff else entities_for(user)
    everyone = standings(entities, [each.pk for each in covered])
    backed, gaps = _schemes_by_company(covered), gaps_in_watching(entities)
    unseen = worklist.about_blind_spots(gaps, waiting_accounts(entities), is_staff=user.is_staff)
    with_companies = {scheme.pk for theirs in backed.values() for scheme in theirs}
    empty = [each for each in covered if each.pk not in with_companies]
    others = [*worklist.about_schemes(covered), *unseen, *worklist.about_empty(empty)]
    companies = worklist.about_companies(everyone, backed)
    context = {
        "page": page,
        "search": search,
        "summaries": _summaries(list(page), everyone, backed),
        "own": [each for each in everyone if each.reference in {entity.pk for entity in own}],
        "has_anything": bool(covered or own),
        "worklist": worklist.worklist(companies, others, most_companies=MOST_COMPANIES),
        "gaps": gaps,
        "scored_on": last_checked(everyone),
        "is_being_rescored": is_being_rescored(entities),
    }
    return render(request, "pages/home.html", context)


def _schemes_by_company(schemes: list[Scheme]) -> dict[str, list[Scheme]]:
    by_id = {each.pk: each for each in schemes}
    found = defaultdict(list)
    for scheme, reference in links(Q(Among("scheme", by_id)), "scheme", "entity"):
        found[reference].append(by_id[scheme])
    return found


def _summaries(
    schemes: list[Scheme], everyone: list[Standing], backed: dict[str, list[Scheme]]
) -> list[SchemeSummary]:
    members = defaultdict(list)
    for standing in everyone:
        for scheme in backed.get(standing.reference, ()):
            members[scheme.pk].append(_as_seen_in(scheme.pk, standing))
    return [SchemeSummary(each, members[each.pk]) for each in schemes]


def _as_seen_in(scheme: str, standing: Standing) -> Standing:
    """Without other schemes' notes."""
    events = [each for each in standing.events if each.scheme_id in (None, scheme)]
    return standing if events == standing.events else replace(standing, events=events)
