"""Every entity that a user may see, across their schemes (2014 consultation 8.3.7)."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from portal.access.models import User
from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.pages.downloads import csv_download, xlsx_download
from portal.pages.paging import STANDINGS_A_PAGE, page_of
from portal.pages.standings import Direction, Standing, standings, with_history
from schemes.models import Employer, Entity, Guarantee
from schemes.month_ends import uk_today
from schemes.selectors import is_being_rescored
from schemes.spreadsheets import Heading, Sheet
from scoring.models import SCORECARD_NAMES

#: Each order's label and key. An entity that lacks what is sorted on comes last.
ORDERS: Mapping[str, tuple[str, Callable[[Standing], Any]]] = {
    "": ("Attention", lambda each: 0),
    "name": ("Name", lambda each: str(each.entity).casefold()),
    "weakest": ("Weakest", lambda each: (each.probability is None, -(each.probability or 0))),
    "strongest": ("Strongest", lambda each: (each.probability is None, each.probability or 0)),
    "weakened": ("Most weakened", lambda each: (each.movement is None, -(each.movement or 0))),
    "strengthened": ("Most improved", lambda each: (each.movement is None, each.movement or 0)),
    "scorecard": ("Scorecard", lambda each: (each.current and each.current.scorecard) or 99),
    "oldest": (
        "Oldest accounts",
        lambda each: (each.current and each.current.accounts_period_end) or date.max,
    ),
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
        label="Sort by", required=False, choices=[(key, label) for key, (label, _) in ORDERS.items()]
    )

    def apply(self, entities: QuerySet[Entity]) -> list[Standing]:
        if not self.is_valid():
            return []
        chosen = self.cleaned_data
        if search := chosen["q"]:
            entities = entities.filter(Q(name__icontains=search) | Q(reference__icontains=search))
        return sorted(filter(self._keeps, standings(entities)), key=ORDERS[chosen["order"]][1])

    def _keeps(self, standing: Standing) -> bool:
        now, chosen = standing.current, self.cleaned_data
        return (
            chosen["band"] in ("", str((now and now.band) or "none"))
            and chosen["movement"] in ("", standing.direction)
            and chosen["scorecard"] in ("", now and now.scorecard)
            and chosen["accounts"] in ("", "old" if standing.is_stale else "recent")
        )


def portfolio(request: SignedInRequest) -> HttpResponse:
    filters, entities = Filters(request.GET), entities_for(request.user)
    found = filters.apply(entities)
    name = f"portfolio-{uk_today()}"
    match request.GET.get("format"):
        case "csv" if filters.is_valid():
            return csv_download(_sheet(found, request.user), name)
        case "xlsx" if filters.is_valid():
            return xlsx_download(_sheet(found, request.user), name=name)
    page = page_of(request, found, STANDINGS_A_PAGE)
    schemes = _scheme_names(request.user, Q(entity__in=[each.entity.pk for each in page]))
    rows = [(each, schemes[each.entity.pk]) for each in with_history(list(page))]
    context = {"form": filters, "page": page, "rows": rows, "is_being_rescored": is_being_rescored(entities)}
    return render(request, "pages/portfolio.html", context)


def _scheme_names(user: User, entities: Q) -> defaultdict[str, list[str]]:
    wanted, columns = entities & Q(scheme__in=schemes_for(user)), ("entity", "scheme__name", "scheme")
    links = Employer.objects.filter(wanted).values_list(*columns)
    names = defaultdict(list)
    for reference, name, scheme in sorted(
        links.union(Guarantee.objects.filter(wanted).values_list(*columns))
    ):
        names[reference].append(name or scheme)
    return names


_HEADINGS = (
    Heading("Reference"),
    Heading("Name", 40),
    Heading("Schemes", 40),
    Heading("Score (not official)", number_format="0.0000%"),
    Heading("Band", 8),
    Heading("Scorecard", 10),
    Heading("Scored on"),
    Heading("Movement"),
    Heading("Since"),
    Heading("Score then", number_format="0.0000%"),
    Heading("Accounts to"),
    Heading("Supplied on"),
    Heading("Old accounts"),
    Heading("Concerns", 70),
)


def _sheet(found: list[Standing], user: User) -> Sheet:
    schemes = _scheme_names(user, Q())

    def row(each: Standing) -> tuple[Any, ...]:
        now, then = each.current, each.baseline
        return (
            each.entity.pk,
            each.entity.name,
            "; ".join(schemes[each.entity.pk]),
            each.probability,
            now and now.band,
            now and now.scorecard,
            each.scored_on,
            each.direction and each.direction.value,
            then and then.on,
            then and then.probability,
            now and now.accounts_period_end,
            now and now.accounts_filed_on,
            "yes" if each.is_stale else "no",
            " ".join(concern.text for concern in each.concerns),
        )

    return Sheet("Portfolio", _HEADINGS, map(row, found))
