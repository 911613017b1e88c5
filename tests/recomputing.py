"""Compares the stored scores with a clean recomputation, which shares only the engine with the worker."""

from collections import Counter

from django.conf import settings

import scoring
from schemes.models import Entity, MonthEnd, Score
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import load_groups


def differences():
    """Each entity and date that lacks exactly one live score with the right working."""
    population = load_groups(set(Entity.objects.values_list("group_head", flat=True)))
    model, today = scoring.load_model(settings.SCORE_MODEL), uk_today()
    expected = Counter(
        (result.reference, on, result.probability, result.as_json().decode())
        for on in (*MonthEnd.objects.values_list("on", flat=True), today)
        for result in scoring.score_many(population, population, model, on)
    )
    rows = Score.objects.live().values_list("entity", "on", "is_month_end", "probability", "working__body")
    stored = Counter(
        (entity, on if is_month_end else today, *rest) for entity, on, is_month_end, *rest in rows
    )
    return sorted({key[:2] for key in (expected - stored) + (stored - expected)})
