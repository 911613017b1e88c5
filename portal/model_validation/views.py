from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from portal.access.visibility import SignedInRequest, staff_only
from portal.model_validation import charts
from portal.model_validation.forms import CohortForm
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors import cohorts
from scoring import load_levy_year
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.statistics import tables
from scoring.statistics.assessment import Assessment
from scoring.statistics.outcomes import is_complete, years_after
from scoring.statistics.stability import stability
from scoring.statistics.verdicts import on_stability, verdicts
from scoring.wording import day


@staff_only
def model_monitoring(request: SignedInRequest) -> HttpResponse:
    month_ends, today = cohorts.month_ends(), uk_today()
    context: dict[str, Any] = {}
    if month_ends and Entity.objects.exists():
        form = CohortForm(request.GET, month_ends, today)
        context = {"form": form, "has_complete_cohort": is_complete(month_ends[0], today)}
        if form.is_valid():
            on, scorecard, against = (form.cleaned_data[name] for name in ("on", "scorecard", "against"))
            cohort = cohorts.cohort(on, scorecard)
            assessment = Assessment(cohort.outcomes, load_levy_year(), is_complete(on, today))
            context |= {
                "cohort": cohort,
                "ends": years_after(on),
                "scorecard": scorecard,
                "scorecard_name": SCORECARD_NAMES.get(scorecard),
                **_performance(assessment),
                **_stability(assessment, on, against, scorecard),
            }
    return render(request, "model_validation/page.html", context)


def _performance(assessment: Assessment) -> dict[str, Any]:
    context = {
        "assessment": assessment,
        "verdicts": verdicts(assessment),
        "scorecards": tables.scorecards(assessment),
        "variables": tables.variables(assessment),
        "weights": [tables.weights(each) for each in assessment.variables if assessment.can_judge(each)],
        "bands": tables.bands(assessment),
    }
    if not assessment.is_conclusive:
        return context
    return context | {
        "summary": tables.summary(assessment),
        "deciles": tables.deciles(assessment),
        "cumulative": tables.cumulative(assessment),
        "gini_chart": charts.gini_chart(assessment),
        "lift_chart": charts.lift_chart(assessment),
        "band_chart": charts.band_chart(assessment),
    }


def _stability(assessment: Assessment, on: date, against: date, scorecard: int | None) -> dict[str, Any]:
    if on == against:
        return {}
    scores = {on: assessment.outcomes, against: cohorts.scores_on(against, scorecard)}
    earlier, later = sorted(scores)
    result = stability(scores[earlier], scores[later], assessment.levy_year)
    names, bands = (day(earlier), day(later)), len(assessment.levy_year.bands)
    return {
        "stability_dates": names,
        "stability": on_stability(result),
        "shifts": tables.shifts(result, *names),
        "stability_chart": charts.stability_chart(result, bands, names) if result.bands else None,
    }
