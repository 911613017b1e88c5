"""Three questions about an entity's score. Each is answered from the records, and stores nothing."""

from django.http import HttpResponse
from django.shortcuts import render

import scoring
from portal.access.visibility import SignedInRequest
from portal.explain_score import tables
from portal.explain_score.data_check import company_today
from portal.explain_score.tables import Column
from portal.ui.cautions import names_for
from portal.ui.company_frame import entity_context
from scoring.explanation.data_checks import check_data
from scoring.explanation.typical_companies import yardstick
from scoring.rules.rule_files import built_in_ids
from scoring.what_if.headroom import REACH, figure_headroom, grade_headroom


def headroom(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case, levy_year = company_today(context["entity"]), scoring.load_levy_year()
    try:
        rows = tables.headroom_rows(figure_headroom(case, levy_year), case.score)
    except scoring.ScoringError as error:
        rows, context["problem"] = [], str(error)
    context |= {
        "now": Column("Now", case.score),
        "last_band": len(levy_year.bands),
        "grades": grade_headroom(case, levy_year),
        "rows": [row for row in rows if row.weaker or row.stronger],
        "idle": [row.label.lower() for row in rows if not (row.weaker or row.stronger)],
        "danger": tables.nearest(row.weaker for row in rows),
        "hope": tables.nearest(row.stronger for row in rows),
        "reach": REACH,
    }
    return render(request, "explain_score/headroom.html", context)


def data_check(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = company_today(context["entity"])
    context["now"] = Column("As it stands", case.score)
    context["findings"] = [
        (
            finding,
            [
                (
                    Column(each.assumption, each.score, inherits_doubt=bool(case.score.cautions)),
                    tables.comparison(each.score, case.score),
                )
                for each in finding.outcomes
            ],
        )
        for finding in check_data(case, yardstick, names_for(request.user, [case.score]))
    ]
    context["reads_charges"] = any(term.variable == "mortgage_age" for term in case.score.contributions)
    return render(request, "explain_score/data_check.html", context)


def compare_models(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = company_today(context["entity"])
    # An operator's candidates are not shown to users until one goes live.
    models = [scoring.load_model(each) for each in dict.fromkeys([case.model.id, *built_in_ids("models")])]
    columns = [
        Column(model.name, scoring.score(case.population, reference, model, case.on), model is case.model)
        for model in models
    ]
    context |= {
        "columns": columns,
        "now": columns[0],
        "cautions": tables.caution_lines(columns, names_for(request.user, (each.result for each in columns))),
        "bands": sorted({column.band for column in columns if column.band}),
        "is_scored_by_all": all(column.band for column in columns),
        "measures": tables.measure_rows(columns),
    }
    return render(request, "explain_score/compare_models.html", context)
