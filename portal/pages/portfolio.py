"""Every entity that a user may see, across their schemes (2014 consultation 8.3.7)."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.db.models import Case, F, Q, QuerySet, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Coalesce, Lower, NullIf
from django.db.models.lookups import Exact
from django.http import HttpResponse
from django.shortcuts import render

from portal.access.models import User
from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.ui import ranking
from portal.ui.downloads import csv_download, xlsx_download
from portal.ui.events import Schemes
from portal.ui.paging import STANDINGS_A_PAGE, page_of
from portal.ui.standings import Direction, Standing, standings_of, with_history
from portal.ui.waiting_accounts import waiting_accounts, waiting_sentences
from portal.ui.watching import gaps_in_watching
from schemes.db.lookups import Among
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors import is_being_rescored, links
from schemes.spreadsheets import Heading, Sheet
from scoring.rules.score_models import SCORECARD_NAMES


def _unless_dissolved(value: Combinable) -> Case:
    return Case(When(ranking.is_dissolved(), then=None), default=value)


#: Each order's label and first key, where it is not by attention. An entity that lacks the key comes last.
ORDERS: Mapping[str, tuple[str, Callable[[], Any]]] = {
    "name": ("Name", lambda: Lower(Coalesce(NullIf("name", Value("")), "reference"))),
    "weakest": ("Weakest", lambda: -F("now__probability")),
    "strongest": ("Strongest", lambda: _unless_dissolved(F("now__probability"))),
    "weakened": ("Most weakened", lambda: -ranking.movement()),
    "strengthened": ("Most improved", lambda: _unless_dissolved(ranking.movement())),
    "scorecard": ("Scorecard", lambda: F("now__scorecard")),
    "oldest": ("Oldest accounts", lambda: F("now__accounts_period_end")),
}
_ANY = ("", "Any")


class Filters(forms.Form):
    q = forms.CharField(label="Name or number", required=False, widget=forms.SearchInput)
    band = forms.ChoiceField(
        required=False, choices=[_ANY, *((str(n), f"Band {n}") for n in range(1, 11)), ("none", "No score")]
    )
    movement = forms.ChoiceField(
        required=False, choices=[_ANY, *((each, each.title()) for each in Direction)]
    )
    scorecard = forms.TypedChoiceField(
        required=False,
        coerce=int,
        choices=[_ANY, *((n, f"{n}: {name}") for n, name in SCORECARD_NAMES.items())],
    )
    accounts = forms.ChoiceField(required=False, choices=[_ANY, ("old", "Old"), ("recent", "Not old")])
    order = forms.ChoiceField(
        label="Sort by",
        required=False,
        choices=[("", "Attention"), *((key, label) for key, (label, _) in ORDERS.items())],
    )

    def apply(self, entities: QuerySet[Entity], notes_of: Schemes) -> QuerySet[Any] | ranking.ByAttention:
        """The references of those that pass, in order."""
        if not self.is_valid():
            return entities.none()
        found, order = self._passing(ranking.with_scores(entities)), self.cleaned_data["order"]
        if not order:
            return ranking.ByAttention(found, notes_of)
        ties = ("reference",) if order == "name" else ranking.WEAKEST_FIRST
        return found.order_by(ORDERS[order][1]().asc(nulls_last=True), *ties).values_list("pk", flat=True)

    def _passing(self, found: QuerySet[Any]) -> QuerySet[Any]:
        chosen = self.cleaned_data
        if search := chosen["q"]:
            found = found.filter(Q(name__icontains=search) | Q(reference__icontains=search))
        if (band := chosen["band"]) == "none":
            found = found.filter(Q(now__band=None) | ranking.is_dissolved())
        elif band:
            found = found.filter(~ranking.is_dissolved(), now__band=band)
        if direction := chosen["movement"]:
            found = found.filter(Exact(ranking.direction(), direction), ~ranking.is_dissolved())
        if scorecard := chosen["scorecard"]:
            found = found.filter(now__scorecard=scorecard)
        if age := chosen["accounts"]:
            found = found.filter(Exact(ranking.is_stale(), age == "old"))
        return found


def portfolio(request: SignedInRequest) -> HttpResponse:
    filters, entities = Filters(request.GET), entities_for(request.user)
    found = filters.apply(entities, schemes_for(request.user))
    name = f"portfolio-{uk_today()}"
    match request.GET.get("format"):
        case "csv" if filters.is_valid():
            return csv_download(_sheet(list(found.all()), request.user), name)
        case "xlsx" if filters.is_valid():
            return xlsx_download(_sheet(list(found.all()), request.user), name=name)
    page = page_of(request, found, STANDINGS_A_PAGE)
    shown = list(page)
    schemes = _scheme_names(request.user, Q(entity__in=shown))
    rows = [
        (each, schemes[each.reference])
        for each in with_history(standings_of(shown, schemes_for(request.user)))
    ]
    # Staff's list may be of every company in the country, and their status page covers the rest.
    watched = Entity.objects.filter(pk__in=shown) if request.user.is_staff else entities
    context = {
        "form": filters,
        "page": page,
        "rows": rows,
        "gaps": gaps_in_watching(watched),
        "waiting_accounts": waiting_accounts(Entity.objects.filter(pk__in=shown)),
        "is_being_rescored": is_being_rescored(entities),
    }
    return render(request, "pages/portfolio.html", context)


def _scheme_names(user: User, entities: Q) -> defaultdict[str, list[str]]:
    wanted, names = entities & Q(scheme__in=schemes_for(user)), defaultdict(list)
    for reference, name, scheme in links(wanted, "entity", "scheme__name", "scheme"):
        names[reference].append(name or scheme)
    return names


#: A tiny risk must not be rounded to none.
_SCORE = '[<0.000001]"<0.0001%";0.0000%'
_HEADINGS = (
    Heading("Reference"),
    Heading("Name", 40),
    Heading("Schemes", 40),
    Heading("Score (not official)", number_format=_SCORE),
    Heading("Band", 8),
    Heading("Scorecard", 10),
    Heading("Scored on"),
    Heading("Movement"),
    Heading("Since"),
    Heading("Score then", number_format=_SCORE),
    Heading("Accounts to"),
    Heading("Supplied on"),
    Heading("Old accounts"),
    Heading("Concerns", 70),
    Heading("Cautions", 70),
    Heading("Month restated"),
    Heading("Its band before"),
)


def _sheet(found: list[str], user: User) -> Sheet:
    schemes = _scheme_names(user, Q())
    listed_here = Entity.objects.filter(Among("pk", found))
    gaps, waiting = gaps_in_watching(listed_here), waiting_sentences(listed_here)

    def row(each: Standing) -> tuple[Any, ...]:
        now, then, restated = each.current, each.baseline, each.restated
        if each.dissolution:
            now = then = restated = None
        return (
            each.entity.pk,
            each.entity.name,
            "; ".join(schemes[each.entity.pk]),
            now and now.probability,
            now and now.band,
            now and now.scorecard,
            each.scored_on,
            now and each.direction and each.direction.value,
            then and then.on,
            then and then.probability,
            now and now.accounts_period_end,
            now and now.accounts_filed_on,
            "yes" if each.is_stale else "no",
            gaps.after_concerns(each, waiting),
            " ".join(each.cautions),
            restated and restated.on,
            restated and restated.first_band,
        )

    return Sheet("Portfolio", _HEADINGS, map(row, standings_of(found, schemes_for(user))))
