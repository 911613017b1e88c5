from collections import defaultdict

from django.http import HttpResponse
from django.shortcuts import render

from portal.access.visibility import SignedInRequest, staff_only
from portal.outside_scores.gaps import gaps_from, latest_official_scores
from portal.outside_scores.histories import histories
from portal.ui.cautions import cautions_for
from portal.ui.company_frame import entity_context
from portal.ui.paging import page_of
from schemes.models import Entity, Score
from schemes.month_ends import uk_today
from scoring.bureaus.agreement import Gap, agreement
from scoring.bureaus.creditsafe import creditsafe_scale
from scoring.bureaus.dnb import dnb_scale


def outside_scores(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    ours = Score.objects.current().select_related("working").filter(entity=reference).first()
    context |= {
        "ours": ours,
        "cautions": cautions_for(request.user, ours.result) if ours else [],
        "histories": histories(context["entity"], uk_today()),
        "dnb": dnb_scale(),
        "creditsafe": creditsafe_scale(),
    }
    return render(request, "outside_scores/entity.html", context)


@staff_only
def official_agreement(request: SignedInRequest) -> HttpResponse:
    gaps = sorted(gaps_from(latest_official_scores()), key=_furthest_first)
    by_scorecard = defaultdict(list)
    for gap in gaps:
        if gap.ours is not None:
            by_scorecard[gap.scorecard or 0].append(gap)
    page, overall = page_of(request, gaps), agreement(gaps)
    entities = Entity.objects.in_bulk([gap.reference for gap in page])
    context = {
        "overall": overall,
        "unscored": len(gaps) - overall.compared,
        "scorecards": [(number, agreement(found)) for number, found in sorted(by_scorecard.items())],
        "page": page,
        "rows": [(entities[gap.reference], gap) for gap in page],
    }
    return render(request, "outside_scores/agreement.html", context)


def _furthest_first(gap: Gap) -> tuple[bool, int, float, str]:
    ratio = gap.ratio or 1
    return gap.ours is None, -gap.bands_apart, -max(ratio, 1 / ratio), gap.reference
