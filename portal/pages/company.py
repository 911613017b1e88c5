"""An entity's pages (2014 consultation 8.3.5)."""

from typing import Any

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.models import User
from portal.access.visibility import SignedInRequest, schemes_for
from portal.explain_score.data_check import company_today, findings_for
from portal.monitoring.models import Action, Breach
from portal.pages.corrected_accounts import supplied_details, supplied_figures
from portal.pages.five_years import five_years
from portal.pages.groups import changes_of_owner, group_on
from portal.ui.breakdown import Breakdown
from portal.ui.cautions import cautions_for
from portal.ui.charts import history_chart
from portal.ui.company_frame import entity_context
from portal.ui.standings import Standing, standings, with_whole_history
from portal.ui.watching import gaps_in_watching
from schemes.events.kinds import KINDS
from schemes.models import Employer, Entity, Event, Scheme, Score
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import stated_accounts
from scoring.engine.counting_accounts import winning_sets
from scoring.facts import FIGURES


def overview(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    entity: Entity = context["entity"]
    [standing] = standings(Entity.objects.filter(pk=entity.pk), schemes_for(request.user))
    with_whole_history(standing)
    context |= {
        "standing": standing,
        "gaps": gaps_in_watching(Entity.objects.filter(pk=entity.pk)),
        "chart": None if standing.dissolution else history_chart(standing),
        "group": group_on(standing.today, entity, request.user),
        "changes_of_owner": changes_of_owner(entity, standing.today),
        "five_years": five_years(entity, standing.today),
    } | _to_do(standing, context["schemes"], context["pressing_events"])
    if standing.shown:
        context |= _working(Score.objects.select_related("working").get(pk=standing.shown.id), request.user)
        if context["score"].result.contributions and not standing.is_insolvent:
            context["findings"] = findings_for(company_today(entity))
    return render(request, "pages/company.html", context)


def past_score(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    score = get_object_or_404(Score.objects.select_related("working"), entity=reference, pk=pk)
    versions = Score.objects.filter(entity=reference, on=score.on, is_month_end=score.is_month_end)
    context |= _working(score, request.user) | {"versions": versions.order_by("pk")}
    return render(request, "pages/past_score.html", context)


def records(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    entity: Entity = context["entity"]
    sets = list(entity.accounts.live().order_by("pk"))
    facts = [stated_accounts(each) for each in sets]
    winners = {id(winner) for winner, _ in winning_sets(tuple(facts))}
    columns = sorted(
        ((record, id(fact) in winners) for record, fact in zip(sets, facts, strict=True)),
        key=lambda column: (column[0].period_end, column[1]),
        reverse=True,
    )
    supplied = {each.pk: supplied_figures(each) for each in sets}
    details = [supplied_details(each) for each, _ in columns]
    context |= {
        "columns": columns,
        "corrected_details": details if any(details) else [],
        "changes_of_owner": changes_of_owner(entity, uk_today()),
        "lines": [
            (
                name,
                label,
                [
                    (getattr(each, name), each.period_end, wins, supplied[each.pk].get(name))
                    for each, wins in columns
                ],
            )
            for name, label in FIGURES.items()
        ],
        "charges": entity.charges.order_by("-created_on"),
        "ratings": entity.ratings.order_by(F("rated_on").desc(nulls_last=True)),
        "head_counts": entity.head_counts.order_by("-period_end"),
        "standard_changes": entity.standard_changes.order_by("-period_end"),
    }
    return render(request, "pages/records.html", context)


def _to_do(standing: Standing, schemes: list[Scheme], events: list[Event]) -> dict[str, Any]:
    """Only what belongs to the viewer's own schemes."""
    theirs = {"entity": standing.reference, "scheme__in": schemes}
    breaches = list(Breach.objects.open().filter(**theirs))
    by_scheme = [(scheme, [each for each in breaches if each.scheme_id == scheme.pk]) for scheme in schemes]
    actions = Action.objects.open().filter(scheme__in=schemes, breaches__entity=standing.reference)
    return {
        "breaches": [(scheme, found) for scheme, found in by_scheme if found],
        "actions": list(actions.distinct()),
        "questions": list({each.kind: KINDS[each.kind] for each in events}.values()),
        "has_weakened": bool(standing.probability is not None and standing.other_concerns),
        "is_only_guarantor": bool(schemes) and not Employer.objects.filter(**theirs).exists(),
    }


def _working(score: Score, viewer: User) -> dict[str, Any]:
    result = score.result
    return {"score": score, "breakdown": Breakdown(result), "cautions": cautions_for(viewer, result)}
