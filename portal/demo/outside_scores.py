"""Invented outside scores for the demo's invented companies. No provider gave any of them."""

import math
from collections.abc import Sequence
from datetime import date
from random import Random
from typing import Any

from dateutil.relativedelta import relativedelta

from schemes.models import Entity
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.bureaus.creditsafe import creditsafe_scale
from scoring.engine.history import score_history
from scoring.facts import Provider


def fictional_scores(references: Sequence[str], today: date) -> list[dict[str, Any]]:
    """Rows of `outside_scores` for stored companies, at four month ends a quarter apart.

    They are our own scores with noise added, so that they tell a believable story.
    """
    heads = Entity.objects.filter(pk__in=references).values_list("group_head", flat=True)
    dates = [today + relativedelta(months=-back, day=31) for back in (10, 7, 4, 1)]
    model = live_model()
    rows = []
    for on, ours in score_history(load_groups(set(heads)), references, model, dates):
        if ours.probability and ours.probability < 1:
            rows += [
                {"reference": ours.reference, "provider": provider, "scored_on": on, "value": value}
                for provider, value in _invent(ours.reference, on, ours.probability).items()
            ]
    return rows


def _invent(reference: str, on: date, probability: float) -> dict[Provider, float]:
    lasting, passing = Random(reference), Random(f"{reference} {on}")

    def near(spread: float) -> float:
        return min(probability * math.exp(lasting.gauss(0, spread) + passing.gauss(0, spread / 5)), 0.9)

    return {
        Provider.PPF: round(near(0.3), 6),
        Provider.DNB_FAILURE: min(max(round(1410 - 40 * math.log2(near(0.6) / 0.0063)), 1100), 1650),
        Provider.CREDITSAFE: creditsafe_scale().score(near(0.6)),
    }
