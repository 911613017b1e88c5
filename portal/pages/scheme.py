"""The list of schemes, and each scheme's page (2014 consultation 8.3.4)."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.monitoring.models import Breach
from portal.ui.paging import STANDINGS_A_PAGE, page_of
from portal.ui.standings import Standing, standings, standings_of, with_history
from portal.ui.waiting_accounts import waiting_accounts
from portal.ui.watching import gaps_in_watching
from schemes.db.lookups import Among
from schemes.models import Employer, Guarantee, Scheme
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, uk_today
from schemes.selectors import behind, is_being_rescored

MOST_BREACHES = 3


@dataclass(frozen=True, slots=True)
class Backer:
    """An entity as one scheme sees it. It can be both employer and guarantor."""

    standing: Standing
    employer: Employer | None
    guarantee: Guarantee | None


@dataclass(frozen=True, slots=True)
class SchemeSummary:
    scheme: Scheme
    standings: list[Standing]
    open_breaches: int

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
    def has_red_event(self) -> bool:
        return any(each.red_events for each in self.standings)

    @property
    def has_insolvent_owner(self) -> bool:
        return any(each.owner_is_insolvent for each in self.standings)


def home(request: SignedInRequest) -> HttpResponse:
    schemes = schemes_for(request.user)
    own = list(entities_for(request.user).filter(memberships__user=request.user))
    only = [*schemes[:2], *own]
    if len(only) == 1 and not request.user.is_staff:
        return redirect("scheme" if isinstance(only[0], Scheme) else "entity", only[0].pk)
    if search := request.GET.get("q", "").strip():
        schemes = schemes.filter(Q(name__icontains=search) | Q(scheme__icontains=search))
    page = page_of(request, schemes.order_by("name", "pk"))
    context = {"page": page, "summaries": _summaries(list(page)), "search": search}
    context["own"] = standings_of([each.pk for each in own], schemes_for(request.user)) if own else []
    return render(request, "pages/home.html", context)


def scheme(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    entities = behind([found])
    everyone = standings(entities, [found.pk])
    page = page_of(request, everyone, STANDINGS_A_PAGE)
    context = {
        "scheme": found,
        "page": page,
        "rows": _with_links(found, with_history(list(page))),
        "breaches": found.breaches.open()[:MOST_BREACHES],
        "waiting": found.breaches.open().count(),
        "attention": [each for each in everyone if each.needs_attention],
        "waiting_accounts": waiting_accounts(entities),
        "has_red_event": any(each.red_events for each in everyone),
        "gaps": gaps_in_watching(entities),
        "months": last_month_ends(HISTORY_MONTHS, uk_today()),
        "scored_on": min(filter(None, (each.scored_on for each in everyone)), default=None),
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


def _as_seen_in(scheme: str, standing: Standing) -> Standing:
    """Without other schemes' notes."""
    events = [each for each in standing.events if each.scheme_id in (None, scheme)]
    return standing if events == standing.events else replace(standing, events=events)


def _summaries(schemes: list[Scheme]) -> list[SchemeSummary]:
    by_reference = {
        each.reference: each for each in standings(behind(schemes), [each.pk for each in schemes])
    }
    links = Employer.objects.filter(scheme__in=schemes).values_list("scheme", "entity")
    members: defaultdict[str, list[Standing]] = defaultdict(list)
    for scheme_id, reference in links.union(
        Guarantee.objects.filter(scheme__in=schemes).values_list("scheme", "entity")
    ):
        if reference in by_reference:
            members[scheme_id].append(_as_seen_in(scheme_id, by_reference[reference]))
    breaches = Counter(Breach.objects.open().filter(scheme__in=schemes).values_list("scheme", flat=True))
    return [SchemeSummary(each, members[each.pk], breaches[each.pk]) for each in schemes]
