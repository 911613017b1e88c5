"""Three questions about an entity's score. Each is answered from the records, and stores nothing."""

from django.http import HttpResponse
from django.shortcuts import render

import scoring
from portal.access.visibility import SignedInRequest
from portal.insight import reading
from portal.insight.cases import case_for
from portal.insight.reading import Column
from portal.pages.cautions import names_for
from portal.pages.entities import entity_context
from scoring.data_checks import check_data
from scoring.headroom import REACH, figure_headroom, grade_headroom
from scoring.rule_files import built_in_ids
from scoring.yardsticks import yardstick


def headroom(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case, levy_year = case_for(context["entity"]), scoring.load_levy_year()
    try:
        rows = reading.headroom_rows(figure_headroom(case, levy_year), case.score)
    except scoring.ScoringError as error:
        rows, context["problem"] = [], str(error)
    context |= {
        "now": Column("Now", case.score),
        "last_band": len(levy_year.bands),
        "grades": grade_headroom(case, levy_year),
        "rows": [row for row in rows if row.weaker or row.stronger],
        "idle": [row.label.lower() for row in rows if not (row.weaker or row.stronger)],
        "danger": reading.nearest(row.weaker for row in rows),
        "hope": reading.nearest(row.stronger for row in rows),
        "reach": REACH,
    }
    return render(request, "insight/headroom.html", context)


def data_check(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = case_for(context["entity"])
    context["now"] = Column("As it stands", case.score)
    context["findings"] = [
        (
            finding,
            [
                (
                    Column(each.assumption, each.score, inherits_doubt=bool(case.score.cautions)),
                    reading.comparison(each.score, case.score),
                )
                for each in finding.outcomes
            ],
        )
        for finding in check_data(case, yardstick, names_for(request.user, [case.score]))
    ]
    context["reads_charges"] = any(term.variable == "mortgage_age" for term in case.score.contributions)
    return render(request, "insight/data_check.html", context)


def compare_models(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = case_for(context["entity"])
    # An operator's candidates are not shown to users until one goes live.
    models = [scoring.load_model(each) for each in dict.fromkeys([case.model.id, *built_in_ids("models")])]
    columns = [
        Column(model.name, scoring.score(case.population, reference, model, case.on), model is case.model)
        for model in models
    ]
    context |= {
        "columns": columns,
        "now": columns[0],
        "cautions": reading.caution_lines(
            columns, names_for(request.user, (each.result for each in columns))
        ),
        "bands": sorted({column.band for column in columns if column.band}),
        "is_scored_by_all": all(column.band for column in columns),
        "measures": reading.measure_rows(columns),
    }
    return render(request, "insight/compare_models.html", context)
