"""An entity's pages (2014 consultation 8.3.5)."""

from dataclasses import dataclass
from typing import Any

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.models import User
from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.insight.cases import case_for, findings_for
from portal.pages.breakdown import Breakdown
from portal.pages.charts import history_chart
from portal.pages.standings import standings, with_history
from schemes.models import Accounts, Entity, Score
from schemes.selectors import backed_by, is_being_rescored
from schemes.stored_facts import stated_accounts
from scoring.counting import winning_sets
from scoring.facts import FIGURES

MOST_RELATIVES_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Group:
    """A viewer is told who owns the entity, but of its other relatives only those that they may see."""

    #: From the ultimate parent down, each with whether the viewer may open it.
    owners: list[tuple[Entity, bool]]
    relatives: list[Entity]
    others: int


def entity_context(request: SignedInRequest, reference: str) -> dict[str, Any]:
    """What the heading and tabs of every entity page need. A 404 for an entity that is not the viewer's."""
    entity = get_object_or_404(entities_for(request.user), pk=reference)
    return {
        "entity": entity,
        "schemes": list(schemes_for(request.user).filter(backed_by(entity)).order_by("name")),
        "draft": entity.drafts.waiting().order_by("period_end").last(),
        "outranked": Accounts.newer_than_their_correction().filter(entity=entity).order_by("pk").last(),
        "is_being_rescored": is_being_rescored(Entity.objects.filter(pk=entity.pk)),
    }


def overview(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    entity: Entity = context["entity"]
    [standing] = with_history(standings(Entity.objects.filter(pk=entity.pk)))
    context |= {"standing": standing, "chart": history_chart(standing), "group": _group(entity, request.user)}
    if standing.current:
        context |= _working(Score.objects.select_related("working").get(pk=standing.current.id))
        if context["score"].result.contributions and not standing.is_insolvent:
            context["findings"] = findings_for(case_for(entity))
    return render(request, "pages/entity.html", context)


def past_score(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    score = get_object_or_404(Score.objects.select_related("working"), entity=reference, pk=pk)
    versions = Score.objects.filter(entity=reference, on=score.on, is_month_end=score.is_month_end)
    return render(
        request, "pages/past_score.html", context | _working(score) | {"versions": versions.order_by("pk")}
    )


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
    context |= {
        "columns": columns,
        "lines": [
            (name, label, [(getattr(each, name), each.period_end, wins) for each, wins in columns])
            for name, label in FIGURES.items()
        ],
        "charges": entity.charges.order_by("-created_on"),
        "ratings": entity.ratings.order_by(F("rated_on").desc(nulls_last=True)),
        "head_counts": entity.head_counts.order_by("-period_end"),
        "standard_changes": entity.standard_changes.order_by("-period_end"),
    }
    return render(request, "pages/records.html", context)


def _working(score: Score) -> dict[str, Any]:
    return {"score": score, "breakdown": Breakdown(score.result)}


def _group(entity: Entity, viewer: User) -> Group:
    members = Entity.objects.filter(group_head=entity.group_head_id).in_bulk()
    visible = set(entities_for(viewer).filter(group_head=entity.group_head_id).values_list("pk", flat=True))
    owners: list[tuple[Entity, bool]] = []
    parent = members.pop(entity.pk, entity).parent_id
    while parent in members:
        owners.insert(0, (members[parent], parent in visible))
        parent = members.pop(parent).parent_id
    relatives = sorted((each for each in members.values() if each.pk in visible), key=str)[
        :MOST_RELATIVES_SHOWN
    ]
    return Group(owners, relatives, len(members) - len(relatives))
