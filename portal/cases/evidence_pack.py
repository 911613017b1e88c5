"""An appeal's evidence pack: the monthly scores, their inputs, and the corrections made."""

from collections.abc import Iterator
from typing import Any

from django.utils import timezone

import scoring
from portal.access.models import User
from portal.audit.change_meanings import told
from portal.audit.visibility import nameable, reasons_for
from portal.cases.models import Case
from portal.cases.parent_accounts import parents_set
from portal.ui.record_changes import naming, owners_in
from schemes.intake.facts import FACTS
from schemes.intake.tables.wording import label
from schemes.models import Accounts, Change, Entity
from schemes.selectors.stored_facts import live_model, load_groups
from schemes.spreadsheets import Heading, Sheet
from scoring.facts import FIGURES
from scoring.levy import MeanScore, mean_scores
from scoring.rules.levy_years import LevyYear
from scoring.wording import NOTICE, counted, day, listed

_MONTH, _NUMBER = Heading("Month end"), "#,##0.######"
_ACCOUNTS = (
    _MONTH,
    *map(Heading, ("Whose", "Accounts to", "Filed on")),
    Heading("Source", 36),
    Heading("Currency"),
    *(Heading(text, 16, "#,##0") for text in FIGURES.values()),
)
_VARIABLES = (
    _MONTH,
    Heading("Variable", 32),
    *(Heading(each, 18, _NUMBER) for each in ("Value", "As used", "Points")),
    Heading("Was unknown"),
    Heading("Source", 50),
)
_CORRECTIONS = (
    Heading("Made on"),
    Heading("Record", 44),
    Heading("Item", 26),
    Heading("Before", 20),
    Heading("After", 20),
    Heading("Reason", 60),
    Heading("Meaning", 60),
)
_CONVERSATION = (
    Heading("Date"),
    Heading("Who", 28),
    Heading("Event", 32),
    Heading("Attached", 28),
    Heading("Message", 100),
)


def sheets(case: Case, entity: Entity, viewer: User) -> list[Sheet]:
    """Raises RulesError if the appeal's levy year can no longer be read."""
    year, model = scoring.load_levy_year(case.appeal.levy_year), live_model()
    mean = mean_scores(load_groups([entity.group_head_id]), [entity.pk], model, year)[entity.pk]
    months = (
        _MONTH,
        Heading("Score", number_format="0.0000%" if year.basis == "probability" else "0"),
        Heading("Scorecard"),
        Heading("Accounts to"),
        Heading("Working", 100),
    )
    return [
        Sheet(
            "Appeal", [Heading("Item", 24), Heading("Detail", 100)], _summary(case, mean, year, model.name)
        ),
        Sheet("Monthly scores", months, _months(mean)),
        Sheet("Accounts used", _ACCOUNTS, _accounts(mean)),
        Sheet("Variables", _VARIABLES, _variables(mean)),
        Sheet("Corrections", _CORRECTIONS, _corrections(entity, mean, viewer)),
        Sheet("Conversation", _CONVERSATION, _notes(case)),
    ]


def _summary(case: Case, mean: MeanScore, year: LevyYear, model: str) -> Iterator[tuple[str, str]]:
    appeal, value, now = case.appeal, mean.value, timezone.localtime()
    late = f", {counted(appeal.days_late, 'day')} late" if appeal.days_late else ""
    yield "Case", str(case)
    yield "Company", f"{case.entity} ({case.entity_id})"
    yield "Levy year", year.name
    yield "Invoice date", day(appeal.invoiced_on)
    yield "Lodged", day(appeal.lodged_on) + late
    yield "Stage", f"{appeal.get_stage_display()}: {case.get_status_display().lower()}"
    if value is None:
        yield "Our mean score", "None, since no month has a score. An average would apply."
    else:
        band = year.band_of_mean(value)
        yield "Our mean score", f"{value:.4%}" if year.basis == "probability" else f"{value:g}"
        yield "Our band and rate", f"Band {band}, {year.rate(band):.2%}"
    scores = f"The {model} model" if year.basis == "probability" else "D&B Failure Scores"
    yield "Basis", f"{scores}, on the records held at {now:%H:%M} on {day(now)}."
    if year.measured_on >= now.date():
        yield "Projection", f"The scores run to {day(year.measured_on)}. Months to come use today's records."
    yield "Notice", NOTICE
    if year.bands_unconfirmed:
        yield "Unconfirmed", "This levy year's bands and rates."
    for reading in dict.fromkeys(each for _, _, score in mean.months if score for each in score.unconfirmed):
        yield "Unconfirmed", reading


def _months(mean: MeanScore) -> Iterator[tuple[Any, ...]]:
    for on, value, score in mean.months:
        if score:
            working = " ".join(step.text for step in score.steps) or score.reason
            yield on, value, score.scorecard, score.accounts and score.accounts.period_end, working
        else:
            yield on, value, None, None, "A D&B Failure Score." if value else "No Failure Score is held."


def _accounts(mean: MeanScore) -> Iterator[tuple[Any, ...]]:
    owners = {parent.owner for month in mean.months if (parent := parents_set(month.score))}
    corrected = {
        (each.entity_id, each.period_end, each.filed_on, each.source): each.corrected
        for each in Accounts.objects.live().filter(entity__in={mean.reference, *owners})
    }
    for on, _, score in mean.months:
        parent = parents_set(score)
        sets = {
            "Its own": score and score.latest,
            "3 years before": score and score.earlier,
            "Its parent's": parent and parent.counting,
        }
        for whose, counting in sets.items():
            if counting:
                stated = counting.stated
                source = Accounts(source=stated.source.value).get_source_display()
                owner = parent.owner if parent and counting is parent.counting else mean.reference
                columns = corrected.get((owner, stated.period_end, stated.filed_on, stated.source), {})
                if labels := [label(each).lower() for each in columns if each != "backdated_for_levy"]:
                    source += f", with {listed(labels)} corrected by staff"
                particulars = (stated.period_end, stated.filed_on, source, stated.currency)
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
    shown = {parent.key for month in mean.months if (parent := parents_set(month.score))}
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
    names = nameable(viewer, entity).in_bulk(owners_in(changes))
    for change, description in told(changes, naming(names)):
        made_on = timezone.localdate(change.change_set.created_at)
        for each in description.differences:
            if change.table != "accounts" or each.before != each.after:
                yield made_on, description.title, *each, reasons.get(change.change_set_id), description.note


def _notes(case: Case) -> Iterator[tuple[Any, ...]]:
    for note in case.notes.select_related("author").prefetch_related("attachments"):
        files = ", ".join(map(str, note.attachments.all()))
        yield timezone.localdate(note.created_at), str(note.author or ""), note.event, files, note.text
