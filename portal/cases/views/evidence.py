"""An appeal's evidence pack: the monthly scores, their inputs, and the corrections made."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

import scoring
from portal.access.models import User
from portal.access.visibility import SignedInRequest, entities_for
from portal.audit.comparisons import described, parents_in, with_parents_named
from portal.audit.visibility import nameable, reasons_for
from portal.cases.models import Case, Kind
from portal.cases.visibility import cases_for
from portal.pages.downloads import xlsx_download
from schemes.intake.facts import FACTS
from schemes.live_model import live_model
from schemes.models import Change, Entity
from schemes.spreadsheets import Heading, Sheet
from schemes.stored_facts import load_groups
from scoring.facts import FIGURES
from scoring.levy import MeanScore, mean_scores
from scoring.levy_years import LevyYear
from scoring.wording import NOTICE

_MONTH, _NUMBER = Heading("Month end"), "#,##0.######"


def evidence_pack(request: SignedInRequest, pk: int) -> HttpResponse:
    case = get_object_or_404(cases_for(request.user), pk=pk, kind=Kind.APPEAL)
    entity = get_object_or_404(entities_for(request.user), pk=case.entity_id)
    try:
        year, model = scoring.load_levy_year(case.appeal.levy_year), live_model()
    except scoring.RulesError as error:
        raise Http404(str(error)) from error
    mean = mean_scores(load_groups([entity.group_head_id]), [entity.pk], model, year)[entity.pk]
    text = [Heading("Text", 100)]
    return xlsx_download(
        Sheet("Appeal", [Heading("Item", 24), *text], _summary(case, mean, year, model.name)),
        Sheet(
            "Monthly scores",
            [
                _MONTH,
                Heading("Score", number_format=_NUMBER),
                Heading("Scorecard"),
                Heading("Accounts to"),
                *text,
            ],
            _months(mean),
        ),
        Sheet(
            "Accounts used",
            [
                _MONTH,
                Heading("Whose"),
                Heading("Accounts to"),
                Heading("Filed on"),
                Heading("Source", 18),
                Heading("Currency"),
            ]
            + [Heading(label, 16, "#,##0") for label in FIGURES.values()],
            _accounts(mean),
        ),
        Sheet(
            "Variables",
            [
                _MONTH,
                Heading("Variable", 32),
                *(Heading(each, 18, _NUMBER) for each in ("Value", "As used", "Points")),
                Heading("Was unknown"),
                Heading("Source", 50),
            ],
            _variables(mean),
        ),
        Sheet(
            "Corrections",
            [
                Heading("Made on"),
                Heading("Record", 44),
                Heading("Item", 26),
                Heading("Before", 20),
                Heading("After", 20),
                Heading("Reason", 60),
            ],
            _corrections(entity, mean, request.user),
        ),
        Sheet(
            "Conversation", [Heading("Date"), Heading("Who", 28), Heading("Event", 28), *text], _notes(case)
        ),
        name=f"{case.number}-evidence",
    )


def _summary(case: Case, mean: MeanScore, year: LevyYear, model: str) -> list[tuple[str, str]]:
    appeal, value = case.appeal, mean.value
    band = None if value is None else year.band_of_mean(value)
    return [
        ("Case", str(case)),
        ("Company", f"{case.entity} ({case.entity_id})"),
        ("Levy year", year.name),
        ("Invoice date", f"{appeal.invoiced_on:%d %B %Y}"),
        (
            "Lodged",
            f"{appeal.lodged_on:%d %B %Y}" + (f", {appeal.days_late} days late" if appeal.days_late else ""),
        ),
        ("Stage", f"{appeal.get_stage_display()}: {case.get_status_display().lower()}"),
        (
            "Mean score",
            "None" if value is None else f"{value:.4%}" if year.basis == "probability" else f"{value:g}",
        ),
        ("Band and rate", f"Band {band}, {year.rate(band):.2%}" if band else "An average would apply"),
        ("Basis", f"The {model} model, on the records held at {timezone.localtime():%d %B %Y %H:%M}."),
        ("Notice", NOTICE),
    ]


def _months(mean: MeanScore) -> Iterator[tuple[Any, ...]]:
    for on, value, score in mean.months:
        working = (
            " ".join(step.text for step in score.steps) or score.reason if score else "A D&B Failure Score."
        )
        yield (
            on,
            value,
            score and score.scorecard,
            score and score.accounts and score.accounts.period_end,
            working,
        )


def _accounts(mean: MeanScore) -> Iterator[tuple[Any, ...]]:
    for on, _, score in mean.months:
        parent = score.parent if score and score.parent and score.parent.basis != "summed_accounts" else None
        sets = {
            "Its own": score and score.latest,
            "3 years before": score and score.earlier,
            "Its parent's": parent and parent.score and parent.score.latest,
        }
        for whose, counting in sets.items():
            if counting:
                stated = counting.stated
                particulars = (stated.period_end, stated.filed_on, stated.source.value, stated.currency)
                yield on, whose, *particulars, *map(stated.figures.get, FIGURES)


def _variables(mean: MeanScore) -> Iterator[tuple[Any, ...]]:
    for on, _, score in mean.months:
        for term in score.contributions if score else ():
            yield (
                on,
                term.label,
                term.raw,
                term.transformed,
                term.contribution,
                "yes" if term.replaced else "no",
                term.source,
            )


def _corrections(entity: Entity, mean: MeanScore, viewer: User) -> Iterator[tuple[Any, ...]]:
    """Its own, and those to any parent's accounts that the pack shows. It hides what the history hides."""
    parents = (month.score.parent for month in mean.months if month.score and month.score.parent)
    shown = {
        (each.accounts_of[0], str(each.score.accounts.period_end))
        for each in parents
        if each.basis != "summed_accounts" and each.score and each.score.accounts
    }
    corrections = (
        Change.objects.filter(table__in=FACTS, entity__in={entity.pk, *(owner for owner, _ in shown)})
        .exclude(change_set__is_correction=False, change_set__reverts=None)
        .select_related("change_set")
    )
    changes = [
        each
        for each in corrections.order_by("pk")
        if each.entity_id == entity.pk
        or (
            each.table == "accounts"
            and (each.entity_id, (each.after or each.before or {})["period_end"]) in shown
        )
    ]
    reasons = reasons_for(viewer, {each.change_set_id for each in changes})
    names = nameable(viewer, entity, parents_in(changes))
    for change, description in (with_parents_named(each, names) for each in described(changes)):
        made_on = timezone.localdate(change.change_set.created_at)
        for each in description.differences:
            yield made_on, description.title, *each, reasons.get(change.change_set_id)


def _notes(case: Case) -> Iterator[tuple[Any, ...]]:
    for note in case.notes.select_related("author"):
        yield timezone.localdate(note.created_at), str(note.author or ""), note.event, note.text
